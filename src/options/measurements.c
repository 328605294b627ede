/* The options of the jobs on measurements: compare, merge and deembed. */
#include "options/requests.h"

#include <unistd.h>

const bg_option bg_compare_option_table[] = {
    {"tol", 0, "X", "the largest |dS| that passes"},
    {"tol-db", 0, "DB", "the largest difference in level that passes; a row's own tolerance wins"},
    {"ports", 0, "N,N...", "the ports that a measurement with fewer was made at"},
    {"params", 0, "S21,S31...", "only these parameters; may be repeated", true},
    {"band", 0, "START:STOP", "only these frequencies"},
    {0},
};

bool bg_read_compare_request(bg_options *o, bg_compare_options *wanted) {
    const bg_range not_negative = BG_NOT_NEGATIVE;
    *wanted = (bg_compare_options){.tolerance = -1, .tolerance_db = -1, .has_band = bg_option_value(o, "band") != NULL};
    bg_option_quantity(o, "tol", BG_UNITLESS, not_negative, &wanted->tolerance);
    bg_option_quantity(o, "tol-db", BG_DECIBELS, not_negative, &wanted->tolerance_db);
    bg_option_interval(o, "band", BG_HERTZ, &wanted->first_hz, &wanted->last_hz);
    bg_option_ports(o, "ports", &wanted->ports);
    bg_option_entries(o, &wanted->entries);
    return !o->log->status;
}

const bg_option bg_merge_option_table[] = {
    {"output", 'o', "FILE", "where to write; '-' is standard output"},
    {"symmetry", 0, "N,N...", "each port's image, to fill what was not measured; may be repeated", true},
    {"reciprocal", 0, NULL, "fill S12 from S21, for an analyser that drives only one port"},
    {"load", 0, "[PORT=]LOAD", "what stood on an idle port: a one-port, ohms, open or short; may be repeated", true},
    {"missing", 0, "error|zero", "what becomes of pairs that are still missing (error)"},
    BG_INTERPOLATE_OPTION,
    {0},
};

/* A resistance, unless a file has that name. */
static bool read_load(bg_options *o, const char *text, bg_idle_load *load) {
    if (!bg_take_leading_ports(o, &text, &load->ports))
        return false;
    bg_span word = bg_span_of(text);
    bool is_file = bg_find_lent(o, text) || access(text, F_OK) == 0;
    if (!is_file && bg_is_one_of(word, "open|short")) {
        load->ohms = bg_is(word, "open") ? INFINITY : 0;
        return true;
    }
    if (!is_file && bg_is_digit(text[0]) && !bg_ports_in_name(text))
        return bg_parse_option_quantity(o, "load", word, BG_OHMS, &load->ohms);
    return bg_check_not_replaced(o->log, bg_option_value(o, "output"), text) && bg_read_input(o, text, &load->subject);
}

bool bg_read_merge_request(bg_options *o, bg_merge_job *job) {
    int missing = 0;
    const char *text;
    bool done = bg_option_choice(o, "missing", &missing);
    job->rules.zeroes_the_rest = missing == 1;
    job->rules.is_reciprocal = bg_option_value(o, "reciprocal") != NULL;
    job->interpolates = bg_option_value(o, "interpolate") != NULL;
    for (size_t place = 0, i = 0; done && (text = bg_next_option_value(o, "symmetry", &place)); i++)
        done = BG_PUSH(o->log, job->rules.symmetries, (bg_port_list){0}) &&
               bg_parse_option_ports(o, text, bg_span_of(text), &job->rules.symmetries.items[i]);
    for (size_t place = 0, i = 0; done && (text = bg_next_option_value(o, "load", &place)); i++)
        done = BG_PUSH(o->log, job->loads, (bg_idle_load){0}) && read_load(o, text, &job->loads.items[i]);
    for (size_t i = 0; done && i < o->operands.count; i++)
        done = bg_read_placed_input(o, o->operands.items[i], false, &job->measurements);
    return done;
}

const bg_option bg_deembed_option_table[] = {
    {"output", 'o', "FILE", "where to write; '-' is standard output"},
    {"fixture", 0, "PORT=INPUT", "remove a two-port, whose port 1 faces the analyser; may be repeated", true},
    {"delay", 0, "PORT=TIME", "then remove a matched line that takes this long one way; may be repeated", true},
    {"thru", 0, "FILE[:PORTS]", "remove the halves of a 2x-thru, from all ports or from these", true},
    BG_INTERPOLATE_OPTION,
    {0},
};

static bool read_delays(bg_options *o, const char *text, bg_deembed_job *job) {
    bg_port_list ports = {0};
    double seconds;
    bool done = bg_take_leading_ports(o, &text, &ports) &&
                (ports.count || bg_error(o->log, BG_NOWHERE, "--delay %s: expected PORT=TIME, such as 1=45ps", text)) &&
                bg_parse_option_quantity(o, "delay", bg_span_of(text), BG_SECONDS, &seconds) &&
                (fabs(seconds) < 1 ||
                 bg_error(o->log, BG_NOWHERE, "--delay: %s is a second or more\nfor picoseconds, write 45ps", text));
    for (size_t i = 0; done && i < ports.count; i++)
        done = BG_PUSH(o->log, job->delays, (bg_port_delay){ports.items[i], seconds});
    free(ports.items);
    return done;
}

bool bg_read_deembed_request(bg_options *o, bg_deembed_job *job) {
    const char *text;
    job->interpolates = bg_option_value(o, "interpolate") != NULL;
    if (!bg_option_value(o, "thru") && !bg_option_value(o, "fixture") && !bg_option_value(o, "delay"))
        return bg_error(o->log, BG_NOWHERE, "there is nothing to remove\ngive --fixture, --delay or --thru");
    bool done = bg_read_input(o, o->operands.items[0], &job->input);
    for (size_t place = 0; done && (text = bg_next_option_value(o, "thru", &place));)
        done = bg_read_placed_input(o, text, false, &job->thrus);
    for (size_t place = 0; done && (text = bg_next_option_value(o, "fixture", &place));)
        done = bg_read_placed_input(o, text, true, &job->fixtures);
    for (size_t place = 0; done && (text = bg_next_option_value(o, "delay", &place));)
        done = read_delays(o, text, job);
    return done;
}
