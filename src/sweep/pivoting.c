/* A singular matrix need not mean that there are no S-parameters: a current may circle a lossless ring unseen. So
 * a doubtful matrix is factored again with a trace of loss everywhere, which makes that of any passive circuit
 * regular, and the solution is refined against the true one. If the residual goes away, the answer stands. */
#include "sweep/pivoting.h"

/* All relative to rows scaled to a largest entry of 1. */
#define DOUBTFUL_PIVOT 1e-14
#define DAMPING 1e-12
#define SETTLED_RESIDUAL 2e-15
#define CONTRADICTION 1e-6

enum { PLAIN_REFINEMENTS = 1, DAMPED_REFINEMENTS = 8 };

static double size_of(double complex z) {
    return fabs(creal(z)) + fabs(cimag(z));
}

static double largest(const double complex *x, size_t count) {
    double most = 0;
    for (size_t i = 0; i < count; i++)
        most = size_of(x[i]) > most || isnan(size_of(x[i])) ? size_of(x[i]) : most;
    return most;
}

void bg_klu_defaults(klu_common *common) {
    klu_defaults(common);
    common->btf = 0;    /* the pattern is symmetric, so there are no blocks to find */
    common->scale = -1; /* rows are scaled here, and the pattern is sound */
}

bool bg_pivoting_start(bg_pivoting *solver, bg_log *log, bg_arena *arena, const bg_model *model,
                       const bg_matrix *matrix, klu_symbolic *ordering) {
    size_t n = matrix->size;
    *solver = (bg_pivoting){.model = model, .matrix = matrix, .ordering = ordering, .dense.size = n};
    bg_klu_defaults(&solver->common);
    BG_ARENA_ALLOCATE(log, arena, solver->values, matrix->entries);
    BG_ARENA_ALLOCATE(log, arena, solver->diagonal, n);
    BG_ARENA_ALLOCATE(log, arena, solver->drive, n);
    BG_ARENA_ALLOCATE(log, arena, solver->x, n);
    BG_ARENA_ALLOCATE(log, arena, solver->residual, n);
    BG_ARENA_ALLOCATE(log, arena, solver->row_scale, n);
    if (!ordering) {
        BG_ARENA_ALLOCATE(log, arena, solver->dense.matrix, n * n);
        BG_ARENA_ALLOCATE(log, arena, solver->dense.order, n);
    }
    return bg_has_memory(log);
}

void bg_pivoting_free(bg_pivoting *solver) {
    if (solver->factors)
        klu_z_free_numeric(&solver->factors, &solver->common);
}

/* Returns an unknown whose row is not finite, or ground. */
static bg_unknown scale_rows(bg_pivoting *solver) {
    const bg_matrix *matrix = solver->matrix;
    double *scale = solver->row_scale;
    memset(scale, 0, matrix->size * sizeof *scale);
    bg_unknown faulty = BG_GROUND;
    for (size_t e = 0; e < matrix->entries; e++) {
        double size = size_of(solver->values[e]);
        int row = matrix->row[e];
        if (!isfinite(size) && (!faulty || !solver->model->unknowns.items[row + 1].is_node))
            faulty = (bg_unknown)row + 1;
        scale[row] = size > scale[row] ? size : scale[row];
    }
    for (size_t i = 0; i < matrix->size; i++)
        scale[i] = scale[i] > 1e-200 ? 1 / scale[i] : 1;
    for (size_t e = 0; e < matrix->entries; e++)
        solver->values[e] *= scale[matrix->row[e]];
    return faulty;
}

/* These return the size of the smallest pivot. */
static double factor_sparse(bg_pivoting *solver, double threshold) {
    bg_pivoting_free(solver);
    solver->common.tol = threshold;
    solver->factors = klu_z_factor(solver->matrix->column_start, solver->matrix->row, (double *)solver->values,
                                   solver->ordering, &solver->common);
    double smallest = solver->factors ? INFINITY : 0;
    for (size_t i = 0; solver->factors && i < solver->matrix->size; i++) {
        double size = size_of(((const double complex *)solver->factors->Udiag)[i]);
        smallest = size >= smallest ? smallest : isnan(size) ? 0 : size;
    }
    return smallest;
}

static double factor_dense(bg_pivoting *solver) {
    const bg_matrix *matrix = solver->matrix;
    size_t n = matrix->size;
    memset(solver->dense.matrix, 0, n * n * sizeof *solver->dense.matrix);
    for (size_t column = 0; column < n; column++)
        for (int e = matrix->column_start[column]; e < matrix->column_start[column + 1]; e++)
            solver->dense.matrix[(size_t)matrix->row[e] * n + column] = solver->values[e];
    return bg_lu_factor(&solver->dense);
}

static double factor(bg_pivoting *solver, double damping) {
    const int *diagonal = solver->matrix->column_start;
    for (size_t i = 0; i < solver->matrix->size; i++) {
        solver->diagonal[i] = solver->values[diagonal[i]];
        solver->values[diagonal[i]] += damping;
    }
    double smallest = solver->ordering ? factor_sparse(solver, 0.1) : factor_dense(solver);
    for (size_t i = 0; i < solver->matrix->size; i++)
        solver->values[diagonal[i]] = solver->diagonal[i];
    return smallest;
}

static bool lacked_memory(const bg_pivoting *solver) {
    return solver->common.status < KLU_OK;
}

bg_verdict bg_pivoting_choose(bg_pivoting *solver, double threshold) {
    if (!isfinite(largest(solver->values, solver->matrix->entries)))
        return BG_NOT_FINITE;
    return factor_sparse(solver, threshold) > 0 ? BG_SOLVED_WELL
           : lacked_memory(solver)              ? BG_OUT_OF_MEMORY
                                                : BG_UNBOUNDED;
}

static void substitute(bg_pivoting *solver, double complex *x) {
    if (solver->ordering)
        klu_z_solve(solver->ordering, solver->factors, (int)solver->matrix->size, 1, (double *)x, &solver->common);
    else
        bg_lu_solve(&solver->dense, x);
}

/* Without C's care for infinities, which takes longer than the product. */
static double complex plain_product(double complex a, double complex b) {
    return CMPLX(creal(a) * creal(b) - cimag(a) * cimag(b), creal(a) * cimag(b) + cimag(a) * creal(b));
}

static double find_residual(bg_pivoting *solver) {
    const bg_matrix *matrix = solver->matrix;
    memcpy(solver->residual, solver->drive, matrix->size * sizeof *solver->residual);
    for (size_t column = 0; column < matrix->size; column++)
        for (int e = matrix->column_start[column]; e < matrix->column_start[column + 1]; e++)
            solver->residual[matrix->row[e]] -= plain_product(solver->values[e], solver->x[column]);
    return largest(solver->residual, matrix->size);
}

/* Whether the true equations are met. */
static bool solve_for_port(bg_pivoting *solver, const bg_port *port, int refinements) {
    size_t n = solver->matrix->size;
    memset(solver->drive, 0, n * sizeof *solver->drive);
    if (port->plus != BG_GROUND)
        solver->drive[port->plus - 1] += solver->row_scale[port->plus - 1];
    if (port->minus != BG_GROUND)
        solver->drive[port->minus - 1] -= solver->row_scale[port->minus - 1];
    memcpy(solver->x, solver->drive, n * sizeof *solver->x);
    substitute(solver, solver->x);
    double drive = largest(solver->drive, n), left = find_residual(solver);
    for (; refinements && left > SETTLED_RESIDUAL * drive; refinements--) {
        substitute(solver, solver->residual);
        for (size_t i = 0; i < n; i++)
            solver->x[i] += solver->residual[i];
        left = find_residual(solver);
    }
    return left <= CONTRADICTION * drive;
}

static double complex port_voltage(const bg_pivoting *solver, const bg_port *port) {
    return (port->plus ? solver->x[port->plus - 1] : 0) - (port->minus ? solver->x[port->minus - 1] : 0);
}

/* The first node that has a fair share of a runaway solution, or failing that its largest part. */
static bg_outcome blame(const bg_pivoting *solver, bg_verdict verdict) {
    size_t n = solver->matrix->size, found = 0;
    double most = largest(solver->x, n);
    for (size_t i = n; i--;)
        if (size_of(solver->x[i]) == most)
            found = i;
    for (size_t i = n; i--;)
        if (solver->model->unknowns.items[i + 1].is_node && size_of(solver->x[i]) > 0.5 * most)
            found = i;
    return (bg_outcome){verdict, (bg_unknown)found + 1};
}

/* A node whose row is empty is the cause; the largest voltage may be only its amplified effect. */
static bg_outcome blame_floating(bg_pivoting *solver) {
    const bg_matrix *matrix = solver->matrix;
    bg_outcome outcome = blame(solver, BG_UNDETERMINED);
    memset(solver->residual, 0, matrix->size * sizeof *solver->residual);
    for (size_t e = 0; e < matrix->entries; e++)
        solver->residual[matrix->row[e]] += size_of(solver->values[e]);
    for (size_t e = 0, column = 0; e < matrix->entries; e++) {
        column += (int)e == matrix->column_start[column + 1];
        if (solver->residual[column] == 0 && solver->values[e] != 0)
            outcome.culprit = (bg_unknown)column + 1;
    }
    return outcome;
}

/* Inverse iteration leaves only what the equations do not fix. Only a controlled source can show that at a port. */
static bg_outcome check_determined(bg_pivoting *solver) {
    size_t n = solver->matrix->size;
    for (size_t i = 0; i < n; i++)
        solver->x[i] = 1 + 0.5 * sin((double)i);
    for (int round = 0; round < 2; round++) {
        for (size_t i = 0; i < n; i++)
            solver->x[i] *= DAMPING;
        substitute(solver, solver->x);
    }
    for (size_t i = 0; i < solver->model->ports.count; i++)
        if (!(size_of(port_voltage(solver, &solver->model->ports.items[i])) < CONTRADICTION))
            return blame_floating(solver);
    return (bg_outcome){BG_SOLVED_WELL, BG_GROUND};
}

static bool solve_for_ports(bg_pivoting *solver, int refinements, double complex *response) {
    const bg_port *ports = solver->model->ports.items;
    size_t count = solver->model->ports.count;
    for (size_t driven = 0; driven < count; driven++) {
        if (!solve_for_port(solver, &ports[driven], refinements))
            return false;
        if (solver->solutions)
            memcpy(solver->solutions + driven * solver->matrix->size, solver->x,
                   solver->matrix->size * sizeof *solver->x);
        for (size_t heard = 0; heard < count; heard++)
            response[heard * count + driven] = port_voltage(solver, &ports[heard]);
    }
    return true;
}

bg_outcome bg_pivoting_solve(bg_pivoting *solver, double complex *response) {
    size_t count = solver->model->ports.count;
    if (!solver->matrix->size) {
        memset(response, 0, count * count * sizeof *response);
        return (bg_outcome){BG_SOLVED_WELL, BG_GROUND};
    }
    bg_unknown faulty = scale_rows(solver);
    if (faulty)
        return (bg_outcome){BG_NOT_FINITE, faulty};
    if (factor(solver, 0) > DOUBTFUL_PIVOT && solve_for_ports(solver, PLAIN_REFINEMENTS, response))
        return (bg_outcome){BG_SOLVED_WELL, BG_GROUND};
    if (lacked_memory(solver) || factor(solver, DAMPING) == 0)
        return (bg_outcome){lacked_memory(solver) ? BG_OUT_OF_MEMORY : BG_UNBOUNDED, 1};
    if (!solve_for_ports(solver, DAMPED_REFINEMENTS, response))
        return blame(solver, BG_UNBOUNDED);
    return solver->model->reciprocal ? (bg_outcome){BG_SOLVED_WELL, BG_GROUND} : check_determined(solver);
}
