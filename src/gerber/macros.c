#include "gerber/macros.h"

enum { DEEPEST = 20, MOST_VALUES = 2 * 5000 + 5 };
enum { CIRCLE = 1, OLD_LINE = 2, OUTLINE = 4, POLYGON = 5, LINE = 20, BAR = 21 };
#define LARGEST 1e6

typedef struct {
    bg_span rest;
    const double *variables;
    bool is_faulty;
} calculator;

bool bg_scan_plain_number(bg_span *text, double *value) {
    size_t at = text->length && (text->at[0] == '-' || text->at[0] == '+'), digits = 0;
    double size = 0, scale = 1;
    for (bool after_point = false;
         at < text->length && (bg_is_digit(text->at[at]) || (text->at[at] == '.' && !after_point)); at++) {
        if (text->at[at] == '.') {
            after_point = true;
        } else if (digits++ < 30 || !after_point) {
            size = 10 * size + (text->at[at] - '0');
            scale *= after_point ? 10 : 1;
        }
    }
    if (!digits || !(size / scale < LARGEST))
        return false;
    *value = (text->at[0] == '-' ? -size : size) / scale;
    *text = bg_after(*text, at);
    return true;
}

static bool take(calculator *c, const char *one_of) {
    while (c->rest.length && (unsigned char)c->rest.at[0] <= ' ')
        c->rest = bg_after(c->rest, 1);
    if (!c->rest.length || !strchr(one_of, c->rest.at[0]))
        return false;
    c->rest = bg_after(c->rest, 1);
    return true;
}

static size_t read_variable(calculator *c) {
    double number = 0;
    c->is_faulty |= !bg_scan_plain_number(&c->rest, &number) || number < 1 || number > BG_MOST_MACRO_VARIABLES;
    return c->is_faulty ? 0 : (size_t)number - 1;
}

/* A sum of products. It calls itself for brackets. */
static double read_sum(calculator *c, int depth) {
    double sum = 0, product = 1;
    for (bool divides = false; !c->is_faulty;) {
        double factor = 0;
        while (take(c, "+-"))
            product *= c->rest.at[-1] == '-' ? -1 : 1;
        if (take(c, "$")) {
            factor = c->variables[read_variable(c)];
        } else if (depth < DEEPEST && take(c, "(")) {
            factor = read_sum(c, depth + 1);
            c->is_faulty |= !take(c, ")");
        } else {
            c->is_faulty |= !bg_scan_plain_number(&c->rest, &factor);
        }
        product = divides ? product / factor : product * factor;
        divides = take(c, "/");
        if (divides || take(c, "xX"))
            continue;
        sum += product;
        if (!take(c, "+-"))
            break;
        product = c->rest.at[-1] == '-' ? -1 : 1;
    }
    c->is_faulty |= !(fabs(sum) < LARGEST);
    return sum;
}

void bg_add_regular_polygon(bg_log *log, bg_region *region, bg_xy centre, bg_xy first_corner, size_t corners) {
    for (size_t i = 0; i < corners; i++)
        bg_add_point(log, region, centre + first_corner * bg_heading(2 * BG_PI * (double)i / (double)corners));
    bg_close_contour(log, region, false);
}

/* `v` starts with the code and the exposure. False if it has the wrong number of values, or is of another kind. */
static bool add_primitive(bg_log *log, const double *v, size_t count, double unit, bg_region *shape) {
    int code = (int)v[0];
    bg_xy turn = unit * (code == CIRCLE && count == 5 ? 1 : bg_heading(v[count - 1] * BG_RADIANS_PER_DEGREE));
    if (code == CIRCLE && (count == 5 || count == 6)) {
        bg_add_disc(log, shape, turn * CMPLX(v[3], v[4]), unit * v[2]);
    } else if ((code == LINE || code == OLD_LINE) && count == 8) {
        bg_add_bar(log, shape, turn * CMPLX(v[3], v[4]), turn * CMPLX(v[5], v[6]), unit * v[2]);
    } else if (code == BAR && count == 7) {
        bg_add_bar(log, shape, turn * CMPLX(v[4] - v[2] / 2, v[5]), turn * CMPLX(v[4] + v[2] / 2, v[5]), unit * v[3]);
    } else if (code == POLYGON && count == 7 && v[2] >= 3 && v[2] <= 12) {
        bg_add_regular_polygon(log, shape, turn * CMPLX(v[3], v[4]), turn * v[5] / 2, (size_t)v[2]);
    } else if (code == OUTLINE && count >= 10 && (double)count == 2 * v[2] + 6) {
        for (size_t i = 3; i + 2 < count; i += 2)
            bg_add_point(log, shape, turn * CMPLX(v[i], v[i + 1]));
        bg_close_contour(log, shape, false);
    } else {
        return false;
    }
    return true;
}

static bool run_statement(bg_log *log, bg_clipper *clipper, bg_span statement, double *variables, double unit,
                          bg_region *shape) {
    calculator c = {statement, variables};
    bg_doubles values = {0};
    bg_region clear = {0};
    if (take(&c, "$")) {
        size_t variable = read_variable(&c);
        c.is_faulty |= !take(&c, "=");
        variables[variable] = read_sum(&c, 0);
    } else {
        while (BG_PUSH(log, values, read_sum(&c, 0)) && values.count < MOST_VALUES && take(&c, ","))
            continue;
    }
    take(&c, "");
    c.is_faulty |= c.rest.length > 0;
    if (values.count && !c.is_faulty)
        c.is_faulty = values.count < 5 ||
                      !add_primitive(log, values.items, values.count, unit, values.items[1] == 0 ? &clear : shape);
    bool done = !c.is_faulty && (!clear.contours.count ||
                                 (bg_join_region(clipper, shape, 1e-9) && bg_subtract_region(clipper, shape, &clear)));
    free(values.items);
    bg_region_free(&clear);
    if (c.is_faulty)
        bg_error(log, statement,
                 "cannot read this part of an aperture macro\ncircles, lines, outlines and polygons are read, but not "
                 "thermals or moires");
    return done && bg_check_limit(log, statement, BG_LIMIT_GERBER_POINTS, (double)shape->points.count);
}

bool bg_run_macro(bg_log *log, bg_clipper *clipper, bg_span body, double variables[BG_MOST_MACRO_VARIABLES],
                  double unit, bg_region *shape) {
    while (body.length) {
        calculator c = {bg_split(&body, '*')};
        take(&c, "");
        bool is_comment = c.rest.length && c.rest.at[0] == '0';
        if (c.rest.length && !is_comment && !run_statement(log, clipper, c.rest, variables, unit, shape))
            return false;
    }
    return true;
}
