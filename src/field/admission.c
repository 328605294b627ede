#include "field/admission.h"

#include "base/format.h"
#include "field/medium.h"

#include <sys/resource.h>
#include <unistd.h>

/* Past this the slab's second surface wave is near, and a strip is no longer one line. In wavelengths of the laminate.
 */
#define THICKEST_BOARD 0.2
#define WARNED_BOARD 0.1
/* What OpenBLAS and GEOS map, and what OpenBLAS adds for each thread that calls it. It hangs if it cannot have that. */
#define MAPPED_BYTES 220e6
#define MAPPED_FOR_A_THREAD 210e6
#define TYPICAL_CURRENTS 200.0

static const char *way_to_shrink(const bg_field_problem *problem) {
    return problem->fineness == BG_COARSE_MESH
               ? "lower the top frequency, or solve parts of the circuit apart and join them with snp"
               : "use a coarser --mesh, lower the top frequency, or solve parts of the circuit apart and join them "
                 "with snp";
}

static size_t nodes_of(const bg_field_problem *problem, double furthest) {
    const bg_laminate *laminate = &problem->laminate;
    return bg_count_nodes(laminate, bg_wavenumber(laminate, problem->lowest_hz),
                          bg_wavenumber(laminate, problem->highest_hz), furthest / laminate->h);
}

bool bg_check_field_problem(bg_log *log, const bg_field_problem *problem, double furthest) {
    const bg_laminate *laminate = &problem->laminate;
    double in_air = problem->highest_hz / BG_LIGHT_SPEED, thickness = laminate->h * sqrt(laminate->er) * in_air;
    if (thickness > THICKEST_BOARD)
        return bg_error(log, problem->name,
                        "at %s the substrate is %s of its wavelengths thick, and carries no single microstrip "
                        "wave\nthe field solver stops at %s",
                        bg_hertz(problem->highest_hz).text, bg_number(thickness, 2).text,
                        bg_quantity(problem->highest_hz * THICKEST_BOARD / thickness, 3, "Hz").text);
    if (!bg_check_limit(log, problem->name, BG_LIMIT_FIELD_PORTS, (double)problem->ports.count) ||
        !bg_check_limit(log, problem->name, BG_LIMIT_FIELD_HEIGHTS, ceil(furthest / laminate->h)) ||
        !bg_check_limit(log, problem->name, BG_LIMIT_FIELD_WAVELENGTHS, ceil(furthest * in_air)))
        return false;
    if (thickness > WARNED_BOARD || laminate->t > 0.5 * laminate->h || laminate->tand > 0.1)
        bg_warn_of(log, BAGLEY_MODEL_RANGE, problem->name,
                   "the field solver is outside its range: it holds for a substrate up to 0.1 of its wavelengths "
                   "thick, t/h up to 0.5 and tand up to 0.1");
    return true;
}

static double available_bytes(size_t threads) {
    double bytes = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        bytes = fmin(bytes, (double)limit.rlim_cur - MAPPED_BYTES - MAPPED_FOR_A_THREAD * (double)threads);
    return fmax(bytes, 0);
}

bool bg_check_field_mesh(bg_log *log, const bg_field_problem *problem, const bg_mesh *mesh, double furthest,
                         size_t threads) {
    double cells = (double)mesh->cells.count, unknowns = 0;
    for (size_t i = 0; i < mesh->borders.count; i++)
        unknowns += !mesh->borders.items[i].is_edge;
    if (mesh->is_too_large || unknowns > BG_MAX_FIELD_UNKNOWNS) {
        bg_report(log, BAGLEY_ERROR, BAGLEY_BAD_INPUT, BAGLEY_OVER_LIMIT, problem->name,
                  "the copper needs more unknowns than the field solver's limit of %d, which takes 5 GB of memory\n%s",
                  BG_MAX_FIELD_UNKNOWNS, way_to_shrink(problem));
        return false;
    }
    if (!mesh->cells.count)
        return bg_error(
            log, problem->name,
            "the copper is too small beside its substrate to have a mesh\na length without a unit is in metres");
    double products = (BG_STATIC_TERMS + 2 * (double)nodes_of(problem, furthest) + 12 * (double)threads) * unknowns *
                      TYPICAL_CURRENTS;
    double needed = sizeof(double) * unknowns * unknowns + sizeof(float) * (5 * cells * cells + products),
           available = available_bytes(threads);
    if (needed > available) {
        bg_report(log, BAGLEY_ERROR, BAGLEY_BAD_INPUT, BAGLEY_OVER_LIMIT, problem->name,
                  "the copper's %d unknowns need about %d MB of memory, and there are %d MB for them\n%s",
                  (int)unknowns, (int)(needed / 1e6), (int)(available / 1e6), way_to_shrink(problem));
        return false;
    }
    return true;
}
