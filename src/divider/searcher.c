#include "divider/searcher.h"

#include "base/constants.h"

static double only_impedance(const bg_searcher *s) {
    return s->request->fixed_z > 0 ? s->request->fixed_z : s->spacing->lowest_z;
}

static size_t first_of_matching(const bg_searcher *s, size_t section) {
    return s->angles + s->impedances + 2 * section;
}

const bg_ring *bg_ring_at(bg_searcher *s, const double *values) {
    bg_ring *ring = &s->ring;
    for (size_t k = 0; k < s->angles; k++) {
        ring->z[k] = s->impedances ? exp(values[s->angles + (ring->uniform ? 0 : k)]) : only_impedance(s);
        ring->degrees[k] = bg_least_degrees(s->spacing, ring->z[k]) + values[k];
    }
    for (size_t k = 0; k < ring->matching; k++) {
        const double *pair = values + first_of_matching(s, k);
        ring->match[k].z = exp(pair[1]);
        ring->match[k].degrees = bg_least_degrees(s->spacing, ring->match[k].z) + pair[0];
    }
    bg_mirror(ring);
    return ring;
}

void bg_values_of_ring(const bg_searcher *s, const bg_ring *ring, double *values) {
    for (size_t k = 0; k < s->angles; k++)
        values[k] = ring->degrees[k] - bg_least_degrees(s->spacing, ring->z[k]);
    for (size_t k = 0; k < s->impedances; k++)
        values[s->angles + k] = log(ring->z[k]);
    for (size_t k = 0; k < ring->matching; k++) {
        double *pair = values + first_of_matching(s, k);
        pair[0] = ring->match[k].degrees - bg_least_degrees(s->spacing, ring->match[k].z);
        pair[1] = log(ring->match[k].z);
    }
}

/* Beside the split and the match, the extra residuals are: the ring's length while it is being shrunk; how much too
 * tight it is for its lines; and, for each section, how far its step in impedance and its width are past the tier. */
static void respond(void *context, const double *values, size_t count, double complex *columns, double *extras) {
    bg_searcher *s = context;
    size_t points = s->fitting.points;
    double penalty = bg_has_limits(s->request) ? 30 : 3; /* against errors that are then near 1, and not near 0 */
    for (size_t row = 0; row < count; row++, extras += s->fitting.extras) {
        const bg_ring *ring = bg_ring_at(s, values + row * s->fitting.variables);
        for (size_t point = 0; point < points; point++, columns += BG_MOST_SECTIONS)
            bg_ring_response(s->request, ring, bg_band_hz(s->request, point, points), columns);
        extras[0] = s->squeeze * sqrt(bg_total_degrees(ring) / 90);
        extras[1] = penalty * fmax(0, bg_tightness(s->spacing, ring));
        for (size_t k = 0; k + 2 < s->fitting.extras; k++) {
            double step = fabs(log(ring->z[k] / ring->z[(k + 1) % ring->sections]));
            double outside =
                fmax(log(s->spacing->lowest_checked_z / ring->z[k]), log(ring->z[k] / s->spacing->highest_checked_z));
            extras[2 + k] = penalty * (fmax(0, step - log(s->tier->largest_step)) +
                                       (s->tier->checked_widths_only && s->impedances ? fmax(0, outside) : 0));
        }
    }
}

static void set_bounds(bg_searcher *s) {
    const bg_spacing *spacing = s->spacing;
    for (size_t i = 0; i < s->fitting.variables; i++) {
        bool is_matching = i >= first_of_matching(s, 0);
        bool is_angle = is_matching ? (i - first_of_matching(s, 0)) % 2 == 0 : i < s->angles;
        double lowest_z = spacing->lowest_z, highest_z = spacing->highest_z;
        if (is_matching && s->tier && s->tier->checked_widths_only) {
            lowest_z = fmin(fmax(lowest_z, spacing->lowest_checked_z), highest_z);
            highest_z = fmax(fmin(highest_z, spacing->highest_checked_z), lowest_z);
        }
        s->fitting.lowest[i] = is_angle ? 0 : log(lowest_z);
        s->fitting.highest[i] = is_angle ? 180 : log(highest_z);
    }
}

bool bg_searcher_start(bg_searcher *s, bg_log *log, const bg_request *request, const bg_spacing *spacing,
                       const bg_ring *shape, const bg_tier *tier) {
    *s = (bg_searcher){request, spacing, *shape, bg_own_sections(shape), .tier = tier};
    s->ring.nepers_per_radian = spacing->nepers_per_radian;
    bool is_fixed = request->fixed_z > 0 || spacing->highest_z == spacing->lowest_z;
    s->impedances = is_fixed ? 0 : shape->uniform ? 1 : s->angles;
    s->fitting = (bg_fitting){request,
                              respond,
                              s,
                              first_of_matching(s, shape->matching),
                              2 + (tier ? s->angles : 0),
                              bg_points_for(request, BG_FITTED_POINTS)};
    set_bounds(s);
    return bg_random_start(&s->random, log, &s->arena) && bg_fitting_start(&s->fitting, log);
}

void bg_searcher_free(bg_searcher *s) {
    bg_fitting_free(&s->fitting);
    bg_arena_free(&s->arena);
}

static double draw(bg_searcher *s, size_t variable) {
    return s->fitting.lowest[variable] +
           gsl_rng_uniform(&s->random) * (s->fitting.highest[variable] - s->fitting.lowest[variable]);
}

/* The shortest angle at which the voltage comes to the size wanted, or else that where it comes nearest. */
static double angle_to_reach(double least, double z, double wanted, double complex *volts, double complex *amps) {
    double best = 0, best_miss = INFINITY, last_miss = 0;
    for (int extra = 0; extra < 180; extra += 2) {
        double theta = (least + extra) * BG_RADIANS_PER_DEGREE;
        double miss = cabs(*volts * cos(theta) + I * z * sin(theta) * *amps) - wanted;
        if (fabs(miss) < best_miss || miss * last_miss < 0) {
            best = extra;
            best_miss = fabs(miss);
        }
        if (miss * last_miss < 0)
            break;
        last_miss = miss;
    }
    double theta = (least + best) * BG_RADIANS_PER_DEGREE;
    double complex before = *volts;
    *volts = before * cos(theta) + I * z * sin(theta) * *amps;
    *amps = *amps * cos(theta) + I * sin(theta) / z * before;
    return best;
}

/* From an output that takes `part` of its power from this side, back to the input. With the input matched, each
 * output's voltage is the root of its share, which fixes each angle once an impedance is drawn. */
static void walk_back(bg_searcher *s, size_t port, bool forwards, double part, double *values) {
    const bg_request *request = s->request;
    size_t sections = s->ring.sections;
    double complex volts = pow(10, bg_share_db(request, port - 1) / 20), amps = part * volts;
    for (; port % sections; port = forwards ? port + 1 : port - 1) {
        size_t section = forwards ? port : port - 1, next = (forwards ? port + 1 : port - 1) % sections;
        double *ln_z = &values[s->angles + (s->ring.uniform ? 0 : section)];
        if (!next && !s->ring.uniform && s->impedances) /* a quarter-wave transformer, roughly */
            *ln_z = fmin(fmax(log(request->z0 / cabs(amps)), log(s->spacing->lowest_z)), log(s->spacing->highest_z));
        double z = s->impedances ? exp(*ln_z) : only_impedance(s);
        values[section] = angle_to_reach(bg_least_degrees(s->spacing, z), z / request->z0,
                                         next ? pow(10, bg_share_db(request, next - 1) / 20) : 1, &volts, &amps);
        amps += volts;
    }
}

/* Draw the impedances, near one another or spread out. Then pick the output at which the two ways round the ring meet,
 * and walk back from it to set the angles. */
static void draw_ring(bg_searcher *s, size_t start, double *values) {
    size_t outputs = s->request->outputs;
    bg_random_seed(&s->random, 1, start);
    double middle = s->impedances ? draw(s, s->angles) : 0, spread = start % 2 ? gsl_rng_uniform(&s->random) : 0;
    for (size_t i = 0; i < s->angles + s->impedances; i++)
        values[i] = i < s->angles ? draw(s, i) : middle + spread * (draw(s, i) - middle);
    if (start % 4 == 3)
        return; /* wholly at random, for what the walk never finds */
    size_t far = (outputs + 1) / 2;
    if (!s->ring.symmetric) { /* the mean of two draws, so most often near the middle */
        size_t first = gsl_rng_uniform_int(&s->random, outputs);
        size_t second = gsl_rng_uniform_int(&s->random, outputs + 1);
        far = 1 + (first + second) / 2 % outputs;
    }
    double part = !s->ring.symmetric ? gsl_rng_uniform(&s->random) : outputs % 2 ? 0.5 : 1;
    if (s->ring.symmetric && outputs % 2 == 0)
        values[far] *= 0.2; /* the section between the two sides carries no power */
    walk_back(s, far, false, part, values);
    if (!s->ring.symmetric)
        walk_back(s, far, true, 1 - part, values);
}

/* About a quarter wave each, in even steps from an impedance that is drawn to the port's. */
static void draw_matching(bg_searcher *s, double *values) {
    double at_ring = draw(s, first_of_matching(s, 0) + 1), at_port = log(s->request->z0);
    for (size_t k = 0; k < s->ring.matching; k++) {
        double *pair = values + first_of_matching(s, k);
        pair[1] = at_ring + (at_port - at_ring) * (double)k / (double)s->ring.matching;
        pair[0] = fmax(0, 60 + 60 * gsl_rng_uniform(&s->random) - bg_least_degrees(s->spacing, exp(pair[1])));
    }
}

void bg_draw_start(bg_searcher *s, size_t start, double *values) {
    draw_ring(s, start, values);
    if (s->ring.matching)
        draw_matching(s, values);
}

void bg_keep_among(bg_candidate *best, size_t count, const bg_candidate *found) {
    for (size_t i = 0; i < count; i++) {
        if (fabs(found->score - best[i].score) < 1e-4 * found->score)
            return; /* the same one again */
        if (found->score < best[i].score) {
            memmove(best + i + 1, best + i, (count - 1 - i) * sizeof *best);
            best[i] = *found;
            return;
        }
    }
}
