#include "plot/canvas.h"

#include <math.h>
#include <stdio.h>

/* Okabe and Ito's colours, which stay apart in the common kinds of colour blindness; their yellow is too pale. */
static const char *const colours[BG_COLOURS] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                                "#e69f00", "#56b4e9", "#000000"};

double bg_height_of(const bg_canvas *c, double value) {
    return c->height * (1 - (value - c->up.low) / (c->up.high - c->up.low));
}

void bg_locate(const bg_canvas *c, bg_point point, double *x, double *y) {
    *x = c->width * (bg_is_round(c->panel) ? (1 + point.value) / 2 : bg_across(c->figure, point.hz));
    *y = bg_is_round(c->panel) ? c->height * (1 - point.imaginary) / 2 : bg_height_of(c, point.value);
    *x = fmin(fmax(*x, -9999), 9999);
    *y = fmin(fmax(*y, -9999), 9999);
}

void bg_put_on_canvas(const bg_canvas *c, double x, double y, const char *anchor, const char *text) {
    bg_put(c->page, "<text x=\"%s\" y=\"%s\" text-anchor=\"%s\">%s</text>\n", PX(x), PX(y), anchor, text);
}

/* A ramp runs from dark violet through blue and green to orange, getting lighter all the way. */
bg_text bg_colour_of(const bg_trace *trace) {
    static const double stops[][3] = {{60, 10, 100}, {40, 90, 180}, {20, 150, 140}, {120, 175, 50}, {245, 160, 20}};
    if (trace->is_on_ramp)
        return bg_ramp_colour(stops, BG_COUNT(stops), trace->ramp);
    bg_text colour;
    snprintf(colour.text, sizeof colour.text, "%s", colours[trace->colour % BG_COUNT(colours)]);
    return colour;
}

double bg_text_width(const char *text, double size) {
    double width = 0;
    for (; *text; text++)
        width += (unsigned char)*text >= 0xE0 ? 1.05 : bg_starts_character(*text) ? 0.6 : 0;
    return width * size;
}
