#include "model/piece.h"

#include <stdio.h>

/* The copper left round a hole, which board houses hold to 0.15 mm at no extra cost. */
#define ANNULAR_RING 0.15e-3
#define BETWEEN_PADS 0.2e-3

bg_description bg_full_name(bg_place place) {
    bg_description name, longer;
    snprintf(name.text, sizeof name.text - 16, "%.*s", BG_SHOW(place.name));
    for (const bg_place *outer = place.inside; outer; outer = outer->inside)
        if (snprintf(longer.text, sizeof longer.text - 16, "%.*s.%s", BG_SHOW(outer->name), name.text) >= 0)
            name = longer;
    return name;
}

bool bg_is_same_laminate(const bg_laminate *a, const bg_laminate *b) {
    return a->er == b->er && a->h == b->h && a->t == b->t && a->tand == b->tand && a->rho == b->rho &&
           a->rough == b->rough && a->causal == b->causal && (!a->causal || a->fref == b->fref);
}

void bg_draw_taper(bg_log *log, bg_piece *piece, const bg_unknown nodes[2], double first_width, double last_width,
                   double length) {
    bg_xy first = I * first_width / 2, last = I * last_width / 2;
    bg_add_pin(piece, nodes[0], 0, -1, first_width);
    bg_add_pin(piece, nodes[1], length, 1, last_width);
    BG_ADD_POLYGON(log, &piece->outline, -first, length - last, length + last, first);
    piece->length = length;
}

void bg_draw_line(bg_log *log, bg_piece *piece, const bg_unknown nodes[2], double width, double length, double turn) {
    if (fabs(turn) < 1e-6) {
        bg_draw_taper(log, piece, nodes, width, width, length);
        return;
    }
    bg_xy centre = I * length / turn, outwards = bg_heading(turn), end = centre - centre * outwards;
    bg_add_pin(piece, nodes[0], 0, -1, width);
    bg_add_pin(piece, nodes[1], end, outwards, width);
    bg_add_arc(log, &piece->outline, centre, -I * width / 2, turn);
    bg_add_arc(log, &piece->outline, centre, end + I * outwards * width / 2, -turn);
    bg_close_contour(log, &piece->outline, false);
    piece->length = length;
}

double bg_via_pad_diameter(double drill) {
    return drill + 2 * ANNULAR_RING;
}

void bg_draw_via(bg_log *log, bg_piece *piece, bg_unknown node, double drill) {
    piece->kind = BG_VIA;
    piece->drill = drill;
    bg_add_pin(piece, node, 0, -1, bg_via_pad_diameter(drill));
    bg_add_disc(log, &piece->outline, 0, bg_via_pad_diameter(drill));
}

/* Bodies are the EIA sizes. Pads are for reflow, rounded from the nominal lands of IPC-7351. */
bg_package bg_package_of(int size) {
    static const bg_package packages[BG_PACKAGE_COUNT] = {
        {"0402", 1.0e-3, 0.5e-3, 0.5e-3, 0.55e-3, 0.6e-3},  {"01005", 0.4e-3, 0.2e-3, 0.15e-3, 0.25e-3, 0.25e-3},
        {"0201", 0.6e-3, 0.3e-3, 0.25e-3, 0.4e-3, 0.4e-3},  {"0603", 1.6e-3, 0.8e-3, 0.8e-3, 0.8e-3, 0.95e-3},
        {"0805", 2.0e-3, 1.25e-3, 0.9e-3, 1.0e-3, 1.4e-3},  {"1206", 3.2e-3, 1.6e-3, 1.8e-3, 1.15e-3, 1.75e-3},
        {"1210", 3.2e-3, 2.5e-3, 1.8e-3, 1.15e-3, 2.65e-3}, {"2010", 5.0e-3, 2.5e-3, 3.4e-3, 1.25e-3, 2.65e-3},
        {"2512", 6.3e-3, 3.2e-3, 4.7e-3, 1.25e-3, 3.35e-3}};
    return packages[size];
}

void bg_draw_package(bg_log *log, bg_piece *piece, int size) {
    static const bg_xy directions[BG_MOST_PADS] = {-1, 1, I, -I};
    bg_package package = bg_package_of(size);
    piece->drawn_size = size;
    piece->length = package.pad_length;
    piece->outline.points.count = piece->outline.contours.count = 0;
    for (size_t i = 0; i < piece->pins; i++) {
        bg_xy outwards = directions[i],
              at = outwards * (i < 2 ? package.gap / 2 : package.pad_width / 2 + BETWEEN_PADS);
        piece->pin[i] = (bg_pin){at, outwards, package.pad_width, piece->pin[i].node};
        bg_add_bar(log, &piece->outline, at, at + outwards * package.pad_length, package.pad_width);
    }
}
