/* bagley layout */
#include "cli/cli.h"

#include "jobs/currents.h"

#define MM(metres) bg_fixed(1e3 * (metres), 3).text

static void print_board(const bg_layout *layout, bool with_launches) {
    bg_box copper = bg_region_box(&layout->copper), board = layout->board;
    printf("copper  %s by %s mm, %s square mm\n", MM(copper.right - copper.left), MM(copper.top - copper.bottom),
           bg_fixed(1e6 * bg_region_area(&layout->copper), 3).text);
    printf("board   %s by %s mm\n\n", MM(board.right - board.left), MM(board.top - board.bottom));
    cli_print_ports(stdout, layout, with_launches);
}

static bool lay_out(cli *c, const bg_netlist *netlist, const bg_board_request *request) {
    bg_board_job job;
    bool done = bg_lay_out_netlist(&job, c->log, netlist, request) && cli_write_board(c, &job, request);
    if (done)
        print_board(&job.layout, request->with_launches);
    bg_board_job_free(&job);
    return done;
}

static bool draw_currents(cli *c, bg_subject *input, const bg_board_request *request) {
    const char *path = request->paths.count == 1 ? request->paths.items[0] : "";
    double hz;
    if (!cli_quantity(c, "currents", BG_HERTZ, (bg_range){0, 1e13, "from 0 to 10 THz"}, &hz))
        return false;
    if (!bg_is(bg_path_extension(path), "svg") || request->folder || request->with_launches)
        return cli_fault(
            c, "currents",
            "it draws one picture of the netlist's own copper\ngive one -o FILE.svg, and no --fab or --launch");
    bg_current_map map = {0};
    bg_page page = {.log = c->log};
    bg_bytes title = {0};
    bool done = bg_find_currents(c->log, input, hz, &map) && bg_append(c->log, &title, input->netlist->title);
    if (done) {
        bg_put_currents(&page, title.items, &map);
        done = bg_page_save(&page, path);
    }
    if (done)
        cli_say_written(path);
    free(title.items);
    free(map.cells.items);
    free(map.ports.items);
    return done;
}

static int layout(cli *c) {
    bg_subject input = {0};
    bg_board_request request;
    bool done = cli_board_request(c, "output", false, &request) && cli_read_netlist(c, c->operands.items[0], &input) &&
                (cli_value(c, "currents") ? draw_currents(c, &input, &request) : lay_out(c, input.netlist, &request));
    cli_board_request_free(&request);
    bg_subject_free(&input, c->log);
    return done ? CLI_DONE : CLI_FAILED;
}

static const cli_option options[] = {
    {"output", 'o', "FILE", ".svg, .gbr, .drl, .dxf, .kicad_mod or .kicad_pcb; may be repeated", true},
    {"set", 0, "NAME=VALUE", "give a .param another value; may be repeated", true},
    {"currents", 0, "FREQUENCY", "solve its fields, and draw the current with port 1 driven"},
    {"mesh", 0, "coarse|normal|fine", "how finely the copper is divided for that (normal)"},
    {"threads", 'j', "N", "threads (one for each core)"},
    {"verbose", 'v', NULL, "say how much the field solver had to do"},
    {0},
};

const cli_command cli_layout = {
    .name = "layout",
    .operands = "NETLIST",
    .summary = "Turn a microstrip netlist into copper: a drawing, Gerber, DXF or KiCad",
    .details = "Port 1 is at the origin, with its line along +x. With no output, the layout is only checked.",
    .examples = "  bagley layout netlists/branch-line-board.cir -o coupler.svg -o coupler.kicad_pcb\n"
                "  bagley layout netlists/bagley-5way-board.cir --launch sma --equal 2,3,4,5,6 --fab gerbers\n",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = {options, cli_fabrication_options},
    .run = layout,
};
