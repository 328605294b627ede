/* A term times some vectors: the links' currents are gathered into the cells' moments, a kernel is applied between the
 * cells, and the result is spread back over the links. */
#include "field/system.h"

enum { TILE_ROWS = 64 };

typedef struct {
    size_t first, count;
    bool only_visible;
} moments;

bool bg_scratch_start(bg_scratch *scratch, bg_log *log, const bg_links *links, size_t vectors) {
    BG_ALLOCATE(log, scratch->in, BG_MOMENTS * links->cells * vectors);
    BG_ALLOCATE(log, scratch->out, BG_MOMENTS * links->cells * vectors);
    BG_ALLOCATE(log, scratch->tile, (size_t)4 * TILE_ROWS * links->cells);
    BG_ALLOCATE(log, scratch->cells, BG_MOMENTS * links->cells);
    BG_ALLOCATE(log, scratch->posts, 3 * (links->holes + links->terminals) * vectors);
    return bg_has_memory(log);
}

void bg_scratch_free(bg_scratch *scratch) {
    free(scratch->in);
    free(scratch->out);
    free(scratch->tile);
    free(scratch->cells);
    free(scratch->posts);
    *scratch = (bg_scratch){0};
}

/* A column for each moment of each vector. The sums are in doubles, so that a loop leaves no charge. */
static void gather(const bg_links *links, bg_scratch *scratch, moments which, const double *currents, size_t vectors,
                   float *columns) {
    size_t size = which.count * links->cells;
    for (size_t v = 0; v < vectors; v++, currents += links->links.count, columns += size) {
        memset(scratch->cells, 0, size * sizeof *scratch->cells);
        for (size_t i = 0; i < links->links.count; i++) {
            const bg_link *link = &links->links.items[i];
            double current = which.only_visible ? link->visibility * currents[i] : currents[i];
            for (size_t end = 0; end < 2; end++)
                for (size_t k = 0; k < which.count && bg_is_cell(links, link->node[end]); k++)
                    scratch->cells[k * links->cells + link->node[end]] += current * link->moment[end][which.first + k];
        }
        for (size_t i = 0; i < size; i++)
            columns[i] = (float)scratch->cells[i];
    }
}

/* Adds to the links' voltages. The cells' values stand `step` apart. */
static void spread(const bg_links *links, moments which, const float *columns, size_t step, size_t vectors,
                   double *voltages) {
    for (size_t v = 0; v < vectors; v++, voltages += links->links.count, columns += step * which.count * links->cells) {
        for (size_t i = 0; i < links->links.count; i++) {
            const bg_link *link = &links->links.items[i];
            double sum = 0;
            for (size_t end = 0; end < 2; end++)
                for (size_t k = 0; k < which.count && bg_is_cell(links, link->node[end]); k++)
                    sum += link->moment[end][which.first + k] * columns[step * (k * links->cells + link->node[end])];
            voltages[i] += which.only_visible ? link->visibility * sum : sum;
        }
    }
}

/* `kernel` is NULL for a term that has only each cell's own part. */
static void apply_kernel(const bg_system *system, bg_scratch *scratch, size_t term, const float *kernel, moments which,
                         const double *currents, size_t vectors, double *voltages) {
    const bg_links *links = system->links;
    size_t cells = links->cells, columns = which.count * vectors;
    gather(links, scratch, which, currents, vectors, scratch->in);
    if (kernel)
        bg_multiply_floats(&system->medium->blas, (bg_product){cells, columns, cells, "N", "N"}, kernel, scratch->in, 0,
                           scratch->out, cells);
    else
        memset(scratch->out, 0, cells * columns * sizeof *scratch->out);
    for (size_t i = 0; (term == BG_SHEET_RESISTANCE || term == BG_SKIN_RESISTANCE) && i < cells * columns; i++) {
        double share = term == BG_SKIN_RESISTANCE ? system->skin_share[i % cells] : 1;
        scratch->out[i] += (float)(share / links->patches[i % cells].area) * scratch->in[i];
    }
    spread(links, which, scratch->out, 1, vectors, voltages);
}

/* A via's wall is metal like the rest, and as long as the substrate is high. */
static void add_wall_resistance(const bg_system *system, const double *currents, size_t vectors, double *voltages) {
    const bg_links *links = system->links;
    for (size_t k = 0; k < system->walls.count; k++) {
        uint32_t link = system->walls.items[k].link;
        const bg_border *border = &links->mesh->borders.items[links->links.items[link].border];
        for (size_t i = link; i < vectors * links->links.count; i += links->links.count)
            voltages[i] += currents[i] * links->h / bg_length(border->to - border->from);
    }
}

static void add_local_inductance(const bg_system *system, bg_scratch *scratch, const double *currents,
                                 double *voltages) {
    const bg_links *links = system->links;
    const moments charges = {BG_DIVERGENCE, 1};
    for (size_t i = 0; i < links->eddies.count; i++) {
        bg_link_pair pair = links->eddies.items[i];
        voltages[pair.row / 2] += bg_eddy_inductance(system, pair) * currents[pair.column];
    }
    if (!system->walls.count)
        return;
    gather(links, scratch, charges, currents, 1, scratch->in);
    memset(scratch->out, 0, links->cells * sizeof *scratch->out);
    for (size_t k = 0; k < system->walls.count; k++) {
        const bg_wall *wall = &system->walls.items[k];
        double upwards = bg_upwards(links, &links->links.items[wall->link]), sum = 0;
        for (size_t cell = 0; cell < links->cells; cell++) {
            sum += wall->to_charges[cell] * scratch->in[cell];
            scratch->out[cell] += wall->to_charges[cell] * (float)(upwards * currents[wall->link]);
        }
        for (size_t other = 0; other < system->walls.count; other++) {
            uint32_t link = system->walls.items[other].link;
            sum += wall->to_walls[other] * bg_upwards(links, &links->links.items[link]) * currents[link];
        }
        voltages[wall->link] += upwards * sum;
    }
    spread(links, charges, scratch->out, 1, 1, voltages);
}

/* The kernels are read from the tables a few rows at a time, with each real part beside its imaginary part. */
static void multiply_by_tables(const bg_system *system, bg_scratch *scratch, size_t node, size_t vectors) {
    const bg_dynamics *dynamics = &system->medium->dynamics;
    const bg_float4 *table = dynamics->level + node * dynamics->steps;
    size_t cells = system->links->cells, currents = BG_MEANS * vectors;
    for (size_t first = 0; first < cells; first += TILE_ROWS) {
        size_t rows = cells - first < TILE_ROWS ? cells - first : TILE_ROWS;
        float *of_currents = scratch->tile, *of_charges = of_currents + 2 * rows * cells;
        for (size_t column = 0; column < cells; column++) {
            const float *places = system->places + column * cells + first;
            for (size_t row = 0; row < rows; row++) {
                bg_float4 both = bg_read_table(table, places[row]);
                memcpy(of_currents + 2 * (column * rows + row), &both, 2 * sizeof(float));
                memcpy(of_charges + 2 * (column * rows + row), (float *)&both + 2, 2 * sizeof(float));
            }
        }
        bg_multiply_floats(&system->medium->blas, (bg_product){2 * rows, currents, cells, "N", "N"}, of_currents,
                           scratch->in, 0, scratch->out + 2 * first, 2 * cells);
        bg_multiply_floats(&system->medium->blas, (bg_product){2 * rows, vectors, cells, "N", "N"}, of_charges,
                           scratch->in + currents * cells, 0, scratch->out + 2 * (currents * cells + first), 2 * cells);
    }
}

static bg_float4 upright_kernels(const bg_dynamics *dynamics, size_t node, bg_post post, bg_xy centre,
                                 double variance) {
    double squared = bg_dot(post.centre - centre, post.centre - centre) + (post.variance + variance);
    return bg_read_table(dynamics->upright + node * dynamics->steps, bg_place_in_table(dynamics, squared));
}

/* Adds to the charges' potentials in the scratch, and to the voltages of the posts' own links. */
static void add_posts(const bg_system *system, bg_scratch *scratch, size_t node, const double *currents, size_t vectors,
                      double *voltages) {
    const bg_links *links = system->links;
    size_t cells = links->cells, count = links->links.count, posts = links->holes + links->terminals;
    const float *charges = scratch->in + BG_MEANS * vectors * cells;
    float *potentials = scratch->out + (size_t)2 * BG_MEANS * vectors * cells;
    double *up = scratch->posts, *along = up + posts * vectors; /* the second has both parts */
    memset(up, 0, 3 * posts * vectors * sizeof *up);
    for (size_t i = 0; i < count; i++)
        for (size_t v = 0; links->links.items[i].post != BG_NONE && v < vectors; v++)
            up[links->links.items[i].post * vectors + v] +=
                bg_upwards(links, &links->links.items[i]) * currents[v * count + i];
    for (size_t post = 0; post < posts; post++) {
        for (size_t cell = 0; links->posts[post].is_used && cell < cells; cell++) {
            bg_float4 kernel = upright_kernels(&system->medium->dynamics, node, links->posts[post],
                                               links->patches[cell].centre, links->patches[cell].variance);
            for (size_t i = 0; i < 2 * vectors; i++) {
                along[2 * post * vectors + i] += kernel[i % 2] * charges[i / 2 * cells + cell];
                potentials[2 * (i / 2 * cells + cell) + i % 2] += kernel[i % 2] * (float)up[post * vectors + i / 2];
            }
        }
        for (size_t other = 0; other < posts; other++) {
            bg_float4 kernel = upright_kernels(&system->medium->dynamics, node, links->posts[post],
                                               links->posts[other].centre, links->posts[other].variance);
            for (size_t i = 0; i < 2 * vectors; i++)
                along[2 * post * vectors + i] += kernel[2 + i % 2] * up[other * vectors + i / 2];
        }
    }
    for (size_t k = 0; k < count; k++) {
        const bg_link *link = &links->links.items[k];
        for (size_t i = 0; link->post != BG_NONE && i < 2 * vectors; i++)
            voltages[(i % 2 * vectors + i / 2) * count + k] +=
                bg_upwards(links, link) * along[(size_t)2 * link->post * vectors + i];
    }
}

static void apply_node(const bg_system *system, bg_scratch *scratch, size_t node, const double *currents,
                       size_t vectors, double *voltages) {
    const bg_links *links = system->links;
    const moments means = {BG_MEAN, BG_MEANS, true}, charges = {BG_DIVERGENCE, 1, true};
    size_t after_means = BG_MEANS * vectors * links->cells;
    gather(links, scratch, means, currents, vectors, scratch->in);
    gather(links, scratch, charges, currents, vectors, scratch->in + after_means);
    multiply_by_tables(system, scratch, node, vectors);
    add_posts(system, scratch, node, currents, vectors, voltages);
    for (size_t part = 0; part < 2; part++, voltages += vectors * links->links.count) {
        spread(links, means, scratch->out + part, 2, vectors, voltages);
        spread(links, charges, scratch->out + 2 * after_means + part, 2, vectors, voltages);
    }
}

void bg_apply_term(const bg_system *system, bg_scratch *scratch, size_t term, const double *currents, size_t vectors,
                   double *voltages) {
    size_t count = system->links->links.count, results = term < BG_STATIC_TERMS ? vectors : 2 * vectors;
    memset(voltages, 0, results * count * sizeof *voltages);
    if (term == BG_INDUCTANCE) {
        apply_kernel(system, scratch, term, system->kernel[BG_MAGNETIC], (moments){BG_MEAN, BG_CURRENT_MOMENTS},
                     currents, vectors, voltages);
        for (size_t v = 0; v < vectors; v++)
            add_local_inductance(system, scratch, currents + v * count, voltages + v * count);
    } else if (term == BG_ELASTANCE || term == BG_DIELECTRIC) {
        const float *kernel = system->kernel[term == BG_ELASTANCE ? BG_ELECTRIC : BG_PERMITTIVITY];
        apply_kernel(system, scratch, term, kernel, (moments){BG_DIVERGENCE, 1}, currents, vectors, voltages);
    } else if (term < BG_STATIC_TERMS) {
        const float *kernel = term == BG_SKIN_RESISTANCE ? system->kernel[BG_SKIN] : NULL;
        apply_kernel(system, scratch, term, kernel, (moments){BG_MEAN, BG_MEANS}, currents, vectors, voltages);
        add_wall_resistance(system, currents, vectors, voltages);
    } else {
        apply_node(system, scratch, (term - BG_STATIC_TERMS) / 2, currents, vectors, voltages);
    }
    for (size_t v = 0; v < results; v++)
        bg_from_voltages(system->links, voltages + v * count);
}
