/* The static Green's functions of a thick sheet on a grounded slab, as tables against distance.
 * Here and in the rest of the solver lengths are in heights of the substrate, frequency is the wavenumber k in air,
 * and impedances are in units of that of free space. */
#ifndef BG_STATICS_H
#define BG_STATICS_H

#include "algebra/blas.h"
#include "base/lanes.h"

/* One in each lane. */
typedef enum {
    BG_MAGNETIC,     /* the vector potential of a current */
    BG_ELECTRIC,     /* the potential of a charge */
    BG_PERMITTIVITY, /* how that changes with the permittivity */
    BG_SKIN,         /* the square of the fields that a current's image leaves on the ground and on the strip */
} bg_static_kernel;

/* Against the square of the distance, in 128 even steps for each doubling. */
typedef struct {
    bg_lanes *kernel;
    bg_lanes *within; /* its integral over the disc of that radius, for each radian */
    bg_lanes *spread; /* the function whose Laplacian it is */
    size_t count;
    double er;
} bg_statics;

/* Free it whatever is returned. */
bool bg_statics_start(bg_statics *statics, const bg_blas *blas, double er, double thickness, double furthest);
void bg_statics_free(bg_statics *statics);

#define BG_NEAREST_SQUARED 0x1p-40
enum { BG_STEP_SHIFT = 45 };

BG_INLINE uint64_t bg_bits_of(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

/* A double's own bits are its place in the table. */
BG_INLINE bg_lanes bg_look_up(const bg_lanes *table, double squared) {
    uint64_t place = bg_bits_of(squared + BG_NEAREST_SQUARED) - bg_bits_of(BG_NEAREST_SQUARED);
    const bg_lanes *below = table + (place >> BG_STEP_SHIFT);
    double share =
        (double)(int64_t)(place & ((UINT64_C(1) << BG_STEP_SHIFT) - 1)) / (double)(UINT64_C(1) << BG_STEP_SHIFT);
    return below[0] + share * (below[1] - below[0]);
}

#endif
