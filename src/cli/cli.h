/* What the commands share: their tables of options, the terminal, and reading whatever a user hands them. */
#ifndef BG_CLI_H
#define BG_CLI_H

#include "field/block.h"
#include "jobs/board.h"
#include "jobs/design.h"
#include "jobs/measurements.h"
#include "plot/figure.h"
#include "tune/trials.h"

#include <stdio.h>

enum { CLI_DONE = 0, CLI_NOT_MET = 1, CLI_FAILED = 2 };

typedef struct {
    const char *name;
    char letter;
    const char *value; /* how help shows it; NULL for a switch */
    const char *help;
    bool repeats; /* each time that it is given counts */
} cli_option;

typedef struct cli cli;

typedef struct {
    const char *name, *operands, *summary, *details, *examples;
    size_t fewest_operands, most_operands;
    const cli_option *options[4]; /* groups, each ended by an empty option */
    int (*run)(cli *c);
} cli_command;

extern const cli_command cli_run, cli_show, cli_compare, cli_convert, cli_plot, cli_line, cli_design, cli_layout,
    cli_optimize, cli_yield, cli_merge, cli_deembed, cli_export;

typedef struct {
    const cli_option *option;
    const char *value;
} cli_given;

struct cli {
    bg_log *log;
    const cli_command *command;
    BG_ARRAY(const char *) operands;
    BG_ARRAY(cli_given) given;
    bg_progress progress;
    bg_field_session fields;
    bg_arena arena;
};

/* options.c. Each reader leaves its result alone if the option was not given, and returns false on a fault. The log
 * keeps that too, so a command can read all its options and then check once. */
bool cli_parse(cli *c, int count, char **words);
void cli_help(const cli_command *command);
const char *cli_value(const cli *c, const char *name);
/* Each value of an option that repeats, and then NULL. Start with *place at 0. */
const char *cli_next_value(const cli *c, const char *name, size_t *place);
bool cli_require(cli *c, const char *name);
bool cli_fault(cli *c, const char *name, const char *problem);
bool cli_parse_quantity(cli *c, const char *name, bg_span text, bg_unit unit, double *value);
bool cli_quantity(cli *c, const char *name, bg_unit unit, bg_range range, double *value);
bool cli_count(cli *c, const char *name, size_t least, size_t most, size_t *count);
bool cli_choice(cli *c, const char *name, int *choice);
bool cli_interval(cli *c, const char *name, bg_unit unit, double *low, double *high);
/* `whole` is the argument that the list is a part of. */
bool cli_parse_ports(cli *c, const char *whole, bg_span text, bg_port_list *ports);
bool cli_port_list(cli *c, const char *name, bg_port_list *ports);
/* Each value of an option that repeats: as a frequency, in order and without repeats; or as it is. */
bool cli_frequencies(cli *c, const char *name, bg_doubles *hz);
bool cli_list_texts(cli *c, const char *name, bg_spans *texts);
bool cli_entries(cli *c, bg_entries_list *entries);

/* shared_options.c */
extern const cli_option cli_touchstone_options[], cli_netlist_options[], cli_board_options[], cli_data_options[];
bool cli_board(cli *c, bg_board_values *board);
/* A line with its values and their source, if the board is of a named laminate. */
void cli_print_laminate(FILE *to, const char *label, const bg_board_values *board);
#define CLI_WINDOW_OPTION                                                                                              \
    { "window", 0, "BETA", "the Kaiser window on the step: 0 is sharpest, 13 rings least (6)" }
#define CLI_INTERPOLATE_OPTION                                                                                         \
    { "interpolate", 0, NULL, "allow files whose frequencies are not those of the first" }
bool cli_window(cli *c, double *window);
bool cli_style(cli *c, bg_style *style);
bool cli_simulation(cli *c, bg_simulation *how);
/* Apply --set and --sweep. */
bool cli_adjust_netlist(cli *c, bg_netlist *netlist);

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

/* inputs.c: read a subject and apply the options that concern it. Free it whatever is returned. */
bool cli_read_input(cli *c, const char *path, bg_subject *subject);
bool cli_read_netlist(cli *c, const char *path, bg_subject *subject);
/* Add FILE or FILE:1,3 to the list; or, with `ports_first`, INPUT or 1,3=INPUT. It must not be the output. */
bool cli_read_placed(cli *c, const char *text, bool ports_first, bg_placed_list *list);
/* Take the "1,3=" off the start of a text, if it has one. */
bool cli_take_ports(cli *c, const char **text, bg_port_list *ports);
/* Refuse an output that would replace one of the operands, or a file that the circuit, if any, draws on. */
bool cli_check_output(cli *c, const char *path, const bg_circuit *circuit);

/* boards.c. Free the request whatever is returned. */
extern const cli_option cli_fabrication_options[];
bool cli_board_request(cli *c, const char *file_option, bool launches_by_default, bg_board_request *request);
void cli_board_request_free(bg_board_request *request);
bool cli_write_board(cli *c, bg_board_job *job, const bg_board_request *request);
void cli_print_ports(FILE *to, const bg_layout *layout, bool with_launches);

/* goals.c */
void cli_print_goal(FILE *to, const bg_goal *goal);
/* Returns CLI_DONE or CLI_NOT_MET. */
int cli_print_goal_results(FILE *to, const bg_circuit *circuit, const bg_goal_result *results);

/* design_report.c */
void cli_print_design(FILE *to, const bg_design_job *job);

#endif
