/* Lines without dispersion, single and coupled. Their impedance is real, and their loss the same at any frequency. */
#include "elements/element.h"

#include "base/constants.h"

enum { DELAY, HZ, WAVELENGTHS, ANGLE, LENGTH, Z0, EEFF, ALPHA, LOSS };
enum { Z_EVEN = Z0, EEFF_EVEN, ALPHA_EVEN, Z_ODD, EEFF_ODD, ALPHA_ODD };

static bool check_length(const bg_part *part, int eeff, int alpha, const char *usage) {
    int ways = bg_given(part, DELAY) + bg_given(part, HZ) + bg_given(part, LENGTH);
    bool is_spice_line =
        !bg_given(part, ANGLE) && !bg_given(part, LENGTH) && !bg_given(part, eeff) && !bg_given(part, alpha);
    if (part->model->dialect == BG_NGSPICE && is_spice_line)
        return true; /* there f and nl have defaults, and td wins over them */
    if ((bg_given(part, ANGLE) || bg_given(part, WAVELENGTHS)) && !bg_given(part, HZ))
        return bg_misused(part, "needs f=, the frequency at which it has that electrical length", usage);
    if (ways != 1 || (bg_given(part, ANGLE) && bg_given(part, WAVELENGTHS)))
        return bg_misused(part, ways ? "has its length given in two ways" : "needs a length", usage);
    if ((bg_given(part, eeff) || bg_given(part, alpha)) && !bg_given(part, LENGTH))
        return bg_misused(part, "can have a permittivity or a loss per metre only with l=", usage);
    return true;
}

static bg_signal delay_of(const bg_part *part, int eeff) {
    bg_graph *graph = part->graph;
    if (bg_given(part, DELAY))
        return bg_value(part, DELAY);
    if (bg_given(part, LENGTH))
        return bg_scale(
            graph, bg_multiply(graph, bg_value(part, LENGTH), bg_call(graph, "sqrt", bg_value(part, eeff), BG_ZERO)),
            1 / BG_LIGHT_SPEED);
    if (bg_given(part, ANGLE))
        return bg_divide(graph, bg_value(part, ANGLE), bg_scale(graph, bg_value(part, HZ), 360));
    return bg_divide(graph, bg_value(part, WAVELENGTHS), bg_value(part, HZ));
}

static bg_signal decibels_of(const bg_part *part, int alpha) {
    return bg_multiply(part->graph, bg_value(part, alpha), bg_value(part, LENGTH));
}

static bg_signal wave_signal(const bg_part *part, bg_signal z, bg_signal delay, bg_signal decibels) {
    return bg_plain_wave(part->graph, z, delay, bg_scale(part->graph, decibels, 1 / BG_DB_PER_NEPER));
}

static bool build_line(bg_part *part) {
    if (part->nodes == 3)
        return bg_misused(part, "has 3 nodes, but a line has 2 or 4", bg_ideal_line.usage);
    if (!check_length(part, EEFF, ALPHA, bg_ideal_line.usage))
        return false;
    const bg_unknown *node = part->node;
    bg_pair a = {node[0], part->nodes == 4 ? node[1] : BG_GROUND};
    bg_pair b = part->nodes == 4 ? (bg_pair){node[2], node[3]} : (bg_pair){node[1], BG_GROUND};
    bg_signal z = bg_value(part, Z0), delay = delay_of(part, EEFF);
    bg_signal decibels = bg_add(part->graph, bg_value(part, LOSS), decibels_of(part, ALPHA));
    if (a.minus != BG_GROUND || b.minus != BG_GROUND)
        bg_add_mode(part->model, a, b, false, wave_signal(part, z, delay, decibels), BG_ONE);
    else if (decibels != BG_ZERO)
        bg_add_line(part->model, a.plus, b.plus, wave_signal(part, z, delay, decibels), BG_ONE, BG_ONE);
    else
        bg_add_ideal_line(part->model, a.plus, b.plus, z, delay);
    return true;
}

static bool build_coupled(bg_part *part);

#define LENGTH_PARAMETERS                                                                                              \
    [DELAY] = {"td", BG_SECONDS, BG_ANY_VALUE, 0}, [HZ] = {"f", BG_HERTZ, BG_POSITIVE, 1e9},                           \
    [WAVELENGTHS] = {"nl", BG_UNITLESS, BG_ANY_VALUE, 0.25}, [ANGLE] = {"e", BG_DEGREES, BG_ANY_VALUE, 0},             \
    [LENGTH] = {"l", BG_METRES, BG_ANY_VALUE, 0}

const bg_element bg_ideal_line = {
    .name = "T",
    .usage = "Tname a b z0=OHMS, and one of td=DELAY, f=FREQUENCY e=DEGREES, f=FREQUENCY nl=WAVELENGTHS, l=LENGTH",
    .fewest_nodes = 2,
    .most_nodes = 4,
    .may_end_open = true,
    .parameters = {LENGTH_PARAMETERS,
                   [Z0] = {"z0|zo", BG_OHMS, BG_POSITIVE, BG_REQUIRED},
                   [EEFF] = {"eeff", BG_UNITLESS, BG_POSITIVE, 1},
                   [ALPHA] = {"alpha", BG_DB_PER_METRE, BG_NOT_NEGATIVE, 0},
                   [LOSS] = {"loss", BG_DECIBELS, BG_NOT_NEGATIVE, 0},
                   {"ic", .kind = BG_IGNORED}},
    .build = build_line,
    .kind = BG_IDEAL_LINE,
};

const bg_element bg_tcoupled = {
    .name = "tcoupled",
    .usage = "Xname a1 a2 b2 b1 tcoupled ze=OHMS zo=OHMS, and one of td=DELAY, f=FREQUENCY e=DEGREES, l=LENGTH",
    .fewest_nodes = 4,
    .most_nodes = 4,
    .may_end_open = true,
    .parameters =
        {LENGTH_PARAMETERS, [Z_EVEN] = {"ze|z0e", BG_OHMS, BG_POSITIVE, BG_REQUIRED},
         [EEFF_EVEN] = {"eeffe", BG_UNITLESS, BG_POSITIVE, 1},
         [ALPHA_EVEN] = {"alphae", BG_DB_PER_METRE, BG_NOT_NEGATIVE, 0},
         [Z_ODD] = {"zo|z0o", BG_OHMS, BG_POSITIVE, BG_REQUIRED}, [EEFF_ODD] = {"eeffo", BG_UNITLESS, BG_POSITIVE, 1},
         [ALPHA_ODD] = {"alphao", BG_DB_PER_METRE, BG_NOT_NEGATIVE, 0}},
    .build = build_coupled,
    .kind = BG_IDEAL_LINE,
};

/* A mode sees the sum or difference of two strips' voltages, and so twice the impedance of one. */
static bool build_coupled(bg_part *part) {
    bg_pair a = {part->node[0], part->node[3]}, b = {part->node[1], part->node[2]};
    for (int mode = Z_EVEN; mode <= Z_ODD; mode += Z_ODD - Z_EVEN) {
        int eeff = mode + (EEFF - Z0), alpha = mode + (ALPHA - Z0);
        if (!check_length(part, eeff, alpha, bg_tcoupled.usage))
            return false;
        bg_signal z = bg_scale(part->graph, bg_value(part, mode), 2);
        bg_signal wave = wave_signal(part, z, delay_of(part, eeff), decibels_of(part, alpha));
        bg_add_mode(part->model, a, b, mode == Z_EVEN, wave, BG_ONE);
    }
    return true;
}
