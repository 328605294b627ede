/* The options for making a board. */
#include "options/requests.h"

#include "jobs/currents.h"

const bg_option bg_layout_option_table[] = {
    {"output", 'o', "FILE", ".svg, .gbr, .drl, .dxf, .kicad_mod or .kicad_pcb; may be repeated", true},
    {"set", 0, "NAME=VALUE", "give a .param another value; may be repeated", true},
    {"currents", 0, "FREQUENCY", "solve its fields, and draw the current with port 1 driven"},
    {"mesh", 0, "coarse|normal|fine", "how finely the copper is divided for that (normal)"},
    {"threads", 'j', "N", "threads (one for each core)"},
    {"verbose", 'v', NULL, "say how much the field solver had to do"},
    {0},
};

const bg_option bg_fabrication_option_table[] = {
    {"fab", 0, "FOLDER", "write all that a board house needs"},
    {"launch", 0, "sma|none", "carry each port to an edge-launch connector"},
    {"equal", 0, "N,N...|all", "give the lines to these ports' connectors one length"},
    {"min-width", 0, "LENGTH", "the narrowest line that can be etched (0.15mm)"},
    {"min-gap", 0, "LENGTH", "the narrowest gap (0.15mm)"},
    {0},
};

bool bg_read_board_request(bg_options *o, const char *file_option, bool launches_by_default,
                           bg_board_request *request) {
    enum { SMA, NONE };
    const bg_range size = BG_DIMENSION;
    int launch = launches_by_default ? SMA : NONE;
    *request = (bg_board_request){.etching = BG_USUAL_ETCHING, .folder = bg_option_value(o, "fab")};
    bg_option_quantity(o, "min-width", BG_METRES, size, &request->etching.least_width);
    bg_option_quantity(o, "min-gap", BG_METRES, size, &request->etching.least_gap);
    bg_option_choice(o, "launch", &launch);
    request->with_launches = launch == SMA;
    const char *equal = bg_option_value(o, "equal");
    request->all_equal = equal && bg_is(bg_span_of(equal), "all");
    if (equal && !request->with_launches)
        bg_option_fault(o, "equal", "it needs --launch sma");
    else if (!request->all_equal)
        bg_option_ports(o, "equal", &request->equal);
    size_t place = 0;
    for (const char *path; (path = bg_next_option_value(o, file_option, &place));)
        if (bg_check_artwork_path(o->log, path))
            (void)BG_PUSH(o->log, request->paths, path);
    return !o->log->status;
}

void bg_board_request_free(bg_board_request *request) {
    free(request->equal.items);
    free(request->paths.items);
}

bool bg_draw_asked_currents(bg_options *o, bg_subject *input, const bg_board_request *request, bg_page *page) {
    double hz;
    if (!bg_option_quantity(o, "currents", BG_HERTZ, (bg_range){0, 1e13, "from 0 to 10 THz"}, &hz))
        return false;
    bool is_other_file = request->paths.count && !bg_is(bg_path_extension(request->paths.items[0]), "svg");
    if (request->paths.count > 1 || is_other_file || request->folder || request->with_launches)
        return bg_option_fault(o, "currents", BG_ONE_PICTURE_OF_CURRENTS);
    bg_current_map map = {0};
    bg_bytes title = {0};
    bool done = bg_find_currents(o->log, input, hz, &map) && bg_append(o->log, &title, input->netlist->title);
    if (done)
        bg_put_currents(page, title.items, &map);
    free(title.items);
    free(map.cells.items);
    free(map.ports.items);
    return done;
}
