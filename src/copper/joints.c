#include "copper/joints.h"

#include "base/format.h"

#define BETWEEN_PADS 0.2e-3
#define SMALLEST_DRILL 0.3e-3
#define LARGEST_DRILL 0.8e-3

/* What wants to stand at a node. */
typedef struct {
    bg_unknown group; /* towards the lowest node that copper or packages hold in place with it */
    uint32_t land;    /* the item plus one */
    uint32_t berths;  /* that are taken: of the land, or beyond a line's end */
    uint32_t vias, vias_placed;
    double end_pad;   /* how much of a line's end a pad takes */
    double land_size; /* 0 if no package is on it */
} site;

typedef struct {
    bg_layout *layout;
    bg_log *log;
    site *sites;
} joiner;

static bg_unknown group_of(joiner *j, bg_unknown node) {
    while (j->sites[node].group != node)
        node = j->sites[node].group = j->sites[j->sites[node].group].group;
    return node;
}

/* Returns whether two of its nodes were in one group already, so that it closes a loop. */
static bool group_nodes(joiner *j, const bg_piece *piece) {
    bool closes_loop = false;
    bg_unknown first = BG_GROUND;
    for (size_t i = 0; i < piece->pins; i++) {
        bg_unknown group = group_of(j, piece->pin[i].node);
        if (group == BG_GROUND)
            continue;
        closes_loop = closes_loop || group == first;
        first = first == BG_GROUND ? group : first;
        j->sites[group].group = first;
    }
    return closes_loop;
}

static size_t live_pins(const bg_piece *piece) {
    size_t count = 0;
    for (size_t i = 0; i < piece->pins; i++)
        count += piece->pin[i].node != BG_GROUND;
    return count;
}

/* Takes over the piece's outline. Returns BG_NONE for lack of memory. */
static uint32_t add_item(joiner *j, bg_piece piece, bg_role role) {
    if (BG_PUSH(j->log, j->layout->items, (bg_item){piece, role, BG_UNMOVED, 0}))
        return (uint32_t)j->layout->items.count - 1;
    bg_region_free(&piece.outline);
    return BG_NONE;
}

static uint32_t add_copy(joiner *j, const bg_piece *piece) {
    bg_piece copy = *piece;
    copy.outline = (bg_region){0};
    bg_add_region(j->log, &copy.outline, &piece->outline, BG_UNMOVED);
    return add_item(j, copy, BG_OF_NETLIST);
}

static bool join(joiner *j, bg_end_of a, bg_end_of b, bool loose) {
    return a.item != BG_NONE && b.item != BG_NONE && BG_PUSH(j->log, j->layout->joints, (bg_joint){{a, b}, loose});
}

static const bg_piece *piece_at(const joiner *j, bg_end_of end) {
    return &j->layout->items.items[end.item].piece;
}

/* A via for a pin on node 0, with its axis `beyond` the pin. */
static bool add_grounding(joiner *j, bg_end_of end, double beyond) {
    double width = piece_at(j, end)->pin[end.pin].width;
    bg_piece via = {.place = piece_at(j, end)->place};
    bg_draw_via(j->log, &via, BG_GROUND, fmin(LARGEST_DRILL, fmax(SMALLEST_DRILL, round(width / 2e-4) * 1e-4)));
    via.pin[0].at = beyond > 0 ? -beyond - bg_via_pad_diameter(via.drill) / 2 : 0;
    bg_add_bar(j->log, &via.outline, via.pin[0].at, 0, width);
    return join(j, end, (bg_end_of){add_item(j, via, BG_GROUNDING), 0}, false);
}

static bool refuse_two_boards(joiner *j, const bg_piece *a, const bg_piece *b) {
    return bg_error(j->log, b->place.name,
                    "%s and %s are on different substrates, and one board has only one\ngive them the same sub=",
                    bg_full_name(a->place).text, bg_full_name(b->place).text);
}

static bool add_strip_end(joiner *j, bg_end_of end) {
    const bg_piece *piece = piece_at(j, end);
    bg_unknown node = piece->pin[end.pin].node;
    bg_station *station = &j->layout->stations[node];
    if (node == BG_GROUND) {
        if (j->layout->for_fields)
            return true;
        bg_warn(j->log, piece->place.name,
                "%s ends on node 0, which is drawn as a via that the circuit does not model\nend it in: Xname a mvia "
                "sub=NAME d=DIAMETER",
                bg_full_name(piece->place).text);
        return add_grounding(j, end, 0);
    }
    if (station->strips == 2)
        return bg_error(j->log, piece->place.name,
                        "%s, %s and %s meet at %s with no junction\n"
                        "give each its own node, and join them with: Xname a b branch mtee sub=NAME w1= w2= w3= (or "
                        "mcross, for four)",
                        bg_full_name(piece_at(j, station->strip[0])->place).text,
                        bg_full_name(piece_at(j, station->strip[1])->place).text, bg_full_name(piece->place).text,
                        bg_describe(j->layout->model, node).text);
    station->strip[station->strips++] = end;
    if (station->strips == 1)
        return true;
    if (!bg_is_same_laminate(&piece_at(j, station->strip[0])->laminate, &piece->laminate))
        return refuse_two_boards(j, piece_at(j, station->strip[0]), piece);
    return join(j, station->strip[0], end, false);
}

static bool add_strip(joiner *j, const bg_piece *piece) {
    bg_layout *layout = j->layout;
    if (!layout->items.count)
        layout->laminate = piece->laminate;
    else if (!layout->for_fields &&
             (piece->laminate.er != layout->laminate.er || piece->laminate.h != layout->laminate.h))
        return refuse_two_boards(j, &layout->items.items[0].piece, piece);
    uint32_t item = add_copy(j, piece);
    group_nodes(j, piece);
    for (uint32_t pin = 0; item != BG_NONE && pin < piece->pins; pin++)
        add_strip_end(j, (bg_end_of){item, pin});
    return !bg_log_is_full(j->log);
}

/* A side of the node's land: left and right are taken first, so that parts in series stand in a row. */
static bg_end_of land_berth(joiner *j, bg_unknown node) {
    static const bg_xy sides[BG_MOST_PADS] = {-1, 1, I, -I};
    site *s = &j->sites[node];
    if (!s->land) {
        bg_piece land = {.place = j->layout->model->unknowns.items[node].place, .kind = BG_STRIP};
        for (size_t i = 0; i < BG_MOST_PADS; i++)
            bg_add_pin(&land, node, sides[i] * s->land_size / 2, sides[i], s->land_size);
        bg_add_bar(j->log, &land.outline, -s->land_size / 2, s->land_size / 2, s->land_size);
        s->land = add_item(j, land, BG_LAND) + 1;
    }
    if (s->berths < BG_MOST_PADS)
        return (bg_end_of){s->land - 1, s->berths++};
    bg_error(j->log, j->layout->model->unknowns.items[node].place.name,
             "more than four parts and ports meet at %s, which has no line to carry them\nspread them along an mlin",
             bg_describe(j->layout->model, node).text);
    return (bg_end_of){BG_NONE, 0};
}

/* Where a package can stand at a node: beyond a line's end, or else beside the line. */
static bg_end_of find_berth(joiner *j, const bg_piece *package, size_t pin) {
    bg_unknown node = package->pin[pin].node;
    const bg_station *station = &j->layout->stations[node];
    site *s = &j->sites[node];
    if (!station->strips)
        return land_berth(j, node);
    if (station->strips == 1 && !s->vias && !s->berths++) {
        s->end_pad = package->length + BETWEEN_PADS;
        return station->strip[0];
    }
    double width = 0;
    for (size_t i = 0; i < station->strips; i++)
        width = fmax(width, piece_at(j, station->strip[i])->pin[station->strip[i].pin].width);
    bg_piece seat = {.place = piece_at(j, station->strip[0])->place, .kind = BG_STRIP, .side = BG_ON_EITHER_SIDE};
    bg_add_pin(&seat, node, 0, -1, width);
    /* Its pad stays on its own half of the line, and short of the end. */
    double pad_width = package->pin[pin].width, back = station->strips == 1 ? s->end_pad + pad_width / 2 : 0;
    bg_add_pin(&seat, node, CMPLX(-back, fmax(width / 2, package->length + fmin(width, BETWEEN_PADS) / 4)), I,
               pad_width);
    uint32_t item = add_item(j, seat, BG_SEAT);
    return (bg_end_of){join(j, station->strip[0], (bg_end_of){item, 0}, false) ? item : BG_NONE, 1};
}

static bool add_package(joiner *j, const bg_piece *piece) {
    const bg_station *stations = j->layout->stations;
    bool spans_a_gap = group_nodes(j, piece) && piece->pins == 2;
    uint32_t item = add_copy(j, piece);
    for (uint32_t pin = 0; item != BG_NONE && pin < piece->pins; pin++) {
        bg_unknown node = piece->pin[pin].node;
        bg_end_of end = {item, pin};
        if (node == BG_GROUND) {
            if (!j->layout->for_fields && !add_grounding(j, end, piece->length))
                return false;
            continue;
        }
        bg_end_of berth = spans_a_gap && stations[node].strips ? stations[node].strip[0] : find_berth(j, piece, pin);
        if (!join(j, end, berth, spans_a_gap))
            return false;
    }
    return item != BG_NONE;
}

/* A field solver has no use for a package but to hold two strips in place. */
static bool is_drawn_package(const joiner *j, const bg_piece *piece) {
    if (piece->kind != BG_PACKAGE || !live_pins(piece) ||
        (piece->pins == 2 && piece->pin[0].node == piece->pin[1].node))
        return false;
    for (size_t i = 0; j->layout->for_fields && i < piece->pins; i++)
        if (!j->layout->stations[piece->pin[i].node].strips)
            return false;
    return true;
}

/* Several vias on one node stand in a row across the line. */
static bool add_via(joiner *j, const bg_piece *piece) {
    bg_unknown node = piece->pin[0].node;
    const bg_station *station = &j->layout->stations[node];
    site *s = &j->sites[node];
    if (!station->strips && (j->layout->for_fields || s->land_size == 0)) {
        if (!j->layout->for_fields)
            bg_warn(j->log, piece->place.name, "%s is on no line, so it is not drawn", bg_full_name(piece->place).text);
        return true;
    }
    bg_end_of host = station->strips ? station->strip[0] : land_berth(j, node);
    uint32_t item = add_copy(j, piece);
    if (item == BG_NONE)
        return false;
    bg_piece *via = &j->layout->items.items[item].piece;
    double place = station->strips ? s->vias_placed++ - (s->vias - 1) / 2.0 : 0;
    via->pin[0].at = I * place * via->pin[0].width;
    bg_add_bar(j->log, &via->outline, 0, via->pin[0].at, via->pin[0].width);
    return join(j, host, (bg_end_of){item, 0}, false);
}

static bool add_port(joiner *j, const bg_port *port) {
    bg_unknown node = port->plus != BG_GROUND ? port->plus : port->minus;
    const bg_station *station = &j->layout->stations[node];
    site *s = &j->sites[node];
    bg_board_port placed = {port->number, port->name, station->strip[0], station->strips == 1 && !s->berths};
    if (!station->strips && (node == BG_GROUND || s->land_size == 0))
        return true;
    if (station->strips) {
        s->berths++;
    } else {
        placed.end = land_berth(j, node);
        placed.is_free = true;
    }
    return placed.end.item != BG_NONE && BG_PUSH(j->log, j->layout->ports, placed);
}

static bool check_shapeless(joiner *j, const bg_piece *piece) {
    const char *instead = "write it as microstrip: Xname a b mlin sub=NAME z0=OHMS e=DEGREES f=FREQUENCY";
    bg_description name = bg_full_name(piece->place);
    if (piece->kind == BG_IDEAL_LINE && group_nodes(j, piece))
        return bg_error(j->log, piece->place.name,
                        "%s is an ideal line in a loop, which cannot close without a shape for it\n%s", name.text,
                        instead);
    bg_warn(j->log, piece->place.name, "%s has no shape, so it is not on the board\n%s", name.text,
            piece->kind == BG_IDEAL_LINE
                ? instead
                : "only microstrip, vias to ground, R, L, C and blocks of up to four pins are drawn");
    return true;
}

#define EACH_PIECE(piece, model)                                                                                       \
    for (const bg_piece *piece = (model)->pieces.items;                                                                \
         piece && piece < (model)->pieces.items + (model)->pieces.count; piece++)

static bool add_strips(joiner *j) {
    const bg_model *model = j->layout->model;
    bg_span first_line = BG_NOWHERE;
    EACH_PIECE (piece, model) {
        if (piece->kind == BG_STRIP && !add_strip(j, piece))
            return false;
        if (piece->kind == BG_IDEAL_LINE && !first_line.length)
            first_line = piece->place.name;
    }
    if (!j->layout->items.count)
        return bg_error(
            j->log, first_line,
            "the circuit has no microstrip to lay out\n"
            "add a .substrate, and write each line as: Xname a b mlin sub=NAME z0=OHMS e=DEGREES f=FREQUENCY");
    return !j->log->status;
}

static void survey_sites(joiner *j) {
    EACH_PIECE (piece, j->layout->model) {
        if (piece->kind == BG_VIA)
            j->sites[piece->pin[0].node].vias++;
        for (size_t i = 0; is_drawn_package(j, piece) && i < piece->pins; i++) {
            double *size = &j->sites[piece->pin[i].node].land_size;
            *size = fmax(*size, 2 * piece->length + piece->pin[i].width + BETWEEN_PADS);
        }
    }
}

/* Ports have the first claim on a line's end, then parts in series, then the rest. */
static bool add_the_rest(joiner *j) {
    const bg_model *model = j->layout->model;
    for (size_t i = 0; i < model->ports.count; i++)
        if (!add_port(j, &model->ports.items[i]))
            return false;
    for (int in_series = 1; in_series >= 0; in_series--)
        EACH_PIECE (piece, model)
            if (is_drawn_package(j, piece) && (live_pins(piece) > 1) == in_series && !add_package(j, piece))
                return false;
    EACH_PIECE (piece, model) {
        if (piece->kind == BG_VIA && !add_via(j, piece))
            return false;
        bool is_shapeless = piece->kind == BG_SHAPELESS || piece->kind == BG_IDEAL_LINE;
        if (is_shapeless && !j->layout->for_fields && !check_shapeless(j, piece))
            return false;
    }
    return bg_has_memory(j->log);
}

bool bg_find_joints(bg_layout *layout) {
    const bg_model *model = layout->model;
    joiner j = {layout, layout->log};
    if (!bg_check_limit(j.log, BG_NOWHERE, BG_LIMIT_PIECES, (double)model->pieces.count) ||
        !BG_NEW(j.log, layout->stations, model->unknowns.count) || !BG_NEW(j.log, j.sites, model->unknowns.count))
        return false;
    for (bg_unknown node = 0; node < model->unknowns.count; node++)
        j.sites[node].group = node;
    bool done = add_strips(&j);
    if (done) {
        survey_sites(&j);
        done = add_the_rest(&j);
    }
    free(j.sites);
    return done;
}
