/* The .tune and .vary cards. They are checked whatever the circuit is built for. */
#include "circuit/builder.h"

enum { FIRST_KEY, SECOND_KEY, SERIES, GRID };

#define SERIES_NAMES "E6|E12|E24|E48|E96"

static const bg_element tune_card = {
    .usage = ".tune NAME min=VALUE max=VALUE [series=" SERIES_NAMES "] [grid=STEP]",
    .parameters = {
        {"min", .fallback = BG_REQUIRED}, {"max", .fallback = BG_REQUIRED}, {.name = "series"}, {.name = "grid"}}};
static const bg_element vary_card = {.usage = ".vary NAME tol=VALUE or .vary NAME sigma=VALUE; either may be in %",
                                     .parameters = {{.name = "tol"}, {.name = "sigma"}}};

static uint32_t *place_of(bg_binding *binding, const bg_element *form) {
    return form == &tune_card ? &binding->tune : &binding->vary;
}

static void mark_one(bg_builder *builder, bg_span name, const bg_element *form) {
    bg_binding *binding = bg_top_binding(builder, name);
    if (binding && *place_of(binding, form) != BG_NONE)
        bg_error(builder->log, name,
                 builder->options->reused ? "'%.*s' is named twice" : "'%.*s' has a card of this kind already",
                 BG_SHOW(name));
    else if (binding && BG_PUSH(builder->log, builder->circuit->variables, (bg_variable){.name = name}))
        *place_of(binding, form) = (uint32_t)builder->circuit->variables.count - 1;
}

static void mark(bg_builder *builder, const bg_cards *cards, const bg_element *form) {
    BG_EACH_CARD (card, *cards)
        mark_one(builder, card->name, form);
}

void bg_mark_variables(bg_builder *builder) {
    bg_purpose purpose = builder->options->purpose;
    if (purpose == BG_FOR_TUNING || purpose == BG_FOR_CENTRING)
        mark(builder, &builder->netlist->tunes, &tune_card);
    for (size_t i = 0; purpose == BG_FOR_REUSE && i < builder->options->reused->count; i++)
        mark_one(builder, builder->options->reused->items[i], &tune_card);
    builder->circuit->tuned = builder->circuit->variables.count;
    if (purpose == BG_FOR_YIELD || purpose == BG_FOR_CENTRING)
        mark(builder, &builder->netlist->varies, &vary_card);
}

static bool read_allowed(bg_builder *builder, const bg_span *given, bg_unit unit, bg_variable *variable) {
    if (given[SERIES].at && given[GRID].at)
        return bg_error(builder->log, given[GRID], "give only one of series= and grid=");
    if (given[GRID].at)
        return bg_evaluate_number(builder, given[GRID], unit, &variable->allowed.step) &&
               (variable->allowed.step > 1e-12 * fmax(fabs(variable->lowest), fabs(variable->highest)) ||
                bg_error(builder->log, given[GRID], "a grid's step must be above 0, and not lost beside min and max"));
    int choice = bg_choice(given[SERIES], SERIES_NAMES);
    if (choice < 0)
        return bg_error(builder->log, given[SERIES], "series is one of " SERIES_NAMES ", not '%.*s'",
                        BG_SHOW(given[SERIES]));
    variable->allowed.in_a_decade = 6 << choice;
    return (variable->lowest > 1 / BG_HUGE && variable->highest < BG_HUGE) ||
           bg_error(builder->log, given[FIRST_KEY], "a series has only values above 0, so min must be too");
}

static void read_bounds(bg_builder *builder, const bg_span *given, const bg_operand *value, bg_variable *variable) {
    bg_unit unit = value->literal.unit;
    if (!bg_evaluate_number(builder, given[FIRST_KEY], unit, &variable->lowest) ||
        !bg_evaluate_number(builder, given[SECOND_KEY], unit, &variable->highest))
        return;
    if (!(variable->lowest < variable->highest)) {
        bg_error(builder->log, given[FIRST_KEY], "min must be below max");
    } else if ((given[SERIES].at || given[GRID].at) && read_allowed(builder, given, unit, variable)) {
        bg_allowed allowed = variable->allowed;
        if (bg_allowed_above(allowed, variable->lowest) > bg_allowed_below(allowed, variable->highest))
            bg_error(builder->log, given[given[GRID].at ? GRID : SERIES], "none of its values lies from min to max");
    }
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
        variable->is_relative = spread.has_percent;
        if (spread.has_percent)
            variable->spread *= fabs(bg_nominal(builder->graph, value->re));
    }
}

static void read_variations(bg_builder *builder, const bg_cards *cards, const bg_element *form) {
    BG_EACH_CARD (card, *cards) {
        bg_span given[BG_MAX_PARAMETERS];
        bg_operand value;
        bg_binding *binding = bg_log_is_full(builder->log) ? NULL : bg_top_binding(builder, card->name);
        if (!binding || !bg_check_card(builder->log, card, form, given) ||
            !bg_parameter_value(builder, &builder->top, card->name, &value))
            continue;
        bg_variable unused = {0}, *variable = &unused;
        if (*place_of(binding, form) != BG_NONE)
            variable = &builder->circuit->variables.items[*place_of(binding, form)];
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
