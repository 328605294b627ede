/* The .tune and .vary cards. They are checked whatever the circuit is built for. */
#include "circuit/builder.h"

enum { FIRST_KEY, SECOND_KEY };

static const bg_element tune_card = {
    .usage = ".tune NAME min=VALUE max=VALUE",
    .parameters = {{"min", .fallback = BG_REQUIRED}, {"max", .fallback = BG_REQUIRED}}};
static const bg_element vary_card = {.usage = ".vary NAME tol=VALUE or .vary NAME sigma=VALUE; either may be in %",
                                     .parameters = {{.name = "tol"}, {.name = "sigma"}}};

static const bg_cards *variable_cards(const bg_builder *builder) {
    static const bg_cards none = {0};
    bg_purpose purpose = builder->options->purpose;
    return purpose == BG_FOR_TUNING  ? &builder->netlist->tunes
           : purpose == BG_FOR_YIELD ? &builder->netlist->varies
                                     : &none;
}

void bg_mark_variables(bg_builder *builder) {
    BG_EACH_CARD (card, *variable_cards(builder)) {
        bg_binding *binding = bg_top_binding(builder, card->name);
        if (binding && binding->variable != BG_NONE)
            bg_error(builder->log, card->name, "'%.*s' has a card of this kind already", BG_SHOW(card->name));
        else if (binding && BG_PUSH(builder->log, builder->circuit->variables, (bg_variable){.name = card->name}))
            binding->variable = (uint32_t)builder->circuit->variables.count - 1;
    }
}

static void read_bounds(bg_builder *builder, const bg_span *given, const bg_operand *value, bg_variable *variable) {
    bg_unit unit = value->literal.unit;
    if (bg_evaluate_number(builder, given[FIRST_KEY], unit, &variable->lowest) &&
        bg_evaluate_number(builder, given[SECOND_KEY], unit, &variable->highest) &&
        !(variable->lowest < variable->highest))
        bg_error(builder->log, given[FIRST_KEY], "min must be below max");
}

static void read_spread(bg_builder *builder, const bg_card *card, const bg_span *given, const bg_operand *value,
                        bg_variable *variable) {
    variable->normal = given[SECOND_KEY].at != NULL;
    bg_span text = given[variable->normal];
    bg_operand spread;
    if (variable->normal == (given[FIRST_KEY].at != NULL)) {
        bg_error(builder->log, card->name, "give one of tol= and sigma=\nwrite %s", vary_card.usage);
    } else if (bg_evaluate_number(builder, text, value->literal.unit, &variable->spread) &&
               bg_evaluate(builder, &builder->top, text, &spread)) {
        if (variable->spread < 0)
            bg_error(builder->log, text, "a tolerance cannot be negative");
        if (spread.has_percent)
            variable->spread *= fabs(bg_nominal(builder->graph, value->re));
    }
}

static void read_variations(bg_builder *builder, const bg_cards *cards, const bg_element *form) {
    BG_EACH_CARD (card, *cards) {
        bg_span given[BG_MAX_PARAMETERS];
        bg_operand value;
        const bg_binding *binding = bg_log_is_full(builder->log) ? NULL : bg_top_binding(builder, card->name);
        if (!binding || !bg_check_card(builder->log, card, form, given) ||
            !bg_parameter_value(builder, &builder->top, card->name, &value))
            continue;
        bg_variable unused, *variable = &unused;
        if (cards == variable_cards(builder) && binding->variable != BG_NONE)
            variable = &builder->circuit->variables.items[binding->variable];
        if (form == &tune_card)
            read_bounds(builder, given, &value, variable);
        else
            read_spread(builder, card, given, &value, variable);
    }
}

void bg_build_variations(bg_builder *builder) {
    read_variations(builder, &builder->netlist->tunes, &tune_card);
    read_variations(builder, &builder->netlist->varies, &vary_card);
}
