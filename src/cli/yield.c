/* bagley yield */
#include "cli/cli.h"

#include "jobs/scatter.h"
#include "tune/rewrite.h"

#define PERCENT(share) bg_fixed(100 * (double)(share), 2).text

static bool print_influences(cli *c, FILE *to, const bg_scatter *job) {
    const bg_yield *yield = &job->yield;
    size_t tightest = bg_tightest_goal(yield);
    bg_influences *ranking = bg_rank_influences(c->log, yield);
    if (!ranking)
        return false;
    fprintf(to,
            "\nwhat matters most: the share of the variance that each parameter explains alone\n%-16s %-18s %14s %14s "
            "%zu\n",
            "parameter", "spread", "pass or fail", "margin of goal", tightest + 1);
    for (size_t i = 0; i < yield->variables; i++) {
        const bg_variable *variable = &job->circuit.variables.items[ranking[i].variable];
        fprintf(to, "%-16.*s %-6s%-12s %12s %% %14s %%\n", BG_SHOW(variable->name), variable->normal ? "sigma" : "tol",
                bg_write_value(variable, variable->spread, 4).text, bg_fixed(100 * ranking[i].of_failures, 1).text,
                bg_fixed(100 * ranking[i].of_margin, 1).text);
    }
    free(ranking);
    return true;
}

static bool report(cli *c, FILE *to, const bg_scatter *job) {
    const bg_yield *yield = &job->yield;
    double low, high, trials = (double)yield->trials;
    bg_yield_interval(yield, &low, &high);
    cli_end_progress();
    fprintf(to, "yield %s %% (95 %% confidence interval %s %% to %s %%): %zu of %zu trials pass\n\ngoal  fails in\n",
            PERCENT((double)yield->passed / trials), PERCENT(low), PERCENT(high), yield->passed, yield->trials);
    for (size_t i = 0; i < yield->goals; i++) {
        fprintf(to, "%-4zu %7s %%  ", i + 1, PERCENT((double)yield->failures[i] / trials));
        cli_print_goal(to, &job->circuit.goals.items[i]);
        fputc('\n', to);
    }
    if (yield->unsolved)
        bg_warn(c->log, BG_NOWHERE, "%zu trials could not be solved or had a value out of range, and count as failures",
                yield->unsolved);
    if (bg_is_stopped(&c->progress))
        bg_warn(c->log, BG_NOWHERE, "interrupted after %zu trials", yield->trials);
    return print_influences(c, to, job);
}

static bool draw_spread(cli *c, const bg_scatter *job, const char *path) {
    bg_figure figure;
    bool done = bg_chart_spread(c->log, job, &figure) && bg_write_figure(c->log, &figure, path);
    bg_figure_free(&figure);
    return done;
}

static bool read_options(cli *c, bg_subject *input, bg_yield_options *wanted) {
    const char *plot = bg_option_value(c, "plot");
    size_t seed = 1;
    *wanted = (bg_yield_options){.trials = 1000, .progress = &c->progress};
    bg_option_count(c, "seed", 0, UINT32_MAX, &seed);
    bg_option_count(c, "trials", 1, BG_MAX_TRIALS, &wanted->trials);
    if (plot)
        bg_check_figure_path(c->log, plot);
    if (c->log->status || !bg_read_input_netlist(c, c->operands.items[0], input))
        return false;
    wanted->seed = seed;
    wanted->threads = input->how.sweep.threads;
    return true;
}

static bool run_trials(cli *c, bg_scatter *job, bg_yield_options wanted) {
    const char *csv = bg_option_value(c, "csv"), *plot = bg_option_value(c, "plot");
    bg_output table;
    if (!bg_check_output(c, plot, &job->circuit) || !bg_check_output(c, csv, &job->circuit))
        return false;
    if (csv && !bg_output_open(&table, c->log, csv))
        return false;
    wanted.table = csv ? &table : NULL;
    cli_catch_interrupts();
    bool done = bg_run_yield(c->log, &job->trials, &wanted, &job->yield);
    if (csv) /* an interrupt leaves an earlier table as it was */
        bg_output_close(&table, done && !bg_is_stopped(&c->progress));
    bool output_is_taken = (csv && bg_is_standard_output(csv)) || (plot && bg_is_standard_output(plot));
    if (!done || c->log->status || !report(c, output_is_taken ? stderr : stdout, job))
        return false;
    return !plot || bg_is_stopped(&c->progress) || draw_spread(c, job, plot);
}

static int estimate(cli *c) {
    bg_subject input = {0};
    bg_scatter job = {.input = &input, .with_spread = bg_option_value(c, "plot") != NULL};
    bg_yield_options wanted;
    bool done = read_options(c, &input, &wanted) && bg_scatter_prepare(c->log, &job) && run_trials(c, &job, wanted);
    bg_scatter_free(&job);
    bg_subject_free(&input, c->log);
    if (!done)
        return CLI_FAILED;
    return bg_is_stopped(&c->progress) ? CLI_NOT_MET : CLI_DONE;
}

static const bg_option options[] = {
    {"trials", 0, "N", "how many boards to draw (1000)"},
    {"seed", 0, "N", "one seed gives one result, for any number of threads (1)"},
    {"csv", 0, "FILE", "write each trial's values and margins"},
    {"plot", 0, "FILE", "draw the spread of the curves, as .svg or .html"},
    {0},
};

const cli_command cli_yield = {
    .name = "yield",
    .operands = "NETLIST",
    .summary = "Estimate how many boards would meet a netlist's goals, as its .vary parameters scatter",
    .details = "Prints the yield with its confidence interval, which goals fail, and which parameters matter most.",
    .examples = "  bagley yield netlists/tuning/yield.cir --trials 10000\n"
                "  bagley yield netlists/tuning/yield.cir --csv trials.csv --plot spread.svg\n",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = {options, bg_netlist_option_table},
    .run = estimate,
};
