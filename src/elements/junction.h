/* What the junctions share: their inputs as signals, the star that most are made of, and their ranges. */
#ifndef BG_JUNCTION_H
#define BG_JUNCTION_H

#include "elements/strip.h"
#include "lines/ends.h"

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

/* From the part's node of this number to `centre`, as the same spoke of a bg_star. */
void bg_add_spoke(const bg_part *part, size_t number, bg_signal w, bg_signal star, bg_unknown centre);
/* A whole star with one centre, whose widths are the part's parameters from `first` on, or all that one. */
void bg_add_star(const bg_part *part, bg_signal star, int first, bool one_width);

/* Warn outside the range of the fitted junctions, which ends at this share of the widest arm's cut-off. */
void bg_check_junction(const bg_part *part, int first, int widths, double highest_over_cutoff);
/* Warn above a frequency times height, in GHz mm. */
void bg_check_thickness(const bg_part *part, double highest);

#endif
