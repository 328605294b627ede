#include "jobs/board.h"

#include "copper/launch.h"
#include "elements/calculator.h"
#include "jobs/subject.h"

#include <stdio.h>

#define LAUNCH_OHMS 50.0
#define TELLING_LOSS_DB 0.05

/* In the middle of the sweep. */
static bool find_launch_line(const bg_board_job *job, bg_launch_options *options, double *db_per_metre) {
    const bg_laminate *laminate = &job->layout.laminate;
    bg_board_values values = bg_values_of_laminate(laminate);
    bg_calculator calculator;
    bool done = bg_calculator_start(&calculator, job->layout.log, &values,
                                    (job->circuit.sweep.first + job->circuit.sweep.last) / 2);
    options->width = done ? bg_calculate_width(&calculator, LAUNCH_OHMS) : 0;
    if (options->width > 0) {
        bg_line_figures line = bg_calculate_line(&calculator, options->width);
        options->guide_width = BG_MU0 * laminate->h / line.henries;
        *db_per_metre = line.conductor_db + line.dielectric_db;
    }
    bg_calculator_free(&calculator);
    if (isnan(options->width))
        return bg_error(job->layout.log, BG_NOWHERE, "no strip on this substrate has the 50 ohm of a connector");
    return done;
}

static bool check_launched_ports(const bg_board_job *job) {
    const bg_layout *layout = &job->layout;
    for (size_t i = 0; i < bg_port_count(&job->circuit); i++) {
        const bg_port *port = &job->circuit.model.ports.items[i];
        if (i >= layout->ports.count || layout->ports.items[i].number != port->number)
            return bg_error(layout->log, port->name,
                            "%.*s is not on the copper, so it cannot be carried to a connector\nstart it with an mlin",
                            BG_SHOW(port->name));
        if (port->ohms != LAUNCH_OHMS)
            bg_warn(layout->log, port->name, "%.*s is of %s, but its connector and line are of 50 ohm",
                    BG_SHOW(port->name), bg_in_unit(port->ohms, BG_OHMS).text);
    }
    return true;
}

/* Port 1 is taken to be the input, whose loss all the others share. */
static void note_unequal_losses(const bg_layout *layout, double db_per_metre) {
    double shortest = INFINITY, longest = 0;
    for (size_t i = 1; i < layout->ports.count; i++) {
        shortest = fmin(shortest, layout->ports.items[i].added);
        longest = fmax(longest, layout->ports.items[i].added);
    }
    if (layout->ports.count > 2 && (longest - shortest) * db_per_metre > TELLING_LOSS_DB)
        bg_note(layout->log, BG_NOWHERE,
                "the lines to the connectors differ by up to %s dB of loss, which no simulation of the netlist has\n"
                "--equal gives them one length",
                bg_number((longest - shortest) * db_per_metre, 2).text);
}

static bool add_launches(bg_board_job *job, const bg_board_request *request) {
    size_t ports = bg_port_count(&job->circuit);
    bool is_equal[BG_MAX_PORTS] = {false};
    bg_launch_options options = {.is_equal = is_equal};
    double db_per_metre = 0;
    if (!bg_check_ports(job->layout.log, &request->equal, ports) || !check_launched_ports(job))
        return false;
    for (size_t i = 0; i < ports; i++)
        is_equal[i] = request->all_equal || job->circuit.model.ports.items[i].has_equal_launch;
    for (size_t i = 0; i < request->equal.count; i++)
        is_equal[request->equal.items[i]] = true;
    if (!find_launch_line(job, &options, &db_per_metre) || !bg_add_launches(&job->layout, &options))
        return false;
    note_unequal_losses(&job->layout, db_per_metre);
    return true;
}

static void note_unsized_part(const bg_layout *layout) {
    for (size_t i = 0; i < layout->items.count; i++) {
        const bg_piece *piece = &layout->items.items[i].piece;
        if (piece->kind == BG_PACKAGE && piece->size < 0)
            bg_note(layout->log, piece->place.name, "%s has no size=, so it is drawn as %s",
                    bg_full_name(piece->place).text, bg_package_of(piece->drawn_size).name);
    }
}

bool bg_lay_out_netlist(bg_board_job *job, bg_log *log, const bg_netlist *netlist, const bg_board_request *request) {
    *job = (bg_board_job){0};
    if (!bg_circuit_build(
            &job->circuit, log, netlist,
            &(bg_build_options){.sweep_is_optional = true, .with_copper = true, .is_never_swept = true}) ||
        !bg_lay_out(&job->layout, log, &job->circuit.model, false))
        return false;
    if (job->circuit.steps.count)
        bg_note(log, job->circuit.steps.items[0].name,
                "a stepped parameter is drawn at its own value\n--set gives it another");
    note_unsized_part(&job->layout);
    if (request->with_launches && !add_launches(job, request))
        return false;
    return bg_check_etching(&job->layout, request->etching) && bg_check_neighbours(&job->layout);
}

static bool draft_files(bg_board_job *job, const bg_board_request *request, const bg_artwork *artwork) {
    bg_log *log = job->layout.log;
    for (size_t i = 0; i < request->paths.count; i++)
        if (!bg_draft_artwork(artwork, request->paths.items[i], &job->drafts))
            return false;
    if (request->folder && !bg_draft_fabrication(artwork, request->folder, &job->drafts))
        return false;
    for (size_t i = 0; i < job->drafts.count; i++)
        if (!bg_check_sources_kept(log, job->drafts.items[i].path.items, &job->circuit))
            return false;
    return true;
}

static bool name_artwork(const bg_board_job *job, const bg_board_request *request, bg_arena *arena,
                         bg_artwork *artwork) {
    bg_log *log = job->layout.log;
    const bg_netlist *netlist = job->circuit.netlist;
    bg_span stem = bg_path_stem(bg_main_source(netlist)->name);
    bg_span name = stem.length && stem.at[0] != '<' && !bg_is(stem, "-") ? stem : bg_span_of("board");
    *artwork =
        (bg_artwork){&job->layout, bg_arena_join(log, arena, netlist->title.length ? netlist->title : name, BG_NOWHERE),
                     bg_arena_join(log, arena, name, BG_NOWHERE), request->etching};
    return artwork->title && artwork->name;
}

bool bg_draft_board(bg_board_job *job, const bg_board_request *request) {
    bg_arena arena = {0};
    bg_artwork artwork;
    bool done = name_artwork(job, request, &arena, &artwork) && draft_files(job, request, &artwork);
    bg_arena_free(&arena);
    return done;
}

bool bg_draw_board(const bg_board_job *job, const bg_board_request *request, bg_page *page) {
    bg_arena arena = {0};
    bg_artwork artwork;
    bg_drafts drafts = {0};
    bool done = name_artwork(job, request, &arena, &artwork) && bg_draft_artwork(&artwork, "board.svg", &drafts) &&
                bg_append(page->log, &page->bytes, bg_bytes_span(&drafts.items[0].page.bytes));
    bg_drafts_free(&drafts);
    bg_arena_free(&arena);
    return done;
}

void bg_board_job_free(bg_board_job *job) {
    bg_drafts_free(&job->drafts);
    bg_layout_free(&job->layout);
    bg_circuit_free(&job->circuit);
}

typedef struct {
    char *reason;
    size_t room;
    bool is_found;
} objection;

static void keep_first_objection(void *context, const bagley_message *message) {
    objection *first = context;
    if (!first->is_found && (message->severity == BAGLEY_ERROR || message->kind == BAGLEY_TOO_FINE)) {
        snprintf(first->reason, first->room, "%s", message->text);
        first->is_found = true;
    }
}

bool bg_can_be_made(bg_log *log, bg_span text, bg_etching etching, char *reason, size_t room) {
    objection first = {reason, room, false};
    bg_log trial;
    bg_log_start(&trial, &(bagley_reporter){keep_first_objection, &first});
    bg_board_job job = {0};
    bg_netlist *netlist = bg_netlist_read_text(&trial, "design", text);
    if (netlist)
        bg_lay_out_netlist(&job, &trial, netlist, &(bg_board_request){.etching = etching});
    bg_board_job_free(&job);
    bg_netlist_free(netlist, &trial);
    if (trial.status && trial.status != BAGLEY_BAD_INPUT)
        bg_fail(log, trial.status, BG_NOWHERE, "%s", reason);
    return !first.is_found;
}
