/* Evaluating a macromodel. */
#include "macromodel/macromodel.h"

#include "base/constants.h"
#include <math.h>

void bg_macromodel_free(bg_macromodel *model) {
    free(model->poles);
    free(model->matrices);
    *model = (bg_macromodel){0};
}

static double complex fraction(double frequency, double complex pole) {
    double re = -creal(pole), im = frequency - cimag(pole);
    return isinf(frequency) ? 0 : CMPLX(re, -im) / (re * re + im * im);
}

void bg_terms_at(const double complex *poles, size_t order, double frequency, double complex *terms) {
    for (size_t k = 0; k < order; k++) {
        double complex upper = terms[k] = fraction(frequency, poles[k]);
        if (cimag(poles[k]) == 0)
            continue;
        double complex lower = fraction(frequency, poles[k + 1]);
        terms[k++] = upper + lower;
        terms[k] = I * (upper - lower);
    }
    terms[order] = 1;
}

void bg_sum_terms(const bg_macromodel *model, const double complex *terms, double complex *s) {
    size_t n = model->ports;
    for (size_t entry = 0; entry < n * n; entry++) {
        const double *factors = model->matrices + entry * (model->order + 1);
        bool is_known = model->is_symmetric && entry % n < entry / n;
        double complex sum = is_known ? s[entry % n * n + entry / n] : 0;
        for (size_t k = 0; !is_known && k <= model->order; k++)
            sum += factors[k] * terms[k];
        s[entry] = sum;
    }
}
