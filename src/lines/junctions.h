/* What the models of junctions are given, and the star that most of them are: a short line from each port, through a
 * transformer, to a node with a capacitance. Lengths and capacitances may be negative. */
#ifndef BG_JUNCTIONS_H
#define BG_JUNCTIONS_H

/* The board under a junction, and a strip that meets it. */
typedef struct {
    double hz, h, er;
} bg_site;

typedef struct {
    double w, z, eeff;
} bg_arm;

typedef struct {
    double length; /* sets the phase */
    double copper; /* sets the loss, so is never negative */
    double turns;  /* the line's voltage over the node's */
} bg_spoke;

typedef struct {
    double farads, henries; /* the inductance joins a cross's two nodes */
    bg_spoke spoke[4];
} bg_star;

/* The width of the parallel-plate guide with the strip's inductance; the strip's capacitance per metre; and the
 * frequency over the guide's first cut-off. */
double bg_plate_width(const bg_site *site, const bg_arm *arm);
double bg_farads_per_metre(const bg_arm *arm);
double bg_over_cutoff(const bg_site *site, const bg_arm *arm);

typedef struct {
    bg_site site;
    bg_arm arm[3]; /* the branch is last */
} bg_tee_in;

/* Hammerstad 1981, from dispersive arms: 2.2 <= er <= 10.2 and 0.5 <= w/h <= 5. */
bg_star bg_hammerstad_tee(const bg_tee_in *in);

#endif
