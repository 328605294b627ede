/* From the words of a command line to options, and a command's help.
 * Not getopt_long: it takes any unambiguous prefix, and each prefix that works is one that must keep working. */
#include "cli/cli.h"

void cli_help(const cli_command *command) {
    printf("usage: bagley %s %s [OPTION]...\n\n%s.\n%s\n\noptions:\n", command->name, command->operands,
           command->summary, command->details);
    BG_EACH_OPTION (option, command->options) {
        int width = printf("  %c%c%c --%s %s", option->letter ? '-' : ' ', option->letter ? option->letter : ' ',
                           option->letter ? ',' : ' ', option->name, option->value ? option->value : "");
        printf("%s%*s%s\n", width > 33 ? "\n" : "", width > 33 ? 35 : 35 - width, "", option->help);
    }
    printf("\nexamples:\n%s", command->examples);
}

static const bg_option *find_option(cli *c, const char *word, const char **attached) {
    bool is_long = word[1] == '-';
    bg_speller speller = {.wanted = {word + 1 + is_long, strcspn(word + 1 + is_long, "=")}};
    const char *after = is_long ? bg_end(speller.wanted) : word + 2;
    *attached = *after ? after + is_long : NULL;
    BG_EACH_OPTION (option, c->groups)
        if (!is_long && option->letter == word[1])
            return option;
    const bg_option *named = bg_find_option(c, &speller);
    if (named && is_long)
        return named;
    if (named)
        speller.best = bg_span_of(named->name);
    if (speller.best.length)
        bg_error(c->log, BG_NOWHERE, "%s has no option '%s'\ndid you mean '--%.*s'?", c->job, word,
                 BG_SHOW(speller.best));
    else
        bg_error(c->log, BG_NOWHERE, "%s has no option '%s'\n'bagley %s --help' lists them", c->job, word, c->job);
    return NULL;
}

bool cli_parse(cli *c, const cli_command *command, int count, char **words) {
    c->job = command->name;
    c->groups = command->options;
    bool options_ended = false;
    for (int i = 0; i < count; i++) {
        const char *word = words[i], *value;
        if (options_ended || word[0] != '-' || !word[1] || bg_is_digit(word[1])) {
            if (!BG_PUSH(c->log, c->operands, word))
                return false;
            continue;
        }
        options_ended = strcmp(word, "--") == 0;
        if (options_ended)
            continue;
        const bg_option *option = find_option(c, word, &value);
        if (!option)
            return false;
        if (option->value && !value && i + 1 < count)
            value = words[++i];
        if (!bg_give_option(c, option, value))
            return false;
    }
    if (c->operands.count < command->fewest_operands || c->operands.count > command->most_operands)
        return bg_error(c->log, BG_NOWHERE, "too %s arguments\nusage: bagley %s %s [OPTION]...; --help says more",
                        c->operands.count < command->fewest_operands ? "few" : "many", command->name,
                        command->operands);
    return true;
}
