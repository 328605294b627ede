/* What all microstrip elements share: the signals of a strip on a board, and warnings about a model's range. */
#ifndef BG_STRIP_H
#define BG_STRIP_H

#include "elements/element.h"
#include "lines/microstrip.h"

#define BG_DISPERSIONS "kirschning|kobayashi|none" /* in the order of bg_dispersion */

/* The first parameters of each microstrip element. */
enum { BG_SUB, BG_OWN_DISPERSION, BG_AFTER_BOARD };
#define BG_BOARD_PARAMETERS                                                                                            \
    [BG_SUB] = {"sub", .fallback = BG_REQUIRED, .kind = BG_SUBSTRATE}, [BG_OWN_DISPERSION] = {                         \
                                                                           "dispersion", .kind = BG_CHOICE,            \
                                                                           .choices = BG_DISPERSIONS}

/* From a nanometre to a kilometre: far outside that the formulas overflow. */
#define BG_DIMENSION                                                                                                   \
    { 1e-9, 1e3, "above 0 (from 1 nm to 1 km)" }
#define BG_WIDTH(name)                                                                                                 \
    { name, BG_METRES, BG_DIMENSION, BG_REQUIRED }

#define BG_SIDE_PARAMETER                                                                                              \
    { "side", .kind = BG_CHOICE, .choices = "left|right" }
#define BG_TURN_PARAMETER                                                                                              \
    { "turn", BG_DEGREES, {-359, 359, "from -359 to 359 degrees"}, 0 }

static inline bg_side bg_side_of(const bg_part *part, int parameter) {
    return bg_given(part, parameter) ? (bg_side)part->argument[parameter].choice : BG_ON_EITHER_SIDE;
}

/* Thicker than any board: the unit was most likely left out. */
#define BG_THICKEST_BOARD 0.1

typedef struct {
    bg_signal er, tand;
} bg_material;

typedef struct {
    bg_signal static_z, static_eeff, crowding;
    bg_signal z, eeff; /* with dispersion, without loss */
} bg_strip;

bg_material bg_material_at(bg_graph *graph, const bg_board *board, bg_signal hz);
bg_strip bg_strip_at(bg_graph *graph, const bg_board *board, bg_signal w, bg_signal hz);
/* The first signal of the strip's bg_wave. */
bg_signal bg_wave_at(bg_graph *graph, const bg_board *board, bg_signal w, bg_strip strip, bg_signal hz);
bg_signal bg_width_for(bg_graph *graph, const bg_board *board, bg_signal z, bg_signal hz);
/* The length that turns the phase by so many degrees. */
bg_signal bg_length_for(bg_graph *graph, bg_signal wave, bg_signal degrees);

/* A strip of the part's board over the sweep. */
bg_strip bg_part_strip(const bg_part *part, bg_signal w);
void bg_add_strip(const bg_part *part, bg_unknown a, bg_unknown b, bg_signal w, bg_signal length);

/* Warn if a value is outside the range that the part's model holds for: once for each quantity and range. */
void bg_check_range(const bg_part *part, const char *quantity, double value, double lowest, double highest);
/* The same, for the line model under a strip of this width. */
void bg_check_strip(const bg_part *part, bg_signal w);
/* And for its metal loss alone. */
void bg_check_loss(const bg_part *part, bg_signal w);
/* Refuse an arc whose inner edge would have no radius. `turn` is the parameter. */
bool bg_check_arc(const bg_part *part, int turn, double width, double length);
/* A signal over the substrate's height, at nominal values. */
double bg_over_height(const bg_part *part, bg_signal size);

#endif
