/* From the admittances of the sources to the S-parameters at the reference planes, by the short-open calibration of Zhu
 * and Wu 1999. Back to back, a group of feeds driven against each other is shorted at its plane, and driven together is
 * open. The plane's voltage then follows from its current and the power, as in the line model's impedance. */
#ifndef BG_CALIBRATION_H
#define BG_CALIBRATION_H

#include "field/feeds.h"
#include "field/reduced.h"

typedef struct {
    const bg_reduced *circuit;
    const bg_feed_groups *groups;
    const bg_reduced *standards; /* one for each group; only the first of each shape is filled */
} bg_calibrated;

/* Room for one thread. It is started again when a model has grown. */
typedef struct {
    bg_reduced_room circuit, *standards;
    size_t groups;
    double complex *values;
    int *pivots;
} bg_calibration_room;

bool bg_calibration_room_start(bg_calibration_room *room, const bg_calibrated *models);
void bg_calibration_room_free(bg_calibration_room *room);

/* Against BG_SOURCE_OHMS. Unless it is NULL, `sources` gets the sources' voltages that give each plane one volt and the
 * others none. False if there is no answer. */
bool bg_scatter(const bg_calibrated *models, bg_calibration_room *room, double k, double complex *s,
                double complex *sources);

#endif
