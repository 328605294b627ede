#include "sweep/matrix.h"

#include <limits.h>

static size_t stamp_words(const bg_device *device) {
    return 1 + device->inputs + (size_t)device->unknowns * device->unknowns;
}

uint32_t *bg_emit_stamp(bg_log *log, bg_program *program, const bg_model *model, const bg_device *device) {
    size_t words = stamp_words(device);
    if (!BG_RESERVE(log, *program, words))
        return NULL;
    uint32_t *stamp = program->items + program->count;
    stamp[0] = device->operation;
    memcpy(stamp + 1, model->words.items + device->first_word, device->inputs * sizeof *stamp);
    program->count += words;
    return stamp + 1 + device->inputs;
}

/* Emit every stamp with each slot holding its row for now, and link the slots of each column into a chain. */
static bool chain_columns(bg_matrix *matrix, bg_log *log, const bg_model *model, uint32_t *head, uint32_t *next) {
    for (size_t d = 0; d < model->devices.count; d++) {
        const bg_device *device = &model->devices.items[d];
        const bg_unknown *unknowns = bg_device_unknowns(model, device);
        uint32_t *slot = bg_emit_stamp(log, &matrix->stamps, model, device);
        if (!slot)
            return false;
        for (size_t i = 0; i < device->unknowns; i++)
            for (size_t j = 0; j < device->unknowns; j++, slot++) {
                *slot = unknowns[j] == BG_GROUND ? 0 : unknowns[i];
                if (*slot) {
                    next[slot - matrix->stamps.items] = head[unknowns[j]];
                    head[unknowns[j]] = (uint32_t)(slot - matrix->stamps.items);
                }
            }
    }
    return BG_PUSH(log, matrix->stamps, BG_OP_END);
}

/* Each column starts with its diagonal, which is there even if nothing is stamped on it. */
static void number_entries(bg_matrix *matrix, const uint32_t *head, const uint32_t *next, uint32_t *slot_of_row) {
    for (bg_unknown column = 1; column <= matrix->size; column++) {
        size_t first = matrix->entries;
        matrix->row[matrix->entries++] = (int)column - 1;
        slot_of_row[column] = (uint32_t)matrix->entries;
        for (uint32_t at = head[column]; at; at = next[at]) {
            bg_unknown row = matrix->stamps.items[at];
            if (slot_of_row[row] <= first) {
                matrix->row[matrix->entries++] = (int)row - 1;
                slot_of_row[row] = (uint32_t)matrix->entries;
            }
            matrix->stamps.items[at] = slot_of_row[row];
        }
        matrix->column_start[column] = (int)matrix->entries;
    }
}

bool bg_matrix_build(bg_matrix *matrix, bg_log *log, const bg_model *model) {
    *matrix = (bg_matrix){.size = model->unknowns.count - 1};
    size_t words = 1;
    for (size_t d = 0; d < model->devices.count; d++)
        words += stamp_words(&model->devices.items[d]);
    if (words + matrix->size > INT_MAX / 8)
        return bg_error(log, BG_NOWHERE, "the circuit's matrix has more entries than the limit of %d", INT_MAX / 8);
    uint32_t *head, *next, *slot_of_row;
    BG_ALLOCATE(log, head, matrix->size + 1);
    BG_ALLOCATE(log, slot_of_row, matrix->size + 1);
    BG_ALLOCATE(log, next, words);
    BG_ALLOCATE(log, matrix->column_start, matrix->size + 1);
    BG_ALLOCATE(log, matrix->row, words + matrix->size);
    bool built =
        bg_has_memory(log) && BG_RESERVE(log, matrix->stamps, words) && chain_columns(matrix, log, model, head, next);
    if (built)
        number_entries(matrix, head, next, slot_of_row);
    free(head);
    free(next);
    free(slot_of_row);
    return built;
}

void bg_matrix_free(bg_matrix *matrix) {
    free(matrix->column_start);
    free(matrix->row);
    free(matrix->stamps.items);
    *matrix = (bg_matrix){0};
}
