/* What the commands share: the command line, the terminal, and the tables that several print. */
#ifndef BG_CLI_H
#define BG_CLI_H

#include "options/requests.h"
#include "tune/trials.h"

#include <stdio.h>

enum { CLI_DONE = 0, CLI_NOT_MET = 1, CLI_FAILED = 2 };

typedef bg_options cli; /* a command line, once it is parsed */

typedef struct {
    const char *name, *operands, *summary, *details, *examples;
    size_t fewest_operands, most_operands;
    const bg_option *options[BG_OPTION_GROUPS];
    int (*run)(cli *c);
} cli_command;

extern const cli_command cli_run, cli_show, cli_compare, cli_convert, cli_plot, cli_line, cli_design, cli_layout,
    cli_optimize, cli_yield, cli_merge, cli_deembed, cli_export;

/* arguments.c */
bool cli_parse(cli *c, const cli_command *command, int count, char **words);
void cli_help(const cli_command *command);

/* terminal.c */
void cli_start_terminal(cli *c);
/* From now on an interrupt only asks the work to stop. */
void cli_catch_interrupts(void);
void cli_end_progress(void);
void cli_say_written(const char *path);
/* Flush the output and give the exit status; or end by the interrupt that cut the work short. */
int cli_finish(cli *c, int status);
/* Users' text on one line, with nothing in it that would steer the terminal. */
void cli_print_text(FILE *to, bg_span text);

/* boards.c */
/* A line with its values and their source, if the board is of a named laminate. */
void cli_print_laminate(FILE *to, const char *label, const bg_board_values *board);
bool cli_write_board(cli *c, bg_board_job *job, const bg_board_request *request);
void cli_print_ports(FILE *to, const bg_layout *layout, bool with_launches);

/* goals.c */
void cli_print_goal(FILE *to, const bg_goal *goal);
/* Returns CLI_DONE or CLI_NOT_MET. */
int cli_print_goal_results(FILE *to, const bg_circuit *circuit, const bg_goal_result *results);

/* design_report.c */
void cli_print_design(FILE *to, const bg_design_job *job);

#endif
