#include "lines/fitted.h"

#include "base/constants.h"
#include "lines/junction_fit.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

/* Outside the range that was fitted, the shape and the frequency are held, so that the values stay tame. */
#define FURTHEST_VARIABLE 1.1
#define HELD_FROM_TOPS 1.25
enum { MOST_VARIABLES = 5, MOST_MONOMIALS = 70, DEGREE_IN_FREQUENCY = 2 };

/* Two opposite arms, or one. */
typedef struct {
    size_t wide, narrow;
    double plate, skew; /* the wide one's width over the height; the logarithm of the ratio of the two */
} axis;

/* The products of the variables, by rising degree. */
typedef struct {
    double value[MOST_MONOMIALS];
    size_t up_to[5]; /* how many there are of each degree or less */
    size_t degree;
    double root_of_thickness, x_in_a_hertz;
} terms;

double bg_top_of_junction(const bg_site *site) {
    return BG_LIGHT_SPEED / site->h * fmin(0.05, 0.098 / sqrt(site->er));
}

static axis axis_of(const bg_junction_in *in, size_t first, size_t second) {
    size_t wide = in->arm[first].w >= in->arm[second].w ? first : second, narrow = first + second - wide;
    double plate = bg_plate_width(&in->site, &in->arm[wide]);
    return (axis){wide, narrow, plate / in->site.h,
                  fmin(2.2, log(plate / bg_plate_width(&in->site, &in->arm[narrow])))};
}

static double size_variable(axis a) {
    return (log(a.plate) - 1.5) / 1.05;
}

static double skew_variable(axis a) {
    return a.skew / 1.07 - 1;
}

/* The first two variables are always the axis's size and the permittivity. */
static terms find_terms(const bg_junction_in *in, axis own, axis other, const double *more, size_t count,
                        size_t degree) {
    double variable[MOST_VARIABLES] = {size_variable(own), (1 / in->site.er - 0.285) / 0.19};
    for (size_t i = 0; i < count; i++)
        variable[2 + i] = more[i];
    terms t = {{1},
               {1},
               degree,
               sqrt(fmin(in->t / in->site.h, BG_THICKEST_JUNCTION)),
               BG_MU0 * in->site.h * (1 / in->arm[own.wide].z + 1 / in->arm[other.wide].z)};
    size_t last_variable[MOST_MONOMIALS] = {0}, next = 1;
    for (size_t order = 1; order <= degree; order++) {
        for (size_t lower = order > 1 ? t.up_to[order - 2] : 0; lower < t.up_to[order - 1]; lower++) {
            for (size_t v = last_variable[lower]; v < 2 + count; v++) {
                t.value[next] = t.value[lower] * fmin(FURTHEST_VARIABLE, fmax(-FURTHEST_VARIABLE, variable[v]));
                last_variable[next++] = v;
            }
        }
        t.up_to[order] = next;
    }
    return t;
}

typedef struct {
    double power[3];
} quadratic;

static double take_sum(const terms *t, size_t degree, const double **coefficients) {
    double sum = 0;
    for (size_t i = 0; i < t->up_to[degree]; i++)
        sum += t->value[i] * *(*coefficients)++;
    return sum;
}

/* A transformer has no static part, so that a junction is a plain connection at 0 Hz. */
static quadratic evaluate(const terms *t, const double *coefficients, bool is_static) {
    quadratic q = {{0}};
    if (is_static) {
        q.power[0] = take_sum(t, t->degree, &coefficients);
        q.power[0] += t->root_of_thickness * take_sum(t, 1, &coefficients);
    }
    q.power[1] = t->x_in_a_hertz * take_sum(t, DEGREE_IN_FREQUENCY, &coefficients);
    q.power[2] = t->x_in_a_hertz * t->x_in_a_hertz * take_sum(t, DEGREE_IN_FREQUENCY, &coefficients);
    return q;
}

/* A kind of junction has NULL for what it lacks. */
typedef struct {
    const double *length, *skew, *turns, *turns_skew, *farads, *henries;
} tables;

static void add_axis(const bg_junction_in *in, const tables *table, const terms *t, axis own, axis other, double share,
                     double skew, bg_star_fit *fit) {
    const quadratic none = {{0}};
    double h = in->site.h, size = sqrt(own.plate * other.plate);
    quadratic length = evaluate(t, table->length, true), farads = evaluate(t, table->farads, true);
    quadratic length_skew = table->skew ? evaluate(t, table->skew, true) : none,
              henries = table->henries ? evaluate(t, table->henries, true) : none;
    quadratic turns = table->turns ? evaluate(t, table->turns, false) : none,
              turns_skew = table->turns_skew ? evaluate(t, table->turns_skew, false) : none;
    for (size_t p = 0; p < 3; p++) {
        bg_star *star = &fit->power[p];
        for (size_t k = 0; k < 2; k++) {
            bg_spoke *spoke = &star->spoke[k ? own.narrow : own.wide];
            double signed_skew = k ? -skew : skew;
            spoke->length = h * size * (share * length.power[p] + signed_skew * length_skew.power[p]);
            spoke->turns = turns.power[p] + signed_skew * turns_skew.power[p];
        }
        star->farads += BG_EPSILON0 * in->site.er * h * share * size * size * farads.power[p];
        star->henries += BG_MU0 * h * henries.power[p];
    }
}

/* What was fitted is the whole junction's capacitance, so the node has what the spokes leave. */
static void finish(const bg_junction_in *in, size_t arms, double top_over_cutoff, bg_star_fit *fit) {
    double top = bg_top_of_junction(&in->site);
    for (size_t i = 0; i < arms; i++) {
        top = fmin(top, top_over_cutoff * in->arm[i].z / (2 * BG_MU0 * in->site.h));
        fit->power[0].spoke[i].turns = 1;
        for (size_t p = 0; p < 3; p++)
            fit->power[p].farads -= bg_farads_per_metre(&in->arm[i]) * fit->power[p].spoke[i].length;
    }
    fit->held_from = HELD_FROM_TOPS * top;
}

bg_star_fit bg_fit_tee(const bg_junction_in *in) {
    static const tables table = {tee_length, tee_skew, tee_turns, tee_turns_skew, tee_farads};
    axis line = axis_of(in, 0, 1), branch = axis_of(in, 2, 2);
    terms t = find_terms(in, line, branch, (const double[]){skew_variable(line), size_variable(branch)}, 2, 4);
    bg_star_fit fit = {0};
    add_axis(in, &table, &t, line, branch, 1, line.skew, &fit);
    quadratic length = evaluate(&t, tee_branch, true);
    for (size_t p = 0; p < 3; p++)
        fit.power[p].spoke[2].length = in->site.h * sqrt(line.plate * branch.plate) * length.power[p];
    fit.power[0].spoke[0].copper = fit.power[0].spoke[1].copper = in->arm[2].w / 2;
    finish(in, 3, BG_TOP_OF_TEE, &fit);
    return fit;
}

bg_star_fit bg_fit_cross(const bg_junction_in *in) {
    static const tables table = {cross_length, cross_skew, cross_turns, cross_turns_skew, cross_farads, cross_henries};
    const axis axes[2] = {axis_of(in, 0, 2), axis_of(in, 1, 3)};
    bg_star_fit fit = {0};
    for (size_t k = 0; k < 2; k++) {
        axis own = axes[k], other = axes[1 - k];
        terms t = find_terms(in, own, other,
                             (const double[]){skew_variable(own), size_variable(other), skew_variable(other)}, 3, 3);
        add_axis(in, &table, &t, own, other, 1, own.skew, &fit);
        fit.power[0].spoke[k].copper = fit.power[0].spoke[k + 2].copper = in->arm[other.wide].w / 4;
    }
    finish(in, 4, BG_TOP_OF_TEE, &fit);
    return fit;
}

bg_star_fit bg_fit_step(const bg_junction_in *in) {
    static const tables table = {step_length, step_skew, NULL, step_turns_skew, step_farads};
    axis line = axis_of(in, 0, 1);
    double share = 2 / BG_PI * atan2(fabs(in->arm[0].w - in->arm[1].w) / 2, in->length) * line.skew;
    terms t = find_terms(in, line, line, (const double[]){skew_variable(line)}, 1, 4);
    bg_star_fit fit = {0};
    add_axis(in, &table, &t, line, line, share, share, &fit);
    finish(in, 2, BG_TOP_OF_STEP, &fit);
    return fit;
}

bg_star_fit bg_fit_bend(const bg_junction_in *in) {
    static const tables plain = {bend_length, .farads = bend_farads}, mitred = {mitre_length, .farads = mitre_farads};
    axis line = axis_of(in, 0, 1);
    double degrees = fabs(in->degrees), half = degrees * BG_RADIANS_PER_DEGREE / 2;
    terms t = find_terms(in, line, line, (const double[]){fmin(degrees, 90) / 45 - 1}, 1, 4);
    bg_star_fit fit = {0};
    add_axis(in, in->mitred != 0 ? &mitred : &plain, &t, line, line, in->mitred != 0 ? sqrt(2) * sin(half) : tan(half),
             0, &fit);
    fit.power[0].spoke[0].copper = fit.power[0].spoke[1].copper =
        in->arm[0].w / 2 * (in->mitred != 0 ? sin(half) : tan(half));
    finish(in, 2, BG_TOP_OF_BEND, &fit);
    return fit;
}
