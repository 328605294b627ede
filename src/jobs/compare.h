/* One subject against another: at which frequencies and ports, and by how much they differ. */
#ifndef BG_COMPARE_H
#define BG_COMPARE_H

#include "jobs/subject.h"
#include "network/measure.h"
#include "network/ports.h"

typedef struct {
    bg_port_list ports;             /* those that a measurement with fewer was made at */
    bg_entries_list entries;        /* none for all */
    double tolerance, tolerance_db; /* negative if there is none */
    bool has_band;
    double first_hz, last_hz;
} bg_compare_options;

/* Of one entry over all frequencies, or of one spot figure. */
typedef struct {
    bg_entry entry;     /* among the ports that are compared */
    bg_entry of_device; /* the same, before any were picked */
    bg_difference over_band;
    const bg_spot *spot; /* with the input's level there, and the tolerance that applied, if any */
    double db, tolerance_db;
    bool is_judged, fails;
} bg_compared;

typedef struct {
    bg_doubles hz;
    BG_ARRAY(bg_compared) rows;
    size_t judged, failed;
} bg_comparison;

/* Both subjects' networks are left at the frequencies and ports that were compared. Free the result whatever is
 * returned. */
bool bg_compare(bg_log *log, bg_subject *input, bg_subject *reference, const bg_compare_options *options,
                bg_comparison *result);
void bg_comparison_free(bg_comparison *comparison);

#endif
