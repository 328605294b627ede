#include "field/basis.h"

/* Resonances are found up to this many times the band's top, until their vectors are this near. */
#define BEYOND_THE_BAND 1.25
#define RESONANCE_RESIDUAL 3e-3
/* The error in S that is left, as it is estimated; and the least part of that which is worth a new current. */
#define TOLERANCE 1e-4
#define WORTH_ADDING 5e-6
#define NOTHING_NEW 1e-12
enum { MOST_ROUNDS = 12, SHEET_STEPS = 3 };

static const bg_blas *blas_of(const bg_basis *basis) {
    return &basis->system.medium->blas;
}

/* The rows of one kind from columns that have room for all the links, without gaps and times a factor. */
static void take_rows(const bg_directions *kind, const double *from, size_t stride, size_t count, double factor,
                      double *to) {
    for (size_t column = 0; column < count; column++)
        for (size_t row = 0; row < kind->rows; row++)
            to[column * kind->rows + row] = factor * from[column * stride + kind->first + row];
}

static void normalise(double *columns, size_t count, size_t rows) {
    for (double *column = columns; column < columns + count * rows; column += rows) {
        double squared = 1e-300;
        for (size_t row = 0; row < rows; row++)
            squared += column[row] * column[row];
        for (size_t row = 0; row < rows; row++)
            column[row] /= sqrt(squared);
    }
}

typedef struct {
    bg_scratch scratch;
    double *currents, *voltages, *block;
} stepper;

/* G^-1 A G^-T on the last `count` directions of one kind, into the stepper's block. The elastance has nothing to do
 * with loops, and a loop has no charge, so only that kind's own part of G is needed. */
static void step(const bg_basis *basis, stepper *s, const bg_directions *kind, size_t term, size_t count) {
    const bg_links *links = basis->system.links;
    size_t stride = links->links.count;
    const double *own_factor = basis->factor + kind->first * (stride + 1);
    memset(s->currents, 0, count * stride * sizeof *s->currents);
    for (size_t i = 0; i < count; i++)
        memcpy(s->currents + i * stride + kind->first, kind->columns.items + (kind->count - count + i) * kind->rows,
               kind->rows * sizeof *s->currents);
    bg_solve_triangle(blas_of(basis), "T", own_factor, kind->rows, stride, s->currents + kind->first, count, stride);
    for (size_t i = 0; i < count; i++)
        bg_to_currents(links, s->currents + i * stride);
    bg_apply_term(&basis->system, &s->scratch, term, s->currents, count, s->voltages);
    bg_solve_triangle(blas_of(basis), "N", own_factor, kind->rows, stride, s->voltages + kind->first, count, stride);
    take_rows(kind, s->voltages, stride, count, 1, s->block);
}

/* An eigenvalue of the Lanczos matrix is k^2 / (k^2 + shift^2) for a resonance at k. What a step leaves over says how
 * far each is from having converged. Those in the band, and the first beyond it, must have. */
static bool have_converged(bg_basis *basis, const bg_doubles *packed, const double *left_over, size_t block,
                           bool *converged) {
    const bg_medium *medium = basis->system.medium;
    size_t size = basis->charges.count, rows = basis->charges.rows;
    double *vectors, top = pow(BEYOND_THE_BAND * medium->highest_k, 2);
    if (!BG_NEW(blas_of(basis)->log, vectors, size * (size + 1) + rows))
        return false;
    double *values = vectors + size * size, *residual = values + size;
    for (size_t column = 0; column < size; column++)
        memcpy(vectors + column * size, packed->items + column * (column + 1) / 2, (column + 1) * sizeof *vectors);
    bool done = bg_eigenvectors(blas_of(basis), vectors, size, values);
    *converged = false;
    for (size_t i = 0; done && i < size && !*converged; i++) {
        double squared = 0, margin = values[i] - top / (top + pow(medium->shift, 2));
        bg_multiply_doubles(blas_of(basis), (bg_product){rows, 1, block, "N", "N"}, 1, left_over,
                            vectors + (i + 1) * size - block, 0, residual);
        for (size_t row = 0; row < rows; row++)
            squared += residual[row] * residual[row];
        if (sqrt(squared) > fmax(RESONANCE_RESIDUAL, margin / 10))
            break;
        *converged = margin > 0;
        basis->resonances = i;
    }
    free(vectors);
    return done;
}

static bool find_resonances(bg_basis *basis, stepper *s) {
    bg_directions *charges = &basis->charges;
    const bg_blas *blas = blas_of(basis);
    bg_doubles packed = {0}, shares = {0};
    bool converged = false, done = true;
    for (size_t block = charges->count; done && block && !converged;) {
        size_t size = charges->count;
        step(basis, s, charges, BG_ELASTANCE, block);
        done = BG_RESERVE(blas->log, shares, size * block) && BG_RESERVE(blas->log, packed, size * block) &&
               !bg_is_stopped(blas->progress);
        if (!done)
            break;
        bg_remove_known(blas, charges, s->block, block, shares.items);
        for (size_t column = 0; column < block; column++)
            for (size_t row = 0; row <= size - block + column; row++)
                packed.items[packed.count++] = shares.items[column * size + row];
        done = have_converged(basis, &packed, s->block, block, &converged) &&
               bg_add_directions(blas, charges, s->block, block, NOTHING_NEW);
        block = charges->count - size;
    }
    free(packed.items);
    free(shares.items);
    return done;
}

/* Towards 0 Hz a current leaves the edges and fills the metal, which changes too little of S to be found by its error.
 */
static bool add_even_currents(bg_basis *basis, stepper *s) {
    const bg_medium *medium = basis->system.medium;
    double k = bg_solvable_k(medium, medium->lowest_k);
    if (cabs(bg_term_factor(medium, BG_SHEET_RESISTANCE, k)) <=
        0.2 * cabs(bg_term_factor(medium, BG_SKIN_RESISTANCE, k)))
        return true;
    for (size_t round = 0, block = basis->loops.count; round < SHEET_STEPS && block; round++) {
        size_t before = basis->loops.count;
        step(basis, s, &basis->loops, BG_SHEET_RESISTANCE, block);
        normalise(s->block, block, basis->loops.rows);
        if (!bg_add_directions(&medium->blas, &basis->loops, s->block, block, 1e-6))
            return false;
        block = basis->loops.count - before;
    }
    return true;
}

/* From what the sources drive, and one field that is uneven all over, for the resonances that no source reaches. */
static bool add_first_directions(bg_basis *basis, stepper *s) {
    const bg_links *links = basis->system.links;
    size_t stride = links->links.count, sources = basis->model.sources;
    memcpy(s->voltages, basis->drive, sources * stride * sizeof *s->voltages);
    double *uneven = s->voltages + sources * stride;
    for (size_t i = links->loops; i < links->coordinates; i++) {
        bg_xy at = links->patches[links->links.items[i].node[1]].centre * basis->system.medium->shift;
        uneven[i] = sin(creal(at) + 2 * cimag(at) + 1) + sin(3 * creal(at) - cimag(at) + 2) +
                    cos(5 * cimag(at) + 4 * creal(at));
    }
    bg_solve_triangle(blas_of(basis), "N", basis->factor, links->coordinates, stride, s->voltages, sources + 1, stride);
    bg_directions *kinds[2] = {&basis->loops, &basis->charges};
    for (size_t k = 0; k < 2; k++) {
        take_rows(kinds[k], s->voltages, stride, sources + k, 1, s->block);
        normalise(s->block, sources + k, kinds[k]->rows);
        if (!bg_add_directions(blas_of(basis), kinds[k], s->block, sources + k, NOTHING_NEW))
            return false;
    }
    return true;
}

static bool find_static_currents(bg_basis *basis) {
    bg_log *log = blas_of(basis)->log;
    size_t vectors = basis->model.sources + 1, values = vectors * basis->system.links->links.count;
    stepper s = {0};
    bool done = bg_scratch_start(&s.scratch, log, basis->system.links, vectors) && BG_NEW(log, s.currents, 3 * values);
    if (done) {
        s.voltages = s.currents + values;
        s.block = s.voltages + values;
        done = add_first_directions(basis, &s) && find_resonances(basis, &s) && add_even_currents(basis, &s);
    }
    bg_scratch_free(&s.scratch);
    free(s.currents);
    return done;
}

static bool factor(bg_basis *basis) {
    const bg_links *links = basis->system.links;
    bool is_definite = false;
    if (!BG_NEW(blas_of(basis)->log, basis->factor, links->links.count * links->links.count) ||
        !bg_assemble(&basis->system, basis->factor) ||
        !bg_cholesky(blas_of(basis), basis->factor, links->coordinates, links->links.count, &is_definite))
        return false;
    return is_definite ||
           bg_fail(blas_of(basis)->log, BAGLEY_NO_ANSWER, BG_NOWHERE,
                   "the copper's mesh has cells too thin to solve\nremove any sliver, or try another --mesh");
}

bool bg_basis_start(bg_basis *basis, const bg_medium *medium, const bg_links *links, size_t terminated) {
    bg_log *log = medium->blas.log;
    size_t stride = links->links.count;
    *basis = (bg_basis){.model = {.medium = medium, .sources = links->terminals, .terminated = terminated},
                        .loops = {0, links->loops},
                        .charges = {links->loops, links->coordinates - links->loops}};
    BG_ALLOCATE(log, basis->model.terms, bg_term_count(medium));
    BG_ALLOCATE(log, basis->products, bg_term_count(medium));
    BG_ALLOCATE(log, basis->drive, links->terminals * stride);
    if (!bg_has_memory(log))
        return false;
    memcpy(basis->drive, links->drive, links->terminals * stride * sizeof *basis->drive);
    for (size_t s = 0; s < links->terminals; s++)
        bg_from_voltages(links, basis->drive + s * stride);
    return bg_system_start(&basis->system, medium, links) && factor(basis) && find_static_currents(basis) &&
           bg_project(basis);
}

void bg_basis_free(bg_basis *basis) {
    for (size_t term = 0; basis->products && term < bg_term_count(basis->model.medium); term++)
        free(basis->products[term].items);
    free(basis->products);
    free(basis->factor);
    free(basis->loops.columns.items);
    free(basis->charges.columns.items);
    free(basis->currents.items);
    free(basis->drive);
    bg_system_free(&basis->system);
    bg_reduced_free(&basis->model);
    *basis = (bg_basis){0};
}

/* Residuals: a real and an imaginary column for each source at each wavenumber. */
typedef struct {
    size_t columns;
    float *weights; /* for each term, of each current in each column */
    float *sums;
    double *values, *rows;
} residuals;

/* The sources, less their own resistance's share; and the weights for the rest. */
static void start_residuals(const bg_basis *basis, const bg_reduced_room *room, residuals *r, size_t first) {
    const bg_reduced *model = &basis->model;
    size_t size = model->size, stride = basis->system.links->links.count;
    for (size_t i = 0; i < 2 * model->sources; i++) {
        const double complex *amplitudes = room->amplitudes + i / 2 * size;
        for (size_t term = 0; term < bg_term_count(model->medium); term++) {
            for (size_t row = 0; row < size; row++) {
                double complex weight = room->factors[term] * amplitudes[row];
                r->weights[(term * r->columns + first + i) * size + row] =
                    (float)(i % 2 ? cimag(weight) : creal(weight));
            }
        }
        double *column = r->values + (first + i) * stride;
        for (size_t s = 0; s < model->sources; s++) {
            double complex voltage = s == i / 2;
            for (size_t row = 0; s < model->terminated && row < size; row++)
                voltage -= BG_SOURCE_OHMS / BG_ETA0 * model->drive.items[row * model->sources + s] * amplitudes[row];
            for (size_t row = 0; row < stride; row++)
                column[row] += (i % 2 ? cimag(voltage) : creal(voltage)) * basis->drive[s * stride + row];
        }
    }
}

static bool find_residuals(const bg_basis *basis, const double *k, size_t count, residuals *r) {
    const bg_reduced *model = &basis->model;
    const bg_blas *blas = blas_of(basis);
    size_t stride = basis->system.links->links.count, terms = bg_term_count(model->medium);
    bg_reduced_room room = {0};
    r->columns = 2 * model->sources * count;
    BG_ALLOCATE(blas->log, r->weights, terms * r->columns * model->size);
    BG_ALLOCATE(blas->log, r->sums, r->columns * stride);
    BG_ALLOCATE(blas->log, r->values, r->columns * stride);
    BG_ALLOCATE(blas->log, r->rows, r->columns * stride);
    bool done = bg_reduced_room_start(&room, model);
    for (size_t i = 0; done && i < count; i++)
        if (bg_solve_reduced(model, &room, k[i], NULL))
            start_residuals(basis, &room, r, 2 * model->sources * i);
    bg_reduced_room_free(&room);
    for (size_t term = 0; done && term < terms; term++)
        if (basis->products[term].count)
            bg_multiply_floats(blas, (bg_product){stride, r->columns, model->size, "N", "N"},
                               basis->products[term].items, r->weights + term * r->columns * model->size, 1, r->sums,
                               stride);
    for (size_t i = 0; done && i < r->columns * stride; i++)
        r->values[i] -= r->sums[i];
    if (done)
        bg_solve_triangle(blas, "N", basis->factor, basis->system.links->coordinates, stride, r->values, r->columns,
                          stride);
    return done;
}

/* Each is scaled so that its square is about the error that it leaves in S. Returns the largest of those. */
static double weigh_residuals(const bg_basis *basis, const bg_directions *kind, const double *k, size_t count,
                              residuals *r) {
    size_t stride = basis->system.links->links.count, each = r->columns / count;
    double shift = basis->system.medium->shift;
    for (size_t i = 0; i < count; i++) {
        double admittance = kind == &basis->loops ? shift * shift / fmax(k[i], 0.02 * shift) : k[i];
        take_rows(kind, r->values + i * each * stride, stride, each, sqrt(4 * BG_SOURCE_OHMS / BG_ETA0 * admittance),
                  r->rows + i * each * kind->rows);
    }
    return bg_remove_known(blas_of(basis), &(bg_directions){.rows = kind->rows}, r->rows, r->columns, NULL);
}

bool bg_refine_basis(bg_basis *basis, const double *k, size_t count) {
    bool done = true;
    basis->tested += count;
    for (size_t round = 0; done && count && round < MOST_ROUNDS; round++) {
        residuals r = {0};
        size_t before = basis->model.size;
        done = find_residuals(basis, k, count, &r);
        bg_directions *kinds[2] = {&basis->loops, &basis->charges};
        if (done && weigh_residuals(basis, kinds[0], k, count, &r) + weigh_residuals(basis, kinds[1], k, count, &r) >
                        TOLERANCE) {
            for (size_t i = 0; done && i < 2; i++) {
                weigh_residuals(basis, kinds[i], k, count, &r);
                done = bg_add_directions(blas_of(basis), kinds[i], r.rows, r.columns, WORTH_ADDING);
            }
        }
        free(r.weights);
        free(r.sums);
        free(r.values);
        free(r.rows);
        done = done && bg_project(basis);
        if (basis->model.size == before)
            break;
    }
    return done;
}
