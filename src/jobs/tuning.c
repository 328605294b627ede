#include "jobs/tuning.h"

#include "tune/rewrite.h"

static bool choose_measures(bg_log *log, bg_tuning *tuning) {
    const bg_circuit *circuit = &tuning->circuit;
    bg_measures *measures = &tuning->trials.measures;
    bg_subject *data = tuning->data;
    if (!circuit->variables.count)
        return bg_error(log, BG_NOWHERE,
                        "the netlist has nothing to tune\nadd a line such as: .tune len min=20mm max=40mm");
    if (data && bg_is_table(data))
        return bg_measure_against_spots(log, circuit, &data->spots, &tuning->ports, measures);
    if (data)
        return bg_measure_against_network(log, circuit, &data->network, &tuning->ports, tuning->magnitudes_only,
                                          measures);
    if (!circuit->goals.count)
        return bg_error(
            log, BG_NOWHERE,
            "the netlist has no goals\nadd a line such as: .goal db(s11) < -20 at=2GHz; or fit data with --to");
    return bg_measure_goals(log, circuit, measures);
}

bool bg_tuning_prepare(bg_log *log, bg_tuning *tuning) {
    const bg_simulation *how = &tuning->input->how;
    if (tuning->data && tuning->data->netlist && !bg_subject_simulate(log, tuning->data, NULL))
        return false;
    if (tuning->data)
        bg_subject_check_zeros(log, tuning->data);
    bg_build_options build = how->build;
    build.purpose = BG_FOR_TUNING;
    build.sweep_is_optional = true;
    tuning->search.threads = how->sweep.threads;
    tuning->trials.circuit = &tuning->circuit;
    if (!bg_circuit_build(&tuning->circuit, log, tuning->input->netlist, &build))
        return false;
    if (!choose_measures(log, tuning) || !bg_check_rewritable(log, &tuning->circuit))
        return false;
    return bg_trials_start(&tuning->trials, log, how->sweep.method == BG_GSL ? BG_GSL : BG_SPARSE);
}

bool bg_tuning_run(bg_log *log, bg_tuning *tuning) {
    return bg_optimize(log, &tuning->trials, &tuning->search, tuning->values, &tuning->result) &&
           bg_rewrite(log, &tuning->circuit, tuning->values, &tuning->rewritten);
}

void bg_tuning_free(bg_tuning *tuning) {
    bg_trials_free(&tuning->trials);
    bg_circuit_free(&tuning->circuit);
    free(tuning->ports.items);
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

static bool is_tuned(const bg_tuning *tuning, bg_span name) {
    for (size_t i = 0; i < tuning->circuit.variables.count; i++)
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

void bg_judge_tuning(bg_log *log, const bg_tuning *tuning, bool after, bg_judgement *judgement) {
    const bg_source *source = bg_main_source(tuning->input->netlist);
    bg_build_options build = tuning->input->how.build;
    build.sweep_is_optional = true;
    bg_log quiet;
    bg_log_start(&quiet, &(bagley_reporter){after ? pass_on_range_warnings : NULL, log});
    *judgement = (bg_judgement){0};
    bg_netlist *netlist =
        bg_netlist_read_text(&quiet, source->name, after ? bg_bytes_span(&tuning->rewritten) : source->saved);
    judgement->netlist = netlist;
    if (netlist && copy_settings(&quiet, tuning, after, netlist) &&
        bg_circuit_build(&judgement->circuit, &quiet, netlist, &build))
        judgement->results = bg_judge_goals(&quiet, &judgement->circuit, tuning->input->how.sweep.method);
}

void bg_judgement_free(bg_judgement *judgement) {
    free(judgement->results);
    bg_circuit_free(&judgement->circuit);
    bg_netlist_free(judgement->netlist, NULL);
}
