#include "network/transform.h"

#include "base/format.h"
#include "network/lu.h"

#include <math.h>

/* For S := left * (S - shift) * (1 + tilt * S)^-1 * right, with all four diagonal: both changes have this form. */
typedef struct {
    double before, left, shift, tilt, right; /* `before` scales the rows and columns first */
} port_terms;

static bool transform_matrix(double complex *s, const port_terms *terms, const bg_lu *lu) {
    size_t n = lu->size;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++) {
            s[i * n + j] *= terms[i].before * terms[j].before;
            lu->matrix[j * n + i] = (i == j) + terms[i].tilt * s[i * n + j]; /* transposed, to solve for rows */
        }
    bool finite = bg_lu_factor(lu) > 1e-14;
    for (size_t i = 0; finite && i < n; i++) {
        s[i * n + i] -= terms[i].shift;
        bg_lu_solve(lu, s + i * n);
        for (size_t j = 0; j < n; j++) {
            s[i * n + j] *= terms[i].left * terms[j].right;
            finite = finite && isfinite(cabs(s[i * n + j]));
        }
    }
    return finite;
}

static bool transform(bg_network *network, bg_log *log, const port_terms *terms) {
    bg_lu lu = {.size = network->ports};
    bool done = BG_NEW(log, lu.matrix, bg_entries(network)) && BG_NEW(log, lu.order, network->ports);
    for (size_t point = 0; done && point < network->points; point++)
        if (!transform_matrix(bg_matrix_at(network, point), terms, &lu))
            done = bg_fail(log, BAGLEY_NO_ANSWER, BG_NOWHERE,
                           "at %s the data has no S-parameters for these reference impedances",
                           bg_hertz(network->hz[point]).text);
    free(lu.matrix);
    free(lu.order);
    return done;
}

/* With M normalised, S = sign (M - 1)(M + 1)^-1, where the sign is + for a port whose row gives its voltage. */
bool bg_convert_to_scattering(bg_network *network, bg_log *log, char kind, bool normalised) {
    port_terms *terms;
    if (!BG_NEW(log, terms, network->ports))
        return false;
    for (size_t port = 0; port < network->ports; port++) {
        double sign = kind == 'z' || (kind == 'h' && port == 0) || (kind == 'g' && port == 1) ? 1 : -1;
        terms[port] = (port_terms){normalised ? 1 : pow(network->ohms[port], -sign / 2), sign, 1, 1, 1};
    }
    bool done = transform(network, log, terms);
    free(terms);
    return done;
}

bool bg_renormalise(bg_network *network, bg_log *log, const double *ohms) {
    if (memcmp(ohms, network->ohms, network->ports * sizeof *ohms) == 0)
        return true;
    port_terms *terms;
    if (!BG_NEW(log, terms, network->ports))
        return false;
    for (size_t port = 0; port < network->ports; port++) {
        double from = network->ohms[port], to = ohms[port];
        double reflection = (to - from) / (to + from), gain = (to + from) / (2 * sqrt(to * from));
        terms[port] = (port_terms){1, gain, reflection, -reflection, 1 / gain};
        network->ohms[port] = to;
    }
    bg_drop_noise(network, log, "reference impedances");
    bool done = transform(network, log, terms);
    free(terms);
    return done;
}
