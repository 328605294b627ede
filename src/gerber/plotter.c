#include "gerber/plotter.h"

/* Shapes that abut may be this far apart, or two steps of the coordinates, once they have been rounded. */
#define LEAST_CRACK 0.2e-6

static const bg_aperture *aperture_in_use(const bg_plotter *plotter, bg_span where) {
    const bg_aperture *aperture =
        plotter->aperture.length ? bg_find_aperture(&plotter->apertures, plotter->aperture) : NULL;
    if (!aperture)
        bg_error(plotter->apertures.log, where, "no aperture that the file has defined is chosen here");
    return aperture;
}

static bool check_size(const bg_plotter *plotter, bg_span where) {
    return bg_check_limit(plotter->apertures.log, where, BG_LIMIT_GERBER_POINTS,
                          (double)(plotter->points + plotter->drawn.points.count));
}

static double sweep_about(const bg_plotter *plotter, bg_xy centre, bg_xy to) {
    double sign = plotter->mode == BG_CLOCKWISE ? -1 : 1, angle = sign * bg_turn(plotter->at - centre, to - centre);
    bool is_whole = to == plotter->at && !plotter->in_one_quadrant;
    return sign * (angle < 0 || is_whole ? angle + 2 * BG_PI : angle);
}

/* In the old single-quadrant mode the offset has no signs: the centre is the one that fits. */
static bg_xy find_centre(const bg_plotter *plotter, bg_xy to, bg_xy offset) {
    bg_xy best = plotter->at + offset;
    double least = INFINITY;
    for (int signs = 0; plotter->in_one_quadrant && signs < 4; signs++) {
        bg_xy centre =
            plotter->at + CMPLX(signs & 1 ? -creal(offset) : creal(offset), signs & 2 ? -cimag(offset) : cimag(offset));
        double misfit = fabs(bg_length(to - centre) - bg_length(offset));
        if (fabs(sweep_about(plotter, centre, to)) < 0.51 * BG_PI && misfit < least) {
            best = centre;
            least = misfit;
        }
    }
    return best;
}

static void add_curved_stroke(bg_plotter *plotter, bg_xy centre, bg_xy to, double width) {
    bg_log *log = plotter->apertures.log;
    double sweep = sweep_about(plotter, centre, to), radius = bg_length(plotter->at - centre);
    for (int half = 0; half < 2 && radius > 0; half++) {
        bg_xy first = bg_direction(plotter->at - centre) * bg_heading(half * sweep / 2),
              last = first * bg_heading(sweep / 2);
        bg_add_arc(log, &plotter->drawn, centre, centre + first * (radius + width / 2), sweep / 2);
        bg_add_arc(log, &plotter->drawn, centre, centre + last * fmax(0, radius - width / 2), -sweep / 2);
        bg_close_contour(log, &plotter->drawn, false);
    }
    bg_add_disc(log, &plotter->drawn, plotter->at, width);
    bg_add_disc(log, &plotter->drawn, to, width);
}

/* The rectangle at each end, and what each of its sides sweeps. */
static void add_square_stroke(bg_plotter *plotter, const bg_region *shape, bg_xy to) {
    bg_log *log = plotter->apertures.log;
    bg_add_region(log, &plotter->drawn, shape, (bg_pose){to, 1, false});
    for (size_t i = 0; shape->contours.count && i < 4; i++) {
        bg_xy a = shape->points.items[i], b = shape->points.items[(i + 1) % 4];
        BG_ADD_POLYGON(log, &plotter->drawn, plotter->at + a, plotter->at + b, to + b, to + a);
    }
}

static bool stroke(bg_plotter *plotter, bg_span where, bg_xy to, bg_xy centre) {
    const bg_aperture *aperture = aperture_in_use(plotter, where);
    if (!aperture)
        return false;
    if (aperture->is_rectangle && plotter->mode == BG_STRAIGHT)
        add_square_stroke(plotter, &aperture->shape, to);
    else if (aperture->diameter < 0)
        return bg_error(plotter->apertures.log, where,
                        "a line can be drawn only with a plain circle, or straight with a rectangle");
    else if (aperture->diameter > 0 && plotter->mode == BG_STRAIGHT)
        bg_add_stroke(plotter->apertures.log, &plotter->drawn, plotter->at, to, aperture->diameter);
    else if (aperture->diameter > 0)
        add_curved_stroke(plotter, centre, to, aperture->diameter);
    return true;
}

bool bg_plot_draw(bg_plotter *plotter, bg_span where, bg_xy to, bg_xy offset) {
    bg_log *log = plotter->apertures.log;
    bg_xy centre = find_centre(plotter, to, offset);
    double radius = bg_length(plotter->at - centre);
    if (plotter->mode != BG_STRAIGHT &&
        fabs(bg_length(to - centre) - radius) > 0.02 * radius + 10 * plotter->resolution)
        return bg_error(log, where, "this arc's ends are not on one circle");
    if (plotter->in_region) {
        bg_add_point(log, &plotter->drawn, plotter->at);
        if (plotter->mode != BG_STRAIGHT && radius > 0 && to != centre) {
            size_t before = plotter->drawn.points.count;
            bg_add_arc(log, &plotter->drawn, centre, plotter->at, sweep_about(plotter, centre, to));
            plotter->drawn.points.count -= plotter->drawn.points.count > before; /* the file's own end replaces it */
        }
        bg_add_point(log, &plotter->drawn, to);
    } else if (!stroke(plotter, where, to, centre)) {
        return false;
    }
    plotter->at = to;
    return check_size(plotter, where);
}

bool bg_plot_flash(bg_plotter *plotter, bg_span where, bg_xy at) {
    if (plotter->in_region)
        return bg_error(plotter->apertures.log, where, "a flash cannot stand inside a region");
    const bg_aperture *aperture = aperture_in_use(plotter, where);
    plotter->at = at;
    if (aperture)
        bg_add_region(plotter->apertures.log, &plotter->drawn, &aperture->shape, (bg_pose){at, 1, false});
    return aperture && check_size(plotter, where);
}

void bg_plot_move(bg_plotter *plotter, bg_xy to) {
    bg_close_contour(plotter->apertures.log, &plotter->drawn, false);
    plotter->at = to;
}

bool bg_plot_layer(bg_plotter *plotter, bg_span where) {
    bg_clipper *clipper = plotter->apertures.clipper;
    if (!plotter->drawn.contours.count)
        return true;
    /* Each layer goes over all the copper again, which counts towards the limit. */
    plotter->points += plotter->drawn.points.count + plotter->copper->points.count / 10;
    if (!plotter->is_clear)
        bg_add_region(plotter->apertures.log, plotter->copper, &plotter->drawn, BG_UNMOVED);
    bool done = plotter->is_clear
                    ? bg_subtract_region(clipper, plotter->copper, &plotter->drawn)
                    : bg_join_region(clipper, plotter->copper, fmax(LEAST_CRACK, 2 * plotter->resolution));
    plotter->drawn.points.count = plotter->drawn.contours.count = 0;
    return done && check_size(plotter, where);
}
