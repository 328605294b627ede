/* The AAA algorithm of Nakatsukasa, Sete and Trefethen 2018, with one set of weights for all entries. The fit is held
 * so close that a resonance between two samples shows in them by its skirts. */
#include "field/rational.h"

#include "base/constants.h"
#include "base/grid.h"
#include "base/table.h"

#include <math.h>

#define FIT_TOLERANCE 1e-6
#define DOUBT_TOLERANCE 5e-6
#define ERROR_TOLERANCE 2e-5
enum {
    MOST_MIXTURES = 6,
    MOST_ROUNDS = 40,
    MOST_SAMPLES = 3000,
    PLACES_IN_A_GAP = 8,
    SCAN_POINTS = 3000,
    SKIRT = 12,
    MOST_SHARP_PLACES = 32
};

typedef struct {
    const bg_blas *blas;
    const bg_rational_request *request;
    bg_rational *fit, before;
    bg_doubles x, wanted;
    bg_complexes values, mixtures, matrix; /* a few random sums of the entries stand for them all in the weights */
    BG_ARRAY(bool) is_support;
    size_t mixed;
    double complex *one, *other;
} fitter;

void bg_evaluate_rational(const bg_rational *fit, double x, double complex *values) {
    double complex below = 0;
    memset(values, 0, fit->entries * sizeof *values);
    for (size_t i = 0; i < fit->support.count; i++) {
        const double complex *own = fit->values.items + i * fit->entries;
        if (x == fit->support.items[i]) {
            memcpy(values, own, fit->entries * sizeof *values);
            return;
        }
        double complex share = fit->weights.items[i] / (x - fit->support.items[i]);
        below += share;
        for (size_t e = 0; e < fit->entries; e++)
            values[e] += share * own[e];
    }
    below = 1 / below;
    for (size_t e = 0; e < fit->entries; e++)
        values[e] *= below;
}

static bool append(bg_log *log, bg_complexes *to, const double complex *values, size_t count) {
    if (!BG_RESERVE(log, *to, count))
        return false;
    memcpy(to->items + to->count, values, count * sizeof *values);
    to->count += count;
    return true;
}

bool bg_copy_rational(bg_log *log, const bg_rational *fit, bg_rational *copy) {
    copy->entries = fit->entries;
    copy->support.count = copy->weights.count = copy->values.count = 0;
    for (size_t i = 0; i < fit->support.count; i++)
        if (!BG_PUSH(log, copy->support, fit->support.items[i]))
            return false;
    return append(log, &copy->weights, fit->weights.items, fit->weights.count) &&
           append(log, &copy->values, fit->values.items, fit->values.count);
}

void bg_rational_free(bg_rational *fit) {
    free(fit->support.items);
    free(fit->weights.items);
    free(fit->values.items);
    *fit = (bg_rational){0};
}

static double distance(const double complex *a, const double complex *b, size_t count) {
    double largest = 0;
    for (size_t i = 0; i < count; i++) {
        double squared = creal(a[i] - b[i]) * creal(a[i] - b[i]) + cimag(a[i] - b[i]) * cimag(a[i] - b[i]);
        largest = squared <= largest ? largest : squared;
    }
    return sqrt(largest);
}

static double error_at_sample(fitter *f, size_t sample) {
    bg_evaluate_rational(f->fit, f->x.items[sample], f->one);
    return distance(f->one, f->values.items + sample * f->fit->entries, f->fit->entries);
}

static bool take_samples(fitter *f) {
    bg_log *log = f->blas->log;
    size_t count = f->wanted.count, entries = f->request->entries;
    if (!BG_RESERVE(log, f->values, count * entries) ||
        !f->request->sample(f->request->context, f->wanted.items, count, f->values.items + f->values.count))
        return false;
    for (size_t i = 0; i < count; i++, f->values.count += entries) {
        (void)BG_PUSH(log, f->x, f->wanted.items[i]);
        (void)BG_PUSH(log, f->is_support, false);
        for (size_t m = 0; m < f->mixed; m++) {
            double complex sum = 0;
            for (size_t e = 0; e < entries; e++)
                sum += f->values.items[f->values.count + e] * cexp(I * (double)bg_hash((uint32_t)m, e));
            (void)BG_PUSH(log, f->mixtures, sum);
        }
    }
    return bg_has_memory(log);
}

/* They make the Loewner matrix's product as small as it can be. */
static bool find_weights(fitter *f) {
    size_t degree = f->fit->support.count, rows = (f->x.count - degree) * f->mixed;
    f->matrix.count = 0;
    if (!BG_RESERVE(f->blas->log, f->matrix, rows * degree))
        return false;
    double complex *entry = f->matrix.items;
    for (size_t column = 0; column < degree; column++) {
        size_t own = 0;
        while (f->x.items[own] != f->fit->support.items[column])
            own++;
        for (size_t i = 0; i < f->x.count * f->mixed; i++)
            if (!f->is_support.items[i / f->mixed])
                *entry++ = (f->mixtures.items[i] - f->mixtures.items[own * f->mixed + i % f->mixed]) /
                           (f->x.items[i / f->mixed] - f->x.items[own]);
    }
    return bg_null_vector(f->blas, f->matrix.items, rows, degree, f->fit->weights.items);
}

static bool add_support(fitter *f, size_t sample) {
    bg_log *log = f->blas->log;
    f->is_support.items[sample] = true;
    return BG_PUSH(log, f->fit->support, f->x.items[sample]) && BG_PUSH(log, f->fit->weights, 1) &&
           append(log, &f->fit->values, f->values.items + sample * f->fit->entries, f->fit->entries);
}

static bool fit_samples(fitter *f) {
    while (find_weights(f)) {
        size_t worst = 0;
        double largest = 0;
        for (size_t i = 0; i < f->x.count; i++) {
            double error = f->is_support.items[i] ? 0 : error_at_sample(f, i);
            if (!(error <= largest)) {
                worst = i;
                largest = error;
            }
        }
        if (largest <= FIT_TOLERANCE || 2 * (f->fit->support.count + 1) > f->x.count)
            return true;
        if (!add_support(f, worst))
            break;
    }
    return false;
}

/* In each gap between samples, the place where this fit and the one before differ most, if they do. */
static bool choose_samples(fitter *f) {
    bg_doubles sorted = {0};
    f->wanted.count = 0;
    if (!BG_RESERVE(f->blas->log, sorted, f->x.count))
        return false;
    for (size_t i = 0; i < f->x.count; i++)
        sorted.items[sorted.count++] = f->x.items[i];
    for (size_t gaps = bg_sort_distinct(sorted.items, sorted.count), i = 1; i < gaps; i++) {
        double from = sorted.items[i - 1], gap = sorted.items[i] - from, place = from + gap / 2;
        double largest = f->before.entries ? 0 : INFINITY;
        for (size_t k = 0; f->before.entries && k < PLACES_IN_A_GAP; k++) {
            double x = from + gap * ((double)k + 1) / (PLACES_IN_A_GAP + 1);
            bg_evaluate_rational(f->fit, x, f->one);
            bg_evaluate_rational(&f->before, x, f->other);
            double doubt = distance(f->one, f->other, f->fit->entries);
            if (!(doubt <= largest)) {
                largest = doubt;
                place = x;
            }
        }
        if (!(largest <= DOUBT_TOLERANCE) && gap > 1e-12 * f->request->highest)
            (void)BG_PUSH(f->blas->log, f->wanted, place);
    }
    free(sorted.items);
    return bg_has_memory(f->blas->log);
}

/* Chebyshev points, and one in each decade towards 0, where the skin effect is not rational. */
static bool take_first_samples(fitter *f) {
    const bg_rational_request *request = f->request;
    size_t count = 2 * request->expected_poles + 9;
    for (size_t i = 0; i < count; i++)
        (void)BG_PUSH(f->blas->log, f->wanted,
                      request->lowest + (request->highest - request->lowest) *
                                            (1 - cos(BG_PI * (double)i / (double)(count - 1))) / 2);
    for (int decade = 1; decade <= 5 && bg_has_memory(f->blas->log); decade++) {
        double x =
            (request->lowest + (request->highest - request->lowest) / (double)(count * count)) * pow(0.1, decade - 1);
        if (x > 2 * request->lowest)
            (void)BG_PUSH(f->blas->log, f->wanted, x);
    }
    return bg_has_memory(f->blas->log) && take_samples(f) && add_support(f, 0);
}

bool bg_fit_rational(const bg_blas *blas, const bg_rational_request *request, bg_rational *fit, double *error) {
    bg_rational_free(fit);
    fit->entries = request->entries;
    fitter f = {blas, request, fit, .mixed = request->entries < MOST_MIXTURES ? request->entries : MOST_MIXTURES};
    bool done = BG_NEW(blas->log, f.one, 2 * request->entries) && take_first_samples(&f);
    f.other = done ? f.one + request->entries : NULL;
    *error = INFINITY;
    for (size_t round = 0; done && !(*error <= ERROR_TOLERANCE) && round < MOST_ROUNDS && f.x.count < MOST_SAMPLES;
         round++) {
        size_t known = f.x.count;
        done = fit_samples(&f) && choose_samples(&f) && bg_copy_rational(blas->log, fit, &f.before) && take_samples(&f);
        *error = 0;
        for (size_t i = f.wanted.count ? known : 0; done && i < f.x.count; i++) {
            double own = error_at_sample(&f, i);
            *error = own <= *error ? *error : own;
        }
    }
    bg_rational_free(&f.before);
    free(f.x.items);
    free(f.wanted.items);
    free(f.values.items);
    free(f.mixtures.items);
    free(f.matrix.items);
    free(f.is_support.items);
    free(f.one);
    return done;
}

bool bg_find_sharp_places(bg_log *log, const bg_rational *fit, double lowest, double highest, bg_doubles *places) {
    double complex *values;
    double change[SCAN_POINTS], step = (highest - lowest) / (SCAN_POINTS - 1);
    if (!BG_NEW(log, values, 2 * fit->entries))
        return false;
    for (size_t i = 0; i < SCAN_POINTS; i++) {
        bg_evaluate_rational(fit, lowest + step * (double)i, values + i % 2 * fit->entries);
        change[i] = distance(values, values + fit->entries, fit->entries);
    }
    for (size_t i = SKIRT + 1; i + SKIRT < SCAN_POINTS && places->count < MOST_SHARP_PLACES; i++) {
        bool is_peak = change[i] > change[i - 1] && change[i] >= change[i + 1] && change[i] > ERROR_TOLERANCE;
        if (is_peak && change[i] > 1.2 * fmax(change[i - SKIRT], change[i + SKIRT]))
            (void)BG_PUSH(log, *places, lowest + step * ((double)i - 0.5));
    }
    free(values);
    return bg_has_memory(log);
}
