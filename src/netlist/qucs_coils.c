/* Qucs's MUTX: any number of coupled inductors. A netlist lists their values, as L="[a;b]" and the whole matrix
 * k="[1;c;c;1]"; a schematic has a property for each, as L1 and k12. */
#include "netlist/qucs.h"

#include <stdio.h>

enum { MOST_COILS = 9 };

static bg_span value_of(const bg_qucs_line *line, const char *list, size_t place, const char *own_key) {
    bg_span values = bg_qucs_property(line, list);
    if (!bg_starts_with(values, "[") || !bg_ends_with(values, "]"))
        return bg_qucs_property(line, own_key);
    values = (bg_span){values.at + 1, values.length - 2};
    while (place--)
        bg_split(&values, ';');
    return bg_trim(bg_split(&values, ';'));
}

static bool add_value(bg_deck *deck, const bg_qucs_line *line, const char *ours, bg_span value, const char *theirs) {
    return value.length ? bg_deck_argument(deck, bg_span_of(ours), value)
                        : bg_error(deck->log, line->name, "%.*s has no value for %s", BG_SHOW(line->name), theirs);
}

static bool add_card(bg_deck *deck, const bg_qucs_line *line, bg_span name, const bg_element *element) {
    return name.length && bg_cards_add(&deck->open->elements, bg_deck_card(deck, name, line->type, element));
}

bool bg_read_coils(bg_deck *deck, const bg_qucs_line *line) {
    size_t count = line->nodes.count / 2;
    bg_span names[MOST_COILS];
    char key[48];
    if (!count || count > MOST_COILS || line->nodes.count % 2)
        return bg_error(deck->log, line->name, "%.*s has %zu nodes, but needs two for each of up to %d coils",
                        BG_SHOW(line->name), line->nodes.count, MOST_COILS);
    for (size_t i = 0; i < count; i++) {
        names[i] = i ? bg_deck_name(deck, line->name, i + 1) : line->name;
        snprintf(key, sizeof key, "L%zu", i + 1);
        if (!bg_deck_word(deck, line->nodes.items[2 * i]) || !bg_deck_word(deck, line->nodes.items[2 * i + 1]) ||
            !add_value(deck, line, "l", value_of(line, "L", i, key), key) ||
            !add_card(deck, line, names[i], &bg_inductor))
            return false;
        for (size_t j = 0; j < i; j++) {
            snprintf(key, sizeof key, "k%zu%zu", j + 1, i + 1);
            if (!add_value(deck, line, "first", names[j], key) || !add_value(deck, line, "second", names[i], key) ||
                !add_value(deck, line, "k", value_of(line, "k", j * count + i, key), key) ||
                !add_card(deck, line, bg_deck_name(deck, line->name, 10 * (j + 1) + i + 1), &bg_coupling))
                return false;
        }
    }
    return true;
}
