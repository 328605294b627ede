#include "field/calibration.h"

/* Each is as large as the circuit's matrix, but for the last, which holds a standard's. */
enum { OUTER, THROUGH, INNER, MEASURED, IMPEDANCE, FIRST_SPARE, SECOND_SPARE, STANDARD, SQUARES = STANDARD + 9 };

#define RESISTANCE (BG_SOURCE_OHMS / BG_ETA0)

typedef struct {
    const bg_blas *blas;
    bg_calibration_room *room;
    size_t ports;
} desk;

bool bg_calibration_room_start(bg_calibration_room *room, const bg_calibrated *models) {
    bg_log *log = models->circuit->medium->blas.log;
    size_t ports = models->circuit->sources;
    bg_calibration_room_free(room);
    if (!BG_NEW(log, room->standards, models->groups->count + 1))
        return false;
    room->groups = models->groups->count;
    for (size_t g = 0; g < room->groups; g++)
        if (models->standards[g].size && !bg_reduced_room_start(&room->standards[g], &models->standards[g]))
            return false;
    return bg_reduced_room_start(&room->circuit, models->circuit) &&
           BG_NEW(log, room->values, SQUARES * ports * ports) && BG_NEW(log, room->pivots, ports);
}

void bg_calibration_room_free(bg_calibration_room *room) {
    for (size_t g = 0; g < room->groups; g++)
        bg_reduced_room_free(&room->standards[g]);
    bg_reduced_room_free(&room->circuit);
    free(room->standards);
    free(room->values);
    free(room->pivots);
    *room = (bg_calibration_room){0};
}

static double complex *square(const desk *d, size_t which) {
    return d->room->values + which * d->ports * d->ports;
}

static void transpose(double complex *a, size_t size) {
    for (size_t column = 0; column < size; column++) {
        for (size_t row = 0; row < column; row++) {
            double complex swapped = a[column * size + row];
            a[column * size + row] = a[row * size + column];
            a[row * size + column] = swapped;
        }
    }
}

/* Replace b by a^-1 b, or by a^-T b. */
static bool divide(const desk *d, const double complex *a, bool transposed, double complex *b) {
    double complex *copy = square(d, SECOND_SPARE);
    memcpy(copy, a, d->ports * d->ports * sizeof *copy);
    if (transposed)
        transpose(copy, d->ports);
    return bg_solve_complex(d->blas, copy, d->ports, b, d->ports, d->room->pivots);
}

static void multiply(const desk *d, const double complex *a, const double complex *b, double complex *product) {
    size_t n = d->ports;
    for (size_t i = 0; i < n * n; i++) {
        product[i] = 0;
        for (size_t k = 0; k < n; k++)
            product[i] += a[k * n + i % n] * b[i / n * n + k];
    }
}

/* The feeds' own admittances, but that INNER has for now how much less they draw open than shorted. */
static void read_standard(const desk *d, const bg_feed_group *group) {
    const double complex *y = square(d, STANDARD);
    size_t n = group->ports.count, size = 3 * n;
    for (size_t column = 0; column < n; column++) {
        const double complex *from_left = y + column * size, *from_right = y + (n + column) * size;
        for (size_t row = 0; row < n; row++) {
            size_t entry = group->ports.items[column] * d->ports + group->ports.items[row];
            double complex own = (from_left[row] + from_right[n + row]) / 2,
                           across = (from_left[n + row] + from_right[row]) / 2;
            square(d, OUTER)[entry] = own - across;
            square(d, THROUGH)[entry] = from_right[2 * n + row] - from_left[2 * n + row];
            square(d, INNER)[entry] = -2 * across;
        }
    }
}

/* A port with no feed has only its source's resistance. */
static bool find_feeds(const desk *d, const bg_calibrated *models, double k) {
    size_t n = d->ports;
    memset(square(d, OUTER), 0, 3 * n * n * sizeof(double complex));
    for (size_t i = 0; i < n * n; i += n + 1) {
        square(d, OUTER)[i] = square(d, INNER)[i] = 1 / RESISTANCE;
        square(d, THROUGH)[i] = -1 / RESISTANCE;
    }
    for (size_t g = 0; g < models->groups->count; g++) {
        if (!models->standards[g].size)
            continue;
        if (!bg_solve_reduced(&models->standards[g], &d->room->standards[g], k, square(d, STANDARD)))
            return false;
        for (size_t other = g; other < models->groups->count; other++)
            if (models->groups->items[other].same_as == g)
                read_standard(d, &models->groups->items[other]);
    }
    double complex *spare = square(d, FIRST_SPARE);
    memcpy(spare, square(d, THROUGH), n * n * sizeof *spare);
    transpose(spare, n);
    if (!divide(d, square(d, INNER), false, spare))
        return false;
    multiply(d, square(d, THROUGH), spare, square(d, INNER));
    return true;
}

/* The sources see OUTER - THROUGH^T Z THROUGH, where Z is the impedance at the planes of circuit and feeds together. A
 * current J into those gives the voltages Z J, and (1 - INNER Z) J flows into the circuit. */
bool bg_scatter(const bg_calibrated *models, bg_calibration_room *room, double k, double complex *s,
                double complex *sources) {
    desk d = {&models->circuit->medium->blas, room, models->circuit->sources};
    size_t n = d.ports;
    double complex *z = square(&d, IMPEDANCE), *incident = square(&d, FIRST_SPARE);
    if (!find_feeds(&d, models, k) || !bg_solve_reduced(models->circuit, &room->circuit, k, square(&d, MEASURED)))
        return false;
    for (size_t i = 0; i < n * n; i++)
        z[i] = square(&d, OUTER)[i] - square(&d, MEASURED)[i];
    for (size_t side = 0; side < 2; side++) {
        if (!divide(&d, square(&d, THROUGH), true, z))
            return false;
        transpose(z, n);
    }
    multiply(&d, square(&d, INNER), z, incident);
    for (size_t i = 0; i < n * n; i++) {
        double complex current = RESISTANCE * ((i % (n + 1) == 0) - incident[i]);
        s[i] = z[i] - current;
        incident[i] = z[i] + current;
        if (sources)
            sources[i] = i % (n + 1) ? 0 : -1;
    }
    transpose(s, n);
    return divide(&d, incident, true, s) &&
           (!sources || (divide(&d, z, false, sources) && divide(&d, square(&d, THROUGH), false, sources)));
}
