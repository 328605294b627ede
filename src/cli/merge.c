/* bagley merge */
#include "cli/cli.h"

#include <unistd.h>

/* A resistance, unless a file has that name. */
static bool read_load(cli *c, const char *text, bg_idle_load *load) {
    if (!cli_take_ports(c, &text, &load->ports))
        return false;
    bg_span word = bg_span_of(text);
    bool is_file = access(text, F_OK) == 0;
    if (!is_file && bg_is_one_of(word, "open|short")) {
        load->ohms = bg_is(word, "open") ? INFINITY : 0;
        return true;
    }
    if (!is_file && bg_is_digit(text[0]) && !bg_ports_in_name(text))
        return cli_parse_quantity(c, "load", word, BG_OHMS, &load->ohms);
    return bg_check_not_replaced(c->log, cli_value(c, "output"), text) && cli_read_input(c, text, &load->subject);
}

static bool read_job(cli *c, bg_merge_job *job) {
    int missing = 0;
    const char *text;
    bool done = cli_choice(c, "missing", &missing);
    job->rules.zeroes_the_rest = missing == 1;
    job->rules.is_reciprocal = cli_value(c, "reciprocal") != NULL;
    job->interpolates = cli_value(c, "interpolate") != NULL;
    for (size_t place = 0, i = 0; done && (text = cli_next_value(c, "symmetry", &place)); i++)
        done = BG_PUSH(c->log, job->rules.symmetries, (bg_port_list){0}) &&
               cli_parse_ports(c, text, bg_span_of(text), &job->rules.symmetries.items[i]);
    for (size_t place = 0, i = 0; done && (text = cli_next_value(c, "load", &place)); i++)
        done = BG_PUSH(c->log, job->loads, (bg_idle_load){0}) && read_load(c, text, &job->loads.items[i]);
    for (size_t i = 0; done && i < c->operands.count; i++)
        done = cli_read_placed(c, c->operands.items[i], false, &job->measurements);
    return done;
}

static bg_entry_name name_of(const bg_network *network, size_t entry) {
    return bg_name_entry((bg_entry){entry / network->ports, entry % network->ports});
}

static void report(FILE *to, const bg_merger *merger) {
    const bg_network *network = &merger->network;
    size_t filled = 0;
    fprintf(to, "%zu ports, at %zu frequencies from %s to %s\n", network->ports, network->points,
            bg_hertz(bg_first_hz(network)).text, bg_hertz(bg_last_hz(network)).text);
    for (size_t i = 0; i < bg_entries(network); i++) {
        const bg_merged_entry *entry = &merger->entries[i];
        if (entry->readings > 1 && entry->spread.value == 0)
            fprintf(to, "%-8s was measured %zu times, and they agree\n", name_of(network, i).text, entry->readings);
        else if (entry->readings > 1)
            fprintf(to, "%-8s is the mean of %zu, which disagree by up to %s, at %s\n", name_of(network, i).text,
                    entry->readings, bg_number(entry->spread.value, 3).text,
                    bg_quantity(entry->spread.hz, 6, "Hz").text);
    }
    for (size_t i = 0; i < bg_entries(network); i++)
        if (merger->entries[i].images)
            fprintf(to, "%s %s", filled++ ? "" : "filled by symmetry:", name_of(network, i).text);
    fputs(filled ? "\n" : "", to);
    if (merger->asymmetry.value > 0)
        fprintf(to, "measured entries that symmetry makes equal differ by up to %s, at %s\n",
                bg_number(merger->asymmetry.value, 3).text, bg_quantity(merger->asymmetry.hz, 6, "Hz").text);
}

static int merge(cli *c) {
    const char *path = cli_value(c, "output");
    bg_merge_job job = {0};
    bg_style style;
    bool done = cli_require(c, "output") && cli_style(c, &style) && read_job(c, &job) &&
                bg_merge_measurements(c->log, &job) && bg_touchstone_write(c->log, path, style, &job.result.network);
    if (done)
        report(bg_is_standard_output(path) ? stderr : stdout, &job.result);
    bg_merge_job_free(&job, c->log);
    return done ? CLI_DONE : CLI_FAILED;
}

static const cli_option options[] = {
    {"output", 'o', "FILE", "where to write; '-' is standard output"},
    {"symmetry", 0, "N,N...", "each port's image, to fill what was not measured; may be repeated", true},
    {"reciprocal", 0, NULL, "fill S12 from S21, for an analyser that drives only one port"},
    {"load", 0, "[PORT=]LOAD", "what stood on a port while it was idle: a one-port, ohms, open or short", true},
    {"missing", 0, "error|zero", "what becomes of pairs that are still missing (error)"},
    CLI_INTERPOLATE_OPTION,
    {0},
};

const cli_command cli_merge = {
    .name = "merge",
    .operands = "FILE:PORTS... -o FILE",
    .summary = "Join measurements of some ports at a time into one N-port",
    .details = "The list after a file gives the device's port at each of the file's.\n"
               "An entry that was measured more than once is averaged.",
    .examples = "  bagley merge a.s2p:1,2 b.s2p:1,3 c.s2p:2,3 -o divider.s3p\n"
                "  bagley merge a.s2p:1,2 c.s2p:2,3 --symmetry 1,3,2 --load load.s1p -o divider.s3p\n",
    .fewest_operands = 1,
    .most_operands = SIZE_MAX,
    .options = {options, cli_data_options, cli_touchstone_options},
    .run = merge,
};
