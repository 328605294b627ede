/* Vector fitting (Gustavsen and Semlyen 1999). A weight function with the present poles is sought, such that it times
 * the data has those poles too; its zeros are then better ones. It is found in an orthonormal basis and has unit
 * length, as in RKFIT (Berljafa and Guettel 2017). */
#include "macromodel/fitter.h"

#include "base/constants.h"
#include <math.h>

/* No pole comes nearer to the axis than this share of its size, or further from 0 than this. */
#define LEAST_DAMPING 1e-9
#define FURTHEST_POLE 1e3
/* Beside its column's length; it keeps terms that the data cannot tell apart from growing without bound. */
#define RIDGE 1e-9

/* The weighted terms as real columns, with `extra` rows of zeros below. */
static double *build_basis(bg_log *log, const bg_samples *samples, const bg_macromodel *model, size_t extra) {
    size_t rows = 2 * samples->count + extra;
    double complex terms[BG_MAX_MODEL_POLES + 1];
    double *basis;
    if (!BG_NEW(log, basis, rows * (model->order + 1)))
        return NULL;
    for (size_t i = 0; i < samples->count; i++) {
        bg_terms_at(model->poles, model->order, samples->frequency[i], terms);
        for (size_t k = 0; k <= model->order; k++) {
            basis[k * rows + i] = samples->weight[i] * creal(terms[k]);
            basis[k * rows + samples->count + i] = samples->weight[i] * cimag(terms[k]);
        }
    }
    return basis;
}

/* Sum, over the entries, the square of what the data times the basis has outside the basis. */
static void sum_misfits(const bg_blas *blas, const bg_samples *samples, const double *basis, size_t terms,
                        double *product, double *inside, double *sum) {
    size_t count = samples->count, rows = 2 * count;
    for (size_t entry = 0; entry < samples->entries; entry++) {
        const double *re = samples->values + entry * rows, *im = re + count;
        for (size_t k = 0; k < terms; k++)
            for (size_t i = 0; i < count; i++) {
                double real = basis[k * rows + i], imaginary = basis[k * rows + count + i];
                product[k * rows + i] = re[i] * real - im[i] * imaginary;
                product[k * rows + count + i] = re[i] * imaginary + im[i] * real;
            }
        bg_multiply_doubles(blas, (bg_product){terms, terms, rows, "T", "N"}, 1, basis, product, 0, inside);
        bg_multiply_doubles(blas, (bg_product){rows, terms, terms, "N", "N"}, -1, basis, inside, 1, product);
        bg_multiply_doubles(blas, (bg_product){terms, terms, rows, "T", "N"}, 1, product, product, 1, sum);
    }
}

/* LAPACK gives each pair with its upper pole first. An unstable one is mirrored. */
static void make_stable(double complex *poles, size_t order) {
    for (size_t k = 0; k < order; k++) {
        double size = fmax(cabs(poles[k]), 1e-9);
        poles[k] =
            CMPLX(-fmax(fabs(creal(poles[k])), LEAST_DAMPING * size), cimag(poles[k])) * fmin(1, FURTHEST_POLE / size);
    }
}

/* They are the eigenvalues of A - b c / d, for the weight function's own states. */
static bool take_zeros(const bg_blas *blas, const double *factors, double *matrix, bg_macromodel *model) {
    size_t n = model->order;
    double size = 0;
    for (size_t k = 0; k <= n; k++)
        size = hypot(size, factors[k]);
    if (!isfinite(size))
        return true;
    double constant = copysign(fmax(fabs(factors[n]), 1e-12 * size), factors[n]);
    memset(matrix, 0, n * n * sizeof *matrix);
    for (size_t row = 0; row < n; row++) {
        double turn = cimag(model->poles[row]), input = turn == 0 ? 1 : turn > 0 ? 2 : 0;
        matrix[row * n + row] = creal(model->poles[row]);
        if (turn != 0)
            matrix[(turn > 0 ? row + 1 : row - 1) * n + row] = turn;
        for (size_t column = 0; column < n; column++)
            matrix[column * n + row] -= input * factors[column] / constant;
    }
    if (!bg_eigenvalues(blas, matrix, n, model->poles))
        return false;
    make_stable(model->poles, n);
    return true;
}

bool bg_relocate_poles(const bg_blas *blas, const bg_samples *samples, bg_macromodel *model) {
    size_t terms = model->order + 1, rows = 2 * samples->count, square = terms * terms;
    double *basis = build_basis(blas->log, samples, model, 0), *work = NULL;
    bool done = basis && BG_NEW(blas->log, work, 3 * square + rows * terms) &&
                bg_orthonormalise(blas, basis, rows, terms, work);
    if (done) {
        double *lower = work, *sum = work + square, *inside = sum + square, *product = inside + square;
        sum_misfits(blas, samples, basis, terms, product, inside, sum);
        done = bg_eigenvectors(blas, sum, terms, inside);
        bg_solve_triangle(blas, "T", lower, terms, terms, sum, 1, terms);
        done = done && take_zeros(blas, sum, product, model);
    }
    free(basis);
    free(work);
    return done;
}

static void add_ridge(double *basis, size_t rows, size_t terms) {
    for (size_t k = 0; k < terms; k++) {
        double squares = 0;
        for (size_t i = 0; i < rows; i++)
            squares += basis[k * rows + i] * basis[k * rows + i];
        basis[k * rows + rows - terms + k] = RIDGE * sqrt(squares);
    }
}

static void store_entries(const double *factors, bg_macromodel *model) {
    size_t n = model->ports, terms = model->order + 1;
    for (size_t entry = 0; entry < n * n; entry++) {
        bool is_own = bg_is_fitted_entry(model, entry);
        memcpy(model->matrices + entry * terms,
               is_own ? factors : model->matrices + (entry % n * n + entry / n) * terms, terms * sizeof *factors);
        factors += is_own ? terms : 0;
    }
}

bool bg_fit_matrices(const bg_blas *blas, const bg_samples *samples, bg_macromodel *model, double *lower) {
    size_t terms = model->order + 1, own_rows = 2 * samples->count, rows = own_rows + terms;
    double *basis = build_basis(blas->log, samples, model, terms), *weighted = NULL;
    bool done = basis && BG_NEW(blas->log, weighted, (rows + terms) * samples->entries);
    if (done) {
        add_ridge(basis, rows, terms);
        done = bg_orthonormalise(blas, basis, rows, terms, lower);
    }
    if (done) {
        double *factors = weighted + rows * samples->entries;
        for (size_t i = 0; i < own_rows * samples->entries; i++)
            weighted[i / own_rows * rows + i % own_rows] = samples->weight[i % samples->count] * samples->values[i];
        bg_multiply_doubles(blas, (bg_product){terms, samples->entries, rows, "T", "N"}, 1, basis, weighted, 0,
                            factors);
        bg_solve_triangle(blas, "T", lower, terms, terms, factors, samples->entries, terms);
        store_entries(factors, model);
    }
    free(basis);
    free(weighted);
    return done;
}
