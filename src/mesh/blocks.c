/* Cuts go in from each inner corner, and across the copper at even steps round each curve. A cut ends at the first
 * edge or cut that it meets, so lines fall into rectangles and rings into sectors. */
#include "mesh/mesher.h"

#define LEAST_WEDGE (20 * BG_RADIANS_PER_DEGREE)
#define SQUARE_CORNER (60 * BG_RADIANS_PER_DEGREE)
#define STRAIGHT 1e-6
/* A cut may go this far aside, as a share of its length, to end where another does. */
#define SNAP 0.2
/* A chord may stray from its curve by this share of the edge's scale. */
#define LARGEST_SAG 0.1
enum { SEAM_SAMPLES = 25 };

bg_edge_scale bg_scale_of_edge(const bg_mesher *mesher, bg_xy from, bg_xy to) {
    bg_xy middle = (from + to) / 2, inwards = I * bg_direction(to - from);
    double h = mesher->request->h;
    double width = bg_first_hit(&mesher->graph, middle, inwards, BG_ACROSS_THE_METAL).distance;
    double gap = bg_first_hit(&mesher->graph, middle, -inwards, BG_ACROSS_THE_GAP).distance;
    double furthest = fmax(BG_SMALLEST_DETAIL * h, fmin(h, width));
    return (bg_edge_scale){fmax(BG_SMALLEST_DETAIL * h, fmin(furthest, 1.5 * gap)), furthest};
}

static bool sees(const bg_planar *graph, bg_xy from, bg_xy to) {
    return bg_first_hit(graph, from, bg_direction(to - from), BG_TO_ANY_EDGE).distance >
           bg_length(to - from) * (1 - 1e-6);
}

/* The corner at which a cut from `from` ends: one that is kept already, if it is within reach of the hit. */
static uint32_t land(bg_planar *graph, bg_xy from, bg_hit hit, double reach) {
    uint32_t best = BG_NONE;
    double nearest = reach;
    for (int forwards = 0; forwards < 2; forwards++) {
        uint32_t corner = forwards ? bg_edge(graph, hit.edge)->next : hit.edge;
        for (size_t step = 0; step < graph->edges.count; step++) {
            const bg_vertex *vertex = bg_origin(graph, corner);
            double distance = bg_length(vertex->at - hit.at);
            if (distance > reach)
                break;
            uint32_t facing = bg_corner_facing(graph, bg_edge(graph, corner)->vertex, from - vertex->at, 1e-3);
            bool is_wanted = vertex->is_kept || distance < 0.01 * reach;
            if (is_wanted && distance <= nearest && facing != BG_NONE && sees(graph, from, vertex->at)) {
                best = facing;
                nearest = distance;
            }
            if (vertex->is_kept)
                break;
            corner = forwards ? bg_edge(graph, corner)->next : bg_edge(graph, corner)->previous;
        }
    }
    if (best != BG_NONE)
        return best;
    /* It must not fall on an end of the edge. */
    bg_xy start = bg_start_of(graph, hit.edge), run = bg_run_of(graph, hit.edge);
    double share = fmin(0.999, fmax(0.001, bg_length(hit.at - start) / bg_length(run)));
    bool is_at_an_end = fmin(bg_length(hit.at - start), bg_length(hit.at - start - run)) < 1e-9;
    return bg_split_edge(graph, hit.edge, is_at_an_end ? start + share * run : hit.at);
}

/* Unless a cut or an edge runs about that way already. */
static void cut_from(bg_mesher *mesher, uint32_t vertex, bg_xy direction, double margin) {
    bg_planar *graph = &mesher->graph;
    bg_xy from = graph->vertices.items[vertex].at;
    if (bg_corner_facing(graph, vertex, direction, margin) == BG_NONE)
        return;
    bg_hit hit = bg_first_hit(graph, from, direction, BG_TO_ANY_EDGE);
    if (hit.edge == BG_NONE)
        return;
    uint32_t end = land(graph, from, hit, SNAP * fmin(hit.distance, 3 * mesher->request->h));
    uint32_t start = bg_corner_facing(graph, vertex, bg_start_of(graph, end) - from, 0);
    if (start != BG_NONE)
        bg_connect(graph, start, end);
}

static uint32_t edge_near(const bg_planar *graph, bg_xy point, double reach) {
    for (uint32_t edge = 0; edge < graph->edges.count; edge++) {
        bg_xy a = bg_start_of(graph, edge), b = bg_end_of_edge(graph, edge);
        if (fmin(creal(a), creal(b)) - reach < creal(point) && creal(point) < fmax(creal(a), creal(b)) + reach &&
            bg_length(bg_nearest_on_segment(point, a, b) - point) < reach)
            return edge;
    }
    return BG_NONE;
}

/* Each stretch of metal along the seam gets a cut from edge to edge, and the seam's own ends become vertices. */
static void cut_seam(bg_mesher *mesher, bg_seam seam) {
    bg_planar *graph = &mesher->graph;
    double reach = fmin(BG_SMALLEST_DETAIL * mesher->request->h, bg_length(seam.to - seam.from) / 100);
    bg_xy along = bg_direction(seam.to - seam.from);
    for (int k = 0; k < SEAM_SAMPLES; k++) {
        bg_xy point = seam.from + (seam.to - seam.from) * (k + 0.5) / SEAM_SAMPLES;
        if (edge_near(graph, point, reach) != BG_NONE || !bg_region_contains(mesher->request->copper, point))
            continue;
        uint32_t vertex[2];
        for (int way = 0; way < 2; way++) {
            bg_hit hit = bg_first_hit(graph, point, way ? along : -along, BG_TO_ANY_EDGE);
            vertex[way] = hit.edge == BG_NONE ? BG_NONE : land(graph, point, hit, reach);
        }
        if (vertex[0] != BG_NONE && vertex[1] != BG_NONE)
            bg_connect(graph, vertex[0], vertex[1]);
    }
    for (int end = 0; end < 2; end++) {
        bg_xy point = end ? seam.to : seam.from;
        uint32_t edge = edge_near(graph, point, reach);
        if (edge == BG_NONE)
            continue;
        bg_xy a = bg_start_of(graph, edge), b = bg_end_of_edge(graph, edge);
        if (fmin(bg_length(point - a), bg_length(point - b)) > 10 * reach)
            bg_split_edge(graph, edge, bg_nearest_on_segment(point, a, b));
    }
}

static bg_xy bisector(const bg_planar *graph, uint32_t corner) {
    return bg_direction(bg_run_of(graph, corner)) * bg_heading((BG_PI - bg_turn_at(graph, corner)) / 2);
}

/* The outline's own bisector, whatever cuts have been made there. */
static bg_xy inwards_at(const bg_planar *graph, const bg_vertex *vertex) {
    return bg_direction(bg_run_of(graph, vertex->leaving)) * bg_heading((BG_PI - vertex->turn) / 2);
}

static void cut_inner_corners(bg_mesher *mesher, size_t outline_vertices) {
    bg_planar *graph = &mesher->graph;
    for (uint32_t v = 0; v < outline_vertices; v++) {
        bg_vertex vertex = graph->vertices.items[v];
        bg_xy square = I * bg_direction(bg_run_of(graph, vertex.leaving));
        if (vertex.turn < -SQUARE_CORNER) {
            cut_from(mesher, v, square, LEAST_WEDGE);
            cut_from(mesher, v, square * bg_heading(-vertex.turn), LEAST_WEDGE);
        } else if (vertex.turn < -BG_CORNER_ANGLE) {
            cut_from(mesher, v, inwards_at(graph, &vertex), LEAST_WEDGE);
        }
    }
}

static void keep_and_cut(bg_mesher *mesher, uint32_t v) {
    mesher->graph.vertices.items[v].is_kept = true;
    cut_from(mesher, v, inwards_at(&mesher->graph, &mesher->graph.vertices.items[v]), LEAST_WEDGE);
}

/* Where a straight edge meets a curve, or another straight edge at a slight angle. */
static void cut_ends_of_straights(bg_mesher *mesher, size_t outline_vertices) {
    bg_planar *graph = &mesher->graph;
    for (uint32_t v = 0; v < outline_vertices; v++) {
        const bg_vertex *vertex = &graph->vertices.items[v];
        if (vertex->is_kept)
            continue;
        double after = bg_length(bg_run_of(graph, vertex->leaving));
        double before = bg_length(bg_run_of(graph, bg_edge(graph, vertex->leaving)->previous));
        if (fmax(before, after) > 5 * fmin(before, after) && fmax(before, after) > mesher->request->h)
            keep_and_cut(mesher, v);
    }
}

/* The stretch of outline from a kept vertex to the next. */
typedef struct {
    double length, turning, area; /* the area between it and its chord, positive if the chord loses metal */
    double sharpest;              /* of its turns */
    uint32_t end;
} chain;

static chain measure_chain(const bg_planar *graph, uint32_t first) {
    chain c = {.end = first};
    do {
        double turn = c.end == first ? 0 : fabs(bg_origin(graph, c.end)->turn);
        c.turning += turn;
        c.sharpest = fmax(c.sharpest, turn);
        c.length += bg_length(bg_run_of(graph, c.end));
        c.area += bg_cross_product(bg_start_of(graph, c.end) - bg_start_of(graph, first), bg_run_of(graph, c.end)) / 2;
        c.end = bg_edge(graph, c.end)->next;
    } while (!bg_origin(graph, c.end)->is_kept);
    return c;
}

/* One cut, at the end of the first of the equal parts that the chain needs. Returns whether it made one. */
static bool cut_chain(bg_mesher *mesher, uint32_t first) {
    bg_planar *graph = &mesher->graph;
    chain c = measure_chain(graph, first);
    if (c.turning == 0)
        return false;
    double scale = bg_scale_of_edge(mesher, bg_start_of(graph, first), bg_end_of_edge(graph, first)).nearest;
    double by_angle = c.turning / (mesher->style.chord_degrees * BG_RADIANS_PER_DEGREE);
    double by_sag = sqrt(c.length * c.turning / 8 / (LARGEST_SAG * scale));
    /* A corner does not move to make up for the area that a chord loses, and a kink is no curve. */
    if (c.sharpest > 0.6 * c.turning ||
        fmax(fabs(bg_origin(graph, first)->turn), fabs(bg_origin(graph, c.end)->turn)) > BG_CORNER_ANGLE)
        by_sag = fmax(by_sag, sqrt(fabs(c.area) / c.length / (LARGEST_SAG / 10 * scale)));
    /* With some slack, so that the far edge of a curved line is content with the cuts from the near one. */
    double parts = ceil(fmax(by_angle, by_sag) - 0.3), turned = 0;
    if (parts < 2)
        return false;
    uint32_t corner = bg_edge(graph, first)->next;
    while (bg_edge(graph, corner)->next != c.end &&
           (turned += fabs(bg_origin(graph, corner)->turn)) < c.turning / parts)
        corner = bg_edge(graph, corner)->next;
    keep_and_cut(mesher, bg_edge(graph, corner)->vertex);
    return true;
}

static bool is_on_outline(const bg_planar *graph, const bg_vertex *vertex) {
    return bg_edge(graph, vertex->leaving)->twin == BG_NONE;
}

static void cut_curves(bg_mesher *mesher) {
    bg_planar *graph = &mesher->graph;
    for (bool any = true; any && bg_has_memory(graph->log);) {
        any = false;
        for (uint32_t v = 0; v < graph->vertices.count; v++) {
            const bg_vertex *vertex = &graph->vertices.items[v];
            if (vertex->is_kept && is_on_outline(graph, vertex))
                any = cut_chain(mesher, vertex->leaving) || any;
        }
    }
}

/* A contour with no corner needs a place to start from. */
static void start_smooth_contours(bg_mesher *mesher, size_t outline_vertices) {
    bg_planar *graph = &mesher->graph;
    for (uint32_t v = 0; v < outline_vertices; v++) {
        uint32_t first = graph->vertices.items[v].leaving, corner = first;
        while (!bg_origin(graph, corner)->is_kept && bg_edge(graph, corner)->next != first)
            corner = bg_edge(graph, corner)->next;
        if (!bg_origin(graph, corner)->is_kept)
            keep_and_cut(mesher, v);
    }
}

/* Each chain becomes its chord, and its ends move along their cuts by as much as keeps the area. */
static void straighten_curves(bg_planar *graph) {
    struct {
        double area, length;
    } * lost;
    if (!BG_NEW(graph->log, lost, graph->vertices.count))
        return;
    for (uint32_t v = 0; v < graph->vertices.count; v++) {
        const bg_vertex *vertex = &graph->vertices.items[v];
        if (!vertex->is_kept || !is_on_outline(graph, vertex))
            continue;
        chain c = measure_chain(graph, vertex->leaving);
        while (bg_edge(graph, vertex->leaving)->next != c.end)
            bg_remove_corner(graph, bg_edge(graph, vertex->leaving)->next);
        const uint32_t ends[2] = {v, bg_edge(graph, c.end)->vertex};
        for (size_t k = 0; k < 2; k++) {
            lost[ends[k]].area += c.area;
            lost[ends[k]].length += c.length;
        }
    }
    for (uint32_t v = 0; v < graph->vertices.count; v++) {
        bg_vertex *vertex = &graph->vertices.items[v];
        if (lost[v].area == 0 || fabs(vertex->turn) > BG_CORNER_ANGLE)
            continue;
        uint32_t cut = bg_edge(graph, bg_edge(graph, vertex->leaving)->previous)->twin;
        if (cut == BG_NONE || bg_edge(graph, bg_edge(graph, cut)->previous)->twin != BG_NONE)
            continue;
        double shift = lost[v].area / lost[v].length, room = bg_length(bg_run_of(graph, cut)) / 4;
        vertex->at -= bg_direction(bg_run_of(graph, cut)) * fmax(-room, shift);
    }
    free(lost);
}

static void cut_what_is_not_convex(bg_mesher *mesher) {
    bg_planar *graph = &mesher->graph;
    for (uint32_t corner = 0; corner < graph->edges.count && graph->edges.count < 8 * mesher->request->most_cells;
         corner++)
        if (!bg_edge(graph, corner)->is_gone && bg_turn_at(graph, corner) < -STRAIGHT)
            cut_from(mesher, bg_edge(graph, corner)->vertex, bisector(graph, corner), 0);
}

void bg_cut_into_blocks(bg_mesher *mesher) {
    bg_planar *graph = &mesher->graph;
    size_t outline_vertices = graph->vertices.count;
    for (size_t v = 0; v < outline_vertices; v++) {
        bg_vertex *vertex = &graph->vertices.items[v];
        vertex->is_kept =
            fabs(vertex->turn) > BG_CORNER_ANGLE ||
            bg_edge(graph, vertex->leaving)->kind != bg_edge(graph, bg_edge(graph, vertex->leaving)->previous)->kind;
    }
    for (size_t i = 0; i < mesher->request->seams->count; i++)
        cut_seam(mesher, mesher->request->seams->items[i]);
    cut_inner_corners(mesher, outline_vertices);
    cut_ends_of_straights(mesher, outline_vertices);
    start_smooth_contours(mesher, outline_vertices);
    cut_curves(mesher);
    if (!bg_has_memory(graph->log))
        return;
    straighten_curves(graph);
    cut_what_is_not_convex(mesher);
}
