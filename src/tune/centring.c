/* One fixed sample of boards, a Latin hypercube, is carried along with the design. Passing or failing is a step, so it
 * is smoothed, and the share that fails is then made small by least squares. */
#include "tune/least_squares.h"
#include "tune/optimize.h"
#include "tune/random.h"
#include "tune/rounding.h"
#include "tune/yield.h"

#include <gsl/gsl_randist.h>

enum {
    BOARDS = 256,
    BOARDS_IN_A_PIECE = 16,
    PIECES = BOARDS / BOARDS_IN_A_PIECE,
    STEPS = 10,
    ROUNDING_STEPS = 2,
    STEPS_BACK = 30
};

/* The widths of the smoothed step, in standard deviations of a goal's margin. */
static const double softnesses[] = {0.4, 0.1};

typedef struct {
    bg_worker solver;
    double *values, *results;
    bg_trial_fault faults[BOARDS_IN_A_PIECE];
} tester;

typedef struct {
    const bg_trials *trials;
    size_t variables, goals, threads;
    bg_arena arena;
    tester *testers;
    double *deviations; /* a row of variables for each board */
    size_t *follows;    /* for each variable: the tuned one that its spread is a share of, or itself */
    const double *centre;
    double *margins; /* a row of goals for each board, round the centre */
    double *scatter; /* of each goal's margin */
    double softness;
    bg_bounds bounds;
    bg_problem problem;
    bg_descent *descent;
} centring;

static void test_piece(void *context, size_t worker, size_t piece) {
    const centring *c = context;
    const bg_circuit *circuit = c->trials->circuit;
    const bg_measures *measures = &c->trials->measures;
    tester *t = &c->testers[worker];
    const double *deviations = c->deviations + piece * BOARDS_IN_A_PIECE * c->variables;
    for (size_t i = 0; i < BOARDS_IN_A_PIECE * c->variables; i++) {
        size_t own = i % c->variables, followed = c->follows[own];
        double growth = followed == own ? 1 : c->centre[followed] / circuit->variables.items[followed].nominal;
        t->values[i] = c->centre[own] + growth * deviations[i];
    }
    bg_run_trials(c->trials, &t->solver, t->values, BOARDS_IN_A_PIECE, t->results, t->faults);
    for (size_t board = 0; board < BOARDS_IN_A_PIECE; board++) {
        double *margins = c->margins + (piece * BOARDS_IN_A_PIECE + board) * c->goals;
        const double *results = t->results + board * measures->count;
        bool solved = !t->faults[board].outcome.verdict && isfinite(bg_sum_of_squares(results, measures->count));
        for (size_t goal = 0; goal < c->goals; goal++)
            margins[goal] = solved ? INFINITY : -INFINITY;
        for (size_t i = 0; solved && i < measures->count; i++) {
            size_t goal = measures->items[i].index;
            margins[goal] = fmin(margins[goal], bg_margin(&circuit->goals.items[goal], results[i]));
        }
    }
}

static void test_boards(centring *c, const double *centre) {
    c->centre = centre;
    bg_run_job(&(bg_job){PIECES, c->threads, c, test_piece, NULL, NULL});
}

static void measure_scatter(centring *c, const double *centre) {
    test_boards(c, centre);
    for (size_t goal = 0; goal < c->goals; goal++) {
        double count = 0, sum = 0, squares = 0;
        for (size_t board = 0; board < BOARDS; board++) {
            double margin = c->margins[board * c->goals + goal];
            count += isfinite(margin);
            sum += isfinite(margin) ? margin : 0;
            squares += isfinite(margin) ? margin * margin : 0;
        }
        double least = 1e-3 * bg_size_of_goal(c->trials->circuit, &c->trials->circuit->goals.items[goal]);
        c->scatter[goal] = fmax(sqrt(fmax(0, squares - sum * sum / count) / count), least);
    }
}

/* Each board's residual is the root of its chance to fail, so that the sum of squares is the share that fails. */
static void evaluate(void *context, const double *values, size_t count, double *residuals) {
    centring *c = context;
    for (size_t row = 0; row < count; row++) {
        test_boards(c, values + row * c->variables);
        for (size_t board = 0; board < BOARDS; board++) {
            double log_of_passing = 0;
            for (size_t goal = 0; goal < c->goals; goal++)
                log_of_passing -= log1p(exp(-c->margins[board * c->goals + goal] / (c->softness * c->scatter[goal])));
            *residuals++ = sqrt(-expm1(log_of_passing) / BOARDS);
        }
    }
}

static double failing_share(void *context, const double *values) {
    double residuals[BOARDS];
    evaluate(context, values, 1, residuals);
    return bg_sum_of_squares(residuals, BOARDS);
}

static void make_up_for_rounding(void *context, double *values) {
    centring *c = context;
    bg_descend(c->descent, &c->problem, values, ROUNDING_STEPS);
}

static void draw_boards(centring *c, const gsl_rng *random) {
    const bg_circuit *circuit = c->trials->circuit;
    for (size_t i = 0; i < c->variables; i++) {
        const bg_variable *variable = &circuit->variables.items[i];
        double quantiles[BOARDS];
        for (size_t board = 0; board < BOARDS; board++)
            quantiles[board] = ((double)board + 0.5) / BOARDS;
        gsl_ran_shuffle(random, quantiles, BOARDS, sizeof *quantiles);
        for (size_t board = 0; board < BOARDS; board++)
            c->deviations[board * c->variables + i] = bg_deviation_at(variable, quantiles[board]);
        c->follows[i] = i;
        for (size_t tuned = 0; variable->is_relative && variable->nominal != 0 && tuned < circuit->tuned; tuned++)
            if (bg_same(circuit->variables.items[tuned].name, variable->name))
                c->follows[i] = tuned;
    }
}

static bool start_centring(centring *c, bg_log *log, const bg_search_options *options) {
    gsl_rng random;
    BG_ARENA_ALLOCATE(log, &c->arena, c->testers, c->threads);
    BG_ARENA_ALLOCATE(log, &c->arena, c->deviations, BOARDS * c->variables);
    BG_ARENA_ALLOCATE(log, &c->arena, c->follows, c->variables);
    BG_ARENA_ALLOCATE(log, &c->arena, c->margins, BOARDS * c->goals);
    BG_ARENA_ALLOCATE(log, &c->arena, c->scatter, c->goals);
    if (!bg_has_memory(log) || !bg_random_start(&random, log, &c->arena))
        return false;
    for (tester *t = c->testers; t < c->testers + c->threads; t++) {
        if (!bg_worker_start(&t->solver, log, &c->trials->solver))
            return false;
        BG_ARENA_ALLOCATE(log, &c->arena, t->values, BOARDS_IN_A_PIECE * c->variables);
        BG_ARENA_ALLOCATE(log, &c->arena, t->results, BOARDS_IN_A_PIECE * c->trials->measures.count);
    }
    bg_random_seed(&random, options->seed, 0);
    draw_boards(c, &random);
    c->problem = (bg_problem){c->variables, BOARDS, c->bounds.lowest,  c->bounds.highest,
                              evaluate,     c,      options->progress, c->bounds.scale};
    c->descent = bg_descent_new(log, &c->problem);
    return bg_has_memory(log);
}

static bool meets_goals(const centring *c, bg_log *log, const double *values) {
    bg_grade grade;
    return bg_grade_values(log, c->trials, values, &grade) && grade.margin >= 0;
}

/* Where few boards pass, most may lie round a design that fails itself. Go back as far as keeps it from that. */
static void keep_goals_met(const centring *c, bg_log *log, const double *start, double *moved) {
    if (!meets_goals(c, log, start))
        return;
    for (int step = 0; step < STEPS_BACK && !meets_goals(c, log, moved); step++) {
        bool is_last = step + 1 == STEPS_BACK || bg_has_discrete_variables(c->trials->circuit);
        for (size_t i = 0; i < c->variables; i++)
            moved[i] = start[i] + (is_last ? 0 : 0.85) * (moved[i] - start[i]);
    }
}

static void move_to_centre(centring *c, bg_log *log, double *values) {
    const bg_circuit *circuit = c->trials->circuit;
    double moved[BG_MAX_TUNED];
    memcpy(moved, values, c->variables * sizeof *values);
    for (size_t i = 0; i < BG_COUNT(softnesses); i++) {
        bg_show_progress(c->problem.progress, i, BG_COUNT(softnesses));
        c->softness = softnesses[i];
        measure_scatter(c, moved);
        bg_descend(c->descent, &c->problem, moved, STEPS);
    }
    if (bg_has_discrete_variables(circuit))
        bg_round_values(
            &(bg_rounding){circuit, c->bounds.lowest, c->bounds.highest, c, failing_share, make_up_for_rounding, 1},
            moved);
    keep_goals_met(c, log, values, moved);
    if (failing_share(c, moved) < failing_share(c, values))
        memcpy(values, moved, c->variables * sizeof *values);
}

bool bg_centre(bg_log *log, const bg_trials *trials, const bg_search_options *options, double *values) {
    const bg_circuit *circuit = trials->circuit;
    centring c = {trials, circuit->variables.count, circuit->goals.count, bg_thread_count(options->threads, PIECES)};
    bg_find_bounds(circuit, values, options->reach, &c.bounds);
    bool done = start_centring(&c, log, options);
    if (done)
        move_to_centre(&c, log, values);
    bg_descent_free(c.descent);
    for (size_t i = 0; c.testers && i < c.threads; i++)
        bg_worker_free(&c.testers[i].solver);
    bg_arena_free(&c.arena);
    return done;
}
