#include "artwork/currents.h"

#include "artwork/sheet.h"

#include <stdio.h>

enum { DECADES = 2, BAR_STEPS = 40, BAR_HEIGHT = 200, BAR_TOP = 62, TABLE_WIDTH = 230, TABLE_ROWS = 16 };

/* From dark blue through red to pale yellow, growing lighter all the way, so that it also reads in grey. */
static bg_text colour_of(double share) {
    static const double stops[][3] = {{15, 15, 70}, {90, 25, 130}, {190, 55, 90}, {245, 140, 30}, {255, 240, 140}};
    return bg_ramp_colour(stops, BG_COUNT(stops), share);
}

/* The thin rows at an edge carry far more than the rest, so the scale ends at the round value that nearly all of the
 * copper is below. */
static double top_of_scale(const bg_current_map *map) {
    static const double mantissas[] = {1, 2, 5};
    double area = 0, top = 1e-9;
    for (size_t i = 0; i < map->cells.count; i++)
        area += bg_polygon_area(map->cells.items[i].cell.corner, map->cells.items[i].cell.corners);
    double above = area;
    for (int step = 0; step < 60 && above > 0.02 * area; step++) {
        int decade = step / 3 - 9;
        top = mantissas[step % 3] * pow(10, decade);
        above = 0;
        for (const bg_cell_current *c = map->cells.items; c < map->cells.items + map->cells.count; c++)
            above += c->density > top ? bg_polygon_area(c->cell.corner, c->cell.corners) : 0;
    }
    return top;
}

static void put_scale(const bg_sheet *sheet, double hz, double top) {
    bg_page *page = sheet->page;
    bg_put(
        page,
        "<g transform=\"translate(%s %s)\" text-anchor=\"start\">\n<text font-weight=\"bold\">Current at %s</text>\n"
        "<text y=\"18\">Port 1 is driven with 1 mW.</text>\n<text y=\"36\">Peak A/m, on a logarithmic scale</text>\n",
        BG_PIXELS(sheet->table), bg_quantity(hz, 6, "Hz").text);
    for (int step = 0; step < BAR_STEPS; step++)
        bg_put(page, "<rect y=\"%d\" width=\"22\" height=\"%d\" fill=\"%s\"/>\n",
               BAR_TOP + step * BAR_HEIGHT / BAR_STEPS, BAR_HEIGHT / BAR_STEPS + 1,
               colour_of(1 - (step + 0.5) / BAR_STEPS).text);
    for (int decade = 0; decade <= DECADES; decade++)
        bg_put(page, "<text x=\"30\" y=\"%d\">%s%s</text>\n", BAR_TOP + 5 + decade * BAR_HEIGHT / DECADES,
               bg_number(top * pow(10, -decade), 3).text,
               decade == 0         ? " or more"
               : decade == DECADES ? " or less"
                                   : "");
    bg_put(page, "</g>\n");
}

void bg_put_currents(bg_page *page, const char *title, const bg_current_map *map) {
    bg_box box = BG_EMPTY_BOX;
    for (const bg_cell_current *c = map->cells.items; c < map->cells.items + map->cells.count; c++)
        for (size_t i = 0; i < c->cell.corners; i++)
            box = bg_box_with(box, c->cell.corner[i]);
    bg_sheet sheet = bg_start_sheet(page, title, box, TABLE_WIDTH, TABLE_ROWS);
    double top = top_of_scale(map);
    bg_put(page, "<g id=\"currents\" stroke-width=\"0.5\" stroke-linejoin=\"round\">\n");
    for (const bg_cell_current *c = map->cells.items; c < map->cells.items + map->cells.count; c++) {
        bg_text colour = colour_of(1 + log10(fmax(c->density / top, 1e-9)) / DECADES);
        bg_put(page, "<path fill=\"%s\" stroke=\"%s\" d=\"", colour.text, colour.text);
        for (size_t i = 0; i < c->cell.corners; i++)
            bg_put(page, "%c%s %s", i ? 'L' : 'M', BG_PIXELS(bg_on_sheet(&sheet, c->cell.corner[i])));
        bg_put(page, "z\"/>\n");
    }
    bg_put(page, "</g>\n");
    for (size_t i = 0; i < map->ports.count; i++) {
        bg_text name;
        snprintf(name.text, sizeof name.text, "P%zu", map->ports.items[i].number);
        bg_put_label(&sheet, map->ports.items[i].at, map->ports.items[i].outwards, name.text, "font-weight=\"bold\"");
    }
    bg_put_dimensions(&sheet, box, false);
    put_scale(&sheet, map->hz, top);
    bg_put(page, "</svg>\n");
}
