/* bagley plot */
#include "cli/cli.h"

#include "jobs/overlay.h"

#define CIRCLES "stability|gain|noise"

static bg_span shortest_name(const cli *c, const char *path) {
    bg_span stem = bg_path_stem(path), name = bg_path_name(path);
    bool stem_is_shared = false, name_is_shared = false;
    for (size_t i = 0; i < c->operands.count; i++) {
        const char *other = c->operands.items[i];
        stem_is_shared = stem_is_shared || (other != path && bg_identical(bg_path_stem(other), stem));
        name_is_shared = name_is_shared || (other != path && bg_identical(bg_path_name(other), name));
    }
    return name_is_shared ? bg_span_of(path) : stem_is_shared ? name : stem;
}

static bool read_kinds(cli *c, bg_overlay *overlay) {
    for (bg_span kinds = bg_span_of(cli_value(c, "kind") ? cli_value(c, "kind") : ""); kinds.length;) {
        int kind = bg_choice(bg_trim(bg_split(&kinds, ',')), BG_PLOT_KINDS);
        if (kind < 0)
            return cli_fault(c, "kind", "expected one or more of " BG_PLOT_KINDS);
        if (!BG_PUSH(c->log, overlay->kinds, (bg_plot_kind)kind))
            return false;
    }
    return true;
}

static bool read_circles(cli *c, bg_circle_kinds *circles) {
    bool *const wanted[] = {&circles->stability, &circles->gain, &circles->noise};
    for (bg_span kinds = bg_span_of(cli_value(c, "circles") ? cli_value(c, "circles") : ""); kinds.length;) {
        int kind = bg_choice(bg_trim(bg_split(&kinds, ',')), CIRCLES);
        if (kind < 0)
            return cli_fault(c, "circles", "expected one or more of " CIRCLES);
        *wanted[kind] = true;
    }
    return true;
}

static bool read_markers(cli *c, bg_figure *figure) {
    bg_doubles hz = {0};
    if (cli_frequencies(c, "marker", &hz) && hz.count > BG_MOST_MARKERS)
        bg_error(c->log, BG_NOWHERE, "there are more markers than the limit of %d", BG_MOST_MARKERS);
    for (size_t i = 0; i < hz.count && i < BG_MOST_MARKERS; i++)
        figure->markers[figure->marker_count++] = hz.items[i];
    free(hz.items);
    return !c->log->status;
}

static bool read_options(cli *c, bg_overlay *overlay, bg_figure *figure) {
    const char *path = cli_value(c, "output");
    *figure = (bg_figure){.title = cli_value(c, "title"), .logarithmic = cli_value(c, "log") != NULL, .first_hz = 1};
    if (cli_require(c, "output") && bg_check_figure_path(c->log, path))
        cli_check_output(c, path, NULL);
    int goals = BG_GOALS_AS_MASKS;
    cli_choice(c, "goals", &goals);
    overlay->goals = (bg_goal_showing)goals;
    overlay->figure = figure;
    overlay->may_follow_diagrams = c->operands.count == 1;
    read_kinds(c, overlay);
    read_circles(c, &overlay->circles);
    read_markers(c, figure);
    cli_window(c, &figure->window);
    cli_list_texts(c, "expr", &overlay->expressions);
    cli_port_list(c, "ports", &overlay->ports);
    cli_entries(c, &overlay->entries);
    cli_interval(c, "band", BG_HERTZ, &figure->first_hz, &figure->last_hz);
    cli_interval(c, "range", BG_ANY_UNIT, &figure->bottom, &figure->top);
    return !c->log->status;
}

static bool add_both(cli *c, bg_overlay *overlay, bg_subject *subject, bg_span name) {
    bool done = true;
    for (int by_fields = 1; done && by_fields >= 0; by_fields--) {
        bg_bytes label = {0};
        subject->how.build.by_fields = by_fields;
        done = bg_append_format(c->log, &label, "%.*s, %s", BG_SHOW(name), by_fields ? "fields" : "models") &&
               bg_overlay_add(c->log, overlay, subject, bg_bytes_span(&label));
        free(label.items);
    }
    return done;
}

static bool add_operands(cli *c, bg_overlay *overlay) {
    bool done = true;
    for (size_t i = 0; done && i < c->operands.count; i++) {
        const char *path = c->operands.items[i];
        bg_subject subject;
        done = cli_read_input(c, path, &subject);
        if (done && subject.netlist && cli_value(c, "both"))
            done = add_both(c, overlay, &subject, shortest_name(c, path));
        else if (done)
            done = bg_overlay_add(c->log, overlay, &subject, shortest_name(c, path));
        bg_subject_free(&subject, c->log);
    }
    return done;
}

static int plot(cli *c) {
    const char *path = cli_value(c, "output");
    bg_overlay overlay = {0};
    bg_figure figure;
    bool done = read_options(c, &overlay, &figure) && add_operands(c, &overlay) && bg_overlay_draw(c->log, &overlay) &&
                bg_write_figure(c->log, &figure, path);
    if (done)
        cli_say_written(path);
    bg_overlay_free(&overlay);
    bg_figure_free(&figure);
    return done ? CLI_DONE : CLI_FAILED;
}

static const cli_option options[] = {
    {"output", 'o', "FILE", "an .svg picture, or an .html page with a cursor and switches"},
    {"kind", 0, BG_PLOT_KINDS, "what to draw (db); several, with commas, make several panels"},
    {"params", 0, "S21,S31...", "these parameters, in one panel; may be repeated", true},
    {"expr", 0, "EXPRESSION", "any quantity, such as zin(1), rollett or nf_db; may be repeated", true},
    {"marker", 0, "FREQUENCY", "mark each curve there, and list the values; may be repeated", true},
    {"goals", 0, BG_GOAL_SHOWINGS, "a netlist's goals as masks on its curves, or each in a panel (masks)"},
    {"circles", 0, CIRCLES, "a two-port's circles at the markers; several, with commas"},
    CLI_WINDOW_OPTION,
    {"ports", 0, "N,N...", "these ports of each input that has more"},
    {"band", 0, "START:STOP", "the range of frequency"},
    {"range", 0, "BOTTOM:TOP", "the range of the vertical axis"},
    {"log", 0, NULL, "a logarithmic frequency axis"},
    {"both", 0, NULL, "draw each netlist by its fields and by its circuit models"},
    {"title", 0, "TEXT", "a title"},
    {0},
};

const cli_command cli_plot = {
    .name = "plot",
    .operands = "INPUT... -o FILE",
    .summary = "Draw netlists and Touchstone files over one another, with spot figures as markers",
    .details = "With no options, three ports or more get two panels: the split, then return loss and isolation.\n"
               "Each .step value of a netlist gets its own curves. A schematic alone gets its own diagrams.",
    .examples = "  bagley plot netlists/bagley-3way-microstrip.cir data/measured-3way.csv -o divider.svg\n"
                "  bagley plot divider.cir measured.s2p --ports 1,3 --kind db,phase -o path.html\n"
                "  bagley plot antenna.s1p --kind smith --marker 2.45GHz -o antenna.svg\n"
                "  bagley plot transistor.s2p --expr gmax_db --expr nfmin_db --circles stability,noise -o stage.svg\n",
    .fewest_operands = 1,
    .most_operands = SIZE_MAX,
    .options = {options, cli_data_options, cli_netlist_options},
    .run = plot,
};
