/* DXF release 12, which every CAD program and field solver reads, in millimetres. Outlines and holes are closed
 * polylines, on the layers COPPER and BOARD; the others are DRILLS and PORTS. */
#include "artwork/formats.h"

#define MM(metres) bg_fixed(1e3 * (metres), 6).text

static void put_place(bg_page *page, const char *entity, const char *layer, bg_xy at) {
    bg_put(page, "0\n%s\n8\n%s\n10\n%s\n20\n%s\n30\n0\n", entity, layer, MM(creal(at)), MM(cimag(at)));
}

static void put_polyline(bg_page *page, const char *layer, const bg_xy *points, size_t count) {
    put_place(page, "POLYLINE", layer, 0);
    bg_put(page, "66\n1\n70\n1\n");
    for (size_t i = 0; i < count; i++)
        put_place(page, "VERTEX", layer, points[i]);
    bg_put(page, "0\nSEQEND\n8\n%s\n", layer);
}

void bg_put_dxf(bg_page *page, const bg_artwork *artwork) {
    const bg_layout *layout = artwork->layout;
    bg_xy corners[4];
    bg_board_corners(layout, corners);
    bg_put(page, "999\nTitle: ");
    bg_put_ascii(page, artwork->title, "");
    bg_put(
        page,
        "\n0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n9\n$INSUNITS\n70\n4\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n");
    for (size_t c = 0; c < layout->copper.contours.count; c++)
        put_polyline(page, "COPPER", bg_contour_points(&layout->copper, c), layout->copper.contours.items[c].count);
    put_polyline(page, "BOARD", corners, 4);
    BG_EACH_ITEM (item, layout) {
        if (item->piece.drill > 0) {
            put_place(page, "CIRCLE", "DRILLS", item->pose.origin);
            bg_put(page, "40\n%s\n", MM(item->piece.drill / 2));
        }
    }
    for (size_t i = 0; i < layout->ports.count; i++) {
        put_place(page, "TEXT", "PORTS", layout->ports.items[i].pin.at);
        bg_put(page, "40\n1\n1\nP%zu\n", layout->ports.items[i].number);
    }
    bg_put(page, "0\nENDSEC\n0\nEOF\n");
}
