/* Finds the command and runs it. */
#include "cli/cli.h"

#include "bagley/bagley.h"

static const cli_command *const commands[] = {&cli_run,    &cli_show,     &cli_compare, &cli_convert, &cli_plot,
                                              &cli_merge,  &cli_deembed,  &cli_export,  &cli_line,    &cli_design,
                                              &cli_layout, &cli_optimize, &cli_yield};

static void list_commands(FILE *to) {
    fputs("bagley: S-parameters of RF circuits, from a netlist to Touchstone\n\nusage: bagley COMMAND [OPTION]...\n\n",
          to);
    for (size_t i = 0; i < BG_COUNT(commands); i++)
        fprintf(to, "  %-9s %s\n", commands[i]->name, commands[i]->summary);
    fputs("\nexamples:\n  bagley run netlists/bagley-3way-microstrip.cir\n  bagley design 1:2:1 --f0 2GHz\n\n"
          "'bagley COMMAND --help' gives a command's options and examples; 'bagley --version' the version.\n"
          "Exit status: 0 done, 1 a comparison or goal was not met, 2 bad usage or input.\n",
          to);
}

static const cli_command *find_command(cli *c, const char *name) {
    bg_speller speller = {.wanted = bg_span_of(name)};
    for (size_t i = 0; i < BG_COUNT(commands); i++) {
        if (bg_is(speller.wanted, commands[i]->name) ||
            (commands[i] == &cli_optimize && bg_is(speller.wanted, "optimise")))
            return commands[i];
        bg_speller_consider_list(&speller, commands[i]->name);
    }
    bg_error(c->log, BG_NOWHERE, "unknown command '%s'%s", name,
             speller.best.length ? bg_speller_hint(&speller) : "\n'bagley --help' lists the commands");
    return NULL;
}

static bool asks_for_help(int count, char **words) {
    for (int i = 0; i < count && strcmp(words[i], "--") != 0; i++)
        if (bg_is_one_of(bg_span_of(words[i]), "--help|-h"))
            return true;
    return false;
}

static int dispatch(cli *c, int count, char **words) {
    if (!count) {
        list_commands(stderr);
        return CLI_FAILED;
    }
    if (bg_is_one_of(bg_span_of(words[0]), "--version|-V|version")) {
        printf("bagley %s\n", bagley_version());
        return CLI_DONE;
    }
    bool help_first = bg_is_one_of(bg_span_of(words[0]), "--help|-h|help");
    if (help_first && count == 1) {
        list_commands(stdout);
        return CLI_DONE;
    }
    const cli_command *command = find_command(c, words[help_first]);
    if (!command)
        return CLI_FAILED;
    if (help_first || asks_for_help(count, words)) {
        cli_help(command);
        return CLI_DONE;
    }
    return cli_parse(c, command, count - 1, words + 1) ? command->run(c) : CLI_FAILED;
}

int main(int count, char **words) {
    bg_log log;
    cli c = {.log = &log};
    cli_start_terminal(&c);
    int status = dispatch(&c, count - 1, words + 1);
    bg_options_free(&c);
    return cli_finish(&c, status);
}
