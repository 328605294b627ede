/* The impedance matrix projected onto a few dozen real currents. Every term keeps its symmetry and its sign, so the
 * small model is reciprocal and passive as the whole is, and its error is the square of the currents' error. */
#ifndef BG_REDUCED_H
#define BG_REDUCED_H

#include "field/system.h"

typedef struct {
    const bg_medium *medium;
    size_t size, sources, terminated; /* the first sources have their resistance; gaps come after them */
    BG_ARRAY(bool) is_loop;
    bg_doubles drive;  /* for each current, the voltage that each source has along it */
    bg_doubles *terms; /* the upper half of each, column by column */
} bg_reduced;

/* Room for solving it. One thread uses it at a time, and it is started again when the model has grown. */
typedef struct {
    double complex *factors, *packed, *matrix;
    double complex *amplitudes; /* of the currents, for each source */
    int *pivots;
} bg_reduced_room;

bool bg_reduced_room_start(bg_reduced_room *room, const bg_reduced *model);
void bg_reduced_room_free(bg_reduced_room *room);

/* Frequencies too near 0 are raised a little, which leaves out nothing that a double holds of S. */
double bg_solvable_k(const bg_medium *medium, double k);
/* Leaves the terms' factors and the amplitudes in the room; and, unless it is NULL, the sources' admittances. False if
 * the matrix is singular. */
bool bg_solve_reduced(const bg_reduced *model, bg_reduced_room *room, double k, double complex *admittances);

void bg_reduced_free(bg_reduced *model);

#endif
