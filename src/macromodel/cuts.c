/* The dual problem, by the active-set method of Lawson and Hanson 1974: limits that are broken join a working set, and
 * those whose force would turn to a pull leave it. */
#include "macromodel/fitter.h"

#include <math.h>
#include <stdint.h>

/* Beside a limit's own product, so that two limits that are all but the same can both be in the set. */
#define SOFTNESS 1e-11
#define NEGLIGIBLE_EXCESS 1e-10

typedef struct {
    bg_cuts *cuts;
    size_t size, *members;
    double *factor; /* Cholesky's, of the members' products, row by row */
    double *wanted; /* the forces that meet the members' limits exactly */
} working_set;

static double product_of(const bg_cuts *cuts, size_t a, size_t b) {
    return cuts->products[a * cuts->room + b];
}

static void factor_from(working_set *set, size_t first) {
    size_t stride = set->cuts->count;
    for (size_t i = first; i < set->size; i++) {
        double *row = set->factor + i * stride;
        for (size_t j = 0; j <= i; j++) {
            const double *other = set->factor + j * stride;
            double own = product_of(set->cuts, set->members[i], set->members[j]), left = own;
            for (size_t k = 0; k < j; k++)
                left -= row[k] * other[k];
            row[j] = j < i ? left / other[j] : sqrt(fmax(left, 0) + SOFTNESS * own);
        }
    }
}

static void find_wanted(working_set *set) {
    size_t stride = set->cuts->count;
    for (size_t i = 0; i < set->size; i++) {
        set->wanted[i] = set->cuts->excess[set->members[i]];
        for (size_t k = 0; k < i; k++)
            set->wanted[i] -= set->factor[i * stride + k] * set->wanted[k];
        set->wanted[i] /= set->factor[i * stride + i];
    }
    for (size_t i = set->size; i--;) {
        set->wanted[i] /= set->factor[i * stride + i];
        for (size_t k = 0; k < i; k++)
            set->wanted[k] -= set->factor[i * stride + k] * set->wanted[i];
    }
}

/* Without its row, the factor has one entry too many in each later row, and rotations take those out. */
static void leave(working_set *set, size_t place) {
    size_t stride = set->cuts->count;
    set->cuts->forces[set->members[place]] = 0;
    set->size--;
    for (size_t i = place; i < set->size; i++) {
        set->members[i] = set->members[i + 1];
        memcpy(set->factor + i * stride, set->factor + (i + 1) * stride, (i + 2) * sizeof *set->factor);
    }
    for (size_t j = place; j < set->size; j++) {
        const double *own = set->factor + j * stride + j;
        double length = hypot(own[0], own[1]), cosine = own[0] / length, sine = own[1] / length;
        for (size_t i = j; i < set->size; i++) {
            double *pair = set->factor + i * stride + j, first = pair[0];
            pair[0] = cosine * first + sine * pair[1];
            pair[1] = cosine * pair[1] - sine * first;
        }
    }
}

/* Move towards the wanted forces, dropping each member that comes to none on the way. */
static void settle(working_set *set) {
    double *forces = set->cuts->forces;
    for (size_t leaving = 0; set->size && leaving < SIZE_MAX;) {
        double share = 1;
        leaving = SIZE_MAX;
        find_wanted(set);
        for (size_t i = 0; i < set->size; i++) {
            double force = forces[set->members[i]];
            if (set->wanted[i] < 0 && force / (force - set->wanted[i]) <= share) {
                share = force / (force - set->wanted[i]);
                leaving = i;
            }
        }
        for (size_t i = 0; i < set->size; i++)
            forces[set->members[i]] += share * (set->wanted[i] - forces[set->members[i]]);
        if (leaving < SIZE_MAX)
            leave(set, leaving);
    }
}

/* The limit that is furthest from being kept, or their count. */
static size_t most_broken(const working_set *set) {
    const bg_cuts *cuts = set->cuts;
    size_t found = cuts->count;
    double furthest = 0;
    for (size_t k = 0; k < cuts->count; k++) {
        double left = cuts->excess[k];
        for (size_t i = 0; cuts->forces[k] == 0 && i < set->size; i++)
            left -= product_of(cuts, k, set->members[i]) * cuts->forces[set->members[i]];
        if (cuts->forces[k] == 0 && left > NEGLIGIBLE_EXCESS && left * left > furthest * product_of(cuts, k, k)) {
            furthest = left * left / product_of(cuts, k, k);
            found = k;
        }
    }
    return found;
}

bool bg_solve_cuts(bg_log *log, bg_cuts *cuts) {
    working_set set = {cuts};
    bool done = BG_NEW(log, set.members, cuts->count) && BG_NEW(log, set.factor, cuts->count * cuts->count) &&
                BG_NEW(log, set.wanted, cuts->count);
    for (size_t k = 0; done && k < cuts->count; k++)
        if (cuts->forces[k] > 0)
            set.members[set.size++] = k;
    if (done)
        factor_from(&set, 0);
    for (size_t step = 0, joining; done && step < 3 * cuts->count && (joining = most_broken(&set)) < cuts->count;
         step++) {
        set.members[set.size++] = joining;
        factor_from(&set, set.size - 1);
        settle(&set);
        if (cuts->forces[joining] == 0) /* only rounding kept it out, and would again */
            break;
    }
    free(set.members);
    free(set.factor);
    free(set.wanted);
    return done;
}
