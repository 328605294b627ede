#include "netlist/deck.h"

#include <stdio.h>

static bool has_room(bg_deck *deck, bg_span where) {
    return bg_check_limit(deck->log, where, BG_LIMIT_WORDS, (double)(deck->words.count + deck->arguments.count + 1));
}

bool bg_deck_word(bg_deck *deck, bg_span word) {
    return has_room(deck, word) && BG_PUSH(deck->log, deck->words, word);
}

bool bg_deck_argument(bg_deck *deck, bg_span key, bg_span value) {
    return has_room(deck, value) && BG_PUSH(deck->log, deck->arguments, (bg_argument){key, value});
}

bg_card *bg_deck_card(bg_deck *deck, bg_span name, bg_span model, const bg_element *element) {
    size_t words = deck->words.count, arguments = deck->arguments.count;
    deck->words.count = deck->arguments.count = 0;
    if (!bg_check_limit(deck->log, name, BG_LIMIT_CARDS, (double)++deck->cards)) {
        deck->incomplete = true;
        return NULL;
    }
    bg_card *card = bg_arena_allocate(deck->log, &deck->netlist->arena,
                                      sizeof *card + words * sizeof(bg_span) + arguments * sizeof(bg_argument), 1);
    if (!card)
        return NULL;
    *card = (bg_card){NULL, name, model, element, (bg_span *)(card + 1), NULL, (uint32_t)words, (uint32_t)arguments};
    card->arguments = (bg_argument *)(card->words + words);
    if (words)
        memcpy(card->words, deck->words.items, words * sizeof(bg_span));
    if (arguments)
        memcpy(card->arguments, deck->arguments.items, arguments * sizeof(bg_argument));
    return card;
}

bg_span bg_deck_name(bg_deck *deck, bg_span name, size_t number) {
    char suffix[32];
    snprintf(suffix, sizeof suffix, " (%zu)", number);
    const char *joined = bg_arena_join(deck->log, &deck->netlist->arena, name, bg_span_of(suffix));
    return joined ? bg_span_of(joined) : BG_NOWHERE;
}

bg_source *bg_deck_load(bg_deck *deck, const char *path, bg_span written) {
    bg_netlist *netlist = deck->netlist;
    bg_input input;
    if (!bg_check_limit(deck->log, written, BG_LIMIT_INCLUDED_FILES, (double)++deck->files))
        return NULL;
    bg_source *source =
        bg_input_open(&input, deck->log, path, written) ? bg_input_keep(&input, &netlist->arena, &deck->budget) : NULL;
    bg_input_close(&input);
    if (source) {
        source->next = netlist->sources;
        deck->log->sources = netlist->sources = source;
    }
    return source;
}

static bg_span keep(bg_deck *deck, bg_bytes *text) {
    const char *kept =
        text->items ? bg_arena_join(deck->log, &deck->netlist->arena, bg_bytes_span(text), BG_NOWHERE) : NULL;
    free(text->items);
    return kept ? bg_span_of(kept) : BG_NOWHERE;
}

/* Counted on from the last origin, since they mostly come in order. */
static void find_origin(bg_deck *deck, bg_span origin) {
    const bg_source *source = bg_source_of(deck->netlist->sources, origin);
    if (!source || source != deck->derived.source || origin.at < deck->derived.at) {
        deck->derived.source = source ? source : bg_main_source(deck->netlist);
        deck->derived.at = deck->derived.source->text.at;
        deck->derived.line = deck->derived.source->first_line;
    }
    for (; source && deck->derived.at < origin.at; deck->derived.at++)
        deck->derived.line += *deck->derived.at == '\n';
}

bg_source *bg_deck_derive(bg_deck *deck, bg_bytes *text, bg_span origin) {
    bg_netlist *netlist = deck->netlist;
    bg_span kept = keep(deck, text);
    bg_source *source;
    if (!kept.at || !bg_check_limit(deck->log, origin, BG_LIMIT_SPICE_PARTS, (double)++deck->derived.texts) ||
        !BG_ARENA_NEW(deck->log, &netlist->arena, source, 1))
        return NULL;
    find_origin(deck, origin);
    *source = (bg_source){deck->derived.source->name, kept, deck->derived.line, .next = netlist->sources};
    deck->log->sources = netlist->sources = source;
    return source;
}

/* Sources are searched in turn, so only so many values get one. */
bg_span bg_deck_keep(bg_deck *deck, bg_bytes *text, bg_span origin) {
    enum { MOST_LOCATED = 1000 };
    if (deck->derived.texts >= MOST_LOCATED)
        return keep(deck, text);
    const bg_source *source = bg_deck_derive(deck, text, origin);
    return source ? source->text : BG_NOWHERE;
}

bool bg_cards_add(bg_cards *cards, bg_card *card) {
    if (card) {
        *(cards->last ? &cards->last->next : &cards->first) = card;
        cards->last = card;
    }
    return card != NULL;
}

bool bg_deck_open_subcircuit(bg_deck *deck, bg_span name) {
    bg_netlist *netlist = deck->netlist;
    bg_definition *definition;
    if (!bg_check_limit(deck->log, name, BG_LIMIT_SUBCIRCUIT_DEPTH, (double)deck->depth + 1)) {
        deck->incomplete = true;
        return false;
    }
    const bg_card *heading = bg_deck_card(deck, name, BG_NOWHERE, NULL);
    if (!heading || !BG_ARENA_NEW(deck->log, &netlist->arena, definition, 1) ||
        !BG_PUSH(deck->log, netlist->definitions, definition))
        return false;
    *definition =
        (bg_definition){.heading = heading, .outer = deck->open, .number = (uint32_t)netlist->definitions.count - 1};
    deck->open = definition;
    deck->depth++;
    if (!bg_names_find(&netlist->subcircuits, definition->outer->number, name))
        return bg_names_add(deck->log, &netlist->subcircuits, definition->outer->number, name, definition->number);
    bg_warn(deck->log, name, "subcircuit '%.*s' is defined again, and the first definition counts", BG_SHOW(name));
    return true;
}

bool bg_deck_close_subcircuit(bg_deck *deck, bg_span where) {
    if (!deck->open->outer)
        return bg_error(deck->log, where, "there is no subcircuit to end here");
    deck->open = deck->open->outer;
    deck->depth--;
    return true;
}

bool bg_deck_sweep(bg_deck *deck, bg_span where, bg_span kind, const bg_card **sweep) {
    const bg_card *card = bg_deck_card(deck, where, kind, NULL);
    if (*sweep)
        bg_warn(deck->log, where, "this sweep is skipped: only the first is run");
    else
        *sweep = card;
    return card != NULL;
}

/* Xyce steps an element's value by its name, as R1 or R1:R. */
static bg_argument *stepped_argument(const bg_netlist *netlist, bg_span name, bg_span key) {
    BG_EACH_CARD (card, bg_top(netlist)->elements) {
        bool has_value =
            card->element == &bg_resistor || card->element == &bg_inductor || card->element == &bg_capacitor;
        for (size_t i = 0; bg_same(card->name, name) && i < card->argument_count; i++)
            if (key.length ? bg_same(card->arguments[i].key, key)
                           : has_value && bg_is_one_of(card->arguments[i].key, "r|l|c"))
                return &card->arguments[i];
    }
    return NULL;
}

static bool is_mentioned_by(const bg_cards *cards, bg_span name) {
    BG_EACH_CARD (card, *cards)
        for (size_t i = 0; i < card->argument_count; i++)
            for (bg_span rest = card->arguments[i].value; rest.length;) {
                bg_span word = bg_leading(rest, bg_is_name_char);
                if (bg_identical(word, name))
                    return true;
                rest = bg_after(rest, word.length ? word.length : 1);
            }
    return false;
}

/* So does Qucs-S; but to Qucs itself the name is that of a variable, which an element may share. */
static bool may_step_element(const bg_deck *deck, bg_span name) {
    const bg_definition *top = bg_top(deck->netlist);
    return deck->netlist->dialect != BG_QUCS ||
           (deck->is_schematic && !is_mentioned_by(&top->elements, name) && !is_mentioned_by(&top->parameters, name) &&
            !is_mentioned_by(&top->substrates, name));
}

void bg_deck_define_stepped(bg_deck *deck, bg_card *step) {
    size_t first = bg_is_one_of(step->model, "list|by") ? 0 : 1;
    if (first >= step->word_count || bg_find_parameter(deck->netlist, step->name))
        return;
    bg_span key = step->name, name = bg_split(&key, ':'), value = step->words[first];
    bg_argument *argument = may_step_element(deck, name) ? stepped_argument(deck->netlist, name, key) : NULL;
    if (argument && !bg_find_parameter(deck->netlist, name)) {
        value = argument->value;
        step->name = argument->value = name;
    }
    deck->words.count = deck->arguments.count = 0;
    if (bg_deck_argument(deck, step->name, value))
        bg_cards_add(&bg_top(deck->netlist)->parameters, bg_deck_card(deck, step->name, BG_NOWHERE, NULL));
}

void bg_note_noise_skipped(bg_deck *deck, bg_span where) {
    if (!deck->said_noise)
        bg_note(deck->log, where,
                "noise is computed only when it is asked for\nadd --noise, or use nf_db in --expr or a goal");
    deck->said_noise = true;
}
