/* Dense algebra from OpenBLAS, on matrices that are stored by columns. OpenBLAS is held to one thread while it is
 * open, and work is shared out in fixed tiles, so that no result depends on the number of threads. */
#ifndef BG_BLAS_H
#define BG_BLAS_H

#include "base/memory.h"
#include "base/parallel.h"

#include <complex.h>

typedef const int *bg_int;
typedef const char *bg_flag;

typedef struct {
    void (*sgemm_)(bg_flag, bg_flag, bg_int, bg_int, bg_int, const float *, const float *, bg_int, const float *,
                   bg_int, const float *, float *, bg_int);
    void (*dgemm_)(bg_flag, bg_flag, bg_int, bg_int, bg_int, const double *, const double *, bg_int, const double *,
                   bg_int, const double *, double *, bg_int);
    void (*dtrsm_)(bg_flag, bg_flag, bg_flag, bg_flag, bg_int, bg_int, const double *, const double *, bg_int, double *,
                   bg_int);
    void (*dpotrf_)(bg_flag, bg_int, double *, bg_int, int *);
    void (*zgesv_)(bg_int, bg_int, double complex *, bg_int, int *, double complex *, bg_int, int *);
    /* These are Fortran, and take the length of each flag. */
    void (*dgels_)(bg_flag, bg_int, bg_int, bg_int, double *, bg_int, double *, bg_int, double *, bg_int, int *,
                   size_t);
    void (*dsyev_)(bg_flag, bg_flag, bg_int, double *, bg_int, double *, double *, bg_int, int *, size_t, size_t);
    void (*dgeqrf_)(bg_int, bg_int, double *, bg_int, double *, double *, bg_int, int *);
    void (*dorgqr_)(bg_int, bg_int, bg_int, double *, bg_int, const double *, double *, bg_int, int *);
    void (*dgeev_)(bg_flag, bg_flag, bg_int, double *, bg_int, double *, double *, double *, bg_int, double *, bg_int,
                   double *, bg_int, int *, size_t, size_t);
    void (*dgesv_)(bg_int, bg_int, double *, bg_int, int *, double *, bg_int, int *);
    void (*zgesvd_)(bg_flag, bg_flag, bg_int, bg_int, double complex *, bg_int, double *, double complex *, bg_int,
                    double complex *, bg_int, double complex *, bg_int, double *, int *, size_t, size_t);
    int (*openblas_get_num_threads)(void);
    void (*openblas_set_num_threads)(int);
    int threads_before;
    bg_log *log;
    size_t threads;
    const bg_progress *progress;
} bg_blas;

/* Close it only if it opened. `threads` is 0 for one on each core. */
bool bg_blas_open(bg_blas *blas, bg_log *log, size_t threads, const bg_progress *progress);
void bg_blas_close(const bg_blas *blas);

/* How far a solve has come, in hundredths. Only a large one is ever seen, and these are its usual shares. */
enum { BG_FEEDS_DONE = 3, BG_FILLED = 15, BG_FACTORED = 50, BG_REDUCED = 75, BG_FITTED = 90, BG_WHOLE_SOLVE = 100 };

/* Run the pieces in any order. False if the job was stopped. */
bool bg_share_out(const bg_blas *blas, size_t pieces, void (*work)(void *context, size_t worker, size_t piece),
                  void *context);

typedef struct {
    size_t rows, columns, inner;
    bg_flag first, second; /* "N", or "T" for the transpose */
} bg_product;

/* c = keep c + factor a b, where each matrix is stored without gaps. */
void bg_multiply_doubles(const bg_blas *blas, bg_product shape, double factor, const double *a, const double *b,
                         double keep, double *c);
void bg_multiply_floats(const bg_blas *blas, bg_product shape, const float *a, const float *b, float keep, float *c,
                        size_t stride_of_c);

/* Replace the lower half of a symmetric matrix by G, where it is G G^T. Unless it was stopped, `is_definite` says
 * whether that could be done. */
bool bg_cholesky(const bg_blas *blas, double *matrix, size_t size, size_t stride, bool *is_definite);
/* Replace x by G^-1 x, or with "T" by G^-T x, where G is a block of the given size in a matrix with that stride. */
void bg_solve_triangle(const bg_blas *blas, bg_flag transpose, const double *g, size_t size, size_t stride, double *x,
                       size_t columns, size_t stride_of_x);

/* Replace b by a^-1 b, and spoil a. False if it is singular. */
bool bg_solve_complex(const bg_blas *blas, double complex *a, size_t size, double complex *b, size_t columns,
                      int *pivots);
/* The first rows of b become the x that brings a x nearest to b. It spoils a. */
bool bg_least_squares(const bg_blas *blas, double *a, size_t rows, size_t unknowns, double *b, size_t columns);
/* The eigenvalues of a symmetric matrix, rising; its columns become the eigenvectors. */
bool bg_eigenvectors(const bg_blas *blas, double *a, size_t size, double *values);
/* The eigenvalues of any square matrix, which it spoils. */
bool bg_eigenvalues(const bg_blas *blas, double *a, size_t size, double complex *values);
/* A tall matrix is Q R. It becomes Q, whose columns are orthonormal, and `lower` becomes the transpose of R. */
bool bg_orthonormalise(const bg_blas *blas, double *a, size_t rows, size_t columns, double *lower);
/* Replace b by a^-1 b, and spoil a. */
bool bg_solve_real(const bg_blas *blas, double *a, size_t size, double *b, size_t columns);
/* The unit vector that a tall matrix makes shortest. It spoils a. */
bool bg_null_vector(const bg_blas *blas, double complex *a, size_t rows, size_t columns, double complex *vector);

#endif
