/* The public functions on jobs. */
#include "api/job.h"

bagley_status bagley_job_create(const char *name, const bagley_reporter *reporter, bagley_job **job) {
    bg_log log;
    bg_log_start(&log, reporter);
    bg_speller speller = {.wanted = bg_span_of(name)};
    const bg_job_kind *kind = bg_job_kinds;
    for (; kind->name && strcmp(kind->name, name) != 0; kind++)
        bg_speller_consider_list(&speller, kind->name);
    *job = NULL;
    if (!kind->name)
        bg_error(&log, BG_NOWHERE, "there is no job '%s'%s", name, bg_speller_hint(&speller));
    if (!kind->name || !BG_NEW(&log, *job, 1))
        return log.status;
    bagley_job *made = *job;
    made->kind = kind;
    made->log = log;
    made->picture.log = &made->log;
    made->options = (bg_options){&made->log, kind->name, kind->options, .progress = {.stop = &made->stop}};
    return BAGLEY_OK;
}

static const char *copy_of(bagley_job *job, const char *text) {
    return text ? bg_arena_join(&job->log, &job->options.arena, bg_span_of(text), BG_NOWHERE) : NULL;
}

static bool is_open(bagley_job *job) {
    return !job->log.status && (!job->has_run || bg_error(&job->log, BG_NOWHERE, "the job has run already"));
}

bagley_status bagley_job_add(bagley_job *job, const char *option, const char *value) {
    bg_log *log = &job->log;
    const char *copy = copy_of(job, value);
    if (!is_open(job))
        return log->status;
    bg_speller name = {.wanted = bg_span_of(option ? option : "")};
    const bg_option *known = option ? bg_find_option(&job->options, &name) : NULL;
    if (known)
        bg_give_option(&job->options, known, copy);
    else if (option)
        bg_error(log, BG_NOWHERE, "%s has no option '%s'%s", job->kind->name, option, bg_speller_hint(&name));
    else if (!copy)
        bg_error(log, BG_NOWHERE, "an operand needs a value");
    else
        (void)BG_PUSH(log, job->options.operands, copy);
    return log->status;
}

bagley_status bagley_job_lend(bagley_job *job, const char *name, const bagley_network *network, const char *text) {
    bg_lent_input lent = {copy_of(job, name), network, copy_of(job, text)};
    if (!is_open(job))
        return job->log.status;
    if (!name || (!network && !text) || bg_find_lent(&job->options, name))
        bg_error(&job->log, BG_NOWHERE, "what is lent is a network or a text, and needs a name of its own");
    else
        (void)BG_PUSH(&job->log, job->options.lent, lent);
    return job->log.status;
}

/* Work that is stopped may fail without a word, or end well with less than was asked for. */
static bagley_status finish(bagley_job *job) {
    job->log.sources = NULL;
    if (atomic_exchange(&job->stop, false))
        job->log.status = BAGLEY_STOPPED;
    if (job->log.status)
        bg_network_free(&job->network);
    return job->log.status;
}

bagley_status bagley_job_run(bagley_job *job) {
    size_t operands = job->options.operands.count;
    if (!is_open(job))
        return job->log.status;
    job->has_run = true;
    if (operands < job->kind->fewest_operands || operands > job->kind->most_operands)
        bg_error(&job->log, BG_NOWHERE, "%s is given too %s inputs", job->kind->name,
                 operands < job->kind->fewest_operands ? "few" : "many");
    else
        job->kind->run(job);
    return finish(job);
}

bagley_status bagley_job_solve(bagley_job *job, const double *values) {
    bagley_reporter reporter = job->log.reporter;
    if (!job->is_prepared) {
        bg_error(&job->log, BG_NOWHERE, "only a job that has prepared a circuit can solve it");
        return job->log.status;
    }
    bg_log_start(&job->log, &reporter);
    bg_network_free(&job->network);
    for (size_t i = 0; i < job->varied.count; i++)
        if (!isfinite(values[i]))
            bg_error(&job->log, BG_NOWHERE, "the value for '%.*s' is not finite", BG_SHOW(job->varied.items[i]));
    if (!job->log.status)
        bg_sweep_again(&job->log, &job->solver, values, &job->input.how.sweep, &job->network);
    return finish(job);
}

void bagley_job_stop(bagley_job *job) {
    job->stop = true;
}

const bagley_network *bagley_job_network(const bagley_job *job) {
    return job->network.points ? &job->network : NULL;
}

const char *bagley_job_text(const bagley_job *job, const char *name) {
    if (job->log.status)
        return NULL;
    return strcmp(name, "netlist") == 0   ? job->netlist.items
           : strcmp(name, "picture") == 0 ? job->picture.bytes.items
                                          : NULL;
}

const char *bagley_job_figure(const bagley_job *job, size_t number, double *value) {
    if (job->log.status || number >= job->figures.count)
        return NULL;
    *value = job->figures.items[number].value;
    return job->figures.items[number].name;
}

void bagley_job_free(bagley_job *job) {
    if (!job)
        return;
    bg_solver_free(&job->solver);
    bg_circuit_free(&job->circuit);
    bg_subject_free(&job->input, NULL);
    bg_network_free(&job->network);
    bg_options_free(&job->options);
    free(job->varied.items);
    free(job->figures.items);
    free(job->netlist.items);
    free(job->picture.bytes.items);
    free(job);
}
