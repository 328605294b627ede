/* Walks a definition's cards: builds its elements, and enters its subcircuits. */
#include "circuit/builder.h"

/* Ports come first, since they set the reference impedance; cards that name another element come after it. */
typedef enum { PORTS, ELEMENTS, REFERRING, PASSES } pass;
enum { MOST_LISTED = 12 };

static bool find_nodes(bg_builder *builder, const bg_scope *scope, const bg_card *card, bg_unknown **nodes) {
    if (!BG_ARENA_NEW(builder->log, &builder->model->arena, *nodes, card->word_count))
        return false;
    for (size_t i = 0; i < card->word_count; i++)
        if (!bg_find_node(builder, scope, card->words[i], &(*nodes)[i]))
            return false;
    return true;
}

/* m= puts so many in parallel, unless the subcircuit has a parameter of that name. */
static bool read_copies(bg_builder *builder, const bg_card *card, bg_scope *inner) {
    bg_span text = bg_argument_of(card, "m");
    bg_signal copies;
    if (!text.at || bg_dialect_at(builder->netlist, text) == BG_QUCS ||
        bg_names_find_loosely(&builder->parameter_names, inner->number, bg_span_of("m")))
        return true;
    if (!bg_evaluate_real(builder, inner->caller, text, BG_UNITLESS, &copies))
        return false;
    inner->turns = bg_call(builder->graph, "sqrt", copies, BG_ZERO);
    return bg_nominal(builder->graph, copies) > 0 ||
           bg_error(builder->log, text, "m of %.*s must be above 0", BG_SHOW(card->name));
}

static bool enter_subcircuit(bg_builder *builder, const bg_scope *scope, const bg_card *card,
                             const bg_definition *called, const bg_unknown *nodes) {
    bg_place *place;
    if (!BG_ARENA_NEW(builder->log, &builder->model->arena, place, 1))
        return false;
    *place = (bg_place){card->name, scope->place};
    bg_scope inner = {++builder->scopes, scope, called, place, BG_ONE};
    if (!bg_bind_parameters(builder, &inner, card) || !read_copies(builder, card, &inner) ||
        !bg_bind_pins(builder, &inner, card, nodes))
        return false;
    bg_evaluate_parameters(builder, &inner);
    bg_expand(builder, &inner);
    return true;
}

static bool lacking(bg_builder *builder, bg_span name) {
    static const char *const kinds[][2] = {{"befgh", "a source of a form that is not linear, or not known"},
                                           {"sw", "a switch, or an HSPICE block or line"},
                                           {"u", "a distributed line"}};
    const char *kind = "another simulator's own device, or a comment without its *";
    for (size_t i = 0; i < BG_COUNT(kinds); i++)
        if (strchr(kinds[i][0], bg_lower(name.at[0])))
            kind = kinds[i][1];
    return bg_error(builder->log, name,
                    "%.*s is %s, which is not supported\ngive its S-parameters as a block: Xname a b snp file=PATH",
                    BG_SHOW(name), kind);
}

static bool list_semiconductor(bg_builder *builder, const bg_scope *scope, const bg_card *card) {
    if (!builder->semiconductor_count++)
        builder->first_semiconductor = card->name;
    if (builder->semiconductor_count <= MOST_LISTED)
        bg_append_format(builder->log, &builder->semiconductors, "%s%.40s",
                         builder->semiconductor_count > 1 ? ", " : "",
                         bg_full_name((bg_place){card->name, scope->place}).text);
    return false;
}

void bg_refuse_semiconductors(bg_builder *builder) {
    size_t count = builder->semiconductor_count;
    if (builder->semiconductors.items)
        bg_error(builder->log, builder->first_semiconductor,
                 "%s%s not supported, since only linear circuits are simulated\nput %s S-parameters at the bias in %s "
                 "place: %s",
                 builder->semiconductors.items,
                 count > MOST_LISTED ? " and others are transistors or diodes, which are"
                 : count > 1         ? " are transistors or diodes, which are"
                                     : " is a transistor or a diode, which is",
                 count > 1 ? "their" : "its", count > 1 ? "their" : "its",
                 builder->netlist->dialect == BG_QUCS ? "an SPfile, from the maker or from Qucs"
                                                      : "Xname a b snp file=PATH");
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
    if (card->element == &bg_semiconductor)
        return list_semiconductor(builder, scope, card);
    if (card->element == &bg_behavioural)
        return bg_build_behaviour(builder, scope, card, nodes, current);
    if (!(card = bg_apply_device_model(builder, scope, card)))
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
    bool built = bg_count_connections(builder, nodes, part.nodes, element->may_end_open) &&
                 bg_build_part(builder, scope, card, element, &part);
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
    return card->element == &bg_behavioural || card->element == &bg_coupling || card->element == &bg_cccs ||
                   card->element == &bg_ccvs
               ? REFERRING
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
