#include "circuit/cards.h"

#include "base/decimal.h"

bg_dialect bg_dialect_at(const bg_netlist *netlist, bg_span text) {
    const bg_source *source = netlist->has_spice_text ? bg_source_of(netlist->sources, text) : NULL;
    return source && source->is_spice ? BG_OWN_LANGUAGE : netlist->dialect;
}

const bg_name *bg_look_up(const bg_netlist *netlist, const bg_names *names, uint32_t scope, bg_span name) {
    bool is_loose = netlist->has_spice_text && bg_dialect_at(netlist, name) != BG_QUCS;
    return is_loose ? bg_names_find_loosely(names, scope, name) : bg_names_find(names, scope, name);
}

static const bg_name *find_outwards(const bg_netlist *netlist, const bg_names *names, const bg_definition *from,
                                    bg_span name) {
    const bg_name *found = NULL;
    for (; names->entries.count && from && !found; from = from->outer)
        found = bg_look_up(netlist, names, from->number, name);
    return found;
}

const bg_card *bg_find_named(const bg_netlist *netlist, const bg_names *names, const bg_definition *from,
                             bg_span name) {
    const bg_name *found = find_outwards(netlist, names, from, name);
    return found ? netlist->named.items[found->value] : NULL;
}

bg_span bg_argument_of(const bg_card *card, const char *keys) {
    for (size_t i = 0; i < card->argument_count; i++)
        if (bg_is_one_of(card->arguments[i].key, keys))
            return card->arguments[i].value;
    return BG_NOWHERE;
}

const bg_definition *bg_find_subcircuit(const bg_netlist *netlist, const bg_definition *from, bg_span name) {
    const bg_name *found = find_outwards(netlist, &netlist->subcircuits, from, name);
    return found ? netlist->definitions.items[found->value] : NULL;
}

const bg_argument *bg_find_parameter(const bg_netlist *netlist, bg_span name) {
    const bg_argument *found = NULL;
    BG_EACH_CARD (card, bg_top(netlist)->parameters)
        for (size_t i = 0; i < card->argument_count; i++)
            if ((netlist->dialect == BG_QUCS ? bg_identical : bg_same)(card->arguments[i].key, name))
                found = &card->arguments[i];
    return found;
}

const bg_source *bg_main_source(const bg_netlist *netlist) {
    const bg_source *source = netlist->sources;
    while (source->next)
        source = source->next;
    return source;
}

static bg_span usual_name(const bg_parameter *parameter) {
    bg_span names = bg_span_of(parameter->name);
    return bg_split(&names, '|');
}

static bool reject_key(bg_log *log, const bg_card *card, const bg_element *element, bg_argument argument) {
    if (!argument.key.length) {
        bool is_unit = bg_is_letter(argument.value.at[0]) && argument.value.length <= 4;
        return bg_error(log, argument.value, "%.*s has no place for '%.*s'\n%swrite %s", BG_SHOW(card->name),
                        BG_SHOW(argument.value), is_unit ? "a unit follows its number without a space; " : "",
                        element->usage);
    }
    bg_speller speller = {.wanted = argument.key};
    for (const bg_parameter *p = element->parameters; p->name; p++)
        if (p->kind != BG_IGNORED)
            bg_speller_consider_list(&speller, p->name);
    return bg_error(log, argument.key, "%.*s has no parameter '%.*s'%s%s", BG_SHOW(card->name), BG_SHOW(argument.key),
                    speller.best.length ? bg_speller_hint(&speller) : "\nwrite ",
                    speller.best.length ? "" : element->usage);
}

static size_t place_in_matrix(const bg_card *card, bg_span key) {
    if (key.length != 3 || bg_lower(key.at[0]) != 'p')
        return SIZE_MAX;
    size_t row = (size_t)(key.at[1] - '1'), column = (size_t)(key.at[2] - '1');
    return row < card->word_count && column < card->word_count ? row * card->word_count + column : SIZE_MAX;
}

size_t bg_place_in_series(const bg_card *card, const bg_element *element, bg_span key) {
    if (element->has_matrix)
        return place_in_matrix(card, key);
    int letter =
        element->for_each_node && key.length > 1 ? bg_choice((bg_span){key.at, 1}, element->for_each_node) : -1;
    size_t node;
    if (letter < 0 || !bg_parse_count(bg_after(key, 1), &node) || node < 1 || node > card->word_count)
        return SIZE_MAX;
    return 2 * (node - 1) + (size_t)letter;
}

bool bg_check_card(bg_log *log, const bg_card *card, const bg_element *element, bg_span given[BG_MAX_PARAMETERS]) {
    bool valid = true;
    memset(given, 0, BG_MAX_PARAMETERS * sizeof *given);
    for (size_t i = 0; i < card->argument_count; i++) {
        bg_argument argument = card->arguments[i];
        const bg_parameter *p = element->parameters;
        while (p->name && !bg_is_one_of(argument.key, p->name))
            p++;
        if (!p->name)
            valid = (bg_place_in_series(card, element, argument.key) != SIZE_MAX ||
                     (element->build && bg_is_one_of(argument.key, BG_TEMPERATURE_KEYS)) ||
                     reject_key(log, card, element, argument)) &&
                    valid;
        else if (given[p - element->parameters].at && p->kind != BG_IGNORED && p->kind != BG_THERMAL_NUMBER)
            valid = bg_error(log, argument.key, "%.*s has '%.*s' twice", BG_SHOW(card->name), BG_SHOW(argument.key));
        else
            given[p - element->parameters] = argument.value;
    }
    if (valid && (card->word_count < element->fewest_nodes || card->word_count > element->most_nodes))
        return bg_error(log, card->name, "%.*s has the wrong number of nodes: %u\nwrite %s", BG_SHOW(card->name),
                        card->word_count, element->usage);
    for (const bg_parameter *p = element->parameters; valid && p->name; p++)
        if (p->fallback == BG_REQUIRED && !given[p - element->parameters].at)
            valid = bg_error(log, card->name, "%.*s needs a value for '%.*s'\nwrite %s", BG_SHOW(card->name),
                             BG_SHOW(usual_name(p)), element->usage);
    return valid;
}
