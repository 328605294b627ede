/* What is drawn with the traces to help read them: the masks of goals, and markers with their values. */
#include "plot/canvas.h"

#include "base/constants.h"
#include <math.h>
#include <stdio.h>

enum { ROW = 16, COLUMN = 120, SMITH_COLUMN = 230, SPOT_HALF_WIDTH = 5, SWATCH = 16 };

#define MINUS "\xE2\x88\x92"

static void put_forbidden(const bg_canvas *c, double left, double right, double limit, double edge) {
    double y = fmin(fmax(bg_height_of(c, limit), -2), c->height + 2);
    if (isfinite(limit))
        bg_put(c->page,
               "<path d=\"M%s %sH%sV%sH%sz\" fill-opacity=\"0.1\" stroke=\"none\"/>"
               "<path d=\"M%s %sH%s\" stroke-width=\"2.5\"/>\n",
               PX(left), PX(y), PX(right), PX(edge), PX(left), PX(left), PX(y), PX(right));
}

void bg_put_masks(const bg_canvas *c) {
    for (size_t i = 0; i < c->panel->masks.count; i++) {
        const bg_goal_mask *mask = &c->panel->masks.items[i];
        double widening = mask->first_hz == mask->last_hz ? SPOT_HALF_WIDTH : 0;
        double left = fmax(-1, c->width * bg_across(c->figure, mask->first_hz) - widening);
        double right = fmin(c->width + 1, c->width * bg_across(c->figure, mask->last_hz) + widening);
        if (!(left < right))
            continue;
        bg_text colour = bg_colour_of(&(bg_trace){.colour = mask->colour});
        bg_put(c->page, "<g class=\"mask\" clip-path=\"url(#frame)\" fill=\"%s\" stroke=\"%s\">", colour.text,
               colour.text);
        put_forbidden(c, left, right, mask->highest, 0);
        put_forbidden(c, left, right, mask->lowest, c->height);
        bg_put(c->page, "</g>\n");
    }
}

static size_t marked_traces(const bg_figure *figure, const bg_panel *panel) {
    size_t count = 0;
    for (size_t i = 0; figure->marker_count && panel->kind != BG_PLOT_ECHOES && panel->kind != BG_PLOT_CIRCLES &&
                       i < panel->traces.count;
         i++)
        count += panel->traces.items[i].form == BG_CURVE;
    return count;
}

static double names_width(const bg_panel *panel) {
    double width = 0;
    for (const bg_trace *trace = panel->traces.items; trace < panel->traces.items + panel->traces.count; trace++)
        width = fmax(width, SWATCH + bg_text_width(trace->group.items, 12) + bg_text_width(trace->label.items, 12));
    return width;
}

static double column_end(const bg_panel *panel, size_t marker) {
    return names_width(panel) + (double)(marker + 1) * (bg_is_round(panel) ? SMITH_COLUMN : COLUMN);
}

double bg_marker_table_width(const bg_figure *figure, const bg_panel *panel) {
    return marked_traces(figure, panel) ? column_end(panel, figure->marker_count - 1) : 0;
}

double bg_marker_table_height(const bg_figure *figure, const bg_panel *panel) {
    size_t rows = marked_traces(figure, panel);
    return rows ? (double)(ROW * (rows + 2)) : 0;
}

static void put_signed(const bg_canvas *c, bg_text number) {
    bg_put(c->page, "%s%s", number.text[0] == '-' ? MINUS : "", number.text + (number.text[0] == '-'));
}

static void put_reading(const bg_canvas *c, const bg_trace *trace, bg_point point) {
    double complex s = CMPLX(point.value, point.imaginary), z = trace->ohms * (1 + s) / (1 - s);
    if (!bg_is_round(c->panel)) {
        double value = point.value / c->up.unit_size;
        put_signed(c, fabs(value) < 1e5 ? bg_fixed(value, 3) : bg_number(value, 4));
        bg_put(c->page, " %s", c->up.unit);
        return;
    }
    bg_put(c->page, "%s \xE2\x88\xA0 ", bg_fixed(cabs(s), 3).text);
    put_signed(c, bg_fixed(bg_degrees(s), 1));
    bg_put(c->page, "\xC2\xB0");
    if (trace->ohms > 0 && cabs(z) < 1e6) {
        bg_put(c->page, ", ");
        put_signed(c, bg_fixed(creal(z), 1));
        bg_put(c->page, " %s j%s \xCE\xA9", cimag(z) < 0 ? MINUS : "+", bg_fixed(fabs(cimag(z)), 1).text);
    }
}

static void put_marked_trace(const bg_canvas *c, const bg_trace *trace, double row) {
    bg_put(c->page, "<rect y=\"%s\" width=\"10\" height=\"10\" fill=\"%s\"/><text x=\"%d\" y=\"%s\">", PX(row - 9),
           bg_colour_of(trace).text, SWATCH, PX(row));
    bg_put_escaped(c->page, trace->group.items);
    bg_put(c->page, "%s", trace->group.count ? ": " : "");
    bg_put_escaped(c->page, trace->label.items);
    bg_put(c->page, "</text>\n");
    for (size_t i = 0; i < c->figure->marker_count; i++) {
        double x, y;
        if (isnan(trace->marked[i].value))
            continue;
        bg_put(c->page, "<text class=\"reading\" x=\"%s\" y=\"%s\" text-anchor=\"end\">", PX(column_end(c->panel, i)),
               PX(row));
        put_reading(c, trace, trace->marked[i]);
        bg_put(c->page, "</text>\n");
        bg_locate(c, trace->marked[i], &x, &y);
        if (x < 0 || x > c->width + 1 || y < 0 || y > c->height)
            continue;
        bg_put(c->page, "<circle cx=\"%s\" cy=\"%s\" r=\"3.5\" fill=\"#fff\" stroke=\"%s\" stroke-width=\"1.6\"/>\n",
               PX(x), PX(y), bg_colour_of(trace).text);
        if (bg_is_round(c->panel))
            bg_put(c->page, "<text x=\"%s\" y=\"%s\" font-weight=\"bold\">%zu</text>\n", PX(x + 6), PX(y - 5), i + 1);
    }
}

void bg_put_markers(const bg_canvas *c, double top) {
    if (!marked_traces(c->figure, c->panel))
        return;
    bg_put(c->page, "<g class=\"markers\" pointer-events=\"none\">");
    for (size_t i = 0; i < c->figure->marker_count; i++) {
        double x = c->width * bg_across(c->figure, c->figure->markers[i]);
        if (!bg_is_round(c->panel))
            bg_put(c->page,
                   "<path d=\"M%s 0V%s\" stroke=\"#555\" stroke-dasharray=\"3 3\"/><text x=\"%s\" y=\"13\" "
                   "font-weight=\"bold\">%zu</text>\n",
                   PX(x), PX(c->height), PX(x + 4), i + 1);
        bg_put(c->page, "<text x=\"%s\" y=\"%s\" text-anchor=\"end\" font-weight=\"bold\">%zu: %s</text>\n",
               PX(column_end(c->panel, i)), PX(top + ROW), i + 1, bg_quantity(c->figure->markers[i], 7, "Hz").text);
    }
    double row = top + ROW;
    for (const bg_trace *trace = c->panel->traces.items; trace < c->panel->traces.items + c->panel->traces.count;
         trace++)
        if (trace->form == BG_CURVE)
            put_marked_trace(c, trace, row += ROW);
    bg_put(c->page, "</g>\n");
}
