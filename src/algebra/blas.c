#include "algebra/blas.h"

#include "base/constants.h"
#include "base/library.h"

#include <math.h>

enum { TILE = 192, WORK_FOR_A_COLUMN = 80 };

#define SYMBOL(name)                                                                                                   \
    { #name, offsetof(bg_blas, name) }
#define INT(value) (&(const int){(int)(value)})
#define REAL(value) (&(const double){value})

bool bg_blas_open(bg_blas *blas, bg_log *log, size_t threads, const bg_progress *progress) {
    static const bg_symbol symbols[] = {SYMBOL(sgemm_),
                                        SYMBOL(dgemm_),
                                        SYMBOL(dtrsm_),
                                        SYMBOL(dpotrf_),
                                        SYMBOL(zgesv_),
                                        SYMBOL(dgels_),
                                        SYMBOL(dsyev_),
                                        SYMBOL(dgeqrf_),
                                        SYMBOL(dorgqr_),
                                        SYMBOL(dgeev_),
                                        SYMBOL(dgesv_),
                                        SYMBOL(zgesvd_),
                                        SYMBOL(openblas_get_num_threads),
                                        SYMBOL(openblas_set_num_threads)};
    *blas = (bg_blas){.log = log, .threads = bg_thread_count(threads, BG_MAX_THREADS), .progress = progress};
    if (!bg_load_library(log, "libopenblas.so.0", "OpenBLAS (libopenblas-dev)", symbols, BG_COUNT(symbols), blas))
        return false;
    blas->threads_before = blas->openblas_get_num_threads();
    blas->openblas_set_num_threads(1);
    return true;
}

void bg_blas_close(const bg_blas *blas) {
    if (blas->threads_before > 1) /* or it may be another job that had set it so */
        blas->openblas_set_num_threads(blas->threads_before);
}

bool bg_share_out(const bg_blas *blas, size_t pieces, void (*work)(void *context, size_t worker, size_t piece),
                  void *context) {
    bg_progress only_stop = {.stop = blas->progress ? blas->progress->stop : NULL};
    return bg_run_job(&(bg_job){pieces, bg_thread_count(blas->threads, pieces), context, work, NULL, &only_stop});
}

static int stride_of(bg_flag transpose, size_t rows, size_t columns) {
    size_t stride = transpose[0] == 'T' ? columns : rows;
    return stride ? (int)stride : 1;
}

void bg_multiply_doubles(const bg_blas *blas, bg_product shape, double factor, const double *a, const double *b,
                         double keep, double *c) {
    if (shape.rows && shape.columns)
        blas->dgemm_(shape.first, shape.second, INT(shape.rows), INT(shape.columns), INT(shape.inner), &factor, a,
                     INT(stride_of(shape.first, shape.rows, shape.inner)), b,
                     INT(stride_of(shape.second, shape.inner, shape.columns)), &keep, c, INT(shape.rows));
}

void bg_multiply_floats(const bg_blas *blas, bg_product shape, const float *a, const float *b, float keep, float *c,
                        size_t stride_of_c) {
    if (shape.rows && shape.columns)
        blas->sgemm_(shape.first, shape.second, INT(shape.rows), INT(shape.columns), INT(shape.inner),
                     &(const float){1}, a, INT(stride_of(shape.first, shape.rows, shape.inner)), b,
                     INT(stride_of(shape.second, shape.inner, shape.columns)), &keep, c, INT(stride_of_c));
}

/* One step of the factoring: the diagonal tile at `first` is done, and the tiles below and beyond it follow. */
typedef struct {
    const bg_blas *blas;
    double *matrix;
    size_t size, stride, first;
} step;

static double *entry(const step *s, size_t row, size_t column) {
    return s->matrix + column * s->stride + row;
}

static size_t tile_size(const step *s, size_t from) {
    return s->size - from < TILE ? s->size - from : TILE;
}

static void solve_tile_below(void *context, size_t worker, size_t piece) {
    const step *s = context;
    size_t row = s->first + (piece + 1) * TILE;
    (void)worker;
    s->blas->dtrsm_("R", "L", "T", "N", INT(tile_size(s, row)), INT(TILE), REAL(1), entry(s, s->first, s->first),
                    INT(s->stride), entry(s, row, s->first), INT(s->stride));
}

static void update_column_of_tiles(void *context, size_t worker, size_t piece) {
    const step *s = context;
    size_t from = s->first + (piece + 1) * TILE;
    (void)worker;
    s->blas->dgemm_("N", "T", INT(s->size - from), INT(tile_size(s, from)), INT(TILE), REAL(-1),
                    entry(s, from, s->first), INT(s->stride), entry(s, from, s->first), INT(s->stride), REAL(1),
                    entry(s, from, from), INT(s->stride));
}

bool bg_cholesky(const bg_blas *blas, double *matrix, size_t size, size_t stride, bool *is_definite) {
    int fault = 0;
    for (step s = {blas, matrix, size, stride, 0}; s.first < size && !fault; s.first += TILE) {
        blas->dpotrf_("L", INT(tile_size(&s, s.first)), entry(&s, s.first, s.first), INT(stride), &fault);
        size_t tiles = (size - s.first - 1) / TILE;
        double left = pow((double)(size - s.first) / (double)size, 3);
        bg_show_progress(blas->progress, BG_FACTORED - (size_t)(left * (BG_FACTORED - BG_FILLED)), BG_WHOLE_SOLVE);
        if (!bg_share_out(blas, tiles, solve_tile_below, &s) || !bg_share_out(blas, tiles, update_column_of_tiles, &s))
            return false;
    }
    *is_definite = !fault;
    return true;
}

void bg_solve_triangle(const bg_blas *blas, bg_flag transpose, const double *g, size_t size, size_t stride, double *x,
                       size_t columns, size_t stride_of_x) {
    if (size && columns)
        blas->dtrsm_("L", "L", transpose, "N", INT(size), INT(columns), REAL(1), g, INT(stride), x, INT(stride_of_x));
}

bool bg_solve_complex(const bg_blas *blas, double complex *a, size_t size, double complex *b, size_t columns,
                      int *pivots) {
    int fault = 0;
    blas->zgesv_(INT(size), INT(columns), a, INT(size), pivots, b, INT(size), &fault);
    return !fault;
}

static bool converged(const bg_blas *blas, void *work, int fault) {
    free(work);
    return !fault || bg_fail(blas->log, BAGLEY_NO_ANSWER, BG_NOWHERE,
                             "a matrix is singular, or its eigenvalues do not converge\ntry another --mesh or --tol");
}

bool bg_least_squares(const bg_blas *blas, double *a, size_t rows, size_t unknowns, double *b, size_t columns) {
    size_t room = WORK_FOR_A_COLUMN * (unknowns + columns);
    double *work;
    int fault = 0;
    if (!BG_NEW(blas->log, work, room))
        return false;
    blas->dgels_("N", INT(rows), INT(unknowns), INT(columns), a, INT(rows), b, INT(rows), work, INT(room), &fault, 1);
    return converged(blas, work, fault);
}

bool bg_eigenvectors(const bg_blas *blas, double *a, size_t size, double *values) {
    double *work;
    int fault = 0;
    if (!BG_NEW(blas->log, work, WORK_FOR_A_COLUMN * size))
        return false;
    blas->dsyev_("V", "U", INT(size), a, INT(size), values, work, INT(WORK_FOR_A_COLUMN * size), &fault, 1, 1);
    return converged(blas, work, fault);
}

bool bg_eigenvalues(const bg_blas *blas, double *a, size_t size, double complex *values) {
    double *work;
    int fault = 0;
    if (!BG_NEW(blas->log, work, (WORK_FOR_A_COLUMN + 2) * size))
        return false;
    blas->dgeev_("N", "N", INT(size), a, INT(size), work, work + size, NULL, INT(1), NULL, INT(1), work + 2 * size,
                 INT(WORK_FOR_A_COLUMN * size), &fault, 1, 1);
    for (size_t i = 0; i < size; i++)
        values[i] = CMPLX(work[i], work[size + i]);
    return converged(blas, work, fault);
}

bool bg_orthonormalise(const bg_blas *blas, double *a, size_t rows, size_t columns, double *lower) {
    double *work;
    int fault = 0;
    if (!BG_NEW(blas->log, work, (WORK_FOR_A_COLUMN + 1) * columns))
        return false;
    blas->dgeqrf_(INT(rows), INT(columns), a, INT(rows), work, work + columns, INT(WORK_FOR_A_COLUMN * columns),
                  &fault);
    for (size_t j = 0; j < columns; j++)
        for (size_t i = 0; i < columns; i++)
            lower[j * columns + i] = i >= j ? a[i * rows + j] : 0;
    blas->dorgqr_(INT(rows), INT(columns), INT(columns), a, INT(rows), work, work + columns,
                  INT(WORK_FOR_A_COLUMN * columns), &fault);
    return converged(blas, work, fault);
}

bool bg_solve_real(const bg_blas *blas, double *a, size_t size, double *b, size_t columns) {
    int *pivots, fault = 0;
    if (!BG_NEW(blas->log, pivots, size))
        return false;
    blas->dgesv_(INT(size), INT(columns), a, INT(size), pivots, b, INT(size), &fault);
    return converged(blas, pivots, fault);
}

bool bg_null_vector(const bg_blas *blas, double complex *a, size_t rows, size_t columns, double complex *vector) {
    size_t room = rows + columns * (columns + WORK_FOR_A_COLUMN);
    double complex *work;
    int fault = 0;
    if (!BG_NEW(blas->log, work, room + columns * (columns + 4)))
        return false;
    double complex *right = work + room;
    double *values = (double *)(right + columns * columns);
    blas->zgesvd_("N", "A", INT(rows), INT(columns), a, INT(rows), values, NULL, INT(1), right, INT(columns), work,
                  INT(room), values + columns, &fault, 1, 1);
    for (size_t i = 0; i < columns; i++)
        vector[i] = conj(right[i * columns + columns - 1]);
    return converged(blas, work, fault);
}
