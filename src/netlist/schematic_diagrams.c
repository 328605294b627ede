/* The curves in a schematic's diagrams. Whether they can be worked out shows only when they are plotted. */
#include "netlist/schematic.h"

#include <unistd.h>

#define POLAR "Smith|ySmith|Polar|PS|SP"

/* Qucs-S puts the simulator and the analysis before a name, as in ngspice/ac.v(s_2_1). */
static void take_name(bg_span name, bg_diagram_trace *trace) {
    bg_span rest = name, simulator = bg_split(&rest, '/');
    trace->dialect = bg_is_one_of(simulator, "ngspice|xyce|spopus") ? BG_NGSPICE : BG_QUCS;
    trace->text = trace->dialect == BG_QUCS ? name : rest;
    bg_span analysis = bg_leading(rest, bg_is_name_char);
    if (trace->dialect == BG_QUCS || !bg_starts_with(bg_after(rest, analysis.length), "."))
        return;
    if (bg_starts_with(analysis, "ac") || bg_starts_with(analysis, "sp"))
        trace->text = rest = bg_after(rest, analysis.length + 1);
    if (bg_starts_with(rest, "v(") && bg_ends_with(rest, ")"))
        trace->text = (bg_span){rest.at + 2, rest.length - 3};
}

static bg_span word_at(bg_span line, size_t place) {
    while (place--)
        bg_next_word(&line);
    return bg_next_word(&line);
}

/* A diagram's ninth word starts with 1 if its x axis is logarithmic. A curve's sixth after its name is 1 if it is on
 * the right axis, and then gets a panel of its own. */
static void read_traces(bg_deck *deck, bg_span text, size_t *panels) {
    bg_diagram_trace shared = {0};
    for (bg_span line; (line = bg_next_tag(&text)).at;) {
        bg_span kind = word_at(line, 0);
        bg_diagram_trace trace = shared;
        if (bg_starts_with(kind, "\"")) {
            take_name(bg_next_quoted(&line), &trace);
            trace.panel += !trace.is_polar && trace.panel && bg_is(word_at(line, 5), "1");
            if (trace.text.length && !BG_PUSH(deck->log, deck->netlist->traces, trace))
                return;
        } else if (kind.length && kind.at[0] != '/' && !bg_is(kind, "Mkr")) {
            shared = (bg_diagram_trace){.panel = bg_is_one_of(kind, "Rect|" POLAR) ? *panels += 2 : 0,
                                        .is_polar = bg_is_one_of(kind, POLAR),
                                        .is_logarithmic = bg_is(kind, "Rect") && bg_starts_with(word_at(line, 8), "1")};
        }
    }
}

/* A display page that cannot be read is no fault of the circuit. */
void bg_read_diagrams(bg_deck *deck, const bg_schematic *schematic) {
    size_t panels = 0;
    read_traces(deck, schematic->diagrams, &panels);
    if (!bg_ends_with(schematic->display, ".dpl"))
        return;
    const char *path = bg_resolve_path(deck->log, &deck->netlist->arena, schematic->display);
    deck->log->muted = true;
    const bg_source *page = path && access(path, R_OK) == 0 ? bg_deck_load(deck, path, schematic->display) : NULL;
    deck->log->muted = false;
    if (page)
        read_traces(deck, bg_section_of(page->text, "Diagrams"), &panels);
}
