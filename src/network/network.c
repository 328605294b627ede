#include "network/network.h"

#include "base/constants.h"

#include <math.h>
#include <stdio.h>

bool bg_network_allocate(bg_network *network, bg_log *log, size_t ports, size_t points) {
    *network = (bg_network){.ports = ports, .points = points};
    if (BG_NEW(log, network->ohms, ports) && BG_NEW(log, network->hz, points) &&
        (network->s = bg_allocate(log, points, ports * ports * sizeof *network->s)) != NULL)
        return true;
    bg_network_free(network);
    return false;
}

bool bg_network_copy(bg_log *log, const bg_network *network, bg_network *copy) {
    if (!bg_network_allocate(copy, log, network->ports, network->points))
        return false;
    memcpy(copy->ohms, network->ohms, network->ports * sizeof *copy->ohms);
    memcpy(copy->hz, network->hz, network->points * sizeof *copy->hz);
    memcpy(copy->s, network->s, network->points * bg_entries(network) * sizeof *copy->s);
    return true;
}

bool bg_set_noise_data(bg_network *network, bg_log *log, const bg_noise *rows, size_t count) {
    if (!count || !BG_NEW(log, network->noise, count))
        return !count;
    memcpy(network->noise, rows, count * sizeof *rows);
    network->noise_points = count;
    return true;
}

void bg_network_free(bg_network *network) {
    free(network->ohms);
    free(network->hz);
    free(network->s);
    free(network->beside);
    free(network->correlation);
    free(network->noise);
    free(network->comments);
    *network = (bg_network){0};
}

bool bg_network_give_to(const bg_network *network, bg_log *log, bg_arena *arena) {
    void *parts[] = {network->ohms,        network->hz,    network->s,       network->beside,
                     network->correlation, network->noise, network->comments};
    bool given = true;
    for (size_t i = 0; i < BG_COUNT(parts); i++)
        given = bg_arena_adopt(log, arena, parts[i]) && given;
    return given;
}

void bg_drop_noise(bg_network *network, bg_log *log, const char *changed) {
    if (network->noise_points)
        bg_warn(log, BG_NOWHERE, "the noise data is dropped, because the %s change", changed);
    network->noise_points = 0;
}

bool bg_within(double hz, double first, double last) {
    const double slack = 1e-9;
    return hz >= first * (1 - slack) && hz <= last * (1 + slack);
}

bg_position bg_network_locate(const bg_network *network, double hz) {
    size_t low = 0, high = network->points - 1;
    if (high == 0 || hz == network->hz[high])
        return (bg_position){high, 0};
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        if (network->hz[middle] <= hz)
            low = middle;
        else
            high = middle;
    }
    return (bg_position){low, (hz - network->hz[low]) / (network->hz[high] - network->hz[low])};
}

size_t bg_nearest_point(const bg_network *network, double hz) {
    bg_position position = bg_network_locate(network, hz);
    return position.point + (position.fraction > 0.5);
}

/* The step resolves delays of up to a million periods, and leaves rounding errors of about 1e-8 of a period. */
#define RELATIVE_STEP 1e-7
#define LEAST_STEP_HZ 0.01

double bg_beside_hz(double hz, int side) {
    double step = fmax(RELATIVE_STEP * hz, LEAST_STEP_HZ);
    return side < 0 ? fmax(hz - step, step / 2) : hz + side * step; /* a zero at 0 Hz has no phase */
}

bg_snapshot bg_snapshot_at(const bg_network *network, size_t point, int side) {
    if (side && network->beside)
        return (bg_snapshot){bg_beside_hz(network->hz[point], side),
                             network->beside + (2 * point + (side > 0)) * bg_entries(network)};
    if (side < 0 && point)
        point--;
    if (side > 0 && point + 1 < network->points)
        point++;
    return (bg_snapshot){network->hz[point], bg_matrix_at(network, point)};
}

double bg_group_delay(const double complex value[3], double lowest_hz, double highest_hz) {
    double span = highest_hz - lowest_hz;
    double turn = carg(value[1] * conj(value[0])) + carg(value[2] * conj(value[1]));
    /* Across an exact null the phase jumps by half a turn, which is no delay. */
    if (span < 2.1 * fmax(RELATIVE_STEP * highest_hz, LEAST_STEP_HZ))
        turn = remainder(carg(value[2] * conj(value[0])), BG_PI);
    return span > 0 ? -turn / (2 * BG_PI * span) : 0;
}

bg_entry_name bg_name_entry(bg_entry entry) {
    bg_entry_name name;
    snprintf(name.text, sizeof name.text, entry.row < 9 && entry.column < 9 ? "S%zu%zu" : "S(%zu,%zu)", entry.row + 1,
             entry.column + 1);
    return name;
}

bool bg_parse_entry(bg_span text, bg_entry *entry) {
    size_t number[2] = {0, 0}, numbers = 0, digits = 0, letters = 0;
    for (size_t i = 0; i < text.length; i++) {
        char c = text.at[i];
        if (bg_is_digit(c) && letters) {
            numbers += !bg_is_digit(text.at[i - 1]);
            if (numbers > 2 || ++digits > 8)
                return false;
            number[numbers - 1] = number[numbers - 1] * 10 + (size_t)(c - '0');
        } else if (bg_lower(c) == 's' && !letters) {
            letters++;
        } else if (!bg_has(bg_span_of("()[]|,;_ "), c)) {
            return false;
        }
    }
    if (numbers == 1 && digits == 2) {
        number[1] = number[0] % 10;
        number[0] /= 10;
    }
    *entry = (bg_entry){number[0] - 1, number[1] - 1};
    return number[0] && number[1];
}

double bg_decibels(double complex value) {
    return value == 0 ? BG_SILENCE_DB : 20 * log10(cabs(value));
}

double bg_degrees(double complex value) {
    return value == 0 ? 0 : carg(value) / BG_RADIANS_PER_DEGREE;
}

/* Whole right angles come out exact, so that a short stays a short. */
double complex bg_polar(double magnitude, double degrees) {
    if (fabs(degrees) > 1e6)
        degrees = fmod(degrees, 360);
    long quarters = (long)(degrees / 90 + copysign(0.5, degrees));
    double rest = (degrees - 90 * (double)quarters) * BG_RADIANS_PER_DEGREE;
    double along = magnitude * cos(rest), across = magnitude * sin(rest);
    const double re[] = {along, -across, -along, across}, im[] = {across, along, -across, -along};
    return re[(size_t)quarters % 4] + I * im[(size_t)quarters % 4];
}
