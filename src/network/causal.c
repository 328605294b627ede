/* The missing frequencies are chosen to leave the least response outside the time that the echoes take (Papoulis 1975).
 * That is well posed while the echoes last no longer than one or two periods of the first frequency. */
#include "network/causal.h"

#include "base/format.h"
#include "network/time.h"

#include <gsl/gsl_fft_halfcomplex.h>
#include <math.h>

enum { MOST_STEPS = 25 };
/* A window that leaves next to nothing this many periods of the highest frequency before an echo. */
#define CLEAN_WINDOW 12.0
#define EDGE_PERIODS 3.0
/* A step's reflection that moves by less than the first stands still; by more than the second, it draws a warning. */
#define STILL 0.003
#define DOUBTFUL 0.015
/* Holds what the quiet time cannot tell to the data's trend. */
#define RIDGE 1e-5
/* In periods of the first frequency. */
#define LONGEST_ECHOES 1.5
/* A change must shrink the drift so many times, or it has only followed the noise. */
#define CLEAR_GAIN 4.0

static const double periods_of_echoes[] = {0.25, 0.5, 0.75, 1, 1.25, LONGEST_ECHOES};

/* The samples from `first` up to `end` should be silent. */
typedef struct {
    size_t first, end;
} quiet_time;

static quiet_time quiet_after(const bg_impulse *impulse, const bg_network *harmonic, double seconds) {
    double edge = EDGE_PERIODS / bg_last_hz(harmonic) / impulse->seconds, count = (double)impulse->count;
    return (quiet_time){(size_t)fmin(seconds / impulse->seconds + edge, count / 2), (size_t)(count - edge)};
}

/* How far the response to a step moves in that time. */
static double drift_of(const double *samples, quiet_time quiet) {
    double sum = 0, lowest = 0, highest = 0;
    for (size_t i = quiet.first; i < quiet.end; i++) {
        sum += samples[i];
        lowest = fmin(lowest, sum);
        highest = fmax(highest, sum);
    }
    return highest - lowest;
}

typedef struct {
    bg_impulse guessed;
    size_t missing; /* harmonics, from 0 Hz */
    double *change, *residual, *direction, *image;
} filler;

/* The image becomes what a signal has in the quiet time, and of that the part at the missing frequencies. */
static void project(filler *f, const double *signal, quiet_time quiet) {
    size_t count = f->guessed.count;
    for (size_t i = 0; i < count; i++)
        f->image[i] = i >= quiet.first && i < quiet.end ? signal[i] : 0;
    bg_back_to_frequency(&(bg_impulse){.samples = f->image, .count = count});
    memset(f->image + f->missing, 0, (count + 1 - 2 * f->missing) * sizeof *f->image);
    gsl_fft_halfcomplex_radix2_inverse(f->image, 1, count);
}

static double dot(const double *a, const double *b, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

/* By conjugate gradients. Returns the drift that is left. */
static double find_change(filler *f, quiet_time quiet) {
    size_t count = f->guessed.count;
    project(f, f->guessed.samples, quiet);
    for (size_t i = 0; i < count; i++) {
        f->change[i] = 0;
        f->direction[i] = f->residual[i] = -f->image[i];
    }
    double size = dot(f->residual, f->residual, count), enough = 1e-14 * size;
    for (int step = 0; step < MOST_STEPS && size > enough; step++) {
        project(f, f->direction, quiet);
        for (size_t i = 0; i < count; i++)
            f->image[i] += RIDGE * f->direction[i];
        double length = size / dot(f->direction, f->image, count), before = size;
        for (size_t i = 0; i < count; i++) {
            f->change[i] += length * f->direction[i];
            f->residual[i] -= length * f->image[i];
        }
        size = dot(f->residual, f->residual, count);
        for (size_t i = 0; i < count; i++)
            f->direction[i] = f->residual[i] + size / before * f->direction[i];
    }
    for (size_t i = 0; i < count; i++)
        f->image[i] = f->guessed.samples[i] + f->change[i];
    return drift_of(f->image, quiet);
}

static void apply_change(const filler *f, size_t entry, bg_network *harmonic) {
    bg_impulse spectrum = {.samples = f->change, .count = f->guessed.count};
    bg_back_to_frequency(&spectrum);
    for (size_t k = 0; k < f->missing; k++)
        bg_matrix_at(harmonic, k)[entry] +=
            bg_harmonic_of(&spectrum, k) / bg_kaiser_window(CLEAN_WINDOW, harmonic->hz[k] / bg_last_hz(harmonic));
}

/* Takes the shortest time for the echoes that will do. If none will, the trend stays, and `drift` is its own. */
static bool fill_entry(bg_log *log, double first_hz, size_t entry, bg_network *harmonic, double *drift) {
    filler f = {.missing = (size_t)ceil(first_hz / harmonic->hz[1] - 1e-6)};
    if (!bg_impulse_response(log, harmonic, entry, CLEAN_WINDOW, &f.guessed))
        return false;
    size_t count = f.guessed.count;
    *drift = drift_of(f.guessed.samples, quiet_after(&f.guessed, harmonic, 1 / first_hz));
    bool is_wanted = *drift > STILL && f.missing, done = !is_wanted || BG_NEW(log, f.change, 4 * count);
    if (is_wanted && done) {
        f.residual = f.change + count;
        f.direction = f.residual + count;
        f.image = f.direction + count;
    }
    for (size_t i = 0; is_wanted && done && i < BG_COUNT(periods_of_echoes); i++) {
        /* The longer the time, the more of an error it can hide. */
        double periods = periods_of_echoes[i], allowed = fmin(STILL, *drift / CLEAR_GAIN) / fmax(1, pow(periods, 4));
        if (find_change(&f, quiet_after(&f.guessed, harmonic, periods / first_hz)) <= allowed) {
            apply_change(&f, entry, harmonic);
            *drift = 0;
            break;
        }
    }
    free(f.change);
    free(f.guessed.samples);
    return done;
}

bool bg_fill_below_data(bg_log *log, const char *name, double first_hz, bg_network *harmonic) {
    double worst = 0;
    size_t worst_port = 0;
    for (size_t port = 0; port < harmonic->ports; port++) {
        double drift;
        if (!fill_entry(log, first_hz, port * (harmonic->ports + 1), harmonic, &drift))
            return false;
        worst_port = drift > worst ? port : worst_port;
        worst = fmax(worst, drift);
    }
    if (worst > DOUBTFUL)
        bg_warn_of(log, BAGLEY_DOUBTFUL_DATA, BG_NOWHERE,
                   "the echoes at port %zu of '%s' last too long for data from %s in steps of %s, so their reflection "
                   "may be off by %s or more\nmeasure from a lower frequency, in finer steps",
                   worst_port + 1, name, bg_hertz(first_hz).text, bg_quantity(harmonic->hz[1], 3, "Hz").text,
                   bg_number(worst, 1).text);
    return true;
}

/* The largest difference between two responses to a step, from just before time 0 to half of the first's period. */
static double step_difference(const bg_impulse *impulse, const bg_impulse *other, double start) {
    const bg_impulse *both[2] = {impulse, other};
    double sums[2] = {0, 0}, largest = 0;
    size_t taken[2] = {0, 0}, lead[2] = {(size_t)(-start / impulse->seconds), (size_t)(-start / other->seconds)};
    for (double seconds = 0; taken[0] < impulse->count / 2;) {
        double values[2];
        seconds += impulse->seconds;
        for (int i = 0; i < 2; i++) {
            /* Each sample is spread over the time round it. */
            double place = (double)lead[i] + 0.5 + (start + seconds) / both[i]->seconds;
            size_t count = both[i]->count;
            for (; (double)taken[i] + 1 <= place; taken[i]++)
                sums[i] += both[i]->samples[(taken[i] + count - lead[i]) % count];
            values[i] = sums[i] + (place - (double)taken[i]) * both[i]->samples[(taken[i] + count - lead[i]) % count];
        }
        largest = fmax(largest, fabs(values[0] - values[1]));
    }
    return largest;
}

bool bg_echoes_have_ended(bg_log *log, const bg_network *harmonic, const bg_network *other) {
    bool have_ended = true;
    for (size_t entry = 0; have_ended && entry < bg_entries(harmonic); entry += harmonic->ports + 1) {
        bg_impulse own = {0}, beside = {0};
        have_ended = bg_impulse_response(log, harmonic, entry, CLEAN_WINDOW, &own) &&
                     bg_impulse_response(log, other, entry, CLEAN_WINDOW, &beside) &&
                     step_difference(&own, &beside, -EDGE_PERIODS / bg_last_hz(harmonic)) <= STILL &&
                     drift_of(own.samples, quiet_after(&own, harmonic, INFINITY)) <= DOUBTFUL;
        free(own.samples);
        free(beside.samples);
    }
    return have_ended;
}
