#include "lines/laminates.h"

#include <stdio.h>

/* Rogers gives a "design Dk", from the phase of microstrip lines, beside the "process Dk" of its factory test. It is
 * the one that predicts a board. The loss tangents are at 10 GHz, unless the source says otherwise. */
static const bg_known_laminate laminates[] = {
    {"FR-4", 4.4, 0.2, 0.02, 1.6e-3, "typical near 2 GHz; FR-4 is a class of materials, so measure yours"},
    {"TLX-9", 2.5, 0.04, 0.0019, 0.787e-3, "Taconic's TLX data sheet"},
    {"TLY-5", 2.2, 0.02, 0.0009, 0.787e-3, "Taconic's TLY data sheet"},
    {"RF-35", 3.5, 0.1, 0.0018, 0.762e-3, "Taconic's RF-35 data sheet, at 1.9 GHz"},
    {"RO3003", 3.0, 0.04, 0.001, 0.508e-3, "Rogers' RO3000 data sheet, design Dk"},
    {"RO3006", 6.5, 0.15, 0.002, 0.635e-3, "Rogers' RO3000 data sheet, design Dk"},
    {"RO3010", 11.2, 0.3, 0.0022, 0.635e-3, "Rogers' RO3000 data sheet, design Dk"},
    {"RO4003C", 3.55, 0.05, 0.0027, 0.813e-3, "Rogers' RO4000 data sheet, design Dk"},
    {"RO4350B", 3.66, 0.05, 0.0037, 0.762e-3, "Rogers' RO4000 data sheet, design Dk"},
    {"RT5870", 2.33, 0.02, 0.0012, 0.787e-3, "Rogers' RT/duroid 5870/5880 data sheet, design Dk"},
    {"RT5880", 2.2, 0.02, 0.0009, 0.787e-3, "Rogers' RT/duroid 5870/5880 data sheet, design Dk"},
    {"RT6002", 2.94, 0.04, 0.0012, 0.762e-3, "Rogers' RT/duroid 6002 data sheet, design Dk"},
    {"RT6010", 10.7, 0.25, 0.0023, 0.635e-3, "Rogers' RT/duroid 6010.2LM data sheet, design Dk"},
    {"alumina", 9.8, 0.2, 0.0001, 0.635e-3, "typical of 99.6 % thin-film substrates"},
};

static bool is_spelt_as(bg_span written, const char *name) {
    for (size_t i = 0; i < written.length; i++) {
        if (!bg_is_name_char(written.at[i]) || written.at[i] == '_')
            continue;
        name += *name == '-';
        if (bg_lower(written.at[i]) != bg_lower(*name))
            return false;
        name++;
    }
    return !*name;
}

const bg_known_laminate *bg_find_laminate(bg_log *log, bg_span name) {
    char names[200] = "";
    for (size_t i = 0; i < BG_COUNT(laminates); i++) {
        if (is_spelt_as(name, laminates[i].name))
            return &laminates[i];
        size_t used = strlen(names);
        snprintf(names + used, sizeof names - used, "%s%s", i ? ", " : "", laminates[i].name);
    }
    bg_error(log, name, "there is no laminate '%.*s'\ngive er, h and tand, or one of %s", BG_SHOW(name), names);
    return NULL;
}
