/* Gauss-Legendre rules on the interval from 0 to 1. */
#ifndef BG_GAUSS_H
#define BG_GAUSS_H

#include <stddef.h>

enum { BG_MOST_GAUSS_POINTS = 16 };

typedef struct {
    size_t count;
    double at[BG_MOST_GAUSS_POINTS], weight[BG_MOST_GAUSS_POINTS];
} bg_rule;

bg_rule bg_gauss_rule(size_t count);

#endif
