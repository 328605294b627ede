/* Multiplies every term by the new currents, and adds their rows and columns to the reduced model. */
#include "field/basis.h"

enum { MOST_AT_ONCE = 128 };

typedef struct {
    bg_scratch scratch;
    double *voltages, *square;
} bench;

typedef struct {
    bg_basis *basis;
    size_t added;
    double *currents;
    bench *benches; /* one for each worker */
} projector;

static void find_coordinates(const bg_basis *basis, const bg_directions *directions, size_t first, size_t count,
                             double *coordinates) {
    size_t stride = basis->system.links->links.count;
    memset(coordinates, 0, count * stride * sizeof *coordinates);
    for (size_t i = 0; i < count; i++)
        memcpy(coordinates + i * stride + directions->first, directions->columns.items + (first + i) * directions->rows,
               directions->rows * sizeof *coordinates);
    bg_solve_triangle(&basis->system.medium->blas, "T", basis->factor, directions->first + directions->rows, stride,
                      coordinates, count, stride);
}

static void store_term(const projector *p, size_t term, const double *voltages, double *square) {
    bg_basis *basis = p->basis;
    size_t stride = basis->system.links->links.count, old = basis->model.size, size = old + p->added;
    bg_multiply_doubles(&basis->system.medium->blas, (bg_product){size, p->added, stride, "T", "N"}, 1,
                        basis->currents.items, voltages, 0, square);
    bg_doubles *packed = &basis->model.terms[term];
    for (size_t column = 0; column < p->added; column++)
        for (size_t row = 0; row <= old + column; row++)
            packed->items[packed->count++] = square[column * size + row];
    bg_floats *products = &basis->products[term];
    for (size_t i = 0; i < p->added * stride; i++)
        products->items[products->count++] = (float)voltages[i];
}

/* The nodes of the dynamics go first, as they take the longest. */
static void project_term(void *context, size_t worker, size_t piece) {
    const projector *p = context;
    const bg_system *system = &p->basis->system;
    bench *b = &p->benches[worker];
    size_t nodes = system->medium->dynamics.nodes, term = piece < nodes ? BG_STATIC_TERMS + 2 * piece : piece - nodes;
    if (!bg_needs_term(&system->medium->laminate, term))
        return;
    bg_apply_term(system, &b->scratch, term, p->currents, p->added, b->voltages);
    store_term(p, term, b->voltages, b->square);
    if (piece < nodes)
        store_term(p, term + 1, b->voltages + p->added * system->links->links.count, b->square);
}

static bool make_room(projector *p, size_t workers) {
    bg_basis *basis = p->basis;
    const bg_medium *medium = basis->system.medium;
    bg_log *log = medium->blas.log;
    size_t values = p->added * basis->system.links->links.count, size = basis->model.size + p->added;
    for (size_t term = 0; term < bg_term_count(medium); term++)
        if (bg_needs_term(&medium->laminate, term) && (!BG_RESERVE(log, basis->products[term], values) ||
                                                       !BG_RESERVE(log, basis->model.terms[term], p->added * size)))
            return false;
    if (!BG_NEW(log, p->benches, workers) || !BG_NEW(log, p->currents, values))
        return false;
    for (size_t w = 0; w < workers; w++) {
        bg_scratch_start(&p->benches[w].scratch, log, basis->system.links, p->added);
        BG_ALLOCATE(log, p->benches[w].voltages, 2 * values);
        BG_ALLOCATE(log, p->benches[w].square, size * p->added);
    }
    return bg_has_memory(log) && BG_RESERVE(log, basis->currents, values) &&
           BG_RESERVE(log, basis->model.is_loop, p->added) &&
           BG_RESERVE(log, basis->model.drive, p->added * basis->model.sources);
}

static void take_currents(projector *p, bg_directions *directions, size_t count) {
    bg_basis *basis = p->basis;
    bg_reduced *model = &basis->model;
    const bg_links *links = basis->system.links;
    size_t stride = links->links.count;
    double *coordinates = basis->currents.items + basis->currents.count;
    find_coordinates(basis, directions, directions->projected, count, coordinates);
    bg_multiply_doubles(&model->medium->blas, (bg_product){model->sources, count, stride, "T", "N"}, 1, basis->drive,
                        coordinates, 0, model->drive.items + model->drive.count);
    for (size_t i = 0; i < count; i++) {
        double *currents = p->currents + (model->is_loop.count - model->size) * stride;
        memcpy(currents, coordinates + i * stride, stride * sizeof *currents);
        bg_to_currents(links, currents);
        model->is_loop.items[model->is_loop.count++] = directions == &basis->loops;
    }
    directions->projected += count;
    basis->currents.count += count * stride;
    model->drive.count += count * model->sources;
}

static size_t at_most(size_t count, size_t most) {
    return count < most ? count : most;
}

bool bg_project(bg_basis *basis) {
    const bg_medium *medium = basis->system.medium;
    size_t pieces = BG_STATIC_TERMS + medium->dynamics.nodes, workers = bg_thread_count(medium->blas.threads, pieces);
    for (bool done = true;;) {
        size_t loops = at_most(basis->loops.count - basis->loops.projected, MOST_AT_ONCE);
        size_t charges = at_most(basis->charges.count - basis->charges.projected, MOST_AT_ONCE - loops);
        if (!done || loops + charges == 0)
            return done;
        projector p = {basis, loops + charges};
        done = make_room(&p, workers);
        if (done) {
            take_currents(&p, &basis->loops, loops);
            take_currents(&p, &basis->charges, charges);
            done = bg_share_out(&medium->blas, pieces, project_term, &p);
            basis->model.size += p.added;
        }
        for (size_t w = 0; p.benches && w < workers; w++) {
            bg_scratch_free(&p.benches[w].scratch);
            free(p.benches[w].voltages);
            free(p.benches[w].square);
        }
        free(p.benches);
        free(p.currents);
    }
}
