/* The layers that follow from the top copper. */
#include "artwork/formats.h"

#include "base/decode.h"

#define GROUND_FROM_EDGE 0.25e-3
#define WIDEST_OPENING 1e-3
#define PORT_OPENING 1e-3
#define ROUND_A_PAD 0.05e-3
enum { LONGEST_TEXT = 200 };

static void add_box(bg_log *log, bg_region *region, bg_box box) {
    double middle = (box.bottom + box.top) / 2;
    bg_add_bar(log, region, CMPLX(box.left, middle), CMPLX(box.right, middle), box.top - box.bottom);
}

void bg_add_ground_plane(const bg_layout *layout, bg_region *region) {
    add_box(layout->log, region, bg_box_grown(layout->board, -GROUND_FROM_EDGE));
}

/* Where something is soldered: the parts' pads, and the ends of the ports' lines. */
static void add_pads(const bg_layout *layout, bg_region *region) {
    BG_EACH_ITEM (item, layout)
        if (item->piece.kind == BG_PACKAGE)
            bg_add_region(layout->log, region, &item->piece.outline, item->pose);
    for (size_t i = 0; i < layout->ports.count; i++) {
        bg_pin pin = layout->ports.items[i].pin;
        if (layout->ports.items[i].is_free)
            bg_add_bar(layout->log, region, pin.at - pin.outwards * PORT_OPENING, pin.at, pin.width);
    }
}

/* Lines that were modelled with a mask keep it. */
void bg_add_top_openings(const bg_layout *layout, bg_region *region) {
    bg_region bare = {0}, board = {0};
    bool is_masked = layout->laminate.mask > 0;
    if (is_masked)
        add_pads(layout, &bare);
    else
        bg_add_region(layout->log, &bare, &layout->copper, BG_UNMOVED);
    add_box(layout->log, &board, layout->board);
    if (bg_grow_region(layout->clipper, &bare, is_masked ? ROUND_A_PAD : fmin(layout->laminate.h, WIDEST_OPENING)) &&
        bg_clip_region(layout->clipper, &bare, &board))
        bg_add_region(layout->log, region, &bare, BG_UNMOVED);
    bg_region_free(&bare);
    bg_region_free(&board);
}

void bg_add_bottom_openings(const bg_layout *layout, bg_region *region) {
    BG_EACH_ITEM (item, layout) {
        if (item->piece.drill > 0)
            bg_add_disc(layout->log, region, item->pose.origin, bg_via_pad_diameter(item->piece.drill));
        for (size_t i = 0; item->role == BG_CONNECTOR && i < item->piece.pins; i++) {
            bg_pin pin = bg_posed_pin(item->pose, item->piece.pin[i]);
            if (pin.node == BG_GROUND)
                bg_add_bar(layout->log, region, pin.at, pin.at + pin.outwards * item->piece.length, pin.width);
        }
    }
}

void bg_board_corners(const bg_layout *layout, bg_xy corners[4]) {
    bg_box board = layout->board;
    corners[0] = CMPLX(board.left, board.bottom);
    corners[1] = CMPLX(board.right, board.bottom);
    corners[2] = CMPLX(board.right, board.top);
    corners[3] = CMPLX(board.left, board.top);
}

void bg_put_ascii(bg_page *page, const char *text, const char *reserved) {
    bg_span rest = bg_span_of(text);
    for (size_t count = 0; rest.length && count < LONGEST_TEXT; count++) {
        uint32_t c = bg_next_character(&rest);
        bg_put(page, "%c", c >= ' ' && c < 0x7F && !strchr(reserved, (int)c) ? (int)c : '_');
    }
}
