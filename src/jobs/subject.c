#include "jobs/subject.h"

#include "network/doubts.h"
#include "network/interpolate.h"

static bool read_by_kind(bg_input *text, bg_subject *subject) {
    bg_span start = bg_bytes_span(&text->text);
    bg_span extension = bg_path_extension(subject->path);
    bool named_as_netlist = bg_is_one_of(extension, "cir|net|sp|ckt|sch");
    if (!named_as_netlist && bg_looks_like_touchstone(subject->path, start))
        return bg_touchstone_read(text, &subject->network);
    if (bg_is_one_of(extension, "csv|tsv") || (!named_as_netlist && bg_looks_like_spots(start)))
        return bg_spots_read(text, &subject->spots);
    subject->netlist = bg_netlist_read(text);
    return subject->netlist != NULL;
}

bool bg_subject_read(bg_log *log, const char *path, bg_subject *subject) {
    *subject = (bg_subject){.path = path};
    log->sources = NULL;
    bg_input text;
    bool done = bg_input_open(&text, log, path, BG_NOWHERE) && read_by_kind(&text, subject);
    bg_input_close(&text);
    log->sources = NULL;
    return done;
}

void bg_subject_free(bg_subject *subject, bg_log *log) {
    bg_netlist_free(subject->netlist, log);
    bg_network_free(&subject->network);
    free(subject->spots.items);
    *subject = (bg_subject){0};
}

static bool simulate(bg_log *log, const bg_subject *subject, const bg_grid *frequencies, bg_network *result) {
    bg_build_options build = subject->how.build;
    build.frequencies = frequencies;
    bg_circuit circuit;
    bool done = bg_circuit_build(&circuit, log, subject->netlist, &build) &&
                bg_check_sources_kept(log, subject->how.output, &circuit) &&
                bg_sweep_to_network(log, &circuit, &subject->how.sweep, result);
    bg_circuit_free(&circuit);
    log->sources = NULL;
    return done;
}

bool bg_subject_simulate(bg_log *log, bg_subject *subject, const bg_grid *frequencies) {
    if (bg_is_table(subject))
        return bg_error(log, BG_NOWHERE,
                        "'%s' is a table of spot figures, but a netlist or a Touchstone file is needed here",
                        subject->path);
    if (!subject->netlist)
        return true;
    bg_network_free(&subject->network);
    return simulate(log, subject, frequencies, &subject->network);
}

bool bg_subject_at(bg_log *log, const bg_subject *subject, const bg_grid *frequencies, bg_network *result) {
    *result = (bg_network){0};
    if (subject->netlist)
        return bg_check_frequencies(log, BG_NOWHERE, frequencies) && simulate(log, subject, frequencies, result);
    const bg_network *network = &subject->network;
    double outermost = bg_network_covers(network, frequencies->first) ? frequencies->last : frequencies->first;
    if (!bg_network_covers(network, outermost))
        return bg_error(log, BG_NOWHERE, "%s is outside the range of '%s', %s to %s", bg_hertz(outermost).text,
                        subject->path, bg_hertz(bg_first_hz(network)).text, bg_hertz(bg_last_hz(network)).text);
    return bg_network_resample(network, log, subject->path, frequencies, result);
}

bool bg_subject_frequencies(bg_log *log, const bg_subject *subject, bg_doubles *hz) {
    bg_circuit outline = {0};
    bool done = !subject->netlist || bg_circuit_outline(&outline, log, subject->netlist);
    bg_grid own = subject->network.points && !subject->netlist
                      ? bg_grid_of(subject->network.hz, subject->network.points)
                      : outline.sweep;
    for (size_t i = 0; done && i < own.count; i++)
        done = BG_PUSH(log, *hz, bg_grid_value(&own, i));
    bg_circuit_free(&outline);
    log->sources = NULL;
    return done;
}

bool bg_subject_build(bg_log *log, const bg_subject *subject, bg_purpose purpose, bg_circuit *circuit) {
    bg_build_options build = subject->how.build;
    build.purpose = purpose;
    build.sweep_is_optional = true;
    if (!build.by_fields)
        return bg_circuit_build(circuit, log, subject->netlist, &build);
    bg_log quiet;
    bg_log_start(&quiet, NULL);
    bg_circuit_build(circuit, &quiet, subject->netlist,
                     &(bg_build_options){.purpose = purpose, .sweep_is_optional = true, .is_never_swept = true});
    build.by_fields = !circuit->copper_varies;
    bg_circuit_free(circuit);
    bool ignored_ranges = log->ignores_ranges;
    log->ignores_ranges = ignored_ranges || !build.by_fields; /* the fields make up for the models */
    bool done = bg_circuit_build(circuit, log, subject->netlist, &build);
    log->ignores_ranges = ignored_ranges;
    return done;
}

bool bg_subject_sample(bg_log *log, const bg_subject *subject, const bg_grid *frequencies, bg_network *result) {
    bg_build_options build = subject->how.build;
    bg_circuit circuit;
    *result = (bg_network){0};
    build.sweep_is_optional = true;
    if (!subject->netlist->sweep && !subject->netlist->own_sweep.count)
        build.frequencies = frequencies;
    bool done = bg_circuit_build(&circuit, log, subject->netlist, &build);
    circuit.sweep = *frequencies;
    done = done && bg_sweep_to_network(log, &circuit,
                                       &(bg_sweep_options){.method = subject->how.sweep.method,
                                                           .with_delays = circuit.readings.needs_sides},
                                       result);
    bg_circuit_free(&circuit);
    return done;
}

void bg_subject_check_zeros(bg_log *log, const bg_subject *subject) {
    if (!subject->netlist && !subject->zeros_are_meant)
        bg_warn_if_one_path(log, BG_NOWHERE, subject->path, &subject->network,
                            "add --fill symmetric; if the zeros are meant, add --fill no");
}

bool bg_check_not_replaced(bg_log *log, const char *output, const char *input) {
    if (!output || strcmp(output, "-") == 0 || !bg_same_file(output, input))
        return true;
    return bg_error(log, BG_NOWHERE, "the output '%s' is also an input, and would be lost\nname another file with -o",
                    output);
}

bool bg_check_sources_kept(bg_log *log, const char *output, const bg_circuit *circuit) {
    for (const bg_source *source = circuit->netlist->sources; source; source = source->next)
        if (!bg_check_not_replaced(log, output, source->name))
            return false;
    for (size_t i = 0; i < circuit->model.files.entries.count; i++)
        if (!bg_check_not_replaced(log, output, circuit->model.files.entries.items[i].name.at))
            return false;
    return true;
}
