/* S(jw) has a singular value of 1 exactly where jw is an eigenvalue of the model's Hamiltonian matrix (Boyd,
 * Balakrishnan and Kabamba 1989). For a symmetric model, w^2 is minus an eigenvalue of a matrix of half that size
 * (Gustavsen and Semlyen 2009). Between two such frequencies, one sample tells whether the whole stretch is passive. */
#include "macromodel/fitter.h"

#include <math.h>

/* An eigenvalue this near the axis, beside its size, is taken as on it. One too many costs only a sample. */
#define NEAR_AXIS 0.02

/* dx/dt = A x + B a and b = C x + D a, with one state for each pole at each port. All are stored by columns. */
typedef struct {
    const bg_blas *blas;
    size_t states, ports;
    double *a, *b, *c, *d;
    bg_arena arena;
} state_space;

static double *new_matrix(state_space *m, size_t rows, size_t columns) {
    return bg_arena_allocate(m->blas->log, &m->arena, rows * columns, sizeof(double));
}

static double input_of(double complex pole) {
    return sqrt(-2 * creal(pole));
}

/* The states' responses at s: each pole's are driven through the all-pass sections of those before it. */
static void orthonormal_terms(const bg_macromodel *model, double complex s, double complex *terms) {
    double complex drive = 1;
    for (size_t k = 0; k < model->order; k++) {
        double complex pole = model->poles[k], response = drive * input_of(pole) / (s - pole);
        drive *= (s + conj(pole)) / (s - pole);
        terms[k] = response;
        if (cimag(pole) == 0)
            continue;
        terms[k++] = response * (s - cabs(pole)) / (s - conj(pole));
        terms[k] = response * (s + cabs(pole)) / (s - conj(pole));
        drive *= (s + pole) / (s - conj(pole));
    }
}

static void set_states(state_space *m, const bg_macromodel *model, size_t port) {
    size_t n = m->states, first = port * model->order;
    double *a = m->a + first * n + first;
    for (size_t k = 0; k < model->order; k++) {
        double complex pole = model->poles[k];
        m->b[port * n + first + k] = input_of(pole);
        a[k * n + k] = creal(pole);
        for (size_t before = 0; before < k; before++)
            a[before * n + k] = -input_of(pole) * input_of(model->poles[before]);
        if (cimag(pole) < 0) {
            a[k * n + k - 1] = creal(pole) - cabs(pole);
            a[(k - 1) * n + k] = creal(pole) + cabs(pole);
        }
    }
}

/* The share of the fraction 1 / (s - p) that lies along an orthonormal term is that term's value at -p. */
static void set_outputs(state_space *m, const bg_macromodel *model) {
    size_t ports = m->ports, order = model->order;
    double complex terms[BG_MAX_MODEL_POLES];
    for (size_t k = 0; k < order; k++) {
        double turn = cimag(model->poles[k]);
        orthonormal_terms(model, -model->poles[k], terms);
        for (size_t i = 0; i < order; i++) {
            double share = turn == 0 ? creal(terms[i]) : 2 * (turn > 0 ? creal(terms[i]) : cimag(terms[i]));
            for (size_t entry = 0; entry < ports * ports; entry++)
                m->c[(entry % ports * order + i) * ports + entry / ports] +=
                    share * model->matrices[entry * (order + 1) + k];
        }
    }
    for (size_t entry = 0; entry < ports * ports; entry++)
        m->d[entry % ports * ports + entry / ports] = model->matrices[entry * (order + 1) + order];
}

/* Poles that lie close together have huge residues that cancel, and rounding would then hide a crossing. So the states
 * are the orthonormal functions of the same poles (Deschrijver, Haegeman and Dhaene 2007), whose factors stay small. */
static bool realise(state_space *m, const bg_macromodel *model) {
    m->a = new_matrix(m, m->states, m->states);
    m->b = new_matrix(m, m->states, m->ports);
    m->c = new_matrix(m, m->ports, m->states);
    m->d = new_matrix(m, m->ports, m->ports);
    if (!bg_has_memory(m->blas->log))
        return false;
    for (size_t port = 0; port < m->ports; port++)
        set_states(m, model, port);
    set_outputs(m, model);
    return true;
}

/* A - B (D + shift)^-1 C: the system with its outputs fed back. */
static double *closed_loop(state_space *m, double shift) {
    size_t n = m->states, ports = m->ports;
    double *result = new_matrix(m, n, n), *d = new_matrix(m, ports, ports), *c = new_matrix(m, ports, n);
    if (!bg_has_memory(m->blas->log))
        return NULL;
    memcpy(result, m->a, n * n * sizeof *result);
    memcpy(c, m->c, ports * n * sizeof *c);
    for (size_t i = 0; i < ports * ports; i++)
        d[i] = m->d[i] + (i % (ports + 1) ? 0 : shift);
    if (!bg_solve_real(m->blas, d, ports, c, n))
        return NULL;
    bg_multiply_doubles(m->blas, (bg_product){n, n, ports, "N", "N"}, -1, m->b, c, 1, result);
    return result;
}

static double *half_size_matrix(state_space *m) {
    size_t n = m->states;
    double *first = closed_loop(m, -1), *second = first ? closed_loop(m, 1) : NULL,
           *product = second ? new_matrix(m, n, n) : NULL;
    if (product)
        bg_multiply_doubles(m->blas, (bg_product){n, n, n, "N", "N"}, 1, first, second, 0, product);
    return product;
}

static void place(const double *block, size_t rows, size_t columns, bool transposed, double sign, double *corner,
                  size_t stride) {
    for (size_t j = 0; j < columns; j++)
        for (size_t i = 0; i < rows; i++)
            corner[transposed ? i * stride + j : j * stride + i] = sign * block[j * rows + i];
}

/* The same loop, round the model and its adjoint, with the inputs and outputs of the two exchanged. */
static double *hamiltonian(state_space *m) {
    size_t n = m->states, p = m->ports;
    state_space both = {m->blas,
                        2 * n,
                        2 * p,
                        new_matrix(m, 2 * n, 2 * n),
                        new_matrix(m, 2 * n, 2 * p),
                        new_matrix(m, 2 * p, 2 * n),
                        new_matrix(m, 2 * p, 2 * p)};
    if (!bg_has_memory(m->blas->log))
        return NULL;
    place(m->a, n, n, false, 1, both.a, 2 * n);
    place(m->a, n, n, true, -1, both.a + 2 * n * n + n, 2 * n);
    place(m->b, n, p, false, 1, both.b, 2 * n);
    place(m->c, p, n, true, -1, both.b + 2 * n * p + n, 2 * n);
    place(m->c, p, n, false, 1, both.c + p, 2 * p);
    place(m->b, n, p, true, 1, both.c + 2 * p * n, 2 * p);
    place(m->d, p, p, false, 1, both.d + p, 2 * p);
    place(m->d, p, p, true, 1, both.d + 2 * p * p, 2 * p);
    both.arena = m->arena;
    double *result = closed_loop(&both, -1);
    m->arena = both.arena;
    return result;
}

bool bg_find_crossings(const bg_blas *blas, const bg_macromodel *model, bg_doubles *frequencies) {
    state_space m = {blas, model->ports * model->order, model->ports};
    size_t size = model->is_symmetric ? m.states : 2 * m.states;
    if (!size)
        return true;
    double *matrix = !realise(&m, model) ? NULL : model->is_symmetric ? half_size_matrix(&m) : hamiltonian(&m);
    double complex *values;
    bool done = matrix && BG_ARENA_NEW(blas->log, &m.arena, values, size) && bg_eigenvalues(blas, matrix, size, values);
    for (size_t i = 0; done && i < size; i++) {
        double complex value = model->is_symmetric ? csqrt(values[i]) : values[i];
        /* Rounding can move a very small eigenvalue anywhere, so all of those count. */
        if (fabs(creal(value)) <= NEAR_AXIS * cabs(value) || cabs(value) < 1e-3)
            done = BG_PUSH(blas->log, *frequencies, cabs(value));
    }
    bg_arena_free(&m.arena);
    return done;
}
