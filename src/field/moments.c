#include "field/moments.h"

/* The mean current alone slows a wave by the square of the cell's length. The stretch, so weighted, cancels that. */
#define STRETCH_WEIGHT 0.816496580927726 /* the root of 2/3 */
#define EDDY_LENGTH 0.25

typedef struct {
    bg_xy normal; /* outwards, and as long as the side */
    double stretch[3];
} side;

/* A border as one cell sees it. */
typedef struct {
    uint32_t link; /* BG_NONE if no current crosses it */
    uint32_t end, side, next;
    double length;
} opening;

static void describe_sides(const bg_patch *patch, side sides[4]) {
    for (size_t i = 0; i < 4; i++) {
        bg_xy from = patch->corner[i], to = patch->corner[(i + 1) % 4], r = (from + to) / 2 - patch->centre;
        double scale = STRETCH_WEIGHT / bg_length(r);
        sides[i] =
            (side){-I * (to - from),
                   {scale * creal(r) * creal(r), scale * cimag(r) * cimag(r), scale * sqrt(2) * creal(r) * cimag(r)}};
        if (from == to)
            sides[i] = (side){0};
    }
}

static uint32_t side_under(const bg_patch *patch, bg_xy point) {
    uint32_t nearest = 0;
    double least = INFINITY;
    for (uint32_t i = 0; i < 4; i++) {
        bg_xy from = patch->corner[i], to = patch->corner[(i + 1) % 4];
        double distance = bg_length(bg_nearest_on_segment(point, from, to) - point);
        if (from != to && distance < least) {
            nearest = i;
            least = distance;
        }
    }
    return nearest;
}

/* The stretch is made of what crosses each side beyond what the mean current would carry there. */
static void set_moments(const bg_patch *patch, bg_xy middle, uint32_t on_side, double outwards,
                        double moment[BG_MOMENTS]) {
    side sides[4];
    describe_sides(patch, sides);
    bg_xy mean = middle - patch->centre;
    moment[BG_MEAN] = outwards * creal(mean);
    moment[BG_MEAN + 1] = outwards * cimag(mean);
    moment[BG_DIVERGENCE] = outwards;
    for (size_t i = 0; i < 4; i++) {
        double excess = (i == on_side) - bg_dot(mean, sides[i].normal) / patch->area;
        for (size_t k = 0; k < 3; k++)
            moment[BG_MEANS + k] += outwards * excess * sides[i].stretch[k];
    }
}

/* Current that goes in and out through one side has hardly any moments. It is charged for the uneven part. */
static void add_eddies(bg_links *links, bg_log *log, const bg_patch *patch, const opening *openings, uint32_t first) {
    double length[4] = {0}, squares[4] = {0};
    for (uint32_t a = first; a != BG_NONE; a = openings[a].next) {
        length[openings[a].side] += openings[a].length;
        squares[openings[a].side] += openings[a].length * openings[a].length;
    }
    for (uint32_t a = first; a != BG_NONE; a = openings[a].next) {
        const opening *one = &openings[a];
        double whole = length[one->side], reach = EDDY_LENGTH * fmin(whole, patch->area / whole);
        for (uint32_t b = first; b != BG_NONE && one->link != BG_NONE && one->length < whole; b = openings[b].next) {
            const opening *other = &openings[b];
            if (other->link == BG_NONE || other->side != one->side)
                continue;
            double uneven = (a == b) - (one->length + other->length) / whole + squares[one->side] / (whole * whole);
            double sign = one->end == other->end ? 1 : -1;
            (void)BG_PUSH(log, links->eddies,
                          (bg_link_pair){2 * one->link + one->end, other->link, sign * uneven * reach * reach});
        }
    }
}

static opening open_border(const bg_links *links, const bg_border *border, uint32_t cell, uint32_t next) {
    bg_xy middle = (border->from + border->to) / (2 * links->h);
    return (opening){BG_NONE, 0, side_under(&links->patches[cell], middle), next,
                     bg_length(border->to - border->from) / links->h};
}

bool bg_find_moments(bg_links *links, bg_log *log) {
    const bg_mesh *mesh = links->mesh;
    opening *openings; /* the left and the right of each border */
    uint32_t *first;
    BG_ALLOCATE(log, openings, 2 * mesh->borders.count);
    BG_ALLOCATE(log, first, links->cells);
    for (size_t cell = 0; bg_has_memory(log) && cell < links->cells; cell++)
        first[cell] = BG_NONE;
    for (uint32_t i = 0; bg_has_memory(log) && i < 2 * mesh->borders.count; i++) {
        const bg_border *border = &mesh->borders.items[i / 2];
        uint32_t cell = i % 2 ? border->right : border->left;
        if (cell != BG_NONE) {
            openings[i] = open_border(links, border, cell, first[cell]);
            first[cell] = i;
        }
    }
    for (uint32_t i = 0; bg_has_memory(log) && i < 2 * links->links.count; i++) {
        bg_link *link = &links->links.items[i / 2];
        uint32_t end = i % 2, cell = link->node[end];
        if (!bg_is_cell(links, cell))
            continue;
        const bg_border *border = &mesh->borders.items[link->border];
        opening *own = &openings[2 * link->border + (cell == border->right)];
        own->link = i / 2;
        own->end = end;
        set_moments(&links->patches[cell], (border->from + border->to) / (2 * links->h), own->side, end ? -1 : 1,
                    link->moment[end]);
    }
    for (size_t cell = 0; bg_has_memory(log) && cell < links->cells; cell++)
        add_eddies(links, log, &links->patches[cell], openings, first[cell]);
    free(openings);
    free(first);
    return bg_has_memory(log);
}
