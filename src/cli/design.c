/* bagley design */
#include "cli/cli.h"

#include "base/decimal.h"
#include "base/output.h"

#define PAPERS_OHMS 40.0
#define WIDEST_RATIO_DB 60.0

static const bg_range impedances = {1, 1000, "from 1 to 1000 ohm"};

/* "1:2:1", "0:3:0dB", or a number of equal outputs. */
static bool read_ratio(cli *c, bg_request *request) {
    bg_span text = bg_span_of(c->operands.items[0]);
    bool in_db = request->in_db = bg_contains(text, "db");
    if (!bg_has(text, ':') && bg_parse_count(text, &request->outputs) && request->outputs <= BG_MOST_OUTPUTS)
        for (size_t k = 0; k < request->outputs; k++)
            request->weight[k] = 1;
    for (bg_span rest = text; bg_has(text, ':') && rest.length; request->outputs++) {
        if (request->outputs == BG_MOST_OUTPUTS)
            return bg_error(c->log, BG_NOWHERE, "there are more outputs than the limit of %d", BG_MOST_OUTPUTS);
        double *weight = &request->weight[request->outputs];
        if (!cli_parse_quantity(c, "the ratio", bg_split(&rest, ':'), in_db ? BG_DECIBELS : BG_UNITLESS, weight))
            return false;
        *weight = in_db ? pow(10, *weight / 10) : *weight;
        if (!(*weight > 1 / BG_HUGE && *weight < BG_HUGE))
            return bg_error(c->log, BG_NOWHERE,
                            "each part of the ratio must be above 0\nfor levels in dB, write them as 0dB:-3dB");
    }
    if (request->outputs < 2 || request->outputs > BG_MOST_OUTPUTS || bg_ends_with(text, ":"))
        return bg_error(c->log, BG_NOWHERE,
                        "cannot read the ratio '%s'\nwrite two or more powers with colons between them, such as 1:2:1 "
                        "or 0dB:3dB:0dB",
                        text.at);
    for (size_t k = 0; k < request->outputs; k++)
        if (bg_share_db(request, k) < -WIDEST_RATIO_DB)
            return bg_error(c->log, BG_NOWHERE, "an output gets less than the limit of -%d dB", (int)WIDEST_RATIO_DB);
    return true;
}

static bool wants_board(const cli *c) {
    for (const cli_option *option = cli_board_options; option->name; option++)
        if (cli_value(c, option->name))
            return true;
    for (const cli_option *option = cli_fabrication_options; option->name; option++)
        if (cli_value(c, option->name))
            return true;
    return cli_value(c, "layout") || cli_value(c, "feed") || cli_value(c, "field");
}

static bool read_band(cli *c, bg_request *request) {
    const bg_range frequencies = {1, 1e13, "from 1 Hz to 10 THz"};
    double return_loss = 20, ripple = 0.25;
    int phase = 0;
    if (!cli_value(c, "band"))
        cli_require(c, "f0");
    cli_interval(c, "band", BG_HERTZ, &request->first_hz, &request->last_hz);
    if (!c->log->status && cli_value(c, "band") &&
        (request->first_hz < frequencies.lowest || request->last_hz > frequencies.highest))
        return cli_fault(c, "band", "it must lie within 1 Hz to 10 THz");
    request->hz = (request->first_hz + request->last_hz) / 2;
    cli_quantity(c, "f0", BG_HERTZ, frequencies, &request->hz);
    if (!cli_value(c, "band"))
        request->first_hz = request->last_hz = request->hz;
    cli_quantity(c, "return-loss", BG_DECIBELS, (bg_range){1, 80, "from 1 to 80 dB, as a positive number"},
                 &return_loss);
    cli_quantity(c, "ripple", BG_DECIBELS, (bg_range){1e-3, 20, "from 0.001 to 20 dB"}, &ripple);
    if (cli_value(c, "band") || cli_value(c, "return-loss") || cli_value(c, "ripple"))
        request->limits = (bg_accuracy){ripple, pow(10, -return_loss / 20)};
    cli_choice(c, "phase", &phase);
    request->equal_phase = phase == 1;
    return !c->log->status;
}

static bool read_request(cli *c, bg_etching etching, bg_request *request, bg_board_values *board) {
    int method = BG_BY_SEARCH;
    *request = (bg_request){.z0 = 50,
                            .uniform = cli_value(c, "uniform") != NULL,
                            .lowest_z = 15,
                            .highest_z = 120,
                            .least_degrees = 15,
                            .board = wants_board(c) ? board : NULL,
                            .least_width = etching.least_width,
                            .least_gap = etching.least_gap,
                            .by_fields = cli_value(c, "field") != NULL,
                            .progress = &c->progress};
    const bg_range size = BG_DIMENSION;
    read_ratio(c, request);
    read_band(c, request);
    cli_choice(c, "method", &method);
    cli_quantity(c, "z", BG_OHMS, impedances, &request->fixed_z);
    cli_quantity(c, "z0", BG_OHMS, impedances, &request->z0);
    cli_interval(c, "z-range", BG_OHMS, &request->lowest_z, &request->highest_z);
    cli_quantity(c, "min-angle", BG_DEGREES, (bg_range){1, 180, "from 1 to 180 degrees"}, &request->least_degrees);
    cli_quantity(c, "feed", BG_METRES, size, &request->feed_length);
    if (request->board)
        cli_board(c, board);
    if (c->log->status)
        return false;
    if (request->lowest_z < impedances.lowest || request->highest_z > impedances.highest)
        return cli_fault(c, "z-range", "it must lie within 1 to 1000 ohm");
    request->method = (bg_design_method)method;
    if (request->method == BG_BY_PAPER && request->fixed_z == 0)
        request->fixed_z = PAPERS_OHMS * request->z0 / 50;
    return true;
}

static bool name_netlist(cli *c, const bg_request *request, bg_bytes *path) {
    if (cli_value(c, "output"))
        return bg_append(c->log, path, bg_span_of(cli_value(c, "output")));
    bool named = bg_append(c->log, path, bg_span_of("divider"));
    for (size_t k = 0; named && k < request->outputs && path->count < 100; k++)
        named = bg_append_format(c->log, path, "-%s", bg_number(request->weight[k], 3).text);
    return named && bg_append(c->log, path, bg_span_of(".cir"));
}

static bool check_names(cli *c, const bg_board_request *copper, const char *netlist_path) {
    for (size_t i = 0; i < copper->paths.count; i++)
        if (strcmp(copper->paths.items[i], netlist_path) == 0 || bg_same_file(copper->paths.items[i], netlist_path))
            return bg_error(c->log, BG_NOWHERE, "the layout and the netlist cannot both be '%s'", netlist_path);
    return true;
}

/* The netlist is laid out as any other is. Its models' warnings have been given with the report. */
static bool write_copper(cli *c, FILE *to, const bg_board_request *copper, const char *path, bg_span text) {
    if (!copper->paths.count && !copper->folder)
        return true;
    bg_board_job job = {0};
    c->log->ignores_ranges = true;
    bg_netlist *netlist = bg_netlist_read_text(c->log, path, text);
    bool done = netlist && bg_lay_out_netlist(&job, c->log, netlist, copper) && cli_write_board(c, &job, copper);
    if (done && copper->with_launches) {
        fputc('\n', to);
        cli_print_ports(to, &job.layout, true);
    }
    bg_board_job_free(&job);
    bg_netlist_free(netlist, c->log);
    return done;
}

static void print_title(cli *c, FILE *to, const bg_request *request, const char *path) {
    bg_page title = {.log = c->log};
    bg_put_summary(&title, request);
    if (strcmp(path, "-") != 0)
        bg_put(&title, ": %s", path);
    fprintf(to, "%s\n\n", title.bytes.items ? title.bytes.items : "");
    free(title.bytes.items);
}

static void remark_on(cli *c, const bg_design_job *job) {
    const bg_design *design = &job->design;
    if (job->report.is_narrow || design->fragility > 1)
        bg_warn(c->log, BG_NOWHERE, "this ring has a narrow band, so check its yield before it is made");
    if (design->is_lopsided)
        bg_warn(c->log, BG_NOWHERE,
                "the ratio is symmetric, but no symmetric ring was found for it, so mirror outputs differ%s",
                job->request->equal_phase     ? " off the design frequency"
                : bg_has_limits(job->request) ? " in phase\n--phase equal brings them together"
                                              : " in phase\n--phase equal brings them together; --band allows matching "
                                                "sections, with which there may be one");
    if (design->remark[0])
        bg_report(c->log, design->reached ? BAGLEY_NOTE : BAGLEY_WARNING, BAGLEY_OK, BAGLEY_GENERAL, BG_NOWHERE, "%s",
                  design->remark);
}

static int deliver(cli *c, const bg_design_job *job, const bg_board_request *copper) {
    if (job->objection[0]) {
        bg_report(c->log, BAGLEY_ERROR, BAGLEY_OK, BAGLEY_TOO_FINE, BG_NOWHERE,
                  "the design is refused, and nothing is written: the board cannot be etched: %s", job->objection);
        return CLI_NOT_MET;
    }
    cli_end_progress();
    FILE *to = bg_is_standard_output(job->name) ? stderr : stdout;
    bg_span netlist = bg_bytes_span(&job->netlist);
    print_title(c, to, job->request, job->name);
    cli_print_design(to, job);
    if (!bg_write_file(c->log, job->name, netlist) || !write_copper(c, to, copper, job->name, netlist))
        return CLI_FAILED;
    remark_on(c, job);
    return job->design.reached ? CLI_DONE : CLI_NOT_MET;
}

/* The lines to the connectors must not undo the feeds' work. */
static bool complete_launches(cli *c, const bg_request *request, bg_board_request *copper) {
    for (size_t k = 1; copper->with_launches && request->equal_phase && !cli_value(c, "equal") && k <= request->outputs;
         k++)
        if (!BG_PUSH(c->log, copper->equal, k))
            return false;
    return true;
}

static int design(cli *c) {
    bg_request request;
    bg_board_request copper;
    bg_board_values board;
    bg_bytes path = {0};
    bg_design_job job = {.request = &request};
    int status = CLI_FAILED;
    cli_board_request(c, "layout", cli_value(c, "fab") != NULL, &copper);
    if (read_request(c, copper.etching, &request, &board) && cli_simulation(c, &job.how) &&
        complete_launches(c, &request, &copper) && name_netlist(c, &request, &path) &&
        check_names(c, &copper, path.items)) {
        job.name = path.items;
        request.threads = job.how.sweep.threads;
        if (bg_run_design(c->log, &job))
            status = deliver(c, &job, &copper);
    }
    cli_board_request_free(&copper);
    free(job.netlist.items);
    free(path.items);
    return status;
}

static const cli_option options[] = {
    {"f0", 0, "FREQUENCY", "the design frequency (the middle of the band)"},
    {"band", 0, "LOW:HIGH", "keep the next two limits over this band, with matching sections if need be"},
    {"return-loss", 0, "DB", "the least at the input (20)"},
    {"ripple", 0, "DB", "how far each output may be from its share (0.25)"},
    {"phase", 0, "any|equal", "equal brings the outputs to one phase, through their feeds"},
    {"output", 'o', "NETLIST", "where to write (divider-RATIO.cir)"},
    {"method", 0, BG_DESIGN_METHODS, "a search, the paper's equations, or the equal-split ring (auto)"},
    {"z", 0, "OHMS", "give every section this impedance (40 for the paper's method)"},
    {"uniform", 0, NULL, "give every section one impedance, whichever is best"},
    {"z-range", 0, "LOW:HIGH", "the impedances that may be used (15:120)"},
    {"z0", 0, "OHMS", "the impedance of the ports (50)"},
    {"min-angle", 0, "DEGREES", "the shortest section (15)"},
    {"layout", 0, "FILE", "draw the copper, as bagley layout does; may be repeated", true},
    {"feed", 0, "LENGTH", "the length of each feed (about twice its width)"},
    {"field", 0, NULL, "correct the design until its field solution meets the goals"},
    {"mesh", 0, "coarse|normal|fine", "how finely the copper is divided for that (normal)"},
    {"threads", 'j', "N", "threads (one for each core)"},
    {0},
};

const cli_command cli_design = {
    .name = "design",
    .operands = "RATIO --f0 FREQUENCY|--band LOW:HIGH",
    .summary = "Design a Bagley divider for a power ratio, as a netlist and as copper",
    .details =
        "The ratio has 2 to 15 parts, as numbers (1:2:1) or in dB (0dB:3dB:0dB). With a substrate the divider is\n"
        "microstrip, retuned for its junctions. What is out of reach gives exit status 1 and the nearest design.",
    .examples =
        "  bagley design 1:2:1 --f0 2GHz\n"
        "  bagley design 1:2:1 --f0 2GHz --method paper --z 40 -o paper.cir\n"
        "  bagley design 2:3:4:3:2 --f0 2GHz --er 2.5 --h 0.787mm --tand 0.0019 --layout board.kicad_mod\n"
        "  bagley design 1:2:1 --band 1.8GHz:2.2GHz --phase equal --laminate TLX-9 --h 0.787mm --field --fab board\n",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = {options, cli_board_options, cli_fabrication_options},
    .run = design,
};
