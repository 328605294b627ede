/* bagley merge */
#include "cli/cli.h"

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
    const char *path = bg_option_value(c, "output");
    bg_merge_job job = {0};
    bg_style style;
    bool done = bg_require_option(c, "output") && bg_option_style(c, &style) && bg_read_merge_request(c, &job) &&
                bg_merge_measurements(c->log, &job) && bg_touchstone_write(c->log, path, style, &job.result.network);
    if (done)
        report(bg_is_standard_output(path) ? stderr : stdout, &job.result);
    bg_merge_job_free(&job, c->log);
    return done ? CLI_DONE : CLI_FAILED;
}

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
    .options = {bg_merge_option_table, bg_data_option_table, bg_touchstone_option_table},
    .run = merge,
};
