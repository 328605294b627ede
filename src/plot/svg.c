/* Draws a figure: axes, traces and legends. */
#include "plot/svg.h"

#include "plot/canvas.h"

#include <math.h>
#include <stdio.h>

enum { LEFT = 66, WIDTH = 560, HEIGHT = 250, SMITH_SIZE = 440, ABOVE = 30, BELOW = 50, TITLE_HEIGHT = 26 };
enum { LEGEND_GAP = 18, SAMPLE_WIDTH = 30, LEGEND_ROW = 18 };

static const char *const dashes[] = {"none", "7 4", "1.5 3", "9 3 2 3", "14 4", "4 2", "9 3 2 3 2 3"};
static const char *const shapes[] = {"m-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0z", "m-4-4h8v8h-8z",
                                     "m0-5.5l5.5 9.5h-11z", "m0-6l6 6l-6 6l-6-6z"};

static void put_axes(const bg_canvas *c) {
    for (size_t i = 0; i < c->across.ticks; i++) {
        double x = c->width * bg_across(c->figure, c->across.tick[i].value);
        const char *label = c->across.tick[i].label.text;
        bg_put(c->page, "<path d=\"M%s 0V%s\" stroke=\"%s\"/>\n", PX(x), PX(c->height), label[0] ? "#ddd" : "#f0f0f0");
        if (label[0])
            bg_put_on_canvas(c, x, c->height + 17, "middle", label);
    }
    for (size_t i = 0; i < c->up.ticks; i++) {
        double y = bg_height_of(c, c->up.tick[i].value);
        const char *label = c->up.tick[i].label.text;
        bg_put(c->page,
               "<path d=\"M0 %sH%s\" stroke=\"#ddd\"/>\n<text x=\"-7\" y=\"%s\" text-anchor=\"end\">%s%s</text>\n",
               PX(y), PX(c->width), PX(y + 4), label[0] == '-' ? "\xE2\x88\x92" : "", label + (label[0] == '-'));
    }
    bg_put(c->page, "<rect width=\"%s\" height=\"%s\" fill=\"none\" stroke=\"#333\"/>\n", PX(c->width), PX(c->height));
    bg_put_on_canvas(c, c->width / 2, c->height + 37, "middle", c->across.title.text);
    bg_put(c->page, "<text transform=\"translate(%d %s) rotate(-90)\" text-anchor=\"middle\">%s</text>\n", 16 - LEFT,
           PX(c->height / 2), c->up.title.text);
}

static void put_smith_grid(const bg_canvas *c) {
    static const double values[] = {0.2, 0.5, 1, 2, 5};
    double radius = c->width / 2;
    bg_put(c->page, "<g fill=\"none\" stroke=\"#ccc\"><path d=\"M0 %sH%s\"/>\n", PX(radius), PX(c->width));
    for (size_t i = 0; i < BG_COUNT(values); i++) {
        double v = values[i], re = (v * v - 1) / (v * v + 1), im = 2 * v / (v * v + 1);
        bg_put(c->page, "<circle cx=\"%s\" cy=\"%s\" r=\"%s\"/>\n", PX(radius * (1 + v / (1 + v))), PX(radius),
               PX(radius / (1 + v)));
        for (int side = -1; side <= 1; side += 2)
            bg_put(c->page, "<path d=\"M%s %sA%s %s 0 0 %d %s %s\"/>\n", PX(c->width), PX(radius), PX(radius / v),
                   PX(radius / v), side > 0, PX(radius * (1 + re)), PX(radius * (1 - side * im)));
    }
    bg_put(c->page, "<circle cx=\"%s\" cy=\"%s\" r=\"%s\" stroke=\"#333\"/></g>\n<g font-size=\"10\" fill=\"#555\">\n",
           PX(radius), PX(radius), PX(radius));
    for (size_t i = 0; i < BG_COUNT(values); i++) {
        double v = values[i], re = (v * v - 1) / (v * v + 1), im = 2 * v / (v * v + 1);
        bg_put_on_canvas(c, radius * 2 * v / (1 + v) + 3, radius - 4, "start", bg_number(v, 2).text);
        for (int side = -1; side <= 1; side += 2)
            bg_put(c->page, "<text x=\"%s\" y=\"%s\" text-anchor=\"middle\">%sj%s</text>\n",
                   PX(radius + (radius + 17) * re), PX(radius + 3.5 - (radius + 11) * side * im),
                   side > 0 ? "+" : "\xE2\x88\x92", bg_number(v, 2).text);
    }
    bg_put(c->page, "</g>\n");
    bg_put_on_canvas(c, radius, c->height + 40, "middle",
                     c->panel->kind == BG_PLOT_CIRCLES
                         ? "Impedance over the port's reference"
                         : "Impedance over the port's reference; a dot marks the lowest frequency");
}

/* Opens a path, up to the start of its data. Colours that come round again get other dashes. */
static void open_path(const bg_canvas *c, const bg_trace *trace) {
    if (trace->form == BG_BAND)
        bg_put(c->page, "<path fill=\"%s\" fill-opacity=\"0.25\" d=\"", bg_colour_of(trace).text);
    else if (trace->form == BG_MARKERS)
        bg_put(c->page, "<path fill=\"%s\" stroke=\"#000\" stroke-width=\"0.8\" d=\"", bg_colour_of(trace).text);
    else
        bg_put(c->page,
               "<path fill=\"none\" stroke=\"%s\" stroke-width=\"1.6\" stroke-linejoin=\"round\" "
               "stroke-dasharray=\"%s\" d=\"",
               bg_colour_of(trace).text,
               dashes[(trace->pattern + (trace->is_on_ramp ? 0 : trace->colour / BG_COLOURS)) % BG_COUNT(dashes)]);
}

static void put_values(const bg_canvas *c, const bg_trace *trace) {
    bg_put(c->page, " data-colour=\"%s\" data-ohms=\"%s\" data-values=\"", bg_colour_of(trace).text,
           bg_number(trace->ohms, 9).text);
    for (size_t i = 0; trace->form != BG_BAND && i < trace->points.count; i++) {
        bg_point point = trace->points.items[i];
        bg_put(c->page, "%s%s,%s", i ? " " : "", bg_number(point.hz, 10).text,
               bg_number(point.value / c->up.unit_size, 6).text);
        if (bg_is_round(c->panel))
            bg_put(c->page, ",%s", bg_number(point.imaginary, 6).text);
    }
    bg_put(c->page, "\"");
}

static void put_trace(const bg_canvas *c, size_t number) {
    const bg_trace *trace = &c->panel->traces.items[number];
    double x, y;
    bg_put(c->page, "<g class=\"trace\"");
    if (c->interactive) {
        bg_put(c->page, " data-trace=\"%zu\"", number);
        put_values(c, trace);
    }
    if (trace->form != BG_MARKERS)
        bg_put(c->page, " clip-path=\"url(#%s)\"", bg_is_round(c->panel) ? "smith" : "frame");
    bg_put(c->page, ">");
    open_path(c, trace);
    for (size_t i = 0; i < trace->points.count; i++) {
        bg_locate(c, trace->points.items[i], &x, &y);
        bool wraps = (c->panel->kind == BG_PLOT_PHASE || c->panel->unit == BG_DEGREES) && i &&
                     fabs(trace->points.items[i].value - trace->points.items[i - 1].value) > 180 &&
                     trace->points.count < WIDTH;
        if (trace->form != BG_MARKERS)
            bg_put(c->page, "%c%s %s", i && !wraps ? 'L' : 'M', PX(x), PX(y));
        else if (y >= 0 && y <= c->height)
            bg_put(c->page, "M%s %s%s", PX(x), PX(y), shapes[trace->pattern % BG_COUNT(shapes)]);
    }
    bg_put(c->page, "\"/>");
    bg_locate(c, trace->points.items[0], &x, &y);
    if (trace->form == BG_CURVE && (c->panel->kind == BG_PLOT_SMITH || trace->points.count == 1))
        bg_put(c->page, "<circle cx=\"%s\" cy=\"%s\" r=\"3\" fill=\"%s\"/>", PX(x), PX(y), bg_colour_of(trace).text);
    bg_put(c->page, "</g>\n");
}

static void put_key(const bg_canvas *c, size_t number, size_t row) {
    const bg_trace *trace = &c->panel->traces.items[number];
    bg_put(c->page, "<g class=\"key\" transform=\"translate(%d %zu)\"", WIDTH + LEGEND_GAP, 8 + row * LEGEND_ROW);
    if (c->interactive) {
        bg_put(c->page, " data-trace=\"%zu\" role=\"checkbox\" aria-checked=\"true\" tabindex=\"0\" aria-label=\"",
               number);
        bg_put_escaped(c->page, trace->group.items);
        bg_put(c->page, "%s", trace->group.count ? ": " : "");
        bg_put_escaped(c->page, trace->label.items);
        bg_put(c->page, "\"");
    }
    bg_put(c->page, ">");
    open_path(c, trace);
    if (trace->form == BG_MARKERS)
        bg_put(c->page, "M%d 0%s", SAMPLE_WIDTH / 2, shapes[trace->pattern % BG_COUNT(shapes)]);
    else
        bg_put(c->page, trace->form == BG_BAND ? "M0-5h%dv10H0z" : "M0 0h%d", SAMPLE_WIDTH);
    bg_put(c->page, "\"/><text x=\"%d\" y=\"4\">", SAMPLE_WIDTH + 7);
    bg_put_escaped(c->page, trace->label.items);
    bg_put(c->page, "</text></g>\n");
}

static bool in_same_group(const bg_trace *a, const bg_trace *b) {
    return bg_identical(bg_bytes_span(&a->group), bg_bytes_span(&b->group));
}

static bool starts_group(const bg_panel *panel, size_t number) {
    for (size_t i = 0; i < number; i++)
        if (in_same_group(&panel->traces.items[i], &panel->traces.items[number]))
            return false;
    return true;
}

static void put_legend(const bg_canvas *c) {
    const bg_trace *traces = c->panel->traces.items;
    size_t count = c->panel->traces.count, row = 0;
    for (size_t first = 0; first < count; first++) {
        if (!starts_group(c->panel, first))
            continue;
        if (traces[first].group.count) {
            bg_put(c->page, "<text x=\"%d\" y=\"%zu\" font-weight=\"bold\">", WIDTH + LEGEND_GAP,
                   12 + row++ * LEGEND_ROW);
            bg_put_escaped(c->page, traces[first].group.items);
            bg_put(c->page, "</text>\n");
        }
        for (size_t i = first; i < count; i++)
            if (in_same_group(&traces[i], &traces[first]))
                put_key(c, i, row++);
    }
}

/* Down to the table of the markers. */
static double room_for(const bg_panel *panel) {
    size_t rows = panel->traces.count;
    for (size_t i = 0; i < panel->traces.count; i++)
        rows += panel->traces.items[i].group.count && starts_group(panel, i);
    return ABOVE + fmax((bg_is_round(panel) ? SMITH_SIZE : HEIGHT) + BELOW, (double)(LEGEND_ROW * rows));
}

static void put_panel(bg_canvas *c, double top) {
    const bg_panel *panel = c->panel;
    c->width = bg_is_round(panel) ? SMITH_SIZE : WIDTH;
    c->height = bg_is_round(panel) ? SMITH_SIZE : HEIGHT;
    c->up.unit_size = 1;
    if (panel->kind == BG_PLOT_ECHOES)
        bg_time_axis(panel, &c->across);
    else if (!bg_is_round(panel))
        bg_frequency_axis(c->figure, &c->across);
    if (!bg_is_round(panel))
        bg_value_axis(c->figure, panel, &c->up);
    bg_put(c->page, "<g class=\"panel\" transform=\"translate(%d %s)\"", LEFT, PX(top + ABOVE));
    if (c->interactive)
        bg_put(c->page,
               " data-kind=\"%s\" data-width=\"%s\" data-height=\"%s\" data-first=\"%s\" data-last=\"%s\" "
               "data-unit=\"%s\"",
               panel->kind == BG_PLOT_CIRCLES  ? "circles"
               : panel->kind == BG_PLOT_ECHOES ? "time"
               : bg_is_round(panel)            ? "smith"
               : c->figure->logarithmic        ? "log"
                                               : "linear",
               PX(c->width), PX(c->height), bg_number(c->figure->first_hz, 15).text,
               bg_number(c->figure->last_hz, 15).text, bg_is_round(panel) ? "" : c->up.unit);
    bg_put(c->page, ">\n");
    if (panel->heading)
        bg_put(c->page, "<text y=\"%d\" font-weight=\"bold\">%s</text>\n", bg_is_round(panel) ? -20 : -9,
               panel->heading);
    (bg_is_round(panel) ? put_smith_grid : put_axes)(c);
    if (panel->kind == BG_PLOT_ECHOES)
        bg_put(c->page, "<text y=\"-9\" font-weight=\"bold\">A step under a Kaiser window of \xCE\xB2 = %s</text>\n",
               bg_number(c->figure->window, 4).text);
    bg_put_masks(c);
    static const bg_trace_form bottom_to_top[] = {BG_BAND, BG_CURVE, BG_MARKERS};
    for (size_t layer = 0; layer < BG_COUNT(bottom_to_top); layer++)
        for (size_t i = 0; i < panel->traces.count; i++)
            if (panel->traces.items[i].form == bottom_to_top[layer])
                put_trace(c, i);
    bg_put_markers(c, room_for(panel) - ABOVE);
    put_legend(c);
    bg_put(c->page, "</g>\n");
}

void bg_put_svg(bg_page *page, const bg_figure *figure, bool interactive) {
    double top = figure->title ? TITLE_HEIGHT : 0, height = top,
           width = figure->title ? LEFT + bg_text_width(figure->title, 15) : 0;
    for (size_t i = 0; i < figure->panels.count; i++) {
        const bg_panel *panel = &figure->panels.items[i];
        height += room_for(panel) + bg_marker_table_height(figure, panel);
        width = fmax(width, LEFT + bg_marker_table_width(figure, panel) + 18);
        for (size_t j = 0; j < panel->traces.count; j++) {
            const bg_trace *trace = &panel->traces.items[j];
            double key =
                fmax(SAMPLE_WIDTH + bg_text_width(trace->label.items, 12), bg_text_width(trace->group.items, 12));
            width = fmax(width, LEFT + WIDTH + LEGEND_GAP + key + 18);
        }
    }
    bg_put(page,
           "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%s\" height=\"%s\" viewBox=\"0 0 %s %s\" "
           "font-family=\"Helvetica, Arial, sans-serif\" font-size=\"12\">\n<rect width=\"100%%\" height=\"100%%\" "
           "fill=\"#fff\"/>\n"
           "<defs><clipPath id=\"frame\"><rect y=\"-1\" width=\"%d\" height=\"%d\"/></clipPath>\n"
           "<clipPath id=\"smith\"><rect x=\"-25\" y=\"-25\" width=\"%d\" height=\"%d\"/></clipPath></defs>\n",
           PX(ceil(width)), PX(height), PX(ceil(width)), PX(height), WIDTH, HEIGHT + 2, SMITH_SIZE + 50,
           SMITH_SIZE + 50);
    if (figure->title) {
        bg_put(page, "<text x=\"%d\" y=\"22\" font-size=\"15\" font-weight=\"bold\">", LEFT);
        bg_put_escaped(page, figure->title);
        bg_put(page, "</text>\n");
    }
    bg_canvas c = {.page = page, .figure = figure, .interactive = interactive};
    for (size_t i = 0; i < figure->panels.count; i++) {
        c.panel = &figure->panels.items[i];
        bg_figure view = bg_view_of(figure, c.panel);
        c.figure = &view;
        put_panel(&c, top);
        top += room_for(c.panel) + bg_marker_table_height(figure, c.panel);
    }
    bg_put(page, "</svg>\n");
}
