/* The options of plot, and the figure that they ask for. */
#include "options/requests.h"

#include "jobs/overlay.h"

#define CIRCLES "stability|gain|noise"

const bg_option bg_plot_option_table[] = {
    {"output", 'o', "FILE", "an .svg picture, or an .html page with a cursor and switches"},
    {"kind", 0, BG_PLOT_KINDS, "what to draw (db); several, with commas, make several panels"},
    {"params", 0, "S21,S31...", "these parameters, in one panel; may be repeated", true},
    {"expr", 0, "EXPRESSION", "any quantity, such as zin(1), rollett or nf_db; may be repeated", true},
    {"marker", 0, "FREQUENCY", "mark each curve there, and list the values; may be repeated", true},
    {"goals", 0, BG_GOAL_SHOWINGS, "a netlist's goals as masks on its curves, or each in a panel (masks)"},
    {"circles", 0, CIRCLES, "a two-port's circles at the markers; several, with commas"},
    BG_WINDOW_OPTION,
    {"ports", 0, "N,N...", "these ports of each input that has more"},
    {"band", 0, "START:STOP", "the range of frequency"},
    {"range", 0, "BOTTOM:TOP", "the range of the vertical axis"},
    {"log", 0, NULL, "a logarithmic frequency axis"},
    {"both", 0, NULL, "draw each netlist by its fields and by its circuit models"},
    {"title", 0, "TEXT", "a title"},
    {0},
};

static bg_span shortest_name(const bg_options *o, const char *path) {
    bg_span stem = bg_path_stem(path), name = bg_path_name(path);
    bool stem_is_shared = false, name_is_shared = false;
    for (size_t i = 0; i < o->operands.count; i++) {
        const char *other = o->operands.items[i];
        stem_is_shared = stem_is_shared || (other != path && bg_identical(bg_path_stem(other), stem));
        name_is_shared = name_is_shared || (other != path && bg_identical(bg_path_name(other), name));
    }
    return name_is_shared ? bg_span_of(path) : stem_is_shared ? name : stem;
}

static bool read_kinds(bg_options *o, bg_overlay *overlay) {
    for (bg_span kinds = bg_span_of(bg_option_value(o, "kind") ? bg_option_value(o, "kind") : ""); kinds.length;) {
        int kind = bg_choice(bg_trim(bg_split(&kinds, ',')), BG_PLOT_KINDS);
        if (kind < 0)
            return bg_option_fault(o, "kind", "expected one or more of " BG_PLOT_KINDS);
        if (!BG_PUSH(o->log, overlay->kinds, (bg_plot_kind)kind))
            return false;
    }
    return true;
}

static bool read_circles(bg_options *o, bg_circle_kinds *circles) {
    bool *const wanted[] = {&circles->stability, &circles->gain, &circles->noise};
    for (bg_span kinds = bg_span_of(bg_option_value(o, "circles") ? bg_option_value(o, "circles") : "");
         kinds.length;) {
        int kind = bg_choice(bg_trim(bg_split(&kinds, ',')), CIRCLES);
        if (kind < 0)
            return bg_option_fault(o, "circles", "expected one or more of " CIRCLES);
        *wanted[kind] = true;
    }
    return true;
}

static bool read_markers(bg_options *o, bg_figure *figure) {
    bg_doubles hz = {0};
    if (bg_option_frequencies(o, "marker", &hz) && hz.count > BG_MOST_MARKERS)
        bg_error(o->log, BG_NOWHERE, "there are more markers than the limit of %d", BG_MOST_MARKERS);
    for (size_t i = 0; i < hz.count && i < BG_MOST_MARKERS; i++)
        figure->markers[figure->marker_count++] = hz.items[i];
    free(hz.items);
    return !o->log->status;
}

static bool read_options(bg_options *o, bg_overlay *overlay, bg_figure *figure) {
    const char *path = bg_option_value(o, "output");
    *figure = (bg_figure){
        .title = bg_option_value(o, "title"), .logarithmic = bg_option_value(o, "log") != NULL, .first_hz = 1};
    if (path && bg_check_figure_path(o->log, path))
        bg_check_output(o, path, NULL);
    int goals = BG_GOALS_AS_MASKS;
    bg_option_choice(o, "goals", &goals);
    overlay->goals = (bg_goal_showing)goals;
    overlay->figure = figure;
    overlay->may_follow_diagrams = o->operands.count == 1;
    read_kinds(o, overlay);
    read_circles(o, &overlay->circles);
    read_markers(o, figure);
    bg_option_window(o, &figure->window);
    bg_option_texts(o, "expr", &overlay->expressions);
    bg_option_ports(o, "ports", &overlay->ports);
    bg_option_entries(o, &overlay->entries);
    bg_option_interval(o, "band", BG_HERTZ, &figure->first_hz, &figure->last_hz);
    bg_option_interval(o, "range", BG_ANY_UNIT, &figure->bottom, &figure->top);
    return !o->log->status;
}

static bool add_both(bg_options *o, bg_overlay *overlay, bg_subject *subject, bg_span name) {
    bool done = true;
    for (int by_fields = 1; done && by_fields >= 0; by_fields--) {
        bg_bytes label = {0};
        subject->how.build.by_fields = by_fields;
        done = bg_append_format(o->log, &label, "%.*s, %s", BG_SHOW(name), by_fields ? "fields" : "models") &&
               bg_overlay_add(o->log, overlay, subject, bg_bytes_span(&label));
        free(label.items);
    }
    return done;
}

static bool add_operands(bg_options *o, bg_overlay *overlay) {
    bool done = true;
    for (size_t i = 0; done && i < o->operands.count; i++) {
        const char *path = o->operands.items[i];
        bg_subject subject;
        done = bg_read_input(o, path, &subject);
        if (done && subject.netlist && bg_option_value(o, "both"))
            done = add_both(o, overlay, &subject, shortest_name(o, path));
        else if (done)
            done = bg_overlay_add(o->log, overlay, &subject, shortest_name(o, path));
        bg_subject_free(&subject, o->log);
    }
    return done;
}

bool bg_draw_asked_figure(bg_options *o, bool as_page, bg_page *page) {
    bg_overlay overlay = {0};
    bg_figure figure;
    bool done = read_options(o, &overlay, &figure) && add_operands(o, &overlay) && bg_overlay_draw(o->log, &overlay);
    if (done)
        bg_put_figure(page, &figure, as_page);
    bg_overlay_free(&overlay);
    bg_figure_free(&figure);
    return done;
}
