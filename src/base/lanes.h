/* Four doubles that are worked on together: four frequencies, or four trials. Written with GCC's vector
 * extension, so the same source becomes AVX2, SSE2, NEON or scalar code. No lane ever affects another. */
#ifndef BG_LANES_H
#define BG_LANES_H

#include <math.h>
#include <stdint.h>

enum { BG_LANES = 4 };

typedef double bg_lanes __attribute__((vector_size(8 * BG_LANES), aligned(8)));
typedef int64_t bg_mask __attribute__((vector_size(8 * BG_LANES), aligned(8))); /* what comparing lanes gives */

typedef struct {
    bg_lanes re, im;
} bg_complex_lanes;

#define BG_INLINE static inline __attribute__((always_inline))

BG_INLINE bg_lanes bg_splat(double x) {
    return (bg_lanes){x, x, x, x};
}
BG_INLINE bg_lanes bg_select(bg_mask mask, bg_lanes chosen, bg_lanes otherwise) {
    return (bg_lanes)(((bg_mask)chosen & mask) | ((bg_mask)otherwise & ~mask));
}
BG_INLINE bg_lanes bg_abs(bg_lanes x) {
    return (bg_lanes)((bg_mask)x & INT64_MAX);
}
BG_INLINE bg_lanes bg_max(bg_lanes x, double floor) {
    return bg_select(x < floor, bg_splat(floor), x);
}
BG_INLINE bg_lanes bg_min(bg_lanes x, double ceiling) {
    return bg_select(x > ceiling, bg_splat(ceiling), x);
}
BG_INLINE bg_lanes bg_sqrt(bg_lanes x) {
    return (bg_lanes){sqrt(x[0]), sqrt(x[1]), sqrt(x[2]), sqrt(x[3])};
}

BG_INLINE bg_lanes bg_norm(bg_complex_lanes z) {
    return z.re * z.re + z.im * z.im;
}
BG_INLINE bg_complex_lanes bg_real(bg_lanes x) {
    return (bg_complex_lanes){x, bg_splat(0)};
}
BG_INLINE bg_complex_lanes bg_scaled(bg_complex_lanes z, bg_lanes factor) {
    return (bg_complex_lanes){z.re * factor, z.im * factor};
}
BG_INLINE bg_complex_lanes bg_times(bg_complex_lanes a, bg_complex_lanes b) {
    return (bg_complex_lanes){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}
BG_INLINE bg_complex_lanes bg_conjugate(bg_complex_lanes z) {
    return (bg_complex_lanes){z.re, -z.im};
}
BG_INLINE bg_complex_lanes bg_select_complex(bg_mask mask, bg_complex_lanes chosen, bg_complex_lanes otherwise) {
    return (bg_complex_lanes){bg_select(mask, chosen.re, otherwise.re), bg_select(mask, chosen.im, otherwise.im)};
}

/* The principal root of a number in the upper half plane, without cancellation in either part. */
BG_INLINE bg_complex_lanes bg_upper_root(bg_complex_lanes z) {
    bg_lanes larger = bg_sqrt((bg_sqrt(bg_norm(z)) + bg_abs(z.re)) / 2);
    bg_lanes smaller = z.im / (2 * bg_max(larger, 1e-300));
    bg_mask right = z.re >= 0;
    return (bg_complex_lanes){bg_select(right, larger, smaller), bg_select(right, smaller, larger)};
}

/* Elementary functions in the instruction set chosen at run time. They take pointers because instruction sets
 * disagree on how to pass a vector. */
typedef struct {
    void (*exp)(bg_lanes *x);
    void (*log)(bg_lanes *x);
    void (*atan)(bg_lanes *x);
    const struct bg_dense_loops *dense; /* see kernel/kernel.h */
} bg_math;

BG_INLINE bg_lanes bg_exp(const bg_math *math, bg_lanes x) {
    math->exp(&x);
    return x;
}
BG_INLINE bg_lanes bg_ln(const bg_math *math, bg_lanes x) {
    math->log(&x);
    return x;
}
BG_INLINE bg_lanes bg_atan(const bg_math *math, bg_lanes x) {
    math->atan(&x);
    return x;
}
/* For x >= 0 and a positive power. */
BG_INLINE bg_lanes bg_pow(const bg_math *math, bg_lanes x, double power) {
    return bg_exp(math, power * bg_ln(math, x));
}

#endif
