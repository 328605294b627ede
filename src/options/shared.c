/* The options that several jobs have: for writing Touchstone, for simulating, and for a substrate. */
#include "options/options.h"

#include "base/decimal.h"
#include "network/time.h"

const bg_option bg_touchstone_option_table[] = {
    {"format", 0, BG_PAIR_FORMATS, "how each value is written (ri)"},
    {"unit", 0, BG_FREQUENCY_UNITS, "the unit of frequency (hz)"},
    {"digits", 0, "N", "significant digits (12)"},
    {"touchstone", 0, "1|2", "the version (1; 2 for .ts, or ports that differ in impedance)"},
    {0},
};

const bg_option bg_netlist_option_table[] = {
    {"set", 0, "NAME=VALUE", "give a .param another value; may be repeated", true},
    {"sweep", 0, "START:STOP:POINTS", "replace the netlist's sweep"},
    {"field", 0, NULL, "lay the microstrip out and solve its fields"},
    {"mesh", 0, "coarse|normal|fine", "how finely the copper is divided for that (normal)"},
    {"solver", 0, BG_METHODS, "auto takes gsl for small jobs and sparse for the rest"},
    {"kernel", 0, "auto|portable", "portable leaves out AVX2"},
    {"threads", 'j', "N", "threads (one for each core)"},
    {"verbose", 'v', NULL, "say which solvers ran, and how much they had to do"},
    {0},
};

const bg_option bg_data_option_table[] = {
    {"fill", 0, "no|symmetric", "take a one-path file's S12 and S22 as zeros, or from S21 and S11"},
    {0},
};

const bg_option bg_board_option_table[] = {
    {"laminate", 0, "NAME", "a material such as TLX-9, RO4003C or FR-4; the options below win over it"},
    {"er", 0, "X", "the substrate's relative permittivity"},
    {"h", 0, "LENGTH", "its height"},
    {"t", 0, "LENGTH", "the metal's thickness (35um, which is 1oz)"},
    {"tand", 0, "X", "the loss tangent (0)"},
    {"rho", 0, "OHM_METRES", "the metal's resistivity (1.72e-8)"},
    {"rough", 0, "LENGTH", "its RMS roughness (0)"},
    {"dispersion", 0, BG_DISPERSIONS, "the model of dispersion (kirschning)"},
    {"dielectric", 0, "constant|djordjevic", "the model of the dielectric (constant)"},
    {"fref", 0, "FREQUENCY", "where er and tand hold, for djordjevic (1GHz)"},
    {0},
};

static bool read_laminate(bg_options *o, bg_board_values *board) {
    if (!bg_option_value(o, "laminate"))
        return bg_require_option(o, "er") && bg_require_option(o, "h");
    board->laminate = bg_find_laminate(o->log, bg_span_of(bg_option_value(o, "laminate")));
    if (!board->laminate)
        return false;
    board->value[BG_KEY_ER] = board->laminate->er;
    board->value[BG_KEY_TAND] = board->laminate->tand;
    if (!bg_option_value(o, "h"))
        board->value[BG_KEY_H] = bg_assume_thickness(o->log, BG_NOWHERE, board->laminate);
    board->given[BG_KEY_ER] = board->given[BG_KEY_TAND] = board->given[BG_KEY_H] = true;
    return true;
}

/* The options are the parameters of a .substrate card. */
bool bg_option_board(bg_options *o, bg_board_values *board) {
    *board = (bg_board_values){0};
    if (!read_laminate(o, board))
        return false;
    for (size_t i = 0; bg_substrate.parameters[i].name; i++) {
        const bg_parameter *parameter = &bg_substrate.parameters[i];
        int choice = 0;
        if (i == BG_KEY_LAMINATE || !bg_option_value(o, parameter->name))
            continue;
        board->given[i] = true;
        if (parameter->kind == BG_CHOICE
                ? !bg_option_choice(o, parameter->name, &choice)
                : !bg_option_quantity(o, parameter->name, parameter->unit, parameter->range, &board->value[i]))
            return false;
        board->value[i] += choice;
    }
    return true;
}

bool bg_option_window(bg_options *o, double *window) {
    *window = BG_USUAL_WINDOW;
    return bg_option_quantity(o, "window", BG_UNITLESS, (bg_range){0, 20, "from 0 to 20"}, window);
}

bool bg_option_style(bg_options *o, bg_style *style) {
    *style = BG_DEFAULT_STYLE;
    int format = (int)style->format, version = -1;
    size_t digits = (size_t)style->digits;
    bool valid = bg_option_choice(o, "format", &format) && bg_option_choice(o, "unit", &style->unit) &&
                 bg_option_choice(o, "touchstone", &version) && bg_option_count(o, "digits", 1, BG_MAX_DIGITS, &digits);
    *style = (bg_style){(bg_pair_format)format, style->unit, (int)digits, version + 1};
    return valid;
}

bool bg_option_simulation(bg_options *o, bg_simulation *how) {
    int method = BG_AUTO, kernel = 0;
    *how = (bg_simulation){.sweep = {.progress = &o->progress, .verbose = bg_option_value(o, "verbose") != NULL},
                           .output = bg_option_value(o, "output")};
    bool valid = bg_option_choice(o, "solver", &method) && bg_option_choice(o, "kernel", &kernel) &&
                 bg_option_count(o, "threads", 0, BG_MAX_THREADS, &how->sweep.threads);
    how->sweep.method = (bg_method)method;
    how->build.portable = kernel == 1;
    how->build.by_fields = bg_option_value(o, "field") != NULL;
    how->build.fields = &o->fields;
    o->fields.options = (bg_solve_options){how->sweep.threads, &o->progress, how->sweep.verbose};
    static const bg_fineness finenesses[] = {BG_COARSE_MESH, BG_NORMAL_MESH, BG_FINE_MESH};
    int mesh = 1;
    valid = valid && bg_option_choice(o, "mesh", &mesh);
    o->fields.fineness = finenesses[valid ? mesh : 1];
    return valid;
}

static bool replace_sweep(bg_options *o, bg_netlist *netlist) {
    bg_span points = bg_span_of(bg_option_value(o, "sweep")), start = bg_split(&points, ':'),
            stop = bg_split(&points, ':');
    bg_grid sweep = {0};
    if (!bg_parse_count(points, &sweep.count))
        return bg_option_fault(o, "sweep", "expected START:STOP:POINTS, such as 1GHz:3GHz:201");
    o->log->sources = NULL;
    if (!bg_parse_option_quantity(o, "sweep", start, BG_HERTZ, &sweep.first) ||
        !bg_parse_option_quantity(o, "sweep", stop, BG_HERTZ, &sweep.last) ||
        !bg_check_frequencies(o->log, BG_NOWHERE, &sweep))
        return false;
    netlist->own_sweep = sweep;
    return true;
}

static bool apply_setting(bg_options *o, bg_netlist *netlist, const char *text) {
    bg_span raw = bg_span_of(text);
    char *plain = bg_arena_allocate(o->log, &netlist->arena, BG_DECODED_BYTES_PER_BYTE * raw.length + 1, 1);
    if (!plain)
        return false;
    bg_span value = {plain, bg_decode(&(bg_decoder){.unit = 1}, &raw, true, plain)},
            name = bg_trim(bg_split(&value, '='));
    if (!name.length || !value.length)
        return bg_error(o->log, BG_NOWHERE, "--set %s: expected NAME=VALUE", text);
    size_t set_before = netlist->settings.count;
    if (!bg_netlist_set(netlist, o->log, (bg_setting){name, value, 0}))
        return false;
    if (netlist->settings.count == set_before)
        bg_warn(o->log, BG_NOWHERE, "--set gives '%.*s' twice, and only the last counts", BG_SHOW(name));
    return true;
}

bool bg_adjust_netlist(bg_options *o, bg_netlist *netlist) {
    size_t place = 0;
    for (const char *setting; (setting = bg_next_option_value(o, "set", &place));)
        if (!apply_setting(o, netlist, setting))
            return false;
    return !bg_option_value(o, "sweep") || replace_sweep(o, netlist);
}
