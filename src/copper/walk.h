/* The order that items are placed in: outwards from the first port, each from one that is placed already. */
#ifndef BG_WALK_H
#define BG_WALK_H

#include "copper/layout.h"

typedef struct {
    uint32_t item, depth;
    uint32_t parent; /* the step that it is placed from; BG_NONE for the first of an island */
    uint32_t pin;    /* its own pin, which meets that step's `host` or stands at the origin */
    bg_end_of host;
    uint32_t first_closing, closings; /* the other joints that it makes with earlier steps, in `closing` */
    bool spans_a_gap;                 /* then its two joints are both among those */
} bg_step_of_walk;

typedef struct {
    BG_ARRAY(bg_step_of_walk) steps;
    uint32_t *step_of_item;
    bg_numbers closing;
} bg_walk;

/* It also numbers the islands. Free it whatever is returned. */
bool bg_plan_walk(bg_walk *walk, bg_layout *layout);
void bg_walk_free(bg_walk *walk);

/* Replace `path` by the steps from one to another of the same island, both included. */
void bg_path_between(const bg_walk *walk, bg_log *log, uint32_t from, uint32_t to, bg_numbers *path);

#endif
