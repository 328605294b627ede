/* One S-parameter between two points, shaped by the points round them.
 *
 * With x from 0 to 1 across the interval and u = x - 1/2, it is a straight line plus a bulge, both turned by a delay:
 *     exp(j turn x) (line(x) + x (1 - x) P(u) / Q(u))
 * P is a polynomial, and Q has up to three roots, which are resonances. For a standing wave, which has two delays,
 * the line is an arc of a sine. */
#ifndef BG_PIECE_H
#define BG_PIECE_H

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

enum { BG_MOST_NEIGHBOURS = 8, BG_MOST_TRIES = 10 };

/* In radians across the interval: the mean of two delays, and half their difference, which is 0 for one delay. */
typedef struct {
    double turn, beat;
} bg_delays;

typedef struct {
    double complex from, to; /* the values at 0 and 1 */
    size_t neighbours;
    double x[BG_MOST_NEIGHBOURS]; /* all outside the interval */
    double complex y[BG_MOST_NEIGHBOURS];
    size_t tries;
    bg_delays delays[BG_MOST_TRIES]; /* the first wins a tie */
    bool mirrored;                   /* half the points are images of the others, and so are no further evidence */
} bg_window;

typedef struct {
    bg_delays delays;
    double complex above[4], below[3]; /* P's factors, and Q's after its leading 1 */
} bg_piece;

/* Takes the plainest shape that the neighbours bear out, so noise gets a straight line. Returns the RMS by which that
 * shape misses them. */
double bg_fit_piece(const bg_window *window, bg_piece *piece);

double complex bg_piece_at(const bg_piece *piece, double complex from, double complex to, double x);

enum { BG_MOST_ROWS = 32, BG_MOST_COLUMNS = 7 };

/* Least squares on a few columns, which it spoils; the right-hand side is the column after them. Returns the sum of
 * the squared residuals, or infinity if the columns are not independent. */
double bg_small_least_squares(double complex column[][BG_MOST_ROWS], size_t columns, size_t rows,
                              double complex *solution);

#endif
