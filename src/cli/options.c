/* Not getopt_long: it takes any unambiguous prefix, and each prefix that works is one that must keep working. */
#include "cli/cli.h"

#include "base/decimal.h"

#define EACH_OPTION(option, command)                                                                                   \
    for (size_t group = 0; group < BG_COUNT((command)->options) && (command)->options[group]; group++)                 \
        for (const cli_option *option = (command)->options[group]; (option)->name; (option)++)

void cli_help(const cli_command *command) {
    printf("usage: bagley %s %s [OPTION]...\n\n%s.\n%s\n\noptions:\n", command->name, command->operands,
           command->summary, command->details);
    EACH_OPTION (option, command) {
        int width = printf("  %c%c%c --%s %s", option->letter ? '-' : ' ', option->letter ? option->letter : ' ',
                           option->letter ? ',' : ' ', option->name, option->value ? option->value : "");
        printf("%s%*s%s\n", width > 33 ? "\n" : "", width > 33 ? 35 : 35 - width, "", option->help);
    }
    printf("\nexamples:\n%s", command->examples);
}

static const cli_option *find_option(cli *c, const char *word, const char **attached) {
    bool is_long = word[1] == '-';
    bg_speller speller = {.wanted = {word + 1 + is_long, strcspn(word + 1 + is_long, "=")}};
    const char *after = is_long ? bg_end(speller.wanted) : word + 2;
    *attached = *after ? after + is_long : NULL;
    EACH_OPTION (option, c->command) {
        if (is_long ? bg_identical(speller.wanted, bg_span_of(option->name)) : option->letter == word[1])
            return option;
        bg_speller_consider_list(&speller, option->name);
    }
    if (speller.best.length)
        bg_error(c->log, BG_NOWHERE, "%s has no option '%s'\ndid you mean '--%.*s'?", c->command->name, word,
                 BG_SHOW(speller.best));
    else
        bg_error(c->log, BG_NOWHERE, "%s has no option '%s'\n'bagley %s --help' lists them", c->command->name, word,
                 c->command->name);
    return NULL;
}

bool cli_parse(cli *c, int count, char **words) {
    bool options_ended = false;
    for (int i = 0; i < count; i++) {
        const char *word = words[i], *value;
        if (options_ended || word[0] != '-' || !word[1] || bg_is_digit(word[1])) {
            if (!BG_PUSH(c->log, c->operands, word))
                return false;
            continue;
        }
        options_ended = strcmp(word, "--") == 0;
        if (options_ended)
            continue;
        const cli_option *option = find_option(c, word, &value);
        if (!option)
            return false;
        if (option->value && !value && i + 1 < count)
            value = words[++i];
        if (option->value ? !value || !*value : value != NULL)
            return bg_error(c->log, BG_NOWHERE, "--%s takes %s", option->name,
                            option->value ? option->value : "no value");
        const char *earlier = cli_value(c, option->name);
        if (earlier && value && !option->repeats && strcmp(earlier, value) != 0)
            bg_warn(c->log, BG_NOWHERE, "--%s is given twice, and only the last counts: '%s' is dropped", option->name,
                    earlier);
        if (!BG_PUSH(c->log, c->given, (cli_given){option, value ? value : ""}))
            return false;
    }
    const cli_command *command = c->command;
    if (c->operands.count < command->fewest_operands || c->operands.count > command->most_operands)
        return bg_error(c->log, BG_NOWHERE, "too %s arguments\nusage: bagley %s %s [OPTION]...; --help says more",
                        c->operands.count < command->fewest_operands ? "few" : "many", command->name,
                        command->operands);
    return true;
}

static const cli_given *find_given(const cli *c, const char *name) {
    for (size_t i = c->given.count; i--;)
        if (strcmp(c->given.items[i].option->name, name) == 0)
            return &c->given.items[i];
    return NULL;
}

const char *cli_value(const cli *c, const char *name) {
    const cli_given *given = find_given(c, name);
    return given ? given->value : NULL;
}

const char *cli_next_value(const cli *c, const char *name, size_t *place) {
    while (*place < c->given.count) {
        const cli_given *given = &c->given.items[(*place)++];
        if (strcmp(given->option->name, name) == 0)
            return given->value;
    }
    return NULL;
}

bool cli_require(cli *c, const char *name) {
    c->log->sources = NULL;
    return cli_value(c, name) || bg_error(c->log, BG_NOWHERE, "%s needs --%s\n'bagley %s --help' has examples",
                                          c->command->name, name, c->command->name);
}

bool cli_fault(cli *c, const char *name, const char *problem) {
    const char *value = cli_value(c, name);
    c->log->sources = NULL;
    return bg_error(c->log, BG_NOWHERE, "--%s %s: %s", name, value ? value : "", problem);
}

/* Decoded like any other text, since values get pasted too. Messages name the option where a file's name goes. */
bool cli_parse_quantity(cli *c, const char *name, bg_span text, bg_unit unit, double *value) {
    char label[64], plain[BG_DECODED_BYTES_PER_BYTE * 100 + 1];
    text.length = text.length < 100 ? text.length : 100;
    bg_span decoded = {plain, bg_decode(&(bg_decoder){.unit = 1}, &text, true, plain)};
    snprintf(label, sizeof label, "bagley: %s%s", cli_value(c, name) ? "--" : "", name);
    const bg_source *outer = c->log->sources;
    c->log->sources = &(bg_source){.name = label};
    bool parsed = bg_parse_quantity(c->log, decoded, unit, value);
    double bare;
    if (parsed && unit == BG_HERTZ && *value > 0 && *value < 1000 && bg_parse_double(decoded, '.', &bare))
        bg_warn(c->log, BG_NOWHERE, "%s is in hertz\nfor gigahertz, write %sGHz", bg_number(bare, 9).text,
                bg_number(bare, 9).text);
    if (parsed && unit == BG_METRES && *value >= 0.02 && bg_parse_double(decoded, '.', &bare))
        bg_warn(c->log, BG_NOWHERE, "%s is in metres\nfor millimetres, write %smm", bg_number(bare, 9).text,
                bg_number(bare, 9).text);
    c->log->sources = outer;
    return parsed;
}

bool cli_quantity(cli *c, const char *name, bg_unit unit, bg_range range, double *value) {
    const char *text = cli_value(c, name);
    if (!text || !cli_parse_quantity(c, name, bg_span_of(text), unit, value))
        return !text;
    char problem[100];
    snprintf(problem, sizeof problem, "it must be %s", range.in_words);
    return (*value >= range.lowest && *value <= range.highest) || cli_fault(c, name, problem);
}

bool cli_count(cli *c, const char *name, size_t least, size_t most, size_t *count) {
    const char *text = cli_value(c, name);
    char problem[100];
    snprintf(problem, sizeof problem, "expected a whole number from %zu to the limit of %zu", least, most);
    return !text || (bg_parse_count(bg_span_of(text), count) && *count >= least && *count <= most) ||
           cli_fault(c, name, problem);
}

/* The choices are the list that help shows. */
bool cli_choice(cli *c, const char *name, int *choice) {
    const cli_given *given = find_given(c, name);
    if (!given || (*choice = bg_choice(bg_span_of(given->value), given->option->value)) >= 0)
        return true;
    char problem[100];
    snprintf(problem, sizeof problem, "expected one of %s", given->option->value);
    return cli_fault(c, name, problem);
}

bool cli_interval(cli *c, const char *name, bg_unit unit, double *low, double *high) {
    const char *text = cli_value(c, name);
    if (!text)
        return true;
    bg_span second = bg_span_of(text), first = bg_split(&second, ':');
    if (!first.length || !second.length)
        return cli_fault(c, name, "expected two values with a colon between them");
    if (!cli_parse_quantity(c, name, first, unit, low) || !cli_parse_quantity(c, name, second, unit, high))
        return false;
    if (*low > *high)
        return cli_fault(c, name, "the lower value comes first");
    if (*low <= -BG_HUGE || *high >= BG_HUGE || (unit == BG_HERTZ && *low < 0))
        return cli_fault(c, name, "that is out of range");
    return true;
}

bool cli_parse_ports(cli *c, const char *whole, bg_span text, bg_port_list *ports) {
    c->log->sources = NULL;
    for (bg_span rest = text; rest.length;) {
        size_t port;
        if (!bg_parse_count(bg_trim(bg_split(&rest, ',')), &port) || !port || port > BG_MAX_PORTS)
            return bg_error(c->log, BG_NOWHERE, "%s: expected port numbers from 1, such as 1,3", whole);
        for (size_t i = 0; i < ports->count; i++)
            if (ports->items[i] == port - 1)
                return bg_error(c->log, BG_NOWHERE, "%s: port %zu is picked twice", whole, port);
        if (!BG_PUSH(c->log, *ports, port - 1))
            return false;
    }
    return true;
}

bool cli_port_list(cli *c, const char *name, bg_port_list *ports) {
    const char *text = cli_value(c, name);
    char whole[200];
    snprintf(whole, sizeof whole, "--%s %s", name, text ? text : "");
    return !text || cli_parse_ports(c, whole, bg_span_of(text), ports);
}

bool cli_entries(cli *c, bg_entries_list *entries) {
    size_t place = 0;
    for (const char *text; (text = cli_next_value(c, "params", &place));)
        while (*text) {
            bg_span name = {text, 1 + strcspn(text + 1, "sS")}; /* S(12,1) has a comma of its own */
            bg_entry entry;
            if (!bg_parse_entry(name, &entry))
                return cli_fault(c, "params", "expected S-parameters such as s21,s31 or s(12,1)");
            if (!BG_PUSH(c->log, *entries, entry))
                return false;
            text += name.length;
        }
    return true;
}

bool cli_frequencies(cli *c, const char *name, bg_doubles *at) {
    size_t place = 0;
    for (const char *text; (text = cli_next_value(c, name, &place));) {
        double hz;
        if (!cli_parse_quantity(c, name, bg_span_of(text), BG_HERTZ, &hz))
            return false;
        if (hz < 0 || hz > BG_HUGE)
            return bg_error(c->log, BG_NOWHERE, "--%s %s: it must be 0 or more", name, text);
        if (!BG_PUSH(c->log, *at, hz))
            return false;
    }
    if (at->count)
        at->count = bg_sort_distinct(at->items, at->count);
    return true;
}

bool cli_list_texts(cli *c, const char *name, bg_spans *texts) {
    size_t place = 0;
    for (const char *text; (text = cli_next_value(c, name, &place));)
        if (!BG_PUSH(c->log, *texts, bg_trim(bg_span_of(text))))
            return false;
    return true;
}
