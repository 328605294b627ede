/* The one matrix that is formed in full. The inductance is set up between links and then brought into coordinates,
 * first down each column and then along each row. The charges are coordinates already. */
#include "field/system.h"

enum { COLUMNS_IN_A_PIECE = 32, ROWS_IN_A_PIECE = 256 };

typedef struct {
    const bg_system *system;
    double *matrix;
    double (*potentials)[BG_MOMENTS]; /* at each cell and one beyond, for each worker */
} assembler;

/* Of a link's current, as each moment of each cell feels it. */
static void find_potentials(const bg_system *system, const bg_link *link, double (*potentials)[BG_MOMENTS]) {
    const bg_links *links = system->links;
    const float *kernel[2];
    for (size_t end = 0; end < 2; end++)
        kernel[end] =
            system->kernel[BG_MAGNETIC] + (bg_is_cell(links, link->node[end]) ? link->node[end] * links->cells : 0);
    for (size_t cell = 0; cell < links->cells; cell++)
        for (size_t k = 0; k < BG_MOMENTS; k++)
            potentials[cell][k] = kernel[0][cell] * link->moment[0][k] + kernel[1][cell] * link->moment[1][k];
}

static double charge_coupling(const bg_links *links, const bg_wall *wall, const bg_link *link) {
    double sum = 0;
    for (size_t end = 0; end < 2; end++)
        if (bg_is_cell(links, link->node[end]))
            sum += wall->to_charges[link->node[end]] * link->moment[end][BG_DIVERGENCE];
    return sum * bg_upwards(links, &links->links.items[wall->link]);
}

static void add_walls(const bg_system *system, size_t number, double *column) {
    const bg_links *links = system->links;
    const bg_link *all = links->links.items;
    for (size_t k = 0; k < system->walls.count; k++) {
        const bg_wall *wall = &system->walls.items[k];
        column[wall->link] += charge_coupling(links, wall, &all[number]);
        if (wall->link != number)
            continue;
        for (size_t row = 0; row < links->links.count; row++)
            column[row] += charge_coupling(links, wall, &all[row]);
        for (size_t other = 0; other < system->walls.count; other++) {
            uint32_t row = system->walls.items[other].link;
            column[row] += wall->to_walls[other] * bg_upwards(links, &all[row]) * bg_upwards(links, &all[number]);
        }
    }
}

static void fill_columns(void *context, size_t worker, size_t piece) {
    const assembler *a = context;
    const bg_links *links = a->system->links;
    size_t count = links->links.count, first = piece * COLUMNS_IN_A_PIECE;
    size_t end = first + COLUMNS_IN_A_PIECE < count ? first + COLUMNS_IN_A_PIECE : count;
    double(*potentials)[BG_MOMENTS] = a->potentials + worker * (links->cells + 1);
    /* A fresh page that is read before it is written is mapped twice, and the second time stalls every thread. */
    memset(a->matrix + first * count, 0, (end - first) * count * sizeof *a->matrix);
    for (size_t i = 0; i < links->eddies.count; i++) {
        bg_link_pair pair = links->eddies.items[i];
        if (pair.column >= first && pair.column < end)
            a->matrix[pair.column * count + pair.row / 2] += bg_eddy_inductance(a->system, pair);
    }
    for (size_t number = first; number < end; number++) {
        double *column = a->matrix + number * count;
        find_potentials(a->system, &links->links.items[number], potentials);
        for (size_t row = 0; row < count; row++) {
            const bg_link *link = &links->links.items[row];
            const double *from = potentials[bg_is_cell(links, link->node[0]) ? link->node[0] : links->cells];
            const double *to = potentials[bg_is_cell(links, link->node[1]) ? link->node[1] : links->cells];
            double sum = 0;
            for (size_t k = 0; k < BG_CURRENT_MOMENTS; k++)
                sum += link->moment[0][k] * from[k] + link->moment[1][k] * to[k];
            column[row] += sum;
        }
        add_walls(a->system, number, column);
        if (links->links.items[number].border == BG_NONE)
            column[number] += BG_SOURCE_OHMS / BG_ETA0 / a->system->medium->shift;
        bg_from_voltages(links, column);
    }
}

static void add_column(double *restrict to, double factor, const double *restrict from, size_t rows) {
    for (size_t row = 0; row < rows; row++)
        to[row] += factor * from[row];
}

/* The potential at one coordinate's cell from another's charge, whose opposite stands on the root if it floats. */
static double elastance(const bg_system *system, uint32_t a, uint32_t b) {
    const bg_links *links = system->links;
    const float *column = system->kernel[BG_ELECTRIC] + b * links->cells;
    double sum = links->root[a] == BG_NONE ? column[a] : (double)column[a] - column[links->root[a]];
    if (links->root[b] == BG_NONE)
        return sum;
    column = system->kernel[BG_ELECTRIC] + links->root[b] * links->cells;
    return sum - (links->root[a] == BG_NONE ? column[a] : (double)column[a] - column[links->root[a]]);
}

/* As bg_from_voltages, on whole columns; then the charges' part, in the lower half. */
static void finish_rows(void *context, size_t worker, size_t piece) {
    const assembler *a = context;
    const bg_links *links = a->system->links;
    const bg_link *all = links->links.items;
    size_t count = links->links.count, first = piece * ROWS_IN_A_PIECE;
    size_t rows = links->coordinates - first < ROWS_IN_A_PIECE ? links->coordinates - first : ROWS_IN_A_PIECE;
    double *top = a->matrix + first, squared = pow(a->system->medium->shift, 2);
    (void)worker;
    for (size_t k = 0; k < links->tree.count; k++) {
        uint32_t i = links->tree.items[k];
        if (all[i].parent[0] != BG_NONE)
            add_column(top + i * count, 1, top + all[i].parent[0] * count, rows);
    }
    for (size_t i = 0; i < links->loops && i < first + rows; i++)
        for (size_t end = 0; end < 2; end++)
            if (all[i].parent[end] != BG_NONE)
                add_column(top + i * count, end ? -1 : 1, top + all[i].parent[end] * count, rows);
    for (size_t column = 0; column < first + rows; column++) {
        for (size_t row = first > column ? first : column; row < first + rows; row++) {
            double *entry = &a->matrix[column * count + row];
            *entry = squared * *entry +
                     (column < links->loops ? 0 : elastance(a->system, all[row].node[1], all[column].node[1]));
        }
    }
}

bool bg_assemble(const bg_system *system, double *matrix) {
    const bg_blas *blas = &system->medium->blas;
    const bg_links *links = system->links;
    assembler a = {system, matrix};
    bool done =
        BG_NEW(blas->log, a.potentials, blas->threads * (links->cells + 1)) &&
        bg_share_out(blas, (links->links.count + COLUMNS_IN_A_PIECE - 1) / COLUMNS_IN_A_PIECE, fill_columns, &a) &&
        bg_share_out(blas, (links->coordinates + ROWS_IN_A_PIECE - 1) / ROWS_IN_A_PIECE, finish_rows, &a);
    free(a.potentials);
    return done;
}
