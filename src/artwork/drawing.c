/* The board as a dimensioned drawing, with tables of its ports and its lines. */
#include "artwork/formats.h"
#include "artwork/sheet.h"

#include <stdio.h>

enum { COLUMNS = 6, FIRST_COLUMN = 60, COLUMN = 66, MOST_LINES = 24, MOST_LABELS = 60, NOTES = 3 };

#define MM(metres) bg_fixed(1e3 * (metres), 3).text

static bool is_listed(const bg_item *item) {
    return item->role == BG_OF_NETLIST && item->piece.kind == BG_STRIP && item->piece.length > 0 &&
           item->piece.pins != 3;
}

static void put_row(const bg_sheet *sheet, size_t row, bool bold, const char *const cells[COLUMNS]) {
    bg_put(sheet->page, "<g transform=\"translate(%s %s)\" text-anchor=\"end\"%s>",
           BG_PIXELS(sheet->table + I * (double)(row * BG_SHEET_ROW)), bold ? " font-weight=\"bold\"" : "");
    for (int i = 0; i < COLUMNS; i++) {
        if (!cells[i])
            continue;
        bg_put(sheet->page, "<text x=\"%d\"%s>", i ? FIRST_COLUMN + (i - 1) * COLUMN + 30 : 0,
               i ? "" : " text-anchor=\"start\"");
        bg_put_escaped(sheet->page, cells[i]);
        bg_put(sheet->page, "</text>");
    }
    bg_put(sheet->page, "</g>\n");
}

#define ROW(sheet, row, bold, ...) put_row(sheet, row, bold, (const char *const[COLUMNS]){__VA_ARGS__})

static bg_text port_name(const bg_board_port *port) {
    bg_text name;
    snprintf(name.text, sizeof name.text, "P%zu", port->number);
    return name;
}

static void put_tables(const bg_sheet *sheet, const bg_layout *layout, size_t lines) {
    size_t row = 0;
    bool launched = layout->ports.count && layout->ports.items[0].added > 0;
    ROW(sheet, row++, true, "port", "x", "y", "angle", "width", launched ? "added" : NULL);
    for (size_t i = 0; i < layout->ports.count; i++) {
        const bg_board_port *port = &layout->ports.items[i];
        bg_text added = bg_fixed(1e3 * port->added, 3);
        ROW(sheet, row++, false, port_name(port).text, MM(creal(port->pin.at)), MM(cimag(port->pin.at)),
            bg_fixed(bg_port_degrees(port), 2).text, MM(port->pin.width), launched ? added.text : NULL);
    }
    if (lines)
        ROW(sheet, ++row, true, "line", NULL, NULL, "width", "length", "gap");
    BG_EACH_ITEM (item, layout) {
        bg_text gap = bg_fixed(1e3 * item->piece.gap, 3);
        if (lines && is_listed(item))
            ROW(sheet, ++row, false, bg_full_name(item->piece.place).text, NULL, NULL, MM(item->piece.pin[0].width),
                MM(item->piece.length), item->piece.gap > 0 ? gap.text : NULL);
    }
    char substrate[200];
    snprintf(substrate, sizeof substrate, "Permittivity %s, height %s. The other side is ground.",
             bg_number(layout->laminate.er, 5).text, bg_number(1e3 * layout->laminate.h, 5).text);
    ROW(sheet, row + 2, false, "Sizes are in millimetres, seen from above.");
    ROW(sheet, row + 3, false, "A port faces its angle, in degrees anticlockwise from +x.");
    ROW(sheet, row + 4, false, substrate);
}

/* The reference planes, the holes and the parts' bodies. */
static void put_details(const bg_sheet *sheet, const bg_layout *layout) {
    bg_region holes = {0}, bodies = {0};
    bg_put(sheet->page, "<path stroke=\"#7a4a1d\" stroke-width=\"0.4\" d=\"M0 0");
    BG_EACH_ITEM (item, layout) {
        for (size_t i = 0; item->role == BG_OF_NETLIST && item->piece.kind == BG_STRIP && i < item->piece.pins; i++) {
            bg_pin pin = bg_posed_pin(item->pose, item->piece.pin[i]);
            bg_xy half = I * pin.outwards * pin.width / 2;
            bg_put(sheet->page, "M%s %sL%s %s", BG_PIXELS(bg_on_sheet(sheet, pin.at - half)),
                   BG_PIXELS(bg_on_sheet(sheet, pin.at + half)));
        }
        if (item->piece.drill > 0)
            bg_add_disc(layout->log, &holes, item->pose.origin, item->piece.drill);
        bg_package package = bg_package_of(item->piece.drawn_size);
        if (item->piece.kind == BG_PACKAGE && item->role == BG_OF_NETLIST)
            bg_add_bar(layout->log, &bodies, bg_posed(item->pose, -package.length / 2),
                       bg_posed(item->pose, package.length / 2), package.width);
    }
    bg_put(sheet->page, "\"/>\n");
    bg_put_region(sheet, &holes, "fill=\"#fff\" stroke=\"#333\" stroke-width=\"0.6\"");
    bg_put_region(sheet, &bodies, "fill=\"#333\" fill-opacity=\"0.7\"");
    bg_region_free(&holes);
    bg_region_free(&bodies);
}

static void put_names(const bg_sheet *sheet, const bg_layout *layout) {
    size_t labels = 0;
    for (size_t i = 0; i < layout->ports.count; i++) {
        const bg_board_port *port = &layout->ports.items[i];
        bg_xy away = port->pin.outwards * (port->is_free ? 1 : I);
        bg_put_label(sheet, port->pin.at + (port->is_free ? 0 : away * port->pin.width / 2), away, port_name(port).text,
                     "font-weight=\"bold\"");
    }
    BG_EACH_ITEM (item, layout)
        if (item->piece.kind == BG_PACKAGE && item->role == BG_OF_NETLIST && labels++ < MOST_LABELS)
            bg_put_label(sheet, bg_posed(item->pose, I * item->piece.pin[0].width / 2),
                         bg_posed_direction(item->pose, I), bg_full_name(item->piece.place).text,
                         "font-style=\"italic\"");
}

void bg_put_drawing(bg_page *page, const bg_artwork *artwork) {
    const bg_layout *layout = artwork->layout;
    size_t lines = 0;
    BG_EACH_ITEM (item, layout)
        lines += is_listed(item);
    lines = lines > MOST_LINES ? 0 : lines;
    bg_sheet sheet = bg_start_sheet(page, artwork->title, layout->board, FIRST_COLUMN + COLUMNS * COLUMN - 70,
                                    layout->ports.count + lines + NOTES + 4);
    bg_region board = {0};
    bg_xy corners[4];
    bg_board_corners(layout, corners);
    bg_add_polygon(page->log, &board, corners, 4);
    bg_put_region(&sheet, &board, "id=\"board\" fill=\"#f3f1e6\" stroke=\"#888\" stroke-width=\"0.7\"");
    bg_region_free(&board);
    bg_put_region(&sheet, &layout->copper,
                  "id=\"copper\" fill=\"#d9965b\" fill-rule=\"evenodd\" stroke=\"#7a4a1d\" stroke-width=\"0.7\"");
    put_details(&sheet, layout);
    put_names(&sheet, layout);
    bg_put_dimensions(&sheet, bg_region_box(&layout->copper), false);
    bg_put_dimensions(&sheet, layout->board, true);
    put_tables(&sheet, layout, lines);
    bg_put(page, "</svg>\n");
}
