#include "jobs/design.h"

#include "jobs/board.h"
#include "jobs/scatter.h"
#include "jobs/tuning.h"

#include <stdio.h>

enum { YIELD_TRIALS = 1000 };
/* A crowded ring must be no more than this share of the other's size. */
#define WORTH_CROWDING 0.8

static bool read_netlist(bg_log *log, const bg_design_job *job, bg_subject *subject) {
    *subject = (bg_subject){.path = job->name, .how = job->how};
    subject->netlist = bg_netlist_read_text(log, job->name, bg_bytes_span(&job->netlist));
    return subject->netlist != NULL;
}

static void take_tuned(bg_design_job *job, bg_tuning *tuning) {
    bg_design *design = &job->design;
    free(job->netlist.items);
    job->netlist = tuning->rewritten;
    tuning->rewritten = (bg_bytes){0};
    job->field_solves += tuning->field_solves;
    if (design->reached && tuning->after.margin < 0)
        snprintf(design->remark, sizeof design->remark,
                 "the circuit models meet the goals, but in %zu solves the fields did not, so this is the nearest\n"
                 "bagley run --field lists the goals that it misses",
                 job->field_solves);
    if (!design->reached && tuning->after.margin >= 0)
        design->remark[0] = '\0';
    design->reached = tuning->after.margin >= 0;
}

static bool correct_by_fields(bg_log *log, bg_design_job *job) {
    bg_subject input;
    bg_tuning tuning = {.input = &input,
                        .digits = BG_DESIGN_DIGITS,
                        .search = {.seed = 1, .starts = 1, .progress = job->request->progress}};
    bool done = read_netlist(log, job, &input) && bg_tuning_prepare(log, &tuning) && bg_tuning_run(log, &tuning) &&
                bg_resize_ring(log, job->request, tuning.values, &job->design.ring);
    if (done)
        take_tuned(job, &tuning);
    bg_tuning_free(&tuning);
    bg_subject_free(&input, log);
    return done;
}

static bool can_be_made(bg_log *log, bg_design_job *job) {
    const bg_request *request = job->request;
    return !request->board ||
           bg_can_be_made(log, bg_bytes_span(&job->netlist), (bg_etching){request->least_width, request->least_gap},
                          job->objection, sizeof job->objection);
}

static bool report(bg_log *log, bg_design_job *job) {
    bg_subject input;
    bool done = read_netlist(log, job, &input) &&
                bg_report_divider(log, job->request, input.netlist, job->how.build, &job->report);
    bool ignored_ranges = log->ignores_ranges;
    log->ignores_ranges = true;
    done = done && bg_estimate_yield(log, &input, YIELD_TRIALS, &job->yield);
    log->ignores_ranges = ignored_ranges;
    bg_subject_free(&input, log);
    return done;
}

/* From the job's design to its netlist, or to an objection. */
static bool write_netlist(bg_log *log, bg_design_job *job) {
    bg_page page = {.log = log};
    bg_put_divider(&page, job->request, &job->design);
    job->netlist = page.bytes;
    if (log->status || !can_be_made(log, job) || !job->request->by_fields)
        return !log->status;
    if (!correct_by_fields(log, job))
        return false;
    can_be_made(log, job);
    return !log->status;
}

/* On a thick board, the room that the junction models need can double the ring, and a small ring is more tolerant.
 * Returns whether the job now holds such a ring, which the fields have borne out. */
static bool try_crowded(bg_design_job *job) {
    bg_design_job crowded = *job;
    bg_log quiet;
    bg_log_start(&quiet, NULL);
    bool is_kept = bg_design_divider(&quiet, job->request, true, &crowded.design) && crowded.design.reached;
    is_kept =
        is_kept && (!job->design.reached || (job->design.is_lopsided && !crowded.design.is_lopsided) ||
                    bg_total_degrees(&crowded.design.ring) < WORTH_CROWDING * bg_total_degrees(&job->design.ring));
    is_kept = is_kept && write_netlist(&quiet, &crowded) && crowded.design.reached && !crowded.objection[0];
    if (is_kept) {
        *job = crowded;
    } else {
        job->field_solves = crowded.field_solves;
        free(crowded.netlist.items);
    }
    return is_kept;
}

bool bg_run_design(bg_log *log, bg_design_job *job) {
    if (!bg_design_divider(log, job->request, false, &job->design))
        return false;
    bool is_written = job->request->by_fields && job->request->method == BG_BY_SEARCH && try_crowded(job);
    if (!is_written && !write_netlist(log, job))
        return false;
    return job->objection[0] || report(log, job);
}

static bool has_meanders(const bg_ring *ring) {
    for (size_t k = 0; k + 1 < ring->sections; k++)
        if (ring->delay[k].meander.bumps)
            return true;
    return false;
}

void bg_remark_on_design(bg_log *log, const bg_design_job *job) {
    const bg_design *design = &job->design;
    if (job->report.is_narrow || design->fragility > 1)
        bg_warn(log, BG_NOWHERE, "this ring has a narrow band, so check its yield before it is made");
    if (design->is_lopsided)
        bg_warn(log, BG_NOWHERE,
                "the ratio is symmetric, but no symmetric ring was found for it, so mirror outputs differ%s",
                job->request->equal_phase     ? " off the design frequency"
                : bg_has_limits(job->request) ? " in phase\n--phase equal brings them together"
                                              : " in phase\n--phase equal brings them together; --band allows matching "
                                                "sections, with which there may be one");
    if (!job->request->by_fields && has_meanders(&design->ring))
        bg_note(log, BG_NOWHERE,
                "a meander's arcs are modelled as straight, and are really some degrees shorter\n"
                "--field corrects the feeds for that");
    if (design->remark[0])
        bg_report(log, design->reached ? BAGLEY_NOTE : BAGLEY_WARNING, BAGLEY_OK, BAGLEY_GENERAL, BG_NOWHERE, "%s",
                  design->remark);
}
