#include "copper/layout.h"

#include "copper/joints.h"
#include "copper/placing.h"

/* Copper stops this far short of the board's edge, so that the router does not cut it. */
#define EDGE_CLEARANCE 0.25e-3
#define LEAST_MARGIN 2e-3
#define MARGIN_IN_HEIGHTS 4

void bg_layout_free(bg_layout *layout) {
    for (size_t i = 0; i < layout->items.count; i++)
        bg_region_free(&layout->items.items[i].piece.outline);
    free(layout->items.items);
    free(layout->joints.items);
    free(layout->stations);
    free(layout->ports.items);
    bg_region_free(&layout->copper);
    bg_clipper_close(layout->clipper);
    *layout = (bg_layout){0};
}

static double margin_of(const bg_layout *layout) {
    return fmax(LEAST_MARGIN, MARGIN_IN_HEIGHTS * layout->laminate.h);
}

/* A loop may miss by a little, which must not leave a crack. */
static void patch_joint(const bg_layout *layout, const bg_joint *joint, bg_region *copper) {
    bg_pin a = bg_pin_in_place(layout, joint->end[0]), b = bg_pin_in_place(layout, joint->end[1]);
    double width = fmin(a.width, b.width);
    double crack = bg_length(a.at - b.at) + width * bg_length(a.outwards + b.outwards);
    if (!joint->loose && crack > BG_FINEST_COPPER / 4)
        bg_add_bar(layout->log, copper, a.at - crack * a.outwards, b.at - crack * b.outwards, width);
}

bool bg_gather_copper(const bg_layout *layout, uint32_t island, bg_region *copper) {
    for (size_t i = 0; i < layout->items.count; i++) {
        const bg_item *item = &layout->items.items[i];
        bool is_unsized = item->piece.kind == BG_PACKAGE && item->piece.size < 0;
        if ((island == BG_NONE || item->island == island) && !(layout->for_fields && is_unsized))
            bg_add_region(layout->log, copper, &item->piece.outline, item->pose);
    }
    for (size_t i = 0; i < layout->joints.count; i++)
        if (island == BG_NONE || layout->items.items[layout->joints.items[i].end[0].item].island == island)
            patch_joint(layout, &layout->joints.items[i], copper);
    return bg_join_region(layout->clipper, copper, BG_FINEST_COPPER);
}

/* The board has a margin of bare laminate, but ends where a port's line reaches its side square on. */
static bg_box fit_board(const bg_layout *layout) {
    bg_box copper = bg_region_box(&layout->copper), board = bg_box_grown(copper, margin_of(layout));
    const double slack = 1e-6;
    for (size_t i = 0; i < layout->ports.count; i++) {
        bg_pin pin = layout->ports.items[i].pin;
        if (!layout->ports.items[i].is_free)
            continue;
        if (creal(pin.outwards) < slack - 1 && creal(pin.at) < copper.left + slack)
            board.left = copper.left - EDGE_CLEARANCE;
        if (creal(pin.outwards) > 1 - slack && creal(pin.at) > copper.right - slack)
            board.right = copper.right + EDGE_CLEARANCE;
        if (cimag(pin.outwards) < slack - 1 && cimag(pin.at) < copper.bottom + slack)
            board.bottom = copper.bottom - EDGE_CLEARANCE;
        if (cimag(pin.outwards) > 1 - slack && cimag(pin.at) > copper.top - slack)
            board.top = copper.top + EDGE_CLEARANCE;
    }
    return board;
}

bool bg_finish_layout(bg_layout *layout) {
    bg_region_free(&layout->copper);
    if (!bg_gather_copper(layout, BG_NONE, &layout->copper))
        return false;
    if (!layout->copper.contours.count && !layout->for_fields)
        return bg_error(layout->log, BG_NOWHERE,
                        "the circuit's microstrip has no area, so there is nothing to draw\nadd a line: Xname a b mlin "
                        "sub=NAME w=WIDTH l=LENGTH");
    layout->board = fit_board(layout);
    return true;
}

static bg_box box_in_place(const bg_item *item) {
    bg_box box = BG_EMPTY_BOX;
    for (size_t i = 0; i < item->piece.outline.points.count; i++)
        box = bg_box_with(box, bg_posed(item->pose, item->piece.outline.points.items[i]));
    for (size_t i = 0; i < item->piece.pins; i++)
        box = bg_box_with(box, bg_posed(item->pose, item->piece.pin[i].at));
    return box;
}

/* Each island was placed about the origin. The first stays, and the others go below it in turn. */
static bool stack_islands(bg_layout *layout) {
    struct {
        bg_box box;
        bg_xy shift;
    } * islands;
    if (!BG_NEW(layout->log, islands, layout->islands))
        return false;
    for (size_t k = 0; k < layout->islands; k++)
        islands[k].box = BG_EMPTY_BOX;
    for (size_t i = 0; i < layout->items.count; i++) {
        const bg_item *item = &layout->items.items[i];
        islands[item->island].box = bg_box_union(islands[item->island].box, box_in_place(item));
    }
    double floor = islands[0].box.bottom;
    for (size_t k = 1; k < layout->islands; k++) {
        double drop = floor - 2 * margin_of(layout) - islands[k].box.top;
        islands[k].shift = CMPLX(islands[0].box.left - islands[k].box.left, drop);
        floor = islands[k].box.bottom + drop;
    }
    for (size_t i = 0; i < layout->items.count; i++)
        layout->items.items[i].pose.origin += islands[layout->items.items[i].island].shift;
    free(islands);
    return true;
}

bool bg_lay_out(bg_layout *layout, bg_log *log, const bg_model *model, bool for_fields) {
    *layout = (bg_layout){.log = log, .model = model, .for_fields = for_fields};
    if (!bg_find_joints(layout))
        return false;
    layout->clipper = bg_clipper_open(log);
    if (!layout->clipper || !bg_place_items(layout) || !stack_islands(layout))
        return false;
    for (size_t i = 0; i < layout->ports.count; i++)
        layout->ports.items[i].pin = bg_pin_in_place(layout, layout->ports.items[i].end);
    return bg_finish_layout(layout);
}
