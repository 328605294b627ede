/* Sources that are given by an expression, a Laplace transform or a table, as the SPICEs write them:
 *     B a b V=EXPRESSION [LAPLACE=H]       E a b VALUE={EXPRESSION}
 *     E a b LAPLACE {EXPRESSION} = {H}     E a b c d [GAIN] LAPLACE={H}
 *     E a b FREQ {EXPRESSION} = TABLE      E a b c d FREQ=TABLE
 * circuit/behaviour.c describes the card that they become. */
#include "netlist/spice.h"

#define FORMS "value|vol|cur|laplace|freq"
#define LATER_KEYS "laplace|m|ic|window|nfft|mtol|tripdv|tripdt"

static bg_span after(bg_span text, size_t skipped) {
    return bg_between(bg_skip_blank(text.at + skipped, bg_end(text)), bg_end(text));
}

static bg_span after_equals(bg_span text) {
    return after(text, bg_starts_with(text, "="));
}

/* The first of these words that stands outside all brackets, and has '=' or, unless `needs_equals`, '{' after it. */
static bg_span find_word(bg_span text, const char *words, bool needs_equals) {
    for (size_t depth = 0; (text = after(text, 0)).length;) {
        bg_span word = bg_leading(text, bg_is_name_char);
        if (!word.length) {
            depth += text.at[0] == '(' || text.at[0] == '{';
            depth -= depth && (text.at[0] == ')' || text.at[0] == '}');
        }
        text = after(text, word.length ? word.length : 1);
        bool has_equals = bg_starts_with(text, "=") && !bg_starts_with(text, "==");
        if (!depth && word.length && bg_is_one_of(word, words) &&
            (has_equals || (!needs_equals && bg_starts_with(text, "{"))))
            return word;
    }
    return BG_NOWHERE;
}

bool bg_is_behavioural(bg_span name, bg_span rest) {
    return bg_lower(name.at[0]) == 'b' ||
           (bg_has(bg_span_of("eg"), bg_lower(name.at[0])) && find_word(rest, FORMS, false).at);
}

/* Each value runs up to the next key. */
static bool take_values(bg_deck *deck, bg_span key, bg_span text) {
    for (;;) {
        bg_span next = find_word(text, LATER_KEYS, true);
        if (!bg_deck_argument(deck, key, next.at ? bg_between(text.at, next.at) : text))
            return false;
        if (!next.at)
            return true;
        key = next;
        text = after_equals(after(bg_between(next.at, bg_end(text)), next.length));
    }
}

/* {EXPRESSION}, which is taken off the text. */
static bg_span take_braces(bg_span *text) {
    size_t length = 0;
    for (size_t depth = 0; length < text->length && (!length || depth); length++)
        depth = depth + (text->at[length] == '{') - (depth && text->at[length] == '}');
    bg_span braces = {text->at, length};
    *text = after_equals(after(*text, length));
    return braces;
}

bool bg_read_behavioural(bg_deck *deck, bg_span name, bg_span rest, bg_cards *cards) {
    char letter = bg_lower(name.at[0]);
    bg_span form = find_word(rest, letter == 'b' ? "v|i" : FORMS, letter == 'b');
    bg_span nodes = bg_between(rest.at, form.at ? form.at : rest.at),
            output = bg_span_of(letter == 'g' || bg_is(form, "i") ? "i" : "v");
    if (!bg_take_nodes(deck, &nodes, 4))
        return false;
    bool is_filter = bg_is_one_of(form, "laplace|freq");
    if (deck->words.count != 2 && (deck->words.count != 4 || !is_filter))
        return bg_cards_add(cards, bg_deck_card(deck, name, BG_NOWHERE, NULL)); /* refused only if it is used */
    bg_span value = after_equals(after(bg_between(form.at, bg_end(rest)), form.length)), gain = bg_take_word(&nodes);
    if (is_filter && !bg_deck_argument(deck, output,
                                       deck->words.count == 2 ? take_braces(&value)
                                       : gain.length          ? gain
                                                              : bg_span_of("1")))
        return false;
    return take_values(deck, !is_filter ? output : bg_span_of(bg_is(form, "freq") ? "table" : "laplace"), value) &&
           bg_cards_add(cards, bg_deck_card(deck, name, BG_NOWHERE, &bg_behavioural));
}
