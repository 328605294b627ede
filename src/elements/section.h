/* Strips whose cross-section is solved, as signals; and what is said where a model or a drawing leaves layers out. */
#ifndef BG_ELEMENTS_SECTION_H
#define BG_ELEMENTS_SECTION_H

#include "elements/strip.h"
#include "section/lines.h"

/* Strips and grounds that touch have an error of their own. */
#define BG_SPACING                                                                                                     \
    { -1e3, 1e3, "above 0 (up to 1 km)" }
#define BG_GAP_PARAMETER                                                                                               \
    { "gap", BG_METRES, BG_SPACING, 0 }

#define BG_GROUND_PARAMETER                                                                                            \
    { "ground", .kind = BG_CHOICE, .choices = "yes|no" }

/* A single line's own ground= wins over its substrate's. */
static inline bg_board bg_board_with_ground(const bg_part *part, int ground) {
    bg_board board = part->board;
    board.lacks_ground = bg_given(part, ground) ? part->argument[ground].choice == 1 : board.lacks_ground;
    return board;
}

typedef struct {
    bg_board board;
    size_t count;
    bg_signal width[BG_MOST_STRIPS], space[BG_MOST_STRIPS], gap;
} bg_strips;

static inline bool bg_needs_section(const bg_strips *strips) {
    return bg_is_layered(&strips->board) || strips->gap != BG_ZERO;
}

/* Refuse a space or a gap that is none, and keep it so while the variables move. */
bool bg_check_spacing(const bg_part *part, bg_span where, bg_signal spacing, const char *between);
/* The same for the gap= that is this parameter; and refuse strips that have no ground at all. */
bool bg_check_grounds(const bg_part *part, int gap);
/* Refuse strips that cannot be solved, and warn outside the range of their dispersion. */
bool bg_check_section(const bg_part *part, const bg_strips *strips);

bg_section bg_nominal_section(bg_graph *graph, const bg_strips *strips);
/* The first of the BG_LINE_CONSTANTS. */
bg_signal bg_constants_at(bg_graph *graph, const bg_strips *strips, bg_signal hz);
/* The bg_wave of a single strip; or, with a `sign` of 1 or -1, that of one strip in a symmetric pair's even or odd
 * mode. */
bg_signal bg_section_wave(bg_graph *graph, const bg_strips *strips, double sign, bg_signal hz);
/* Of a single strip. */
bg_signal bg_section_width_for(bg_graph *graph, const bg_strips *strips, bg_signal z, bg_signal hz);
/* `nodes` are the near ends, and then the far ones. */
void bg_add_strips(const bg_part *part, const bg_strips *strips, const bg_unknown *nodes, bg_signal length);
/* Side by side, from the origin to the left. */
bool bg_draw_strips(const bg_part *part, const bg_strips *strips, const bg_unknown *nodes, double length,
                    bg_piece *piece);

/* layers.c. Each warning is given once. */
void bg_warn_if_layered(const bg_part *part, const bg_element *element);
void bg_mark_coplanar_ends(const bg_part *part);
void bg_warn_if_not_drawn(const bg_part *part, bool is_coplanar);
bool bg_check_fields_apply(const bg_part *part, bool is_coplanar);

#endif
