/* A subject's network together with expressions of it. */
#ifndef BG_JOBS_QUANTITIES_H
#define BG_JOBS_QUANTITIES_H

#include "expression/columns.h"
#include "jobs/subject.h"
#include "network/ports.h"

/* Fill in the table's texts and count, and zero the rest. It must not be moved afterwards. */
typedef struct {
    bg_columns table;
    bg_network network;
    bool is_picked; /* it had more ports */
} bg_quantities;

/* At these frequencies or, if NULL, its own; for these ports, if it has more. Free the result whatever is returned. */
bool bg_find_quantities(bg_log *log, const bg_subject *subject, const bg_grid *frequencies, const bg_port_list *ports,
                        bg_quantities *result);
void bg_quantities_free(bg_quantities *quantities);

#endif
