/* Feeds of different lengths, which bring the outputs to one phase. */
#include "divider/synthesis.h"

#include "base/constants.h"

enum { ROOTS_TRIED = 8 };
/* The rest of a delay stays straight, so that it can be tuned. */
#define MOST_FOLDED 0.85

void bg_equalise_phases(const bg_request *request, bg_ring *ring) {
    const double nudge = 1e-4;
    double complex centre[BG_MOST_SECTIONS], above[BG_MOST_SECTIONS];
    bg_ring_response(request, ring, request->hz, centre);
    bg_ring_response(request, ring, request->hz * (1 + nudge), above);
    double least = INFINITY, longest = bg_total_degrees(ring) / 2;
    for (size_t k = 0; k < bg_own_outputs(ring); k++) {
        double complex lead = centre[k + 1] / centre[1];
        double degrees = carg(lead) / BG_RADIANS_PER_DEGREE;
        double by_delay = carg(above[k + 1] / above[1] / lead) / BG_RADIANS_PER_DEGREE / nudge;
        ring->delay[k].degrees = degrees + 360 * round((fmax(-longest, fmin(by_delay, longest)) - degrees) / 360);
        least = fmin(least, ring->delay[k].degrees);
    }
    for (size_t k = 0; k < bg_own_outputs(ring); k++)
        ring->delay[k].degrees -= least;
    bg_mirror(ring);
}

double bg_meander_length(const bg_meander *meander) {
    return (double)meander->bumps * 2 * (BG_PI * meander->radius + meander->leg);
}

/* The feeds spread out from the ring, so a meander that starts further out has more room and less to fold.
 * `spread` is the room that it gains for each metre, and `room` what it has at the ring. */
static void plan_meander(const bg_ring *ring, double room, double spread, bg_delay *delay) {
    bg_meander tried = delay->meander;
    double most_saved = delay->length / 4;
    for (int place = 0; place < ROOTS_TRIED; place++) {
        tried.root = ring->feed_length + delay->length * place / ROOTS_TRIED;
        double folded = MOST_FOLDED * delay->length + ring->feed_length - tried.root;
        for (tried.bumps = 1; tried.bumps < 50; tried.bumps++) {
            tried.leg = fmin(room + spread * tried.root - 2 * tried.radius,
                             folded / (double)(2 * tried.bumps) - BG_PI * tried.radius);
            double saved = bg_meander_length(&tried) - (double)tried.bumps * 4 * tried.radius;
            if (tried.leg >= tried.radius && saved > 1.05 * most_saved) {
                delay->meander = tried;
                most_saved = saved;
            }
        }
    }
}

void bg_plan_meanders(const bg_spacing *spacing, bg_ring *ring) {
    double radius = 0, widest = ring->feed_width;
    for (size_t k = 0; k < ring->sections; k++)
        radius += bg_length_between_centres(ring, k) / (2 * BG_PI);
    for (size_t k = 0; k < ring->matching; k++)
        widest = fmax(widest, ring->match[k].width);
    for (size_t k = 0; k < bg_own_outputs(ring); k++) {
        double before = bg_length_between_centres(ring, k), after = bg_length_between_centres(ring, k + 1);
        double spread = tan(fmin(fmax(before, after) / radius / 2, BG_PI / 4));
        bg_delay *delay = &ring->delay[k];
        delay->meander =
            (bg_meander){.radius = fmax(1.5 * ring->feed_width, (ring->feed_width + spacing->clearance) / 2),
                         .to_the_left = before > after};
        if (delay->length > 2 * radius)
            plan_meander(ring, spread * radius - (widest + spacing->clearance) / 2 * hypot(1, spread), spread, delay);
    }
    bg_mirror(ring);
}
