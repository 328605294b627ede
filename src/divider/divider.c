/* Which steps a request takes, and the verdict on what they give. */
#include "divider/synthesis.h"

#include "base/constants.h"

#include <stdio.h>

/* What counts as reaching a ratio: in ideal lines, on a board, and where a compromise was asked for. */
static const bg_accuracy in_ideal_lines = {0.01, 0.01}, on_a_board = {0.05, 0.0316}, as_a_compromise = {0.5, 0.1};

/* Junctions can help as well as harm, so a ring that misses its limits by this factor in ideal lines is still tried. */
#define WORTH_FINISHING 1.1

#define REMARK(design, ...) snprintf((design)->remark, sizeof(design)->remark, __VA_ARGS__)

static bool is_within(bg_accuracy accuracy, bg_accuracy limit) {
    return accuracy.split_db <= limit.split_db && accuracy.match <= limit.match;
}

static bool is_symmetric(const bg_request *request, bool equal) {
    for (size_t k = 0; k < request->outputs; k++)
        if (fabs(request->weight[k] / request->weight[equal ? 0 : request->outputs - 1 - k] - 1) > 1e-9)
            return false;
    return true;
}

/* No strip is a microstrip on such a board: most likely a unit was left out. */
static bool check_board(bg_log *log, const bg_request *request, const bg_calculator *calculator) {
    double h = bg_nominal(calculator->part.graph, calculator->part.board.h);
    double t = bg_nominal(calculator->part.graph, calculator->part.board.t);
    if (h > BG_THICKEST_BOARD || h > BG_LIGHT_SPEED / request->hz / 4 || t > h)
        return bg_error(log, BG_NOWHERE,
                        "no divider for %s can be made on a substrate %s thick, with %s of metal\n"
                        "a length without a unit is in metres; write one such as 1.6mm, 62mil or 35um",
                        bg_hertz(request->hz).text, bg_in_unit(h, BG_METRES).text, bg_in_unit(t, BG_METRES).text);
    return true;
}

static bool check_request(bg_log *log, const bg_request *request) {
    size_t outputs = request->outputs;
    if (request->method == BG_CLASSIC && (outputs % 2 == 0 || !is_symmetric(request, true)))
        return bg_error(
            log, BG_NOWHERE,
            "the classic ring splits equally, among an odd number of outputs\nuse --method auto for this ratio");
    if (request->method == BG_CLASSIC && request->fixed_z > 0)
        return bg_error(log, BG_NOWHERE,
                        "the classic ring's impedance follows from its number of outputs, and cannot be chosen");
    if (request->method == BG_BY_PAPER && ((outputs != 3 && outputs != 5) || !is_symmetric(request, false)))
        return bg_error(
            log, BG_NOWHERE,
            "the paper's equations are for a symmetric ratio of 3 or 5 outputs\nuse --method auto for this ratio");
    if (request->method != BG_BY_SEARCH && bg_has_limits(request))
        return bg_error(log, BG_NOWHERE, "only a search can design for a band or for limits\nuse --method auto");
    if (request->hz < request->first_hz || request->hz > request->last_hz || request->last_hz > 2 * request->hz)
        return bg_error(log, BG_NOWHERE,
                        "the design frequency must lie within the band, and be at least half of its top");
    if (request->method == BG_BY_SEARCH && outputs > BG_MOST_SEARCHED_OUTPUTS)
        return bg_error(log, BG_NOWHERE, "%zu outputs are more than the limit of %d", outputs,
                        BG_MOST_SEARCHED_OUTPUTS);
    return true;
}

typedef struct {
    bg_log *log;
    const bg_request *request;
    bg_spacing spacing;
    bg_calculator calculator;
} workshop;

static bool finish(workshop *w, bool split_only, bg_design *design) {
    design->accuracy = bg_ring_accuracy(w->request, &design->ring);
    design->fragility = bg_has_limits(w->request) ? 0 : bg_fragility(w->request, &design->ring);
    if (w->request->equal_phase)
        bg_equalise_phases(w->request, &design->ring);
    return !w->request->board || bg_lay_on_board(w->log, w->request, &w->spacing, &w->calculator, split_only, design);
}

static bool design_by_paper(workshop *w, bg_design *design) {
    int equation = bg_paper_ring(w->request, &design->ring);
    bg_ring searched = design->ring;
    bool exact;
    if (equation && !bg_search_ring(w->log, w->request, &w->spacing, &searched, &exact))
        return false;
    if (bg_badness(w->request, bg_ring_accuracy(w->request, &searched)) <
        bg_badness(w->request, bg_ring_accuracy(w->request, &design->ring)))
        design->ring = searched;
    if (!finish(w, !equation, design))
        return false;
    design->reached = !equation && is_within(design->accuracy, as_a_compromise);
    if (equation)
        REMARK(design,
               "the paper's equation %d has no real root for this ratio at %s ohm, so this is the nearest ring of that "
               "impedance",
               equation, bg_number(w->request->fixed_z, 6).text);
    else if (!design->reached)
        REMARK(design, "the paper's equations assume a matched input, which %s ohm does not give for this ratio",
               bg_number(w->request->fixed_z, 6).text);
    return true;
}

/* From the plainest shape to the freest. Some symmetric ratios, such as 3:1:3, need a ring that is not. */
static const struct {
    bool symmetric, uniform;
} shapes[] = {{true, true}, {true, false}, {false, true}, {false, false}};

static bool is_better(const workshop *w, const bg_design *a, const bg_design *b, bg_accuracy exact,
                      bg_accuracy enough) {
    if (is_within(b->accuracy, exact))
        return is_within(a->accuracy, exact) && a->fragility < b->fragility;
    /* A fair compromise gives way only to an exact ring that is about as small, and as easy to make. */
    if (is_within(b->accuracy, enough))
        return is_within(a->accuracy, exact) && a->fragility <= fmax(1, b->fragility) &&
               bg_total_degrees(&a->ring) < 1.15 * bg_total_degrees(&b->ring);
    return !(bg_badness(w->request, a->accuracy) >= bg_badness(w->request, b->accuracy)) ||
           !isfinite(b->accuracy.split_db);
}

static bool design_by_search(workshop *w, bg_accuracy limit, bg_design *design) {
    const bg_request *request = w->request;
    const bg_design blank = *design;
    bool keep_uniform = request->uniform || request->fixed_z > 0, any_exact = false;
    bg_accuracy enough = keep_uniform ? as_a_compromise : limit;
    design->accuracy.split_db = INFINITY;
    for (size_t i = 0; i < BG_COUNT(shapes) && (!is_within(design->accuracy, limit) || design->fragility > 1); i++) {
        if ((shapes[i].symmetric && !blank.ring.symmetric) || (keep_uniform && !shapes[i].uniform))
            continue;
        if (!shapes[i].symmetric && design->ring.symmetric && is_within(design->accuracy, limit))
            break; /* mirror outputs are worth more than a wider band */
        bg_design attempt = blank;
        bool exact;
        attempt.ring.symmetric = shapes[i].symmetric;
        attempt.ring.uniform = shapes[i].uniform;
        if (!bg_search_ring(w->log, request, &w->spacing, &attempt.ring, &exact) || !finish(w, false, &attempt))
            return false;
        any_exact = any_exact || exact;
        if (is_better(w, &attempt, design, limit, enough))
            *design = attempt;
    }
    design->reached = is_within(design->accuracy, enough);
    if (is_within(design->accuracy, limit))
        return true;
    if (keep_uniform)
        REMARK(design,
               "no small, exact ring of one impedance was found, so this is the best compromise; without --z and "
               "--uniform each section may have its own");
    else if (any_exact)
        REMARK(design, "the junctions and the loss cannot be tuned out, so this is the nearest; a thinner or better "
                       "substrate would help");
    else
        REMARK(design,
               "no ring with impedances from %s to %s ohm%s was found that gives this ratio, so this is the nearest; a "
               "wider --z-range may reach it",
               bg_number(w->spacing.lowest_z, 3).text, bg_number(w->spacing.highest_z, 3).text,
               request->board ? " and room for its feeds" : "");
    return true;
}

typedef struct {
    bg_design design;
    bg_ring ideal;
    double badness;
} nearest_design;

/* Finish the rings that are found with so many matching sections, until one keeps the limits. */
static bool try_matching(workshop *w, bg_ring shape, size_t matching, bool cautious, nearest_design *nearest) {
    const bg_request *request = w->request;
    bg_band_rings found;
    shape.matching = matching;
    if (!bg_search_band(w->log, request, &w->spacing, &shape, cautious, &found))
        return false;
    for (size_t i = 0; i < found.count; i++) {
        bg_design attempt = {.ring = found.ring[i]};
        if (i && bg_badness(request, bg_ring_accuracy(request, &attempt.ring)) > WORTH_FINISHING)
            break;
        if (!finish(w, false, &attempt))
            return false;
        double badness = bg_badness(request, attempt.accuracy);
        attempt.reached = badness <= 1;
        /* A later shape is larger or less sure, so as a miss it must be clearly nearer. */
        if (attempt.reached || badness < 0.95 * nearest->badness)
            *nearest = (nearest_design){attempt, found.ring[i], badness};
        if (attempt.reached)
            break;
    }
    return true;
}

/* With as few matching sections as will do. If `probes`, the most are tried first, since fewer cannot do better. */
static bool try_shape(workshop *w, bg_ring shape, bool cautious, bool probes, nearest_design *nearest) {
    if (probes && !try_matching(w, shape, BG_MOST_MATCHING, cautious, nearest))
        return false;
    if (probes && !nearest->design.reached)
        return true;
    for (size_t matching = 0; matching + probes <= BG_MOST_MATCHING; matching++) {
        if (!try_matching(w, shape, matching, cautious, nearest))
            return false;
        if (nearest->design.reached && nearest->design.ring.matching == matching)
            break;
    }
    return true;
}

static bool design_for_limits(workshop *w, bg_design *design) {
    const bg_request *request = w->request;
    bg_ring shape = design->ring;
    shape.uniform = request->uniform || request->fixed_z > 0;
    nearest_design nearest = {.badness = INFINITY};
    if (!try_shape(w, shape, request->board != NULL, false, &nearest))
        return false;
    if (!nearest.design.reached && request->board && !try_shape(w, shape, false, true, &nearest))
        return false;
    if (!nearest.design.reached && shape.symmetric) {
        nearest_design lopsided = {.badness = INFINITY};
        shape.symmetric = false;
        if (!try_shape(w, shape, false, true, &lopsided))
            return false;
        if (lopsided.design.reached)
            nearest = lopsided;
    }
    if (!isfinite(nearest.badness))
        return bg_error(w->log, BG_NOWHERE, "no ring could be solved over this band");
    *design = nearest.design;
    return design->reached || bg_explain_miss(w->log, request, &w->spacing, &nearest.ideal, design);
}

static bool design_with(workshop *w, bg_design *design) {
    bg_accuracy limit = w->request->board ? on_a_board : in_ideal_lines;
    if (bg_has_limits(w->request))
        return design_for_limits(w, design);
    if (w->request->method == BG_BY_PAPER)
        return design_by_paper(w, design);
    if (w->request->method == BG_BY_SEARCH)
        return design_by_search(w, limit, design);
    bg_classic_ring(w->request, &design->ring);
    if (!finish(w, false, design))
        return false;
    design->reached = is_within(design->accuracy, limit);
    if (!design->reached)
        REMARK(design, "the loss along so long a ring, or its junctions, cannot be tuned out");
    return true;
}

bool bg_design_divider(bg_log *log, const bg_request *request, bool is_crowded, bg_design *design) {
    *design = (bg_design){
        .ring = {.sections = request->outputs + 1, .uniform = true, .symmetric = is_symmetric(request, false)}};
    workshop w = {.log = log, .request = request};
    bool done = check_request(log, request);
    if (done && request->board)
        done = bg_calculator_start(&w.calculator, log, request->board, request->hz) &&
               check_board(log, request, &w.calculator);
    done = done && bg_measure_spacing(log, request, &w.calculator, is_crowded, &w.spacing) && design_with(&w, design);
    design->is_lopsided = is_symmetric(request, false) && !design->ring.symmetric;
    bg_calculator_free(&w.calculator);
    return done && !log->status;
}
