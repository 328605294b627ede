/* bagley plot */
#include "cli/cli.h"

static int plot(cli *c) {
    const char *path = bg_option_value(c, "output");
    bg_page page = {.log = c->log};
    if (!bg_require_option(c, "output") || !bg_draw_asked_figure(c, bg_names_page(path), &page) ||
        !bg_page_save(&page, path))
        return CLI_FAILED;
    cli_say_written(path);
    return CLI_DONE;
}

const cli_command cli_plot = {
    .name = "plot",
    .operands = "INPUT... -o FILE",
    .summary = "Draw netlists and Touchstone files over one another, with spot figures as markers",
    .details = "With no options, three ports or more get two panels: the split, then return loss and isolation.\n"
               "Each .step value of a netlist gets its own curves. A schematic alone gets its own diagrams.",
    .examples = "  bagley plot netlists/bagley-3way-microstrip.cir data/measured-3way.csv -o divider.svg\n"
                "  bagley plot divider.cir measured.s2p --ports 1,3 --kind db,phase -o path.html\n"
                "  bagley plot antenna.s1p --kind smith --marker 2.45GHz -o antenna.svg\n"
                "  bagley plot transistor.s2p --expr gmax_db --expr nfmin_db --circles stability,noise -o stage.svg\n",
    .fewest_operands = 1,
    .most_operands = SIZE_MAX,
    .options = {bg_plot_option_table, bg_data_option_table, bg_netlist_option_table},
    .run = plot,
};
