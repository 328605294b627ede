/* From a netlist or a file to the text of a SPICE subcircuit that behaves as it does. */
#ifndef BG_JOBS_EXPORT_H
#define BG_JOBS_EXPORT_H

#include "jobs/subject.h"
#include "macromodel/macromodel.h"

/* Fill in the first two, but for the request's first frequency, and zero the rest. The caller frees the text. */
typedef struct {
    bg_span name; /* what SPICE would not take in it is replaced */
    bg_fit_request request;
    bg_fit_report report;
    size_t order, ports;
    double last_hz;
    char subcircuit[64];
    bg_page text;
} bg_export_job;

bool bg_export(bg_log *log, bg_subject *subject, bg_export_job *job);

#endif
