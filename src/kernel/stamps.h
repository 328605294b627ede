/* What each kind of device adds to the matrix. Each stamp returns the word after its own. */
#ifndef BG_KERNEL_STAMPS_H
#define BG_KERNEL_STAMPS_H

#include "kernel/functions.h"
#include "kernel/kernel.h"

/* The machine's fields that stamps read, copied so that they can stay in registers. */
typedef struct {
    const bg_lanes *signal;
    bg_complex_lanes *slot;
    bg_lanes omega, ohms, siemens;
} stamper;

BG_INLINE void add(bg_complex_lanes *slot, bg_complex_lanes value) {
    slot->re += value.re;
    slot->im += value.im;
}

BG_INLINE void subtract(bg_complex_lanes *slot, bg_complex_lanes value) {
    slot->re -= value.re;
    slot->im -= value.im;
}

/* The first two inputs as re + jw * im, normalised. */
BG_INLINE bg_complex_lanes immittance(const stamper *s, const uint32_t *word, bg_lanes scale) {
    return (bg_complex_lanes){s->signal[word[0]] * scale, s->signal[word[1]] * (s->omega * scale)};
}

BG_INLINE const uint32_t *stamp_shunt(const stamper *s, const uint32_t *word) {
    add(&s->slot[word[2]], immittance(s, word, s->ohms));
    return word + 3;
}

BG_INLINE void add_difference(const stamper *s, const uint32_t *plus, const uint32_t *minus, bg_complex_lanes value) {
    add(&s->slot[plus[0]], value);
    subtract(&s->slot[plus[1]], value);
    subtract(&s->slot[minus[0]], value);
    add(&s->slot[minus[1]], value);
}

BG_INLINE const uint32_t *stamp_admittance(const stamper *s, const uint32_t *word) {
    add_difference(s, word + 2, word + 4, immittance(s, word, s->ohms));
    return word + 2 + 4;
}

BG_INLINE const uint32_t *stamp_transfer(const stamper *s, const uint32_t *word) {
    const uint32_t *block = word + 2;
    add_difference(s, block + 2, block + 6, (bg_complex_lanes){s->signal[word[0]], s->signal[word[1]]});
    return block + 16;
}

/* A current from a to b, with the row z * current - y * (va - vb) = 0. */
BG_INLINE const uint32_t *add_branch(const stamper *s, const uint32_t *block, bg_complex_lanes z, bg_complex_lanes y) {
    s->slot[block[2]].re += 1;
    s->slot[block[5]].re -= 1;
    subtract(&s->slot[block[6]], y);
    add(&s->slot[block[7]], y);
    add(&s->slot[block[8]], z);
    return block + 9;
}

BG_INLINE const uint32_t *stamp_impedance(const stamper *s, const uint32_t *word) {
    return add_branch(s, word + 2, immittance(s, word, s->siemens), bg_real(bg_splat(1)));
}

BG_INLINE const uint32_t *stamp_branch(const stamper *s, const uint32_t *word) {
    bg_complex_lanes y = immittance(s, word, s->ohms), one = bg_real(bg_splat(1));
    bg_mask large = bg_norm(y) > 1;
    bg_complex_lanes z = bg_scaled(bg_conjugate(y), 1 / bg_max(bg_norm(y), 1));
    return add_branch(s, word + 2, bg_select_complex(large, z, one), bg_select_complex(large, one, y));
}

/* A line splits into an even and an odd half, each a stub of half its length. With t = tanh(gamma l / 2), the even
 * half has admittance t / Z and the odd half impedance t Z. Where |t| > 1 they swap roles, with 1 / t. So one half
 * goes in as an admittance and the other as a branch, and no entry is ever large. */
BG_INLINE const uint32_t *stamp_ideal_line(const stamper *s, const uint32_t *word) {
    bg_lanes z = s->signal[word[0]] * s->siemens;
    bg_complex_lanes half = lanes_phasor(s->signal[word[1]] * s->omega * 0.5);
    bg_mask swapped = bg_abs(half.im) > bg_abs(half.re);
    bg_lanes y = bg_select(swapped, -half.re, half.im) / (bg_select(swapped, half.im, half.re) * (2 * z));
    bg_lanes far = bg_select(swapped, bg_splat(-1), bg_splat(1));
    const uint32_t *block = word + 2;
    s->slot[block[0]].im += y;
    s->slot[block[1]].im += y * far;
    s->slot[block[2]].re += 1;
    s->slot[block[3]].im += y * far;
    s->slot[block[4]].im += y;
    s->slot[block[5]].re -= far;
    s->slot[block[6]].re -= 1;
    s->slot[block[7]].re += far;
    s->slot[block[8]].im += y * (4 * z * z);
    return block + 9;
}

/* The same with loss, for `strips` conductors at each end. Writing t / Z as shunt * t / gamma, and t Z as
 * series * t / gamma, keeps it finite at 0 Hz. */
BG_INLINE const uint32_t *stamp_line(const stamper *s, const uint32_t *word, size_t strips) {
    const bg_wave *wave = (const bg_wave *)&s->signal[word[0]];
    bg_lanes half_length = s->signal[word[1]] * 0.5;
    bg_lanes decay = -2 * wave->gamma.re * half_length;
    lanes_expm1(&decay);
    bg_lanes damping = -decay / (2 + decay);
    bg_complex_lanes turn = lanes_phasor(wave->gamma.im * half_length);
    bg_complex_lanes sinh_part = {damping * turn.re, turn.im}, cosh_part = {turn.re, damping * turn.im};
    bg_mask swapped = bg_norm(sinh_part) > bg_norm(cosh_part);
    bg_complex_lanes above = bg_select_complex(swapped, cosh_part, sinh_part);
    bg_complex_lanes below = bg_times(bg_select_complex(swapped, sinh_part, cosh_part), wave->gamma);
    bg_complex_lanes reach = bg_scaled(bg_times(above, bg_conjugate(below)), 1 / bg_max(bg_norm(below), 1e-200));
    reach = bg_select_complex(bg_norm(wave->gamma) < 1e-200, bg_real(half_length), reach);

    bg_complex_lanes y = bg_scaled(bg_times(wave->shunt, reach), s->ohms * 0.5);
    bg_lanes far = bg_select(swapped, bg_splat(-1), bg_splat(1));
    bg_lanes second = strips == 2 ? s->signal[word[2]] : far * s->signal[word[2]];
    const bg_lanes weight[4] = {bg_splat(1), second, far, far * second};
    const uint32_t *block = word + 3;
    size_t nodes = 2 * strips, size = nodes + 1;
#pragma GCC unroll 4
    for (size_t p = 0; p < nodes; p++) {
#pragma GCC unroll 4
        for (size_t q = 0; q < nodes; q++)
            add(&s->slot[block[p * size + q]], bg_scaled(y, weight[p] * weight[q]));
        bg_lanes flow = p < strips ? weight[p] : -weight[p];
        s->slot[block[p * size + nodes]].re += flow;
        s->slot[block[nodes * size + p]].re -= flow;
    }
    add(&s->slot[block[size * size - 1]], bg_scaled(bg_times(wave->series, reach), s->siemens * 2));
    return block + size * size;
}

/* (1 + S) i - (1 - S) v = 0 in each port's own normalisation, which needs neither a Y nor a Z matrix to exist. */
BG_INLINE const uint32_t *stamp_scattering(const stamper *s, const uint32_t *word) {
    size_t ports = word[0], size = 2 * ports + 1;
    const bg_complex_lanes *matrix = (const bg_complex_lanes *)&s->signal[word[1]];
    const uint32_t *block = word + 2 + ports;
    for (size_t j = 0; j < ports; j++) {
        bg_lanes scale = bg_sqrt(s->ohms / s->signal[word[2 + j]]);
        size_t current = ports + 1 + j;
        s->slot[block[j * size + current]].re += scale;
        s->slot[block[ports * size + current]].re -= scale;
        for (size_t i = 0; i < ports; i++) {
            const uint32_t *row = block + (ports + 1 + i) * size;
            bg_complex_lanes entry = matrix[i * ports + j];
            double unit = i == j;
            add(&s->slot[row[current]], (bg_complex_lanes){entry.re + unit, entry.im});
            entry = bg_scaled((bg_complex_lanes){entry.re - unit, entry.im}, scale);
            add(&s->slot[row[j]], entry);
            subtract(&s->slot[row[ports]], entry);
        }
    }
    return block + size * size;
}

#endif
