/* What a job is asked for, by name and as text. The command line and the public API both fill this in. */
#ifndef BG_OPTIONS_H
#define BG_OPTIONS_H

#include "elements/calculator.h"
#include "field/block.h"
#include "jobs/board.h"
#include "jobs/measurements.h"

typedef struct {
    const char *name;
    char letter;
    const char *value; /* how help shows it; NULL for a switch */
    const char *help;
    bool repeats; /* each time that it is given counts */
} bg_option;

typedef struct {
    const bg_option *option;
    const char *value;
} bg_given_option;

/* What stands in for the file of that name: a network, or else a netlist's text. */
typedef struct {
    const char *name;
    const bg_network *network;
    const char *text;
} bg_lent_input;

enum { BG_OPTION_GROUPS = 4 };

typedef struct {
    bg_log *log;
    const char *job;
    const bg_option *const *groups; /* that it takes, each ended by an empty option; the last may be NULL */
    BG_ARRAY(const char *) operands;
    BG_ARRAY(bg_given_option) given;
    BG_ARRAY(bg_lent_input) lent;
    bg_progress progress;
    bg_field_session fields;
    bg_arena arena;
} bg_options;

#define BG_EACH_OPTION(option, groups)                                                                                 \
    for (size_t group = 0; group < BG_OPTION_GROUPS && (groups)[group]; group++)                                       \
        for (const bg_option *option = (groups)[group]; (option)->name; (option)++)

void bg_options_free(bg_options *o);
/* NULL if the job has none of that name; the speller then has the nearest. */
const bg_option *bg_find_option(const bg_options *o, bg_speller *name);
/* The value is NULL for a switch, and must outlive the options. */
bool bg_give_option(bg_options *o, const bg_option *option, const char *value);

/* Each reader leaves its result alone if the option was not given, and returns false on a fault. The log
 * keeps that too, so a job can read all its options and then check once. */
const char *bg_option_value(const bg_options *o, const char *name);
/* Each value of an option that repeats, and then NULL. Start with *place at 0. */
const char *bg_next_option_value(const bg_options *o, const char *name, size_t *place);
bool bg_require_option(bg_options *o, const char *name);
bool bg_option_fault(bg_options *o, const char *name, const char *problem);
bool bg_parse_option_quantity(bg_options *o, const char *name, bg_span text, bg_unit unit, double *value);
bool bg_option_quantity(bg_options *o, const char *name, bg_unit unit, bg_range range, double *value);
bool bg_option_count(bg_options *o, const char *name, size_t least, size_t most, size_t *count);
bool bg_option_choice(bg_options *o, const char *name, int *choice);
bool bg_option_interval(bg_options *o, const char *name, bg_unit unit, double *low, double *high);
/* `whole` is the argument that the list is a part of. */
bool bg_parse_option_ports(bg_options *o, const char *whole, bg_span text, bg_port_list *ports);
bool bg_option_ports(bg_options *o, const char *name, bg_port_list *ports);
/* Each value of an option that repeats: as a frequency, in order and without repeats; or as it is. */
bool bg_option_frequencies(bg_options *o, const char *name, bg_doubles *hz);
bool bg_option_texts(bg_options *o, const char *name, bg_spans *texts);
bool bg_option_entries(bg_options *o, bg_entries_list *entries);

/* shared.c */
extern const bg_option bg_touchstone_option_table[], bg_netlist_option_table[], bg_board_option_table[],
    bg_data_option_table[];
bool bg_option_board(bg_options *o, bg_board_values *board);
#define BG_WINDOW_OPTION                                                                                               \
    { "window", 0, "BETA", "the Kaiser window on the step: 0 is sharpest, 13 rings least (6)" }
#define BG_INTERPOLATE_OPTION                                                                                          \
    { "interpolate", 0, NULL, "allow files whose frequencies are not those of the first" }
bool bg_option_window(bg_options *o, double *window);
bool bg_option_style(bg_options *o, bg_style *style);
bool bg_option_simulation(bg_options *o, bg_simulation *how);
/* Apply --set and --sweep. */
bool bg_adjust_netlist(bg_options *o, bg_netlist *netlist);

/* inputs.c */
const bg_lent_input *bg_find_lent(const bg_options *o, const char *name);
/* Read a subject and apply the options that concern it. Free it whatever is returned. */
bool bg_read_input(bg_options *o, const char *path, bg_subject *subject);
bool bg_read_input_netlist(bg_options *o, const char *path, bg_subject *subject);
/* Add FILE or FILE:1,3 to the list; or, with `ports_first`, INPUT or 1,3=INPUT. It must not be the output. */
bool bg_read_placed_input(bg_options *o, const char *text, bool ports_first, bg_placed_list *list);
/* Take the "1,3=" off the start of a text, if it has one. */
bool bg_take_leading_ports(bg_options *o, const char **text, bg_port_list *ports);
/* Refuse an output that would replace one of the operands, or a file that the circuit, if any, draws on. */
bool bg_check_output(bg_options *o, const char *path, const bg_circuit *circuit);

#endif
