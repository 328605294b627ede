#include "cli/cli.h"

#include "tune/rewrite.h"
#include "tune/yield.h"

enum { MOST_PLOTTED_POINTS = 201, MOST_PLOTTED_PORTS = 16 };

typedef struct {
    bg_subject input;
    bg_yield_options options;
    bg_circuit circuit;
    bg_trials trials;
    bg_yield yield;
    size_t first_plotted; /* of the measures; the nominal circuit is the input's network */
} yield_job;

static bool measure_curves(cli *c, yield_job *job) {
    bg_grid grid = job->circuit.sweep;
    if (bg_port_count(&job->circuit) > MOST_PLOTTED_PORTS)
        return cli_fault(c, "plot", "the spread is drawn for up to 16 ports");
    if (!grid.list && grid.count > MOST_PLOTTED_POINTS)
        grid.count = MOST_PLOTTED_POINTS;
    if (!bg_subject_simulate(c->log, &job->input, grid.count ? &grid : NULL))
        return false;
    const bg_network *nominal = &job->input.network;
    job->first_plotted = job->trials.measures.count;
    for (size_t i = 0; i < nominal->points * bg_entries(nominal); i++)
        if (!BG_PUSH(c->log, job->trials.measures,
                     (bg_measure){nominal->hz[i / bg_entries(nominal)], BG_LEVEL, i % bg_entries(nominal), 0}))
            return false;
    return true;
}

static bool prepare(cli *c, yield_job *job) {
    const char *plot = cli_value(c, "plot");
    size_t seed = 1;
    job->options = (bg_yield_options){.trials = 1000, .progress = &c->progress};
    if (!cli_count(c, "seed", 0, UINT32_MAX, &seed) ||
        !cli_count(c, "trials", 1, BG_MAX_TRIALS, &job->options.trials) ||
        (plot && !bg_check_figure_path(c->log, plot)) || !cli_read_netlist(c, c->operands.items[0], &job->input))
        return false;
    job->options.seed = seed;
    job->options.threads = job->input.how.sweep.threads;
    bg_build_options build = job->input.how.build;
    build.purpose = BG_FOR_YIELD;
    build.sweep_is_optional = true;
    const bg_circuit *circuit = job->trials.circuit = &job->circuit;
    if (!bg_circuit_build(&job->circuit, c->log, job->input.netlist, &build))
        return false;
    if (!circuit->variables.count)
        return bg_error(c->log, BG_NOWHERE, "nothing in the netlist varies\nadd a line such as: .vary epsr tol=0.04");
    if (!circuit->goals.count)
        return bg_error(c->log, BG_NOWHERE,
                        "the netlist has no goals to pass\nadd a line such as: .goal db(s11) < -20 at=2GHz");
    return cli_check_output(c, plot, circuit) && cli_check_output(c, cli_value(c, "csv"), circuit) &&
           bg_measure_goals(c->log, circuit, &job->trials.measures) && (!plot || measure_curves(c, job)) &&
           bg_trials_start(&job->trials, c->log, job->input.how.sweep.method == BG_GSL ? BG_GSL : BG_SPARSE);
}

static bool draw_spread(cli *c, const yield_job *job, const char *path) {
    const bg_network *nominal = &job->input.network;
    bg_network edges[2] = {*nominal, *nominal};
    size_t count = nominal->points * bg_entries(nominal);
    if (!BG_NEW(c->log, edges[0].s, 2 * count))
        return false;
    edges[1].s = edges[0].s + count;
    for (size_t i = 0; i < count; i++) {
        edges[0].s[i] = job->yield.lowest[job->first_plotted + i];
        edges[1].s[i] = job->yield.highest[job->first_plotted + i];
    }
    bg_figure figure = {.first_hz = 1, .logarithmic = job->circuit.sweep.logarithmic};
    bool done = bg_chart(c->log, &figure, BG_PLOT_DB,
                         &(bg_plot_input){.name = "", .network = nominal, .lowest = &edges[0], .highest = &edges[1]}, 1,
                         &(bg_entries_list){0}) &&
                bg_write_figure(c->log, &figure, path);
    bg_figure_free(&figure);
    free(edges[0].s);
    return done;
}

#define PERCENT(share) bg_fixed(100 * (double)(share), 2).text

typedef struct {
    size_t variable;
    double of_failures, of_margin;
} influence;

static int most_first(const void *left, const void *right) {
    const influence *a = left, *b = right;
    double difference = (b->of_failures + b->of_margin) - (a->of_failures + a->of_margin);
    return difference != 0 ? (difference > 0 ? 1 : -1) : a->variable < b->variable ? -1 : 1;
}

static bool print_influences(cli *c, FILE *to, const yield_job *job) {
    const bg_yield *yield = &job->yield;
    size_t tightest = bg_tightest_goal(yield);
    influence *ranking;
    if (!BG_NEW(c->log, ranking, yield->variables))
        return false;
    for (size_t i = 0; i < yield->variables; i++)
        ranking[i] = (influence){i, bg_influence(yield, i, yield->goals), bg_influence(yield, i, tightest)};
    qsort(ranking, yield->variables, sizeof *ranking, most_first);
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

static bool report(cli *c, FILE *to, const yield_job *job) {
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

static bool run_trials(cli *c, yield_job *job) {
    const char *csv = cli_value(c, "csv"), *plot = cli_value(c, "plot");
    bg_output table;
    if (csv && !bg_output_open(&table, c->log, csv))
        return false;
    job->options.table = csv ? &table : NULL;
    cli_catch_interrupts();
    bool done = bg_run_yield(c->log, &job->trials, &job->options, &job->yield);
    job->options.table = NULL;
    if (csv) /* an interrupt leaves an earlier table as it was */
        bg_output_close(&table, done && !bg_is_stopped(&c->progress));
    bool output_is_taken = (csv && bg_is_standard_output(csv)) || (plot && bg_is_standard_output(plot));
    return done && !c->log->status && report(c, output_is_taken ? stderr : stdout, job) &&
           (!plot || bg_is_stopped(&c->progress) || draw_spread(c, job, plot));
}

static int estimate(cli *c) {
    yield_job job = {0};
    bool done = prepare(c, &job) && run_trials(c, &job);
    bg_arena_free(&job.yield.arena);
    bg_trials_free(&job.trials);
    bg_circuit_free(&job.circuit);
    bg_subject_free(&job.input, c->log);
    return !done ? CLI_FAILED : bg_is_stopped(&c->progress) ? CLI_NOT_MET : CLI_DONE;
}

static const cli_option options[] = {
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
    .options = {options, cli_netlist_options},
    .run = estimate,
};
