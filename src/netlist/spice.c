/* The order of reading: the first line, included files, library sections and ngspice's control blocks. */
#include "netlist/spice.h"

#include "base/moved.h"
#include "base/output.h"

typedef struct {
    bg_deck *deck;
    const bg_card *ac_sweep; /* used if there is no .sp */
} spice_reader;

typedef struct open_file {
    const bg_source *source;
    bg_span section; /* the one library section to read, if any */
    const struct open_file *includer;
    size_t depth;
    bg_span left;
    bool found_section;
} open_file;

static void read_statements(spice_reader *reader, open_file *file);

static bool check_nesting(spice_reader *reader, const open_file *from, const char *path, bg_span written,
                          bg_span section) {
    bg_log *log = reader->deck->log;
    if (!bg_check_limit(log, written, BG_LIMIT_INCLUDE_DEPTH, (double)from->depth + 1))
        return false;
    for (const open_file *file = from; file; file = file->includer)
        if (bg_same(file->section, section) && bg_same_file(file->source->name, path))
            return bg_error(log, written, "'%s' includes itself, and would nest past the limit of %d files", path,
                            BG_MAX_INCLUDE_DEPTH);
    return true;
}

static bool include(spice_reader *reader, const open_file *from, bg_span written, bg_span section) {
    bg_deck *deck = reader->deck;
    bg_netlist *netlist = deck->netlist;
    const char *path =
        (from->source->is_spice ? bg_resolve_moved_path : bg_resolve_path)(deck->log, &netlist->arena, written);
    if (!path || !check_nesting(reader, from, path, written, section))
        return false;
    bg_source *source = bg_deck_load(deck, path, written);
    if (!source)
        return false;
    source->is_spice = from->source->is_spice;
    open_file file = {source, section, from, from->depth + 1, source->text, false};
    read_statements(reader, &file);
    if (section.length && !file.found_section && !deck->incomplete)
        return bg_error(deck->log, section, "'%s' has no section '%.*s'", path, BG_SHOW(section));
    return true;
}

/* Without quotes, the path is all that stands before a comment, so that it may have spaces. */
static bg_span take_path(bg_span rest) {
    bg_span line = bg_split(&rest, '\n'), after = line, first = bg_take_word(&after);
    if (first.length && bg_unquote(first).length < first.length)
        return bg_unquote(first);
    size_t length = 0;
    while (length < line.length && line.at[length] != ';' && !bg_starts_with(bg_after(line, length), " $"))
        length++;
    return bg_trim((bg_span){line.at, length});
}

/* Step past the statement with this name. Returns its text, or nothing if the file has none. */
static bg_span skip_to(bg_span *text, const char *name) {
    for (bg_span statement; (statement = bg_next_statement(text)).length;)
        if (bg_is(bg_take_word(&(bg_span){statement.at, statement.length}), name))
            return statement;
    return BG_NOWHERE;
}

/* .lib FILE SECTION reads a section; .lib NAME starts one if .endl follows, and otherwise reads a whole file. */
static bool read_library(spice_reader *reader, open_file *file, bg_span rest) {
    bg_span after = rest, first = bg_unquote(bg_take_word(&after)), section = bg_unquote(bg_take_word(&after));
    if (section.length)
        return include(reader, file, first, section);
    after = file->left;
    bool is_path = bg_has(first, '.') || bg_has(first, '/');
    if (is_path || !skip_to(&after, ".endl").length)
        return include(reader, file, first, BG_NOWHERE);
    file->left = after;
    return true;
}

/* Other variables hold any text, which need not read as arguments. */
static bool sets_circuit_option(bg_span rest) {
    bg_log quiet;
    bg_log_start(&quiet, NULL);
    for (bg_argument option; bg_next_argument(&quiet, &rest, &option) && option.value.length;)
        if (bg_is_one_of(option.key, "temp|tnom|" BG_ELEMENT_OPTIONS))
            return true;
    return false;
}

/* Only `sp`, and the options that are set before it, are taken from a control block. Nothing in it is run. */
static void read_control(spice_reader *reader, open_file *file, bg_span directive) {
    bg_deck *deck = reader->deck;
    bool has_run = false;
    for (bg_span rest; (rest = bg_next_statement(&file->left)).length && !bg_log_is_full(deck->log);) {
        bg_span command = bg_take_word(&rest);
        deck->words.count = deck->arguments.count = 0;
        if (bg_is(command, ".endc"))
            return;
        if (bg_is(command, "sp"))
            bg_read_sweep(deck, command, rest, &deck->netlist->sweep);
        else if (bg_is_one_of(command, "option|options|set") && !has_run && sets_circuit_option(rest))
            bg_read_simulator_options(deck, rest, BG_BY_CONTROL_BLOCK);
        else if (bg_is(command, "noise"))
            bg_note_noise_skipped(deck, command);
        else if (bg_is_one_of(command, "alter|alterparam|altermod|source|circbyline") && !has_run)
            bg_error(deck->log, command,
                     "'%.*s' changes the circuit, and is not supported\nuse .param with --set or .step",
                     BG_SHOW(command));
        else if (bg_is_one_of(command, "alter|alterparam|altermod"))
            bg_warn(deck->log, command, "only the first run is made, so this change is not applied");
        has_run = has_run || bg_is_one_of(command, "sp|run");
    }
    bg_error(deck->log, directive, "this control block has no end\nadd .endc");
}

static bool read_any_directive(spice_reader *reader, open_file *file, bg_span name, bg_span rest) {
    bg_deck *deck = reader->deck;
    if (bg_is_one_of(name, ".include|.inc|.incl|.lib")) {
        if (!take_path(rest).length)
            bg_error(deck->log, name, "%.*s needs a file name", BG_SHOW(name));
        else if (!(bg_is(name, ".lib") ? read_library(reader, file, rest)
                                       : include(reader, file, take_path(rest), BG_NOWHERE)))
            deck->incomplete = true;
    } else if (bg_is(name, ".control")) {
        read_control(reader, file, name);
    } else if (bg_is(name, ".end") || (bg_is(name, ".endl") && file->section.length)) {
        bool is_stray = bg_is(name, ".end") && file->includer && deck->open->outer; /* as vendors leave before .ends */
        file->left.length = is_stray ? file->left.length : 0;
    } else if (bg_is_one_of(name, ".sp|.ac")) {
        bg_read_sweep(deck, name, rest, bg_is(name, ".sp") ? &deck->netlist->sweep : &reader->ac_sweep);
    } else {
        return bg_read_directive(deck, name, rest);
    }
    return true;
}

static void read_statement(spice_reader *reader, open_file *file, bg_span statement) {
    bg_deck *deck = reader->deck;
    deck->words.count = deck->arguments.count = 0;
    if (statement.at[0] != '.') {
        bg_read_element(deck, statement, &deck->open->elements);
        return;
    }
    bg_span name = {statement.at, 1 + bg_leading(bg_after(statement, 1), bg_is_name_char).length};
    const char *end = bg_end(statement);
    if (read_any_directive(reader, file, name, bg_between(bg_skip_blank(bg_end(name), end), end)))
        return;
    bg_speller speller = {.wanted = name};
    bg_speller_consider_list(&speller, bg_directive_names);
    bg_error(deck->log, name, "unknown statement '%.*s'%s", BG_SHOW(name), bg_speller_hint(&speller));
}

static void find_section(open_file *file) {
    for (bg_span rest; !file->found_section && (rest = skip_to(&file->left, ".lib")).length;) {
        bg_take_word(&rest);
        file->found_section = bg_same(bg_unquote(bg_take_word(&rest)), file->section) && !bg_take_word(&rest).length;
    }
}

static void read_statements(spice_reader *reader, open_file *file) {
    if (file->section.length)
        find_section(file);
    for (bg_span statement; !reader->deck->incomplete && !bg_log_is_full(reader->deck->log) &&
                            (statement = bg_next_statement(&file->left)).length;)
        read_statement(reader, file, statement);
}

/* Only ngspice has voltage sources for ports, and it has neither P cards nor substrates. */
static bool is_for_ngspice(const bg_netlist *netlist) {
    bool has_source_port = false;
    BG_EACH_CARD (card, bg_top(netlist)->elements) {
        if (card->element == &bg_port_element && bg_lower(card->name.at[0]) != 'v')
            return false;
        has_source_port = has_source_port || card->element == &bg_port_element;
    }
    return has_source_port && !bg_top(netlist)->substrates.first;
}

void bg_read_spice(bg_deck *deck, const bg_source *source) {
    spice_reader reader = {.deck = deck};
    open_file file = {.source = source, .left = source->text};
    bg_span rest = source->text, first_line = BG_NOWHERE;
    while (rest.length && !first_line.length)
        first_line = bg_trim(bg_split(&rest, '\n'));
    rest = source->text;
    bg_span first = bg_next_statement(&rest);
    bool is_directive = first.length > 1 && first.at[0] == '.' && bg_is_letter(first.at[1]);
    bool undecided = first.length && first.at == first_line.at && !is_directive;
    if (undecided)
        file.left = rest;
    else if (first_line.length && first_line.at[0] == '*')
        deck->netlist->title = bg_trim(bg_after(first_line, strspn(first_line.at, "*")));
    read_statements(&reader, &file);
    if (undecided && !deck->incomplete)
        bg_settle_first_line(deck, first);
    if (!deck->netlist->sweep)
        deck->netlist->sweep = reader.ac_sweep;
    if (is_for_ngspice(deck->netlist))
        deck->netlist->dialect = BG_NGSPICE;
}

void bg_read_spice_part(bg_deck *deck, bg_source *source, bg_span text) {
    const bg_card *sweep = deck->netlist->sweep;
    source->is_spice = deck->netlist->has_spice_text = true;
    read_statements(&(spice_reader){.deck = deck}, &(open_file){.source = source, .left = text});
    deck->netlist->sweep = sweep;
}
