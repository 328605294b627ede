/* A footprint and a board in KiCad 6's format, which later versions read. KiCad's y runs downwards. */
#include "artwork/formats.h"

#include "base/decode.h"

#define COURTYARD_MARGIN 0.25e-3
#define USUAL_CLEARANCE 0.2e-3
#define PAGE_MARGIN 30e-3
#define MM(metres) bg_fixed(1e3 * (metres), 6).text
#define XY(point) MM(creal(point)), MM(-cimag(point))
#define FONT(size) "(effects (font (size " #size " " #size ") (thickness 0.1)))"
enum { GROUND_NET = 1 };

typedef struct {
    bg_page *page;
    const bg_artwork *artwork;
    const bg_layout *layout;
    bg_xy origin;   /* of the layout on the page */
    size_t *net_of; /* each polygon of the copper, by its first contour */
    size_t nets;
} sheet;

static void put_quoted(bg_page *page, const char *text) {
    bg_put(page, "\"");
    for (bg_span rest = bg_span_of(text); rest.length;) {
        uint32_t c = bg_next_character(&rest);
        char encoded[4];
        bg_put(page, "%s", c == '"' || c == '\\' ? "\\" : "");
        bg_append(page->log, &page->bytes, (bg_span){encoded, bg_encode_character(c < ' ' ? ' ' : c, encoded)});
    }
    bg_put(page, "\"");
}

static bg_text degrees_of(bg_xy direction) {
    return bg_fixed(fmod(round(carg(direction) / BG_RADIANS_PER_DEGREE * 1e4) / 1e4 + 360, 360), 4);
}

static void put_text(bg_page *page, const char *kind, const char *text, bg_xy at, bool shown) {
    bg_put(page, "  (fp_text %s ", kind);
    put_quoted(page, text);
    bg_put(page, " (at %s %s) (layer \"F.Fab\")%s " FONT(0.8) ")\n", XY(at), shown ? "" : " hide");
}

/* Each polygon, without holes, between two texts. KiCad finds what is inside a fill only if it runs clockwise. */
static void put_polygons(bg_page *page, const bg_region *region, bg_xy shift, const char *before, const char *after) {
    bg_region whole = {0};
    bg_cut_into_holes(page->log, region, &whole);
    for (size_t c = 0; c < whole.contours.count; c++) {
        bg_put(page, "  (%s (pts\n", before);
        for (size_t i = whole.contours.items[c].count; i--;)
            bg_put(page, "    (xy %s %s)\n", XY(bg_contour_points(&whole, c)[i] + shift));
        bg_put(page, "  )%s)\n", after);
    }
    bg_region_free(&whole);
}

static void put_openings(bg_page *page, const bg_layout *layout) {
    bg_region top = {0}, bottom = {0};
    bg_add_top_openings(layout, &top);
    bg_add_bottom_openings(layout, &bottom);
    put_polygons(page, &top, 0, "fp_poly", " (layer \"F.Mask\") (width 0) (fill solid)");
    put_polygons(page, &bottom, 0, "fp_poly", " (layer \"B.Mask\") (width 0) (fill solid)");
    bg_region_free(&top);
    bg_region_free(&bottom);
}

/* It is left open, for a net. `heading` is that of its footprint. */
static void start_pad(bg_page *page, const char *name, bg_pin pin, double length, bg_xy heading) {
    bg_put(page, "  (pad ");
    put_quoted(page, name);
    bg_put(page, " smd rect (at %s %s %s) (size %s %s) (layers \"F.Cu\" \"F.Mask\")",
           XY(pin.at + pin.outwards * length / 2), degrees_of(heading * pin.outwards).text, MM(length), MM(pin.width));
}

/* A port's pad is the end of its line. */
static void put_port_pad(bg_page *page, const bg_layout *layout, const bg_board_port *port) {
    bg_pin pin = port->pin;
    const bg_piece *piece = &layout->items.items[port->end.item].piece;
    double length = piece->length > 0 && port->added == 0 ? fmin(pin.width, piece->length) : pin.width;
    pin.at -= pin.outwards * length;
    start_pad(page, bg_number((double)port->number, 9).text, pin, length, 1);
    bg_put(page, ")\n");
}

/* The tag "net tie" lets its copper join the pads' nets. The ports come first, then the vias, which share a number. */
void bg_put_kicad_footprint(bg_page *page, const bg_artwork *artwork) {
    const bg_layout *layout = artwork->layout;
    bg_box court = bg_box_grown(bg_region_box(&layout->copper), COURTYARD_MARGIN);
    bg_xy middle = CMPLX(court.left + court.right, court.bottom + court.top) / 2;
    bg_put(page, "(footprint \"");
    bg_put_ascii(page, artwork->name, "\"\\/:<>*?|%$ ");
    bg_put(page, "\" (version 20211014) (generator bagley)\n  (layer \"F.Cu\")\n  (descr ");
    put_quoted(page, artwork->title);
    bg_put(page, ")\n  (tags \"net tie microstrip\")\n  (attr exclude_from_pos_files exclude_from_bom)\n");
    put_text(page, "reference", "REF**", middle + 1e-3 * I, true);
    put_text(page, "value", artwork->name, middle - 1e-3 * I, true);
    bg_put(page, "  (fp_rect (start %s %s) (end %s %s) (layer \"F.CrtYd\") (width 0.05) (fill none))\n",
           XY(CMPLX(court.left, court.top)), XY(CMPLX(court.right, court.bottom)));
    put_polygons(page, &layout->copper, 0, "fp_poly", " (layer \"F.Cu\") (width 0) (fill solid)");
    put_openings(page, layout);
    for (size_t i = 0; i < layout->ports.count; i++)
        put_port_pad(page, layout, &layout->ports.items[i]);
    BG_EACH_ITEM (item, layout) {
        double drill = item->piece.drill, ring = bg_via_pad_diameter(drill);
        if (drill > 0)
            bg_put(page,
                   "  (pad \"%zu\" thru_hole circle (at %s %s) (size %s %s) (drill %s) (layers \"*.Cu\" \"*.Mask\") "
                   "(zone_connect 2))\n",
                   layout->model->ports.count + 1, XY(item->pose.origin), MM(ring), MM(ring), MM(drill));
        if (item->piece.kind == BG_PACKAGE)
            put_text(page, "user", bg_full_name(item->piece.place).text, item->pose.origin, true);
    }
    bg_put(page, ")\n");
}

/* The first contour of the polygon that holds a point. */
static size_t polygon_at(const bg_layout *layout, bg_xy point) {
    bg_region polygon;
    for (size_t first = 0, next = 0; bg_next_polygon(&layout->copper, &next, &polygon); first = next)
        if (bg_region_contains(&polygon, point))
            return first;
    return 0;
}

/* Each piece of joined copper is a net; one with a via is ground. */
static void number_nets(sheet *s) {
    BG_EACH_ITEM (item, s->layout)
        if (item->piece.drill > 0)
            s->net_of[polygon_at(s->layout, item->pose.origin)] = GROUND_NET;
    bg_put(s->page, "  (net 0 \"\")\n  (net %d \"GND\")\n", GROUND_NET);
    s->nets = GROUND_NET;
    for (size_t c = 0; c < s->layout->copper.contours.count; c++) {
        if (!s->layout->copper.contours.items[c].is_hole && !s->net_of[c]) {
            s->net_of[c] = ++s->nets;
            bg_put(s->page, "  (net %zu \"RF%zu\")\n", s->nets, s->nets - GROUND_NET);
        }
    }
}

static void put_net(const sheet *s, size_t net) {
    if (net == GROUND_NET)
        bg_put(s->page, " (net %zu \"GND\")", net);
    else
        bg_put(s->page, " (net %zu \"RF%zu\")", net, net - GROUND_NET);
}

static void start_footprint(const sheet *s, const char *name, bg_pose pose, const char *attributes) {
    bg_put(s->page, "  (footprint \"%s\" (layer \"F.Cu\") (at %s %s %s) (clearance %s) (attr %s)\n", name,
           XY(s->origin + pose.origin), degrees_of(pose.heading).text,
           MM(0.999 * fmin(USUAL_CLEARANCE, s->artwork->etching.least_gap)), attributes);
}

/* As pads of their own shape, which carry nets and which no refill can change. */
static void put_copper(const sheet *s) {
    bg_region polygon;
    start_footprint(s, "microstrip", BG_UNMOVED, "board_only exclude_from_pos_files exclude_from_bom");
    put_text(s->page, "reference", "RF", 0, false);
    put_text(s->page, "value", s->artwork->name, 0, false);
    put_openings(s->page, s->layout);
    for (size_t first = 0, next = 0; bg_next_polygon(&s->layout->copper, &next, &polygon); first = next) {
        bg_xy anchor = 0;
        bg_inner_point(s->layout->clipper, &polygon, &anchor);
        double size = bg_nearest_edge(&polygon, anchor).distance;
        bg_put(s->page, "  (pad \"%zu\" smd custom (at %s %s) (size %s %s) (layers \"F.Cu\")", first + 1, XY(anchor),
               MM(size), MM(size));
        put_net(s, s->net_of[first]);
        bg_put(s->page, " (options (clearance outline) (anchor circle)) (primitives\n");
        put_polygons(s->page, &polygon, -anchor, "gr_poly", " (width 0) (fill yes)");
        bg_put(s->page, "  ))\n");
    }
    bg_put(s->page, "  )\n");
}

static void put_part(const sheet *s, const bg_item *item) {
    const bg_piece *piece = &item->piece;
    bg_package package = bg_package_of(piece->drawn_size);
    bool is_connector = item->role == BG_CONNECTOR;
    bg_xy beside = is_connector ? -piece->length - 1.5e-3 + 3.5e-3 * I : I * (package.pad_width / 2 + 0.8e-3);
    start_footprint(s, is_connector ? "SMA_edge_launch" : package.name, item->pose, "smd board_only");
    put_text(s->page, "reference", bg_full_name(piece->place).text, beside, true);
    put_text(s->page, "value", bg_full_name((bg_place){piece->value}).text, conj(beside), false);
    if (!is_connector)
        bg_put(s->page, "  (fp_rect (start %s %s) (end %s %s) (layer \"F.Fab\") (width 0.05) (fill none))\n",
               MM(-package.length / 2), MM(-package.width / 2), MM(package.length / 2), MM(package.width / 2));
    for (size_t i = 0; i < piece->pins; i++) {
        bg_pin pin = piece->pin[i];
        start_pad(s->page, bg_number(is_connector && i ? 2 : (double)i + 1, 3).text, pin, piece->length,
                  item->pose.heading);
        put_net(s, s->net_of[polygon_at(s->layout, bg_posed(item->pose, pin.at + pin.outwards * piece->length / 2))]);
        bg_put(s->page, ")\n");
    }
    bg_put(s->page, "  )\n");
}

static void put_ground(const sheet *s) {
    bg_region plane = {0};
    bg_add_ground_plane(s->layout, &plane);
    bool has_vias = false;
    BG_EACH_ITEM (item, s->layout) {
        if (item->piece.drill > 0)
            bg_put(s->page, "  (via (at %s %s) (size %s) (drill %s) (layers \"F.Cu\" \"B.Cu\") (net %d))\n",
                   XY(s->origin + item->pose.origin), MM(bg_via_pad_diameter(item->piece.drill)), MM(item->piece.drill),
                   GROUND_NET);
        has_vias = has_vias || item->piece.drill > 0;
    }
    /* With no via the plane has no net, and is an island that a refill must keep. */
    bg_put(s->page,
           "  (zone (net %d) (net_name \"%s\") (layer \"B.Cu\") (hatch edge 0.5) (connect_pads yes (clearance 0.2))\n"
           "  (min_thickness 0.2) (filled_areas_thickness no) (fill yes (thermal_gap 0.3) (thermal_bridge_width 0.5) "
           "(island_removal_mode 1) (island_area_min 0))\n",
           has_vias ? GROUND_NET : 0, has_vias ? "GND" : "");
    put_polygons(s->page, &plane, s->origin, "polygon", "");
    put_polygons(s->page, &plane, s->origin, "filled_polygon (layer \"B.Cu\")", "");
    bg_put(s->page, "  )\n");
    bg_region_free(&plane);
}

static void put_setup(const sheet *s) {
    const bg_laminate *laminate = &s->layout->laminate;
    bg_put(s->page,
           "(kicad_pcb (version 20211014) (generator bagley)\n  (general (thickness %s))\n  (paper \"A3\")\n  "
           "(title_block (title ",
           MM(laminate->h + 2 * laminate->t));
    put_quoted(s->page, s->artwork->title);
    bg_put(s->page, "))\n  (layers (0 \"F.Cu\" signal) (31 \"B.Cu\" signal) (35 \"F.Paste\" user) (37 \"F.SilkS\" "
                    "user) (38 \"B.Mask\" user)\n"
                    "    (39 \"F.Mask\" user) (44 \"Edge.Cuts\" user) (45 \"Margin\" user) (46 \"B.CrtYd\" user) (47 "
                    "\"F.CrtYd\" user) (49 \"F.Fab\" user))\n");
    bg_put(s->page,
           "  (setup (stackup\n    (layer \"F.Mask\" (type \"Top Solder Mask\") (thickness %s))\n    (layer \"F.Cu\" "
           "(type \"copper\") (thickness %s))\n"
           "    (layer \"dielectric 1\" (type \"core\") (thickness %s) (epsilon_r %s) (loss_tangent %s))\n"
           "    (layer \"B.Cu\" (type \"copper\") (thickness %s))\n    (layer \"B.Mask\" (type \"Bottom Solder Mask\") "
           "(thickness 0))\n    (dielectric_constraints yes))\n"
           "    (pad_to_mask_clearance 0) (aux_axis_origin %s %s))\n",
           MM(laminate->mask), MM(laminate->t), MM(laminate->h), bg_fixed(laminate->er, 4).text,
           bg_fixed(laminate->tand, 6).text, MM(laminate->t), XY(s->origin));
}

void bg_put_kicad_board(bg_page *page, const bg_artwork *artwork) {
    const bg_layout *layout = artwork->layout;
    bg_xy corners[4];
    bg_board_corners(layout, corners);
    sheet s = {page, artwork, layout, CMPLX(PAGE_MARGIN, -PAGE_MARGIN) - corners[3]};
    if (!BG_NEW(page->log, s.net_of, layout->copper.contours.count))
        return;
    put_setup(&s);
    number_nets(&s);
    put_copper(&s);
    BG_EACH_ITEM (item, layout)
        if (item->piece.kind == BG_PACKAGE)
            put_part(&s, item);
    bg_put(page, "  (gr_rect (start %s %s) (end %s %s) (layer \"Edge.Cuts\") (width 0.05) (fill none))\n",
           XY(s.origin + corners[3]), XY(s.origin + corners[1]));
    put_ground(&s);
    bg_put(page, ")\n");
    free(s.net_of);
}
