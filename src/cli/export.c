/* bagley export */
#include "cli/cli.h"

#include "jobs/export.h"

static void report(FILE *to, const bg_export_job *job) {
    const bg_fit_report *fit = &job->report;
    cli_end_progress();
    fprintf(to, "subcircuit   %s, with %zu pin%s and %zu pole%s\n", job->subcircuit, job->ports,
            job->ports == 1 ? "" : "s", job->order, job->order == 1 ? "" : "s");
    fprintf(to, "error        at most %s, at %s; RMS %s from %s to %s\n", bg_number(fit->largest_error, 3).text,
            bg_quantity(fit->at_hz, 6, "Hz").text, bg_number(fit->rms_error, 3).text,
            bg_hertz(job->request.first_hz).text, bg_hertz(job->last_hz).text);
    if (fit->is_passive)
        fprintf(to, "passive      yes, at every frequency, by the Hamiltonian test\n");
    else
        fprintf(to, "passive      not enforced: the data's largest gain is %s dB\n",
                bg_fixed(bg_decibels(fit->data_gain), 2).text);
}

static int deliver(cli *c, const bg_export_job *job, const char *path) {
    if (!bg_write_file(c->log, path, bg_bytes_span(&job->text.bytes)))
        return CLI_FAILED;
    report(bg_is_standard_output(path) ? stderr : stdout, job);
    if (job->report.largest_error <= job->request.tolerance)
        return CLI_DONE;
    bg_warn(c->log, BG_NOWHERE, "no model was found within --tol %s, so this is the nearest\n%s",
            bg_number(job->request.tolerance, 3).text,
            job->report.is_passive && job->report.data_gain > 1 + job->request.tolerance
                ? "the data has more gain than that, which a passive model cannot follow"
                : "noise, data that is not causal, and very long lines all set a floor");
    return CLI_NOT_MET;
}

static int export_model(cli *c) {
    const char *path = bg_option_value(c, "output");
    int passivity = BG_PASSIVE_IF_DATA_IS, status = CLI_FAILED;
    bg_export_job job = {.request = {.tolerance = 0.01, .progress = &c->progress}};
    bg_subject input = {0};
    bg_option_quantity(c, "tol", BG_UNITLESS, (bg_range){1e-9, 1, "from 1e-9 to 1"}, &job.request.tolerance);
    bg_option_choice(c, "passive", &passivity);
    if (bg_require_option(c, "output") && !c->log->status && bg_check_output(c, path, NULL) &&
        bg_read_input(c, c->operands.items[0], &input)) {
        job.name = bg_path_stem(strcmp(path, "-") == 0 ? input.path : path);
        job.request.passivity = (bg_passivity)passivity;
        if (bg_export(c->log, &input, &job))
            status = deliver(c, &job, path);
    }
    free(job.text.bytes.items);
    bg_subject_free(&input, c->log);
    return status;
}

static const bg_option options[] = {
    {"output", 'o', "NAME.lib", "where to write the subcircuit NAME"},
    {"tol", 0, "X", "the largest |dS| that the model may be off by (0.01)"},
    {"passive", 0, BG_PASSIVITIES, "make the model passive; auto does if the data is"},
    {0},
};

const cli_command cli_export = {
    .name = "export",
    .operands = "INPUT -o NAME.lib",
    .summary = "Write a netlist or Touchstone file as a SPICE subcircuit, for transient runs",
    .details = "It is a stable rational model, of plain R, C and G elements, with a pin for each port against node 0.\n"
               "If the tolerance cannot be met, the nearest model is written and the exit status is 1.",
    .examples = "  bagley export netlists/bagley-5way-board.cir -o divider.lib --tol 0.001\n"
                "  bagley export measured.s2p -o line.lib --tol 0.05\n",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = {options, bg_data_option_table, bg_netlist_option_table},
    .run = export_model,
};
