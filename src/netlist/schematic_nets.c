/* Which pins of a schematic are joined. As in Qucs, only ends meet: a wire that passes over a pin does not touch it. */
#include "netlist/schematic.h"

#include <stdio.h>

/* The points are the pins, and then the two ends of each wire. */
typedef struct {
    bg_deck *deck;
    bg_schematic *schematic;
    size_t count;
    uint32_t *parents;
    bg_span *names; /* of each root */
} nets;

typedef struct {
    bg_pixel at;
    uint32_t point;
} placed_point;

static int by_place(const void *left, const void *right) {
    bg_pixel a = ((const placed_point *)left)->at, b = ((const placed_point *)right)->at;
    return a.x != b.x ? (a.x > b.x) - (a.x < b.x) : (a.y > b.y) - (a.y < b.y);
}

static uint32_t start_of_wire(const nets *n, size_t wire) {
    return (uint32_t)(n->schematic->pins.count + 2 * wire);
}

static bool join_by_place(const nets *n) {
    const bg_schematic *schematic = n->schematic;
    placed_point *points;
    if (!BG_NEW(n->deck->log, points, n->count + 1))
        return false;
    for (uint32_t i = 0, pins = (uint32_t)schematic->pins.count; i < n->count; i++) {
        points[i] = (placed_point){
            i < pins ? schematic->pins.items[i] : schematic->wires.items[(i - pins) / 2].ends[(i - pins) % 2], i};
        n->parents[i] = i < pins ? i : i - (i - pins) % 2;
    }
    qsort(points, n->count, sizeof *points, by_place);
    for (size_t i = 1; i < n->count; i++)
        if (!by_place(&points[i - 1], &points[i]))
            bg_join_trees(n->parents, points[i - 1].point, points[i].point);
    free(points);
    return true;
}

static bool join_by_label(const nets *n) {
    bg_names labels = {.case_matters = true};
    bool done = true;
    for (size_t i = 0; done && i < n->schematic->wires.count; i++) {
        bg_span label = n->schematic->wires.items[i].label;
        const bg_name *earlier = label.length ? bg_names_find(&labels, 0, label) : NULL;
        if (earlier)
            bg_join_trees(n->parents, earlier->value, start_of_wire(n, i));
        else if (label.length)
            done = bg_names_add(n->deck->log, &labels, 0, label, start_of_wire(n, i));
    }
    bg_names_free(&labels);
    return done;
}

static void join_shorted(const nets *n) {
    for (size_t i = 0; i < n->schematic->components.count; i++) {
        const bg_component *component = &n->schematic->components.items[i];
        for (size_t pin = 1; component->state == BG_SHORTED && pin < component->pin_count; pin++)
            bg_join_trees(n->parents, (uint32_t)component->first_pin, (uint32_t)(component->first_pin + pin));
    }
}

static bg_span *name_at(const nets *n, size_t point) {
    return &n->names[bg_root_of(n->parents, (uint32_t)point)];
}

/* Ground wins over a global name, which ends in '!', and that over any other. */
static void name_by_labels(const nets *n) {
    const bg_schematic *schematic = n->schematic;
    const bg_span ground = bg_span_of("gnd");
    for (size_t i = 0; i < schematic->wires.count; i++) {
        bg_span label = schematic->wires.items[i].label, *name = name_at(n, start_of_wire(n, i));
        if (bg_is(label, "0") || bg_identical(label, ground))
            *name = ground;
        else if (!name->length || (bg_ends_with(label, "!") && name->at != ground.at))
            *name = label;
    }
    for (size_t i = 0; i < schematic->components.count; i++) {
        const bg_component *component = &schematic->components.items[i];
        if (component->state == BG_IN_USE && bg_is(component->type, "GND"))
            *name_at(n, component->first_pin) = ground;
    }
}

/* A node with no label is called after the first pin on it, as R1.2 is. */
static bool name_by_pins(const nets *n, bg_names *taken) {
    bg_deck *deck = n->deck;
    for (size_t i = 0; i < n->schematic->components.count; i++) {
        const bg_component *component = &n->schematic->components.items[i];
        for (size_t pin = 0; pin < component->pin_count; pin++) {
            bg_span *name = name_at(n, component->first_pin + pin);
            if (name->length)
                continue;
            char text[128];
            int length = snprintf(text, sizeof text, "%.*s.%zu",
                                  (int)fmin(64, (double)bg_leading(component->name, bg_is_name_char).length),
                                  component->name.at, pin + 1);
            if (bg_names_find(taken, 0, bg_span_of(text)))
                snprintf(text + length, sizeof text - (size_t)length, ".%zu", i);
            const char *kept = bg_arena_join(deck->log, &deck->netlist->arena, bg_span_of(text), BG_NOWHERE);
            if (!kept || !bg_names_add(deck->log, taken, 0, *name = bg_span_of(kept), 0))
                return false;
        }
    }
    return true;
}

static void hand_over(const nets *n) {
    bg_schematic *schematic = n->schematic;
    for (uint32_t pin = 0; pin < schematic->pins.count; pin++) {
        uint32_t first = bg_root_of(n->parents, pin);
        schematic->nodes[pin] = n->names[first];
        schematic->is_alone[first] = pin == first;
    }
}

bool bg_find_nets(bg_deck *deck, bg_schematic *schematic) {
    nets n = {deck, schematic, schematic->pins.count + 2 * schematic->wires.count};
    bg_names taken = {0};
    BG_ALLOCATE(deck->log, n.parents, n.count + 1);
    BG_ALLOCATE(deck->log, n.names, n.count + 1);
    BG_ALLOCATE(deck->log, schematic->nodes, schematic->pins.count + 1);
    BG_ALLOCATE(deck->log, schematic->is_alone, schematic->pins.count + 1);
    bool done = bg_has_memory(deck->log) && join_by_place(&n) && join_by_label(&n);
    if (done) {
        join_shorted(&n);
        name_by_labels(&n);
        done = name_by_pins(&n, &taken);
        hand_over(&n);
    }
    bg_names_free(&taken);
    free(n.parents);
    free(n.names);
    return done;
}
