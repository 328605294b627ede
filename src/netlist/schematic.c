/* From a schematic to cards. Each other schematic that it uses is a subcircuit, and is read after it. */
#include "netlist/schematic.h"

#include "base/decimal.h"
#include "base/moved.h"

/* They have no bearing on S-parameters. */
#define IDLE "GND|Port|SpiceIC|SpiceNodeset|SpiceCSPar|SPICEINIT|CMD"

static bool is_port(const bg_component *component) {
    return bg_is(component->type, "Port");
}

static bool parse_file(bg_deck *deck, bg_drawn_file *file) {
    if (!BG_ARENA_NEW(deck->log, &deck->netlist->arena, file->schematic, 1) ||
        !bg_parse_schematic(deck, file->source->text, file->schematic))
        return false;
    bg_schematic *schematic = file->schematic;
    size_t ports = 0;
    for (size_t i = 0; i < schematic->components.count; i++)
        ports += is_port(&schematic->components.items[i]);
    return schematic->symbol.pin_count || bg_make_box(deck, ports, 30, &schematic->symbol);
}

static bool prepare_subcircuit(bg_project *project, bg_component *component) {
    bg_deck *deck = project->deck;
    bg_span written = bg_value_at(component, 0);
    if (!written.length)
        return bg_error(deck->log, component->name, "%.*s names no file", BG_SHOW(component->name));
    bg_arena *arena = &deck->netlist->arena;
    const char *path = bg_ends_with(written, ".sch") ? NULL : bg_find_moved_file(deck->log, arena, written, ".sch");
    if (!bg_project_file(project, path ? path : bg_resolve_moved_path(deck->log, arena, written), written,
                         &component->file))
        return false;
    bg_drawn_file *file = &project->files.items[component->file];
    if (!file->schematic && !parse_file(deck, file))
        return false;
    component->symbol = &file->schematic->symbol;
    return true;
}

static bool prepare(bg_project *project, bg_schematic *schematic, bg_component *component) {
    if (component->state == BG_LEFT_OUT && !is_port(component))
        return true;
    bool is_ready = bg_is(component->type, "Sub")   ? prepare_subcircuit(project, component)
                    : bg_is(component->type, "Lib") ? bg_prepare_library_part(project, component)
                                                    : bg_prepare_spice_component(project, component);
    return is_ready && bg_place_pins(project->deck, schematic, component);
}

typedef struct {
    size_t number;
    bg_span node;
} port;

static int by_number(const void *left, const void *right) {
    const port *a = left, *b = right;
    return (a->number > b->number) - (a->number < b->number);
}

static bool open_subcircuit(bg_deck *deck, const bg_drawn_file *file) {
    const bg_schematic *schematic = file->schematic;
    BG_ARRAY(port) ports = {0};
    bool done = true;
    for (size_t i = 0; done && i < schematic->components.count; i++) {
        const bg_component *component = &schematic->components.items[i];
        size_t number;
        if (is_port(component))
            done = bg_parse_count(bg_value_at(component, 0), &number)
                       ? BG_PUSH(deck->log, ports, (port){number, schematic->nodes[component->first_pin]})
                       : bg_error(deck->log, component->name, "%.*s needs a number", BG_SHOW(component->name));
    }
    if (ports.count)
        qsort(ports.items, ports.count, sizeof *ports.items, by_number);
    deck->words.count = deck->arguments.count = 0;
    for (size_t i = 0; done && i < ports.count; i++)
        done = (!i || ports.items[i].number != ports.items[i - 1].number ||
                bg_error(deck->log, file->source->text, "two ports have the number %zu", ports.items[i].number)) &&
               bg_deck_word(deck, ports.items[i].node);
    for (size_t i = 0; done && i < schematic->symbol.parameter_count; i++) {
        bg_argument parameter = schematic->symbol.parameters[i];
        done = bg_deck_argument(deck, parameter.key, parameter.value.length ? parameter.value : bg_span_of("0"));
    }
    free(ports.items);
    return done && bg_deck_open_subcircuit(deck, bg_span_of(file->source->name));
}

/* Each is "Var=NAME|VARIED|VALUE|LOWEST|HIGHEST|KIND". */
static bool add_variables(bg_deck *deck, const bg_component *component) {
    for (size_t i = 0; i < component->value_count; i++) {
        bg_span rest = component->values[i], fields[6];
        if (!bg_is(bg_split(&rest, '='), "Var"))
            continue;
        for (size_t field = 0; field < BG_COUNT(fields); field++)
            fields[field] = bg_trim(bg_split(&rest, '|'));
        if (!fields[0].length || !fields[2].length)
            return bg_error(deck->log, component->values[i], "this variable needs a name and a value");
        if (!bg_deck_argument(deck, fields[0], fields[2]) ||
            !bg_cards_add(&deck->open->parameters, bg_deck_card(deck, component->name, BG_NOWHERE, NULL)))
            return false;
        double lowest, highest;
        if (!bg_is(fields[1], "yes") || !bg_parse_double(fields[3], '.', &lowest) ||
            !bg_parse_double(fields[4], '.', &highest) || lowest >= highest)
            continue;
        if (!bg_deck_argument(deck, bg_span_of("min"), fields[3]) ||
            !bg_deck_argument(deck, bg_span_of("max"), fields[4]) ||
            (bg_is_one_of(fields[5], "E6|E12|E24|E48|E96") &&
             !bg_deck_argument(deck, bg_span_of("series"), fields[5])) ||
            !bg_cards_add(&deck->netlist->tunes, bg_deck_card(deck, fields[0], BG_NOWHERE, NULL)))
            return false;
    }
    return true;
}

/* The first value names the analyses that they are for. */
static bool add_nutmeg_equations(bg_deck *deck, const bg_component *component) {
    for (size_t i = 1; i < component->value_count; i++) {
        bg_span value = component->values[i];
        bg_span key = bg_trim(bg_split(&value, '='));
        if (value.length && !bg_deck_argument(deck, key, value))
            return false;
    }
    return bg_cards_add(&deck->netlist->nutmeg_equations, bg_deck_card(deck, component->name, BG_NOWHERE, NULL));
}

/* False if the rest cannot be read. Only the main schematic's analyses count. */
static bool add_component(bg_project *project, const bg_schematic *schematic, const bg_component *component) {
    bg_deck *deck = project->deck;
    bg_span type = component->type;
    bool is_analysis = type.at[0] == '.' || bg_is(type, "NutmegEq");
    deck->words.count = deck->arguments.count = 0;
    if (component->state == BG_SHORTED && !component->pin_count && !is_analysis && !component->symbol &&
        !bg_is_spice_component(component) && !bg_is_one_of(type, IDLE "|Eqn|SUBST"))
        return bg_error(deck->log, component->name,
                        "%.*s is shorted, but its pins are not known\ndraw wires in its place",
                        BG_SHOW(component->name));
    if (component->state != BG_IN_USE || bg_is_one_of(type, IDLE) || (is_analysis && deck->open->outer))
        return true;
    if (bg_is(type, "NutmegEq"))
        return add_nutmeg_equations(deck, component);
    if (bg_is(type, "Lib"))
        return bg_add_library_part(project, schematic, component);
    if (bg_is_spice_component(component))
        return bg_add_spice_component(project, schematic, component);
    if ((bg_is(type, ".Opt") && !add_variables(deck, component)) ||
        !bg_line_of_component(deck, schematic, component, &project->qucs.line))
        return false;
    if (bg_is(type, "Sub"))
        return bg_add_qucs_instance(deck, &project->qucs.line, component->values[0]);
    bg_read_qucs_line(&project->qucs);
    return true;
}

static bool add_schematic(bg_project *project, size_t place) {
    bg_deck *deck = project->deck;
    bg_schematic *schematic = project->files.items[place].schematic;
    bool done = true;
    for (size_t i = 0; i < schematic->components.count && !bg_log_is_full(deck->log); i++)
        done = prepare(project, schematic, &schematic->components.items[i]) && done;
    if (!done || bg_log_is_full(deck->log) || !bg_find_nets(deck, schematic) ||
        (place && !open_subcircuit(deck, &project->files.items[place])))
        return false;
    project->files.items[place].defined = deck->open;
    for (size_t i = 0; done && i < schematic->components.count; i++)
        done = add_component(project, schematic, &schematic->components.items[i]) && !deck->incomplete &&
               !bg_log_is_full(deck->log);
    return done && (!place || bg_deck_close_subcircuit(deck, BG_NOWHERE));
}

/* Within each schematic, a subcircuit goes by the path that is written there. */
static bool link_subcircuits(bg_project *project, const bg_drawn_file *file) {
    bg_names *names = &project->deck->netlist->subcircuits;
    for (size_t i = 0; file->schematic && i < file->schematic->components.count; i++) {
        const bg_component *component = &file->schematic->components.items[i];
        if (component->state != BG_IN_USE || !bg_is(component->type, "Sub") ||
            bg_names_find(names, file->defined->number, component->values[0]))
            continue;
        if (!bg_names_add(project->deck->log, names, file->defined->number, component->values[0],
                          project->files.items[component->file].defined->number))
            return false;
    }
    return true;
}

/* A file that was first read as something else may turn out to be a schematic too, so the list is walked until none is
 * left. */
static bool add_all(bg_project *project) {
    for (size_t added = 1; added;) {
        added = 0;
        for (size_t i = 0; i < project->files.count; i++)
            if (project->files.items[i].schematic && !project->files.items[i].defined) {
                added++;
                if (!add_schematic(project, i))
                    return false;
            }
    }
    for (size_t i = 0; i < project->files.count; i++)
        if (!link_subcircuits(project, &project->files.items[i]))
            return false;
    return true;
}

void bg_read_schematic(bg_deck *deck, bg_source *source) {
    bg_project project = {
        deck, {.deck = deck}, .library_parts = {.case_matters = true}, .symbol_names = {.case_matters = true}};
    if (BG_PUSH(deck->log, project.files, (bg_drawn_file){source}) && parse_file(deck, project.files.items) &&
        add_all(&project))
        bg_read_diagrams(deck, project.files.items[0].schematic);
    else
        deck->incomplete = true;
    bg_finish_qucs(&project.qucs);
    for (size_t i = 0; i < project.files.count; i++)
        if (project.files.items[i].schematic)
            bg_schematic_free(project.files.items[i].schematic);
    free(project.files.items);
    free(project.symbols.items);
    bg_names_free(&project.symbol_names);
    bg_names_free(&project.paths);
    bg_names_free(&project.library_parts);
}
