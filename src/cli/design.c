/* bagley design */
#include "cli/cli.h"

#include "base/output.h"

static bool name_netlist(cli *c, const bg_request *request, bg_bytes *path) {
    if (bg_option_value(c, "output"))
        return bg_append(c->log, path, bg_span_of(bg_option_value(c, "output")));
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
    bg_remark_on_design(c->log, job);
    return job->design.reached ? CLI_DONE : CLI_NOT_MET;
}

static int design(cli *c) {
    bg_design_request wanted;
    bg_design_job job;
    bg_bytes path = {0};
    int status = CLI_FAILED;
    if (bg_read_design_request(c, &wanted, &job) && name_netlist(c, job.request, &path) &&
        check_names(c, &wanted.copper, path.items)) {
        job.name = path.items;
        if (bg_run_design(c->log, &job))
            status = deliver(c, &job, &wanted.copper);
    }
    bg_board_request_free(&wanted.copper);
    free(job.netlist.items);
    free(path.items);
    return status;
}

const cli_command cli_design = {
    .name = "design",
    .operands = "RATIO --f0 FREQUENCY|--band LOW:HIGH",
    .summary = "Design a Bagley divider for a power ratio, as a netlist and as copper",
    .details =
        "The ratio is of numbers (1:2:1) or in dB (0dB:3dB:0dB); a search takes 2 to 15 parts. With a substrate it is\n"
        "microstrip, retuned for its junctions. What is out of reach gives exit status 1 and the nearest design.",
    .examples =
        "  bagley design 1:2:1 --f0 2GHz\n"
        "  bagley design 1:2:1 --f0 2GHz --method paper --z 40 -o paper.cir\n"
        "  bagley design 2:3:4:3:2 --f0 2GHz --er 2.5 --h 0.787mm --tand 0.0019 --layout board.kicad_mod\n"
        "  bagley design 1:2:1 --band 1.8GHz:2.2GHz --phase equal --laminate TLX-9 --h 0.787mm --field --fab board\n",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = {bg_design_option_table, bg_board_option_table, bg_fabrication_option_table},
    .run = design,
};
