/* The data that bagley show prints for other programs. */
#ifndef BG_CLI_TABLES_H
#define BG_CLI_TABLES_H

#include "jobs/quantities.h"
#include "network/measure.h"
#include "network/time.h"

/* csv.c. The expressions if there are any, and otherwise the matrices. */
void cli_print_csv(const bg_quantities *data);
void cli_print_spots_csv(const bg_spots *spots);
void cli_print_echoes_csv(const bg_echoes *echoes);

/* json.c */
void cli_print_json(const bg_quantities *data, const bg_summary *summary);
void cli_print_spots_json(const bg_spots *spots);
void cli_print_echoes_json(const bg_echoes *echoes, double window);

#endif
