/* A series of values that is worked out as it is used, so that a long sweep takes no memory. */
#ifndef BG_GRID_H
#define BG_GRID_H

#include "base/log.h"

typedef struct {
    size_t count;
    double first, last;
    bool logarithmic;
    const double *list; /* if not NULL, the values themselves */
} bg_grid;

double bg_grid_value(const bg_grid *grid, size_t index);
/* How many values of a rising grid lie below this one. */
size_t bg_grid_count_below(const bg_grid *grid, double value);

static inline bg_grid bg_grid_of(const double *list, size_t count) {
    return (bg_grid){count, list[0], list[count - 1], false, list};
}

/* Whether it can be swept: frequencies that are not negative, rise, and are not too many. */
bool bg_check_frequencies(bg_log *log, bg_span where, const bg_grid *grid);

/* Sort, drop repeats, and return how many are left. */
size_t bg_sort_distinct(double *values, size_t count);

#endif
