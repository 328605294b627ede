/* The values that a tuned parameter may be held to: a series of IEC 60063, or the multiples of a step. */
#ifndef BG_ALLOWED_H
#define BG_ALLOWED_H

#include <stdbool.h>

typedef struct {
    int in_a_decade; /* 6, 12, 24, 48 or 96 for a series; or 0 */
    double step;     /* of a grid; or 0 */
} bg_allowed;

static inline bool bg_is_discrete(bg_allowed allowed) {
    return allowed.in_a_decade || allowed.step > 0;
}

/* The values are numbered in rising order, by whole numbers. */
double bg_allowed_value(bg_allowed allowed, double number);
/* The number of the highest that is not above this value, or of the lowest that is not below it, but for rounding. */
double bg_allowed_below(bg_allowed allowed, double value);
double bg_allowed_above(bg_allowed allowed, double value);

#endif
