/* The text of a schematic: sections of lines, each in angle brackets. */
#include "netlist/schematic.h"

#include "base/decimal.h"

#define FURTHEST 1e9

static bg_span next_line(bg_span *text) {
    bg_span line = BG_NOWHERE;
    while (text->length && !line.length)
        line = bg_trim(bg_split(text, '\n'));
    return line;
}

static bool is_tag(bg_span line) {
    return line.length >= 2 && line.at[0] == '<' && bg_ends_with(line, ">");
}

bg_span bg_next_tag(bg_span *text) {
    bg_span line = next_line(text);
    return is_tag(line) ? (bg_span){line.at + 1, line.length - 2} : line;
}

static bool is_mark(bg_span line, const char *opening, const char *name) {
    size_t length = strlen(opening) + strlen(name);
    return line.length > length && bg_starts_with(line, opening) && line.at[length] == '>' &&
           bg_starts_with(bg_after(line, strlen(opening)), name);
}

bg_span bg_section_of(bg_span text, const char *name) {
    const char *start = NULL;
    for (bg_span line; (line = next_line(&text)).length;) {
        if (!start && is_mark(line, "<", name))
            start = line.at + strlen(name) + 2;
        else if (start && is_mark(line, "</", name))
            return bg_between(start, line.at);
    }
    return BG_NOWHERE;
}

bg_span bg_next_quoted(bg_span *text) {
    bg_split(text, '"');
    return bg_has(*text, '"') ? bg_split(text, '"') : BG_NOWHERE;
}

static bool take_whole(bg_log *log, bg_span *text, int64_t *number) {
    bg_span word = bg_next_word(text);
    double value;
    if (!bg_parse_double(word, '.', &value) || value != floor(value) || fabs(value) > FURTHEST)
        return word.length ? bg_error(log, word, "expected a whole number, not '%.*s'", BG_SHOW(word))
                           : bg_error(log, *text, "this line ends before all of its numbers");
    *number = (int64_t)value;
    return true;
}

static bool take_pixel(bg_log *log, bg_span *text, bg_pixel *pixel) {
    return take_whole(log, text, &pixel->x) && take_whole(log, text, &pixel->y);
}

static bool take_values(bg_deck *deck, bg_span text, bg_component *component) {
    size_t quotes = 0;
    for (size_t i = 0; i < text.length; i++)
        quotes += text.at[i] == '"';
    if (quotes % 2)
        return bg_error(deck->log, component->name, "a '\"' of %.*s is never closed", BG_SHOW(component->name));
    component->value_count = quotes / 2;
    if (!bg_check_limit(deck->log, component->name, BG_LIMIT_WORDS, (double)component->value_count) ||
        (quotes && !BG_ARENA_NEW(deck->log, &deck->netlist->arena, component->values, component->value_count)))
        return false;
    for (size_t i = 0; i < component->value_count; i++)
        component->values[i] = bg_trim(bg_next_quoted(&text));
    return true;
}

/* TYPE NAME STATE X Y TEXT_X TEXT_Y MIRRORED TURNS, and then "VALUE" SHOWN for each property. */
static bool parse_component(bg_deck *deck, bg_span text, bg_schematic *schematic) {
    bg_log *log = deck->log;
    bg_component component = {.type = bg_next_word(&text)};
    bg_pixel caption;
    int64_t flags, mirrored, turns;
    component.name = bg_next_word(&text);
    if (!take_whole(log, &text, &flags) || !take_pixel(log, &text, &component.at) ||
        !take_pixel(log, &text, &caption) || !take_whole(log, &text, &mirrored) || !take_whole(log, &text, &turns) ||
        !take_values(deck, text, &component))
        return false;
    component.state = flags & 2 ? BG_SHORTED : flags & 1 ? BG_IN_USE : BG_LEFT_OUT;
    component.is_mirrored = mirrored == 1;
    component.turns = (int)(turns & 3);
    return bg_check_limit(log, component.name, BG_LIMIT_CARDS, (double)schematic->components.count + 1) &&
           BG_PUSH(log, schematic->components, component);
}

/* X Y X Y "LABEL", and where that is written. A label on a pin is a wire of no length. */
static bool parse_wire(bg_deck *deck, bg_span text, bg_schematic *schematic) {
    bg_wire wire;
    if (!bg_check_limit(deck->log, text, BG_LIMIT_PINS, 2 * (double)schematic->wires.count + 2) ||
        !take_pixel(deck->log, &text, &wire.ends[0]) || !take_pixel(deck->log, &text, &wire.ends[1]))
        return false;
    wire.label = bg_trim(bg_next_quoted(&text));
    return BG_PUSH(deck->log, schematic->wires, wire);
}

typedef struct {
    bg_pixel at;
    int64_t number;
} numbered_pin;

static int by_number(const void *left, const void *right) {
    const numbered_pin *a = left, *b = right;
    return (a->number > b->number) - (a->number < b->number);
}

/* Each is "SHOWN=NAME=DEFAULT=DESCRIPTION=TYPE". */
static bool parse_parameters(bg_deck *deck, bg_span text, bg_symbol *symbol) {
    bg_component all = {.name = text};
    if (!take_values(deck, text, &all) ||
        !BG_ARENA_NEW(deck->log, &deck->netlist->arena, symbol->parameters, all.value_count + 1))
        return false;
    symbol->parameter_count = all.value_count;
    for (size_t i = 0; i < all.value_count; i++) {
        bg_span rest = all.values[i];
        bg_split(&rest, '=');
        symbol->parameters[i].key = bg_trim(bg_split(&rest, '='));
        symbol->parameters[i].value = bg_trim(bg_split(&rest, '='));
        if (!symbol->parameters[i].key.length)
            return bg_error(deck->log, all.values[i], "this parameter of the symbol has no name");
    }
    return true;
}

bool bg_parse_symbol(bg_deck *deck, bg_span text, bg_symbol *symbol) {
    bg_log *log = deck->log;
    BG_ARRAY(numbered_pin) pins = {0};
    bool done = true;
    for (bg_span line; done && (line = bg_next_tag(&text)).at;) {
        bg_span kind = bg_next_word(&line);
        numbered_pin pin;
        if (bg_is(kind, ".PortSym"))
            done = bg_check_limit(log, kind, BG_LIMIT_PORTS, (double)pins.count + 1) &&
                   take_pixel(log, &line, &pin.at) && take_whole(log, &line, &pin.number) && BG_PUSH(log, pins, pin);
        else if (bg_is(kind, ".ID"))
            done = parse_parameters(deck, line, symbol);
    }
    if (done && pins.count && (done = BG_ARENA_NEW(log, &deck->netlist->arena, symbol->pins, pins.count))) {
        qsort(pins.items, pins.count, sizeof *pins.items, by_number);
        for (symbol->pin_count = 0; symbol->pin_count < pins.count; symbol->pin_count++)
            symbol->pins[symbol->pin_count] = pins.items[symbol->pin_count].at;
    }
    free(pins.items);
    return done;
}

static bool parse_section(bg_deck *deck, bg_span whole, const char *name, bg_schematic *schematic,
                          bool (*parse)(bg_deck *, bg_span, bg_schematic *)) {
    bg_span text = bg_section_of(whole, name);
    if (!text.at)
        return bg_error(deck->log, bg_after(bg_trim(whole), bg_trim(whole).length),
                        "the schematic has no whole section <%s>: it may have been cut short", name);
    bool done = true;
    for (bg_span line; !bg_log_is_full(deck->log) && (line = next_line(&text)).length;)
        done = (is_tag(line) ? parse(deck, bg_next_tag(&line), schematic)
                             : bg_error(deck->log, line, "expected a line in angle brackets, as Qucs writes it")) &&
               done;
    return done;
}

static bool check_maker(bg_log *log, bg_span text) {
    bg_span start = next_line(&text);
    if (bg_starts_with(start, "<QucsStudio") || bg_starts_with(start, "<uSimmics"))
        return bg_error(log, start,
                        "this is a schematic of QucsStudio (uSimmics), whose parts differ from those of Qucs\n"
                        "draw it again in Qucs-S, or export its S-parameters as a Touchstone file");
    return bg_starts_with(start, "<Qucs Schematic") ||
           bg_error(log, start, "this is not a schematic of Qucs or Qucs-S\nexport a SPICE netlist from it");
}

bool bg_parse_schematic(bg_deck *deck, bg_span text, bg_schematic *schematic) {
    if (!check_maker(deck->log, text))
        return false;
    for (bg_span properties = bg_section_of(text, "Properties"), line; (line = bg_next_tag(&properties)).at;)
        if (bg_is(bg_split(&line, '='), "DataDisplay"))
            schematic->display = line;
    schematic->diagrams = bg_section_of(text, "Diagrams");
    return bg_parse_symbol(deck, bg_section_of(text, "Symbol"), &schematic->symbol) &&
           parse_section(deck, text, "Components", schematic, parse_component) &&
           parse_section(deck, text, "Wires", schematic, parse_wire);
}

bool bg_looks_like_schematic(bg_span text) {
    bg_span start = next_line(&text);
    return bg_starts_with(start, "<Qucs") || bg_starts_with(start, "<uSimmics") ||
           bg_starts_with(start, "EESchema Schematic") || bg_starts_with(start, "(kicad_sch") ||
           bg_starts_with(start, "<?xml") || bg_starts_with(start, "v {xschem");
}

void bg_schematic_free(bg_schematic *schematic) {
    free(schematic->components.items);
    free(schematic->wires.items);
    free(schematic->pins.items);
    free(schematic->nodes);
    free(schematic->is_alone);
}
