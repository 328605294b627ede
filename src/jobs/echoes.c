#include "jobs/echoes.h"

#include "network/causal.h"
#include "network/time.h"

enum { FEWEST_STEPS = 500 };
/* From one number of steps to the next. No simple ratio, or a late echo could come round to one place in both. */
#define FINER 3.30278

/* Quietly, since a block's data that stops short of 0 Hz is no fault here. */
static bool try_steps(const bg_subject *subject, size_t fewest, bg_network *result) {
    bg_grid own = bg_grid_of(subject->network.hz, subject->network.points), grid = bg_harmonic_grid(&own, fewest);
    bg_log quiet;
    bg_log_start(&quiet, NULL);
    return own.last > 0 && bg_subject_at(&quiet, subject, &grid, result);
}

static bool refine(bg_log *log, const bg_subject *subject, bg_network *result) {
    bg_network finer;
    while (result->points <= BG_MOST_HARMONICS &&
           try_steps(subject, (size_t)(FINER * (double)result->points), &finer)) {
        bool have_ended = bg_echoes_have_ended(log, result, &finer);
        bg_network_free(have_ended ? &finer : result);
        if (have_ended)
            return true;
        *result = finer;
    }
    if (!log->status && !bg_echoes_have_ended(log, result, result))
        bg_warn_of(log, BAGLEY_DOUBTFUL_DATA, BG_NOWHERE,
                   "the echoes of '%s' last longer than the %s that can be followed, so only their start is right\n"
                   "a sweep that ends lower follows them for longer",
                   subject->path, bg_quantity(0.5 / result->hz[1], 3, "s").text);
    return !log->status;
}

bool bg_subject_from_dc(bg_log *log, bg_subject *subject, bg_network *result) {
    const bg_network *own = &subject->network;
    *result = (bg_network){0};
    if (!own->points && !bg_subject_simulate(log, subject, NULL))
        return false;
    if (subject->netlist && try_steps(subject, FEWEST_STEPS, result))
        return refine(log, subject, result);
    return bg_resample_from_dc(own, log, subject->path, result) &&
           (bg_first_hz(own) > BG_WIDE_GAP * bg_last_hz(own) ||
            bg_fill_below_data(log, subject->path, bg_first_hz(own), result));
}
