/* The mean of the static kernels between each two cells. */
#ifndef BG_INTEGRALS_H
#define BG_INTEGRALS_H

#include "field/gauss.h"
#include "field/statics.h"
#include "mesh/mesh.h"

/* A cell, in heights. A triangle has its last corner twice. */
typedef struct {
    bg_xy corner[4]; /* the first side runs along its length */
    bg_xy centre, along;
    double area, length, width;
    double variance; /* the mean square of the distance from its centre */
    double radius;
} bg_patch;

bg_patch bg_patch_of(const bg_cell *cell, double h);

typedef struct {
    bg_xy at;
    double weight;
} bg_sample;

/* The weights add up to 1. Returns how many there are. */
size_t bg_sample_patch(const bg_patch *patch, const bg_rule *along, const bg_rule *across, bg_sample *samples);

/* A square matrix for each kernel that is not NULL. False if it was stopped. */
bool bg_fill_kernels(const bg_blas *blas, const bg_statics *statics, const bg_patch *patches, size_t count,
                     float *const matrices[BG_LANES]);

#endif
