/* What a ring of ideal lines does, and how far that is from the ratio. */
#include "divider/synthesis.h"

#include "base/constants.h"

void bg_mirror(bg_ring *ring) {
    for (size_t k = 0; k < ring->sections; k++) {
        size_t own = bg_own_section(ring, k), impedance = ring->uniform ? 0 : own;
        ring->z[k] = ring->z[impedance];
        ring->width[k] = ring->width[impedance];
        ring->degrees[k] = ring->degrees[own];
        ring->length[k] = ring->length[own];
    }
    for (size_t k = bg_own_outputs(ring); k + 1 < ring->sections; k++) {
        ring->delay[k] = ring->delay[bg_own_output(ring, k)];
        ring->delay[k].meander.to_the_left ^= true;
    }
}

double bg_total_degrees(const bg_ring *ring) {
    double total = 0;
    for (size_t k = 0; k < ring->sections; k++)
        total += ring->degrees[k];
    for (size_t k = 0; k < ring->matching; k++)
        total += ring->match[k].degrees;
    return total;
}

double bg_band_hz(const bg_request *request, size_t point, size_t points) {
    if (2 * point + 1 == points)
        return request->hz;
    double along = (1 - cos(BG_PI * (double)point / (double)(points - 1))) / 2;
    return request->first_hz + along * (request->last_hz - request->first_hz);
}

/* cosh and sinh of a line's propagation. */
typedef struct {
    double complex direct, crossed;
} chain;

static chain chain_of(const bg_ring *ring, double degrees) {
    double theta = degrees * BG_RADIANS_PER_DEGREE, gain = exp(ring->nepers_per_radian * theta);
    double cosh_loss = (gain + 1 / gain) / 2, sinh_loss = (gain - 1 / gain) / 2;
    return (chain){CMPLX(cosh_loss * cos(theta), sinh_loss * sin(theta)),
                   CMPLX(sinh_loss * cos(theta), cosh_loss * sin(theta))};
}

/* Walk round the ring twice at once, from 1 V at the input and from 1 A into the first section. The sum of the two
 * that arrives at 1 V again is the solution. From there, walk out through the matching sections. */
void bg_ring_response(const bg_request *request, const bg_ring *ring, double hz, double complex *column) {
    double complex volts[2][BG_MOST_SECTIONS + 1], amps[2] = {0, 1};
    chain lines[BG_MOST_SECTIONS];
    double stretch = hz / request->hz;
    volts[0][0] = 1;
    volts[1][0] = 0;
    for (size_t k = 0; k < ring->sections; k++) {
        size_t own = bg_own_section(ring, k);
        chain line = lines[k] = own < k ? lines[own] : chain_of(ring, stretch * ring->degrees[k]);
        double z = ring->z[k] / request->z0;
        for (int walk = 0; walk < 2; walk++) {
            volts[walk][k + 1] = volts[walk][k] * line.direct - z * line.crossed * amps[walk];
            amps[walk] = amps[walk] * line.direct - line.crossed / z * volts[walk][k] -
                         (k + 1 < ring->sections ? volts[walk][k + 1] : 0);
        }
    }
    double complex outgoing = (1 - volts[0][ring->sections]) / volts[1][ring->sections];
    double complex input_volts = 1, input_amps = outgoing - (amps[0] + outgoing * amps[1]);
    for (size_t k = 0; k < ring->matching; k++) {
        chain line = chain_of(ring, stretch * ring->match[k].degrees);
        double z = ring->match[k].z / request->z0;
        double complex before = input_volts;
        input_volts = before * line.direct + z * line.crossed * input_amps;
        input_amps = input_amps * line.direct + line.crossed / z * before;
    }
    double complex drive = 2 / (input_volts + input_amps);
    column[0] = drive * input_volts - 1;
    for (size_t k = 1; k < ring->sections; k++)
        column[k] = drive * (volts[0][k] + outgoing * volts[1][k]);
}

double bg_share_db(const bg_request *request, size_t output) {
    double total = 0;
    for (size_t k = 0; k < request->outputs; k++)
        total += request->weight[k];
    return 10 * log10(request->weight[output] / total);
}

bg_accuracy bg_accuracy_of(const bg_request *request, const double complex *column, double *errors) {
    double power[BG_MOST_OUTPUTS], delivered = 0, asked = 0;
    for (size_t k = 0; k < request->outputs; k++) {
        power[k] = creal(column[k + 1] * conj(column[k + 1]));
        delivered += power[k];
        asked += request->weight[k];
    }
    bg_accuracy accuracy = {0, cabs(column[0])};
    for (size_t k = 0; k < request->outputs; k++) {
        double error = 10 * log10(power[k] / delivered * asked / request->weight[k]);
        accuracy.split_db = fabs(error) <= accuracy.split_db ? accuracy.split_db : fabs(error);
        if (errors)
            errors[k] = error;
    }
    return accuracy;
}

bg_accuracy bg_worst_accuracy(const bg_request *request, const double complex *columns, size_t points) {
    bg_accuracy worst = {0, 0};
    for (size_t point = 0; point < points; point++) {
        bg_accuracy here = bg_accuracy_of(request, columns + point * BG_MOST_SECTIONS, NULL);
        if (isnan(here.split_db + here.match))
            return (bg_accuracy){INFINITY, 1};
        worst = (bg_accuracy){fmax(worst.split_db, here.split_db), fmax(worst.match, here.match)};
    }
    return worst;
}

bg_accuracy bg_ring_accuracy(const bg_request *request, const bg_ring *ring) {
    double complex columns[BG_JUDGED_POINTS * BG_MOST_SECTIONS];
    size_t points = bg_points_for(request, BG_JUDGED_POINTS);
    for (size_t point = 0; point < points; point++)
        bg_ring_response(request, ring, bg_band_hz(request, point, points), columns + point * BG_MOST_SECTIONS);
    return bg_worst_accuracy(request, columns, points);
}

/* How much worse it gets half a per cent off frequency, against a limit that a classic ring keeps well within. */
double bg_fragility(const bg_request *request, const bg_ring *ring) {
    bg_ring stretched = *ring;
    for (size_t k = 0; k < ring->sections; k++)
        stretched.degrees[k] *= 1.005;
    double worsening = bg_badness(request, bg_ring_accuracy(request, &stretched)) -
                       bg_badness(request, bg_ring_accuracy(request, ring));
    return worsening / (0.5 + 0.07 * (double)request->outputs);
}
