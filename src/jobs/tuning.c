#include "jobs/tuning.h"

#include "jobs/scatter.h"
#include "network/doubts.h"
#include "tune/alignment.h"
#include "tune/rewrite.h"
#include "tune/rounding.h"

enum { MOST_FIELD_SOLVES = 12, MOST_SETBACKS = 4 };
/* After a step that the fields do not bear out, the next may go this share as far. */
#define SHORTENING 0.4
/* Goals that stay unmet, and a fit, are left alone once a step promises to take less than this share off the cost. */
#define LEAST_PROMISE 0.03

static bool add_data(bg_log *log, bg_tuning *tuning, bg_placed *placed) {
    bg_subject *data = &placed->subject;
    bg_measures *measures = &tuning->trials.measures;
    size_t before = measures->count;
    if (bg_is_table(data) != bg_is_table(&tuning->data.items[0].subject))
        return bg_error(log, BG_NOWHERE,
                        "spot figures are fitted in dB and other data is not, so the two cannot be mixed");
    const bg_source *outer = log->sources;
    log->sources = &(bg_source){.name = data->path};
    bool done = bg_is_table(data)
                    ? bg_measure_against_spots(log, &tuning->circuit, &data->spots, &placed->ports, measures)
                    : bg_measure_against_network(log, &tuning->circuit, &data->network, &placed->ports,
                                                 tuning->magnitudes_only, measures);
    if (done && measures->count == before)
        done = bg_error(log, BG_NOWHERE, "none of the data's frequencies lies within the sweep, %s to %s",
                        bg_hertz(tuning->circuit.sweep.first).text, bg_hertz(tuning->circuit.sweep.last).text);
    log->sources = outer;
    return done;
}

static bool inspect_data(bg_log *log, bg_subject *data) {
    bg_subject_check_zeros(log, data);
    bg_warn_if_spots_are_active(log, data->path, &data->spots);
    if (data->netlist)
        return bg_subject_simulate(log, data, NULL);
    return bg_is_table(data) || bg_warn_if_active(log, data->path, &data->network);
}

static bool choose_measures(bg_log *log, bg_tuning *tuning) {
    const bg_circuit *circuit = &tuning->circuit;
    bg_measures *measures = &tuning->trials.measures;
    if (!circuit->tuned)
        return bg_error(log, BG_NOWHERE,
                        "the netlist has nothing to tune\nadd a line such as: .tune len min=20mm max=40mm");
    if (tuning->centres && circuit->tuned == circuit->variables.count)
        return bg_error(
            log, BG_NOWHERE,
            "nothing in the netlist varies, so it has no yield to raise\nadd a line such as: .vary epsr tol=0.04");
    for (size_t i = 0; i < tuning->data.count; i++)
        if (!add_data(log, tuning, &tuning->data.items[i]))
            return false;
    if (tuning->data.count)
        return true;
    if (!circuit->goals.count)
        return bg_error(
            log, BG_NOWHERE,
            "the netlist has no goals\nadd a line such as: .goal db(s11) < -20 at=2GHz; or fit data with --to");
    return bg_measure_goals(log, circuit, measures);
}

bool bg_tuning_prepare(bg_log *log, bg_tuning *tuning) {
    const bg_simulation *how = &tuning->input->how;
    for (size_t i = 0; i < tuning->data.count; i++)
        if (!inspect_data(log, &tuning->data.items[i].subject))
            return false;
    tuning->search.threads = how->sweep.threads;
    tuning->trials.circuit = &tuning->circuit;
    if (!bg_subject_build(log, tuning->input, tuning->centres ? BG_FOR_CENTRING : BG_FOR_TUNING, &tuning->circuit))
        return false;
    if (!choose_measures(log, tuning) || !bg_check_rewritable(log, &tuning->circuit))
        return false;
    return bg_trials_start(&tuning->trials, log, how->sweep.method == BG_GSL ? BG_GSL : BG_SPARSE);
}

static bool is_tuned(const bg_tuning *tuning, bg_span name) {
    for (size_t i = 0; i < tuning->circuit.tuned; i++)
        if (bg_same(tuning->circuit.variables.items[i].name, name))
            return true;
    return false;
}

/* A setting gave only the start of a tuned parameter. */
static bool copy_settings(bg_log *log, const bg_tuning *tuning, bool after, bg_netlist *netlist) {
    const bg_netlist *original = tuning->input->netlist;
    netlist->own_sweep = original->own_sweep;
    for (size_t i = 0; i < original->settings.count; i++) {
        bg_setting setting = original->settings.items[i];
        if (!(after && is_tuned(tuning, setting.name)) && !bg_netlist_set(netlist, log, setting))
            return false;
    }
    return true;
}

/* The input as this text has it. Free the subject whatever is returned. */
static bool read_again(bg_log *log, const bg_tuning *tuning, bg_span text, bool after, bg_subject *subject) {
    *subject = (bg_subject){.path = tuning->input->path, .how = tuning->input->how};
    subject->netlist = bg_netlist_read_text(log, bg_main_source(tuning->input->netlist)->name, text);
    return subject->netlist && copy_settings(log, tuning, after, subject->netlist);
}

static bool search(bg_log *log, const bg_tuning *tuning, const bg_search_options *options, double *values) {
    return bg_optimize(log, &tuning->trials, options, values) &&
           (!tuning->centres || bg_centre(log, &tuning->trials, options, values));
}

/* Solve the fields of the netlist as it would be written with these values, and align the trials with them. */
static bool align_at(bg_log *log, bg_tuning *tuning, const double *values, bg_grade *grade) {
    bg_grid frequencies = bg_grid_of(tuning->trials.hz, tuning->trials.points);
    bg_bytes text = {0};
    bg_subject tuned = {0};
    bg_network truth = {0};
    bool done = bg_rewrite(log, &tuning->circuit, values, tuning->digits, &text) &&
                read_again(log, tuning, bg_bytes_span(&text), true, &tuned) &&
                bg_subject_sample(log, &tuned, &frequencies, &truth) &&
                bg_align_trials(log, &tuning->trials, values, &truth) &&
                bg_grade_values(log, &tuning->trials, values, grade);
    bg_network_free(&truth);
    bg_subject_free(&tuned, log);
    free(text.items);
    log->sources = tuning->input->netlist->sources;
    return done;
}

/* Copper that cannot be laid out or solved is only a bad step. */
static bg_grade try_in_fields(bg_tuning *tuning, const double *values) {
    bg_log quiet;
    bg_grade grade;
    bg_log_start(&quiet, NULL);
    tuning->field_solves++;
    return align_at(&quiet, tuning, values, &grade) ? grade : (bg_grade){INFINITY, -INFINITY};
}

static double longest_move(const bg_circuit *circuit, const double *from, const double *to) {
    double longest = 0;
    for (size_t i = 0; i < circuit->tuned; i++)
        longest = fmax(longest, fabs(to[i] - from[i]) /
                                    (circuit->variables.items[i].highest - circuit->variables.items[i].lowest));
    return longest;
}

/* Each step is found with the circuit models, aligned at the best point so far, and is then put to the fields. */
static bool search_by_fields(bg_log *log, bg_tuning *tuning) {
    bg_search_options options = tuning->search;
    size_t bytes = tuning->circuit.variables.count * sizeof *tuning->values;
    tuning->field_solves = 1;
    if (!align_at(log, tuning, tuning->values, &tuning->before))
        return false;
    tuning->after = tuning->before;
    bool may_stay = bg_is_rounded(&tuning->circuit, tuning->values) && !tuning->centres;
    for (size_t setbacks = 0; tuning->field_solves < MOST_FIELD_SOLVES && setbacks < MOST_SETBACKS;) {
        double values[BG_MAX_TUNED];
        bg_grade promised;
        memcpy(values, tuning->values, bytes);
        if (!search(log, tuning, &options, values) || !bg_grade_values(log, &tuning->trials, values, &promised))
            return false;
        bool promises_little = promised.margin < 0 && promised.cost > (1 - LEAST_PROMISE) * tuning->after.cost;
        if (bg_is_stopped(options.progress) || (may_stay && promises_little))
            break;
        bg_grade reached = try_in_fields(tuning, values);
        if (may_stay ? bg_score_of(reached) < bg_score_of(tuning->after) : isfinite(reached.cost)) {
            memcpy(tuning->values, values, bytes);
            tuning->after = reached;
            may_stay = true;
        } else {
            setbacks++;
            options.reach = SHORTENING * longest_move(&tuning->circuit, tuning->values, values);
            if (!align_at(log, tuning, tuning->values, &reached)) /* its fields are known */
                return bg_is_stopped(options.progress);
        }
        options.starts = 1;
        if (may_stay && tuning->after.margin >= 0)
            break;
    }
    return true;
}

static bool search_by_models(bg_log *log, bg_tuning *tuning) {
    return bg_grade_values(log, &tuning->trials, tuning->values, &tuning->before) &&
           search(log, tuning, &tuning->search, tuning->values) &&
           bg_grade_values(log, &tuning->trials, tuning->values, &tuning->after);
}

static bool judge_fit(bg_log *log, bg_tuning *tuning) {
    const bg_variable *variables = tuning->circuit.variables.items;
    if (!bg_find_certainties(log, &tuning->trials, tuning->values, tuning->certainties))
        return false;
    for (size_t i = 0; i < tuning->circuit.tuned; i++) {
        bg_span name = variables[i].name, partner = variables[tuning->certainties[i].partner].name;
        if (isinf(tuning->certainties[i].standard_error) && name.at == partner.at)
            bg_warn(log, name, "the data cannot fix '%.*s', which has too little effect on it", BG_SHOW(name));
        else if (isinf(tuning->certainties[i].standard_error))
            bg_warn(log, name,
                    "the data cannot fix '%.*s': '%.*s' makes up for a change in it\nhold one of the two still",
                    BG_SHOW(name), BG_SHOW(partner));
    }
    return true;
}

bool bg_tuning_run(bg_log *log, bg_tuning *tuning) {
    if (!bg_own_values(log, &tuning->circuit, tuning->values))
        return false;
    bool found = bg_needs_alignment(tuning->input, &tuning->circuit) ? search_by_fields(log, tuning)
                                                                     : search_by_models(log, tuning);
    return found && (!tuning->data.count || judge_fit(log, tuning)) &&
           bg_rewrite(log, &tuning->circuit, tuning->values, tuning->digits, &tuning->rewritten);
}

void bg_tuning_free(bg_tuning *tuning) {
    bg_trials_free(&tuning->trials);
    bg_circuit_free(&tuning->circuit);
    bg_placed_list_free(&tuning->data, NULL);
    free(tuning->rewritten.items);
}

int bg_bound_reached(const bg_tuning *tuning, size_t number) {
    const bg_variable *variable = &tuning->circuit.variables.items[number];
    double value = tuning->values[number];
    double near = 1e-3 * fmin(variable->highest - variable->lowest, fmax(fabs(value), fabs(variable->nominal)));
    if (value - variable->lowest <= near)
        return -1;
    return variable->highest - value <= near;
}

/* Of what a second reading says, only this can be news. */
static void pass_on_range_warnings(void *log, const bagley_message *message) {
    if (message->kind == BAGLEY_MODEL_RANGE)
        bg_warn_of(log, BAGLEY_MODEL_RANGE, BG_NOWHERE, "with the tuned values, %s", message->text);
}

void bg_judge_tuning(bg_log *log, const bg_tuning *tuning, bool after, bg_judgement *judgement) {
    const bg_source *source = bg_main_source(tuning->input->netlist);
    bg_build_options build = tuning->input->how.build;
    build.sweep_is_optional = true;
    bg_log quiet;
    bg_log_start(&quiet, &(bagley_reporter){after ? pass_on_range_warnings : NULL, log});
    *judgement = (bg_judgement){0};
    bg_subject *subject = &judgement->subject;
    if (!read_again(&quiet, tuning, after ? bg_bytes_span(&tuning->rewritten) : source->saved, after, subject) ||
        !bg_circuit_build(&judgement->circuit, &quiet, subject->netlist, &build))
        return;
    judgement->results = bg_judge_goals(&quiet, &judgement->circuit, subject->how.sweep.method);
    quiet.ignores_ranges = true;
    if (tuning->centres)
        bg_estimate_yield(&quiet, subject, BG_JUDGED_TRIALS, &judgement->yield);
}

void bg_judgement_free(bg_judgement *judgement) {
    free(judgement->results);
    bg_circuit_free(&judgement->circuit);
    bg_subject_free(&judgement->subject, NULL);
}
