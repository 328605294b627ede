/* From a card's text to the values that its element is built from. */
#include "circuit/builder.h"

#include "elements/strip.h"

static bool read_number(bg_builder *builder, const bg_scope *scope, const bg_parameter *parameter, bg_part *part,
                        size_t i) {
    bg_span text = part->argument[i].text, names = bg_span_of(parameter->name);
    bg_signal *signal = &part->argument[i].value;
    if (!bg_evaluate_real(builder, scope, text, parameter->unit, signal))
        return false;
    double value = bg_nominal(builder->graph, *signal);
    if (bg_stage_of(builder->graph, *signal) == BG_SWEPT && parameter->unit == BG_METRES)
        return bg_error(builder->log, text, "a size cannot depend on the frequency");
    if (value < parameter->range.lowest || value > parameter->range.highest) {
        bg_span name = bg_split(&names, '|');
        return bg_error(builder->log, text, "%.*s of %.*s is %s, but must be %s", BG_SHOW(name), BG_SHOW(part->name),
                        bg_in_unit(value, parameter->unit).text, parameter->range.in_words);
    }
    bg_add_guard(builder->model, *signal, parameter->range.lowest, parameter->range.highest);
    return true;
}

static bool read_choice(bg_builder *builder, const bg_parameter *parameter, bg_span text, int *choice) {
    *choice = bg_choice(bg_unquote(text), parameter->choices);
    if (*choice >= 0)
        return true;
    bg_speller speller = {.wanted = text};
    bg_speller_consider_list(&speller, parameter->choices);
    return bg_error(builder->log, text, "%s is one of %s, not '%.*s'%s", parameter->name, parameter->choices,
                    BG_SHOW(text), bg_speller_hint(&speller));
}

static bool find_board(bg_builder *builder, const bg_scope *scope, bg_span name, bg_board *board) {
    for (const bg_scope *in = scope; in; in = in->caller) {
        const bg_name *found = bg_names_find(&builder->board_names, in->number, name);
        if (found) {
            *board = builder->boards.items[found->value].board;
            return builder->boards.items[found->value].valid;
        }
    }
    bg_speller speller = {.wanted = name};
    for (; scope; scope = scope->caller)
        bg_names_suggest(&builder->board_names, scope->number, &speller);
    return bg_error(builder->log, name, "there is no substrate '%.*s'%s", BG_SHOW(name),
                    speller.best.length ? bg_speller_hint(&speller) : "\ndefine it with .substrate NAME er=... h=...");
}

bool bg_find_current(bg_builder *builder, const bg_scope *scope, bg_span name, bg_current *current) {
    const bg_name *found = bg_look_up(builder->netlist, &builder->part_names, scope->number, name);
    /* Qucs-S puts SPICE's letter before the name of an inductor or a probe. */
    if (!found && builder->netlist->has_spice_text && name.length > 1 && bg_has(bg_span_of("lv"), bg_lower(name.at[0])))
        found = bg_look_up(builder->netlist, &builder->part_names, scope->number, bg_after(name, 1));
    if (found && !builder->parts.items[found->value].valid)
        return false;
    if (found && (*current = builder->parts.items[found->value].current).unknown != BG_GROUND)
        return true;
    bg_speller speller = {.wanted = name};
    if (!found)
        bg_names_suggest(&builder->part_names, scope->number, &speller);
    return bg_error(builder->log, name, "'%.*s' is not an inductor or a voltage source of this circuit%s",
                    BG_SHOW(name), bg_speller_hint(&speller));
}

static bool read_argument(bg_builder *builder, const bg_scope *scope, const bg_parameter *parameter, bg_part *part,
                          size_t i) {
    bg_span text = part->argument[i].text;
    switch (parameter->kind) {
    case BG_NUMBER:
        return read_number(builder, scope, parameter, part, i);
    case BG_THERMAL_NUMBER:
        return part->heating == BG_ZERO || read_number(builder, scope, parameter, part, i);
    case BG_CHOICE:
        return read_choice(builder, parameter, text, &part->argument[i].choice);
    case BG_SUBSTRATE:
        return find_board(builder, scope, bg_unquote(text), &part->board);
    case BG_CURRENT:
        return bg_find_current(builder, scope, text, &part->argument[i].current);
    case BG_PATH:
        part->argument[i].text = bg_unquote(text);
        break;
    case BG_IGNORED:
        break;
    }
    return true;
}

static bool read_series(bg_builder *builder, const bg_scope *scope, const bg_card *card, const bg_element *element,
                        bg_part *part) {
    if (!BG_ARENA_NEW(builder->log, &builder->model->arena, part->series,
                      (element->has_matrix ? part->nodes : 2) * part->nodes))
        return false;
    for (const bg_argument *argument = card->arguments; argument < card->arguments + card->argument_count; argument++) {
        size_t place = bg_place_in_series(card, element, argument->key);
        if (place == SIZE_MAX)
            continue;
        if (part->series[place].text.at)
            return bg_error(builder->log, argument->key, "%.*s has '%.*s' twice", BG_SHOW(card->name),
                            BG_SHOW(argument->key));
        part->series[place].text = argument->value;
        bg_operand entry = {0};
        if (element->has_matrix ? !bg_evaluate_transfer(builder, scope, argument->value, &entry)
                                : !bg_evaluate_real(builder, scope, argument->value, BG_METRES, &entry.re))
            return false;
        part->series[place].value = entry.re;
        part->series[place].imaginary = entry.im;
    }
    return true;
}

bool bg_evaluate_celsius(bg_builder *builder, const bg_scope *scope, bg_span text, bg_signal *celsius) {
    if (!bg_evaluate_real(builder, scope, text, BG_UNITLESS, celsius))
        return false;
    double value = bg_nominal(builder->graph, *celsius);
    return (value >= -BG_ZERO_CELSIUS && value < BG_HUGE) ||
           bg_error(builder->log, text, "a temperature is in degrees Celsius, and cannot be below -273.15");
}

/* Most cards have none of the keys, and need no work. */
static bool read_temperature(bg_builder *builder, const bg_scope *scope, const bg_card *card, bg_part *part) {
    bg_signal of_noise = builder->celsius, of_value = builder->value_celsius, nominal = builder->nominal_celsius,
              rise = BG_ZERO;
    if (bg_argument_of(card, BG_TEMPERATURE_KEYS).at) {
        bg_span own = bg_argument_of(card, "temp"), above = bg_argument_of(card, "dtemp"),
                rated = bg_argument_of(card, "tnom");
        if ((own.at && !bg_evaluate_celsius(builder, scope, own, &of_noise)) ||
            (rated.at && !bg_evaluate_celsius(builder, scope, rated, &nominal)) ||
            (above.at && !own.at && !bg_evaluate_real(builder, scope, above, BG_UNITLESS, &rise)))
            return false;
        of_noise = bg_add(builder->graph, of_noise, rise);
        of_value = own.at ? of_noise : bg_add(builder->graph, of_value, rise);
    }
    part->heating = of_value == nominal ? BG_ZERO : bg_subtract(builder->graph, of_value, nominal);
    bg_set_temperature(builder->model, of_noise);
    return true;
}

bool bg_build_part(bg_builder *builder, const bg_scope *scope, const bg_card *card, const bg_element *element,
                   bg_part *part) {
    bg_span given[BG_MAX_PARAMETERS];
    if (!bg_check_card(builder->log, card, element, given))
        return false;
    part->model = builder->model;
    part->graph = builder->graph;
    part->log = builder->log;
    part->name = card->name;
    bool valid = read_temperature(builder, scope, card, part);
    for (size_t i = 0; element->parameters[i].name; i++) {
        part->argument[i].text = given[i];
        if (given[i].at)
            valid = read_argument(builder, scope, &element->parameters[i], part, i) && valid;
        else
            part->argument[i].value = bg_constant(builder->graph, element->parameters[i].fallback);
    }
    if (element->for_each_node || element->has_matrix)
        valid = read_series(builder, scope, card, element, part) && valid;
    if (element->parameters[BG_SUB].kind == BG_SUBSTRATE && bg_given(part, BG_OWN_DISPERSION))
        part->board.dispersion = part->argument[BG_OWN_DISPERSION].choice;
    builder->model->building = (bg_place){card->name, scope->place};
    return valid && bg_has_memory(builder->log) && bg_build_or_draw(builder, element, part);
}
