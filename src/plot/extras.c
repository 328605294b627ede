/* The panels that are not of S-parameters against frequency: expressions, echoes, and a two-port's circles. */
#include "plot/trace.h"

#include "base/constants.h"
#include "network/noise.h"
#include "network/two_port.h"

#include <math.h>
#include <stdio.h>

enum { CIRCLE_POINTS = 120 };

static bg_panel *new_panel(bg_log *log, bg_figure *figure, bg_panel panel) {
    return BG_PUSH(log, figure->panels, panel) ? &figure->panels.items[figure->panels.count - 1] : NULL;
}

static bool check_drawn(bg_log *log, const bg_panel *panel) {
    return panel->traces.count ||
           bg_error(log, BG_NOWHERE, "there is nothing to draw: no input has such data in this band");
}

/* The colour tells what is drawn, and the dashes tell the input; steps go along the ramp. */
static bg_trace start_trace(bg_log *log, const bg_plot_input *inputs, size_t input, size_t colour, const char *label) {
    const bg_plot_input *own = &inputs[input];
    bg_trace trace = {
        .colour = colour, .pattern = own->step ? colour : input, .is_on_ramp = own->step != NULL, .ramp = own->ramp};
    bg_append_format(log, &trace.group, "%s%s%s", own->name, own->name[0] && own->step ? ": " : "",
                     own->step ? label : "");
    bg_append(log, &trace.label, bg_span_of(own->step ? own->step : label));
    return trace;
}

typedef struct {
    bg_log *log;
    bg_figure *figure;
    const bg_plot_input *inputs;
    size_t count;
} quantity_chart;

/* On a Smith chart an impedance or an admittance stands where its reflection does, against port 1's reference. */
static void trace_quantity(const quantity_chart *c, const bg_panel *panel, bg_series series, bg_unit unit,
                           bg_trace *trace) {
    double complex *reflections = NULL;
    if (panel->kind == BG_PLOT_SMITH && (unit == BG_OHMS || unit == BG_SIEMENS)) {
        if (!BG_NEW(c->log, reflections, series.network->points))
            return;
        trace->ohms = series.network->ohms[0];
        for (size_t i = 0; i < series.network->points; i++) {
            double complex value = unit == BG_OHMS ? series.values[i] / trace->ohms : series.values[i] * trace->ohms;
            reflections[i] = (unit == BG_OHMS ? 1 : -1) * (value - 1) / (value + 1);
        }
        series.values = reflections;
    }
    bg_trace_series(c->log, c->figure, panel->kind, series, trace);
    free(reflections);
}

static bool add_quantity(const quantity_chart *c, bg_panel *panel, size_t number, size_t *colour) {
    for (size_t i = 0; i < c->count; i++) {
        if (!c->inputs[i].quantities)
            continue;
        const bg_plot_quantity *quantity = &c->inputs[i].quantities[number];
        bool has_parts = quantity->is_complex && panel->kind != BG_PLOT_SMITH;
        for (size_t part = 0; part <= has_parts; part++) {
            char label[300];
            snprintf(label, sizeof label, "%s%.*s%s",
                     !has_parts ? ""
                     : part     ? "im("
                                : "re(",
                     BG_SHOW(quantity->text), has_parts ? ")" : "");
            bg_trace trace = start_trace(c->log, c->inputs, i, *colour + part, label);
            trace_quantity(c, panel, (bg_series){c->inputs[i].network, 0, quantity->values, part}, quantity->unit,
                           &trace);
            if (!bg_keep_trace(c->log, panel, &trace))
                return false;
        }
        if (c->inputs[i].ramp == 0 && !bg_add_masks(c->log, panel, c->inputs[i].masks, quantity->text, *colour))
            return false;
    }
    return true;
}

static bool share_a_panel(const bg_plot_quantity *a, const bg_plot_quantity *b) {
    return a->panel == b->panel && a->is_on_smith == b->is_on_smith &&
           (a->panel || a->is_on_smith || a->unit == b->unit);
}

bool bg_chart_quantities(bg_log *log, bg_figure *figure, const bg_plot_input *inputs, size_t count, size_t quantities) {
    const quantity_chart c = {log, figure, inputs, count};
    const bg_plot_quantity *all = NULL;
    for (size_t i = 0; i < count && !all; i++)
        all = inputs[i].quantities;
    if (!all)
        return bg_error(log, BG_NOWHERE, "an expression needs a netlist or a Touchstone file");
    if (!bg_settle_band(log, figure, inputs, count))
        return false;
    for (size_t first = 0; first < quantities; first++) {
        size_t leader = 0, colour = 0;
        while (!share_a_panel(&all[leader], &all[first]))
            leader++;
        if (leader < first)
            continue;
        bg_panel *panel =
            new_panel(log, figure,
                      (bg_panel){all[first].is_on_smith ? BG_PLOT_SMITH : BG_PLOT_QUANTITY, .unit = all[first].unit});
        for (size_t k = first; panel && k < quantities; k++) {
            if (!share_a_panel(&all[first], &all[k]) || !add_quantity(&c, panel, k, &colour))
                continue;
            colour += all[k].is_complex && !all[k].is_on_smith ? 2 : 1;
            panel->unit = all[k].unit == panel->unit ? panel->unit : BG_ANY_UNIT;
        }
        if (!panel || log->status || !check_drawn(log, panel))
            return false;
    }
    return true;
}

static bool add_echoes(bg_log *log, const bg_figure *figure, bg_panel *panel, const bg_network *harmonic, size_t port,
                       bg_trace trace) {
    bg_echoes echoes = {0};
    if (port < harmonic->ports && bg_find_echoes(log, harmonic, port, figure->window, &echoes)) {
        bg_panel own = {BG_PLOT_ECHOES, .first_seconds = echoes.items[0].seconds,
                        .last_seconds = echoes.items[echoes.count - 1].seconds};
        bg_figure view = bg_view_of(figure, &own);
        bg_trace_series(log, &view, BG_PLOT_ECHOES, (bg_series){.echoes = &echoes}, &trace);
        panel->first_seconds = fmin(panel->first_seconds, own.first_seconds);
        panel->last_seconds = fmax(panel->last_seconds, own.last_seconds);
    }
    free(echoes.items);
    return bg_keep_trace(log, panel, &trace);
}

bool bg_chart_echoes(bg_log *log, bg_figure *figure, const bg_plot_input *inputs, size_t count,
                     const bg_entries_list *entries) {
    bg_panel *panel = new_panel(log, figure, (bg_panel){BG_PLOT_ECHOES});
    size_t ports = entries->count ? entries->count : 1;
    for (size_t k = 0; panel && k < ports; k++) {
        bg_entry entry = entries->count ? entries->items[k] : (bg_entry){0, 0};
        char label[40];
        snprintf(label, sizeof label, "Port %zu",
                 1 + (figure->device_ports ? bg_entry_of_device(figure->device_ports, entry) : entry).row);
        for (size_t i = 0; i < count && entry.row == entry.column; i++)
            if (inputs[i].harmonic && !add_echoes(log, figure, panel, inputs[i].harmonic, entry.row,
                                                  start_trace(log, inputs, i, ports > 1 ? k : i, label)))
                return false;
    }
    return panel &&
           (panel->traces.count ||
            bg_error(log, BG_NOWHERE, "echoes are of a reflection, such as S11, of a netlist or a Touchstone file"));
}

typedef struct {
    bg_log *log;
    bg_panel *panel;
    const bg_plot_input *input;
    double hz;
    size_t pattern, colour;
} circle_chart;

/* Only the arc that crosses the chart, so that a huge circle is still smooth. */
static bool add_circle(circle_chart *c, bg_circle circle, double ohms, const char *label) {
    bg_trace trace = {.colour = c->colour++, .pattern = c->pattern, .ohms = ohms};
    double distance = cabs(circle.centre);
    double cosine = (distance * distance + circle.radius * circle.radius - 1) / (2 * distance * circle.radius);
    double half = cosine > -1 ? acos(fmin(cosine, 1)) : BG_PI;
    const char *step = c->input->step ? c->input->step : "";
    bg_append_format(c->log, &trace.group, "%s%s%s%s%s", c->input->name, c->input->name[0] ? ", " : "", step,
                     step[0] ? ", " : "", bg_hertz(c->hz).text);
    bg_append(c->log, &trace.label, bg_span_of(label));
    for (int i = 0; i <= CIRCLE_POINTS && isfinite(circle.radius + distance); i++) {
        double complex at =
            circle.centre + circle.radius * cexp(I * (carg(-circle.centre) + half * (2.0 * i / CIRCLE_POINTS - 1)));
        (void)BG_PUSH(c->log, trace.points, (bg_point){c->hz, creal(at), cimag(at)});
    }
    return bg_keep_trace(c->log, c->panel, &trace);
}

static void add_stability_circles(circle_chart *c, const double complex s[4]) {
    for (int of_loads = 0; of_loads < 2; of_loads++) {
        bool inside;
        char label[64];
        bg_circle circle = bg_stability_circle(s, of_loads, &inside);
        bg_stability stability = bg_find_stability(s);
        snprintf(label, sizeof label, "%s: stable %s", of_loads ? "Loads" : "Sources",
                 stability.mu > 1 ? "everywhere"
                 : inside         ? "inside"
                                  : "outside");
        add_circle(c, circle, c->input->network->ohms[of_loads], label);
    }
}

static void add_circles_at(circle_chart *c, size_t point, bg_circle_kinds kinds) {
    static const double less_gain[] = {0.5, 1.5, 3}, more_noise[] = {0.1, 0.5, 1};
    const bg_network *network = c->input->network;
    const double complex *s = bg_matrix_at(network, point);
    char label[100];
    c->hz = network->hz[point];
    c->colour = 0;
    if (kinds.stability)
        add_stability_circles(c, s);
    for (size_t i = 0; kinds.gain && i < BG_COUNT(less_gain); i++) {
        double db = floor(100 * log10(bg_find_stability(s).gain)) / 10 - less_gain[i];
        snprintf(label, sizeof label, "Available gain %s dB", bg_fixed(db, 1).text);
        add_circle(c, bg_gain_circle(s, db), network->ohms[0], label);
    }
    for (size_t i = 0; kinds.noise && i < BG_COUNT(more_noise); i++) {
        bg_noise noise = bg_noise_parameters(s, network->correlation + 4 * point, network->ohms[0]);
        double db = round(100 * (noise.minimum_db + more_noise[i])) / 100;
        snprintf(label, sizeof label, "Noise figure %s dB", bg_fixed(db, 2).text);
        add_circle(c, bg_noise_circle(noise, network->ohms[0], db), network->ohms[0], label);
    }
}

bool bg_chart_circles(bg_log *log, bg_figure *figure, const bg_plot_input *inputs, size_t count,
                      bg_circle_kinds kinds) {
    if (!bg_settle_band(log, figure, inputs, count))
        return false;
    circle_chart c = {
        log, new_panel(log, figure,
                       (bg_panel){BG_PLOT_CIRCLES, "Circles of source impedance, unless they are marked as of loads"})};
    for (c.input = inputs; c.panel && c.input < inputs + count; c.input++) {
        const bg_network *network = c.input->network;
        for (size_t i = 0; network && network->ports == 2 && (!i || i < figure->marker_count); i++, c.pattern++) {
            double hz = figure->marker_count ? figure->markers[i] : (figure->first_hz + figure->last_hz) / 2;
            if (bg_network_covers(network, hz))
                add_circles_at(&c, bg_nearest_point(network, hz), kinds);
        }
    }
    return c.panel && !log->status &&
           (c.panel->traces.count ||
            bg_error(log, BG_NOWHERE,
                     "there is no circle to draw: they are of a two-port that has such data at the marker\n"
                     "keep --marker within its data, which for noise may end sooner; or pick two ports with --ports"));
}
