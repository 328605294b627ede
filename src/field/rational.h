/* A rational function through a matrix that is dear to work out, from samples taken where it is least sure. */
#ifndef BG_RATIONAL_H
#define BG_RATIONAL_H

#include "algebra/blas.h"

typedef BG_ARRAY(double complex) bg_complexes;

/* In barycentric form. A zeroed one is empty. */
typedef struct {
    size_t entries;
    bg_doubles support;
    bg_complexes weights, values;
} bg_rational;

void bg_evaluate_rational(const bg_rational *fit, double x, double complex *values);
bool bg_copy_rational(bg_log *log, const bg_rational *fit, bg_rational *copy);
void bg_rational_free(bg_rational *fit);

typedef struct {
    size_t entries, expected_poles;
    double lowest, highest;
    /* So many entries at each of the places, in turn. */
    bool (*sample)(void *context, const double *x, size_t count, double complex *values);
    void *context;
} bg_rational_request;

/* Replaces `fit`. `error` is the largest that the last samples showed. */
bool bg_fit_rational(const bg_blas *blas, const bg_rational_request *request, bg_rational *fit, double *error);
/* Adds the places where it changes much faster than on either side. */
bool bg_find_sharp_places(bg_log *log, const bg_rational *fit, double lowest, double highest, bg_doubles *places);

#endif
