/* Chooses the samples and the order. Poles are added where the error is largest until the tolerance is kept. */
#include "macromodel/fitter.h"

#include "base/constants.h"
#include "network/measure.h"

#include <math.h>

enum { MOST_SAMPLES = 1000, GUARDS = 24, RELOCATIONS = 2, MOST_IDLE_STEPS = 5, MOST_PASSIVATIONS = 8, MOST_RUINED = 3 };
/* The weights of the data below the band, and of 0 Hz, where a step ends. */
#define GUIDING_WEIGHT 0.1
#define DC_WEIGHT 3.0
/* The weight of a guard, over the tolerance. */
#define GUARD 0.3
/* Measured data may show this much gain, or as much as the tolerance, and still be of a passive part. */
#define USUAL_EXCESS 0.02
/* More poles do not save a fit that is this much beyond its tolerance once it has been made passive. */
#define RUINED 0.3

typedef struct {
    bg_blas blas;
    const bg_network *data;
    const bg_fit_request *request;
    /* The second has guards too: faint zeros outside the data, which keep the model from growing there. */
    bg_samples samples, guarded;
    size_t most_poles;
    double least_error; /* of any order, before it was made passive */
    bg_macromodel model;
    double *lower;
    double complex *terms, *s;
    bg_arena arena;
} fitter;

static void add_sample(const fitter *f, bg_samples *samples, size_t place, double hz, double weight,
                       const double complex *s) {
    size_t n = f->model.ports;
    double *values = samples->values + place;
    samples->frequency[place] = hz / f->model.hz;
    samples->weight[place] = weight;
    for (size_t entry = 0; s && entry < n * n; entry++) {
        if (!bg_is_fitted_entry(&f->model, entry))
            continue;
        double complex value = f->model.is_symmetric ? (s[entry] + s[entry % n * n + entry / n]) / 2 : s[entry];
        values[0] = creal(value);
        values[samples->count] = cimag(value);
        values += 2 * samples->count;
    }
}

/* Evenly among the points, with both ends. */
static bool take_samples(fitter *f, size_t guards, bg_samples *samples) {
    const bg_network *data = f->data;
    size_t n = data->ports, own = data->points < MOST_SAMPLES ? data->points : MOST_SAMPLES;
    *samples = (bg_samples){own + guards, f->model.is_symmetric ? n * (n + 1) / 2 : n * n};
    BG_ARENA_ALLOCATE(f->blas.log, &f->arena, samples->frequency, samples->count);
    BG_ARENA_ALLOCATE(f->blas.log, &f->arena, samples->weight, samples->count);
    BG_ARENA_ALLOCATE(f->blas.log, &f->arena, samples->values, 2 * samples->count * samples->entries);
    if (!bg_has_memory(f->blas.log))
        return false;
    for (size_t i = 0; i < own; i++) {
        size_t point = own > 1 ? i * (data->points - 1) / (own - 1) : 0;
        double hz = data->hz[point];
        double weight = hz < f->request->first_hz ? GUIDING_WEIGHT : 1;
        add_sample(f, samples, i, hz, hz == 0 ? DC_WEIGHT : weight, bg_matrix_at(data, point));
    }
    for (size_t i = 0; i < guards; i++) {
        bool is_below = i % 3 == 2 && bg_first_hz(data) > 0.05 * f->model.hz;
        double hz = is_below ? bg_first_hz(data) * (double)(i - 2) / GUARDS : f->model.hz * pow(1.1, (double)i + 1);
        add_sample(f, samples, own + i, hz, GUARD * f->request->tolerance, NULL);
    }
    return true;
}

/* Returns the frequency at which the weighted error is largest. */
static double judge(fitter *f, bg_fit_report *report) {
    const bg_network *data = f->data;
    double squares = 0, count = 0, largest = 0, largest_weighted = -1, worst_hz = 0;
    for (size_t point = 0; point < data->points; point++) {
        double hz = data->hz[point], here = 0, sum = 0;
        bg_terms_at(f->model.poles, f->model.order, hz / f->model.hz, f->terms);
        bg_sum_terms(&f->model, f->terms, f->s);
        for (size_t i = 0; i < bg_entries(data); i++) {
            double complex error = f->s[i] - bg_matrix_at(data, point)[i];
            double square = creal(error) * creal(error) + cimag(error) * cimag(error);
            here = square <= here ? here : isnan(square) ? INFINITY : square;
            sum += square;
        }
        bool is_judged = hz >= f->request->first_hz;
        if (is_judged && here >= largest) {
            largest = here;
            report->at_hz = hz;
        }
        squares += is_judged ? sum : 0;
        count += is_judged ? (double)bg_entries(data) : 0;
        here *= is_judged ? 1 : GUIDING_WEIGHT * GUIDING_WEIGHT;
        worst_hz = here > largest_weighted ? hz : worst_hz;
        largest_weighted = fmax(largest_weighted, here);
    }
    report->largest_error = sqrt(largest);
    report->rms_error = sqrt(squares / count);
    return worst_hz / f->model.hz;
}

/* One pair at a frequency, and any others spread over the samples. A single pole is real. */
static void add_poles(fitter *f, size_t count, double frequency) {
    bg_macromodel *model = &f->model;
    const bg_samples *samples = &f->samples;
    for (size_t pair = 0; pair < count / 2; pair++) {
        double at = pair ? samples->frequency[(2 * pair - 1) * samples->count / (count - 2 - count % 2)] : frequency;
        /* A little off, since two poles in one place could not be told apart. */
        at = fmax(at, 1e-6) * (1 + 1e-3 * (double)(model->order % 7) + 1e-4 * (double)pair);
        model->poles[model->order++] = CMPLX(-0.02 * at, at);
        model->poles[model->order++] = CMPLX(-0.02 * at, -at);
    }
    if (count % 2)
        model->poles[model->order++] = -fmax(frequency, 1e-6);
}

/* A delay needs a pole for each half turn of its phase. */
static size_t half_turns(const fitter *f) {
    const bg_samples *samples = &f->samples;
    double most = 0, faint = pow(fmax(0.05, 2 * f->request->tolerance), 2);
    for (size_t entry = 0; entry < samples->entries; entry++) {
        const double *re = samples->values + 2 * entry * samples->count, *im = re + samples->count;
        double turned = 0;
        for (size_t i = 1; i < samples->count; i++) {
            double complex turn = CMPLX(re[i], im[i]) * CMPLX(re[i - 1], -im[i - 1]);
            turned -= cabs(turn) > faint ? carg(turn) : 0;
        }
        most = fmax(most, turned);
    }
    return (size_t)(most / BG_PI);
}

static bool fit_with_more_poles(fitter *f, size_t added, double frequency) {
    add_poles(f, added, frequency);
    for (int i = 0; added && i < (f->model.order == added ? 2 * RELOCATIONS : RELOCATIONS); i++)
        if (!bg_relocate_poles(&f->blas, &f->samples, &f->model))
            return false;
    return bg_fit_matrices(&f->blas, &f->guarded, &f->model, f->lower);
}

static bool allocate_model(bg_log *log, bg_macromodel *model, size_t most_poles) {
    return BG_NEW(log, model->poles, most_poles + 1) &&
           BG_NEW(log, model->matrices, model->ports * model->ports * (most_poles + 1));
}

static void copy_model(const bg_macromodel *from, bg_macromodel *to) {
    to->order = from->order;
    memcpy(to->poles, from->poles, from->order * sizeof *to->poles);
    memcpy(to->matrices, from->matrices, from->ports * from->ports * (from->order + 1) * sizeof *to->matrices);
}

static bool finish(fitter *f, double error, bg_macromodel *best, bg_fit_report *report) {
    bg_fit_report tried = *report;
    if (report->is_passive &&
        !bg_make_model_passive(&f->blas, f->lower, fmax(f->request->tolerance, error) / 4, &f->model))
        return false;
    judge(f, &tried);
    if (tried.largest_error < report->largest_error) {
        *report = tried;
        copy_model(&f->model, best);
    }
    return true;
}

static size_t next_addition(const fitter *f, double error) {
    size_t order = f->model.order, first = half_turns(f);
    size_t added = !order      ? (first > 2 ? first : 1)
                   : order < 3 ? 1
                               : 2 * (1 + order / (error > 10 * f->request->tolerance ? 10 : 24));
    return order + added <= f->most_poles ? added : f->most_poles - order;
}

/* If no order will do, `nearest` has the poles of the one that came nearest. */
static bool search_orders(fitter *f, bg_macromodel *nearest, bg_macromodel *best, bg_fit_report *report) {
    double tolerance = f->request->tolerance, least_rms = INFINITY, frequency = 0;
    for (size_t added = 0, idle = 0, finished = 0; !bg_is_stopped(f->blas.progress);) {
        bg_fit_report plain = *report;
        if (!fit_with_more_poles(f, added, frequency))
            return false;
        frequency = judge(f, &plain);
        idle = plain.rms_error < 0.85 * least_rms || plain.rms_error > 0.1 ? 0 : idle + 1;
        least_rms = idle ? least_rms : fmin(least_rms, plain.rms_error);
        if (plain.largest_error < 0.95 * f->least_error) {
            f->least_error = plain.largest_error;
            copy_model(&f->model, nearest);
        }
        finished += plain.largest_error <= tolerance;
        if (plain.largest_error <= tolerance && !finish(f, 0, best, report))
            return false;
        added = next_addition(f, plain.largest_error);
        if (report->largest_error <= tolerance || !added || (!finished && idle == MOST_IDLE_STEPS) ||
            finished == MOST_PASSIVATIONS || (finished >= MOST_RUINED && report->largest_error > tolerance + RUINED))
            break;
    }
    if (isfinite(report->largest_error))
        return true;
    copy_model(nearest, &f->model);
    return bg_fit_matrices(&f->blas, &f->guarded, &f->model, f->lower) && finish(f, f->least_error, best, report);
}

static bool start_fitter(fitter *f, bg_macromodel *nearest, bg_macromodel *best) {
    bg_log *log = f->blas.log;
    const bg_network *data = f->data;
    double asymmetry = bg_largest_asymmetry(data).value;
    f->model = *nearest = *best = (bg_macromodel){data->ports, 0, bg_last_hz(data) > 0 ? bg_last_hz(data) : 1,
                                                  .is_symmetric = asymmetry <= f->request->tolerance / 2};
    if (!take_samples(f, 0, &f->samples) || !take_samples(f, GUARDS, &f->guarded))
        return false;
    f->most_poles = (size_t)fmin(fmin(BG_MAX_MODEL_POLES, (double)BG_MAX_MODEL_STATES / (double)data->ports),
                                 (double)f->samples.count - 1);
    BG_ARENA_ALLOCATE(log, &f->arena, f->lower, (f->most_poles + 1) * (f->most_poles + 1));
    BG_ARENA_ALLOCATE(log, &f->arena, f->terms, f->most_poles + 1);
    BG_ARENA_ALLOCATE(log, &f->arena, f->s, bg_entries(data));
    return allocate_model(log, &f->model, f->most_poles) && allocate_model(log, nearest, f->most_poles) &&
           allocate_model(log, best, f->most_poles) && bg_has_memory(log);
}

/* The report says whether to make it passive. Free the model whatever is returned. */
static bool fit_once(const bg_blas *blas, const bg_network *data, const bg_fit_request *request, bg_macromodel *model,
                     bg_fit_report *report, double *plain_error) {
    fitter f = {.blas = *blas, .data = data, .request = request, .least_error = INFINITY};
    bg_macromodel nearest = {0};
    report->largest_error = INFINITY;
    bool done = start_fitter(&f, &nearest, model) && search_orders(&f, &nearest, model, report) &&
                !bg_is_stopped(request->progress);
    *plain_error = f.least_error;
    bg_macromodel_free(&f.model);
    bg_macromodel_free(&nearest);
    bg_arena_free(&f.arena);
    return done;
}

/* A close fit to data that is not causal grows huge outside the band, and is ruined by being made passive. A looser
 * one then ends nearer. */
static bool fit_ever_looser(const bg_blas *blas, const bg_network *data, bg_fit_request request, bg_macromodel *model,
                            bg_fit_report *report) {
    double plain_error;
    bool done = fit_once(blas, data, &request, model, report, &plain_error);
    while (done && report->largest_error > 2 * fmax(plain_error, request.tolerance) && request.tolerance < 1) {
        bg_macromodel looser = {0};
        bg_fit_report tried = *report;
        request.tolerance = fmax(report->largest_error / 1000, 3 * fmax(plain_error, request.tolerance));
        done = fit_once(blas, data, &request, &looser, &tried, &plain_error);
        if (done && tried.largest_error < report->largest_error) {
            bg_macromodel worse = *model;
            *model = looser;
            *report = tried;
            looser = worse;
        }
        bg_macromodel_free(&looser);
    }
    return done;
}

bool bg_fit_macromodel(bg_log *log, const bg_network *data, const bg_fit_request *request, bg_macromodel *model,
                       bg_fit_report *report) {
    bg_blas blas;
    bg_peak gain;
    *model = (bg_macromodel){0};
    if (data->ports > BG_MAX_MODEL_PORTS)
        return bg_error(log, BG_NOWHERE, "%zu ports are more than the limit of %d for a SPICE model", data->ports,
                        BG_MAX_MODEL_PORTS);
    if (!bg_largest_gain(data, log, &gain) || !bg_blas_open(&blas, log, 1, request->progress))
        return false;
    bool is_passive = request->passivity == BG_PASSIVE_IF_DATA_IS
                          ? gain.value <= 1 + fmax(request->tolerance, USUAL_EXCESS)
                          : request->passivity == BG_PASSIVE_ALWAYS;
    *report = (bg_fit_report){.data_gain = gain.value, .is_passive = is_passive};
    bool done = fit_ever_looser(&blas, data, *request, model, report);
    bg_blas_close(&blas);
    return done && (isfinite(report->largest_error) ||
                    bg_fail(log, BAGLEY_NO_ANSWER, BG_NOWHERE, "no model of this data could be found"));
}

bool bg_judge_macromodel(bg_log *log, const bg_network *data, const bg_fit_request *request, const bg_macromodel *model,
                         bg_fit_report *report) {
    fitter f = {.data = data, .request = request, .model = *model};
    bool done = BG_NEW(log, f.terms, model->order + 1) && BG_NEW(log, f.s, bg_entries(data));
    if (done)
        judge(&f, report);
    free(f.terms);
    free(f.s);
    return done;
}
