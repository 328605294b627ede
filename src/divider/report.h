/* What a designed divider does. Every figure comes from simulating its netlist's text. */
#ifndef BG_DIVIDER_REPORT_H
#define BG_DIVIDER_REPORT_H

#include "circuit/circuit.h"
#include "divider/divider.h"

/* The unbroken band round the design frequency that keeps two limits. */
typedef struct {
    double return_loss_db, split_db; /* the limits; the second may be infinite */
    bool exists;                     /* they are kept at the design frequency itself */
    bool is_wider;                   /* than the sweep of its netlist */
    double first_hz, last_hz;
} bg_bandwidth;

/* The worst over the band that was asked for, or at the design frequency if none was. */
typedef struct {
    bg_accuracy accuracy;
    double phase_spread, centre_phase_spread; /* between any two outputs, in degrees */
} bg_worst;

/* With one .vary parameter at either end of its spread. */
typedef struct {
    char name[16];
    bg_text spread;
    bg_worst worst;
} bg_sensitivity;

typedef struct {
    bg_accuracy accuracy; /* at the design frequency */
    bg_worst worst;
    bg_sensitivity sensitivity[3];
    size_t sensitivities;
    double common_loss_db;
    double output_reflection, output_leak; /* the largest |Sii| and |Sij| among the outputs */
    double complex output[BG_MOST_OUTPUTS];
    double error_db[BG_MOST_OUTPUTS];
    bg_bandwidth bands[2];
    bool is_narrow; /* one of them is under 1 % wide */
} bg_divider_report;

bool bg_report_divider(bg_log *log, const bg_request *request, const bg_netlist *netlist, bg_build_options build,
                       bg_divider_report *report);

#endif
