/* bagley layout */
#include "cli/cli.h"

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
    bg_page page = {.log = c->log};
    if (!request->paths.count)
        return bg_option_fault(c, "currents", BG_ONE_PICTURE_OF_CURRENTS);
    if (!bg_draw_asked_currents(c, input, request, &page) || !bg_page_save(&page, request->paths.items[0]))
        return false;
    cli_say_written(request->paths.items[0]);
    return true;
}

static int layout(cli *c) {
    bg_subject input = {0};
    bg_board_request request;
    bool done =
        bg_read_board_request(c, "output", false, &request) && bg_read_input_netlist(c, c->operands.items[0], &input) &&
        (bg_option_value(c, "currents") ? draw_currents(c, &input, &request) : lay_out(c, input.netlist, &request));
    bg_board_request_free(&request);
    bg_subject_free(&input, c->log);
    return done ? CLI_DONE : CLI_FAILED;
}

const cli_command cli_layout = {
    .name = "layout",
    .operands = "NETLIST",
    .summary = "Turn a microstrip netlist into copper: a drawing, Gerber, DXF or KiCad",
    .details = "Port 1 is at the origin, with its line along +x. With no output, the layout is only checked.",
    .examples = "  bagley layout netlists/branch-line-board.cir -o coupler.svg -o coupler.kicad_pcb\n"
                "  bagley layout netlists/bagley-5way-board.cir --launch sma --equal 2,3,4,5,6 --fab gerbers\n",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = {bg_layout_option_table, bg_fabrication_option_table},
    .run = layout,
};
