#include "divider/simulator.h"

bool bg_simulator_start(bg_simulator *s, bg_log *log, const bg_request *request, const bg_circuit *circuit,
                        size_t points) {
    *s = (bg_simulator){bg_port_count(circuit), bg_points_for(request, points), .trials.circuit = circuit};
    for (size_t point = 0; point < s->points; point++)
        for (size_t k = 0; k < s->sections; k++)
            if (!bg_measure_entry(log, &s->trials.measures, bg_band_hz(request, point, s->points), k * s->sections, 0))
                return false;
    return bg_trials_start(&s->trials, log, BG_SPARSE) && bg_worker_start(&s->worker, log, &s->trials.solver) &&
           BG_ARENA_NEW(log, &s->worker.arena, s->results, (circuit->variables.count + 1) * s->trials.measures.count);
}

void bg_simulator_free(bg_simulator *s) {
    bg_worker_free(&s->worker);
    bg_trials_free(&s->trials);
}

void bg_simulate_columns(bg_simulator *s, const double *values, size_t count, double complex *columns) {
    const double *parts = s->results;
    bg_run_trials(&s->trials, &s->worker, values, count, s->results, s->faults);
    for (size_t row = 0; row < count * s->points; row++)
        for (size_t k = 0; k < s->sections; k++, parts += 2)
            columns[row * BG_MOST_SECTIONS + k] =
                s->faults[row / s->points].outcome.verdict ? NAN : CMPLX(parts[0], parts[1]);
}
