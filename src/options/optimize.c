/* The options of optimize. */
#include "options/requests.h"

const bg_option bg_optimize_option_table[] = {
    {"output", 'o', "NETLIST", "where to write; it may be the netlist itself (its name with -tuned)"},
    {"yield", 0, NULL, "centre the design within its .vary spreads, so that most boards pass"},
    {"to", 0, "FILE[:PORTS]", "fit a Touchstone file or spot figures, not the goals; may be repeated", true},
    {"ports", 0, "N,N...", "the ports that the data was measured at, for each file that names none"},
    {"magnitudes", 0, NULL, "fit magnitudes only, when the reference planes are unknown"},
    {"starts", 0, "N", "the most starting points to try (16)"},
    {"seed", 0, "N", "the seed of the random starts (1)"},
    {0},
};

bool bg_read_tuning_request(bg_options *o, bg_tuning *tuning) {
    size_t seed = 1;
    tuning->search = (bg_search_options){.starts = BG_DEFAULT_STARTS, .progress = &o->progress};
    tuning->magnitudes_only = bg_option_value(o, "magnitudes") != NULL;
    tuning->centres = bg_option_value(o, "yield") != NULL;
    tuning->digits = BG_TUNED_DIGITS;
    if (tuning->centres && bg_option_value(o, "to"))
        bg_error(o->log, BG_NOWHERE, "--yield is for goals, and --to for a fit: give only one of them");
    bg_option_count(o, "seed", 0, UINT32_MAX, &seed);
    bg_option_count(o, "starts", 1, 1000000, &tuning->search.starts);
    tuning->search.seed = seed;
    if (o->log->status || !bg_read_input_netlist(o, o->operands.items[0], tuning->input))
        return false;
    size_t place = 0;
    for (const char *text; (text = bg_next_option_value(o, "to", &place));) {
        if (!bg_read_placed_input(o, text, false, &tuning->data))
            return false;
        bg_port_list *ports = &tuning->data.items[tuning->data.count - 1].ports;
        if (!ports->count && !bg_option_ports(o, "ports", ports))
            return false;
    }
    return true;
}
