/* From a request to a divider's netlist, corrected by the fields if that is asked for, and what it does. */
#ifndef BG_JOBS_DESIGN_H
#define BG_JOBS_DESIGN_H

#include "divider/report.h"
#include "jobs/subject.h"

/* Fill in the first three and zero the rest. */
typedef struct {
    const bg_request *request;
    const char *name; /* what messages call the netlist */
    bg_simulation how;
    bg_design design;
    char objection[400]; /* if not empty: why it cannot be etched; what follows is then not filled in */
    bg_bytes netlist;
    bg_divider_report report;
    double yield; /* as `yield` gives it for the netlist */
    size_t field_solves;
} bg_design_job;

/* Free the netlist's bytes whatever is returned. */
bool bg_run_design(bg_log *log, bg_design_job *job);

/* Warn of what it misses, or is worth knowing. */
void bg_remark_on_design(bg_log *log, const bg_design_job *job);

#endif
