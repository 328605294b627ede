/* Element cards. Values that SPICE gives by position get their keys here. */
#include "netlist/spice.h"

static const struct form {
    char letter;
    const bg_element *element;
    const char *positional[2];
} forms[] = {
    {'r', &bg_resistor, {"r"}},
    {'c', &bg_capacitor, {"c"}},
    {'l', &bg_inductor, {"l"}},
    {'e', &bg_vcvs, {"gain"}},
    {'g', &bg_vccs, {"gain"}},
    {'f', &bg_cccs, {"control", "gain"}},
    {'h', &bg_ccvs, {"control", "gain"}},
    {'t', &bg_ideal_line, {NULL}},
    {'o', &bg_rlcg, {NULL}},
};

/* SPICE lets some keys go without their '='. */
static bool next_argument(bg_deck *deck, bg_span *rest, const char *bare_keys, bg_argument *argument) {
    if (!bg_next_argument(deck->log, rest, argument))
        return false;
    if (argument->key.length || !bg_is_one_of(argument->value, bare_keys))
        return true;
    *argument = (bg_argument){argument->value, bg_take_word(rest)};
    return argument->value.length || bg_error(deck->log, argument->key, "'%.*s' needs a value", BG_SHOW(argument->key));
}

/* LTspice lets a value have spaces round its operators, as in R={a} * {b}. */
static bool continues_value(const bg_deck *deck, bg_argument next) {
    if (next.key.length || !deck->arguments.count)
        return false;
    bg_span last = deck->arguments.items[deck->arguments.count - 1].value;
    if (bg_is(deck->arguments.items[deck->arguments.count - 1].key, "ic")) /* a list, as in IC=0, 0, 0, 0 */
        return *bg_end(last) == ',';
    return (next.value.length == 1 && bg_has(bg_span_of("*/+-"), next.value.at[0]) &&
            bg_has(bg_span_of("})"), bg_end(last)[-1])) ||
           (last.length > 2 && bg_has(bg_span_of("*/+-"), bg_end(last)[-1]) && bg_is_blank(bg_end(last)[-2]));
}

/* Whatever words are left have no place, which the element's table reports. */
static bool take_arguments(bg_deck *deck, bg_span *rest, const char *bare_keys) {
    for (bg_argument argument; next_argument(deck, rest, bare_keys, &argument);) {
        if (!argument.value.length)
            return true;
        if (continues_value(deck, argument)) {
            bg_span *value = &deck->arguments.items[deck->arguments.count - 1].value;
            *value = bg_between(value->at, bg_end(argument.value));
            continue;
        }
        bg_span second = argument.value;
        if (bg_is(argument.key, "tc") && !bg_has(second, '(')) /* tc=FIRST,SECOND */
            argument.value = bg_split(&second, ',');
        if (!bg_deck_argument(deck, argument.key, argument.value))
            return false;
        if (second.length && second.at != argument.value.at && !bg_deck_argument(deck, bg_span_of("tc2"), second))
            return false;
    }
    return false;
}

/* It is refused only if the circuit uses it, since a library may hold much else. */
static bool add_lacking(bg_deck *deck, bg_span name, bg_cards *cards) {
    return bg_cards_add(cards, bg_deck_card(deck, name, BG_NOWHERE, NULL));
}

static bool is_nonlinear(bg_span rest) {
    bg_log quiet;
    bg_log_start(&quiet, NULL);
    for (bg_argument argument; bg_next_argument(&quiet, &rest, &argument) && argument.value.length;) {
        bg_span word = argument.key.length ? argument.key : argument.value;
        if (bg_starts_with(word, "poly(") || bg_is_one_of(word, "poly|laplace|table") ||
            (argument.key.length && bg_is_one_of(word, "value|vol|cur")))
            return true;
    }
    return false;
}

static bool read_by_form(bg_deck *deck, const struct form *form, bg_span name, bg_span rest, bg_cards *cards) {
    if (bg_has(bg_span_of("efgh"), form->letter) && is_nonlinear(rest))
        return add_lacking(deck, name, cards);
    if (!bg_take_nodes(deck, &rest, form->element->most_nodes))
        return false;
    for (size_t i = 0; i < BG_COUNT(form->positional) && form->positional[i]; i++) {
        bg_span value = bg_take_word(&rest);
        if (value.length && !bg_deck_argument(deck, bg_span_of(form->positional[i]), value))
            return false;
    }
    if (!take_arguments(deck, &rest, form->letter == 't' ? "z0|zo|td|f|nl" : ""))
        return false;
    bg_card *card = bg_deck_card(deck, name, BG_NOWHERE, form->element);
    if (card && form->letter == 't' && bg_argument_of(card, "len").at) /* PSpice's lossy line */
        card->element = &bg_rlcg;
    return bg_cards_add(cards, card);
}

/* What drives a source makes no difference to S-parameters; only whether it is a port does. */
static bool read_source(bg_deck *deck, bg_span name, bg_span rest, bg_cards *cards) {
    char letter = bg_lower(name.at[0]);
    bool is_port = letter == 'p', driven = !is_port;
    bg_argument argument;
    if (!bg_take_nodes(deck, &rest, 2))
        return false;
    for (;;) {
        if (!next_argument(deck, &rest, "portnum|port|z0|zo", &argument))
            return false;
        if (!argument.value.length)
            break;
        is_port = is_port || (letter == 'v' && bg_is_one_of(argument.key, "portnum|port"));
        driven = driven ||
                 bg_is_one_of(argument.key.length ? argument.key : argument.value, "dc|ac|sin|pulse|pwl|exp") ||
                 bg_has(argument.value, '(');
        bool matters = argument.key.length || !driven;
        if (matters && !bg_deck_argument(deck, argument.key, argument.value))
            return false;
    }

    return bg_cards_add(cards, bg_deck_card(deck, name, BG_NOWHERE,
                                            is_port         ? &bg_port_element
                                            : letter == 'v' ? &bg_short
                                                            : &bg_open));
}

static bool add_coupling(bg_deck *deck, bg_span name, bg_span first, bg_span second, bg_span k, bg_cards *cards) {
    return bg_deck_argument(deck, bg_span_of("first"), first) && bg_deck_argument(deck, bg_span_of("second"), second) &&
           bg_deck_argument(deck, bg_span_of("k"), k) &&
           bg_cards_add(cards, bg_deck_card(deck, name, BG_NOWHERE, &bg_coupling));
}

/* One card may couple several inductors, each with each. */
static bool read_coupling(bg_deck *deck, bg_span name, bg_span rest, bg_cards *cards) {
    enum { MOST_COUPLED = 32 };
    bg_span words[MOST_COUPLED + 1];
    size_t count = 0;
    bg_argument last;
    while (count <= MOST_COUPLED && (words[count] = bg_take_word(&rest)).length)
        count++;
    if (!bg_next_argument(deck->log, &rest, &last))
        return false;
    if (!last.value.length && count)
        last = (bg_argument){bg_span_of("k"), words[--count]};
    if (count < 2 || !bg_is(last.key, "k") || bg_take_word(&rest).length)
        return bg_error(deck->log, name, "%.*s needs from 2 to %d inductors and a coupling\nwrite %s", BG_SHOW(name),
                        MOST_COUPLED, bg_coupling.usage);
    bg_span pair_name = name;
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < i; j++) {
            if (!pair_name.at || !add_coupling(deck, pair_name, words[j], words[i], last.value, cards))
                return false;
            if (count > 2)
                pair_name = bg_deck_name(deck, name, i * MOST_COUPLED + j);
        }
    return true;
}

static bool read_instance(bg_deck *deck, bg_span name, bg_span rest, bg_cards *cards) {
    if (!bg_take_nodes(deck, &rest, SIZE_MAX) || !bg_open_braces(&rest) || !bg_take_all(deck, &rest))
        return false;
    if (!deck->words.count)
        return bg_error(deck->log, name, "%.*s names no model or subcircuit\nwrite Xname NODE... MODEL [KEY=VALUE]...",
                        BG_SHOW(name));
    bg_span model = deck->words.items[--deck->words.count];
    return bg_cards_add(cards, bg_deck_card(deck, name, model, NULL));
}

bool bg_read_element(bg_deck *deck, bg_span statement, bg_cards *cards) {
    bg_span rest = statement, name = bg_take_word(&rest);
    if (!name.length)
        return bg_error(
            deck->log, statement,
            "expected an element or a statement\na parameter is defined with .param, and a line continued with +");
    char letter = bg_lower(name.at[0]);
    if (bg_is_behavioural(name, rest))
        return bg_read_behavioural(deck, name, rest, cards);
    for (size_t i = 0; i < BG_COUNT(forms); i++)
        if (forms[i].letter == letter)
            return read_by_form(deck, &forms[i], name, rest, cards);
    if (letter == 'p' || letter == 'v' || letter == 'i')
        return read_source(deck, name, rest, cards);
    if (letter == 'k')
        return read_coupling(deck, name, rest, cards);
    if (letter == 'x')
        return read_instance(deck, name, rest, cards);
    if (bg_has(bg_span_of("djmqz"), letter))
        return bg_cards_add(cards, bg_deck_card(deck, name, BG_NOWHERE, &bg_semiconductor));
    if (bg_has(bg_span_of("ansuwy"), letter))
        return add_lacking(deck, name, cards);
    return bg_error(
        deck->log, name,
        "'%.*s' is no element or statement\nan element starts with P, R, L, C, K, T, X, B, E, F, G, H, V or "
        "I, and a comment with *",
        BG_SHOW(name));
}
