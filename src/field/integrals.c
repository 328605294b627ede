/* Far cells meet at their centres, and nearer ones at Gauss points. For the nearest, the potential of one is found from
 * its outline, as a sum over the triangles between each side and the point, and averaged over the other. */
#include "field/integrals.h"

/* A cell's size over its distance, up to which one, two and three points will do along that size. */
#define ONE_POINT 0.1
#define TWO_POINTS 0.8
#define THREE_POINTS 2.0
enum { ROWS_IN_A_PIECE = 16, END_POINTS = 7, MOST_SAMPLES = 4 * END_POINTS };

typedef struct {
    const bg_statics *statics;
    const bg_patch *patches;
    size_t count;
    float *const *matrices;
    bg_rule rule[BG_MOST_GAUSS_POINTS + 1];
    bg_rule towards_ends;
} filler;

size_t bg_sample_patch(const bg_patch *patch, const bg_rule *along, const bg_rule *across, bg_sample *samples) {
    const bg_xy *c = patch->corner;
    if (along->count * across->count == 1) {
        samples[0] = (bg_sample){patch->centre, 1};
        return 1;
    }
    bg_xy first = c[1] - c[0], second = c[3] - c[0], twist = c[2] - c[3] - first;
    bg_sample *next = samples;
    for (size_t i = 0; i < along->count; i++) {
        for (size_t k = 0; k < across->count; k++) {
            double u = along->at[i], v = across->at[k],
                   jacobian = bg_cross_product(first + v * twist, second + u * twist);
            *next++ = (bg_sample){c[0] + u * first + v * (second + u * twist),
                                  along->weight[i] * across->weight[k] * jacobian / patch->area};
        }
    }
    return (size_t)(next - samples);
}

bg_patch bg_patch_of(const bg_cell *cell, double h) {
    bg_xy c[4];
    for (size_t i = 0; i < 4; i++)
        c[i] = cell->corner[i < cell->corners ? i : 2] / h;
    size_t first = bg_length(c[1] - c[0]) + bg_length(c[2] - c[3]) < bg_length(c[2] - c[1]) + bg_length(c[3] - c[0]);
    bg_patch patch = {.area = bg_polygon_area(c, 4)};
    for (size_t i = 0; i < 4; i++)
        patch.corner[i] = c[(first + i) % 4];
    const bg_xy *p = patch.corner;
    patch.along = bg_direction(p[1] - p[0] + p[2] - p[3]);
    patch.length = fmax(bg_length(p[1] - p[0]), bg_length(p[2] - p[3]));
    patch.width = fmax(bg_length(p[3] - p[0]), bg_length(p[2] - p[1]));
    bg_rule rule = bg_gauss_rule(2);
    bg_sample samples[4];
    bg_sample_patch(&patch, &rule, &rule, samples);
    for (size_t i = 0; i < 4; i++)
        patch.centre += samples[i].weight * samples[i].at;
    for (size_t i = 0; i < 4; i++) {
        patch.variance += samples[i].weight * bg_dot(samples[i].at - patch.centre, samples[i].at - patch.centre);
        patch.radius = fmax(patch.radius, bg_length(p[i] - patch.centre));
    }
    return patch;
}

/* No more than the distance between them: the gap along one direction. */
static double gap_along(const bg_patch *a, const bg_patch *b, bg_xy direction) {
    double front = -INFINITY, back = INFINITY;
    direction *= copysign(1, bg_dot(direction, b->centre - a->centre));
    for (size_t i = 0; i < 4; i++) {
        double own = bg_dot(direction, a->corner[i]), other = bg_dot(direction, b->corner[i]);
        front = own > front ? own : front;
        back = other < back ? other : back;
    }
    return back > front ? back - front : 0;
}

static size_t points_for(double size, double gap) {
    return size < ONE_POINT * gap ? 1 : size < TWO_POINTS * gap ? 2 : size < THREE_POINTS * gap ? 3 : 4;
}

/* asinh, which is slow in libm because it takes care of very small values. */
static double quick_asinh(double x) {
    return copysign(log(fabs(x) + sqrt(x * x + 1)), x);
}

/* With the place along a side as its distance times sinh u, the integrand is smooth however near the point is. */
static bg_lanes potential(const filler *f, const bg_patch *source, bg_xy point) {
    bg_lanes sum = bg_splat(0);
    for (size_t i = 0; i < 4; i++) {
        bg_xy from = source->corner[i] - point, to = source->corner[(i + 1) % 4] - point;
        double length = bg_length(to - from), twice_area = bg_cross_product(from, to);
        if (fabs(twice_area) <= 1e-9 * length * length)
            continue;
        double distance = fabs(twice_area) / length;
        double first = quick_asinh(bg_dot(from, to - from) / fabs(twice_area));
        double span = quick_asinh(bg_dot(to, to - from) / fabs(twice_area)) - first;
        const bg_rule *rule = &f->rule[span < BG_MOST_GAUSS_POINTS - 3 ? (size_t)(2.7 + span) : BG_MOST_GAUSS_POINTS];
        for (size_t k = 0; k < rule->count; k++) {
            double growth = exp(first + span * rule->at[k]), cosh = (growth + 1 / growth) / 2;
            sum += bg_look_up(f->statics->within, distance * distance * cosh * cosh) *
                   (copysign(span, twice_area) * rule->weight[k] / cosh);
        }
    }
    return sum / source->area;
}

static bg_lanes mean_of_near_pair(const filler *f, const bg_patch *a, const bg_patch *b, double gap) {
    bool a_is_smaller = a->length + 3 * a->width < b->length + 3 * b->width;
    const bg_patch *outer = a_is_smaller ? a : b, *source = a_is_smaller ? b : a;
    const bg_rule *along = &f->rule[points_for(outer->length, gap)], *across = &f->rule[points_for(outer->width, gap)];
    if (outer->length > 5 * fmax(gap, outer->width))
        along = &f->towards_ends;
    if (across->count > 2 && a != b)
        across--;
    bg_sample samples[MOST_SAMPLES];
    bg_lanes sum = bg_splat(0);
    for (size_t i = bg_sample_patch(outer, along, across, samples); i--;)
        sum += samples[i].weight * potential(f, source, samples[i].at);
    return sum;
}

static bg_lanes mean_of_pair(const filler *f, const bg_patch *a, const bg_patch *b) {
    bg_xy between = b->centre - a->centre;
    double squared = bg_dot(between, between), longer = a->length > b->length ? a->length : b->length;
    if (longer * longer < ONE_POINT * ONE_POINT * squared)
        return bg_look_up(f->statics->kernel, squared);
    double gap = sqrt(squared) - a->radius - b->radius;
    if (longer > TWO_POINTS * gap)
        gap = fmax(hypot(gap_along(a, b, a->along), gap_along(a, b, I * a->along)),
                   hypot(gap_along(a, b, b->along), gap_along(a, b, I * b->along)));
    if (longer >= THREE_POINTS * gap || fmax(a->width, b->width) >= THREE_POINTS * gap)
        return mean_of_near_pair(f, a, b, gap);
    bg_sample own[MOST_SAMPLES], other[MOST_SAMPLES];
    size_t owns = bg_sample_patch(a, &f->rule[points_for(a->length, gap)], &f->rule[points_for(a->width, gap)], own);
    size_t others =
        bg_sample_patch(b, &f->rule[points_for(b->length, gap)], &f->rule[points_for(b->width, gap)], other);
    bg_lanes sum = bg_splat(0);
    double total = 0;
    for (size_t i = 0; i < owns; i++) {
        for (size_t k = 0; k < others; k++) {
            bg_xy apart = own[i].at - other[k].at;
            sum += own[i].weight * other[k].weight * bg_look_up(f->statics->kernel, bg_dot(apart, apart));
            total += own[i].weight * other[k].weight;
        }
    }
    return sum / total;
}

/* The longest rows go first. */
static void fill_rows(void *context, size_t worker, size_t piece) {
    const filler *f = context;
    size_t end = f->count - piece * ROWS_IN_A_PIECE, first = end > ROWS_IN_A_PIECE ? end - ROWS_IN_A_PIECE : 0;
    (void)worker;
    for (size_t column = 0; column < end; column++) {
        for (size_t row = first > column ? first : column; row < end; row++) {
            bg_lanes mean = mean_of_pair(f, &f->patches[row], &f->patches[column]);
            for (size_t lane = 0; lane < BG_LANES; lane++)
                if (f->matrices[lane])
                    f->matrices[lane][column * f->count + row] = (float)mean[lane];
        }
    }
    for (size_t lane = 0; lane < BG_LANES; lane++)
        for (size_t column = 0; f->matrices[lane] && column < end; column++)
            for (size_t row = first > column ? first : column; row < end; row++)
                f->matrices[lane][row * f->count + column] = f->matrices[lane][column * f->count + row];
}

bool bg_fill_kernels(const bg_blas *blas, const bg_statics *statics, const bg_patch *patches, size_t count,
                     float *const matrices[BG_LANES]) {
    filler f = {statics, patches, count, matrices};
    for (size_t points = 1; points <= BG_MOST_GAUSS_POINTS; points++)
        f.rule[points] = bg_gauss_rule(points);
    /* A thin cell's neighbours change its potential most at its ends. */
    f.towards_ends = f.rule[END_POINTS];
    for (size_t i = 0; i < END_POINTS; i++) {
        double x = f.rule[END_POINTS].at[i];
        f.towards_ends.at[i] = x * x * (3 - 2 * x);
        f.towards_ends.weight[i] *= 6 * x * (1 - x);
    }
    return bg_share_out(blas, (count + ROWS_IN_A_PIECE - 1) / ROWS_IN_A_PIECE, fill_rows, &f);
}
