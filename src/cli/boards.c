/* What layout and design share: the options for making a board, and its table of ports. */
#include "cli/cli.h"

#define MM(metres) bg_fixed(1e3 * (metres), 3).text

const cli_option cli_fabrication_options[] = {
    {"fab", 0, "FOLDER", "write all that a board house needs"},
    {"launch", 0, "sma|none", "carry each port to an edge-launch connector"},
    {"equal", 0, "N,N...|all", "give the lines to these ports' connectors one length"},
    {"min-width", 0, "LENGTH", "the narrowest line that can be etched (0.15mm)"},
    {"min-gap", 0, "LENGTH", "the narrowest gap (0.15mm)"},
    {0},
};

bool cli_board_request(cli *c, const char *file_option, bool launches_by_default, bg_board_request *request) {
    enum { SMA, NONE };
    const bg_range size = BG_DIMENSION;
    int launch = launches_by_default ? SMA : NONE;
    *request = (bg_board_request){.etching = BG_USUAL_ETCHING, .folder = cli_value(c, "fab")};
    cli_quantity(c, "min-width", BG_METRES, size, &request->etching.least_width);
    cli_quantity(c, "min-gap", BG_METRES, size, &request->etching.least_gap);
    cli_choice(c, "launch", &launch);
    request->with_launches = launch == SMA;
    const char *equal = cli_value(c, "equal");
    request->all_equal = equal && bg_is(bg_span_of(equal), "all");
    if (equal && !request->with_launches)
        cli_fault(c, "equal", "it needs --launch sma");
    else if (!request->all_equal)
        cli_port_list(c, "equal", &request->equal);
    size_t place = 0;
    for (const char *path; (path = cli_next_value(c, file_option, &place));)
        if (bg_check_artwork_path(c->log, path))
            (void)BG_PUSH(c->log, request->paths, path);
    return !c->log->status;
}

void cli_board_request_free(bg_board_request *request) {
    free(request->equal.items);
    free(request->paths.items);
}

bool cli_write_board(cli *c, bg_board_job *job, const bg_board_request *request) {
    if (!bg_draft_board(job, request) || !bg_save_drafts(c->log, &job->drafts, request->folder))
        return false;
    for (size_t i = 0; i < job->drafts.count; i++)
        cli_say_written(job->drafts.items[i].path.items);
    return true;
}

void cli_print_ports(FILE *to, const bg_layout *layout, bool with_launches) {
    fprintf(to, "port       x mm      y mm   degrees  width mm%s\n", with_launches ? "  added mm" : "");
    for (size_t i = 0; i < layout->ports.count; i++) {
        const bg_board_port *port = &layout->ports.items[i];
        fprintf(to, "%-5zu %9s %9s %9s %9s", port->number, MM(creal(port->pin.at)), MM(cimag(port->pin.at)),
                bg_fixed(bg_port_degrees(port), 2).text, MM(port->pin.width));
        if (with_launches)
            fprintf(to, " %9s", MM(port->added));
        fputc('\n', to);
    }
}
