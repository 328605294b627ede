/* The options of design, and its ratio. */
#include "options/requests.h"

#include "base/decimal.h"

const bg_option bg_design_option_table[] = {
    {"f0", 0, "FREQUENCY", "the design frequency (the middle of the band)"},
    {"band", 0, "LOW:HIGH", "keep the next two limits over this band, with matching sections if need be"},
    {"return-loss", 0, "DB", "the least at the input (20)"},
    {"ripple", 0, "DB", "how far each output may be from its share (0.25)"},
    {"phase", 0, "any|equal", "equal brings the outputs to one phase, through their feeds"},
    {"output", 'o', "NETLIST", "where to write (divider-RATIO.cir)"},
    {"method", 0, BG_DESIGN_METHODS, "a search, the paper's equations, or the equal-split ring (auto)"},
    {"z", 0, "OHMS", "give every section this impedance (40 for the paper's method)"},
    {"uniform", 0, NULL, "give every section one impedance, whichever is best"},
    {"z-range", 0, "LOW:HIGH", "the impedances that may be used (15:120)"},
    {"z0", 0, "OHMS", "the impedance of the ports (50)"},
    {"min-angle", 0, "DEGREES", "the shortest section (15)"},
    {"layout", 0, "FILE", "draw the copper, as bagley layout does; may be repeated", true},
    {"feed", 0, "LENGTH", "the length of each feed (about twice its width)"},
    {"field", 0, NULL, "correct the design until its field solution meets the goals"},
    {"mesh", 0, "coarse|normal|fine", "how finely the copper is divided for that (normal)"},
    {"threads", 'j', "N", "threads (one for each core)"},
    {0},
};

#define PAPERS_OHMS 40.0
#define WIDEST_RATIO_DB 60.0

static const bg_range impedances = {1, 1000, "from 1 to 1000 ohm"};

/* "1:2:1", "0:3:0dB", or a number of equal outputs. */
static bool read_ratio(bg_options *o, bg_request *request) {
    bg_span text = bg_span_of(o->operands.items[0]);
    bool in_db = request->in_db = bg_contains(text, "db");
    if (!bg_has(text, ':') && bg_parse_count(text, &request->outputs) && request->outputs <= BG_MOST_OUTPUTS)
        for (size_t k = 0; k < request->outputs; k++)
            request->weight[k] = 1;
    for (bg_span rest = text; bg_has(text, ':') && rest.length; request->outputs++) {
        if (request->outputs == BG_MOST_OUTPUTS)
            return bg_error(o->log, BG_NOWHERE, "there are more outputs than the limit of %d", BG_MOST_OUTPUTS);
        double *weight = &request->weight[request->outputs];
        if (!bg_parse_option_quantity(o, "the ratio", bg_split(&rest, ':'), in_db ? BG_DECIBELS : BG_UNITLESS, weight))
            return false;
        *weight = in_db ? pow(10, *weight / 10) : *weight;
        if (!(*weight > 1 / BG_HUGE && *weight < BG_HUGE))
            return bg_error(o->log, BG_NOWHERE,
                            "each part of the ratio must be above 0\nfor levels in dB, write them as 0dB:-3dB");
    }
    if (request->outputs < 2 || request->outputs > BG_MOST_OUTPUTS || bg_ends_with(text, ":"))
        return bg_error(o->log, BG_NOWHERE,
                        "cannot read the ratio '%s'\nwrite two or more powers with colons between them, such as 1:2:1 "
                        "or 0dB:3dB:0dB",
                        text.at);
    for (size_t k = 0; k < request->outputs; k++)
        if (bg_share_db(request, k) < -WIDEST_RATIO_DB)
            return bg_error(o->log, BG_NOWHERE, "an output gets less than the limit of -%d dB", (int)WIDEST_RATIO_DB);
    return true;
}

static bool wants_board(const bg_options *o) {
    for (const bg_option *option = bg_board_option_table; option->name; option++)
        if (bg_option_value(o, option->name))
            return true;
    for (const bg_option *option = bg_fabrication_option_table; option->name; option++)
        if (bg_option_value(o, option->name))
            return true;
    return bg_option_value(o, "layout") || bg_option_value(o, "feed") || bg_option_value(o, "field");
}

static bool read_band(bg_options *o, bg_request *request) {
    const bg_range frequencies = {1, 1e13, "from 1 Hz to 10 THz"};
    double return_loss = 20, ripple = 0.25;
    int phase = 0;
    if (!bg_option_value(o, "band"))
        bg_require_option(o, "f0");
    bg_option_interval(o, "band", BG_HERTZ, &request->first_hz, &request->last_hz);
    if (!o->log->status && bg_option_value(o, "band") &&
        (request->first_hz < frequencies.lowest || request->last_hz > frequencies.highest))
        return bg_option_fault(o, "band", "it must lie within 1 Hz to 10 THz");
    request->hz = (request->first_hz + request->last_hz) / 2;
    bg_option_quantity(o, "f0", BG_HERTZ, frequencies, &request->hz);
    if (!bg_option_value(o, "band"))
        request->first_hz = request->last_hz = request->hz;
    bg_option_quantity(o, "return-loss", BG_DECIBELS, (bg_range){1, 80, "from 1 to 80 dB, as a positive number"},
                       &return_loss);
    bg_option_quantity(o, "ripple", BG_DECIBELS, (bg_range){1e-3, 20, "from 0.001 to 20 dB"}, &ripple);
    if (bg_option_value(o, "band") || bg_option_value(o, "return-loss") || bg_option_value(o, "ripple"))
        request->limits = (bg_accuracy){ripple, pow(10, -return_loss / 20)};
    bg_option_choice(o, "phase", &phase);
    request->equal_phase = phase == 1;
    return !o->log->status;
}

static bool read_request(bg_options *o, bg_etching etching, bg_request *request, bg_board_values *board) {
    int method = BG_BY_SEARCH;
    *request = (bg_request){.z0 = 50,
                            .uniform = bg_option_value(o, "uniform") != NULL,
                            .lowest_z = 15,
                            .highest_z = 120,
                            .least_degrees = 15,
                            .board = wants_board(o) ? board : NULL,
                            .least_width = etching.least_width,
                            .least_gap = etching.least_gap,
                            .by_fields = bg_option_value(o, "field") != NULL,
                            .progress = &o->progress};
    const bg_range size = BG_DIMENSION;
    read_ratio(o, request);
    read_band(o, request);
    bg_option_choice(o, "method", &method);
    bg_option_quantity(o, "z", BG_OHMS, impedances, &request->fixed_z);
    bg_option_quantity(o, "z0", BG_OHMS, impedances, &request->z0);
    bg_option_interval(o, "z-range", BG_OHMS, &request->lowest_z, &request->highest_z);
    bg_option_quantity(o, "min-angle", BG_DEGREES, (bg_range){1, 180, "from 1 to 180 degrees"},
                       &request->least_degrees);
    bg_option_quantity(o, "feed", BG_METRES, size, &request->feed_length);
    if (request->board)
        bg_option_board(o, board);
    if (o->log->status)
        return false;
    if (request->lowest_z < impedances.lowest || request->highest_z > impedances.highest)
        return bg_option_fault(o, "z-range", "it must lie within 1 to 1000 ohm");
    request->method = (bg_design_method)method;
    if (request->method == BG_BY_PAPER && request->fixed_z == 0)
        request->fixed_z = PAPERS_OHMS * request->z0 / 50;
    return true;
}

bool bg_read_design_request(bg_options *o, bg_design_request *wanted, bg_design_job *job) {
    *job = (bg_design_job){.request = &wanted->divider};
    bg_read_board_request(o, "layout", bg_option_value(o, "fab") != NULL, &wanted->copper);
    if (!read_request(o, wanted->copper.etching, &wanted->divider, &wanted->board) ||
        !bg_option_simulation(o, &job->how))
        return false;
    wanted->divider.threads = job->how.sweep.threads;
    return true;
}
