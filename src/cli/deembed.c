/* bagley deembed */
#include "cli/cli.h"

static int deembed(cli *c) {
    const char *path = bg_option_value(c, "output");
    bg_deembed_job job = {0};
    bg_style style;
    bool done = bg_require_option(c, "output") && bg_option_style(c, &style) && bg_check_output(c, path, NULL) &&
                bg_read_deembed_request(c, &job) && bg_deembed(c->log, &job) &&
                bg_touchstone_write(c->log, path, style, &job.result);
    if (done)
        cli_say_written(path);
    bg_deembed_job_free(&job, c->log);
    return done ? CLI_DONE : CLI_FAILED;
}

const cli_command cli_deembed = {
    .name = "deembed",
    .operands = "INPUT -o FILE",
    .summary = "Remove connectors, fixtures and delays from a measurement",
    .details = "A fixture is a Touchstone file or a netlist. PORT may be a list, such as 1,2.\n"
               "A thru is cut by the method of IEEE 370: odd ports lose its first half, and even ports its second.",
    .examples = "  bagley deembed board.s4p --thru thru.s2p -o divider.s4p\n"
                "  bagley deembed board.s2p --fixture 1=launch.cir --delay 2=45ps -o filter.s2p\n",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = {bg_deembed_option_table, bg_data_option_table, bg_touchstone_option_table, bg_netlist_option_table},
    .run = deembed,
};
