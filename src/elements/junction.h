/* What the junctions share: their inputs as signals, the star that most are made of, and their ranges. */
#ifndef BG_JUNCTION_H
#define BG_JUNCTION_H

#include "elements/strip.h"
#include "lines/fitted.h"

/* The inputs of a junction's function: a bg_site, a bg_arm for each width, and then whatever is added. */
typedef struct {
    bg_signal signal[BG_MAX_INPUTS];
    size_t count;
} bg_inputs;

typedef enum {
    BG_TIMELESS,        /* the frequency is left at 0, so the function is evaluated once */
    BG_STATIC_ARMS,     /* the frequency, with arms as at 0 Hz */
    BG_DISPERSIVE_ARMS, /* the frequency, with arms at that frequency */
} bg_input_kind;

/* The widths are the part's parameters from `first` on. */
bg_inputs bg_junction_inputs(const bg_part *part, bg_input_kind kind, int first, int widths);
void bg_add_arm(const bg_part *part, bg_input_kind kind, bg_signal w, bg_inputs *inputs);

static inline void bg_add_input(bg_inputs *inputs, bg_signal signal) {
    inputs->signal[inputs->count++] = signal;
}
static inline bg_signal bg_apply_to(const bg_part *part, const bg_function *function, const bg_inputs *inputs) {
    return bg_apply(part->graph, function, inputs->signal, inputs->count);
}

/* A fitted junction, and its arms' widths. */
typedef struct {
    const bg_function *fit; /* from a bg_junction_in to a bg_star_fit */
    size_t arms;
    bg_signal width[4];
    bg_signal degrees, mitred, length;
} bg_junction;

/* The first signal of its bg_star. */
bg_signal bg_fitted_star(const bg_part *part, const bg_junction *junction);
/* Warn outside its range, which ends at this share of the widest arm's cut-off. */
void bg_check_junction(const bg_part *part, const bg_junction *junction, double top_over_cutoff);
void bg_check_cutoff(const bg_part *part, bg_signal w, double top_over_cutoff);

/* From a node to `centre`, as the spoke of this number. */
void bg_add_spoke(const bg_part *part, bg_unknown node, size_t number, bg_signal w, bg_signal star, bg_unknown centre);
/* A whole star with one centre. */
void bg_add_star(const bg_part *part, const bg_unknown *nodes, const bg_junction *junction, bg_signal star);

/* Warn above a frequency times height, in GHz mm. */
void bg_check_thickness(const bg_part *part, double highest);

#endif
