/* Cuts SPICE text into statements, words and arguments. */
#include "netlist/spice.h"

/* Whether the line, without its indent, holds nothing to read. */
static bool is_empty(bg_span line) {
    return !line.length || bg_has(bg_span_of("*;$"), line.at[0]) || bg_starts_with(line, "//");
}

bg_span bg_next_statement(bg_span *text) {
    bg_span statement = BG_NOWHERE;
    for (bg_span rest = *text; rest.length;) {
        bg_span line = bg_trim(bg_split(&rest, '\n'));
        if (is_empty(line))
            continue;
        if (statement.at && line.at[0] != '+')
            return statement;
        statement = bg_between(statement.at ? statement.at : line.at, bg_end(line));
        *text = rest;
    }
    *text = bg_after(*text, text->length);
    return statement;
}

static bool ends_word(const char *at, const char *end) {
    bool lone_comma = *at == ',' && (at + 1 == end || bg_is_blank(at[1]) || at[1] == '\n' || bg_is_letter(at[1]));
    return bg_is_blank(*at) || *at == '\n' || *at == ';' || *at == '=' || lone_comma;
}

/* Brackets and quotes hold a word together across spaces and lines. The log may be NULL. */
static bool scan_word(bg_log *log, bg_span *statement, bg_span *word) {
    const char *at = statement->at, *end = bg_end(*statement), *opened = at;
    size_t depth = 0;
    char quote = '\0';
    while (at < end && (depth || quote || !ends_word(at, end))) {
        char c = *at;
        if (!depth && !quote)
            opened = at;
        if (quote)
            quote = (char)(c == quote ? '\0' : quote);
        else if (c == '"' || (c == '\'' && (at == statement->at || !bg_is_name_char(at[-1]))))
            quote = c;
        else if (c == '{' || c == '(')
            depth++;
        else if (depth && (c == '}' || c == ')'))
            depth--;
        const char *after_blank = depth && !quote ? bg_skip_blank(at, end) : at;
        at = after_blank > at ? after_blank : at + 1;
    }
    *word = bg_between(statement->at, at);
    *statement = bg_between(at, end);
    return (!depth && !quote) || (log && bg_error(log, bg_between(opened, end), "this '%c' is never closed", *opened));
}

static void skip_separators(bg_span *statement) {
    const char *end = bg_end(*statement), *at = bg_skip_blank(statement->at, end);
    while (at < end && *at == ',' && ends_word(at, end))
        at = bg_skip_blank(at + 1, end);
    *statement = bg_between(at, end);
}

bool bg_next_argument(bg_log *log, bg_span *statement, bg_argument *argument) {
    bg_span word, value;
    *argument = (bg_argument){0};
    skip_separators(statement);
    if (!scan_word(log, statement, &word))
        return false;
    skip_separators(statement);
    if (!statement->length || *statement->at != '=') {
        argument->value = word;
        return true;
    }
    bg_span equals = *statement;
    *statement = bg_after(*statement, 1);
    skip_separators(statement);
    if (!scan_word(log, statement, &value))
        return false;
    if (!word.length || !value.length)
        return bg_error(log, equals, "'=' needs a name before it and a value after it");
    *argument = (bg_argument){word, value};
    return true;
}

bg_span bg_take_word(bg_span *statement) {
    bg_span rest = *statement, word;
    skip_separators(&rest);
    if (!scan_word(NULL, &rest, &word))
        return BG_NOWHERE;
    skip_separators(&rest);
    if (!word.length || (rest.length && *rest.at == '='))
        return BG_NOWHERE;
    *statement = rest;
    return word;
}

static bg_span after_node_separators(bg_span text) {
    const char *end = bg_end(text), *at = bg_skip_blank(text.at, end);
    while (at < end && (*at == ',' || *at == ')'))
        at = bg_skip_blank(at + 1, end);
    return bg_between(at, end);
}

/* Among nodes, brackets and commas only separate, as in "G1 b 0 (a,0) 1m". A name may still be "bus(3)". */
bool bg_take_nodes(bg_deck *deck, bg_span *statement, size_t most) {
    while (deck->words.count < most) {
        bg_span rest = after_node_separators(*statement);
        if (bg_starts_with(rest, "("))
            rest = after_node_separators(bg_after(rest, 1));
        const char *at = rest.at, *end = bg_end(rest);
        for (size_t depth = 0; at < end && !ends_word(at, end) && (depth || (*at != ',' && *at != ')')); at++)
            depth = depth + (*at == '(') - (*at == ')');
        bg_span node = bg_between(rest.at, at);
        rest = after_node_separators(bg_between(at, end));
        if (!node.length || bg_has(bg_span_of("{'\""), *node.at) || bg_starts_with(rest, "=") || bg_is(node, "params:"))
            break;
        *statement = rest;
        bool names_kind = most == 4 && deck->words.count == 2 && bg_is_one_of(node, "vcvs|vccs"); /* HSPICE */
        if (!names_kind && !bg_deck_word(deck, node))
            return false;
    }
    return true;
}

bool bg_take_all(bg_deck *deck, bg_span *statement) {
    bg_argument argument;
    for (bool keyed = deck->arguments.count; bg_next_argument(deck->log, statement, &argument);) {
        if (!argument.value.length)
            return true;
        bool marks_keys = !argument.key.length && bg_is(argument.value, "params:");
        keyed = keyed || marks_keys || argument.key.length;
        if (bg_starts_with(argument.key, "params:"))
            argument.key = bg_after(argument.key, strlen("params:"));
        if (!marks_keys &&
            !(keyed ? bg_deck_argument(deck, argument.key, argument.value) : bg_deck_word(deck, argument.value)))
            return false;
    }
    return false;
}

bool bg_open_braces(bg_span *statement) {
    bg_span rest = *statement, word = bg_take_word(&rest);
    if (bg_is(word, "params:"))
        word = bg_take_word(&rest);
    if (bg_starts_with(word, "{") && bg_ends_with(word, "}") && !rest.length)
        *statement = (bg_span){word.at + 1, word.length - 2};
    return true;
}

bool bg_take_definitions(bg_deck *deck, bg_span *statement) {
    if (!bg_take_all(deck, statement))
        return false;
    bg_argument *arguments = deck->arguments.items;
    size_t kept = 0;
    for (size_t i = 0; i < deck->arguments.count; i++) {
        bg_span key = arguments[i].key;
        bool is_name = key.length && !bg_is_digit(key.at[0]);
        for (size_t j = 0; j < key.length; j++)
            is_name = is_name && bg_is_name_char(key.at[j]);
        if (is_name)
            arguments[kept++] = arguments[i];
        else if (!key.length && kept)
            arguments[kept - 1].value = bg_between(arguments[kept - 1].value.at, bg_end(arguments[i].value));
        else
            return bg_error(deck->log, key.length ? key : arguments[i].value,
                            "expected NAME=VALUE, with a name of letters, digits and '_'");
    }
    deck->arguments.count = kept;
    return true;
}
