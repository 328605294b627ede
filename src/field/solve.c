#include "field/solve.h"

#include "base/format.h"
#include "field/admission.h"
#include "field/basis.h"
#include "field/calibration.h"
#include "field/moments.h"
#include "network/measure.h"

#define DOUBTFUL_ERROR 2e-3
#define DOUBTFUL_GAIN 1.02

/* A shape on its way to a reduced model. */
typedef struct {
    bg_shape shape;
    bg_mesh mesh;
    bg_links links;
    bg_basis basis;
} subject;

typedef struct {
    bg_log *log;
    const bg_field_problem *problem;
    const bg_solve_options *options;
    bg_feed_groups groups;
    bg_medium medium;
    subject circuit;
    bg_reduced *standards;
    bg_calibrated models;
    bg_calibration_room *rooms; /* one for each thread */
    const double *hz;           /* of the samples being taken */
    double complex *samples;
} solver;

static void subject_free(subject *s) {
    bg_basis_free(&s->basis);
    bg_links_free(&s->links);
    bg_mesh_free(&s->mesh);
    bg_shape_free(&s->shape);
}

static bool make_mesh(const solver *s, subject *own) {
    const bg_shape *shape = &own->shape;
    bg_mesh_request request = {&shape->copper,         &shape->far_feeds,
                               &shape->seams,          &shape->holes,
                               s->problem->laminate.h, bg_shortest_wavelength(s->problem),
                               s->problem->fineness,   BG_MAX_FIELD_UNKNOWNS * 2 / 3};
    return bg_make_mesh(&own->mesh, s->log, &request);
}

/* The equation is tested at the dynamics' own frequencies, and at the band's ends. */
static bool reduce(const solver *s, subject *own) {
    const bg_medium *medium = &s->medium;
    size_t missing = SIZE_MAX, count = medium->dynamics.nodes;
    if (!bg_links_start(&own->links, s->log, &own->mesh, medium->laminate.h, &own->shape.holes,
                        own->shape.terminals.items, own->shape.terminals.count, &missing))
        return false;
    if (missing != SIZE_MAX) {
        bg_place place = s->problem->ports.items[missing % s->problem->ports.count].place;
        return bg_error(s->log, place.name,
                        "there is no copper at %s for the field solver to join it to\nput an mlin there",
                        bg_full_name(place).text);
    }
    double *k;
    if (!BG_NEW(s->log, k, count + 2))
        return false;
    memcpy(k, medium->dynamics.k, count * sizeof *k);
    k[count] = medium->lowest_k;
    k[count + 1] = medium->highest_k;
    bool done =
        bg_find_moments(&own->links, s->log) && bg_basis_start(&own->basis, medium, &own->links, own->shape.terminated);
    bg_show_progress(s->options->progress, own == &s->circuit ? BG_REDUCED : BG_FEEDS_DONE, BG_WHOLE_SOLVE);
    done = done && bg_refine_basis(&own->basis, k, count + 2);
    free(k);
    return done;
}

static bool solve_standards(solver *s) {
    bool done = BG_NEW(s->log, s->standards, s->groups.count + 1);
    for (size_t g = 0; done && g < s->groups.count; g++) {
        const bg_feed_group *group = &s->groups.items[g];
        if (group->same_as != g || !group->ports.count)
            continue;
        subject standard = {0};
        done = bg_shape_of_standard(s->log, s->problem, group, &standard.shape) && make_mesh(s, &standard) &&
               bg_check_field_mesh(s->log, s->problem, &standard.mesh, 2 * group->length, s->medium.blas.threads) &&
               reduce(s, &standard);
        if (done) {
            s->standards[g] = standard.basis.model;
            standard.basis.model = (bg_reduced){.medium = &s->medium};
        }
        subject_free(&standard);
    }
    return done;
}

static void take_sample(void *context, size_t worker, size_t piece) {
    const solver *s = context;
    size_t entries = s->problem->ports.count * s->problem->ports.count;
    if (!bg_scatter(&s->models, &s->rooms[worker], bg_wavenumber(&s->medium.laminate, s->hz[piece]),
                    s->samples + piece * entries, NULL))
        s->samples[piece * entries] = NAN;
}

static bool take_samples(void *context, const double *hz, size_t count, double complex *values) {
    solver *s = context;
    size_t entries = s->problem->ports.count * s->problem->ports.count;
    s->hz = hz;
    s->samples = values;
    if (!bg_share_out(&s->medium.blas, count, take_sample, s))
        return false;
    for (size_t i = 0; i < count * entries; i++)
        if (!isfinite(cabs(values[i])))
            return bg_fail(s->log, BAGLEY_NO_ANSWER, s->problem->name, "the copper's fields have no answer at %s",
                           bg_hertz(hz[i / entries]).text);
    return true;
}

static bool fit(solver *s, bg_rational *rational, double *error) {
    const bg_field_problem *problem = s->problem;
    for (size_t w = 0; w < s->medium.blas.threads; w++)
        if (!bg_calibration_room_start(&s->rooms[w], &s->models))
            return false;
    size_t poles = (size_t)((double)s->circuit.basis.resonances * (1 - problem->lowest_hz / problem->highest_hz));
    bg_rational_request request = {
        problem->ports.count * problem->ports.count, poles, problem->lowest_hz, problem->highest_hz, take_samples, s};
    return bg_fit_rational(&s->medium.blas, &request, rational, error);
}

/* A narrow resonance is the first to feel what the currents lack, so the equation is tested at each of those too. */
static bool sweep(solver *s, bg_rational *rational) {
    bg_doubles sharp = {0};
    double error = 0;
    size_t size = s->circuit.basis.model.size;
    bool done = BG_NEW(s->log, s->rooms, s->medium.blas.threads) && fit(s, rational, &error) &&
                bg_find_sharp_places(s->log, rational, s->problem->lowest_hz, s->problem->highest_hz, &sharp);
    bg_show_progress(s->options->progress, BG_FITTED, BG_WHOLE_SOLVE);
    for (size_t i = 0; i < sharp.count; i++)
        sharp.items[i] = bg_wavenumber(&s->medium.laminate, sharp.items[i]);
    done = done && bg_refine_basis(&s->circuit.basis, sharp.items, sharp.count);
    done = done && (s->circuit.basis.model.size == size || fit(s, rational, &error));
    free(sharp.items);
    if (done && !(error < DOUBTFUL_ERROR))
        bg_warn(s->log, s->problem->name,
                "between the frequencies that were solved, the fields may be off by %s\nsweep a narrower band",
                bg_number(error, 2).text);
    return done;
}

/* The feeds are taken out as if they were alone. Gain shows that they were not. */
static bool check_gain(const solver *s, const bg_rational *rational) {
    size_t ports = s->problem->ports.count;
    double complex *scratch;
    if (!BG_NEW(s->log, scratch, ports * (ports + 3)))
        return false;
    bg_peak peak = {DOUBTFUL_GAIN, -1};
    for (size_t i = 0; i < rational->support.count; i++) {
        double gain = bg_gain_above(peak.value, rational->values.items + i * rational->entries, ports, scratch);
        if (gain > peak.value)
            peak = (bg_peak){gain, rational->support.items[i]};
    }
    free(scratch);
    if (peak.hz >= 0)
        bg_warn(s->log, s->problem->name,
                "the fields are doubtful by %s or more near %s, where the ports' own lines couple to the copper\nlead "
                "the ports away from it",
                bg_number(peak.value - 1, 2).text, bg_quantity(peak.hz, 3, "Hz").text);
    return true;
}

static void add_currents(const solver *s, const double *coordinates, double *link_currents, double complex factor,
                         double complex *density) {
    const bg_links *links = &s->circuit.links;
    memcpy(link_currents, coordinates, links->links.count * sizeof *link_currents);
    bg_to_currents(links, link_currents);
    for (size_t i = 0; i < 2 * links->links.count; i++) {
        const bg_link *link = &links->links.items[i / 2];
        size_t cell = link->node[i % 2];
        for (size_t k = 0; k < BG_MEANS && cell < links->cells; k++)
            density[BG_MEANS * cell * s->problem->ports.count + k] += factor * link_currents[i / 2] *
                                                                      link->moment[i % 2][k] /
                                                                      (links->patches[cell].area * links->h * BG_ETA0);
    }
}

static bool find_currents(solver *s, bg_cell_currents *currents) {
    const bg_basis *basis = &s->circuit.basis;
    size_t ports = s->problem->ports.count, cells = s->circuit.links.cells, stride = s->circuit.links.links.count,
           size = basis->model.size;
    double complex *values;
    double *link_currents, k = (s->medium.lowest_k + s->medium.highest_k) / 2;
    BG_ALLOCATE(s->log, values, 2 * ports * ports);
    BG_ALLOCATE(s->log, link_currents, stride);
    BG_ALLOCATE(s->log, currents->density, BG_MEANS * cells * ports);
    bool done = bg_has_memory(s->log) && (bg_scatter(&s->models, &s->rooms[0], k, values, values + ports * ports) ||
                                          bg_fail(s->log, BAGLEY_NO_ANSWER, s->problem->name,
                                                  "the copper shorts a port, so its voltages do not fix its currents"));
    for (size_t i = 0; done && i < ports * size; i++) {
        double complex amplitude = 0;
        for (size_t source = 0; source < ports; source++)
            amplitude +=
                s->rooms[0].circuit.amplitudes[source * size + i % size] * values[(ports + i / size) * ports + source];
        add_currents(s, basis->currents.items + i % size * stride, link_currents, amplitude,
                     currents->density + BG_MEANS * (i / size));
    }
    for (size_t cell = 0; done && cell < cells; cell++) {
        if (bg_region_contains(&s->circuit.shape.feeds, s->circuit.links.patches[cell].centre * s->circuit.links.h))
            continue;
        memmove(currents->density + BG_MEANS * currents->cells.count * ports,
                currents->density + BG_MEANS * cell * ports, BG_MEANS * ports * sizeof *values);
        done = BG_PUSH(s->log, currents->cells, s->circuit.mesh.cells.items[cell]);
    }
    free(values);
    free(link_currents);
    return done;
}

/* A feed fades out of sight, so only half of it counts towards what radiates. */
static bg_extent find_extent(const solver *s) {
    bg_box whole = bg_region_box(&s->problem->copper), visible = whole;
    double longest = 0;
    for (size_t i = 0; i < s->problem->ports.count; i++) {
        bg_pin pin = s->problem->ports.items[i].pin;
        whole = bg_box_union(whole, bg_box_grown(bg_box_with(BG_EMPTY_BOX, pin.at), pin.width));
        visible = bg_box_with(visible, pin.at);
    }
    for (const bg_feed_group *group = s->groups.items; group && group < s->groups.items + s->groups.count; group++) {
        for (size_t i = 0; i < group->ports.count; i++) {
            bg_pin pin = s->problem->ports.items[group->ports.items[i]].pin;
            visible = bg_box_with(visible, pin.at + pin.outwards * group->length / 2);
        }
        longest = fmax(longest, group->length);
    }
    return (bg_extent){1.2 * (bg_box_diagonal(whole) + 2 * longest), fmax(longest, bg_box_diagonal(visible))};
}

static bool prepare(solver *s, bg_extent *extent) {
    const bg_field_problem *problem = s->problem;
    bg_clipper *clipper = bg_clipper_open(s->log);
    bool done = clipper && bg_check_field_problem(s->log, problem, find_extent(s).radiating) &&
                bg_plan_feeds(s->log, clipper, problem, &s->groups) &&
                bg_shape_of_problem(s->log, clipper, problem, &s->groups, &s->circuit.shape);
    bg_clipper_close(clipper);
    if (!done)
        return false;
    if (!s->circuit.shape.copper.contours.count)
        return bg_error(s->log, problem->name,
                        "the microstrip here has no area for the field solver to work on\nadd an mlin");
    *extent = find_extent(s);
    return make_mesh(s, &s->circuit) && bg_check_field_mesh(s->log, problem, &s->circuit.mesh, extent->radiating,
                                                            bg_thread_count(s->options->threads, BG_MAX_THREADS));
}

static bool solve(solver *s, bg_extent extent, bg_field_solution *solution) {
    if (!bg_medium_start(&s->medium, s->problem->lowest_hz, s->problem->highest_hz, extent) || !solve_standards(s) ||
        !reduce(s, &s->circuit))
        return false;
    s->models = (bg_calibrated){&s->circuit.basis.model, &s->groups, s->standards};
    if (!sweep(s, &solution->s) || !check_gain(s, &solution->s))
        return false;
    if (s->options->verbose)
        bg_note(s->log, BG_NOWHERE,
                "fields: %zu unknowns on %zu cells; %zu frequencies solved, with %zu currents; a fit of degree %zu",
                s->circuit.links.coordinates, s->circuit.links.cells, s->circuit.basis.tested,
                s->circuit.basis.model.size, solution->s.support.count - 1);
    return !s->options->with_currents || find_currents(s, &solution->currents);
}

bool bg_solve_fields(bg_log *log, const bg_field_problem *problem, const bg_solve_options *options,
                     bg_field_solution *solution) {
    solver s = {log, problem, options, .medium.laminate = problem->laminate};
    bg_extent extent;
    *solution = (bg_field_solution){0};
    bool done = prepare(&s, &extent) && bg_blas_open(&s.medium.blas, log, options->threads, options->progress);
    if (done) {
        done = solve(&s, extent, solution);
        bg_blas_close(&s.medium.blas);
    }
    for (size_t w = 0; s.rooms && w < s.medium.blas.threads; w++)
        bg_calibration_room_free(&s.rooms[w]);
    for (size_t g = 0; s.standards && g < s.groups.count; g++)
        bg_reduced_free(&s.standards[g]);
    free(s.rooms);
    free(s.standards);
    subject_free(&s.circuit);
    bg_medium_free(&s.medium);
    bg_feed_groups_free(&s.groups);
    return done;
}

void bg_field_solution_free(bg_field_solution *solution) {
    bg_rational_free(&solution->s);
    free(solution->currents.cells.items);
    free(solution->currents.density);
    *solution = (bg_field_solution){0};
}
