/* Boundary elements (Wei, Harrington, Mautz and Sarkar 1984), with Galerkin's testing. Each panel has a total charge,
 * as if in vacuum. On the metal the charges give each panel its potential; between two dielectrics they keep the flux
 * of D the same on both sides. */
#include "section/panels.h"

#include "kernel/kernel.h"
#include "network/lu.h"
#include <stdlib.h>
#include <string.h>

enum { BLOCK = 16 };
/* Metal thinner than this share of the finest size is a sheet. A sheet has no finite loss, so for that it is given the
 * second share. */
#define SHEET 1e-4
#define LOSSY_SHEET 0.02
/* Of the thickness or the finest size, for Wheeler's rule. */
#define RECESSION 4e-3

typedef struct {
    const bg_math *math;
    const bg_influences *of;
    size_t count, strips;
    const double *er; /* NULL for air alone */
    double *matrix;
    double *charges, *changes; /* a row for each strip at 1 V, and one more for all the metal at 1 V */
} equations;

/* Without pivots, which a definite block and then a dominant diagonal do not need. It is not LAPACK's, since loading
 * that takes longer than a whole section. */
static void factor(const equations *e) {
    size_t n = e->count;
    for (size_t first = 0; first < n; first += BLOCK) {
        size_t end = first + BLOCK < n ? first + BLOCK : n;
        const double *pivots = e->matrix + first * n;
        for (size_t i = first + 1; i < n; i++) {
            double *row = e->matrix + i * n;
            size_t last = i < end ? i : end;
            for (size_t k = first; k < last; k++) {
                row[k] /= e->matrix[k * n + k];
                for (size_t j = k + 1; j < end; j++)
                    row[j] -= row[k] * e->matrix[k * n + j];
            }
            e->math->dense->subtract_rows(row + end, n - end, pivots + end, n, row + first, last - first);
        }
    }
}

static double dot(const double *a, const double *b, size_t count) {
    bg_lanes sums = bg_splat(0);
    size_t i = 0;
    for (; i + BG_LANES <= count; i += BG_LANES)
        sums += *(const bg_lanes *)(a + i) * *(const bg_lanes *)(b + i);
    for (; i < count; i++)
        sums[0] += a[i] * b[i];
    return sums[0] + sums[1] + sums[2] + sums[3];
}

static void solve(const equations *e, double *rows, size_t count) {
    for (size_t i = 0; i < e->count; i++)
        for (double *x = rows; x < rows + count * e->count; x += e->count)
            x[i] -= dot(e->matrix + i * e->count, x, i);
    for (size_t i = e->count; i--;) {
        const double *row = e->matrix + i * e->count;
        for (double *x = rows; x < rows + count * e->count; x += e->count)
            x[i] = (x[i] - dot(row + i + 1, x + i + 1, e->count - i - 1)) / row[i];
    }
}

static double sum_of(const double *values, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += values[i];
    return sum;
}

/* With no plane, all the metal floats together to where the charges add up to nothing. */
static void make_neutral(const equations *e, double *rows) {
    const double *common = e->charges + e->strips * e->count;
    for (double *x = rows; isnan(e->of->mesh->floor) && x < rows + e->strips * e->count; x += e->count) {
        double share = sum_of(x, e->count) / sum_of(common, e->count);
        e->math->dense->subtract_rows(x, e->count, common, 0, &share, 1);
    }
}

static double flux_through(const equations *e, size_t panel, const double *charges) {
    return dot(e->of->fluxes + panel * e->of->stride, charges, e->count);
}

/* Add the flux of D out of each strip, with these permittivities. */
static void add_free_charges(const equations *e, const double er[BG_OF_METAL + 1], const double *rows, double *result) {
    const bg_panelling *mesh = e->of->mesh;
    for (size_t i = 0; i < e->of->metal_count; i++) {
        const bg_facet *panel = &e->of->panels[i];
        double front = er[panel->front], back = er[panel->back];
        for (size_t k = 0; panel->conductor != BG_GROUNDED && k < e->strips; k++) {
            const double *charges = rows + k * e->count;
            double charge = (front + back) * charges[i];
            if (mesh->t == 0)
                charge = charge / 2 + (front == back ? 0 : (front - back) * flux_through(e, i, charges));
            result[(size_t)panel->conductor * e->strips + k] += mesh->is_halved ? 2 * charge : charge;
        }
    }
}

static void symmetrise(double *matrix, size_t n) {
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < i; j++)
            matrix[i * n + j] = matrix[j * n + i] = (matrix[i * n + j] + matrix[j * n + i]) / 2;
}

static void find_capacitance(const equations *e, double *result) {
    static const double air[] = {1, 1, 1, 1, 0};
    factor(e);
    memset(e->charges, 0, (e->strips + 1) * e->count * sizeof *e->charges);
    for (size_t i = 0; i < e->of->metal_count; i++) {
        int conductor = e->of->panels[i].conductor;
        e->charges[e->strips * e->count + i] = 1;
        if (conductor != BG_GROUNDED)
            e->charges[(size_t)conductor * e->count + i] = 1;
    }
    solve(e, e->charges, e->strips + (isnan(e->of->mesh->floor) ? 1 : 0));
    make_neutral(e, e->charges);
    memset(result, 0, sizeof(bg_strip_matrix));
    add_free_charges(e, e->er ? e->er : air, e->charges, result);
    symmetrise(result, e->strips);
}

/* A surface's row is charge / 2 + contrast * flux = 0. */
static double contrast_of(const double *er, const bg_facet *panel) {
    return (er[panel->front] - er[panel->back]) / (er[panel->front] + er[panel->back]);
}

/* The equations, differentiated by one permittivity. */
static void find_slope(const equations *e, bg_filling filling, double *result) {
    double unit[BG_OF_METAL + 1] = {0};
    unit[filling] = 1;
    memset(e->changes, 0, e->strips * e->count * sizeof *e->changes);
    for (size_t i = e->of->metal_count; i < e->count; i++) {
        const bg_facet *panel = &e->of->panels[i];
        double front = e->er[panel->front], back = e->er[panel->back];
        double rise = 2 * (unit[panel->front] * back - unit[panel->back] * front) / pow(front + back, 2);
        for (size_t k = 0; rise != 0 && k < e->strips; k++)
            e->changes[k * e->count + i] = -rise * flux_through(e, i, e->charges + k * e->count);
    }
    solve(e, e->changes, e->strips);
    make_neutral(e, e->changes);
    add_free_charges(e, unit, e->charges, result);
    add_free_charges(e, e->er, e->changes, result);
    symmetrise(result, e->strips);
}

static bool start_equations(equations *e, const bg_math *math, const bg_influences *of, const double *er) {
    size_t strips = of->mesh->section->strips, count = er ? of->count : of->metal_count;
    *e = (equations){math, of, count, strips, er};
    e->matrix = malloc((count + 2 * strips + 1) * count * sizeof *e->matrix);
    if (!e->matrix)
        return false;
    e->charges = e->matrix + count * count;
    e->changes = e->charges + (strips + 1) * count;
    for (size_t i = 0; i < of->metal_count; i++)
        memcpy(e->matrix + i * count, of->potentials + i * of->stride, count * sizeof *e->matrix);
    for (size_t i = of->metal_count; i < count; i++) {
        double contrast = contrast_of(er, &of->panels[i]);
        for (size_t j = 0; j < count; j++)
            e->matrix[i * count + j] = contrast * of->fluxes[i * of->stride + j];
        e->matrix[i * count + i] += 0.5;
    }
    return true;
}

static bool solve_in_air(const bg_math *math, const bg_influences *of, double *result) {
    equations e;
    if (!start_equations(&e, math, of, NULL))
        return false;
    find_capacitance(&e, result);
    free(e.matrix);
    return true;
}

static bool solve_filled(const bg_math *math, const bg_influences *of, bg_section_fields *fields) {
    const bg_stack *stack = &of->mesh->section->stack;
    const double er[] = {stack->er[BG_OF_LAMINATE], stack->er[BG_OF_MASK], stack->er[BG_OF_COVER], 1, 0};
    const double sizes[BG_DIELECTRICS] = {stack->h, stack->mask, stack->over};
    equations e;
    if (!solve_in_air(math, of, fields->air) || !start_equations(&e, math, of, er))
        return false;
    find_capacitance(&e, fields->filled);
    for (int filling = 0; filling < BG_DIELECTRICS; filling++)
        if (sizes[filling] > 0)
            find_slope(&e, (bg_filling)filling, fields->slopes[filling]);
    free(e.matrix);
    return true;
}

static double trace_of(const double *matrix, size_t n) {
    double sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += matrix[i * n + i];
    return sum;
}

/* Richardson's extrapolation. The error in air falls as the cube of the panels' size, and what the dielectrics add to
 * it as the square. */
static void extrapolate(const bg_section_fields *coarse, size_t n, bg_section_fields *fine) {
    for (int k = 0; k <= BG_DIELECTRICS; k++) {
        double *own = k < BG_DIELECTRICS ? fine->slopes[k] : fine->filled;
        const double *before = k < BG_DIELECTRICS ? coarse->slopes[k] : coarse->filled;
        double over_air = trace_of(own, n) / trace_of(fine->air, n);
        for (size_t i = 0; i < n * n; i++) {
            double in_air = over_air * (fine->air[i] - coarse->air[i]);
            own[i] += in_air / 7 + (own[i] - before[i] - in_air) / 3;
        }
    }
    for (size_t i = 0; i < n * n; i++)
        fine->air[i] += (fine->air[i] - coarse->air[i]) / 7;
}

/* `air` gets that of the fine mesh itself. */
static bool solve_twice(const bg_math *math, const bg_panelling *mesh, bg_section_fields *fields, double *air) {
    bg_influences fine = {0}, coarse = {0};
    bg_section_fields rough = {0};
    bg_facet *panels = malloc(mesh->count * sizeof *panels);
    bool done = panels && bg_find_influences(math, mesh, true, &fine) &&
                bg_coarsen_influences(&fine, panels, &coarse) && solve_filled(math, &fine, fields) &&
                solve_filled(math, &coarse, &rough);
    memcpy(air, fields->air, sizeof fields->air);
    if (done)
        extrapolate(&rough, mesh->section->strips, fields);
    free(panels);
    free(fine.potentials);
    free(coarse.potentials);
    return done;
}

static bool solve_metal_alone(const bg_math *math, const bg_panelling *mesh, double *air) {
    bg_influences influences;
    bool done = bg_find_influences(math, mesh, false, &influences) && solve_in_air(math, &influences, air);
    free(influences.potentials);
    return done;
}

/* Add the inverse of a capacitance, which is the inductance over mu 0, times a factor. */
static bool add_inverse(const double *capacitance, size_t n, double factor, double *result) {
    double complex matrix[BG_MOST_STRIPS * BG_MOST_STRIPS], column[BG_MOST_STRIPS];
    size_t order[BG_MOST_STRIPS];
    bg_lu lu = {n, matrix, order};
    for (size_t i = 0; i < n * n; i++)
        matrix[i] = capacitance[i];
    if (bg_lu_factor(&lu) == 0)
        return false;
    for (size_t j = 0; j < n; j++) {
        for (size_t i = 0; i < n; i++)
            column[i] = i == j;
        bg_lu_solve(&lu, column);
        for (size_t i = 0; i < n; i++)
            result[i * n + j] += factor * creal(column[i]);
    }
    return true;
}

/* Wheeler's rule (1942): the resistance is Rs / mu0 times the inductance gained as every metal surface recedes. It
 * spoils the mesh, whose capacitance in air is given. */
static bool find_crowding(const bg_math *math, bg_panelling *mesh, const double *air, double *crowding) {
    size_t n = mesh->section->strips;
    double depth = RECESSION * fmin(mesh->t, bg_finest_size(mesh->section));
    bg_strip_matrix receded;
    bg_recede_metal(mesh, depth);
    return solve_metal_alone(math, mesh, receded) && add_inverse(receded, n, 1 / depth, crowding) &&
           add_inverse(air, n, -1 / depth, crowding);
}

static bool find_crowding_of_sheets(const bg_math *math, const bg_section *section, double *crowding) {
    bg_panelling mesh;
    bg_strip_matrix air;
    bool done = bg_make_panels(section, LOSSY_SHEET * bg_finest_size(section), false, &mesh) &&
                solve_metal_alone(math, &mesh, air) && find_crowding(math, &mesh, air, crowding);
    free(mesh.panels);
    return done;
}

static bool can_be(const bg_section *section) {
    const bg_stack *s = &section->stack;
    double sum = s->h + s->t + s->mask + s->over + s->lid + s->gap;
    for (size_t i = 0; i < section->strips; i++)
        sum += section->width[i] + section->space[i];
    return isfinite(sum) && bg_finest_size(section) > 1e-7 * sum && fmin(fmin(s->t, s->mask), s->over) >= 0 &&
           (s->has_ground != 0 || s->gap > 0 || s->lid > 0);
}

bool bg_solve_section(const bg_math *math, const bg_section *section, bg_section_fields *fields) {
    bg_panelling mesh = {0};
    bg_strip_matrix air;
    double t = section->stack.t < SHEET * bg_finest_size(section) ? 0 : section->stack.t;
    *fields = (bg_section_fields){0};
    bool done = can_be(section) && bg_make_panels(section, t, true, &mesh) && solve_twice(math, &mesh, fields, air);
    if (done && section->stack.is_lossy != 0)
        done = t > 0 ? find_crowding(math, &mesh, air, fields->crowding)
                     : find_crowding_of_sheets(math, section, fields->crowding);
    fields->panels = mesh.count;
    free(mesh.panels);
    return done;
}
