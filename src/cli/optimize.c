#include "cli/cli.h"

#include "tune/optimize.h"
#include "tune/rewrite.h"

typedef struct {
    bg_subject input, data;
    bg_port_list ports;
    bg_search_options search;
    bg_circuit circuit;
    bg_trials trials;
    bg_bytes path, rewritten;
    double values[BG_MAX_TUNED];
    bg_search_result result;
} optimize_job;

/* The netlist itself may be named, since only values change in it; nothing else that is read may. */
static bool name_output(cli *c, optimize_job *job) {
    const char *given = cli_value(c, "output"), *input = job->input.path;
    bg_span stem = bg_path_stem(input);
    bool named = given || strcmp(input, "-") == 0
                     ? bg_append(c->log, &job->path, bg_span_of(given ? given : "-"))
                     : bg_append_format(c->log, &job->path, "%.*s-tuned%s", (int)stem.length, stem.at, bg_end(stem));
    if (!named || (job->data.path && !BG_PUSH(c->log, c->operands, job->data.path)))
        return false;
    const char *path = job->path.items;
    bool draws_on_files = job->input.netlist->sources->next || job->circuit.model.files.entries.count;
    if (bg_same_file(path, input))
        return true;
    if (draws_on_files && !bg_identical(bg_path_folder(path), bg_path_folder(input)))
        bg_warn(c->log, BG_NOWHERE, "the netlist names other files, which may not be found from the folder of '%s'",
                path);
    return cli_check_output(c, path, &job->circuit);
}

static bool choose_measures(cli *c, optimize_job *job) {
    const bg_circuit *circuit = job->trials.circuit = &job->circuit;
    bg_measures *measures = &job->trials.measures;
    if (!circuit->variables.count)
        return bg_error(c->log, BG_NOWHERE,
                        "the netlist has nothing to tune\nadd a line such as: .tune len min=20mm max=40mm");
    if (job->data.spots.count)
        return bg_measure_against_spots(c->log, circuit, &job->data.spots, &job->ports, measures);
    if (job->data.path)
        return bg_measure_against_network(c->log, circuit, &job->data.network, &job->ports,
                                          cli_value(c, "magnitudes") != NULL, measures);
    if (!circuit->goals.count)
        return bg_error(
            c->log, BG_NOWHERE,
            "the netlist has no goals\nadd a line such as: .goal db(s11) < -20 at=2GHz; or fit data with --to");
    return bg_measure_goals(c->log, circuit, measures);
}

static bool prepare(cli *c, optimize_job *job) {
    const char *data = cli_value(c, "to");
    size_t seed = 1;
    job->search = (bg_search_options){.starts = BG_DEFAULT_STARTS, .progress = &c->progress};
    if (!cli_count(c, "seed", 0, UINT32_MAX, &seed) || !cli_count(c, "starts", 1, 1000000, &job->search.starts) ||
        !cli_ports(c, &job->ports) || !cli_read_netlist(c, c->operands.items[0], &job->input) ||
        (data && (!cli_read_input(c, data, &job->data) ||
                  (job->data.netlist && !bg_subject_simulate(c->log, &job->data, NULL)))))
        return false;
    bg_subject_check_zeros(c->log, &job->data);
    job->search.seed = seed;
    job->search.threads = job->input.how.sweep.threads;
    job->input.how.build.sweep_is_optional = true;
    bg_build_options for_tuning = job->input.how.build;
    for_tuning.purpose = BG_FOR_TUNING;
    return bg_circuit_build(&job->circuit, c->log, job->input.netlist, &for_tuning) && choose_measures(c, job) &&
           bg_check_rewritable(c->log, &job->circuit) && name_output(c, job) &&
           bg_trials_start(&job->trials, c->log, job->input.how.sweep.method == BG_GSL ? BG_GSL : BG_SPARSE);
}

static void print_values(FILE *to, const optimize_job *job) {
    fprintf(to, "%-16s %16s %16s\n", "parameter", "before", "after");
    for (size_t i = 0; i < job->circuit.variables.count; i++) {
        const bg_variable *variable = &job->circuit.variables.items[i];
        double near =
            1e-3 * fmin(variable->highest - variable->lowest, fmax(fabs(job->values[i]), fabs(variable->nominal)));
        fprintf(to, "%-16.*s %16s %16s%s\n", BG_SHOW(variable->name),
                bg_write_value(variable, variable->nominal, 7).text, bg_write_value(variable, job->values[i], 7).text,
                job->values[i] - variable->lowest <= near    ? "  (at its min)"
                : variable->highest - job->values[i] <= near ? "  (at its max)"
                                                             : "");
    }
}

static void print_fit(FILE *to, const optimize_job *job) {
    bg_measure_kind kind = job->trials.measures.items[0].kind;
    double scale = kind == BG_REAL_PART ? sqrt(2) : 1; /* each complex difference is two residuals */
    fprintf(to, "%-16s %16s %16s\n",
            kind == BG_LEVEL       ? "RMS of dB"
            : kind == BG_MAGNITUDE ? "RMS of d|S|"
                                   : "RMS |dS|",
            isfinite(job->result.rms_before) ? bg_number(scale * job->result.rms_before, 4).text : "-",
            bg_number(scale * job->result.rms_after, 4).text);
}

/* Of what a second reading says, only this can be news. */
static void pass_on_range_warnings(void *log, const bagley_message *message) {
    if (strstr(message->text, "model's range"))
        bg_warn(log, BG_NOWHERE, "with the tuned values, %s", message->text);
}

/* A start that cannot be solved is no error. */
static int judge_quietly(cli *c, FILE *to, const optimize_job *job, const char *heading, bg_span text) {
    bg_log quiet, *log = c->log;
    bool tuned = text.at == job->rewritten.items;
    bg_log_start(&quiet, &(bagley_reporter){tuned ? pass_on_range_warnings : NULL, log});
    c->log = &quiet;
    bg_netlist *netlist = bg_netlist_read_text(&quiet, bg_main_source(job->input.netlist)->name, text);
    bg_circuit circuit = {0};
    bool built = netlist && cli_adjust_netlist(c, netlist);
    for (size_t i = 0; built && tuned && i < netlist->settings.count; i++)
        for (size_t j = 0; j < job->circuit.variables.count; j++) /* --set gave only the start of a tuned one */
            if (bg_same(netlist->settings.items[i].name, job->circuit.variables.items[j].name))
                netlist->settings.items[i].text = bg_find_parameter(netlist, netlist->settings.items[i].name)->value;
    fprintf(to, "\n%s:\n", heading);
    int status = built && bg_circuit_build(&circuit, &quiet, netlist, &job->input.how.build)
                     ? cli_report_goals(c, to, &circuit, job->input.how.sweep.method)
                     : CLI_FAILED;
    if (status == CLI_FAILED)
        fprintf(to, "the goals cannot be evaluated at these values\n");
    bg_circuit_free(&circuit);
    bg_netlist_free(netlist, NULL);
    c->log = log;
    return status == CLI_DONE ? CLI_DONE : CLI_NOT_MET;
}

static int search_and_report(cli *c, optimize_job *job) {
    cli_catch_interrupts();
    if (!bg_optimize(c->log, &job->trials, &job->search, job->values, &job->result) ||
        !bg_rewrite(c->log, &job->circuit, job->values, &job->rewritten) ||
        !bg_write_file(c->log, job->path.items, bg_bytes_span(&job->rewritten)))
        return CLI_FAILED;
    cli_end_progress();
    FILE *to = bg_is_standard_output(job->path.items) ? stderr : stdout;
    int status = CLI_DONE;
    print_values(to, job);
    if (job->data.path) {
        print_fit(to, job);
    } else {
        judge_quietly(c, to, job, "before", bg_main_source(job->input.netlist)->saved);
        status = judge_quietly(c, to, job, "after", bg_bytes_span(&job->rewritten));
    }
    if (cli_value(c, "set") || cli_value(c, "sweep"))
        bg_note(c->log, BG_NOWHERE,
                "only the tuned values are written, so give --set and --sweep again when you run the result");
    if (bg_is_stopped(&c->progress))
        bg_warn(c->log, BG_NOWHERE, "interrupted: this is the best point found so far");
    if (!cli_value(c, "output") && to == stdout)
        bg_note(c->log, BG_NOWHERE, "the tuned netlist is '%s'", job->path.items);
    return bg_is_stopped(&c->progress) ? CLI_NOT_MET : status;
}

static int optimize(cli *c) {
    optimize_job job = {0};
    int status = prepare(c, &job) ? search_and_report(c, &job) : CLI_FAILED;
    bg_trials_free(&job.trials);
    bg_circuit_free(&job.circuit);
    bg_subject_free(&job.input, c->log);
    bg_subject_free(&job.data, c->log);
    free(job.ports.items);
    free(job.path.items);
    free(job.rewritten.items);
    return status;
}

static const cli_option options[] = {
    {"output", 'o', "NETLIST", "where to write; it may be the netlist itself (NAME-tuned.cir)"},
    {"to", 0, "FILE", "fit a Touchstone file or spot figures, in place of the goals"},
    {"ports", 0, "N,N...", "the ports that the data was measured at"},
    {"magnitudes", 0, NULL, "fit magnitudes only, when the reference planes are unknown"},
    {"starts", 0, "N", "the most starting points to try (16)"},
    {"seed", 0, "N", "the seed of the random starts (1)"},
    {0},
};

const cli_command cli_optimize = {
    .name = "optimize",
    .operands = "NETLIST",
    .summary = "Move a netlist's .tune parameters to meet its goals, or to fit a measurement",
    .details = "The netlist is written back with only those values changed.\n"
               "Unmet goals, or an interrupt, give exit status 1 and the best point found.",
    .examples = "  bagley optimize netlists/tuning/match.cir -o matched.cir\n"
                "  bagley optimize netlists/tuning/fit.cir --to measured.s2p -o fitted.cir\n",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = {options, cli_data_options, cli_netlist_options},
    .run = optimize,
};
