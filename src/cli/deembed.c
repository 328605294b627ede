/* bagley deembed */
#include "cli/cli.h"

static bool read_delays(cli *c, const char *text, bg_deembed_job *job) {
    bg_port_list ports = {0};
    double seconds;
    bool done = cli_take_ports(c, &text, &ports) &&
                (ports.count || bg_error(c->log, BG_NOWHERE, "--delay %s: expected PORT=TIME, such as 1=45ps", text)) &&
                cli_parse_quantity(c, "delay", bg_span_of(text), BG_SECONDS, &seconds) &&
                (fabs(seconds) < 1 ||
                 bg_error(c->log, BG_NOWHERE, "--delay: %s is a second or more\nfor picoseconds, write 45ps", text));
    for (size_t i = 0; done && i < ports.count; i++)
        done = BG_PUSH(c->log, job->delays, (bg_port_delay){ports.items[i], seconds});
    free(ports.items);
    return done;
}

static bool read_job(cli *c, bg_deembed_job *job) {
    const char *text;
    job->interpolates = cli_value(c, "interpolate") != NULL;
    if (!cli_value(c, "thru") && !cli_value(c, "fixture") && !cli_value(c, "delay"))
        return bg_error(c->log, BG_NOWHERE, "there is nothing to remove\ngive --fixture, --delay or --thru");
    bool done = cli_read_input(c, c->operands.items[0], &job->input);
    for (size_t place = 0; done && (text = cli_next_value(c, "thru", &place));)
        done = cli_read_placed(c, text, false, &job->thrus);
    for (size_t place = 0; done && (text = cli_next_value(c, "fixture", &place));)
        done = cli_read_placed(c, text, true, &job->fixtures);
    for (size_t place = 0; done && (text = cli_next_value(c, "delay", &place));)
        done = read_delays(c, text, job);
    return done;
}

static int deembed(cli *c) {
    const char *path = cli_value(c, "output");
    bg_deembed_job job = {0};
    bg_style style;
    bool done = cli_require(c, "output") && cli_style(c, &style) && cli_check_output(c, path, NULL) &&
                read_job(c, &job) && bg_deembed(c->log, &job) && bg_touchstone_write(c->log, path, style, &job.result);
    if (done)
        cli_say_written(path);
    bg_deembed_job_free(&job, c->log);
    return done ? CLI_DONE : CLI_FAILED;
}

static const cli_option options[] = {
    {"output", 'o', "FILE", "where to write; '-' is standard output"},
    {"fixture", 0, "PORT=INPUT", "remove a two-port, whose port 1 faces the analyser; may be repeated", true},
    {"delay", 0, "PORT=TIME", "then remove a matched line that takes this long one way; may be repeated", true},
    {"thru", 0, "FILE[:PORTS]", "remove the halves of a 2x-thru, from all ports or from these", true},
    CLI_INTERPOLATE_OPTION,
    {0},
};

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
    .options = {options, cli_data_options, cli_touchstone_options, cli_netlist_options},
    .run = deembed,
};
