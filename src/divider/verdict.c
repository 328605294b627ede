/* Why a band's limits were not met. */
#include "divider/synthesis.h"

#define NEAR 1.01
#define MUCH_WORSE 1.3

static void put_binding_limit(bg_page *page, const bg_request *request, const bg_design *design, double best_split_db) {
    bg_put(page, "no design was found that keeps the limits, so this is the nearest\n");
    if (best_split_db > request->limits.split_db)
        bg_put(page,
               "the ripple binds: even unmatched, this ring holds the split only within %s dB in the circuit models",
               bg_number(fmin(best_split_db, design->accuracy.split_db), 3).text);
    else
        bg_put(page, "the return loss binds: a ring can hold the split, but %d sections cannot match it as well",
               BG_MOST_MATCHING);
}

/* Matching sections have no part in the split. */
static void put_bounds_reached(bg_page *page, const bg_spacing *spacing, const bg_ring *ring, bool with_matching) {
    bool lowest = false, highest = false, shortest = false;
    for (size_t k = 0; k < ring->sections + (with_matching ? ring->matching : 0); k++) {
        bool in_ring = k < ring->sections;
        double z = in_ring ? ring->z[k] : ring->match[k - ring->sections].z;
        lowest |= z < NEAR * spacing->lowest_z;
        highest |= z > spacing->highest_z / NEAR;
        shortest |= in_ring && ring->degrees[k] < NEAR * bg_least_degrees(spacing, z);
    }
    if (lowest)
        bg_put(page, "; a line is at the lowest impedance, %s ohm", bg_number(spacing->lowest_z, 3).text);
    if (highest)
        bg_put(page, "; a line is at the highest impedance, %s ohm", bg_number(spacing->highest_z, 3).text);
    if (shortest)
        bg_put(page, "; a section is as short as %s", spacing->on_board ? "its feeds allow" : "--min-angle allows");
}

/* A lossless line of Z and theta between the voltages V1 and V2 carries no more than |V1 V2| / (Z |sin theta|). In a
 * symmetric ring the ratio fixes those voltages, and the power that each section must carry on. */
static void put_hardest_section(bg_page *page, const bg_request *request, const bg_spacing *spacing) {
    double least_ohms = spacing->lowest_z, beyond = 0;
    size_t hardest = 0;
    for (size_t k = (request->outputs - 1) / 2; k > 0; k--) {
        beyond += request->weight[k] / (2 * k + 1 == request->outputs ? 2 : 1);
        double ohms = request->z0 * sqrt(request->weight[k - 1] * request->weight[k]) / beyond;
        hardest = ohms < least_ohms ? k : hardest;
        least_ohms = fmin(least_ohms, ohms);
    }
    if (hardest)
        bg_put(
            page,
            "; to pass on the power beyond it, the section from port %zu to %zu needs Z sin(theta) of %s ohm or less",
            hardest + 1, hardest + 2, bg_number(least_ohms, 2).text);
}

bool bg_explain_miss(bg_log *log, const bg_request *request, const bg_spacing *spacing, const bg_ring *ideal,
                     bg_design *design) {
    bg_page page = {.log = log};
    double best_split_db;
    if (!bg_best_split(log, request, spacing, ideal, &best_split_db))
        return false;
    if (bg_badness(request, bg_ring_accuracy(request, ideal)) <= 1) {
        bg_put(&page,
               "ideal lines would keep the limits, but the junctions and the loss cannot be tuned out, so this is "
               "the nearest\na thinner or better substrate would help");
    } else {
        put_binding_limit(&page, request, design, best_split_db);
        put_bounds_reached(&page, spacing, ideal, best_split_db <= request->limits.split_db);
        if (request->fixed_z > 0 || request->uniform)
            bg_put(&page, "; %s holds the ring to one impedance", request->fixed_z > 0 ? "--z" : "--uniform");
        if (bg_badness(request, design->accuracy) > MUCH_WORSE * bg_badness(request, bg_ring_accuracy(request, ideal)))
            bg_put(&page, "; the junctions and the loss add to that, and a thinner or better substrate would help");
        if (ideal->symmetric)
            put_hardest_section(&page, request, spacing);
    }
    if (!log->status)
        memcpy(design->remark, page.bytes.items, (size_t)fmin((double)page.bytes.count, sizeof design->remark - 1));
    free(page.bytes.items);
    return !log->status;
}
