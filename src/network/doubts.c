#include "network/doubts.h"

#include "base/constants.h"
#include "base/format.h"

#include "network/measure.h"
#include <math.h>

/* A delay turns the phase backwards. A steady turn forwards is most likely one of over 180 degrees backwards, and one
 * near 180 could be either. A notch turns quickly too, but only for a step or two, and not at a steady level. */
#define DOUBTFUL_DELAY_DEGREES 150.0
#define DOUBTFUL_ADVANCE_DEGREES 20.0
#define FAINTEST_LEVEL 0.02
enum { STEADY_STEPS = 4, MOST_SUMMED_SPOTS = 2000 };
/* 0.04 dB, which a good measurement of a part without loss may show. */
#define NOISY_GAIN 1.005

/* -180 dB: some programs write that, or less, for 0. */
#define UNMEASURED 1.1e-9

static bool is_doubtful_step(const bg_network *network, size_t point, size_t entry) {
    double complex from = bg_matrix_at(network, point)[entry];
    double complex to = bg_matrix_at(network, point + 1)[entry];
    double complex turn = to * conj(from);
    if (creal(turn) > 3 * fabs(cimag(turn))) /* most steps are this small, and need no more work */
        return false;
    double degrees = bg_degrees(turn);
    double advance = network->points > STEADY_STEPS ? DOUBTFUL_ADVANCE_DEGREES : DOUBTFUL_DELAY_DEGREES;
    bool is_steady = fmin(cabs(from), cabs(to)) > fmax(FAINTEST_LEVEL, 0.7 * fmax(cabs(from), cabs(to)));
    return is_steady && (degrees < -DOUBTFUL_DELAY_DEGREES || degrees > advance);
}

static bool is_in_doubtful_run(const bg_network *network, size_t point, size_t entry) {
    size_t steps = network->points - 1;
    size_t needed = steps < STEADY_STEPS ? steps : STEADY_STEPS;
    size_t run = 0;
    while (run < needed && point + run < steps && is_doubtful_step(network, point + run, entry))
        run++;
    for (size_t first = point; run && run < needed && first && is_doubtful_step(network, first - 1, entry); first--)
        run++;
    return run == needed;
}

static bool is_asked_between(const bg_grid *frequencies, double first, double last) {
    double margin = 1e-4 * (last - first);
    return !frequencies->count ||
           bg_grid_count_below(frequencies, first + margin) < bg_grid_count_below(frequencies, last - margin);
}

void bg_warn_if_coarse(bg_log *log, bg_span where, const char *name, const bg_network *network,
                       const bg_grid *frequencies) {
    for (size_t point = 0; point + 1 < network->points; point++) {
        double first = network->hz[point], last = network->hz[point + 1];
        if (!is_asked_between(frequencies, first, last))
            continue;
        for (size_t entry = 0; entry < bg_entries(network); entry++) {
            if (!is_in_doubtful_run(network, point, entry))
                continue;
            bg_warn_of(log, BAGLEY_DOUBTFUL_DATA, where,
                       "the points of '%s' are too far apart to fix the phase of %s between %s and %s\n"
                       "measure or export it in finer steps: a delay T needs steps well below 1/(2T)",
                       name, bg_name_entry((bg_entry){entry / network->ports, entry % network->ports}).text,
                       bg_hertz(first).text, bg_hertz(last).text);
            return;
        }
    }
}

static void warn_of_gain(bg_log *log, const char *name, bg_peak gain) {
    if (gain.value > NOISY_GAIN)
        bg_warn_of(log, BAGLEY_DOUBTFUL_DATA, BG_NOWHERE,
                   "'%s' is not passive: it has a gain of %s dB at %s\nif the part has no gain, check the calibration",
                   name, bg_fixed(bg_decibels(gain.value), 2).text, bg_quantity(gain.hz, 6, "Hz").text);
}

bool bg_warn_if_active(bg_log *log, const char *name, const bg_network *network) {
    bg_peak gain;
    if (!bg_largest_gain(network, log, &gain))
        return false;
    warn_of_gain(log, name, gain);
    return true;
}

void bg_warn_if_spots_are_active(bg_log *log, const char *name, const bg_spots *spots) {
    bg_peak gain = {0};
    for (size_t i = 0; i < spots->count && i < MOST_SUMMED_SPOTS; i++) {
        const bg_spot *spot = &spots->items[i];
        bool is_counted[BG_MAX_PORTS] = {0};
        double power = 0;
        for (const bg_spot *other = spots->items; other < spots->items + spots->count; other++) {
            size_t row = other->entry.row;
            if (other->hz != spot->hz || other->entry.column != spot->entry.column || row >= BG_MAX_PORTS ||
                is_counted[row])
                continue;
            is_counted[row] = true;
            power += pow(10, other->db / 10);
        }
        gain = sqrt(power) > gain.value ? (bg_peak){sqrt(power), spot->hz} : gain;
    }
    warn_of_gain(log, name, gain);
}

enum { S11, S12, S21, S22 };

bool bg_is_one_path(const bg_network *network) {
    bool has_signal = false;
    for (size_t point = 0; network->ports == 2 && point < network->points; point++) {
        const double complex *s = bg_matrix_at(network, point);
        if (cabs(s[S12]) > UNMEASURED || cabs(s[S22]) > UNMEASURED)
            return false;
        has_signal = has_signal || cabs(s[S21]) > UNMEASURED || cabs(s[S11]) > UNMEASURED;
    }
    return has_signal;
}

void bg_warn_if_one_path(bg_log *log, bg_span where, const char *name, const bg_network *network, const char *remedy) {
    if (bg_is_one_path(network))
        bg_warn_of(log, BAGLEY_DOUBTFUL_DATA, where,
                   "S12 and S22 of '%s' are 0 throughout, as a one-path analyser writes them, and are taken as data\n"
                   "if the part is symmetric and reciprocal, %s",
                   name, remedy);
}

void bg_fill_one_path(bg_network *network) {
    size_t points = bg_is_one_path(network) ? network->points : 0;
    for (size_t point = 0; point < points; point++) {
        double complex *s = bg_matrix_at(network, point);
        s[S12] = s[S21];
        s[S22] = s[S11];
    }
}
