#include "base/grid.h"

#include "base/format.h"

#include <math.h>
#include <stdlib.h>

#define HIGHEST_HZ 1e18

double bg_grid_value(const bg_grid *grid, size_t index) {
    if (grid->list)
        return grid->list[index];
    if (index == 0 || index + 1 == grid->count)
        return index == 0 ? grid->first : grid->last;
    double steps = (double)(grid->count - 1);
    if (grid->logarithmic)
        return grid->first * pow(10, log10(grid->last / grid->first) * (double)index / steps);
    double value = grid->first + (grid->last - grid->first) * (double)index / steps;
    return fabs(value) < 1e-14 * fabs(grid->first) ? 0 : value; /* a step through 0 should land on it */
}

size_t bg_grid_count_below(const bg_grid *grid, double value) {
    size_t low = 0, high = grid->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (bg_grid_value(grid, middle) < value)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool bg_check_frequencies(bg_log *log, bg_span where, const bg_grid *grid) {
    if (grid->count < 1)
        return bg_error(log, where, "a sweep needs at least 1 point");
    if (!bg_check_limit(log, where, BG_LIMIT_POINTS, (double)grid->count))
        return false;
    if (!(grid->first >= 0 && grid->last <= HIGHEST_HZ))
        return bg_error(log, where, "a frequency cannot be negative, or above the limit of %s",
                        bg_hertz(HIGHEST_HZ).text);
    if (grid->last < grid->first)
        return bg_error(log, where, "the sweep starts at %s, above its stop at %s", bg_hertz(grid->first).text,
                        bg_hertz(grid->last).text);
    /* Touchstone needs rising frequencies, which are written with 15 digits. */
    if (!grid->list && grid->count > 1 && (grid->last - grid->first) / (double)(grid->count - 1) <= 2e-14 * grid->last)
        return bg_error(log, where,
                        "the sweep's %zu points are too close to tell apart\nfor one frequency, write 1 point",
                        grid->count);
    return true;
}

static int rising(const void *left, const void *right) {
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

size_t bg_sort_distinct(double *values, size_t count) {
    size_t kept = 0;
    if (count)
        qsort(values, count, sizeof *values, rising);
    for (size_t i = 0; i < count; i++)
        if (!kept || values[i] - values[kept - 1] > 2e-14 * fabs(values[i]))
            values[kept++] = values[i];
    return kept;
}
