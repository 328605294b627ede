/* The public jobs: each reads its options, calls the library, and keeps what the command would print. */
#include "api/job.h"

#include "network/noise.h"

#include <stdio.h>

/* It is called "GROUP.NAME" if it has a group. */
static bool keep_figure(bagley_job *job, bg_span group, const char *name, double value) {
    bg_bytes text = {0};
    bool done =
        (!group.length || (bg_append(&job->log, &text, group) && bg_append(&job->log, &text, bg_span_of(".")))) &&
        bg_append(&job->log, &text, bg_span_of(name));
    const char *kept = done ? bg_arena_join(&job->log, &job->options.arena, bg_bytes_span(&text), BG_NOWHERE) : NULL;
    free(text.items);
    return kept && BG_PUSH(&job->log, job->figures, (bg_named_figure){kept, value});
}

static bool keep_plain(bagley_job *job, const char *name, double value) {
    return keep_figure(job, BG_NOWHERE, name, value);
}

static void take_network(bagley_job *job, bg_network *network) {
    job->network = *network;
    *network = (bg_network){0};
}

/* Nothing is written once the job has been stopped. */
static bool write_if_asked(bagley_job *job, bg_span bytes) {
    const char *path = bg_option_value(&job->options, "output");
    return !job->stop && !job->log.status && (!path || bg_write_file(&job->log, path, bytes));
}

static bool write_network_if_asked(bagley_job *job) {
    const char *path = bg_option_value(&job->options, "output");
    bg_style style;
    return !job->stop && bg_option_style(&job->options, &style) &&
           (!path || bg_touchstone_write(&job->log, path, style, &job->network));
}

/* The netlist keeps the frequencies, which take the place of its sweep. */
static bool take_frequencies(bagley_job *job) {
    bg_doubles hz = {0};
    bool done = bg_option_frequencies(&job->options, "at", &hz);
    if (done && hz.count && bg_option_value(&job->options, "sweep"))
        done = bg_error(&job->log, BG_NOWHERE, "give only one of at and sweep");
    if (done && hz.count)
        job->input.netlist->own_sweep = bg_grid_of(hz.items, hz.count);
    return (!hz.items || bg_arena_adopt(&job->log, &job->options.arena, hz.items)) && done;
}

static bool read_circuit(bagley_job *job) {
    return bg_read_input_netlist(&job->options, job->options.operands.items[0], &job->input) && take_frequencies(job);
}

static bool run(bagley_job *job) {
    if (!read_circuit(job))
        return false;
    bool with_noise = job->input.how.sweep.with_noise = bg_option_value(&job->options, "noise") != NULL;
    if (!bg_subject_simulate(&job->log, &job->input, NULL))
        return false;
    take_network(job, &job->input.network);
    if (with_noise && job->network.ports != 2)
        return bg_option_fault(&job->options, "noise", "only a two-port has noise data");
    return (!with_noise || bg_add_noise_data(&job->network, &job->log)) && write_network_if_asked(job);
}

static bool prepare(bagley_job *job) {
    bg_log *log = &job->log;
    bg_simulation *how = &job->input.how;
    if (!read_circuit(job) || !bg_option_texts(&job->options, "vary", &job->varied))
        return false;
    how->build.purpose = BG_FOR_REUSE;
    how->build.reused = &job->varied;
    if (!bg_circuit_build(&job->circuit, log, job->input.netlist, &how->build))
        return false;
    for (size_t i = 0; i < job->varied.count; i++) {
        const bg_variable *variable = &job->circuit.variables.items[i];
        if (variable->signal == BG_ZERO)
            return bg_error(log, BG_NOWHERE, "'%.*s' is not a number", BG_SHOW(variable->name));
        if (!keep_figure(job, variable->name, "value", variable->nominal))
            return false;
    }
    job->is_prepared = bg_solver_start(&job->solver, log, &job->circuit,
                                       how->sweep.method == BG_GSL ? BG_GSL : BG_SPARSE, &job->circuit.sweep);
    return job->is_prepared;
}

static bool write_touchstone(bagley_job *job) {
    if (!bg_require_option(&job->options, "output") ||
        !bg_read_input(&job->options, job->options.operands.items[0], &job->input) ||
        !bg_subject_simulate(&job->log, &job->input, NULL))
        return false;
    take_network(job, &job->input.network);
    return write_network_if_asked(job);
}

static bool keep_row(bagley_job *job, const bg_compared *row) {
    char name[2 * sizeof(bg_text)];
    snprintf(name, sizeof name, row->spot ? "%s at %s" : "%s", bg_name_entry(row->of_device).text,
             bg_hertz(row->spot ? row->spot->hz : 0).text);
    bg_span group = bg_span_of(name);
    const bg_difference *d = &row->over_band;
    if (row->spot)
        return keep_figure(job, group, "db", row->db) && keep_figure(job, group, "reference_db", row->spot->db);
    return keep_figure(job, group, "largest", d->largest.value) &&
           keep_figure(job, group, "largest_at", d->largest.hz) && keep_figure(job, group, "rms", d->rms) &&
           keep_figure(job, group, "largest_db", d->largest_db.value);
}

static bool compare(bagley_job *job) {
    bg_options *o = &job->options;
    bg_compare_options wanted;
    bg_subject reference = {0};
    bg_comparison result = {0};
    bool done = bg_read_compare_request(o, &wanted) && bg_read_input(o, o->operands.items[0], &job->input) &&
                bg_read_input(o, o->operands.items[1], &reference) &&
                bg_compare(o->log, &job->input, &reference, &wanted, &result) &&
                (result.rows.count || bg_option_fault(o, "params", "the reference has none of these")) &&
                keep_plain(job, "met", !result.failed);
    for (size_t i = 0; done && i < result.rows.count; i++)
        done = keep_row(job, &result.rows.items[i]);
    bg_comparison_free(&result);
    bg_subject_free(&reference, o->log);
    free(wanted.ports.items);
    free(wanted.entries.items);
    return done;
}

static bool merge(bagley_job *job) {
    bg_merge_job merging = {0};
    bool done = bg_read_merge_request(&job->options, &merging) && bg_merge_measurements(&job->log, &merging);
    take_network(job, &merging.result.network);
    for (size_t i = 0, ports = job->network.ports; done && i < ports * ports; i++)
        if (merging.result.entries[i].readings > 1)
            done = keep_figure(job, bg_span_of(bg_name_entry((bg_entry){i / ports, i % ports}).text), "spread",
                               merging.result.entries[i].spread.value);
    bg_merge_job_free(&merging, &job->log);
    return done && write_network_if_asked(job);
}

static bool deembed(bagley_job *job) {
    bg_deembed_job removing = {0};
    bool done = bg_check_output(&job->options, bg_option_value(&job->options, "output"), NULL) &&
                bg_read_deembed_request(&job->options, &removing) && bg_deembed(&job->log, &removing);
    take_network(job, &removing.result);
    bg_deembed_job_free(&removing, &job->log);
    return done && write_network_if_asked(job);
}

/* The text is handed over in UTF-8, whatever its file has. */
static bool keep_tuning(bagley_job *job, const bg_tuning *tuning) {
    bg_judgement judgement;
    bg_judge_tuning(&job->log, tuning, true, &judgement);
    bool is_met = tuning->data.count || judgement.results;
    for (size_t i = 0; !tuning->data.count && is_met && i < judgement.circuit.goals.count; i++)
        is_met = judgement.results[i].margin >= 0;
    bool done = (judgement.subject.netlist || bg_no_memory(&job->log)) &&
                bg_append(&job->log, &job->netlist, bg_main_source(judgement.subject.netlist)->text) &&
                keep_plain(job, "met", is_met) && (!tuning->centres || keep_plain(job, "yield", judgement.yield)) &&
                (!tuning->data.count || keep_plain(job, "rms", sqrt(tuning->after.cost)));
    bg_judgement_free(&judgement);
    for (size_t i = 0; done && i < tuning->circuit.tuned; i++) {
        bg_span name = tuning->circuit.variables.items[i].name;
        done = keep_figure(job, name, "value", tuning->values[i]) &&
               (!tuning->data.count || keep_figure(job, name, "standard_error", tuning->certainties[i].standard_error));
    }
    return done;
}

static bool optimize(bagley_job *job) {
    bg_tuning tuning = {.input = &job->input};
    const char *path = bg_option_value(&job->options, "output");
    bool done =
        bg_read_tuning_request(&job->options, &tuning) && bg_tuning_prepare(&job->log, &tuning) &&
        (!path || bg_same_file(path, job->input.path) || bg_check_output(&job->options, path, &tuning.circuit)) &&
        bg_tuning_run(&job->log, &tuning) && !job->stop && keep_tuning(job, &tuning) &&
        write_if_asked(job, bg_bytes_span(&tuning.rewritten));
    bg_tuning_free(&tuning);
    return done;
}

static bool make_board(bagley_job *job, const bg_board_request *request) {
    bg_board_job board;
    bool done = bg_lay_out_netlist(&board, &job->log, job->input.netlist, request) &&
                bg_draw_board(&board, request, &job->picture) && bg_draft_board(&board, request) && !job->stop &&
                bg_save_drafts(&job->log, &board.drafts, request->folder);
    bg_box box = board.layout.board;
    done = done && keep_plain(job, "width", box.right - box.left) && keep_plain(job, "height", box.top - box.bottom);
    bg_board_job_free(&board);
    return done;
}

static bool layout(bagley_job *job) {
    bg_options *o = &job->options;
    bg_board_request request;
    bool done = bg_read_board_request(o, "output", false, &request) &&
                bg_read_input_netlist(o, o->operands.items[0], &job->input);
    if (done && bg_option_value(o, "currents"))
        done = bg_draw_asked_currents(o, &job->input, &request, &job->picture) &&
               write_if_asked(job, bg_bytes_span(&job->picture.bytes));
    else if (done)
        done = make_board(job, &request);
    bg_board_request_free(&request);
    return done;
}

static bool keep_design(bagley_job *job, const bg_design_job *designed) {
    const bg_divider_report *report = &designed->report;
    if (designed->objection[0])
        return bg_error(&job->log, BG_NOWHERE, "the board cannot be etched: %s", designed->objection);
    bg_remark_on_design(&job->log, designed);
    return keep_plain(job, "met", designed->design.reached) &&
           keep_plain(job, "split_db", report->worst.accuracy.split_db) &&
           keep_plain(job, "return_loss_db", -bg_decibels(report->worst.accuracy.match)) &&
           keep_plain(job, "phase_spread", report->worst.phase_spread) &&
           keep_plain(job, "degrees", bg_total_degrees(&designed->design.ring)) &&
           keep_plain(job, "yield", designed->yield);
}

static bool design(bagley_job *job) {
    const char *path = bg_option_value(&job->options, "output");
    bg_design_request wanted;
    bg_design_job designed;
    bool done = bg_read_design_request(&job->options, &wanted, &designed);
    designed.name = path ? path : "divider.cir";
    done = done && bg_run_design(&job->log, &designed) && keep_design(job, &designed) &&
           write_if_asked(job, bg_bytes_span(&designed.netlist));
    job->netlist = designed.netlist;
    if (done && wanted.divider.board) {
        job->log.ignores_ranges = true;
        job->input.netlist = bg_netlist_read_text(&job->log, designed.name, bg_bytes_span(&job->netlist));
        done = job->input.netlist && make_board(job, &wanted.copper);
    }
    bg_board_request_free(&wanted.copper);
    return done;
}

static bool plot(bagley_job *job) {
    const char *path = bg_option_value(&job->options, "output");
    return bg_draw_asked_figure(&job->options, path && bg_names_page(path), &job->picture) &&
           write_if_asked(job, bg_bytes_span(&job->picture.bytes));
}

#define AT                                                                                                             \
    { "at", 0, "FREQUENCY", "in place of the sweep", true }

static const bg_option run_options[] = {AT, {"noise"}, {"output", 0, "FILE"}, {0}};
static const bg_option prepare_options[] = {AT, {"vary", 0, "NAME", "a parameter that is to change", true}, {0}};
static const bg_option write_options[] = {{"output", 0, "FILE"}, {0}};

const bg_job_kind bg_job_kinds[] = {
    {"run", 1, 1, {run_options, bg_netlist_option_table, bg_touchstone_option_table}, run},
    {"prepare", 1, 1, {prepare_options, bg_netlist_option_table}, prepare},
    {"write", 1, 1, {write_options, bg_touchstone_option_table}, write_touchstone},
    {"compare", 2, 2, {bg_compare_option_table, bg_data_option_table, bg_netlist_option_table}, compare},
    {"merge", 1, SIZE_MAX, {bg_merge_option_table, bg_data_option_table, bg_touchstone_option_table}, merge},
    {"deembed",
     1,
     1,
     {bg_deembed_option_table, bg_data_option_table, bg_touchstone_option_table, bg_netlist_option_table},
     deembed},
    {"optimize", 1, 1, {bg_optimize_option_table, bg_data_option_table, bg_netlist_option_table}, optimize},
    {"design", 1, 1, {bg_design_option_table, bg_board_option_table, bg_fabrication_option_table}, design},
    {"layout", 1, 1, {bg_layout_option_table, bg_fabrication_option_table}, layout},
    {"plot", 1, SIZE_MAX, {bg_plot_option_table, bg_data_option_table, bg_netlist_option_table}, plot},
    {0},
};
