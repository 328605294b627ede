/* bagley convert */
#include "cli/cli.h"

#include "network/transform.h"

static bool renormalise(cli *c, bg_network *network) {
    const char *text = cli_value(c, "z0");
    if (!text)
        return true;
    double ohms[BG_MAX_PORTS];
    size_t count = 0;
    for (bg_span rest = bg_span_of(text); rest.length; count++) {
        if (count == network->ports)
            return cli_fault(c, "z0", "give one impedance, or one for each port; decimals take a point");
        if (!cli_parse_quantity(c, "z0", bg_split(&rest, ','), BG_OHMS, &ohms[count]))
            return false;
        if (!(ohms[count] >= BG_LOWEST_REFERENCE && ohms[count] <= BG_HIGHEST_REFERENCE))
            return cli_fault(c, "z0", "an impedance must be above 0");
    }
    if (count != 1 && count != network->ports)
        return cli_fault(c, "z0", "give one impedance, or one for each port; decimals take a point");
    for (; count < network->ports; count++)
        ohms[count] = ohms[0];
    return bg_renormalise(network, c->log, ohms);
}

static bool rewrite(cli *c, bg_subject *input, const bg_port_list *ports, bg_style style) {
    const char *path = cli_value(c, "output");
    if (!cli_check_output(c, path, NULL) || !cli_read_input(c, c->operands.items[0], input) ||
        !bg_subject_simulate(c->log, input, NULL))
        return false;
    if (ports->count != 1 || ports->items[0] != 0)
        bg_subject_check_zeros(c->log, input);
    if (!bg_pick_ports(&input->network, c->log, ports) || !renormalise(c, &input->network) ||
        !bg_touchstone_write(c->log, path, style, &input->network))
        return false;
    cli_say_written(path);
    return true;
}

static int convert(cli *c) {
    bg_subject input = {0};
    bg_port_list ports = {0};
    bg_style style;
    cli_require(c, "output");
    cli_style(c, &style);
    cli_port_list(c, "ports", &ports);
    bool done = !c->log->status && rewrite(c, &input, &ports, style);
    bg_subject_free(&input, c->log);
    free(ports.items);
    return done ? CLI_DONE : CLI_FAILED;
}

static const cli_option options[] = {
    {"output", 'o', "FILE", "where to write; '-' is standard output"},
    {"ports", 0, "N,N...", "keep these ports, in this order; the others stay terminated"},
    {"z0", 0, "OHMS[,OHMS...]", "then renormalise to this impedance, or to one for each port"},
    {0},
};

const cli_command cli_convert = {
    .name = "convert",
    .operands = "FILE -o FILE",
    .summary = "Rewrite a Touchstone file as S-parameters, renormalise it, or pick its ports",
    .details =
        "Reads versions 1.0 to 2.1, with S, Y, Z, G or H parameters. Noise data is kept unless the ports change.",
    .examples = "  bagley convert amplifier.y2p -o amplifier.s2p --format db --unit ghz\n"
                "  bagley convert divider.s4p -o path.s2p --ports 1,3 --z0 75\n",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = {options, cli_data_options, cli_touchstone_options, cli_netlist_options},
    .run = convert,
};
