/* Where a model's entries go: its pattern by columns, and the program that stamps them there. */
#ifndef BG_MATRIX_H
#define BG_MATRIX_H

#include "model/model.h"

typedef BG_ARRAY(uint32_t) bg_program;

/* Rows and columns count from 0, so unknown u has row u - 1. Entry e is in slot e + 1. */
typedef struct {
    size_t size, entries;
    int *column_start, *row; /* int, as KLU wants */
    bg_program stamps;
} bg_matrix;

bool bg_matrix_build(bg_matrix *matrix, bg_log *log, const bg_model *model);
void bg_matrix_free(bg_matrix *matrix);

/* Append a device's stamp, and return its block of slots for the caller to fill. */
uint32_t *bg_emit_stamp(bg_log *log, bg_program *program, const bg_model *model, const bg_device *device);

#endif
