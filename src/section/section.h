/* The static fields of a cross-section: strips side by side on a laminate, perhaps under a mask, a cover and a lid, and
 * between coplanar grounds. These are pure functions, which any thread may call. */
#ifndef BG_SECTION_H
#define BG_SECTION_H

#include "base/lanes.h"
#include <stdbool.h>
#include <stddef.h>

enum { BG_MOST_STRIPS = 16 };

typedef enum {
    BG_OF_LAMINATE,
    BG_OF_MASK,
    BG_OF_COVER,
    BG_DIELECTRICS,
    BG_OF_AIR = BG_DIELECTRICS,
    BG_OF_METAL
} bg_filling;

/* Heights are from the laminate's top, and what is absent has a size of 0. It is all numbers, so that signals can fill
 * it. */
typedef struct {
    double h, t, mask, over, lid, gap;
    double er[BG_DIELECTRICS];
    double has_ground; /* under the laminate */
    double is_lossy;   /* so that the metal's resistance is wanted */
} bg_stack;

typedef struct {
    bg_stack stack;
    size_t strips;
    double width[BG_MOST_STRIPS], space[BG_MOST_STRIPS]; /* from the left; a space follows its strip */
    double refinement;                                   /* 0 for the usual mesh, and 1 for one twice as fine */
} bg_section;

typedef double bg_strip_matrix[BG_MOST_STRIPS * BG_MOST_STRIPS]; /* row by row, without gaps */

typedef struct {
    bg_strip_matrix air, filled;            /* capacitances over epsilon 0, without the dielectrics and with them */
    bg_strip_matrix slopes[BG_DIELECTRICS]; /* of the second, with each permittivity */
    bg_strip_matrix crowding;               /* the resistance for each metre, over the surface resistance */
    size_t panels;
} bg_section_fields;

/* False if the section cannot be, is too lopsided in its sizes, or there is no memory. */
bool bg_solve_section(const bg_math *math, const bg_section *section, bg_section_fields *fields);

#endif
