/* Prints goals, and whether they are met. */
#include "cli/cli.h"

void cli_print_goal(FILE *to, const bg_goal *goal) {
    const bg_span *words = goal->card->words;
    cli_print_text(to, bg_between(words[0].at, bg_end(words[2])));
    if (goal->tolerance > 0)
        fprintf(to, " within %s", bg_number(goal->tolerance, 6).text);
    if (goal->frequencies.count == 1)
        fprintf(to, " at %s", bg_hertz(goal->frequencies.first).text);
    else
        fprintf(to, " from %s to %s", bg_hertz(goal->frequencies.first).text, bg_hertz(goal->frequencies.last).text);
}

int cli_print_goal_results(FILE *to, const bg_circuit *circuit, const bg_goal_result *results) {
    int status = CLI_DONE;
    cli_end_progress();
    for (size_t i = 0; i < circuit->goals.count; i++) {
        const bg_goal *goal = &circuit->goals.items[i];
        fputs(results[i].margin >= 0 ? "met     " : "missed  ", to);
        cli_print_goal(to, goal);
        if (results[i].margin == BG_BOUNDLESS) {
            fputs(": infinite\n", to);
            continue;
        }
        fprintf(to, ": %s", bg_number(results[i].value, 5).text);
        if (goal->frequencies.count > 1)
            fprintf(to, " at %s", bg_hertz(results[i].hz).text);
        fprintf(to, ", margin %s\n", bg_number(results[i].margin, 3).text);
        status = results[i].margin >= 0 ? status : CLI_NOT_MET;
    }
    return status;
}
