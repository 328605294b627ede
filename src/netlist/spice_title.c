/* SPICE takes any first line for a title, and loses an element written there. We take it for an element if it is a
 * valid one that belongs to the circuit: "Power divider test" would otherwise be a port. */
#include "netlist/spice.h"

static bool is_used_elsewhere(const bg_netlist *netlist, bg_span word) {
    if (bg_is_one_of(word, "0|gnd"))
        return true;
    BG_EACH_CARD (card, bg_top(netlist)->elements) {
        if (bg_same(card->name, word))
            return true;
        for (size_t i = 0; i < card->word_count; i++)
            if (bg_same(card->words[i], word))
                return true;
    }
    return false;
}

static bool is_value(const bg_netlist *netlist, bg_log *quiet, bg_span text, bg_unit unit) {
    bg_literal literal;
    bg_span rest = text, name = bg_leading(text, bg_is_name_char);
    if (bg_has(bg_span_of("{'("), text.at[0]))
        return true;
    if (bg_is_letter(text.at[0]))
        return bg_find_parameter(netlist, name) || (name.length < text.length && text.at[name.length] == '(');
    return bg_scan_literal(quiet, BG_OWN_LANGUAGE, &rest, &literal) &&
           (!rest.length || bg_has(bg_span_of("*/+-"), rest.at[0])) &&
           (rest.length || bg_check_literal(quiet, BG_OWN_LANGUAGE, &literal, unit));
}

static bool is_valid(const bg_netlist *netlist, bg_log *quiet, const bg_card *card) {
    if (card->element == &bg_semiconductor || card->element == &bg_behavioural)
        return card->element == &bg_behavioural;
    if (!card->element && bg_find_subcircuit(netlist, bg_top(netlist), card->model))
        return true;
    const bg_element *element = card->element ? card->element : bg_find_model(card->model);
    bg_span given[BG_MAX_PARAMETERS];
    bool valid = element && bg_check_card(quiet, card, element, given);
    for (size_t i = 0; valid && element->parameters[i].name; i++) {
        const bg_parameter *parameter = &element->parameters[i];
        if (given[i].at && parameter->kind == BG_NUMBER)
            valid = is_value(netlist, quiet, given[i], parameter->unit);
        else if (given[i].at && parameter->kind == BG_CURRENT)
            valid = is_used_elsewhere(netlist, given[i]);
    }
    return valid;
}

static bool is_numbered(bg_span name) {
    for (size_t i = 1; i < name.length; i++)
        if (bg_is_digit(name.at[i]))
            return true;
    return false;
}

void bg_settle_first_line(bg_deck *deck, bg_span statement) {
    bg_netlist *netlist = deck->netlist;
    bg_span rest = statement, name = bg_take_word(&rest);
    size_t known_nodes = 0;
    for (int i = 0; i < 2; i++)
        known_nodes += is_used_elsewhere(netlist, bg_take_word(&rest));

    bg_log quiet, *log = deck->log;
    bg_log_start(&quiet, NULL);
    bg_cards cards = {0};
    deck->log = &quiet;
    deck->words.count = deck->arguments.count = 0;
    bool valid = bg_read_element(deck, statement, &cards) && is_valid(netlist, &quiet, cards.first);
    deck->log = log;
    if (quiet.status == BAGLEY_NO_MEMORY)
        bg_no_memory(log);

    /* Any three words make a valid port or source, so those must be tied in more surely. */
    bool needs_no_value = name.length && bg_has(bg_span_of("pvi"), bg_lower(name.at[0]));
    if (valid && known_nodes + is_numbered(name) >= (needs_no_value ? 2U : 1U)) {
        bg_cards *elements = &bg_top(netlist)->elements;
        cards.last->next = elements->first;
        *elements = (bg_cards){cards.first, elements->last ? elements->last : cards.last};
        return;
    }
    netlist->title = bg_split(&statement, '\n');
    if (name.length && bg_is_letter(name.at[0]) && known_nodes + is_numbered(name) + valid >= 2)
        bg_warn(log, netlist->title,
                "the first line is taken as the title, but looks like a mistyped element\n"
                "start a title with *; to see what is wrong with an element, put a title above it");
}
