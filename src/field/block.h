/* Solved copper as a block of a circuit, which the sweep joins to the other elements as it does a Touchstone file. */
#ifndef BG_FIELD_BLOCK_H
#define BG_FIELD_BLOCK_H

#include "field/solve.h"
#include "model/model.h"

typedef struct {
    bg_bytes shape; /* all that decides it but for the band */
    double lowest_hz, highest_hz;
    bg_field_solution solution;
    BG_ARRAY(bg_pin) pins; /* its ports, with the nodes of the circuit that it was last used in */
    bool is_of_layout;
} bg_solved_copper;

/* How fields are solved in one run, and what has been. Zeroed, it has the defaults. One thread uses it at a time. */
typedef struct bg_field_session {
    bg_fineness fineness;
    bg_solve_options options;
    BG_ARRAY(bg_solved_copper) solved;
} bg_field_session;

void bg_field_session_free(bg_field_session *session);

/* Over the model's band, unless its session has that copper already. Fill in the problem's laminate, copper, holes,
 * ports and name. */
bool bg_add_field_block(bg_model *model, bg_field_problem *problem, bool is_of_layout);

/* islands.c: lay the model's pieces out, and add a block for each island that anything is joined to. */
bool bg_add_solved_layout(bg_model *model);

#endif
