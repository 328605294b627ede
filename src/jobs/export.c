#include "jobs/export.h"

#include "bagley/bagley.h"
#include "network/interpolate.h"

/* A netlist is sampled at least so finely, since a model is true only where it has been held to its data. */
enum { FEWEST_POINTS = 201, POINTS_BELOW = 40, MOST_FITS = 3 };
/* A file that starts below this share of its last frequency has a trend to 0 Hz that is worth following. */
#define NEAR_DC 0.05
/* How far from one point to the next a model is checked: no round share, which a long delay could hide behind. */
#define BETWEEN 0.381966

static bool add_even_points(bg_log *log, bg_grid grid, bg_doubles *hz) {
    for (size_t i = 0; i < grid.count; i++)
        if (!BG_PUSH(log, *hz, bg_grid_value(&grid, i)))
            return false;
    hz->count = bg_sort_distinct(hz->items, hz->count);
    return true;
}

/* Below its sweep too if it can be, so that a step ends where it should. */
static bool sample_netlist(bg_log *log, bg_subject *subject, bg_doubles *hz, bg_network *data) {
    bg_grid band = {FEWEST_POINTS, hz->items[0], hz->items[hz->count - 1]};
    if (hz->count < FEWEST_POINTS && !add_even_points(log, band, hz))
        return false;
    bg_grid own = bg_grid_of(hz->items, hz->count);
    if (!bg_subject_at(log, subject, &own, data) || !add_even_points(log, (bg_grid){POINTS_BELOW, 0, band.first}, hz))
        return false;
    bg_grid wider = bg_grid_of(hz->items, hz->count);
    bg_network from_dc;
    bg_log quiet;
    bg_log_start(&quiet, NULL);
    if (band.first > 0 && bg_subject_at(&quiet, subject, &wider, &from_dc)) {
        bg_network_free(data);
        *data = from_dc;
    }
    return true;
}

static bool sample_subject(bg_log *log, bg_subject *subject, double *first_hz, bg_network *data) {
    bg_doubles hz = {0};
    bool done =
        bg_subject_frequencies(log, subject, &hz) && (hz.count || bg_subject_simulate(log, subject, NULL)) && hz.count;
    *first_hz = done ? hz.items[0] : 0;
    if (done && subject->netlist) {
        done = sample_netlist(log, subject, &hz, data);
    } else if (done) {
        done = hz.items[0] > NEAR_DC * hz.items[hz.count - 1] || add_even_points(log, (bg_grid){1, 0, 0}, &hz);
        bg_grid grid = bg_grid_of(hz.items, hz.count);
        done = done && bg_network_resample(&subject->network, log, subject->path, &grid, data);
    }
    free(hz.items);
    return done;
}

/* The data's frequencies, one between each two in the band, and the model's resonances, which can hide there. */
static bool list_checks(bg_log *log, const bg_network *data, double first_hz, const bg_macromodel *model,
                        bg_doubles *hz) {
    for (size_t i = 0; i < data->points; i++) {
        (void)BG_PUSH(log, *hz, data->hz[i]);
        if (data->hz[i] >= first_hz && i + 1 < data->points)
            (void)BG_PUSH(log, *hz, data->hz[i] + BETWEEN * (data->hz[i + 1] - data->hz[i]));
    }
    for (size_t k = 0; k < model->order; k++) {
        double resonance = cimag(model->poles[k]) * model->hz;
        if (resonance > first_hz && resonance < bg_last_hz(data))
            (void)BG_PUSH(log, *hz, resonance);
    }
    hz->count = bg_sort_distinct(hz->items, hz->count);
    return bg_has_memory(log);
}

/* Quietly, as the band has been simulated before. If it fails, as at a limit on the points, the data stays as it is. */
static bool sample_between(bg_log *log, const bg_subject *subject, double first_hz, const bg_macromodel *model,
                           bg_network *data) {
    bg_doubles hz = {0};
    bg_network finer;
    bg_log quiet;
    bg_log_start(&quiet, NULL);
    bool done = list_checks(log, data, first_hz, model, &hz);
    if (done && hz.items) {
        bg_grid grid = bg_grid_of(hz.items, hz.count);
        if (bg_subject_at(&quiet, subject, &grid, &finer)) {
            bg_network_free(data);
            *data = finer;
        }
    }
    free(hz.items);
    return done;
}

/* A netlist's model is judged between the points that it was fitted to, and fitted again if it fails only there. */
static bool find_model(bg_log *log, const bg_subject *subject, bg_export_job *job, bg_network *data,
                       bg_macromodel *model) {
    const bg_fit_request *request = &job->request;
    for (int fits = 1;; fits++) {
        if (!bg_fit_macromodel(log, data, request, model, &job->report))
            return false;
        bool kept_its_points = job->report.largest_error <= request->tolerance;
        if (subject->netlist && !(sample_between(log, subject, request->first_hz, model, data) &&
                                  bg_judge_macromodel(log, data, request, model, &job->report)))
            return false;
        if (!kept_its_points || job->report.largest_error <= request->tolerance || fits == MOST_FITS)
            return true;
        bg_macromodel_free(model);
    }
}

static void name_subcircuit(bg_span name, char *out, size_t room) {
    size_t length = 0;
    for (size_t i = 0; i < name.length && length + 1 < room; i++) {
        char c = name.at[i];
        out[length++] = (char)((unsigned char)c < 0x80 && (bg_is_name_char(c) || (i && c == '-')) ? c : '_');
    }
    memcpy(out + length, length ? "" : "model", length ? 1 : sizeof "model");
}

static void put_heading(bg_export_job *job, const char *path) {
    bg_put(&job->text, "* Written by bagley " BAGLEY_VERSION " from ");
    for (const char *c = bg_path_name(path).at; *c; c++)
        bg_put(&job->text, "%c", *c >= ' ' && *c < 0x7F ? *c : '?');
    bg_put(&job->text, "\n* A pin for each port, against node 0. It is stable%s.\n",
           job->report.is_passive ? " and passive" : ", but need not be passive");
    bg_put(&job->text, "* With %zu poles it is within |dS| = %s from %s to %s. Its noise is not the circuit's.\n",
           job->order, bg_number(job->report.largest_error, 3).text, bg_hertz(job->request.first_hz).text,
           bg_hertz(job->last_hz).text);
}

bool bg_export(bg_log *log, bg_subject *subject, bg_export_job *job) {
    bg_network data = {0};
    bg_macromodel model = {0};
    job->text.log = log;
    bg_subject_check_zeros(log, subject);
    bool done =
        sample_subject(log, subject, &job->request.first_hz, &data) && find_model(log, subject, job, &data, &model);
    if (done) {
        job->order = model.order;
        job->ports = model.ports;
        job->last_hz = bg_last_hz(&data);
        name_subcircuit(job->name, job->subcircuit, sizeof job->subcircuit);
        put_heading(job, subject->path);
        bg_put_subcircuit(&job->text, &model, data.ohms, job->subcircuit);
    }
    bg_macromodel_free(&model);
    bg_network_free(&data);
    return done && !log->status;
}
