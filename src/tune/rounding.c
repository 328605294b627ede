/* One variable after another, the coarsest first, is pinned to the value below or above it, and the rest make up for
 * that. Then the neighbours of the result are tried. */
#include "tune/rounding.h"

enum { MOST_ROUNDS = 20 };

typedef struct {
    const bg_rounding *job;
    const bg_variable *variables;
    size_t count;
    bool has_continuous;
    double *best, best_score;
} rounder;

bool bg_has_discrete_variables(const bg_circuit *circuit) {
    for (size_t i = 0; i < circuit->tuned; i++)
        if (bg_is_discrete(circuit->variables.items[i].allowed))
            return true;
    return false;
}

bool bg_is_rounded(const bg_circuit *circuit, const double *values) {
    for (size_t i = 0; i < circuit->tuned; i++) {
        bg_allowed allowed = circuit->variables.items[i].allowed;
        if (bg_is_discrete(allowed) && bg_allowed_below(allowed, values[i]) != bg_allowed_above(allowed, values[i]))
            return false;
    }
    return true;
}

/* The allowed value so many steps from the one at or below `value`, kept within the variable's own bounds. */
static double stepped(const bg_variable *variable, double value, int steps) {
    bg_allowed allowed = variable->allowed;
    double number = fmax(bg_allowed_below(allowed, value) + steps, bg_allowed_above(allowed, variable->lowest));
    return bg_allowed_value(allowed, fmin(number, bg_allowed_below(allowed, variable->highest)));
}

/* Pin the variables that are marked, let the others make up for them if asked, and keep the result if it is better. */
static bool consider(rounder *r, const double *values, const bool *is_pinned, bool polishes) {
    double tried[BG_MAX_TUNED];
    memcpy(tried, values, r->count * sizeof *tried);
    for (size_t i = 0; i < r->count; i++)
        if (is_pinned[i])
            r->job->lowest[i] = r->job->highest[i] = values[i];
    if (polishes)
        r->job->polish(r->job->context, tried);
    double score = r->job->score(r->job->context, tried);
    if (score >= r->best_score)
        return false;
    memcpy(r->best, tried, r->count * sizeof *tried);
    r->best_score = score;
    return true;
}

/* The free variable whose step is largest beside its value, or their count. */
static size_t coarsest(const rounder *r, const bool *is_pinned) {
    size_t found = r->count;
    double largest = -1;
    for (size_t i = 0; i < r->count; i++) {
        if (is_pinned[i] || !bg_is_discrete(r->variables[i].allowed))
            continue;
        double step = stepped(&r->variables[i], r->best[i], 1) - stepped(&r->variables[i], r->best[i], 0);
        double share = step / fmax(fabs(r->best[i]), 1 / BG_HUGE);
        found = share > largest ? i : found;
        largest = fmax(largest, share);
    }
    return found;
}

static void pin_in_turn(rounder *r, bool *is_pinned) {
    for (size_t i; (i = coarsest(r, is_pinned)) < r->count;) {
        double values[BG_MAX_TUNED], unrounded = r->best[i];
        memcpy(values, r->best, r->count * sizeof *values);
        is_pinned[i] = true;
        r->best_score = NAN; /* so that the first is kept */
        for (int steps = 0; steps < 2; steps++) {
            values[i] = stepped(&r->variables[i], unrounded, steps);
            consider(r, values, is_pinned, true);
        }
        r->job->lowest[i] = r->job->highest[i] = r->best[i];
    }
}

/* Every way to move up to `left` more of the variables from `first` on by a step. Returns whether one was better. */
static bool try_steps(rounder *r, double *values, const bool *is_pinned, size_t first, size_t left, bool polishes) {
    bool improved = false;
    for (size_t i = first; left && i < r->count; i++)
        for (int steps = -1; is_pinned[i] && steps <= 1; steps += 2) {
            double before = values[i];
            values[i] = stepped(&r->variables[i], before, steps);
            if (fabs(values[i] - before) > 1e-9 * fabs(before)) {
                improved |= consider(r, values, is_pinned, polishes);
                improved |= try_steps(r, values, is_pinned, i + 1, left - 1, polishes);
            }
            values[i] = before;
        }
    return improved;
}

void bg_round_values(const bg_rounding *rounding, double *values) {
    const bg_circuit *circuit = rounding->circuit;
    rounder r = {rounding, circuit->variables.items, circuit->variables.count, .best = values};
    bool is_pinned[BG_MAX_TUNED] = {false}, improved = true;
    pin_in_turn(&r, is_pinned);
    for (size_t i = 0; i < circuit->tuned; i++)
        r.has_continuous |= !is_pinned[i];
    for (int round = 0; improved && round < MOST_ROUNDS; round++) {
        double centre[BG_MAX_TUNED];
        memcpy(centre, values, r.count * sizeof *centre);
        improved = try_steps(&r, centre, is_pinned, 0, rounding->most_moved, false);
        if (!round && r.has_continuous)
            improved |= try_steps(&r, centre, is_pinned, 0, 1, true);
    }
    for (size_t i = 0; i < r.count; i++)
        if (is_pinned[i])
            rounding->lowest[i] = rounding->highest[i] = values[i];
}
