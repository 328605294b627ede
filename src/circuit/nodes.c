/* What a node's name means in each scope. */
#include "circuit/builder.h"

/* Behind a transformer at each pin, one subcircuit has the admittance and the noise of several in parallel. */
static bg_unknown seen_from_inside(bg_builder *builder, const bg_scope *scope, bg_unknown outer) {
    if (scope->turns == BG_ONE || outer == BG_GROUND)
        return outer;
    builder->model->building = *scope->place;
    bg_unknown inner = bg_add_inner_unknown(builder->model);
    bg_add_transformer(builder->model, (bg_pair){inner}, (bg_pair){outer}, scope->turns);
    bg_count_connections(builder, (const bg_unknown[]){inner, outer}, 2, true);
    return inner;
}

/* In a schematic's SPICE file, ground is the part's reference pin, and so is passed down as a global node is. */
static bool is_global(const bg_builder *builder, const bg_scope *scope, bg_span name, bool is_ground) {
    const bg_netlist *netlist = builder->netlist;
    if (bg_dialect_at(netlist, name) == BG_QUCS)
        return bg_ends_with(name, "!");
    if (is_ground)
        return netlist->has_spice_text && bg_dialect_at(netlist, scope->definition->heading->name) != BG_QUCS;
    return bg_names_find(&netlist->globals, 0, name) != NULL;
}

bool bg_find_node(bg_builder *builder, const bg_scope *scope, bg_span name, bg_unknown *node) {
    const bg_name *found = bg_look_up(builder->netlist, &builder->node_names, scope->number, name);
    bg_dialect dialect = bg_dialect_at(builder->netlist, name);
    bool is_ground = dialect == BG_QUCS ? bg_identical(name, bg_span_of("gnd"))
                                        : bg_is(name, "0") || bg_is(name, "gnd") || bg_is(name, "gnd!");
    if (!found && scope->caller && is_global(builder, scope, name, is_ground)) {
        const bg_scope *outer = scope->caller;
        while (outer->caller && outer->turns == BG_ONE && !is_ground)
            outer = outer->caller;
        if (!bg_find_node(builder, outer, name, node))
            return false;
        *node = seen_from_inside(builder, scope, *node);
        return scope->turns == BG_ONE || bg_names_add(builder->log, &builder->node_names, scope->number, name, *node);
    }
    if (found || is_ground) {
        *node = found ? found->value : BG_GROUND;
        return true;
    }
    if (bg_is(name, "ground") && dialect != BG_QUCS && dialect != BG_NGSPICE)
        bg_warn_of(builder->log, BAGLEY_OTHER_MEANING, name,
                   "'%.*s' is an ordinary node here, though HSPICE takes it for ground\nground is 0 or gnd",
                   BG_SHOW(name));
    *node = bg_add_node(builder->model, (bg_place){name, scope->place});
    return *node != BG_GROUND && bg_names_add(builder->log, &builder->node_names, scope->number, name, *node);
}

bool bg_count_connections(bg_builder *builder, const bg_unknown *nodes, size_t count, bool may_end_open) {
    size_t added = builder->model->unknowns.count - builder->connections.count;
    if (!BG_RESERVE(builder->log, builder->connections, added))
        return false;
    memset(builder->connections.items + builder->connections.count, 0, added);
    builder->connections.count += added;
    for (size_t i = 0; i < count; i++) {
        uint8_t *seen = &builder->connections.items[nodes[i]];
        *seen = *seen || may_end_open ? 2 : 1;
    }
    return true;
}

void bg_warn_of_loose_nodes(bg_builder *builder) {
    for (bg_unknown node = 1; node < builder->connections.count && builder->log->warnings < BG_MAX_WARNINGS; node++) {
        if (builder->connections.items[node] != 1)
            continue;
        const bg_place *place = &builder->model->unknowns.items[node].place;
        bg_warn(builder->log, place->name, "%s has only one connection", bg_describe(builder->model, node).text);
    }
}

bool bg_bind_pins(bg_builder *builder, const bg_scope *inner, const bg_card *card, const bg_unknown *nodes) {
    const bg_card *heading = inner->definition->heading;
    if (card->word_count != heading->word_count)
        return bg_error(builder->log, card->name, "%.*s has %u nodes, but subcircuit '%.*s' has %u pins",
                        BG_SHOW(card->name), card->word_count, BG_SHOW(heading->name), heading->word_count);
    for (size_t i = 0; i < card->word_count; i++) {
        bg_unknown node = seen_from_inside(builder, inner, nodes[i]);
        bg_span pin = heading->words[i];
        const bg_name *earlier = bg_look_up(builder->netlist, &builder->node_names, inner->number, pin);
        /* Two pins of one name are joined inside. */
        if (earlier && earlier->value != node) {
            builder->model->building = *inner->place;
            bg_add_impedance(builder->model, earlier->value, node, BG_ZERO, BG_ZERO);
        }
        if (bg_is(pin, "0") && bg_dialect_at(builder->netlist, pin) != BG_QUCS && node != BG_GROUND)
            return bg_error(builder->log, pin,
                            "a pin cannot be named 0, which is ground\ngive it another name, such as gnd");
        if (!earlier && !bg_names_add(builder->log, &builder->node_names, inner->number, pin, node))
            return false;
    }
    return true;
}
