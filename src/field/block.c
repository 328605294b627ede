#include "field/block.h"

#include "network/measure.h"

/* The band is widened by this share, so that a group delay can be found at its ends. */
#define MARGIN 2e-3
#define LOWEST_TOP_HZ 1e3
enum { MOST_PORTS_ON_THE_STACK = 12 };

typedef struct {
    bg_rational s;
    size_t ports;
} block;

void bg_field_session_free(bg_field_session *session) {
    for (size_t i = 0; i < session->solved.count; i++) {
        free(session->solved.items[i].shape.items);
        free(session->solved.items[i].pins.items);
        bg_field_solution_free(&session->solved.items[i].solution);
    }
    free(session->solved.items);
    session->solved.items = NULL;
    session->solved.count = session->solved.capacity = 0;
}

/* Taking the feeds out can leave a trace of gain, which no copper has. */
static void evaluate(const bg_function *self, const bg_math *math, const void *in, void *out) {
    (void)math;
    const block *data = self->data;
    const bg_lanes *hz = in;
    bg_complex_lanes *matrix = out;
    size_t ports = data->ports, entries = ports * ports;
    double complex
        few[(size_t)MOST_PORTS_ON_THE_STACK * MOST_PORTS_ON_THE_STACK + BG_PASSIVITY_ROOM(MOST_PORTS_ON_THE_STACK)];
    double complex *s =
        ports > MOST_PORTS_ON_THE_STACK ? malloc((entries + BG_PASSIVITY_ROOM(ports)) * sizeof *s) : few;
    for (int lane = 0; lane < BG_LANES; lane++) {
        if (s && (lane == 0 || (*hz)[lane] != (*hz)[lane - 1])) {
            bg_evaluate_rational(&data->s, (*hz)[lane], s);
            bg_make_passive(s, ports, s + entries);
        }
        for (size_t e = 0; e < entries; e++) { /* without memory, the solver reports no value */
            double complex value = s ? (s[e] + s[e % ports * ports + e / ports]) / 2 : NAN;
            matrix[e].re[lane] = creal(value);
            matrix[e].im[lane] = cimag(value);
        }
    }
    if (s != few)
        free(s);
}

static void add_numbers(bg_log *log, bg_bytes *bytes, const double *values, size_t count) {
    bg_append(log, bytes, (bg_span){(const char *)values, count * sizeof *values});
}

#define ADD_NUMBERS(log, bytes, ...)                                                                                   \
    add_numbers(log, bytes, (const double[]){__VA_ARGS__}, BG_COUNT(((const double[]){__VA_ARGS__})))

static bool describe(bg_log *log, const bg_field_problem *problem, bg_bytes *bytes) {
    const bg_laminate *l = &problem->laminate;
    ADD_NUMBERS(log, bytes, l->er, l->h, l->t, l->tand, l->rho, l->rough, l->fref, l->causal, problem->fineness,
                (double)problem->ports.count, (double)problem->holes.count);
    for (const bg_field_port *port = problem->ports.items; port < problem->ports.items + problem->ports.count; port++)
        ADD_NUMBERS(log, bytes, creal(port->pin.at), cimag(port->pin.at), carg(port->pin.outwards), port->pin.width,
                    port->wants_feed);
    for (size_t i = 0; i < problem->holes.count; i++)
        ADD_NUMBERS(log, bytes, creal(problem->holes.items[i].centre), cimag(problem->holes.items[i].centre),
                    problem->holes.items[i].diameter);
    for (size_t c = 0; c < problem->copper.contours.count; c++) {
        ADD_NUMBERS(log, bytes, (double)problem->copper.contours.items[c].count);
        add_numbers(log, bytes, (const double *)bg_contour_points(&problem->copper, c),
                    2 * problem->copper.contours.items[c].count);
    }
    return bg_has_memory(log);
}

static bg_solved_copper *find_or_solve(bg_log *log, bg_field_session *session, const bg_field_problem *problem,
                                       double lowest_hz, double highest_hz) {
    bg_solved_copper fresh = {.lowest_hz = problem->lowest_hz, .highest_hz = problem->highest_hz};
    bool done = describe(log, problem, &fresh.shape);
    for (size_t i = 0; done && !session->options.with_currents && i < session->solved.count; i++) {
        bg_solved_copper *known = &session->solved.items[i];
        if (known->lowest_hz <= lowest_hz && highest_hz <= known->highest_hz &&
            bg_identical(bg_bytes_span(&known->shape), bg_bytes_span(&fresh.shape))) {
            free(fresh.shape.items);
            return known;
        }
    }
    if (done && bg_solve_fields(log, problem, &session->options, &fresh.solution) &&
        BG_PUSH(log, session->solved, fresh))
        return &session->solved.items[session->solved.count - 1];
    free(fresh.shape.items);
    bg_field_solution_free(&fresh.solution);
    return NULL;
}

static bool add_block(bg_model *model, const bg_solved_copper *solved) {
    bg_log *log = model->log;
    size_t ports = solved->pins.count;
    block *data;
    bg_function *function;
    double ohms[BG_MAX_FIELD_PORTS];
    bg_unknown nodes[BG_MAX_FIELD_PORTS];
    if (!BG_ARENA_NEW(log, &model->arena, data, 1) || !BG_ARENA_NEW(log, &model->arena, function, 1))
        return false;
    data->ports = ports;
    bg_copy_rational(log, &solved->solution.s, &data->s);
    void *parts[] = {data->s.support.items, data->s.weights.items, data->s.values.items};
    for (size_t i = 0; i < BG_COUNT(parts); i++)
        bg_arena_adopt(log, &model->arena, parts[i]);
    if (!bg_has_memory(log))
        return false;
    for (size_t i = 0; i < ports; i++) {
        ohms[i] = BG_FIELD_OHMS;
        nodes[i] = solved->pins.items[i].node;
    }
    *function = (bg_function){1, 2 * ports * ports, evaluate, NULL, data};
    bg_add_scattering(model, nodes, BG_GROUND, ports, ohms, BG_APPLY(&model->graph, function, BG_HZ));
    return bg_has_memory(log);
}

bool bg_add_field_block(bg_model *model, bg_field_problem *problem, bool is_of_layout) {
    bg_field_session own = {0}, *session = model->fields ? model->fields : &own;
    if (model->is_never_swept || model->lowest_hz > model->highest_hz)
        return true;
    problem->fineness = session->fineness;
    problem->lowest_hz = model->lowest_hz * (1 - MARGIN);
    problem->highest_hz = fmax(LOWEST_TOP_HZ, model->highest_hz * (1 + MARGIN));
    bg_solved_copper *solved = find_or_solve(model->log, session, problem, model->lowest_hz, model->highest_hz);
    bool done = solved != NULL;
    if (done) {
        solved->is_of_layout = is_of_layout;
        solved->pins.count = 0;
        for (size_t i = 0; done && i < problem->ports.count; i++)
            done = BG_PUSH(model->log, solved->pins, problem->ports.items[i].pin);
        done = done && add_block(model, solved);
    }
    bg_field_session_free(&own);
    return done;
}
