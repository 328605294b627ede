/* What the steps of building a circuit share. */
#ifndef BG_BUILDER_H
#define BG_BUILDER_H

#include "circuit/circuit.h"

/* The top level, or one use of a subcircuit. */
typedef struct bg_scope {
    uint32_t number;
    const struct bg_scope *caller;
    const bg_definition *definition;
    const bg_place *place;
    bg_signal turns; /* its voltages over its caller's, which makes it stand for the square of so many copies */
} bg_scope;

typedef struct {
    bg_span text;          /* none if `value` was set from outside */
    const bg_scope *scope; /* where the text is evaluated */
    enum { BG_UNREAD, BG_READING, BG_KNOWN, BG_FAULTY, BG_FAULT_UNSAID } state;
    bool is_used;
    bool has_unsaid_warning; /* so it is evaluated again, aloud, if the circuit uses it */
    bool is_equation;        /* of Qucs */
    bool is_argument;        /* given by an instance */
    bg_operand value;
    uint32_t tune, vary; /* their places in the circuit's variables, or BG_NONE */
} bg_binding;

typedef struct {
    bg_board board;
    bool valid;
} bg_named_board;

typedef struct {
    bg_current current;
    bool valid;
} bg_named_part;

typedef struct {
    bg_part part;
    const bg_element *element;
    size_t piece;
} bg_waiting_part;

typedef struct {
    bg_log *log;
    const bg_netlist *netlist;
    const bg_build_options *options;
    bg_circuit *circuit;
    bg_model *model;
    bg_graph *graph;
    bg_scope top;
    uint32_t scopes;
    /* Of every part that has none of its own: for its noise; and for its value, with that at which the value holds. */
    bg_signal celsius, value_celsius, nominal_celsius;
    double called_bytes;     /* of the functions' bodies that have been read */
    bg_bytes semiconductors; /* their names, as a list */
    size_t semiconductor_count;
    bg_span first_semiconductor;
    size_t nesting; /* of brackets and of parameters that refer to others */
    bg_names parameter_names, board_names, part_names, node_names;
    BG_ARRAY(bg_binding) bindings;
    BG_ARRAY(bg_named_board) boards;
    BG_ARRAY(bg_named_part) parts;
    BG_ARRAY(uint8_t) connections; /* of each unknown, counted up to 2 */
    BG_ARRAY(bg_waiting_part) vias;
} bg_builder;

/* parameters.c */
bool bg_evaluate(bg_builder *builder, const bg_scope *scope, bg_span text, bg_operand *value);
/* The same at the top level, where s21 and its like are S-parameters. */
bool bg_evaluate_in_goal(bg_builder *builder, bg_span text, bg_operand *value);
/* With s for the Laplace variable. */
bool bg_evaluate_transfer(bg_builder *builder, const bg_scope *scope, bg_span text, bg_operand *value);
/* Says what V() and I() stand for. */
typedef struct {
    bool (*read)(void *context, bg_span kind, bg_span names, bg_operand *value);
    void *context;
} bg_probes;
/* Of a behavioural source, at a time of 0; ddt() and idt() go with the frequency. */
bool bg_evaluate_probed(bg_builder *builder, const bg_scope *scope, bg_span text, const bg_probes *probes,
                        bg_operand *value);
/* A real value in this unit. */
bool bg_evaluate_real(bg_builder *builder, const bg_scope *scope, bg_span text, bg_unit unit, bg_signal *value);
/* The same at the top level, with each variable at its nominal value. */
bool bg_evaluate_number(bg_builder *builder, bg_span text, bg_unit unit, double *value);
bool bg_bind_parameters(bg_builder *builder, const bg_scope *scope, const bg_card *instance);
void bg_evaluate_parameters(bg_builder *builder, const bg_scope *scope);
bool bg_parameter_value(bg_builder *builder, const bg_scope *scope, bg_span name, bg_operand *value);
/* Before anything is expanded. */
void bg_list_parameters(bg_builder *builder);
bg_binding *bg_top_binding(bg_builder *builder, bg_span name);

bool bg_evaluate_celsius(bg_builder *builder, const bg_scope *scope, bg_span text, bg_signal *celsius);
/* parts.c: evaluate a card's arguments into `part`, which has its nodes already, and build it. */
bool bg_build_part(bg_builder *builder, const bg_scope *scope, const bg_card *card, const bg_element *element,
                   bg_part *part);

bool bg_find_current(bg_builder *builder, const bg_scope *scope, bg_span name, bg_current *current);

/* nodes.c */
bool bg_find_node(bg_builder *builder, const bg_scope *scope, bg_span name, bg_unknown *node);
/* Join a subcircuit's pins to these nodes. */
bool bg_bind_pins(bg_builder *builder, const bg_scope *inner, const bg_card *card, const bg_unknown *nodes);
bool bg_count_connections(bg_builder *builder, const bg_unknown *nodes, size_t count, bool may_end_open);
void bg_warn_of_loose_nodes(bg_builder *builder);

/* behaviour.c: a card that is marked bg_behavioural. */
bool bg_build_behaviour(bg_builder *builder, const bg_scope *scope, const bg_card *card, const bg_unknown *nodes,
                        bg_current *current);
/* response.c: the value of a FREQ table. */
bool bg_evaluate_table(bg_builder *builder, bg_span text, bg_operand *value);

/* device_models.c: the card, or a copy with its .model's values in it. NULL on failure. */
const bg_card *bg_apply_device_model(bg_builder *builder, const bg_scope *scope, const bg_card *card);

/* fields.c. The second returns false with no error if it was stopped. */
bool bg_build_or_draw(bg_builder *builder, const bg_element *element, bg_part *part);
bool bg_solve_copper(bg_builder *builder);

/* expansion_limits.c, expand.c, ports.c */
bool bg_check_expansion(bg_builder *builder);
void bg_expand(bg_builder *builder, const bg_scope *scope);
void bg_refuse_semiconductors(bg_builder *builder);
bool bg_number_ports(bg_builder *builder);

/* sweeps.c, variables.c, goals.c */
bool bg_build_sweep(bg_builder *builder);
void bg_build_steps(bg_builder *builder);
void bg_warn_of_idle_steps(bg_builder *builder);
void bg_mark_variables(bg_builder *builder);
void bg_build_variations(bg_builder *builder);
void bg_place_goals(bg_builder *builder);
void bg_build_goals(bg_builder *builder);

#endif
