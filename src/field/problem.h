/* What the field solver is asked: some copper on a board, its ports, and a band. */
#ifndef BG_PROBLEM_H
#define BG_PROBLEM_H

#include "mesh/mesh.h"
#include "model/piece.h"

typedef struct {
    bg_pin pin;
    bool wants_feed; /* a line goes on from it; otherwise a small part is joined right there */
    bg_place place;
} bg_field_port;

typedef struct {
    bg_laminate laminate;
    bg_region copper;
    bg_holes holes;
    BG_ARRAY(bg_field_port) ports;
    double lowest_hz, highest_hz;
    bg_fineness fineness;
    bg_span name; /* for messages */
} bg_field_problem;

static inline void bg_field_problem_free(bg_field_problem *problem) {
    bg_region_free(&problem->copper);
    free(problem->holes.items);
    free(problem->ports.items);
}

#endif
