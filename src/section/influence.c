/* How the panels act on one another, by themselves and by their images. */
#include "section/panels.h"

#include "base/constants.h"
#include "kernel/kernel.h"
#include <stdlib.h>

static void put_in_lane(bg_segments *segments, size_t lane, const bg_facet *panel) {
    for (int end = 0; end < 2; end++) {
        segments->x[end][lane] = panel->x[end];
        segments->y[end][lane] = panel->y[end];
    }
}

static void mirror(bg_lanes ends[2], double place) {
    bg_lanes first = ends[0];
    ends[0] = 2 * place - ends[1];
    ends[1] = 2 * place - first;
}

static void add_sources(const bg_math *math, const bg_segments *sources, double charge, bg_influences *to) {
    for (size_t i = 0; i < to->count; i++) {
        bg_segments own;
        for (size_t lane = 0; lane < BG_LANES; lane++)
            put_in_lane(&own, lane, &to->panels[i]);
        /* A thick strip's free charge needs no flux. */
        bool needs_flux = to->fluxes && (i >= to->metal_count || to->mesh->t == 0);
        math->dense->add_influences(&own, sources, to->stride / BG_LANES, charge,
                                    i < to->metal_count ? (bg_lanes *)(to->potentials + i * to->stride) : NULL,
                                    needs_flux ? (bg_lanes *)(to->fluxes + i * to->stride) : NULL);
    }
}

static bool allocate(bg_influences *influences, bool with_fluxes) {
    size_t stride = influences->stride = (influences->count + BG_LANES - 1) / BG_LANES * BG_LANES;
    influences->potentials =
        calloc((influences->metal_count + (with_fluxes ? influences->count : 0)) * stride, sizeof(double));
    influences->fluxes =
        influences->potentials && with_fluxes ? influences->potentials + influences->metal_count * stride : NULL;
    return influences->potentials != NULL;
}

bool bg_find_influences(const bg_math *math, const bg_panelling *mesh, bool with_dielectrics, bg_influences *result) {
    bg_segments sources[BG_MOST_PANELS / BG_LANES + 1];
    *result =
        (bg_influences){mesh, mesh->panels, with_dielectrics ? mesh->count : mesh->metal_count, mesh->metal_count};
    if (!allocate(result, with_dielectrics))
        return false;
    for (int image = 0; image < 4; image++) {
        bool is_under = image & 1, is_left = image & 2;
        if ((is_under && isnan(mesh->floor)) || (is_left && !mesh->is_halved))
            continue;
        for (size_t i = 0; i < result->stride; i++)
            put_in_lane(&sources[i / BG_LANES], i % BG_LANES, &mesh->panels[i < result->count ? i : 0]);
        for (size_t i = 0; is_under && i < result->stride / BG_LANES; i++)
            mirror(sources[i].y, mesh->floor);
        for (size_t i = 0; is_left && i < result->stride / BG_LANES; i++)
            mirror(sources[i].x, 0);
        add_sources(math, sources, is_under ? -1 : 1, result);
    }
    /* With no plane, potentials are taken from beyond the section, which keeps the matrix definite. */
    double offset = (1 + mesh->is_halved) * log(4 * mesh->reach) / (2 * BG_PI);
    for (size_t i = 0; isnan(mesh->floor) && i < result->metal_count * result->stride; i++)
        result->potentials[i] += offset;
    return true;
}

static double length_of(const bg_facet *panel) {
    return panel->x[1] - panel->x[0] + panel->y[1] - panel->y[0];
}

bool bg_coarsen_influences(const bg_influences *fine, bg_facet *panels, bg_influences *coarse) {
    double shares[BG_MOST_PANELS]; /* of each half in its pair's length */
    *coarse = (bg_influences){fine->mesh, panels, fine->count / 2, fine->metal_count / 2};
    if (!allocate(coarse, true))
        return false;
    for (size_t i = 0; i < fine->count; i++) {
        panels[i / 2] = fine->panels[i];
        shares[i] = length_of(&fine->panels[i]) / (length_of(&fine->panels[i]) + length_of(&fine->panels[i ^ 1]));
    }
    for (size_t i = 0; i < fine->count; i++) {
        for (size_t j = 0; i < fine->metal_count && j < fine->count; j++)
            coarse->potentials[i / 2 * coarse->stride + j / 2] +=
                shares[i] * shares[j] * fine->potentials[i * fine->stride + j];
        for (size_t j = 0; j < fine->count; j++)
            coarse->fluxes[i / 2 * coarse->stride + j / 2] += shares[j] * fine->fluxes[i * fine->stride + j];
    }
    return true;
}
