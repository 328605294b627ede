#include "jobs/scatter.h"

#include "tune/alignment.h"

enum { MOST_DRAWN_POINTS = 201, MOST_DRAWN_PORTS = 16 };

/* Have each trial give the level of every entry at every point. */
static bool measure_curves(bg_log *log, bg_scatter *scatter) {
    bg_grid grid = scatter->circuit.sweep;
    if (bg_port_count(&scatter->circuit) > MOST_DRAWN_PORTS)
        return bg_error(log, BG_NOWHERE, "the spread is drawn for up to %d ports", MOST_DRAWN_PORTS);
    if (!grid.list && grid.count > MOST_DRAWN_POINTS)
        grid.count = MOST_DRAWN_POINTS;
    if (!bg_subject_simulate(log, scatter->input, grid.count ? &grid : NULL))
        return false;
    const bg_network *nominal = &scatter->input->network;
    scatter->first_of_spread = scatter->trials.measures.count;
    for (size_t point = 0; point < nominal->points; point++)
        for (size_t entry = 0; entry < bg_entries(nominal); entry++)
            if (!BG_PUSH(log, scatter->trials.measures, (bg_measure){nominal->hz[point], BG_LEVEL, entry, 0}))
                return false;
    return true;
}

/* The fields give the nominal response, and the circuit models how it scatters. */
static bool align_with_fields(bg_log *log, bg_scatter *scatter) {
    bg_grid frequencies = bg_grid_of(scatter->trials.hz, scatter->trials.points);
    bg_network truth = {0};
    double *no_deviations;
    bool done = BG_NEW(log, no_deviations, scatter->circuit.variables.count) &&
                bg_subject_sample(log, scatter->input, &frequencies, &truth) &&
                bg_align_trials(log, &scatter->trials, no_deviations, &truth);
    bg_network_free(&truth);
    free(no_deviations);
    return done;
}

bool bg_scatter_prepare(bg_log *log, bg_scatter *scatter) {
    const bg_simulation *how = &scatter->input->how;
    const bg_circuit *circuit = scatter->trials.circuit = &scatter->circuit;
    if (!bg_subject_build(log, scatter->input, BG_FOR_YIELD, &scatter->circuit))
        return false;
    if (!circuit->variables.count)
        return bg_error(log, BG_NOWHERE, "nothing in the netlist varies\nadd a line such as: .vary epsr tol=0.04");
    if (!circuit->goals.count)
        return bg_error(log, BG_NOWHERE,
                        "the netlist has no goals to pass\nadd a line such as: .goal db(s11) < -20 at=2GHz");
    if (!bg_measure_goals(log, circuit, &scatter->trials.measures))
        return false;
    if (scatter->with_spread && !measure_curves(log, scatter))
        return false;
    return bg_trials_start(&scatter->trials, log, how->sweep.method == BG_GSL ? BG_GSL : BG_SPARSE) &&
           (!bg_needs_alignment(scatter->input, circuit) || align_with_fields(log, scatter));
}

bool bg_chart_spread(bg_log *log, const bg_scatter *scatter, bg_figure *figure) {
    const bg_network *nominal = &scatter->input->network;
    bg_network lowest = *nominal, highest = *nominal;
    size_t count = nominal->points * bg_entries(nominal);
    *figure = (bg_figure){.first_hz = 1, .logarithmic = scatter->circuit.sweep.logarithmic};
    if (!BG_NEW(log, lowest.s, 2 * count))
        return false;
    highest.s = lowest.s + count;
    for (size_t i = 0; i < count; i++) {
        lowest.s[i] = scatter->yield.lowest[scatter->first_of_spread + i];
        highest.s[i] = scatter->yield.highest[scatter->first_of_spread + i];
    }
    bg_plot_input input = {.name = "", .network = nominal, .lowest = &lowest, .highest = &highest};
    bool done = bg_chart(log, figure, BG_PLOT_DB, &input, 1, &(bg_entries_list){0});
    free(lowest.s);
    return done;
}

void bg_scatter_free(bg_scatter *scatter) {
    bg_arena_free(&scatter->yield.arena);
    bg_trials_free(&scatter->trials);
    bg_circuit_free(&scatter->circuit);
}

bool bg_estimate_yield(bg_log *log, bg_subject *input, size_t trials, double *share) {
    bg_scatter job = {.input = input};
    bg_yield_options options = {.trials = trials, .seed = 1, .threads = input->how.sweep.threads};
    bool done = bg_scatter_prepare(log, &job) && bg_run_yield(log, &job.trials, &options, &job.yield);
    *share = done ? (double)job.yield.passed / (double)trials : 0;
    bg_scatter_free(&job);
    return done;
}
