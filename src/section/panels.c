/* The sizes cut the plane into boxes of one filling each, and a surface lies wherever two boxes differ. Panels grow
 * from each end of a surface, and what is left at its middle is a part of a panel, so that no size makes the mesh jump.
 */
#include "section/panels.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_BREAKS = 4 * (BG_MOST_STRIPS + 2) + 2 };
/* The coarse panels within a corner's own scale; beyond it each is e^(3 / this) times as long as the last. Many strips
 * have fewer, to save time. A slab with air on both sides needs more. */
#define DENSITY 3.0
#define DENSITY_OF_MANY 2.5
#define DENSITY_IN_AIR 4.0
/* Times the section's size, to where its endless surfaces are cut off. */
#define REACH 40.0
/* A dielectric's corner is meshed as if the metal were this share as far away as it is. */
#define CORNER_NEARNESS 0.1
/* A corner's scale is no more than so many thicknesses, so that the metal's side is resolved. */
#define THICKNESSES 20.0
#define SAME_PLACE 1e-9
#define SLIVER 1e-3

double bg_finest_size(const bg_section *section) {
    const bg_stack *stack = &section->stack;
    double finest = stack->h;
    for (size_t i = 0; i < section->strips; i++)
        finest = fmin(finest, fmin(section->width[i], i ? section->space[i - 1] : INFINITY));
    finest = stack->gap > 0 ? fmin(finest, stack->gap) : finest;
    return stack->lid > 0 ? fmin(finest, stack->lid - stack->t) : finest;
}

static double scale_of(const bg_panelling *mesh, double width, double before, double after) {
    const bg_stack *stack = &mesh->section->stack;
    double scale = fmin(fmin(width / 2, stack->h), fmin(before, after));
    scale = stack->lid > 0 ? fmin(scale, stack->lid - mesh->t) : scale;
    return mesh->t > 0 ? fmin(scale, THICKNESSES * mesh->t) : scale;
}

void bg_outline_section(const bg_section *section, double t, bg_panelling *mesh) {
    const bg_stack *stack = &section->stack;
    size_t n = section->strips;
    double span = 0, gap = stack->gap > 0 ? stack->gap : INFINITY;
    for (size_t i = 0; i < n; i++)
        span += section->width[i] + (i ? section->space[i - 1] : 0);
    *mesh = (bg_panelling){section, t, .floor = stack->has_ground != 0 ? -stack->h : NAN, .is_halved = n == 1};
    mesh->reach = span / 2 + stack->gap +
                  REACH * (span / 2 + stack->gap + stack->h + t + stack->mask + fmax(stack->over, stack->lid));
    double x = -span / 2, ground_scale = scale_of(mesh, INFINITY, gap, gap);
    if (stack->gap > 0)
        mesh->bars[mesh->bar_count++] = (bg_bar){-mesh->reach, x - gap, BG_GROUNDED, ground_scale};
    for (size_t i = 0; i < n; i++) {
        double before = i ? section->space[i - 1] : gap, after = i + 1 < n ? section->space[i] : gap;
        mesh->bars[mesh->bar_count++] =
            (bg_bar){x, x + section->width[i], (int)i, scale_of(mesh, section->width[i], before, after)};
        x += section->width[i] + after;
    }
    if (stack->gap > 0)
        mesh->bars[mesh->bar_count++] = (bg_bar){span / 2 + gap, mesh->reach, BG_GROUNDED, ground_scale};
}

bg_filling bg_filling_at(const bg_panelling *mesh, double x, double y, int *conductor) {
    const bg_stack *stack = &mesh->section->stack;
    bool is_coated = y < stack->mask;
    *conductor = BG_GROUNDED;
    if (y < mesh->floor || (stack->lid > 0 && y > stack->lid))
        return BG_OF_METAL;
    for (const bg_bar *bar = mesh->bars; y >= 0 && bar < mesh->bars + mesh->bar_count; bar++) {
        *conductor = bar->conductor;
        if (x > bar->left && x < bar->right && y <= mesh->t)
            return BG_OF_METAL;
        is_coated =
            is_coated || (x > bar->left - stack->mask && x < bar->right + stack->mask && y < mesh->t + stack->mask);
    }
    *conductor = BG_NO_CONDUCTOR;
    if (y < 0)
        return y > -stack->h ? BG_OF_LAMINATE : BG_OF_AIR;
    return is_coated ? BG_OF_MASK : y < stack->over ? BG_OF_COVER : BG_OF_AIR;
}

typedef struct {
    double at[MOST_BREAKS];
    size_t count;
} breaks;

/* The first of two that are all but in one place stays, so the metal's are added first. */
static void add_break(breaks *list, double at, double finest) {
    size_t place = 0;
    while (place < list->count && list->at[place] < at - SAME_PLACE * finest)
        place++;
    if (place < list->count && list->at[place] <= at + SAME_PLACE * finest)
        return;
    memmove(list->at + place + 1, list->at + place, (list->count++ - place) * sizeof *list->at);
    list->at[place] = at;
}

static void find_breaks(const bg_panelling *mesh, breaks *xs, breaks *ys) {
    const bg_stack *stack = &mesh->section->stack;
    double finest = bg_finest_size(mesh->section);
    const double heights[] = {0, mesh->t, -stack->h, stack->lid, stack->mask, mesh->t + stack->mask, stack->over};
    for (size_t i = 0; i < sizeof heights / sizeof *heights; i++)
        add_break(ys, heights[i], finest);
    add_break(xs, -mesh->reach, finest);
    add_break(xs, mesh->reach, finest);
    for (int coated = 0; coated < 2; coated++)
        for (const bg_bar *bar = mesh->bars; bar < mesh->bars + mesh->bar_count; bar++) {
            add_break(xs, fmax(bar->left - coated * stack->mask, -mesh->reach), finest);
            add_break(xs, fmin(bar->right + coated * stack->mask, mesh->reach), finest);
        }
}

/* The charge goes as a power of the distance from a corner of the metal, and panels as the cube of their number suit
 * that. */
typedef struct {
    double distance, scale, density;
} grading;

static grading grading_at(const bg_panelling *mesh, double x, double y, bool is_corner) {
    double density = mesh->section->strips > 2 ? DENSITY_OF_MANY : DENSITY;
    grading nearest = {INFINITY, 1, (isnan(mesh->floor) ? DENSITY_IN_AIR : density) * (1 + mesh->section->refinement)};
    double across = fmin(fabs(y), fabs(y - mesh->t)), nearness = 0;
    for (const bg_bar *bar = mesh->bars; bar < mesh->bars + mesh->bar_count; bar++) {
        double along = fmin(bar->left > -mesh->reach ? fabs(x - bar->left) : INFINITY,
                            bar->right < mesh->reach ? fabs(x - bar->right) : INFINITY);
        double distance = hypot(along, across), weight = 1 / pow(distance + SAME_PLACE * bar->scale, 4);
        nearest.distance = fmin(nearest.distance, distance);
        nearest.scale = (nearest.scale * nearness + bar->scale * weight) / (nearness + weight);
        nearness += weight;
    }
    nearest.distance *= is_corner ? CORNER_NEARNESS : 1;
    return nearest;
}

static double number_at(grading g, double distance) {
    return g.density * asinh(cbrt((g.distance + distance) / g.scale));
}

static void add_panel(bg_panelling *mesh, bg_facet panel, bool is_upright, double from, double to) {
    double *along = is_upright ? panel.y : panel.x;
    along[0] = fmin(from, to);
    along[1] = fmax(from, to);
    if (mesh->count < BG_MOST_PANELS)
        mesh->panels[mesh->count] = panel;
    mesh->count++;
}

static void grow_panels(bg_panelling *mesh, bg_facet surface, bool is_upright, grading g, double from, double to) {
    double first = number_at(g, 0), count = number_at(g, fabs(to - from)) - first, at = from;
    for (int whole = 0; (!whole || whole < count - SLIVER) && mesh->count <= BG_MOST_PANELS; whole++)
        for (int half = 1; half <= 2; half++) {
            double number = first + whole + fmin(1, count - whole) * half / 2;
            double next = from + copysign(g.scale * pow(sinh(number / g.density), 3) - g.distance, to - from);
            next = half == 2 && whole + 1 >= count - SLIVER ? to : next;
            add_panel(mesh, surface, is_upright, at, next);
            at = next;
        }
}

static void divide_surface(bg_panelling *mesh, bg_facet surface, const bool is_corner[2]) {
    bool is_upright = surface.x[0] == surface.x[1];
    const double *ends = is_upright ? surface.y : surface.x;
    double middle = ends[0] <= -mesh->reach ? ends[0] : ends[1] >= mesh->reach ? ends[1] : (ends[0] + ends[1]) / 2;
    for (int end = 0; end < 2; end++)
        if (ends[end] != middle && (!mesh->is_halved || surface.x[end] > 0))
            grow_panels(mesh, surface, is_upright, grading_at(mesh, surface.x[end], surface.y[end], is_corner[end]),
                        ends[end], middle);
}

static double beside(const breaks *list, size_t place, int side) {
    size_t other = side < 0 ? place - 1 : place + 1;
    return other < list->count ? (list->at[place] + list->at[other]) / 2 : list->at[place] + side;
}

/* The side of the box that starts at these breaks. It has one filling on both sides if it is no surface. */
static bg_facet side_of_box(const bg_panelling *mesh, const breaks *xs, const breaks *ys, size_t i, size_t j,
                            bool is_upright) {
    bg_facet side = {{xs->at[i], xs->at[i + !is_upright]}, {ys->at[j], ys->at[j + is_upright]}};
    double x = beside(xs, i, 1), y = beside(ys, j, 1);
    int in_front, behind, on_it = BG_NO_CONDUCTOR;
    side.front = bg_filling_at(mesh, x, y, &in_front);
    side.back = bg_filling_at(mesh, is_upright ? beside(xs, i, -1) : x, is_upright ? y : beside(ys, j, -1), &behind);
    if (mesh->t == 0 && !is_upright && side.y[0] == 0)
        bg_filling_at(mesh, x, 0, &on_it);
    side.conductor = in_front < behind ? in_front : behind;
    side.conductor = on_it < side.conductor ? on_it : side.conductor;
    if (!is_upright && side.y[0] == mesh->floor)
        side.front = side.back;
    return side;
}

static bool are_alike(bg_facet a, bg_facet b) {
    return a.front == b.front && a.back == b.back && a.conductor == b.conductor;
}

/* A plane over or under the metal has its finest panels at the metal's edges; but a corner of the mask is near enough.
 */
static bool is_cut_at(const bg_panelling *mesh, bg_facet surface) {
    double x = surface.x[1], mask = mesh->section->stack.mask;
    for (const bg_bar *bar = mesh->bars; surface.x[0] != x && bar < mesh->bars + mesh->bar_count; bar++) {
        int conductor;
        if (x != bar->left && x != bar->right)
            continue;
        bool is_of_mask = surface.back == BG_OF_MASK && surface.conductor == BG_NO_CONDUCTOR;
        double beyond = x + (x == bar->left ? -mask : mask) * (1 + 1e-6);
        return !is_of_mask || bg_filling_at(mesh, beyond, mesh->t + mask * (1 - 1e-6), &conductor) == BG_OF_MASK;
    }
    return false;
}

static void add_surfaces_along(bg_panelling *mesh, const breaks *xs, const breaks *ys, size_t line, bool is_upright,
                               bool of_metal) {
    size_t boxes = (is_upright ? ys : xs)->count - 1;
    bg_facet surface = {0};
    bool is_corner[2] = {true, true};
    for (size_t k = 0; k <= boxes; k++) {
        bg_facet next = k < boxes ? side_of_box(mesh, xs, ys, is_upright ? line : k, is_upright ? k : line, is_upright)
                                  : (bg_facet){0};
        is_corner[1] = !are_alike(surface, next);
        if (!is_corner[1] && !is_cut_at(mesh, surface)) {
            surface.x[1] = next.x[1];
            surface.y[1] = next.y[1];
            continue;
        }
        if (surface.front != surface.back && (surface.conductor != BG_NO_CONDUCTOR) == of_metal)
            divide_surface(mesh, surface, is_corner);
        is_corner[0] = is_corner[1];
        surface = next;
    }
}

bool bg_make_panels(const bg_section *section, double t, bool with_dielectrics, bg_panelling *mesh) {
    breaks xs = {0}, ys = {0};
    bg_outline_section(section, t, mesh);
    mesh->panels = malloc(BG_MOST_PANELS * sizeof *mesh->panels);
    find_breaks(mesh, &xs, &ys);
    for (int of_metal = 1; mesh->panels && of_metal >= !with_dielectrics; of_metal--) {
        for (size_t j = 0; j < ys.count; j++)
            add_surfaces_along(mesh, &xs, &ys, j, false, of_metal);
        for (size_t i = 1; i + 1 < xs.count; i++)
            add_surfaces_along(mesh, &xs, &ys, i, true, of_metal);
        mesh->metal_count = of_metal ? mesh->count : mesh->metal_count;
    }
    return mesh->panels && mesh->count <= BG_MOST_PANELS;
}

/* Each edge moves by 1 or -1, and what lies between two edges is stretched. */
static double shift_among(const double *edges, size_t count, double at) {
    size_t next = 0;
    while (next < count && edges[next] <= at)
        next++;
    if (!next || next == count)
        return !next || count % 2 ? 1 : -1;
    double share = (at - edges[next - 1]) / (edges[next] - edges[next - 1]);
    return next % 2 ? 1 - 2 * share : 2 * share - 1;
}

void bg_recede_metal(bg_panelling *mesh, double depth) {
    double xs[2 * (BG_MOST_STRIPS + 2)], lid = mesh->section->stack.lid;
    const double ys[] = {0, mesh->t, lid};
    for (size_t i = 0; i < mesh->bar_count; i++) {
        xs[2 * i] = mesh->bars[i].left;
        xs[2 * i + 1] = mesh->bars[i].right;
    }
    for (bg_facet *panel = mesh->panels; panel < mesh->panels + mesh->metal_count; panel++)
        for (int end = 0; end < 2; end++) {
            panel->x[end] += depth * shift_among(xs, 2 * mesh->bar_count, panel->x[end]);
            panel->y[end] += depth * shift_among(ys, lid > 0 ? 3 : 2, panel->y[end]);
        }
    mesh->floor -= depth;
}
