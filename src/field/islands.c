/* Under --field the strips add no devices. Each node of theirs that anything else is on becomes a port of their copper.
 */
#include "field/block.h"

#include "copper/layout.h"

#define SAME_PLACE 0.008 /* in heights */

typedef enum { UNUSED, BY_A_PART, BY_A_LINE } use;

typedef struct {
    use how;
    bg_place by;
} node_use;

static void find_uses(const bg_model *model, node_use *uses) {
    for (size_t d = 0; d < model->devices.count; d++) {
        const bg_unknown *unknowns = bg_device_unknowns(model, &model->devices.items[d]);
        for (size_t i = 0; i < model->devices.items[d].unknowns; i++)
            uses[unknowns[i]] = (node_use){BY_A_PART, model->unknowns.items[unknowns[i]].place};
    }
    for (size_t k = 0; k < model->pieces.count; k++)
        for (size_t i = 0; model->pieces.items[k].kind == BG_IDEAL_LINE && i < model->pieces.items[k].pins; i++)
            uses[model->pieces.items[k].pin[i].node].how = BY_A_LINE;
    for (const bg_port *port = model->ports.items; port < model->ports.items + model->ports.count; port++)
        uses[port->plus] = uses[port->minus] = (node_use){BY_A_LINE, {port->name}};
    uses[BG_GROUND].how = BY_A_PART;
}

/* Where two strips meet, the narrower has the port. A via's pad may be wider than either. */
static void add_port(bg_model *model, const bg_layout *layout, const node_use *uses, bg_end_of end,
                     bg_field_problem *problem) {
    bg_field_port port = {bg_pin_in_place(layout, end)};
    const bg_station *station = &layout->stations[port.pin.node];
    if (uses[port.pin.node].how == UNUSED ||
        (station->strips && (station->strip[0].item != end.item || station->strip[0].pin != end.pin)))
        return;
    if (station->strips == 2)
        port.pin.width = fmin(port.pin.width, bg_pin_in_place(layout, station->strip[1]).width);
    port.wants_feed = station->strips == 1 && uses[port.pin.node].how == BY_A_LINE;
    port.place = station->strips ? uses[port.pin.node].by : layout->items.items[end.item].piece.place;
    for (size_t i = 0; !port.wants_feed && i < layout->items.count; i++) {
        const bg_piece *via = &layout->items.items[i].piece;
        if (via->kind == BG_VIA && via->pin[0].node == port.pin.node)
            port.pin.width = fmax(port.pin.width, via->pin[0].width + 2 * bg_length(via->pin[0].at));
    }
    /* The two sides of a step are one place, and so one port. */
    for (const bg_field_port *other = problem->ports.items;
         other && other < problem->ports.items + problem->ports.count; other++) {
        if (!port.wants_feed && !other->wants_feed &&
            bg_length(other->pin.at - port.pin.at) < SAME_PLACE * problem->laminate.h) {
            bg_add_impedance(model, port.pin.node, other->pin.node, BG_ZERO, BG_ZERO);
            return;
        }
    }
    (void)BG_PUSH(layout->log, problem->ports, port);
}

static bool add_island(bg_model *model, const bg_layout *layout, const node_use *uses, uint32_t island) {
    bg_field_problem problem = {0};
    bool is_joined = false;
    for (uint32_t i = 0; i < layout->items.count; i++) {
        const bg_item *item = &layout->items.items[i];
        if (item->island != island || item->role != BG_OF_NETLIST)
            continue;
        if (item->piece.drill > 0)
            (void)BG_PUSH(model->log, problem.holes,
                          (bg_hole){item->pose.origin, item->pose.heading, item->piece.drill});
        if (item->piece.kind != BG_STRIP)
            continue;
        if (!problem.name.at) {
            model->building = item->piece.place;
            problem.name = item->piece.place.name;
            problem.laminate = item->piece.laminate;
        } else if (!bg_is_same_laminate(&problem.laminate, &item->piece.laminate)) {
            bg_error(model->log, item->piece.place.name, "%s is on another substrate than the copper beside it",
                     bg_full_name(item->piece.place).text);
        }
        for (uint32_t pin = 0; pin < item->piece.pins; pin++)
            add_port(model, layout, uses, (bg_end_of){i, pin}, &problem);
    }
    for (size_t i = 0; i < problem.ports.count; i++)
        is_joined = is_joined || problem.ports.items[i].pin.node != BG_GROUND;
    bool done = !model->log->status && (!is_joined || (bg_gather_copper(layout, island, &problem.copper) &&
                                                       bg_add_field_block(model, &problem, true)));
    bg_field_problem_free(&problem);
    return done;
}

/* A part that cannot reach from one strip to the other still joins them in the circuit. */
static bool lay_out(bg_layout *layout, bg_model *model) {
    bg_log quiet;
    bg_log_start(&quiet, NULL);
    if (bg_lay_out(layout, &quiet, model, true)) {
        layout->log = model->log;
        bg_clipper_close(layout->clipper);
        layout->clipper = bg_clipper_open(model->log);
        return layout->clipper != NULL;
    }
    bg_layout_free(layout);
    if (quiet.status == BAGLEY_NO_MEMORY)
        return bg_no_memory(model->log);
    for (size_t k = 0; k < model->pieces.count; k++)
        if (model->pieces.items[k].kind == BG_PACKAGE)
            model->pieces.items[k].kind = BG_SHAPELESS;
    if (!bg_lay_out(layout, model->log, model, true))
        return false;
    bg_warn(model->log, BG_NOWHERE,
            "the parts do not fit on the copper, so its fields are solved without their pads and places\nbagley layout "
            "says why");
    return true;
}

bool bg_add_solved_layout(bg_model *model) {
    bg_layout layout = {0};
    node_use *uses;
    if (!BG_NEW(model->log, uses, model->unknowns.count))
        return false;
    find_uses(model, uses);
    bool done = lay_out(&layout, model);
    for (uint32_t island = 0; done && island < layout.islands; island++)
        done = add_island(model, &layout, uses, island);
    bg_layout_free(&layout);
    free(uses);
    return done;
}
