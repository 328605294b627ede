#include "options/options.h"

#include "base/decimal.h"

#include <stdio.h>

void bg_options_free(bg_options *o) {
    free(o->operands.items);
    free(o->given.items);
    free(o->lent.items);
    bg_arena_free(&o->arena);
    bg_field_session_free(&o->fields);
}

const bg_option *bg_find_option(const bg_options *o, bg_speller *name) {
    BG_EACH_OPTION (option, o->groups) {
        if (bg_identical(name->wanted, bg_span_of(option->name)))
            return option;
        bg_speller_consider_list(name, option->name);
    }
    return NULL;
}

bool bg_give_option(bg_options *o, const bg_option *option, const char *value) {
    if (option->value ? !value || !*value : value != NULL)
        return bg_error(o->log, BG_NOWHERE, "--%s takes %s", option->name, option->value ? option->value : "no value");
    const char *earlier = bg_option_value(o, option->name);
    if (earlier && value && !option->repeats && strcmp(earlier, value) != 0)
        bg_warn(o->log, BG_NOWHERE, "--%s is given twice, and only the last counts: '%s' is dropped", option->name,
                earlier);
    return BG_PUSH(o->log, o->given, (bg_given_option){option, value ? value : ""});
}

static const bg_given_option *find_given(const bg_options *o, const char *name) {
    for (size_t i = o->given.count; i--;)
        if (strcmp(o->given.items[i].option->name, name) == 0)
            return &o->given.items[i];
    return NULL;
}

const char *bg_option_value(const bg_options *o, const char *name) {
    const bg_given_option *given = find_given(o, name);
    return given ? given->value : NULL;
}

const char *bg_next_option_value(const bg_options *o, const char *name, size_t *place) {
    while (*place < o->given.count) {
        const bg_given_option *given = &o->given.items[(*place)++];
        if (strcmp(given->option->name, name) == 0)
            return given->value;
    }
    return NULL;
}

bool bg_require_option(bg_options *o, const char *name) {
    o->log->sources = NULL;
    return bg_option_value(o, name) ||
           bg_error(o->log, BG_NOWHERE, "%s needs --%s\n'bagley %s --help' has examples", o->job, name, o->job);
}

bool bg_option_fault(bg_options *o, const char *name, const char *problem) {
    const char *value = bg_option_value(o, name);
    o->log->sources = NULL;
    return bg_error(o->log, BG_NOWHERE, "--%s %s: %s", name, value ? value : "", problem);
}

/* Decoded like any other text, since values get pasted too. Messages name the option where a file's name goes. */
bool bg_parse_option_quantity(bg_options *o, const char *name, bg_span text, bg_unit unit, double *value) {
    char label[64], plain[BG_DECODED_BYTES_PER_BYTE * 100 + 1];
    text.length = text.length < 100 ? text.length : 100;
    bg_span decoded = {plain, bg_decode(&(bg_decoder){.unit = 1}, &text, true, plain)};
    snprintf(label, sizeof label, "bagley: %s%s", bg_option_value(o, name) ? "--" : "", name);
    const bg_source *outer = o->log->sources;
    o->log->sources = &(bg_source){.name = label};
    bool parsed = bg_parse_quantity(o->log, decoded, unit, value);
    double bare;
    if (parsed && unit == BG_HERTZ && *value > 0 && *value < 1000 && bg_parse_double(decoded, '.', &bare))
        bg_warn(o->log, BG_NOWHERE, "%s is in hertz\nfor gigahertz, write %sGHz", bg_number(bare, 9).text,
                bg_number(bare, 9).text);
    if (parsed && unit == BG_METRES && *value >= 0.02 && bg_parse_double(decoded, '.', &bare))
        bg_warn(o->log, BG_NOWHERE, "%s is in metres\nfor millimetres, write %smm", bg_number(bare, 9).text,
                bg_number(bare, 9).text);
    o->log->sources = outer;
    return parsed;
}

bool bg_option_quantity(bg_options *o, const char *name, bg_unit unit, bg_range range, double *value) {
    const char *text = bg_option_value(o, name);
    if (!text || !bg_parse_option_quantity(o, name, bg_span_of(text), unit, value))
        return !text;
    char problem[100];
    snprintf(problem, sizeof problem, "it must be %s", range.in_words);
    return (*value >= range.lowest && *value <= range.highest) || bg_option_fault(o, name, problem);
}

bool bg_option_count(bg_options *o, const char *name, size_t least, size_t most, size_t *count) {
    const char *text = bg_option_value(o, name);
    char problem[100];
    snprintf(problem, sizeof problem, "expected a whole number from %zu to the limit of %zu", least, most);
    return !text || (bg_parse_count(bg_span_of(text), count) && *count >= least && *count <= most) ||
           bg_option_fault(o, name, problem);
}

/* The choices are the list that help shows. */
bool bg_option_choice(bg_options *o, const char *name, int *choice) {
    const bg_given_option *given = find_given(o, name);
    if (!given || (*choice = bg_choice(bg_span_of(given->value), given->option->value)) >= 0)
        return true;
    char problem[100];
    snprintf(problem, sizeof problem, "expected one of %s", given->option->value);
    return bg_option_fault(o, name, problem);
}

bool bg_option_interval(bg_options *o, const char *name, bg_unit unit, double *low, double *high) {
    const char *text = bg_option_value(o, name);
    if (!text)
        return true;
    bg_span second = bg_span_of(text), first = bg_split(&second, ':');
    if (!first.length || !second.length)
        return bg_option_fault(o, name, "expected two values with a colon between them");
    if (!bg_parse_option_quantity(o, name, first, unit, low) || !bg_parse_option_quantity(o, name, second, unit, high))
        return false;
    if (*low > *high)
        return bg_option_fault(o, name, "the lower value comes first");
    if (*low <= -BG_HUGE || *high >= BG_HUGE || (unit == BG_HERTZ && *low < 0))
        return bg_option_fault(o, name, "that is out of range");
    return true;
}

bool bg_parse_option_ports(bg_options *o, const char *whole, bg_span text, bg_port_list *ports) {
    o->log->sources = NULL;
    for (bg_span rest = text; rest.length;) {
        size_t port;
        if (!bg_parse_count(bg_trim(bg_split(&rest, ',')), &port) || !port || port > BG_MAX_PORTS)
            return bg_error(o->log, BG_NOWHERE, "%s: expected port numbers from 1, such as 1,3", whole);
        for (size_t i = 0; i < ports->count; i++)
            if (ports->items[i] == port - 1)
                return bg_error(o->log, BG_NOWHERE, "%s: port %zu is picked twice", whole, port);
        if (!BG_PUSH(o->log, *ports, port - 1))
            return false;
    }
    return true;
}

bool bg_option_ports(bg_options *o, const char *name, bg_port_list *ports) {
    const char *text = bg_option_value(o, name);
    char whole[200];
    snprintf(whole, sizeof whole, "--%s %s", name, text ? text : "");
    return !text || bg_parse_option_ports(o, whole, bg_span_of(text), ports);
}

bool bg_option_entries(bg_options *o, bg_entries_list *entries) {
    size_t place = 0;
    for (const char *text; (text = bg_next_option_value(o, "params", &place));)
        while (*text) {
            bg_span name = {text, 1 + strcspn(text + 1, "sS")}; /* S(12,1) has a comma of its own */
            bg_entry entry;
            if (!bg_parse_entry(name, &entry))
                return bg_option_fault(o, "params", "expected S-parameters such as s21,s31 or s(12,1)");
            if (!BG_PUSH(o->log, *entries, entry))
                return false;
            text += name.length;
        }
    return true;
}

bool bg_option_frequencies(bg_options *o, const char *name, bg_doubles *at) {
    size_t place = 0;
    for (const char *text; (text = bg_next_option_value(o, name, &place));) {
        double hz;
        if (!bg_parse_option_quantity(o, name, bg_span_of(text), BG_HERTZ, &hz))
            return false;
        if (hz < 0 || hz > BG_HUGE)
            return bg_error(o->log, BG_NOWHERE, "--%s %s: it must be 0 or more", name, text);
        if (!BG_PUSH(o->log, *at, hz))
            return false;
    }
    if (at->count)
        at->count = bg_sort_distinct(at->items, at->count);
    return true;
}

bool bg_option_texts(bg_options *o, const char *name, bg_spans *texts) {
    size_t place = 0;
    for (const char *text; (text = bg_next_option_value(o, name, &place));)
        if (!BG_PUSH(o->log, *texts, bg_trim(bg_span_of(text))))
            return false;
    return true;
}
