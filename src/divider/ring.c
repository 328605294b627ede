/* What a ring of ideal lines does at the design frequency, and how far that is from the ratio. */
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
}

double bg_total_degrees(const bg_ring *ring) {
    double total = 0;
    for (size_t k = 0; k < ring->sections; k++)
        total += ring->degrees[k];
    return total;
}

/* Walk round the ring twice at once, from 1 V at the input and from 1 A into the first section. The sum of the two
 * that arrives at 1 V again is the solution. */
void bg_ring_response(const bg_request *request, const bg_ring *ring, double complex *column) {
    double complex volts[2][BG_MOST_SECTIONS + 1], amps[2] = {0, 1};
    volts[0][0] = 1;
    volts[1][0] = 0;
    for (size_t k = 0; k < ring->sections; k++) {
        double z = ring->z[k] / request->z0, theta = ring->degrees[k] * BG_RADIANS_PER_DEGREE;
        double gain = exp(ring->nepers_per_radian * theta), cosh_loss = (gain + 1 / gain) / 2,
               sinh_loss = (gain - 1 / gain) / 2;
        double complex direct = cosh_loss * cos(theta) + I * (sinh_loss * sin(theta)),
                       crossed = sinh_loss * cos(theta) + I * (cosh_loss * sin(theta));
        for (int walk = 0; walk < 2; walk++) {
            volts[walk][k + 1] = volts[walk][k] * direct - z * crossed * amps[walk];
            amps[walk] =
                amps[walk] * direct - crossed / z * volts[walk][k] - (k + 1 < ring->sections ? volts[walk][k + 1] : 0);
        }
    }
    double complex outgoing = (1 - volts[0][ring->sections]) / volts[1][ring->sections];
    double complex input = 2 / (1 + outgoing - (amps[0] + outgoing * amps[1]));
    for (size_t k = 0; k < ring->sections; k++)
        column[k] = input * (volts[0][k] + outgoing * volts[1][k]) - (k == 0);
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

bg_accuracy bg_ring_accuracy(const bg_request *request, const bg_ring *ring) {
    double complex column[BG_MOST_SECTIONS];
    bg_ring_response(request, ring, column);
    return bg_accuracy_of(request, column, NULL);
}

/* How much worse it gets half a per cent off frequency, against a limit that a classic ring keeps well within. */
double bg_fragility(const bg_request *request, const bg_ring *ring) {
    bg_ring stretched = *ring;
    for (size_t k = 0; k < ring->sections; k++)
        stretched.degrees[k] *= 1.005;
    double worsening = bg_badness(bg_ring_accuracy(request, &stretched)) - bg_badness(bg_ring_accuracy(request, ring));
    return worsening / (0.5 + 0.07 * (double)request->outputs);
}
