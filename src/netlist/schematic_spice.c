/* The components of a schematic that are SPICE: each is written out as Qucs-S would, and read as SPICE. */
#include "netlist/schematic.h"

#include "base/decimal.h"
#include "base/moved.h"
#include "base/output.h"
#include "netlist/spice.h"

#include <stdio.h>
#include <unistd.h>

/* In `form`, $N is a property, from 0; $L is each of them on a line of its own, with the form's start before it; and $P
 * is the nodes, and $A the name. An element's name gets the letter before it, unless it starts so. */
typedef struct {
    const char *types;
    char letter;
    const char *form;
} spice_kind;

#define LINES "$0\n$1\n$2\n$3\n$4"

static const spice_kind kinds[] = {
    {"R_SPICE", 'R', "$P " LINES},
    {"L_SPICE", 'L', "$P " LINES},
    {"C_SPICE", 'C', "$P " LINES},
    {"K_SPICE", 'K', " $0 $1 $2"},
    {"S4Q_V|Vac_SPICE", 'V', "$P"},
    {"S4Q_I", 'I', "$P"},
    {"src_eqndef", 'B', "$P V=" LINES},
    {"S4Q_Ieqndef", 'B', "$P I=" LINES},
    {"eNL", 'E', "$P " LINES},
    {"gNL", 'G', "$P " LINES},
    {"LTRA_SPICE", 'O', "$P " LINES},
    {"SPICE_dev", 0, "$1$A$P $2 $3"},
    {"SpLib", 0, "X$A$P $1 $3"},
    {"SpicePar|SpGlobPar", 0, ".param $L"},
    {"SpiceFunc", 0, ".func $L"},
    {"SpiceOptions", 0, ".options $L"},
    {"SpiceModel", 0, "$L"},
    {"INCLSCR", 0, "$0"},
    {"SpiceLib", 0, ".lib \"$0\" $1"},
};

static const spice_kind *kind_of(const bg_component *component) {
    for (size_t i = 0; i < BG_COUNT(kinds); i++)
        if (bg_is_one_of(component->type, kinds[i].types))
            return &kinds[i];
    return NULL;
}

bool bg_is_spice_component(const bg_component *component) {
    return kind_of(component) || bg_is_one_of(component->type, "SPICE|SpiceInclude");
}

/* In the file a line end is \n, and a double quote is two single ones. */
static void append_value(bg_log *log, bg_bytes *text, bg_span value) {
    while (value.length) {
        bool is_line_end = bg_starts_with(value, "\\n") && value.at[1] == 'n', is_quote = bg_starts_with(value, "''");
        bg_append(log, text, (bg_span){is_line_end ? "\n" : is_quote ? "\"" : value.at, 1});
        value = bg_after(value, is_line_end || is_quote ? 2 : 1);
    }
}

/* A library's device may have its pins in another order than its symbol, as "2;1;3". */
static void append_nodes(bg_log *log, bg_bytes *text, const bg_schematic *schematic, const bg_component *component) {
    bool is_assigned = bg_is(component->type, "SpLib") && !bg_is(bg_value_at(component, 2), "auto");
    bg_span order = is_assigned ? bg_value_at(component, 4) : BG_NOWHERE;
    for (size_t i = 0, pin, count = order.length ? SIZE_MAX : component->pin_count; i < count; i++) {
        pin = i + 1;
        if (count == SIZE_MAX && !bg_parse_count(bg_trim(bg_split(&order, ';')), &pin))
            return;
        if (pin >= 1 && pin <= component->pin_count && bg_append(log, text, bg_span_of(" ")))
            bg_append(log, text, schematic->nodes[component->first_pin + pin - 1]);
    }
}

static void write_out(bg_log *log, bg_bytes *text, const bg_schematic *schematic, const bg_component *component) {
    const spice_kind *kind = kind_of(component);
    if (kind->letter && bg_lower(component->name.at[0]) != bg_lower(kind->letter))
        bg_append(log, text, (bg_span){&kind->letter, 1});
    bg_append(log, text, kind->letter ? component->name : bg_span_of(""));
    for (const char *at = kind->form; *at; at++) {
        if (*at != '$')
            bg_append(log, text, (bg_span){at, 1});
        else if (bg_is_digit(*++at))
            append_value(log, text, bg_value_at(component, (size_t)(*at - '0')));
        else if (*at == 'A')
            bg_append(log, text, component->name);
        else
            append_nodes(log, text, schematic, component);
    }
}

/* From the fifth on, a model's lines are stored as "Line_5=TEXT". */
static void write_lines(bg_log *log, bg_bytes *text, bg_span start, const bg_component *component) {
    bg_append(log, text, bg_span_of(""));
    for (size_t i = bg_is(component->type, "SpiceOptions"); i < component->value_count; i++) {
        bg_span line = component->values[i];
        if (bg_is(component->type, "SpiceModel") && bg_starts_with(line, "Line_"))
            bg_split(&line, '=');
        if (line.length && !bg_ends_with(line, "=") && bg_append(log, text, start)) {
            append_value(log, text, line);
            bg_append(log, text, bg_span_of("\n"));
        }
    }
}

static bool read_as_spice(bg_deck *deck, bg_source *source, bg_span text) {
    const bg_definition *open = deck->open;
    if (!source)
        return false;
    bg_read_spice_part(deck, source, text.at ? text : source->text);
    if (deck->open != open && !deck->incomplete)
        bg_error(deck->log, source->text, "the .subckt and .ends statements here do not pair up");
    deck->incomplete = deck->incomplete || deck->open != open;
    return !deck->incomplete;
}

static bool load(bg_project *project, bg_span written, size_t *file) {
    bg_deck *deck = project->deck;
    return bg_project_file(project, bg_resolve_moved_path(deck->log, &deck->netlist->arena, written), written, file);
}

static bool include_once(bg_project *project, size_t place) {
    bg_drawn_file *file = &project->files.items[place];
    bool is_new = file->spice_for != project->deck->open;
    file->spice_for = project->deck->open;
    return !is_new || read_as_spice(project->deck, file->source, BG_NOWHERE);
}

static bool count_pins(bg_deck *deck, const bg_source *library, bg_span device, size_t *count) {
    for (bg_span text = library->text, statement; (statement = bg_next_statement(&text)).length;)
        if (bg_is(bg_take_word(&statement), ".subckt") && bg_same(bg_take_word(&statement), device)) {
            deck->words.count = 0;
            bool done = bg_take_nodes(deck, &statement, BG_MAX_PORTS);
            *count = deck->words.count;
            return done;
        }
    return bg_error(deck->log, device, "'%s' has no subcircuit '%.*s'", library->name, BG_SHOW(device));
}

static bool load_symbol(bg_project *project, bg_span written, bg_symbol *symbol) {
    bg_deck *deck = project->deck;
    size_t file;
    const char *path = bg_find_shared_file(deck, written, bg_ends_with(written, ".sym") ? "" : ".sym", "symbols");
    if (!path)
        return bg_error(deck->log, written,
                        "the symbol '%.*s' is not here, and without it the pins cannot be found\n"
                        "copy its .sym file from Qucs-S to beside the schematic",
                        BG_SHOW(written));
    return bg_project_file(project, path, written, &file) &&
           bg_parse_symbol(deck, project->files.items[file].source->text, symbol);
}

/* A folder with the library's name may hold the device's symbol, or one for all of them. Failing those it is a box. */
static bool choose_symbol(bg_project *project, const bg_component *component, bg_symbol *symbol) {
    bg_deck *deck = project->deck;
    const bg_source *library = project->files.items[component->file].source;
    const bg_span stem = bg_path_stem(library->name), names[] = {component->values[1], stem};
    size_t pins = 0, file;
    if (!count_pins(deck, library, component->values[1], &pins))
        return false;
    for (size_t i = 0; i < BG_COUNT(names); i++) {
        char path[BG_PATH_BYTES];
        snprintf(path, sizeof path, "%.*s/%.*s.sym", (int)(bg_end(stem) - library->name), library->name,
                 BG_SHOW(names[i]));
        if (access(path, R_OK) == 0)
            return bg_project_file(project, path, component->values[1], &file) &&
                   bg_parse_symbol(deck, project->files.items[file].source->text, symbol);
    }
    return bg_make_box(deck, pins, 30, symbol);
}

bool bg_prepare_spice_component(bg_project *project, bg_component *component) {
    bg_deck *deck = project->deck;
    if (!bg_is_one_of(component->type, "SPICE|SpLib"))
        return true;
    bg_span pattern = bg_value_at(component, 2);
    bg_symbol *symbol;
    if (!bg_value_at(component, 0).length || !bg_value_at(component, 1).length)
        return bg_error(deck->log, component->name, "%.*s needs a file, and its ports or its device",
                        BG_SHOW(component->name));
    if (!load(project, component->values[0], &component->file))
        return false;
    if (bg_is(component->type, "SPICE"))
        return true;
    bool has_pattern = pattern.length && !bg_is(pattern, "auto");
    if (!bg_share_symbol(project, component, has_pattern ? pattern : component->values[1], &symbol))
        return false;
    if (!symbol)
        return true;
    return has_pattern ? load_symbol(project, pattern, symbol) : choose_symbol(project, component, symbol);
}

static bool has_pins_of(const bg_card *heading, const bg_card *wrapper) {
    size_t found = 0;
    for (size_t port = 0; port + 1 < wrapper->word_count; port++)
        for (size_t pin = 0; pin < heading->word_count && found == port; pin++)
            found += bg_same(heading->words[pin], wrapper->words[port]);
    return found + 1 == wrapper->word_count;
}

static bool is_used_within(const bg_netlist *netlist, const bg_definition *wrapper, bg_span name) {
    for (size_t i = wrapper->number + 1; i < netlist->definitions.count; i++)
        BG_EACH_CARD (card, netlist->definitions.items[i]->elements)
            if (bg_same(card->model, name))
                return true;
    return false;
}

/* A file with no elements of its own stands for the first subcircuit that has the ports and is no part of another. */
static bool call_subcircuit(bg_deck *deck, const bg_component *component) {
    const bg_netlist *netlist = deck->netlist;
    const bg_definition *wrapper = deck->open;
    for (size_t i = wrapper->number + 1; i < netlist->definitions.count; i++) {
        const bg_card *heading = netlist->definitions.items[i]->heading;
        if (netlist->definitions.items[i]->outer != wrapper || !has_pins_of(heading, wrapper->heading) ||
            is_used_within(netlist, wrapper, heading->name))
            continue;
        bg_bytes text = {0};
        bg_append(deck->log, &text, bg_span_of("X"));
        for (size_t word = 0; word <= heading->word_count; word++)
            if (bg_append(deck->log, &text, bg_span_of(" ")))
                bg_append(deck->log, &text, word < heading->word_count ? heading->words[word] : heading->name);
        bg_append(deck->log, &text, bg_span_of(" "));
        append_value(deck->log, &text, bg_value_at(component, 4));
        return read_as_spice(deck, bg_deck_derive(deck, &text, component->name), BG_NOWHERE);
    }
    return bg_error(deck->log, component->values[1], "the file of %.*s has no subcircuit with these pins",
                    BG_SHOW(component->name));
}

/* The file becomes a subcircuit. Its ports are listed as _net1,_net2; and its node 0 is the last pin, or ground if
 * that is left open. */
static bool add_file(bg_project *project, const bg_schematic *schematic, const bg_component *component) {
    bg_deck *deck = project->deck;
    bg_source *source = project->files.items[component->file].source;
    for (bg_span ports = component->values[1]; ports.length;) {
        bg_span port = bg_trim(bg_split(&ports, ','));
        if (!bg_deck_word(deck, bg_starts_with(port, "_net") ? bg_after(port, strlen("_net")) : port))
            return false;
    }
    bg_span text = source->text,
            title = bg_starts_with(bg_trim(text), ".") ? BG_NOWHERE : bg_trim(bg_split(&text, '\n'));
    if (title.length > 1 && bg_is_letter(title.at[0]) && bg_is_digit(title.at[1]))
        bg_warn(deck->log, title,
                "the first line is taken as the title, but looks like an element\nput a title above it");
    if (!bg_deck_word(deck, bg_span_of("0")) || !bg_deck_open_subcircuit(deck, component->name) ||
        !read_as_spice(deck, source, text) || (!deck->open->elements.first && !call_subcircuit(deck, component)))
        return false;
    bg_deck_close_subcircuit(deck, component->name);
    deck->words.count = deck->arguments.count = 0;
    for (size_t i = 0, pin = component->first_pin; i < component->pin_count; i++, pin++)
        if (!bg_deck_word(deck, i + 1 == component->pin_count && schematic->is_alone[pin] ? bg_span_of("gnd")
                                                                                          : schematic->nodes[pin]))
            return false;
    return bg_cards_add(&deck->open->elements, bg_deck_card(deck, component->name, component->name, NULL));
}

bool bg_add_spice_component(bg_project *project, const bg_schematic *schematic, const bg_component *component) {
    bg_deck *deck = project->deck;
    const spice_kind *kind = kind_of(component);
    if (bg_is(component->type, "SPICE"))
        return add_file(project, schematic, component);
    for (size_t i = 0, file; !kind && i < component->value_count; i++)
        if (component->values[i].length && !(load(project, component->values[i], &file) && include_once(project, file)))
            return false;
    if (!kind)
        return true;
    if (bg_is(component->type, "SpLib") && !include_once(project, component->file))
        return false;
    if (bg_is_one_of(component->type, "R_SPICE|C_SPICE") && bg_is(bg_value_at(component, 5), "3"))
        return bg_error(deck->log, component->name, "%.*s has three pins, which is not supported",
                        BG_SHOW(component->name));
    bg_bytes text = {0};
    bg_span form = bg_span_of(kind->form);
    if (bg_ends_with(form, "$L"))
        write_lines(deck->log, &text, bg_split(&form, '$'), component);
    else
        write_out(deck->log, &text, schematic, component);
    return read_as_spice(deck, bg_deck_derive(deck, &text, component->name), BG_NOWHERE);
}
