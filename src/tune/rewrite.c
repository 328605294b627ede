#include "tune/rewrite.h"

#include "base/decode.h"

#include <stdio.h>

enum { LONGEST_SUFFIX = 15 };

static bg_span definition_of(const bg_circuit *circuit, size_t variable) {
    return bg_find_parameter(circuit->netlist, circuit->variables.items[variable].name)->value;
}

bool bg_check_rewritable(bg_log *log, const bg_circuit *circuit) {
    const bg_netlist *netlist = circuit->netlist;
    for (size_t i = 0; i < circuit->tuned; i++) {
        bg_span name = circuit->variables.items[i].name;
        if (bg_source_of(netlist->sources, definition_of(circuit, i)) != bg_main_source(netlist))
            return bg_error(
                log, name,
                "'%.*s' is defined in an included file, which is not rewritten\nmove its .param to this file",
                BG_SHOW(name));
        BG_EACH_CARD (step, netlist->steps)
            if (bg_same(step->name, name))
                return bg_error(log, name, "'%.*s' cannot be both tuned and stepped", BG_SHOW(name));
    }
    return true;
}

bg_text bg_write_value(const bg_variable *variable, double value, int digits) {
    const bg_literal *literal = &variable->literal;
    bg_span suffix = literal->suffix;
    bool keeps_suffix = suffix.length && suffix.length <= LONGEST_SUFFIX;
    for (size_t i = 0; keeps_suffix && i < suffix.length; i++)
        if (bg_is_digit(suffix.at[i])) /* 4k7 */
            suffix.length = i;
    bg_text text;
    char *end = bg_format(text.text, keeps_suffix ? value / literal->scale : value, digits);
    snprintf(end, LONGEST_SUFFIX + 1, "%.*s", keeps_suffix ? (int)suffix.length : 0, keeps_suffix ? suffix.at : "");
    return text;
}

/* In the file's own encoding. */
static bool append_encoded(bg_log *log, bg_bytes *bytes, bg_decoder encoding, bg_span ascii) {
    for (size_t i = 0; i < ascii.length; i++) {
        char unit[4] = {0};
        unit[encoding.big_endian ? encoding.unit - 1 : 0] = ascii.at[i];
        if (!bg_append(log, bytes, (bg_span){unit, encoding.unit}))
            return false;
    }
    return true;
}

/* What to replace, and with what. Of a plain number only the digits change, and its suffix stays as it was saved. */
static bg_span edit_of(const bg_circuit *circuit, size_t i, double value, int digits, bg_text *replacement) {
    const bg_variable *variable = &circuit->variables.items[i];
    const bg_literal *literal = &variable->literal;
    bg_span definition = definition_of(circuit, i);
    bool plain =
        literal->suffix.length && bg_end(literal->text) == bg_end(definition) && !bg_is_digit(bg_end(definition)[-1]);
    for (size_t j = 0; plain && j < literal->suffix.length; j++)
        plain = !bg_is_digit(literal->suffix.at[j]);
    *replacement = bg_number(plain ? value / literal->scale : value, digits);
    return plain ? bg_between(definition.at, literal->suffix.at) : definition;
}

/* A comment that is no more than an impedance or an angle, as in "w=2.5mm ; 45.39 ohm", was true of the old value.
 * Returns it, with the space before it, or nothing. */
static bg_span stale_comment(const bg_source *source, bg_span definition) {
    bg_span after = bg_between(bg_end(definition), bg_end(source->text));
    bg_span comment = bg_split(&after, '\n');
    bg_span remark = bg_trim(comment);
    if (!bg_starts_with(remark, ";") || bg_is_digit(bg_end(remark)[-1]))
        return BG_NOWHERE;
    bg_log quiet;
    bg_log_start(&quiet, NULL);
    double value;
    bool is_figure = bg_parse_quantity(&quiet, bg_after(remark, 1), BG_OHMS, &value) ||
                     bg_parse_quantity(&quiet, bg_after(remark, 1), BG_DEGREES, &value);
    return is_figure ? comment : BG_NOWHERE;
}

/* Copy the file up to a piece of its text, and put the replacement for that piece. */
static bool replace(bg_log *log, const bg_source *source, bg_span piece, const char *replacement, size_t *copied,
                    bg_bytes *bytes) {
    size_t from = bg_undecoded_offset(source->saved, (size_t)(piece.at - source->text.at));
    bg_span before = {source->saved.at + *copied, from - *copied};
    *copied = bg_undecoded_offset(source->saved, (size_t)(bg_end(piece) - source->text.at));
    return bg_append(log, bytes, before) &&
           append_encoded(log, bytes, bg_decoder_for(source->saved), bg_span_of(replacement));
}

/* The variable that is defined first after a place in the text, or their count. */
static size_t next_defined(const bg_circuit *circuit, const char *after) {
    size_t count = circuit->tuned, next = count;
    for (size_t i = 0; i < count; i++) {
        const char *at = definition_of(circuit, i).at;
        if (at >= after && (next == count || at < definition_of(circuit, next).at))
            next = i;
    }
    return next;
}

bool bg_rewrite(bg_log *log, const bg_circuit *circuit, const double *values, int digits, bg_bytes *bytes) {
    const bg_source *source = bg_main_source(circuit->netlist);
    const char *done = source->text.at;
    size_t copied = 0;
    for (size_t i; (i = next_defined(circuit, done)) < circuit->tuned;) {
        done = bg_end(definition_of(circuit, i));
        if (values[i] == circuit->variables.items[i].nominal && !circuit->netlist->settings.count)
            continue;
        bg_text replacement;
        bg_span edit = edit_of(circuit, i, values[i], digits, &replacement);
        bg_span comment = stale_comment(source, definition_of(circuit, i));
        if (!replace(log, source, edit, replacement.text, &copied, bytes))
            return false;
        if (comment.length && !replace(log, source, comment, "", &copied, bytes))
            return false;
    }
    return bg_append(log, bytes, bg_after(source->saved, copied));
}
