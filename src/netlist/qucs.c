/* Netlists as Qucs writes them for qucsator: the lines, and the statements that are not components. */
#include "netlist/qucs.h"

/* With the lines that a backslash at the end joins to it. */
static bg_span next_line(bg_span *text) {
    while (text->length) {
        bg_span line = bg_split(text, '\n');
        if (bg_starts_with(bg_trim(line), "#"))
            continue;
        while (text->length && bg_ends_with(line, "\\"))
            line = bg_between(line.at, bg_end(bg_split(text, '\n')));
        if (bg_trim(line).length)
            return bg_trim(line);
    }
    return BG_NOWHERE;
}

static bool is_gap(bg_span text) {
    return bg_is_blank(text.at[0]) || bg_starts_with(text, "\\\n");
}

static bg_span next_word(bg_span *rest) {
    while (rest->length && is_gap(*rest))
        *rest = bg_after(*rest, bg_is_blank(rest->at[0]) ? 1 : 2);
    const char *start = rest->at;
    while (rest->length && !is_gap(*rest))
        *rest = bg_after(*rest, 1);
    return bg_between(start, rest->at);
}

bool bg_looks_like_qucs(bg_span text) {
    if (bg_starts_with(text, "# Qucs"))
        return true;
    bg_span line = next_line(&text), rest = line, name = bg_next_word(&rest), type = bg_split(&name, ':');
    bool is_word = type.length && name.length;
    for (size_t i = 0; i < type.length; i++)
        is_word = is_word && (bg_is_name_char(type.at[i]) || (!i && type.at[i] == '.'));
    return is_word && (bg_is(type, ".Def") || bg_contains(rest, "=\"") || bg_is_one_of(type, "IProbe|VProbe"));
}

static bool split_line(bg_log *log, bg_span rest, bg_qucs_line *line) {
    bg_span head = next_word(&rest);
    line->name = head;
    line->type = bg_split(&line->name, ':');
    line->nodes.count = line->properties.count = 0;
    if (!line->type.length || !line->name.length)
        return bg_error(log, head, "expected Type:Name, as Qucs writes it, not '%.*s'", BG_SHOW(head));
    for (bg_span word; (word = next_word(&rest)).length;) {
        bg_span value = word, key = bg_split(&value, '=');
        if (!bg_check_limit(log, word, BG_LIMIT_WORDS, (double)(line->nodes.count + line->properties.count + 1)))
            return false;
        if (value.length && value.at[0] == '"') {
            rest = bg_between(value.at + 1, bg_end(rest));
            if (!bg_has(rest, '"'))
                return bg_error(log, value, "this '\"' is never closed");
            value = bg_trim(bg_split(&rest, '"'));
        }
        if (!(key.length == word.length ? BG_PUSH(log, line->nodes, word)
                                        : BG_PUSH(log, line->properties, (bg_argument){key, value})))
            return false;
    }
    return true;
}

static void skip(bg_qucs_reader *reader, bg_span what) {
    if (!reader->skipped.at)
        reader->skipped = what;
}

static bool take_properties(bg_deck *deck, const bg_qucs_line *line, const char *except) {
    for (size_t i = 0; i < line->properties.count; i++) {
        bg_argument property = line->properties.items[i];
        if (!bg_identical(property.key, bg_span_of(except)) && !bg_deck_argument(deck, property.key, property.value))
            return false;
    }
    return true;
}

static bool take_nodes(bg_deck *deck, const bg_qucs_line *line) {
    for (size_t i = 0; i < line->nodes.count; i++)
        if (!bg_deck_word(deck, line->nodes.items[i]))
            return false;
    return true;
}

/* The deck's words become those of a sweep card. Returns its kind, or nothing. */
static bg_span take_values(bg_deck *deck, const bg_qucs_line *line) {
    bg_span kind = bg_qucs_property(line, "Type"), values = bg_qucs_property(line, "Values");
    if (bg_is_one_of(kind, "list|const") && values.length) {
        if (values.at[0] == '[' && bg_ends_with(values, "]"))
            values = (bg_span){values.at + 1, values.length - 2};
        while (values.length)
            if (!bg_deck_word(deck, bg_trim(bg_split(&values, ';'))))
                return BG_NOWHERE;
        return bg_span_of("list");
    }
    static const char *const keys[] = {"Points", "Start", "Stop"};
    for (size_t i = 0; i < BG_COUNT(keys); i++) {
        bg_span value = bg_qucs_property(line, keys[i]);
        if (!bg_is_one_of(kind, "lin|log") || !value.length)
            bg_error(deck->log, line->name,
                     "%.*s needs Type lin or log with Start, Stop and Points, or Type list with Values",
                     BG_SHOW(line->name));
        else if (bg_deck_word(deck, value))
            continue;
        return BG_NOWHERE;
    }
    return kind;
}

static void read_analysis(bg_qucs_reader *reader) {
    const bg_qucs_line *line = &reader->line;
    bg_span kind = take_values(reader->deck, line);
    if (!reader->analysis.at)
        reader->analysis = line->name;
    if (bg_is(bg_qucs_property(line, "Noise"), "yes"))
        bg_note_noise_skipped(reader->deck, bg_qucs_property(line, "Noise"));
    if (kind.length)
        bg_deck_sweep(reader->deck, line->name, kind, &reader->deck->netlist->sweep);
}

static void read_parameter_sweep(bg_qucs_reader *reader) {
    const bg_qucs_line *line = &reader->line;
    bg_span parameter = bg_qucs_property(line, "Param"), kind = take_values(reader->deck, line);
    if (!parameter.length || reader->sweep_count == BG_MOST_QUCS_SWEEPS)
        bg_error(reader->deck->log, line->name, "a sweep needs a Param, and there is a limit of %d sweeps",
                 BG_MOST_QUCS_SWEEPS);
    else if (kind.length) {
        reader->sweeps[reader->sweep_count].name = line->name;
        reader->sweeps[reader->sweep_count].inner = bg_qucs_property(line, "Sim");
        reader->sweeps[reader->sweep_count++].step = bg_deck_card(reader->deck, parameter, kind, NULL);
    }
}

/* Sweeps wrap one another; those that wrap our analysis become steps. */
static void link_sweeps(bg_qucs_reader *reader) {
    bg_deck *deck = reader->deck;
    bg_span inner = reader->analysis;
    for (size_t round = 0; round < reader->sweep_count; round++)
        for (size_t i = 0; i < reader->sweep_count; i++)
            if (reader->sweeps[i].step && inner.length && bg_identical(reader->sweeps[i].inner, inner)) {
                bg_cards_add(&deck->netlist->steps, reader->sweeps[i].step);
                reader->sweeps[i].step = NULL;
                inner = reader->sweeps[i].name;
            }
    for (size_t i = 0; i < reader->sweep_count; i++)
        if (reader->sweeps[i].step) {
            skip(reader, reader->sweeps[i].name);
            bg_deck_define_stepped(deck, reader->sweeps[i].step);
        }
}

/* Qucs writes each entry of an RFEDD as an equation after it. They go back into the part, where S and F are known. */
static bool is_taken_by_matrix(const bg_deck *deck, bg_argument equation) {
    const bg_card *card = deck->open->elements.last;
    for (size_t i = 0; card && card->element && card->element->has_matrix && i < card->argument_count; i++)
        if (bg_has(equation.key, '.') && bg_identical(card->arguments[i].value, equation.key)) {
            card->arguments[i].value = equation.value;
            return true;
        }
    return false;
}

static void read_equations(bg_qucs_reader *reader) {
    const bg_qucs_line *line = &reader->line;
    if (line->properties.count && is_taken_by_matrix(reader->deck, line->properties.items[0]))
        return;
    for (size_t i = 0; !reader->deck->is_schematic && i < line->properties.count; i++)
        if (bg_has(line->properties.items[i].value, '['))
            skip(reader, line->properties.items[i].key);
    if (take_properties(reader->deck, line, "Export"))
        bg_cards_add(&reader->deck->open->parameters, bg_deck_card(reader->deck, line->name, line->type, NULL));
}

bool bg_add_qucs_instance(bg_deck *deck, const bg_qucs_line *line, bg_span subcircuit) {
    bool is_named_by_type = subcircuit.at == bg_qucs_property(line, "Type").at;
    return take_nodes(deck, line) && take_properties(deck, line, is_named_by_type ? "Type" : "") &&
           bg_cards_add(&deck->open->elements, bg_deck_card(deck, line->name, subcircuit, NULL));
}

void bg_read_qucs_line(bg_qucs_reader *reader) {
    bg_deck *deck = reader->deck;
    const bg_qucs_line *line = &reader->line;
    deck->words.count = deck->arguments.count = 0;
    if (bg_is(line->type, ".Def") && bg_is(line->name, "End") && !line->nodes.count) {
        bg_deck_close_subcircuit(deck, line->type);
    } else if (bg_is(line->type, ".Def")) {
        if (take_nodes(deck, line) && take_properties(deck, line, "Type"))
            bg_deck_open_subcircuit(deck, line->name);
    } else if (bg_is(line->type, "Sub")) {
        bg_span model = bg_qucs_property(line, "Type");
        if (!model.length)
            bg_error(deck->log, line->name, "%.*s needs a Type, the name of its subcircuit", BG_SHOW(line->name));
        else
            bg_add_qucs_instance(deck, line, model);
    } else if (bg_is(line->type, "Eqn")) {
        read_equations(reader);
    } else if (bg_is(line->type, ".SP")) {
        read_analysis(reader);
    } else if (bg_is(line->type, ".SW")) {
        read_parameter_sweep(reader);
    } else if (line->type.at[0] == '.') {
        skip(reader, line->type);
    } else if (bg_is(line->type, "MUTX")) {
        bg_read_coils(deck, line);
    } else {
        bg_read_component(deck, line);
    }
}

void bg_read_qucs_text(bg_qucs_reader *reader, bg_span text) {
    bg_deck *deck = reader->deck;
    for (bg_span line; !deck->incomplete && !bg_log_is_full(deck->log) && (line = next_line(&text)).length;)
        if (split_line(deck->log, line, &reader->line))
            bg_read_qucs_line(reader);
}

void bg_finish_qucs(bg_qucs_reader *reader) {
    link_sweeps(reader);
    if (reader->skipped.at)
        bg_note(reader->deck->log, reader->skipped, "only S-parameters are computed: %s skipped",
                reader->deck->is_schematic ? "other analyses are" : "result equations and other analyses are");
    free(reader->line.nodes.items);
    free(reader->line.properties.items);
}

void bg_read_qucs(bg_deck *deck, const bg_source *source) {
    bg_qucs_reader reader = {.deck = deck};
    bg_read_qucs_text(&reader, source->text);
    bg_finish_qucs(&reader);
}
