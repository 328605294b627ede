/* Gram-Schmidt with pivoting, done twice so that rounding leaves nothing behind. */
#include "field/basis.h"

static double dot(const double *a, const double *b, size_t count) {
    double sums[4] = {0};
    for (size_t i = 0; i + 4 <= count; i += 4)
        for (size_t k = 0; k < 4; k++)
            sums[k] += a[i + k] * b[i + k];
    for (size_t i = count - count % 4; i < count; i++)
        sums[0] += a[i] * b[i];
    return sums[0] + sums[1] + sums[2] + sums[3];
}

static size_t longest_column(const double *columns, size_t count, size_t rows, double *squared) {
    size_t longest = 0;
    *squared = 0;
    for (size_t i = 0; i < count; i++) {
        double own = dot(columns + i * rows, columns + i * rows, rows);
        if (own > *squared) {
            longest = i;
            *squared = own;
        }
    }
    return longest;
}

double bg_remove_known(const bg_blas *blas, const bg_directions *known, double *columns, size_t count, double *shares) {
    double squared;
    if (known->count) {
        bg_multiply_doubles(blas, (bg_product){known->count, count, known->rows, "T", "N"}, 1, known->columns.items,
                            columns, 0, shares);
        bg_multiply_doubles(blas, (bg_product){known->rows, count, known->count, "N", "N"}, -1, known->columns.items,
                            shares, 1, columns);
    }
    longest_column(columns, count, known->rows, &squared);
    return squared;
}

bool bg_add_directions(const bg_blas *blas, bg_directions *known, double *columns, size_t count, double least) {
    size_t rows = known->rows;
    double *shares, squared;
    if (!BG_NEW(blas->log, shares, (known->count + count) * count + 1))
        return false;
    bg_remove_known(blas, known, columns, count, shares);
    for (size_t added = 0; added < count && known->count < rows; added++) {
        const double *longest = columns + rows * longest_column(columns, count, rows, &squared);
        if (!(squared > least) || !BG_RESERVE(blas->log, known->columns, rows))
            break;
        double *next = known->columns.items + known->columns.count;
        memcpy(next, longest, rows * sizeof *next);
        double length = sqrt(bg_remove_known(blas, known, next, 1, shares));
        if (!(length * length > least))
            break;
        for (size_t i = 0; i < rows; i++)
            next[i] /= length;
        known->columns.count += rows;
        known->count++;
        bg_remove_known(blas, &(bg_directions){.rows = rows, .columns.items = next, .count = 1}, columns, count,
                        shares);
    }
    free(shares);
    return bg_has_memory(blas->log);
}
