/* The terms of one mesh's impedance matrix, kept as kernels between cells. None is ever formed, but for one sum. */
#ifndef BG_SYSTEM_H
#define BG_SYSTEM_H

#include "field/links.h"
#include "field/medium.h"

/* The static coupling of the upright current on one side of a via. */
typedef struct {
    uint32_t link;
    float *to_charges, *to_walls;
} bg_wall;

typedef struct {
    const bg_medium *medium;
    const bg_links *links;
    float *kernel[BG_LANES];
    float *places;      /* of each two cells, in the dynamic tables */
    double *skin_share; /* of each cell: its own loss, over that of an even current on one face */
    BG_ARRAY(bg_wall) walls;
} bg_system;

/* Free it whatever is returned. It returns false with no error if it was stopped. */
bool bg_system_start(bg_system *system, const bg_medium *medium, const bg_links *links);
void bg_system_free(bg_system *system);

static inline double bg_eddy_inductance(const bg_system *system, bg_link_pair pair) {
    size_t cell = system->links->links.items[pair.row / 2].node[pair.row % 2];
    return pair.value * system->kernel[BG_MAGNETIC][cell * (system->links->cells + 1)];
}

/* products.c */

/* Room for multiplying a term by up to so many vectors. One thread uses it at a time. */
typedef struct {
    float *in, *out, *tile;
    double *cells, *posts;
} bg_scratch;

bool bg_scratch_start(bg_scratch *scratch, bg_log *log, const bg_links *links, size_t vectors);
void bg_scratch_free(bg_scratch *scratch);

/* From the links' currents to the coordinates' voltages; each vector has room for all the links. A node of the dynamics
 * is asked for by its real term, and the imaginary one's vectors follow. */
void bg_apply_term(const bg_system *system, bg_scratch *scratch, size_t term, const double *currents, size_t vectors,
                   double *voltages);

/* assembly.c */

/* The static matrix at the medium's shift, times that, in coordinates, with a stride of all the links. It is positive
 * definite, as the sources' resistance is taken for an inductance. */
bool bg_assemble(const bg_system *system, double *matrix);

#endif
