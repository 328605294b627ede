#include "mesh/planar.h"

#define ROUNDING 1e-11

void bg_planar_free(bg_planar *graph) {
    free(graph->vertices.items);
    free(graph->edges.items);
}

void bg_add_outline(bg_planar *graph, const bg_xy *points, size_t count) {
    if (!BG_RESERVE(graph->log, graph->vertices, count) || !BG_RESERVE(graph->log, graph->edges, count))
        return;
    uint32_t first = (uint32_t)graph->edges.count, n = (uint32_t)count;
    for (uint32_t i = 0; i < n; i++) {
        uint32_t before = (i + n - 1) % n, after = (i + 1) % n;
        graph->edges.items[graph->edges.count++] = (bg_half_edge){
            (uint32_t)graph->vertices.count, first + after, first + before, BG_NONE, BG_METAL_EDGE, BG_NONE};
        graph->vertices.items[graph->vertices.count++] =
            (bg_vertex){points[i], first + i, bg_turn(points[i] - points[before], points[after] - points[i])};
    }
}

static uint32_t insert_after(bg_planar *graph, uint32_t edge, uint32_t vertex) {
    uint32_t added = (uint32_t)graph->edges.count++;
    bg_half_edge *old = bg_edge(graph, edge), *second = bg_edge(graph, added);
    *second = *old;
    second->vertex = vertex;
    second->previous = edge;
    bg_edge(graph, old->next)->previous = added;
    old->next = added;
    return added;
}

uint32_t bg_split_edge(bg_planar *graph, uint32_t edge, bg_xy at) {
    if (!BG_RESERVE(graph->log, graph->edges, 2) || !BG_RESERVE(graph->log, graph->vertices, 1))
        return edge;
    uint32_t vertex = (uint32_t)graph->vertices.count++, twin = bg_edge(graph, edge)->twin;
    uint32_t added = insert_after(graph, edge, vertex);
    graph->vertices.items[vertex] = (bg_vertex){at, added, 0, true};
    if (twin != BG_NONE) {
        uint32_t twin_added = insert_after(graph, twin, vertex);
        bg_edge(graph, edge)->twin = twin_added;
        bg_edge(graph, twin)->twin = added;
    }
    return added;
}

void bg_connect(bg_planar *graph, uint32_t corner, uint32_t other) {
    if (!bg_has_memory(graph->log) || !BG_RESERVE(graph->log, graph->edges, 2))
        return;
    uint32_t there = (uint32_t)graph->edges.count, back = there + 1;
    graph->edges.count += 2;
    bg_half_edge *a = bg_edge(graph, corner), *b = bg_edge(graph, other);
    *bg_edge(graph, there) = (bg_half_edge){a->vertex, other, a->previous, back, BG_CUT, BG_NONE};
    *bg_edge(graph, back) = (bg_half_edge){b->vertex, corner, b->previous, there, BG_CUT, BG_NONE};
    bg_edge(graph, a->previous)->next = there;
    bg_edge(graph, b->previous)->next = back;
    a->previous = back;
    b->previous = there;
    bg_origin(graph, corner)->is_kept = bg_origin(graph, other)->is_kept = true;
}

void bg_remove_corner(bg_planar *graph, uint32_t corner) {
    bg_half_edge *edge = bg_edge(graph, corner);
    bg_edge(graph, edge->previous)->next = edge->next;
    bg_edge(graph, edge->next)->previous = edge->previous;
    edge->is_gone = true;
}

uint32_t bg_corner_facing(const bg_planar *graph, uint32_t vertex, bg_xy direction, double margin) {
    uint32_t first = graph->vertices.items[vertex].leaving, corner = first;
    do {
        double opening = BG_PI - bg_turn_at(graph, corner), angle = bg_turn(bg_run_of(graph, corner), direction);
        angle += angle < 0 ? 2 * BG_PI : 0;
        if (angle > margin && angle < opening - margin)
            return corner;
        corner = bg_edge(graph, bg_edge(graph, corner)->previous)->twin;
    } while (corner != BG_NONE && corner != first);
    return BG_NONE;
}

bg_hit bg_first_hit(const bg_planar *graph, bg_xy from, bg_xy direction, bg_ray_kind kind) {
    bg_hit first = {BG_NONE, 0, INFINITY};
    double facing = kind == BG_ACROSS_THE_GAP ? -1 : 1;
    for (uint32_t edge = 0; edge < graph->edges.count; edge++) {
        if (bg_edge(graph, edge)->is_gone || (kind != BG_TO_ANY_EDGE && bg_edge(graph, edge)->twin != BG_NONE))
            continue;
        /* Seen from its own face, an edge runs from the ray's right to its left. */
        bg_xy a = bg_start_of(graph, edge), b = bg_end_of_edge(graph, edge);
        double right = -facing * bg_cross_product(direction, a - from),
               left = facing * bg_cross_product(direction, b - from);
        if (right < -ROUNDING || left < -ROUNDING || right + left < ROUNDING)
            continue;
        bg_xy at = a + (b - a) * fmin(1, fmax(0, right / (right + left)));
        double distance = bg_dot(at - from, direction);
        if (distance > 10 * ROUNDING && distance < first.distance)
            first = (bg_hit){edge, at, distance};
    }
    return first;
}
