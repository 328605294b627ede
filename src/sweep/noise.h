/* The noise that leaves a circuit's ports. Each lossy device is a source in its own rows of the matrix, and one solve
 * of the transposed matrix for each port gives what every row adds there (Rohrer and others, 1971). */
#ifndef BG_SWEEP_NOISE_H
#define BG_SWEEP_NOISE_H

#include "sweep/pivoting.h"

typedef struct {
    const bg_device *device;
    size_t rows; /* of its stamp, whose slots start at */
    size_t first_slot;
    bg_signal celsius;
    const struct bagley_network *data; /* of a block with noise data; or NULL */
} bg_noise_source;

typedef struct {
    BG_ARRAY(bg_noise_source) sources;
    bg_program stamps; /* each source into slots of its own */
    size_t slots, largest_block;
    size_t *transposed; /* for each of the matrix's entries, the one across the diagonal; NULL if there is no plan */
} bg_noise_plan;

/* It warns of blocks whose noise is not known. Free it whatever is returned. */
bool bg_noise_plan_build(bg_noise_plan *plan, bg_log *log, const bg_model *model, const bg_matrix *matrix);
void bg_noise_plan_free(bg_noise_plan *plan);

/* One lane, once the plan's stamps have run. */
typedef struct {
    const bg_lanes *signals;
    const bg_complex_lanes *slots;
    size_t lane;
    const double complex *adjoints; /* a solution of the transposed matrix for each port */
    double complex *scratch;
} bg_noise_work;

size_t bg_noise_room(const bg_noise_plan *plan);
/* The correlation of the ports' voltages, over 290 k times the reference impedance. */
void bg_sum_noise(const bg_noise_plan *plan, const bg_model *model, const bg_noise_work *work,
                  double complex *correlation);

#endif
