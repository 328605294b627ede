/* Stability and gain of a two-port (Pozar, Microwave Engineering, chapter 12). `s` is its matrix, row by row. */
#ifndef BG_TWO_PORT_H
#define BG_TWO_PORT_H

#include "network/network.h"

typedef struct {
    double rollett;
    double mu, mu_source; /* of Edwards and Sinsky: how far the nearest unstable load, or source, is from a match */
    double gain;          /* the most that is available; or, where it may oscillate, the most that is stable */
} bg_stability;

bg_stability bg_find_stability(const double complex s[4]);

typedef struct {
    double complex centre;
    double radius;
} bg_circle;

/* The sources, or the loads, that bring the other port's reflection to 1. */
bg_circle bg_stability_circle(const double complex s[4], bool of_loads, bool *is_stable_inside);
/* The sources that give this available gain, or this noise figure. The radius is NaN if none does. */
bg_circle bg_gain_circle(const double complex s[4], double db);
bg_circle bg_noise_circle(bg_noise noise, double reference_ohms, double db);

#endif
