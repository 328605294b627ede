/* Parts from Qucs's libraries. Each has a symbol, and a model as a Qucs netlist, as SPICE, or as both. */
#include "netlist/schematic.h"

/* Those that come with Qucs, and hold nothing but transistors and diodes. */
#define OF_SEMICONDUCTORS                                                                                              \
    "Transistors|BJT_Extended|BJT_Darlington|JFETs|MOSFETs|NMOSFETs|PMOSFETs|DualGateMOSFET|BF998|VDMOS|VDMOS_IR|"     \
    "Diodes|Diodes_Extended|DiodesSchottky|GeDiodes|Z-Diodes|LEDs|PIN_Diodes|Varactor|Varactor_RF|Bridges"

static bg_span find_part(bg_span library, bg_span name) {
    const char *start = NULL;
    for (bg_span line; (line = bg_next_tag(&library)).at;) {
        const char *at = line.at;
        bg_span kind = bg_next_word(&line);
        if (!start && bg_is(kind, "Component") && bg_identical(bg_trim(line), name))
            start = at;
        else if (start && bg_is(kind, "/Component"))
            return bg_between(start, at);
    }
    return BG_NOWHERE;
}

/* Without its library, a crystal is still known, and a transistor is refused as one. */
static bool do_without(bg_log *log, bg_component *component) {
    bg_span library = component->values[0];
    if (bg_is(library, "Crystal") && bg_is(component->values[1], "Crystal"))
        component->type = library;
    else if (bg_is_one_of(library, OF_SEMICONDUCTORS))
        component->type = bg_span_of("BJT");
    else
        return bg_error(log, library,
                        "the library '%.*s' of %.*s is not here\ncopy its .lib file to beside the schematic",
                        BG_SHOW(library), BG_SHOW(component->name));
    return true;
}

bool bg_prepare_library_part(bg_project *project, bg_component *component) {
    bg_deck *deck = project->deck;
    if (!bg_value_at(component, 0).length || !bg_value_at(component, 1).length)
        return bg_error(deck->log, component->name, "%.*s names no library and part", BG_SHOW(component->name));
    const char *path = bg_find_shared_file(deck, component->values[0], ".lib", "library");
    if (!path || bg_is_one_of(component->values[0], OF_SEMICONDUCTORS))
        return do_without(deck->log, component);
    bg_symbol *symbol;
    if (!bg_project_file(project, path, component->values[0], &component->file) ||
        !bg_share_symbol(project, component, component->values[1], &symbol))
        return false;
    if (!symbol)
        return true;
    bg_span library = project->files.items[component->file].source->text;
    bg_span part = find_part(library, component->values[1]), own = bg_section_of(part, "Symbol");
    if (!bg_parse_symbol(deck, own.at ? own : bg_section_of(library, "DefaultSymbol"), symbol))
        return false;
    return (part.at && symbol->pin_count) ||
           bg_error(deck->log, component->values[1], "'%s' has no part '%.*s' with a symbol", path,
                    BG_SHOW(component->values[1]));
}

/* The files that a model lists lie in a folder with the library's name. */
static bool read_includes(bg_project *project, const bg_source *library, bg_span part, bool is_spice) {
    bg_deck *deck = project->deck;
    bg_span folder = bg_between(library->name, bg_end(bg_path_stem(library->name))), line;
    while ((line = bg_next_tag(&part)).at && !bg_is(bg_next_word(&line), is_spice ? "SpiceAttach" : "ModelIncludes"))
        continue;
    for (bg_span name; (name = bg_next_quoted(&line)).length;) {
        bg_bytes path = {0};
        size_t file;
        bool done = bg_append(deck->log, &path, folder) && bg_append_format(deck->log, &path, "/%.*s", BG_SHOW(name)) &&
                    bg_project_file(project, path.items, name, &file);
        free(path.items);
        if (!done)
            return false;
        bg_source *source = project->files.items[file].source;
        if (is_spice)
            bg_read_spice_part(deck, source, source->text);
        else
            bg_read_qucs_text(&project->qucs, source->text);
    }
    return true;
}

static size_t count_elements(bg_span model) {
    size_t count = 0;
    for (bg_span line; (line = bg_next_tag(&model)).at;)
        count += line.length && bg_is_letter(line.at[0]) && !bg_starts_with(line, "Eqn:");
    return count;
}

/* Qucs-S leaves out of each model whatever its simulator lacks, so the fuller one is taken. */
static bool read_model(bg_project *project, const bg_component *component) {
    bg_deck *deck = project->deck;
    const bg_source *library = project->files.items[component->file].source;
    bg_span part = find_part(library->text, component->values[1]);
    bg_span model = bg_section_of(part, "Model"), spice = bg_section_of(part, "Spice");
    bool is_spice = spice.at && (count_elements(spice) > count_elements(model) || !bg_contains(model, ".Def") ||
                                 bg_contains(part, "<ModelIncludes"));
    if (!read_includes(project, library, part, is_spice))
        return false;
    if (!is_spice) {
        bg_read_qucs_text(&project->qucs, model);
        return true;
    }
    bg_bytes text = {0};
    bg_append(deck->log, &text, spice);
    bg_source *source = bg_deck_derive(deck, &text, spice);
    if (source)
        bg_read_spice_part(deck, source, source->text);
    return source != NULL;
}

/* Qucs calls it LIBRARY_PART, with '_' for any odd character. */
static bool is_named_after(bg_span subcircuit, bg_span part) {
    bool is_alike = subcircuit.length > part.length && subcircuit.at[subcircuit.length - part.length - 1] == '_';
    for (size_t i = 0; is_alike && i < part.length; i++)
        is_alike = bg_lower(subcircuit.at[subcircuit.length - part.length + i]) ==
                   (bg_is_name_char(part.at[i]) ? bg_lower(part.at[i]) : '_');
    return is_alike;
}

/* Failing one of that name, the last. The holder itself if it has none. */
static const bg_definition *find_model(const bg_netlist *netlist, const bg_definition *holder, bg_span part) {
    const bg_definition *found = holder;
    for (size_t i = holder->number + 1; i < netlist->definitions.count; i++) {
        if (netlist->definitions.items[i]->outer != holder)
            continue;
        found = netlist->definitions.items[i];
        if (is_named_after(found->heading->name, part))
            break;
    }
    return found;
}

/* The model's subcircuits go inside one of their own, where their names meet no others. */
static bool define(bg_project *project, const bg_component *component) {
    bg_deck *deck = project->deck;
    bg_netlist *netlist = deck->netlist;
    deck->words.count = deck->arguments.count = 0;
    bg_span name = bg_deck_name(deck, component->values[1], netlist->definitions.count);
    if (!name.length || !bg_deck_open_subcircuit(deck, name))
        return false;
    const bg_definition *holder = deck->open;
    if (!read_model(project, component))
        return false;
    const bg_definition *model = find_model(netlist, holder, component->values[1]);
    if (deck->open != holder || model == holder || !model->elements.first)
        return bg_error(deck->log, component->values[1], "the library has no whole model of '%.*s'",
                        BG_SHOW(component->values[1]));
    return bg_deck_close_subcircuit(deck, name) &&
           bg_names_add(deck->log, &project->library_parts, (uint32_t)component->file, component->values[1],
                        model->number);
}

bool bg_add_library_part(bg_project *project, const bg_schematic *schematic, const bg_component *component) {
    bg_deck *deck = project->deck;
    bg_qucs_line *line = &project->qucs.line;
    uint32_t file = (uint32_t)component->file;
    if (!bg_names_find(&project->library_parts, file, component->values[1]) && !define(project, component))
        return false;
    uint32_t defined = bg_names_find(&project->library_parts, file, component->values[1])->value;
    const bg_card *heading = deck->netlist->definitions.items[defined]->heading;
    deck->words.count = deck->arguments.count = 0;
    /* A SPICE model's first pin is ground. */
    if (bg_dialect_at(deck->netlist, heading->name) != BG_QUCS && !bg_deck_word(deck, bg_span_of("gnd")))
        return false;
    return bg_line_of_component(deck, schematic, component, line) &&
           bg_add_qucs_instance(deck, line, component->name) &&
           (bg_names_find(&deck->netlist->subcircuits, deck->open->number, component->name) ||
            bg_names_add(deck->log, &deck->netlist->subcircuits, deck->open->number, component->name, defined));
}
