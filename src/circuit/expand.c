/* Walks a definition's cards: names its nodes, builds its elements, and enters its subcircuits. */
#include "circuit/builder.h"

/* Ports come first, since they set the reference impedance; cards that name another element come after it. */
typedef enum { PORTS, ELEMENTS, REFERRING, PASSES } pass;

static bool find_node(bg_builder *builder, const bg_scope *scope, bg_span name, bg_unknown *node) {
    const bg_name *found = bg_names_find(&builder->node_names, scope->number, name);
    bool is_ground = builder->netlist->dialect == BG_QUCS
                         ? bg_identical(name, bg_span_of("gnd"))
                         : bg_is(name, "0") || bg_is(name, "gnd") || bg_is(name, "gnd!");
    if (found || is_ground) {
        *node = found ? found->value : BG_GROUND;
        return true;
    }
    bool is_global = builder->netlist->dialect == BG_QUCS ? bg_ends_with(name, "!")
                                                          : bg_names_find(&builder->netlist->globals, 0, name) != NULL;
    if (scope->caller && is_global)
        return find_node(builder, &builder->top, name, node);
    if (bg_is(name, "ground") && builder->netlist->dialect != BG_QUCS && builder->netlist->dialect != BG_NGSPICE)
        bg_warn_of(builder->log, BAGLEY_OTHER_MEANING, name,
                   "'%.*s' is an ordinary node here, though HSPICE takes it for ground\nground is 0 or gnd",
                   BG_SHOW(name));
    *node = bg_add_node(builder->model, (bg_place){name, scope->place});
    return *node != BG_GROUND && bg_names_add(builder->log, &builder->node_names, scope->number, name, *node);
}

static bool find_nodes(bg_builder *builder, const bg_scope *scope, const bg_card *card, bg_unknown **nodes) {
    if (!BG_ARENA_NEW(builder->log, &builder->model->arena, *nodes, card->word_count))
        return false;
    for (size_t i = 0; i < card->word_count; i++)
        if (!find_node(builder, scope, card->words[i], &(*nodes)[i]))
            return false;
    return true;
}

static bool count_connections(bg_builder *builder, const bg_part *part, bool may_end_open) {
    size_t added = builder->model->unknowns.count - builder->connections.count;
    if (!BG_RESERVE(builder->log, builder->connections, added))
        return false;
    memset(builder->connections.items + builder->connections.count, 0, added);
    builder->connections.count += added;
    for (size_t i = 0; i < part->nodes; i++) {
        uint8_t *count = &builder->connections.items[part->node[i]];
        *count = *count || may_end_open ? 2 : 1;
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

static bool bind_pins(bg_builder *builder, const bg_scope *inner, const bg_card *card, const bg_unknown *nodes) {
    const bg_card *heading = inner->definition->heading;
    if (card->word_count != heading->word_count)
        return bg_error(builder->log, card->name, "%.*s has %u nodes, but subcircuit '%.*s' has %u pins",
                        BG_SHOW(card->name), card->word_count, BG_SHOW(heading->name), heading->word_count);
    for (size_t i = 0; i < card->word_count; i++) {
        bg_span pin = heading->words[i];
        const bg_name *earlier = bg_names_find(&builder->node_names, inner->number, pin);
        /* Two pins of one name are joined inside. */
        if (earlier && earlier->value != nodes[i]) {
            builder->model->building = *inner->place;
            bg_add_impedance(builder->model, earlier->value, nodes[i], BG_ZERO, BG_ZERO);
        }
        if (bg_is(pin, "0") && nodes[i] != BG_GROUND)
            return bg_error(builder->log, pin,
                            "a pin cannot be named 0, which is ground\ngive it another name, such as gnd");
        if (!earlier && !bg_names_add(builder->log, &builder->node_names, inner->number, pin, nodes[i]))
            return false;
    }
    return true;
}

static bool enter_subcircuit(bg_builder *builder, const bg_scope *scope, const bg_card *card,
                             const bg_definition *called, const bg_unknown *nodes) {
    bg_place *place;
    if (!BG_ARENA_NEW(builder->log, &builder->model->arena, place, 1))
        return false;
    *place = (bg_place){card->name, scope->place};
    bg_scope inner = {++builder->scopes, scope, called, place};
    if (!bind_pins(builder, &inner, card, nodes) || !bg_bind_parameters(builder, &inner, card))
        return false;
    bg_evaluate_parameters(builder, &inner);
    bg_expand(builder, &inner);
    return true;
}

static bool lacking(bg_builder *builder, bg_span name) {
    static const char *const kinds[][2] = {{"qmjz", "a transistor"},
                                           {"d", "a diode"},
                                           {"b", "a behavioural source"},
                                           {"efgh", "a source without a constant gain"},
                                           {"sw", "a switch, or an HSPICE block or line"},
                                           {"ou", "a lossy or distributed line"}};
    const char *kind = "another simulator's own device, or a comment without its *";
    for (size_t i = 0; i < BG_COUNT(kinds); i++)
        if (strchr(kinds[i][0], bg_lower(name.at[0])))
            kind = kinds[i][1];
    return bg_error(builder->log, name,
                    "%.*s is %s, which is not supported\ngive its S-parameters as a block: Xname a b snp file=PATH",
                    BG_SHOW(name), kind);
}

static bool unknown_model(bg_builder *builder, const bg_scope *scope, const bg_card *card) {
    bg_speller speller = {.wanted = card->model};
    for (const bg_definition *in = scope->definition; in; in = in->outer)
        bg_names_suggest(&builder->netlist->subcircuits, in->number, &speller);
    for (const bg_element *const *model = bg_models; *model; model++)
        bg_speller_consider_list(&speller, (*model)->name);
    return bg_error(builder->log, card->model, "%.*s uses '%.*s', which is neither a model nor a subcircuit%s",
                    BG_SHOW(card->name), BG_SHOW(card->model), bg_speller_hint(&speller));
}

static bool build_card(bg_builder *builder, const bg_scope *scope, const bg_card *card, bg_current *current) {
    bg_unknown *nodes;
    if (!find_nodes(builder, scope, card, &nodes))
        return false;
    const bg_element *element = card->element;
    if (!element && !card->model.length)
        return lacking(builder, card->name);
    if (!element) {
        const bg_definition *called = bg_find_subcircuit(builder->netlist, scope->definition, card->model);
        if (called)
            return enter_subcircuit(builder, scope, card, called, nodes);
        element = bg_find_model(card->model);
    }
    if (!element)
        return unknown_model(builder, scope, card);
    if (element == &bg_port_element && scope->caller)
        return bg_error(builder->log, card->name, "a port belongs at the top level, not in a subcircuit");
    bg_part part = {.node = nodes, .nodes = card->word_count};
    bool built =
        count_connections(builder, &part, element->may_end_open) && bg_build_part(builder, scope, card, element, &part);
    *current = part.current;
    return built;
}

static bool name_is_free(bg_builder *builder, const bg_names *names, const bg_scope *scope, bg_span name) {
    const bg_name *earlier = bg_names_find(names, scope->number, name);
    if (!earlier)
        return true;
    /* The passes may have met the two in the other order. */
    bool swapped = bg_source_of(builder->log->sources, name) == bg_source_of(builder->log->sources, earlier->name) &&
                   name.at < earlier->name.at;
    return bg_error(builder->log, swapped ? earlier->name : name, "the name %.*s is already used on line %zu",
                    BG_SHOW(name), bg_line_of(builder->log->sources, swapped ? name : earlier->name));
}

static void add_element(bg_builder *builder, const bg_scope *scope, const bg_card *card) {
    bg_named_part part = {0};
    if (!name_is_free(builder, &builder->part_names, scope, card->name))
        return;
    part.valid = build_card(builder, scope, card, &part.current);
    if (BG_PUSH(builder->log, builder->parts, part))
        bg_names_add(builder->log, &builder->part_names, scope->number, card->name, builder->parts.count - 1);
}

static void add_substrate(bg_builder *builder, const bg_scope *scope, const bg_card *card) {
    bg_part part = {0};
    if (!name_is_free(builder, &builder->board_names, scope, card->name))
        return;
    bool valid = bg_build_part(builder, scope, card, &bg_substrate, &part);
    if (BG_PUSH(builder->log, builder->boards, (bg_named_board){part.board, valid}))
        bg_names_add(builder->log, &builder->board_names, scope->number, card->name, builder->boards.count - 1);
}

static pass pass_of(const bg_card *card) {
    if (card->element == &bg_port_element)
        return PORTS;
    return card->element == &bg_coupling || card->element == &bg_cccs || card->element == &bg_ccvs ? REFERRING
                                                                                                   : ELEMENTS;
}

static void choose_reference(bg_model *model) {
    double ratio = 1;
    for (size_t i = 0; i < model->ports.count; i++)
        ratio *= pow(model->ports.items[i].ohms / model->ports.items[0].ohms, 1 / (double)model->ports.count);
    if (model->ports.count)
        model->reference_ohms = ratio * model->ports.items[0].ohms;
}

void bg_expand(bg_builder *builder, const bg_scope *scope) {
    BG_EACH_CARD (card, scope->definition->substrates)
        if (!bg_log_is_full(builder->log))
            add_substrate(builder, scope, card);
    for (pass now = PORTS; now < PASSES; now++) {
        BG_EACH_CARD (card, scope->definition->elements)
            if (pass_of(card) == now && !bg_log_is_full(builder->log))
                add_element(builder, scope, card);
        if (now == PORTS && !scope->caller)
            choose_reference(builder->model);
    }
}
