/* What a designed divider does. Every figure comes from simulating its netlist's text. */
#ifndef BG_DIVIDER_REPORT_H
#define BG_DIVIDER_REPORT_H

#include "divider/divider.h"

/* The unbroken band round the design frequency that keeps two limits. */
typedef struct {
    double return_loss_db, split_db; /* the limits; the second may be infinite */
    bool exists;                     /* they are kept at the design frequency itself */
    bool is_wider;                   /* than the search, from half that frequency to one and a half times it */
    double first_hz, last_hz;
} bg_bandwidth;

typedef struct {
    bg_accuracy accuracy;
    double common_loss_db;
    double output_reflection, output_leak; /* the largest |Sii| and |Sij| among the outputs */
    double complex output[BG_MOST_OUTPUTS];
    double error_db[BG_MOST_OUTPUTS];
    bg_bandwidth bands[2];
    bool is_narrow; /* one of them is under 1 % wide */
} bg_divider_report;

/* `name` is what messages call the netlist. */
bool bg_report_divider(bg_log *log, const bg_request *request, const char *name, bg_span netlist,
                       bg_divider_report *report);

#endif
