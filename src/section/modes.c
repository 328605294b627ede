/* The static solution, in the forms that make it cheap at each frequency. */
#include "section/lines.h"

#include <gsl/gsl_eigen.h>
#include <string.h>

bg_section bg_section_in_lane(const bg_lanes *sizes, size_t strips, int lane) {
    bg_section section = {.strips = strips};
    double stack[BG_STACK_SIZE];
    for (size_t i = 0; i < BG_STACK_SIZE; i++)
        stack[i] = sizes[i][lane];
    memcpy(&section.stack, stack, sizeof stack);
    for (size_t i = 0; i < strips; i++) {
        section.width[i] = sizes[BG_STACK_SIZE + i][lane];
        section.space[i] = sizes[BG_STACK_SIZE + strips + i][lane];
    }
    return section;
}

/* Of a symmetric matrix, which it spoils. GSL's workspace is on the stack, where it cannot fail. */
static bool find_eigenvectors(double *matrix, size_t n, double *values, double *vectors) {
    double room[4][BG_MOST_STRIPS], sum = 0;
    gsl_eigen_symmv_workspace work = {n, room[0], room[1], room[2], room[3]};
    gsl_matrix_view given = gsl_matrix_view_array(matrix, n, n), found = gsl_matrix_view_array(vectors, n, n);
    gsl_vector_view list = gsl_vector_view_array(values, n);
    for (size_t i = 0; i < n * n; i++)
        sum += matrix[i];
    return isfinite(sum) && gsl_eigen_symmv(&given.matrix, &list.vector, &found.matrix, &work) == 0;
}

static void multiply(const double *a, bool transposed, const double *b, size_t n, double *result) {
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++) {
            result[i * n + j] = 0;
            for (size_t k = 0; k < n; k++)
                result[i * n + j] += a[transposed ? k * n + i : i * n + k] * b[k * n + j];
        }
}

static void change_basis(const double *matrix, const double *basis, size_t n, double *result) {
    bg_strip_matrix half;
    multiply(matrix, false, basis, n, half);
    multiply(basis, true, half, n, result);
}

static bool split_fields(const bg_section_fields *fields, size_t n, bg_strip_matrix *matrices) {
    bg_strip_matrix work, unit, turn;
    double values[BG_MOST_STRIPS];
    memcpy(work, fields->air, sizeof work);
    if (!find_eigenvectors(work, n, values, unit))
        return false;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            unit[i * n + j] /= sqrt(values[j]);
    change_basis(fields->slopes[BG_OF_LAMINATE], unit, n, work);
    if (!find_eigenvectors(work, n, values, turn))
        return false;
    multiply(unit, false, turn, n, matrices[BG_MODE_VOLTAGES]);
    multiply(fields->air, false, matrices[BG_MODE_VOLTAGES], n, matrices[BG_MODE_CURRENTS]);
    change_basis(fields->filled, matrices[BG_MODE_VOLTAGES], n, matrices[BG_MODE_CAPACITANCE]);
    for (int k = 0; k < BG_DIELECTRICS; k++)
        change_basis(fields->slopes[k], matrices[BG_MODE_VOLTAGES], n, matrices[BG_MODE_SLOPES + k]);
    return true;
}

/* At 0 Hz each path has the resistivity for its resistance. Only their shapes matter for sheets. */
static bool split_resistance(const bg_section *section, const double *crowding, double *paths, double *values) {
    size_t n = section->strips;
    double root_area[BG_MOST_STRIPS];
    bg_strip_matrix work;
    for (size_t i = 0; i < n; i++)
        root_area[i] = sqrt(section->width[i] * (section->stack.t > 0 ? section->stack.t : section->width[i]));
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            work[i * n + j] = root_area[i] * crowding[i * n + j] * root_area[j];
    if (!find_eigenvectors(work, n, values, paths))
        return false;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            paths[i * n + j] /= root_area[i];
    return true;
}

static bool is_as_before(const bg_lanes *sizes, size_t strips, int lane) {
    for (size_t i = 0; lane && i < BG_SECTION_SIZES(strips); i++)
        if (sizes[i][lane] != sizes[i][lane - 1])
            return false;
    return lane > 0;
}

void bg_find_modes(const bg_math *math, size_t n, const bg_lanes *sizes, bg_lanes *modes) {
    bg_strip_matrix matrices[BG_MODE_MATRICES];
    double crowding[BG_MOST_STRIPS];
    bool is_solved = false;
    for (int lane = 0; lane < BG_LANES; lane++) {
        if (!is_as_before(sizes, n, lane)) {
            bg_section section = bg_section_in_lane(sizes, n, lane);
            bg_section_fields fields;
            is_solved = bg_solve_section(math, &section, &fields) && split_fields(&fields, n, matrices) &&
                        split_resistance(&section, fields.crowding, matrices[BG_PATH_CURRENTS], crowding);
        }
        for (size_t k = 0; k < BG_MODE_MATRICES; k++)
            for (size_t i = 0; i < n * n; i++)
                modes[k * n * n + i][lane] = is_solved ? matrices[k][i] : NAN;
        for (size_t i = 0; i < n; i++)
            modes[BG_MODE_MATRICES * n * n + i][lane] = is_solved ? crowding[i] : NAN;
    }
}
