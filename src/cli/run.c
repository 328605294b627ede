/* bagley run */
#include "cli/cli.h"

#include "jobs/steps.h"

typedef struct {
    cli *c;
    bg_subject input;
    bg_style style;
    int status;
} run_job;

/* The netlist never chooses the folder, only the suffix of a step: name_z=35.s4p */
static bool name_output(cli *c, const bg_circuit *circuit, const char *label, bg_bytes *path) {
    const char *given = bg_option_value(c, "output"), *input = c->operands.items[0];
    if (!given && strcmp(input, "-") == 0)
        given = "-";
    if (given && strcmp(given, "-") == 0 && label[0])
        return bg_error(c->log, BG_NOWHERE,
                        "a stepped netlist gives several files, which cannot all go to standard output\n"
                        "name a file with -o, or pin the stepped parameter with --set");
    bg_span stem = given ? bg_between(given, bg_end(bg_path_stem(given))) : bg_path_stem(input);
    if (!bg_append(c->log, path, stem) || (label[0] && !bg_append_format(c->log, path, "_%s", label)))
        return false;
    for (size_t i = stem.length; i < path->count; i++)
        path->items[i] = (char)(path->items[i] == ' ' ? '_' : path->items[i]);
    return given ? bg_append(c->log, path, bg_span_of(bg_end(stem)))
                 : bg_append_format(c->log, path, ".s%zup", bg_port_count(circuit));
}

static bool run_once(void *context, const char *label) {
    run_job *job = context;
    cli *c = job->c;
    const bg_simulation *how = &job->input.how;
    bg_circuit circuit;
    bg_bytes path = {0};
    bool done = bg_circuit_build(&circuit, c->log, job->input.netlist, &how->build) &&
                name_output(c, &circuit, label, &path) && bg_check_output(c, path.items, &circuit) &&
                bg_sweep_to_file(c->log, &circuit, &how->sweep, path.items, job->style);
    if (done) {
        FILE *report = bg_is_standard_output(path.items) ? stderr : stdout;
        cli_say_written(path.items);
        if (label[0] && circuit.goals.count)
            fprintf(report, "%s\n", label);
        bg_goal_result *results = bg_judge_goals(c->log, &circuit, how->sweep.method);
        int status = results ? cli_print_goal_results(report, &circuit, results) : CLI_FAILED;
        free(results);
        job->status = status > job->status ? status : job->status;
    }
    free(path.items);
    bg_circuit_free(&circuit);
    return done && job->status != CLI_FAILED;
}

static int run(cli *c) {
    run_job job = {.c = c};
    bool done = bg_option_style(c, &job.style) && bg_read_input_netlist(c, c->operands.items[0], &job.input);
    job.input.how.sweep.with_noise = bg_option_value(c, "noise") != NULL;
    done = done && bg_for_each_step(c->log, job.input.netlist, run_once, &job);
    bg_subject_free(&job.input, c->log);
    return done ? job.status : CLI_FAILED;
}

static const bg_option options[] = {
    {"output", 'o', "FILE", "where to write (the netlist's name with .sNp, in this folder)"},
    {"noise", 0, NULL, "give a two-port's file its noise parameters"},
    {0},
};

const cli_command cli_run = {
    .name = "run",
    .operands = "NETLIST",
    .summary = "Sweep a netlist and write its S-parameters as Touchstone",
    .details = "The netlist is SPICE or Qucs, or a Qucs schematic; '-' is standard input or output.\n"
               "Each .step value gets a file of its own.\n"
               "Each .goal is reported as met or missed, and a missed one gives exit status 1.",
    .examples = "  bagley run netlists/bagley-3way-microstrip.cir\n"
                "  bagley run netlists/bagley-3way-ideal.cir --set z=44.72 --sweep 1.5GHz:2.5GHz:101 -o matched.s4p\n"
                "  bagley run netlists/wilkinson.cir --format db --unit ghz -o -\n",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = {options, bg_netlist_option_table, bg_touchstone_option_table},
    .run = run,
};
