#include "kernel/kernel.h"

#include "kernel/dense.h"
#include "kernel/stamps.h"

/* Counting each row and column as at least this large (squared) makes a pivot of mere rounding noise fail. */
#define SMALLEST_NORM 1e-10

BG_INLINE void subtract_product(bg_complex_lanes *slot, bg_complex_lanes a, const bg_complex_lanes *b) {
    bg_complex_lanes right = *b;
    slot->re = slot->re - a.re * right.re + a.im * right.im;
    slot->im = slot->im - a.re * right.im - a.im * right.re;
}

/* Leaves the slot zero, since the plan hands it to another entry. */
BG_INLINE bg_complex_lanes take(bg_complex_lanes *slot) {
    bg_complex_lanes value = *slot;
    *slot = bg_real(bg_splat(0));
    return value;
}

/* One step of Gaussian elimination: entry(i, j) -= entry(i, pivot) * entry(pivot, j) / pivot, for every row i and
 * column j that the pivot's column and row reach. `word` is a bg_pivot; the word after its lists is returned. */
BG_INLINE const uint32_t *eliminate(bg_complex_lanes *slot, const uint32_t *word, const bg_pivot step,
                                    const bg_machine *machine, bg_lanes *growth) {
    /* Find the lists that follow the header. */
    const size_t width = step.row_inner + step.row_ports, height = step.column_inner + step.column_ports;
    const uint32_t *row = word + sizeof step / sizeof *word, *column = row + width;
    const uint32_t *driven_port = column + height, *heard_port = driven_port + step.row_ports;
    const uint32_t *target = heard_port + step.column_ports;

    bg_complex_lanes pivot = take(&slot[step.slot]);
    bg_lanes inverse_norm = 1 / bg_norm(pivot), row_norm = bg_splat(SMALLEST_NORM), column_norm = row_norm;
    bg_complex_lanes inverse = bg_scaled(bg_conjugate(pivot), inverse_norm);
#pragma GCC unroll 3
    for (size_t i = 0; i < height; i++) {
        bg_complex_lanes entry = take(&slot[column[i]]), factor = bg_times(entry, inverse);
        column_norm += bg_norm(entry);
        /* Take that multiple of the pivot's row from row i. A port's row has slots only for inner columns. */
        size_t updated = i < step.column_inner ? width : step.row_inner;
#pragma GCC unroll 3
        for (size_t j = 0; j < updated; j++)
            subtract_product(&slot[*target++], factor, &slot[row[j]]);
        if (updated == width)
            continue;
        /* What lies between two ports is the answer, so it goes to the response, with the sign of a voltage. */
        uint32_t port = heard_port[i - step.column_inner];
        bg_complex_lanes *response = machine->response + port * machine->ports, negated = {-factor.re, -factor.im};
        for (size_t j = 0; j < step.row_ports && (driven_port[j] <= port || !machine->lower_half_only); j++)
            subtract_product(&response[driven_port[j]], negated, &slot[row[step.row_inner + j]]);
    }
    /* Clear the pivot's row. No update was larger than |row| |column| / |pivot|, which bounds its rounding error. */
#pragma GCC unroll 3
    for (size_t j = 0; j < width; j++)
        row_norm += bg_norm(take(&slot[row[j]]));
    *growth += row_norm * column_norm * inverse_norm;
    return target;
}

/* Most pivots of chains and rings have one of a few small shapes. With the sizes constant, their loops unroll. */
BG_INLINE const uint32_t *eliminate_by_shape(bg_complex_lanes *slot, const uint32_t *word, const bg_machine *machine,
                                             bg_lanes *growth) {
    const bg_pivot step = *(const bg_pivot *)word;
#define SHAPE(inner, ports)                                                                                            \
    case 4 * (inner) + (ports):                                                                                        \
        return eliminate(slot, word,                                                                                   \
                         (bg_pivot){.slot = step.slot,                                                                 \
                                    .row_inner = (inner),                                                              \
                                    .row_ports = (ports),                                                              \
                                    .column_inner = (inner),                                                           \
                                    .column_ports = (ports)},                                                          \
                         machine, growth)
    if (step.row_inner == step.column_inner && step.row_ports == step.column_ports && step.row_ports < 4)
        switch (4 * step.row_inner + step.row_ports) {
            SHAPE(1, 0);
            SHAPE(1, 1);
            SHAPE(2, 0);
            SHAPE(2, 1);
            SHAPE(3, 0);
        default:
            break;
        }
    return eliminate(slot, word, step, machine, growth);
}

/* Each operation reads its own words and returns where the next one starts. */
static void run(const uint32_t *word, bg_machine *machine) {
    const stamper s = {machine->signals, machine->slots, machine->omega, bg_splat(machine->reference_ohms),
                       bg_splat(1 / machine->reference_ohms)};
    bg_lanes growth = machine->growth;
    for (;;)
        switch ((bg_operation)*word++) {
        case BG_OP_END:
            machine->growth = growth;
            return;
        case BG_OP_SHUNT:
            word = stamp_shunt(&s, word);
            break;
        case BG_OP_ADMITTANCE:
            word = stamp_admittance(&s, word);
            break;
        case BG_OP_IMPEDANCE:
            word = stamp_impedance(&s, word);
            break;
        case BG_OP_BRANCH:
            word = stamp_branch(&s, word);
            break;
        case BG_OP_TRANSFER:
            word = stamp_transfer(&s, word);
            break;
        case BG_OP_IDEAL_LINE:
            word = stamp_ideal_line(&s, word);
            break;
        case BG_OP_LINE:
            word = stamp_line(&s, word, 1);
            break;
        case BG_OP_MODE:
            word = stamp_line(&s, word, 2);
            break;
        case BG_OP_SCATTERING:
            word = stamp_scattering(&s, word);
            break;
        case BG_OP_PLUS_ONE:
            s.slot[*word++].re += 1;
            break;
        case BG_OP_MINUS_ONE:
            s.slot[*word++].re -= 1;
            break;
        case BG_OP_PIVOT:
            word = eliminate_by_shape(s.slot, word, machine, &growth);
            break;
        }
}

#ifdef BG_KERNEL_AVX2
const bg_kernel bg_kernel_avx2 = {"AVX2", {lanes_exp, lanes_log, lanes_atan, &dense_loops}, run};
#else
const bg_kernel bg_kernel_portable = {"portable", {lanes_exp, lanes_log, lanes_atan, &dense_loops}, run};
#endif
