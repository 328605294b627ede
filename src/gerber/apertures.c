#include "gerber/apertures.h"

#include "gerber/macros.h"

void bg_apertures_free(bg_apertures *all) {
    for (size_t i = 0; i < all->apertures.count; i++)
        bg_region_free(&all->apertures.items[i].shape);
    free(all->apertures.items);
    free(all->macros.items);
    bg_names_free(&all->macro_names);
    bg_names_free(&all->aperture_names);
}

bool bg_define_macro(bg_apertures *all, bg_span text) {
    bg_span name = bg_trim(bg_split(&text, '*'));
    if (bg_names_find(&all->macro_names, 0, name))
        return bg_error(all->log, name, "the macro '%.*s' is defined twice", BG_SHOW(name));
    return BG_PUSH(all->log, all->macros, text) &&
           bg_names_add(all->log, &all->macro_names, 0, name, all->macros.count - 1);
}

static bg_span without_zeros(bg_span digits) {
    while (digits.length > 1 && digits.at[0] == '0')
        digits = bg_after(digits, 1);
    return digits;
}

const bg_aperture *bg_find_aperture(const bg_apertures *all, bg_span digits) {
    const bg_name *found = bg_names_find(&all->aperture_names, 0, without_zeros(digits));
    return found ? &all->apertures.items[found->value] : NULL;
}

void bg_add_stroke(bg_log *log, bg_region *region, bg_xy from, bg_xy to, double width) {
    bg_xy left = I * (from == to ? 1 : bg_direction(to - from)) * width / 2;
    bg_add_arc(log, region, from, from + left, BG_PI);
    bg_add_arc(log, region, to, to - left, BG_PI);
    bg_close_contour(log, region, false);
}

/* Returns how many of the values it has used; one more is the diameter of a hole in it. 0 if it is no such shape. */
static size_t add_standard_shape(bg_apertures *all, bg_span name, const double *v, size_t count,
                                 bg_aperture *aperture) {
    double unit = all->unit;
    if (bg_is(name, "C") && count >= 1) {
        aperture->diameter = count == 1 ? unit * v[0] : -1;
        bg_add_disc(all->log, &aperture->shape, 0, unit * v[0]);
        return 1;
    }
    if (bg_is(name, "R") && count >= 2) {
        aperture->is_rectangle = count == 2;
        bg_add_bar(all->log, &aperture->shape, -unit * v[0] / 2, unit * v[0] / 2, unit * v[1]);
        return 2;
    }
    if (bg_is(name, "O") && count >= 2) {
        bg_xy half = unit * (v[0] > v[1] ? 1 : I) * fabs(v[0] - v[1]) / 2;
        bg_add_stroke(all->log, &aperture->shape, -half, half, unit * fmin(v[0], v[1]));
        return 2;
    }
    if (!bg_is(name, "P") || count < 2 || v[1] < 3 || v[1] > 12)
        return 0;
    bg_add_regular_polygon(all->log, &aperture->shape, 0, unit * v[0] / 2 * bg_heading(v[2] * BG_RADIANS_PER_DEGREE),
                           (size_t)v[1]);
    return 3;
}

static bool make_shape(bg_apertures *all, bg_span name, bg_span parameters, bg_aperture *aperture) {
    double values[BG_MOST_MACRO_VARIABLES] = {0};
    size_t count = 0;
    while (parameters.length) {
        bg_span word = bg_trim(bg_split(&parameters, 'X')), rest = word;
        if (count == BG_MOST_MACRO_VARIABLES || !bg_scan_plain_number(&rest, &values[count++]) || rest.length)
            return bg_error(all->log, word, "cannot read '%.*s' as a size of an aperture", BG_SHOW(word));
    }
    const bg_name *macro = bg_names_find(&all->macro_names, 0, name);
    if (macro)
        return bg_run_macro(all->log, all->clipper, all->macros.items[macro->value], values, all->unit,
                            &aperture->shape);
    size_t used = add_standard_shape(all, name, values, count, aperture);
    if (!used || count > used + 1)
        return bg_error(all->log, name, "'%.*s' with %zu sizes is neither a standard aperture nor a macro of this file",
                        BG_SHOW(name), count);
    bg_region hole = {0};
    bg_add_disc(all->log, &hole, 0, all->unit * values[used]);
    bool done = !hole.contours.count || bg_subtract_region(all->clipper, &aperture->shape, &hole);
    bg_region_free(&hole);
    return done;
}

bool bg_define_aperture(bg_apertures *all, bg_span text) {
    bg_span digits = bg_starts_with(text, "D") ? bg_leading(bg_after(text, 1), bg_is_digit) : BG_NOWHERE;
    if (!digits.length || bg_find_aperture(all, digits))
        return bg_error(all->log, text, "an aperture needs a number of its own, as in %%ADD10C,0.5*%%");
    bg_span parameters = bg_after(text, 1 + digits.length), name = bg_trim(bg_split(&parameters, ','));
    if (!BG_PUSH(all->log, all->apertures, (bg_aperture){.diameter = -1}))
        return false;
    return bg_check_limit(all->log, text, BG_LIMIT_GERBER_POINTS, 50 * (double)all->apertures.count) &&
           make_shape(all, name, parameters, &all->apertures.items[all->apertures.count - 1]) &&
           bg_names_add(all->log, &all->aperture_names, 0, without_zeros(digits), all->apertures.count - 1);
}
