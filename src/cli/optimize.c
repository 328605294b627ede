/* bagley optimize */
#include "cli/cli.h"

#include "tune/rewrite.h"

/* The netlist itself may be named, since only values change in it; nothing else that is read may. */
static bool name_output(cli *c, const bg_tuning *tuning, bg_bytes *path) {
    const char *given = bg_option_value(c, "output"), *input = tuning->input->path;
    bg_span stem = bg_path_stem(input);
    if (given || strcmp(input, "-") == 0)
        bg_append(c->log, path, bg_span_of(given ? given : "-"));
    else
        bg_append_format(c->log, path, "%.*s-tuned%s", (int)stem.length, stem.at, bg_end(stem));
    for (size_t i = 0; i < tuning->data.count; i++)
        (void)BG_PUSH(c->log, c->operands, tuning->data.items[i].subject.path);
    if (!bg_has_memory(c->log))
        return false;
    if (bg_same_file(path->items, input))
        return true;
    bool draws_on_files = tuning->input->netlist->sources->next || tuning->circuit.model.files.entries.count;
    if (draws_on_files && !bg_identical(bg_path_folder(path->items), bg_path_folder(input)))
        bg_warn(c->log, BG_NOWHERE, "the netlist names other files, which may not be found from the folder of '%s'",
                path->items);
    return bg_check_output(c, path->items, &tuning->circuit);
}

static void print_certainty(FILE *to, const bg_variable *variable, double standard_error) {
    if (isfinite(standard_error))
        fprintf(to, " %16s", bg_write_value(variable, standard_error, 2).text);
    else
        fprintf(to, " %16s", isinf(standard_error) ? "not fixed" : "-");
}

static void print_values(FILE *to, const bg_tuning *tuning) {
    static const char *const remarks[] = {"  (at its min)", "", "  (at its max)"};
    fprintf(to, "%-16s %16s %16s%s\n", "parameter", "before", "after", tuning->data.count ? "   standard error" : "");
    for (size_t i = 0; i < tuning->circuit.tuned; i++) {
        const bg_variable *variable = &tuning->circuit.variables.items[i];
        fprintf(to, "%-16.*s %16s %16s", BG_SHOW(variable->name), bg_write_value(variable, variable->nominal, 7).text,
                bg_write_value(variable, tuning->values[i], 7).text);
        if (tuning->data.count)
            print_certainty(to, variable, tuning->certainties[i].standard_error);
        fprintf(to, "%s\n", remarks[1 + bg_bound_reached(tuning, i)]);
    }
}

static void print_fit(FILE *to, const bg_tuning *tuning) {
    static const char *const names[] = {
        [BG_REAL_PART] = "RMS |dS|", [BG_MAGNITUDE] = "RMS of d|S|", [BG_LEVEL] = "RMS of dB"};
    fprintf(to, "%-16s %16s %16s\n", names[tuning->trials.measures.items[0].kind],
            isfinite(tuning->before.cost) ? bg_number(sqrt(tuning->before.cost), 4).text : "-",
            bg_number(sqrt(tuning->after.cost), 4).text);
}

static int print_judgement(cli *c, FILE *to, const bg_tuning *tuning, bool after) {
    bg_judgement judgement;
    int status = CLI_NOT_MET;
    fprintf(to, "\n%s:\n", after ? "after" : "before");
    bg_judge_tuning(c->log, tuning, after, &judgement);
    if (judgement.results)
        status = cli_print_goal_results(to, &judgement.circuit, judgement.results);
    else
        fprintf(to, "the goals cannot be evaluated at these values\n");
    if (judgement.results && tuning->centres)
        fprintf(to, "yield %s %% in %d trials\n", bg_fixed(100 * judgement.yield, 1).text, BG_JUDGED_TRIALS);
    bg_judgement_free(&judgement);
    return status;
}

static int search_and_report(cli *c, bg_tuning *tuning, const char *path) {
    cli_catch_interrupts();
    if (!bg_tuning_run(c->log, tuning) || !bg_write_file(c->log, path, bg_bytes_span(&tuning->rewritten)))
        return CLI_FAILED;
    cli_end_progress();
    FILE *to = bg_is_standard_output(path) ? stderr : stdout;
    int status = CLI_DONE;
    print_values(to, tuning);
    if (tuning->data.count) {
        print_fit(to, tuning);
    } else {
        print_judgement(c, to, tuning, false);
        status = print_judgement(c, to, tuning, true);
    }
    if (tuning->field_solves)
        fprintf(to, "\nThe fields were solved %zu time%s.\n", tuning->field_solves,
                tuning->field_solves > 1 ? "s" : "");
    if (bg_option_value(c, "set") || bg_option_value(c, "sweep"))
        bg_note(c->log, BG_NOWHERE,
                "only the tuned values are written, so give --set and --sweep again when you run the result");
    if (bg_is_stopped(&c->progress))
        bg_warn(c->log, BG_NOWHERE, "interrupted: this is the best point found so far");
    if (!bg_option_value(c, "output") && to == stdout)
        bg_note(c->log, BG_NOWHERE, "the tuned netlist is '%s'", path);
    return bg_is_stopped(&c->progress) ? CLI_NOT_MET : status;
}

static int optimize(cli *c) {
    bg_subject input = {0};
    bg_tuning tuning = {.input = &input};
    bg_bytes path = {0};
    int status = CLI_FAILED;
    if (bg_read_tuning_request(c, &tuning) && bg_tuning_prepare(c->log, &tuning) && name_output(c, &tuning, &path))
        status = search_and_report(c, &tuning, path.items);
    bg_tuning_free(&tuning);
    bg_subject_free(&input, c->log);
    free(path.items);
    return status;
}

const cli_command cli_optimize = {
    .name = "optimize",
    .operands = "NETLIST",
    .summary = "Move a netlist's .tune parameters to meet its goals, or to fit a measurement",
    .details = "The netlist is written back with only those values changed.\n"
               "Unmet goals, or an interrupt, give exit status 1 and the best point found.",
    .examples = "  bagley optimize netlists/tuning/match.cir -o matched.cir\n"
                "  bagley optimize netlists/tuning/fit.cir --to measured.s2p -o fitted.cir\n"
                "  bagley optimize divider.cir --to a.s2p:1,2 --to b.s2p:1,3\n",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = {bg_optimize_option_table, bg_data_option_table, bg_netlist_option_table},
    .run = optimize,
};
