#include "field/reduced.h"

#define LEAST_K_IN_SHIFTS 1e-10

bool bg_reduced_room_start(bg_reduced_room *room, const bg_reduced *model) {
    bg_log *log = model->medium->blas.log;
    size_t size = model->size;
    bg_reduced_room_free(room);
    BG_ALLOCATE(log, room->factors, bg_term_count(model->medium));
    BG_ALLOCATE(log, room->packed, size * (size + 1) / 2);
    BG_ALLOCATE(log, room->matrix, size * size);
    BG_ALLOCATE(log, room->amplitudes, size * model->sources);
    BG_ALLOCATE(log, room->pivots, size);
    return bg_has_memory(log);
}

void bg_reduced_room_free(bg_reduced_room *room) {
    free(room->factors);
    free(room->packed);
    free(room->matrix);
    free(room->amplitudes);
    free(room->pivots);
    *room = (bg_reduced_room){0};
}

void bg_reduced_free(bg_reduced *model) {
    for (size_t term = 0; model->terms && term < bg_term_count(model->medium); term++)
        free(model->terms[term].items);
    free(model->terms);
    free(model->is_loop.items);
    free(model->drive.items);
    *model = (bg_reduced){0};
}

double bg_solvable_k(const bg_medium *medium, double k) {
    return fmax(k, LEAST_K_IN_SHIFTS * medium->shift);
}

static void add_terms(const bg_reduced *model, bg_reduced_room *room, double k) {
    size_t entries = model->size * (model->size + 1) / 2;
    memset(room->packed, 0, entries * sizeof *room->packed);
    for (size_t term = 0; term < bg_term_count(model->medium); term++) {
        double complex factor = room->factors[term] = bg_term_factor(model->medium, term, k);
        const double *values = model->terms[term].items;
        for (size_t i = 0; factor != 0 && i < entries; i++)
            room->packed[i] += factor * values[i];
    }
}

bool bg_solve_reduced(const bg_reduced *model, bg_reduced_room *room, double k, double complex *admittances) {
    size_t size = model->size, sources = model->sources;
    const double *drive = model->drive.items;
    k = bg_solvable_k(model->medium, k);
    add_terms(model, room, k);
    /* Currents that leave charge are scaled, so that their rows do not dwarf the loops' at a low frequency. */
    const double scale[2] = {sqrt(k / model->medium->shift), 1};
    const bool *is_loop = model->is_loop.items;
    const double complex *packed = room->packed;
    for (size_t column = 0; column < size; column++) {
        for (size_t row = 0; row <= column; row++) {
            double resistance = 0;
            for (size_t s = 0; s < model->terminated; s++)
                resistance += drive[row * sources + s] * drive[column * sources + s];
            room->matrix[column * size + row] = room->matrix[row * size + column] =
                (*packed++ + resistance * BG_SOURCE_OHMS / BG_ETA0) * (scale[is_loop[row]] * scale[is_loop[column]]);
        }
        for (size_t s = 0; s < sources; s++)
            room->amplitudes[s * size + column] = drive[column * sources + s] * scale[is_loop[column]];
    }
    if (!bg_solve_complex(&model->medium->blas, room->matrix, size, room->amplitudes, sources, room->pivots))
        return false;
    for (size_t s = 0; s < sources; s++)
        for (size_t row = 0; row < size; row++)
            room->amplitudes[s * size + row] *= scale[is_loop[row]];
    for (size_t i = 0; admittances && i < sources * sources; i++) {
        admittances[i] = 0;
        for (size_t row = 0; row < size; row++)
            admittances[i] += drive[row * sources + i % sources] * room->amplitudes[i / sources * size + row];
    }
    return true;
}
