#include "field/system.h"

/* Metal of no thickness would have an infinite loss at its edges. It gets that of this thickness, in heights. */
#define THICKNESS_FOR_LOSS 0.005

/* An even current has half its loss on each face. In an edge's own cell it goes as the inverse root of the distance,
 * down to 1/291 of the thickness (Lewin 1984; Vainshtein and Zhurav 1986). Where the metal is thicker than the cell is
 * deep it spreads round the edge instead, a quarter more than evenly. */
static double edge_share(double depth, double thickness) {
    return depth / (thickness + 2 * depth) * log(290.8 * depth / thickness + exp(5)) / 4;
}

static bool find_skin_shares(bg_system *system, bg_log *log) {
    const bg_links *links = system->links;
    double *share, thickness = system->medium->laminate.t / links->h;
    if (!BG_NEW(log, share, links->cells))
        return false;
    system->skin_share = share;
    for (size_t i = 0; i < links->mesh->borders.count; i++) {
        const bg_border *border = &links->mesh->borders.items[i];
        if (border->is_edge)
            share[border->left] += bg_length(border->to - border->from) / links->h;
    }
    for (size_t i = 0; i < links->cells; i++)
        share[i] = share[i] > 0
                       ? edge_share(links->patches[i].area / share[i], thickness > 0 ? thickness : THICKNESS_FOR_LOSS)
                       : 0.5;
    return true;
}

static void sample_wall(const bg_links *links, uint32_t link, const bg_rule *rule, bg_sample *samples) {
    const bg_border *border = &links->mesh->borders.items[links->links.items[link].border];
    for (size_t i = 0; i < rule->count; i++)
        samples[i] =
            (bg_sample){(border->from + rule->at[i] * (border->to - border->from)) / links->h, rule->weight[i]};
}

/* The static limits of the kernels in dynamics.c are inverse Laplacians of the level ones. */
static double mean_between(const bg_statics *statics, const bg_sample *a, size_t count, const bg_sample *b,
                           size_t others, bool both_upright) {
    double sum = 0;
    for (size_t i = 0; i < count * others; i++) {
        bg_xy apart = a[i / others].at - b[i % others].at;
        double squared = bg_dot(apart, apart);
        bg_lanes spread = bg_look_up(statics->spread, squared);
        double other_part =
            both_upright ? (squared > 0 ? log(squared) / (4 * BG_PI) : 0) : statics->er * spread[BG_ELECTRIC];
        sum += a[i / others].weight * b[i % others].weight * (spread[BG_MAGNETIC] - other_part);
    }
    return sum;
}

static void couple_wall(void *context, size_t worker, size_t number) {
    const bg_system *system = context;
    const bg_links *links = system->links;
    const bg_statics *statics = &system->medium->statics;
    const bg_wall *wall = &system->walls.items[number];
    bg_rule fine = bg_gauss_rule(4), coarse = bg_gauss_rule(2);
    bg_sample own[4] = {0}, other[4] = {0};
    (void)worker;
    sample_wall(links, wall->link, &coarse, own);
    /* This kernel reaches far, and must fade along a feed with the dynamic one that cancels it there. */
    for (size_t cell = 0; cell < links->cells; cell++) {
        size_t samples = bg_sample_patch(&links->patches[cell], &coarse, &coarse, other);
        wall->to_charges[cell] =
            (float)(links->visibility[cell] * mean_between(statics, own, 2, other, samples, false));
    }
    sample_wall(links, wall->link, &fine, own);
    for (size_t k = 0; k < system->walls.count; k++) {
        sample_wall(links, system->walls.items[k].link, &fine, other);
        wall->to_walls[k] = (float)mean_between(statics, own, 4, other, 4, true);
    }
    /* Within one wall the mean logarithm of the distance is that of its width, less 3/2. */
    double width = bg_length(own[3].at - own[0].at) / (fine.at[3] - fine.at[0]), magnetic = 0;
    for (size_t i = 0; i < 16; i++)
        magnetic += own[i / 4].weight * own[i % 4].weight *
                    bg_look_up(statics->spread, pow(bg_length(own[i / 4].at - own[i % 4].at), 2))[BG_MAGNETIC];
    wall->to_walls[number] = (float)(magnetic - (log(width) - 1.5) / (2 * BG_PI));
}

static bool couple_walls(bg_system *system, bg_log *log) {
    const bg_links *links = system->links;
    for (uint32_t i = 0; i < links->links.count; i++)
        if (links->links.items[i].post < links->holes && !BG_PUSH(log, system->walls, (bg_wall){i}))
            return false;
    for (size_t k = 0; k < system->walls.count; k++) {
        bg_wall *wall = &system->walls.items[k];
        if (!BG_NEW(log, wall->to_charges, links->cells + system->walls.count))
            return false;
        wall->to_walls = wall->to_charges + links->cells;
    }
    return bg_share_out(&system->medium->blas, system->walls.count, couple_wall, system);
}

/* The dynamic kernels are taken at the root of the mean square distance between two cells. */
static void place_column(void *context, size_t worker, size_t column) {
    const bg_system *system = context;
    const bg_patch *patches = system->links->patches, *own = &patches[column];
    size_t cells = system->links->cells;
    (void)worker;
    for (size_t row = 0; row < cells; row++) {
        bg_xy apart = patches[row].centre - own->centre;
        system->places[column * cells + row] = bg_place_in_table(
            &system->medium->dynamics, bg_dot(apart, apart) + (own->variance + patches[row].variance));
    }
}

bool bg_system_start(bg_system *system, const bg_medium *medium, const bg_links *links) {
    static const bg_term term_of[BG_LANES] = {BG_INDUCTANCE, BG_ELASTANCE, BG_DIELECTRIC, BG_SKIN_RESISTANCE};
    bg_log *log = medium->blas.log;
    *system = (bg_system){medium, links};
    for (size_t lane = 0; lane < BG_LANES; lane++)
        if (bg_needs_term(&medium->laminate, term_of[lane]))
            BG_ALLOCATE(log, system->kernel[lane], links->cells * links->cells);
    BG_ALLOCATE(log, system->places, links->cells * links->cells);
    return bg_has_memory(log) && find_skin_shares(system, log) && couple_walls(system, log) &&
           bg_fill_kernels(&medium->blas, &medium->statics, links->patches, links->cells, system->kernel) &&
           bg_share_out(&medium->blas, links->cells, place_column, system);
}

void bg_system_free(bg_system *system) {
    for (size_t lane = 0; lane < BG_LANES; lane++)
        free(system->kernel[lane]);
    for (size_t k = 0; k < system->walls.count; k++)
        free(system->walls.items[k].to_charges);
    free(system->walls.items);
    free(system->places);
    free(system->skin_share);
    *system = (bg_system){0};
}
