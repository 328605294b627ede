/* bagley convert */
#include "cli/cli.h"

#include "network/transform.h"

static bool renormalise(cli *c, bg_network *network) {
    const char *text = bg_option_value(c, "z0");
    if (!text)
        return true;
    double ohms[BG_MAX_PORTS];
    size_t count = 0;
    for (bg_span rest = bg_span_of(text); rest.length; count++) {
        if (count == network->ports)
            return bg_option_fault(c, "z0", "give one impedance, or one for each port; decimals take a point");
        if (!bg_parse_option_quantity(c, "z0", bg_split(&rest, ','), BG_OHMS, &ohms[count]))
            return false;
        if (!(ohms[count] >= BG_LOWEST_REFERENCE && ohms[count] <= BG_HIGHEST_REFERENCE))
            return bg_option_fault(c, "z0", "an impedance must be above 0");
    }
    if (count != 1 && count != network->ports)
        return bg_option_fault(c, "z0", "give one impedance, or one for each port; decimals take a point");
    for (; count < network->ports; count++)
        ohms[count] = ohms[0];
    return bg_renormalise(network, c->log, ohms);
}

static bool change_to_modes(cli *c, bg_network *network, bg_port_mode *modes, bg_style *style) {
    if (!bg_option_value(c, "mixed"))
        return true;
    if (network->ports < 2)
        return bg_error(c->log, BG_NOWHERE, "mixed mode needs two ports or more");
    bg_usual_modes(network->ports, modes);
    style->modes = modes;
    bg_drop_noise(network, c->log, "ports");
    return bg_check_modes(c->log, BG_NOWHERE, modes, network->ports, network) &&
           bg_change_modes(network, c->log, modes, true);
}

static bool rewrite(cli *c, bg_subject *input, const bg_port_list *ports, bg_style style) {
    const char *path = bg_option_value(c, "output");
    if (!bg_check_output(c, path, NULL) || !bg_read_input(c, c->operands.items[0], input) ||
        !bg_subject_simulate(c->log, input, NULL))
        return false;
    if (ports->count != 1 || ports->items[0] != 0)
        bg_subject_check_zeros(c->log, input);
    bg_port_mode modes[BG_MAX_PORTS];
    if (!bg_pick_ports(&input->network, c->log, ports) || !renormalise(c, &input->network) ||
        !change_to_modes(c, &input->network, modes, &style) ||
        !bg_touchstone_write(c->log, path, style, &input->network))
        return false;
    cli_say_written(path);
    return true;
}

static int convert(cli *c) {
    bg_subject input = {0};
    bg_port_list ports = {0};
    bg_style style;
    bg_require_option(c, "output");
    bg_option_style(c, &style);
    bg_option_ports(c, "ports", &ports);
    bool done = !c->log->status && rewrite(c, &input, &ports, style);
    bg_subject_free(&input, c->log);
    free(ports.items);
    return done ? CLI_DONE : CLI_FAILED;
}

static const bg_option options[] = {
    {"output", 'o', "FILE", "where to write; '-' is standard output"},
    {"ports", 0, "N,N...", "keep these ports, in this order; the others stay terminated"},
    {"z0", 0, "OHMS[,OHMS...]", "then renormalise to this impedance, or to one for each port"},
    {"mixed", 0, NULL, "then write the differential and common modes of the pairs 1,2 and 3,4..."},
    {0},
};

const cli_command cli_convert = {
    .name = "convert",
    .operands = "INPUT -o FILE",
    .summary = "Rewrite a Touchstone file as S-parameters, renormalise it, or pick its ports",
    .details = "Reads versions 1.0 to 2.1, with S, Y, Z, G or H parameters, and mixed mode.\n"
               "Noise data is kept unless the ports change.",
    .examples = "  bagley convert amplifier.y2p -o amplifier.s2p --format db --unit ghz\n"
                "  bagley convert divider.s4p -o path.s2p --ports 1,3 --z0 75\n",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = {options, bg_data_option_table, bg_touchstone_option_table, bg_netlist_option_table},
    .run = convert,
};
