/* Which parameters go in which panel, under what name and in what colour. */
#include "plot/trace.h"

#include "network/measure.h"

#include <math.h>
#include <stdio.h>

/* More curves than this in a panel cannot be told apart, so a choice made for the user stops here. */
enum { MOST_CHOSEN_PORTS = 16 };

typedef struct {
    bg_log *log;
    bg_figure *figure;
    const bg_plot_input *inputs;
    size_t count;
} chart;

/* In a symmetric circuit one curve would hide another, so they share a trace and a label. */
static bool coincide(const chart *c, bg_entry a, bg_entry b) {
    bool seen = false;
    for (size_t i = 0; i < c->count; i++) {
        const bg_network *network = c->inputs[i].network;
        if (!network || (!bg_entry_exists(a, network->ports) && !bg_entry_exists(b, network->ports)))
            continue;
        if (!bg_entry_exists(a, network->ports) || !bg_entry_exists(b, network->ports))
            return false;
        for (size_t point = 0; point < network->points; point++) {
            const double complex *s = bg_matrix_at(network, point);
            if (cabs(s[bg_entry_index(a, network->ports)] - s[bg_entry_index(b, network->ports)]) >
                1e-7 * cabs(s[bg_entry_index(a, network->ports)]) + 1e-14)
                return false;
        }
        seen = true;
    }
    return seen;
}

/* Entries that share a trace: those whose `leader` is `first`. */
typedef struct {
    const bg_entries_list *entries;
    const size_t *leader;
    size_t first;
} family;

static bool in_family(const family *f, bg_entry entry) {
    for (size_t i = f->first; i < f->entries->count; i++)
        if (f->leader[i] == f->first && bg_same_entry(f->entries->items[i], entry))
            return true;
    return false;
}

static bool has_spot(const bg_spots *spots, bg_entry entry) {
    for (size_t i = 0; i < spots->count; i++)
        if (bg_same_entry(spots->items[i].entry, entry))
            return true;
    return false;
}

static bool append_entries(const chart *c, const family *f, const bg_plot_input *input, bg_bytes *text) {
    const char *separator = "";
    for (size_t i = f->first; i < f->entries->count; i++) {
        bg_entry entry = f->entries->items[i];
        if (f->leader[i] != f->first || (input->spots && !has_spot(input->spots, entry)))
            continue;
        if (c->figure->device_ports)
            entry = bg_entry_of_device(c->figure->device_ports, entry);
        if (!bg_append_format(c->log, text, "%s%s", separator, bg_name_entry(entry).text))
            return false;
        separator = ", ";
    }
    return true;
}

/* Steps are listed under their parameter, and parameters under their file. */
static bool label_trace(const chart *c, const family *f, const bg_plot_input *input, bg_trace *trace) {
    if (!bg_append(c->log, &trace->group, bg_span_of(input->name)))
        return false;
    if (input->step)
        return bg_append(c->log, &trace->group, bg_span_of(input->name[0] ? ": " : "")) &&
               append_entries(c, f, input, &trace->group) && bg_append(c->log, &trace->label, bg_span_of(input->step));
    return append_entries(c, f, input, &trace->label) &&
           bg_append(c->log, &trace->label, bg_span_of(trace->form == BG_BAND ? ": all trials" : ""));
}

static bool collect_spots(const chart *c, const family *f, bg_plot_kind kind, const bg_spots *spots,
                          bg_points *points) {
    for (size_t i = 0; i < spots->count && (kind == BG_PLOT_DB || kind == BG_PLOT_VSWR); i++) {
        const bg_spot *spot = &spots->items[i];
        double value = kind == BG_PLOT_DB ? spot->db : bg_vswr(pow(10, spot->db / 20));
        if (in_family(f, spot->entry) && bg_is_shown(c->figure, spot->hz) &&
            !BG_PUSH(c->log, *points, (bg_point){spot->hz, value, 0}))
            return false;
    }
    return true;
}

static bool collect_band(const chart *c, const family *f, const bg_plot_input *input, bg_points *points) {
    size_t count = input->lowest->points;
    for (size_t i = 0; i < 2 * count; i++) {
        size_t point = i < count ? i : 2 * count - 1 - i;
        const bg_network *edge = i < count ? input->highest : input->lowest;
        double level = i < count ? -INFINITY : INFINITY;
        for (size_t k = f->first; k < f->entries->count; k++)
            if (f->leader[k] == f->first)
                level = (i < count ? fmax : fmin)(
                    level, creal(bg_matrix_at(edge, point)[bg_entry_index(f->entries->items[k], edge->ports)]));
        if (!BG_PUSH(c->log, *points, (bg_point){edge->hz[point], level, 0}))
            return false;
    }
    return true;
}

static bool add_masks(const chart *c, bg_panel *panel, const family *f, const bg_plot_input *input, size_t colour) {
    static const char *const functions[] = {
        [BG_PLOT_DB] = "db", [BG_PLOT_PHASE] = "phase", [BG_PLOT_DELAY] = "delay", [BG_PLOT_VSWR] = "vswr"};
    for (size_t i = f->first; panel->kind < BG_PLOT_SMITH && input->ramp == 0 && i < f->entries->count; i++) {
        char expression[80];
        bg_entry entry = f->entries->items[i];
        snprintf(
            expression, sizeof expression, "%s(%s)", functions[panel->kind],
            bg_name_entry(c->figure->device_ports ? bg_entry_of_device(c->figure->device_ports, entry) : entry).text);
        if (f->leader[i] == f->first && !bg_add_masks(c->log, panel, input->masks, bg_span_of(expression), colour))
            return false;
    }
    return true;
}

static bool add_trace(const chart *c, bg_panel *panel, const family *f, const bg_plot_input *input, bg_trace trace) {
    const bg_network *network = input->network;
    bg_entry entry = f->entries->items[f->first];
    if (input->spots) {
        collect_spots(c, f, panel->kind, input->spots, &trace.points);
    } else if (trace.form == BG_BAND) {
        collect_band(c, f, input, &trace.points);
    } else if (network && bg_entry_exists(entry, network->ports)) {
        trace.ohms = entry.row == entry.column ? network->ohms[entry.row] : 0;
        bg_trace_series(c->log, c->figure, panel->kind, (bg_series){network, bg_entry_index(entry, network->ports)},
                        &trace);
        add_masks(c, panel, f, input, trace.colour);
    }
    label_trace(c, f, input, &trace);
    return bg_keep_trace(c->log, panel, &trace);
}

/* Colour tells parameters apart and pattern inputs, unless there is only one parameter. Steps go along a ramp of
 * colours, so for them it is the pattern that tells parameters apart. */
static bool add_family(const chart *c, bg_panel *panel, const family *f, size_t number, size_t families) {
    size_t tables = 0, networks = 0;
    for (size_t i = 0; i < c->count; i++) {
        const bg_plot_input *input = &c->inputs[i];
        bg_trace trace = {.form = input->spots ? BG_MARKERS : BG_CURVE,
                          .colour = families == 1 ? tables + networks : number,
                          .pattern = input->spots ? tables : networks,
                          .is_on_ramp = input->step != NULL,
                          .ramp = input->ramp};
        if (input->step)
            trace.pattern = networks * families + number;
        tables += input->spots != NULL;
        networks += input->network && (!input->step || input->ramp == 1);
        if (!add_trace(c, panel, f, input, trace))
            return false;
        trace.form = BG_BAND;
        if (input->lowest && !add_trace(c, panel, f, input, trace))
            return false;
    }
    return true;
}

static bool add_panel(const chart *c, bg_plot_kind kind, const char *heading, const bg_entries_list *entries) {
    size_t *leader, families = 0;
    if (!BG_PUSH(c->log, c->figure->panels, (bg_panel){kind, heading, {0}}) || !BG_NEW(c->log, leader, entries->count))
        return false;
    bg_panel *panel = &c->figure->panels.items[c->figure->panels.count - 1];
    for (size_t i = 0; i < entries->count; i++) {
        while (leader[i] < i && !coincide(c, entries->items[leader[i]], entries->items[i]))
            leader[i]++;
        leader[i] = leader[leader[i]];
        families += leader[i] == i;
    }
    bool done = true;
    for (size_t i = 0, number = 0; done && i < entries->count; i++)
        if (leader[i] == i)
            done = add_family(c, panel, &(family){entries, leader, i}, number++, families);
    free(leader);
    if (!panel->traces.count) {
        free(panel->masks.items);
        c->figure->panels.count--;
    }
    return done;
}

static bool choose(const chart *c, bg_entries_list *list, bg_entry entry) {
    for (size_t i = 0; i < list->count; i++)
        if (bg_same_entry(list->items[i], entry))
            return true;
    return BG_PUSH(c->log, *list, entry);
}

static size_t most_ports(const chart *c) {
    size_t ports = 0;
    for (size_t i = 0; i < c->count; i++)
        if (c->inputs[i].network && c->inputs[i].network->ports > ports)
            ports = c->inputs[i].network->ports;
    if (ports > MOST_CHOSEN_PORTS)
        bg_note(c->log, BG_NOWHERE, "only the first %d of %zu ports are drawn\nchoose others with --params",
                MOST_CHOSEN_PORTS, ports);
    return ports < MOST_CHOSEN_PORTS ? ports : MOST_CHOSEN_PORTS;
}

/* The first network that has the port decides. */
static bool is_isolated(const chart *c, size_t port) {
    for (size_t i = 0; i < c->count; i++)
        if (c->inputs[i].network && port < c->inputs[i].network->ports)
            return bg_is_isolated(c->inputs[i].network, port);
    return false;
}

static bool choose_entries(const chart *c, bg_plot_kind kind, size_t ports, bg_entries_list *through,
                           bg_entries_list *others) {
    bool done = true;
    for (size_t port = 0; done && port < ports; port++) {
        done = choose(c, others, (bg_entry){port, port});
        if (done && port)
            done = choose(c, kind == BG_PLOT_DB && is_isolated(c, port) ? others : through, (bg_entry){port, 0});
    }
    if (kind == BG_PLOT_DB && ports >= 2)
        done = done && (ports == 2 ? choose(c, through, (bg_entry){0, 1}) : choose(c, others, (bg_entry){2, 1}));
    for (size_t i = 0; i < c->count; i++)
        for (size_t j = 0; done && c->inputs[i].spots && j < c->inputs[i].spots->count; j++) {
            bg_entry entry = c->inputs[i].spots->items[j].entry;
            bool is_of_input = entry.row != entry.column && (!entry.row || !entry.column);
            if (kind == BG_PLOT_DB || entry.row == entry.column)
                done = choose(c, is_of_input && !is_isolated(c, entry.row + entry.column) ? through : others, entry);
        }
    return done;
}

static bool add_usual_panels(const chart *c, bg_plot_kind kind) {
    bg_entries_list through = {0}, others = {0};
    size_t ports = most_ports(c);
    bool done = choose_entries(c, kind, ports, &through, &others);
    if (kind == BG_PLOT_DB && ports != 1 && ports != 2) {
        done =
            done && add_panel(c, kind, "Split", &through) && add_panel(c, kind, "Return loss and isolation", &others);
    } else if (kind == BG_PLOT_DB) {
        for (size_t i = 0; done && i < others.count; i++)
            done = choose(c, &through, others.items[i]);
        done = done && add_panel(c, kind, NULL, &through);
    } else {
        bool of_reflections = kind == BG_PLOT_VSWR || kind == BG_PLOT_SMITH || !through.count;
        done = done && add_panel(c, kind, NULL, of_reflections ? &others : &through);
    }
    free(through.items);
    free(others.items);
    return done;
}

bool bg_chart(bg_log *log, bg_figure *figure, bg_plot_kind kind, const bg_plot_input *inputs, size_t count,
              const bg_entries_list *entries) {
    const chart c = {log, figure, inputs, count};
    size_t panels = figure->panels.count;
    if (!bg_settle_band(log, figure, inputs, count))
        return false;
    for (size_t i = 0; i < entries->count; i++) {
        bool found = false;
        for (size_t j = 0; j < count; j++)
            found = found || (inputs[j].spots ? has_spot(inputs[j].spots, entries->items[i])
                                              : bg_entry_exists(entries->items[i], inputs[j].network->ports));
        if (!found)
            return bg_error(log, BG_NOWHERE, "no input has %s", bg_name_entry(entries->items[i]).text);
    }
    if (!(entries->count ? add_panel(&c, kind, NULL, entries) : add_usual_panels(&c, kind)))
        return false;
    return figure->panels.count > panels ||
           bg_error(log, BG_NOWHERE, "there is nothing to draw: no input has such data in this band");
}

void bg_figure_free(bg_figure *figure) {
    for (size_t i = 0; i < figure->panels.count; i++) {
        bg_panel *panel = &figure->panels.items[i];
        for (size_t j = 0; j < panel->traces.count; j++) {
            free(panel->traces.items[j].group.items);
            free(panel->traces.items[j].label.items);
            free(panel->traces.items[j].points.items);
        }
        free(panel->traces.items);
        free(panel->masks.items);
    }
    free(figure->panels.items);
    figure->panels.items = NULL;
    figure->panels.count = figure->panels.capacity = 0;
}
