#include "support.h"

#include "geometry/clipping.h"
#include "gerber/apertures.h"
#include "mesh/mesh.h"

/* Bars at any angle or on a grid, discs and round-ended tracks, with some holes. */
static void draw_at_random(bg_log *log, bg_clipper *clipper, bg_region *copper, bg_holes *holes) {
    bool on_a_grid = below(3) == 0;
    for (size_t count = 1 + below(6); count--;) {
        bg_xy from = 1e-3 * CMPLX(uniform(0, 10), uniform(0, 10)), to = 1e-3 * CMPLX(uniform(0, 10), uniform(0, 10));
        double width = 1e-3 * pow(10, uniform(-1, 0.6));
        if (on_a_grid) {
            from = 1e-3 * CMPLX((double)below(8), (double)below(8));
            bg_add_bar(log, copper, from, from + 1e-3 * (double)(1 + below(6)) * (below(2) ? 1 : I),
                       1e-3 * (double)(1 + below(2)));
        } else if (below(4) == 0) {
            bg_add_disc(log, copper, from, 2 * width);
        } else {
            (below(2) ? bg_add_bar : bg_add_stroke)(log, copper, from, to, width);
        }
        if (below(4) == 0)
            ck_assert(BG_PUSH(log, *holes, (bg_hole){from, 1, 0.4e-3}));
    }
    bg_region drilled = {0};
    for (size_t i = 0; i < holes->count; i++)
        bg_add_hole_outline(log, &drilled, holes->items[i]);
    ck_assert(bg_join_region(clipper, copper, 1e-8) && bg_grow_region(clipper, copper, -2e-8) &&
              bg_subtract_region(clipper, copper, &drilled));
    bg_region_free(&drilled);
}

/* The cells are convex and cover the copper, and the borders close each of them. */
TEST_EACH(any_outline_is_tiled, 8) {
    bg_log *log = fresh_log();
    bg_clipper *clipper = bg_clipper_open(log);
    const int rounds = 40;
    for (int round = 0; round < rounds; round++) {
        bg_region copper = {0}, none = {0};
        bg_holes holes = {0};
        bg_mesh mesh;
        seed((uint64_t)100000 * _i + round);
        draw_at_random(log, clipper, &copper, &holes);
        bg_mesh_request request = {&copper, &none, &(bg_seams){0},           &holes,
                                   0.8e-3,  40e-3, (bg_fineness)(round % 3), 20000};
        EXPECT(bg_make_mesh(&mesh, log, &request) && !mesh.is_too_large, "round %d: %s", round, messages);
        double area = 0, *enclosed = calloc(mesh.cells.count + 1, sizeof *enclosed);
        for (const bg_border *b = mesh.borders.items; b && b < mesh.borders.items + mesh.borders.count; b++) {
            enclosed[b->left] += bg_cross_product(b->from, b->to) / 2;
            enclosed[b->right == BG_NONE ? mesh.cells.count : b->right] -= bg_cross_product(b->from, b->to) / 2;
        }
        for (size_t i = 0; i < mesh.cells.count; i++) {
            double own = bg_polygon_area(mesh.cells.items[i].corner, mesh.cells.items[i].corners);
            EXPECT(fabs(enclosed[i] / own - 1) < 0.01, "round %d: cell %zu is %g, not %g", round, i, own, enclosed[i]);
            area += own;
        }
        EXPECT(fabs(area - bg_region_area(&copper)) <= 0.01 * area, "round %d: the area is %g, not %g", round, area,
               bg_region_area(&copper));
        free(enclosed);
        free(holes.items);
        bg_region_free(&copper);
        bg_mesh_free(&mesh);
    }
    bg_clipper_close(clipper);
}
