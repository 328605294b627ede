#include "circuit/allowed.h"

#include <math.h>

#define ROUNDING 1e-9

double bg_allowed_value(bg_allowed allowed, double number) {
    /* E24 and its subsets are older than the rule that the finer series follow. */
    static const double e24[] = {10, 11, 12, 13, 15, 16, 18, 20, 22, 24, 27, 30,
                                 33, 36, 39, 43, 47, 51, 56, 62, 68, 75, 82, 91};
    if (!allowed.in_a_decade)
        return number * allowed.step;
    double decade = floor(number / allowed.in_a_decade), place = number - decade * allowed.in_a_decade;
    if (allowed.in_a_decade <= 24)
        return e24[(int)place * 24 / allowed.in_a_decade] * pow(10, decade - 1);
    return round(100 * pow(10, place / allowed.in_a_decade)) * pow(10, decade - 2);
}

double bg_allowed_below(bg_allowed allowed, double value) {
    if (!allowed.in_a_decade)
        return floor(value / allowed.step + ROUNDING);
    double number = ceil(allowed.in_a_decade * log10(value)) + 1;
    while (bg_allowed_value(allowed, number) > value * (1 + ROUNDING))
        number--;
    return number;
}

double bg_allowed_above(bg_allowed allowed, double value) {
    double below = bg_allowed_below(allowed, value);
    return below + (bg_allowed_value(allowed, below) < value - ROUNDING * fabs(value));
}
