/* Closed forms: the classic ring, and the equations of Yoon, Hong and Kim (2017), by their numbers there. */
#include "divider/synthesis.h"

#include "base/constants.h"

void bg_classic_ring(const bg_request *request, bg_ring *ring) {
    ring->z[0] = 2 * request->z0 / sqrt((double)request->outputs);
    for (size_t k = 0; k < bg_own_sections(ring); k++)
        ring->degrees[k] = k ? 180 : 90;
    bg_mirror(ring);
}

/* sin^2 theta = (1 - ratio) / (1 - K^2), or the nearest to it. */
static double angle_for(double ratio, double k, bool obtuse, bool *real) {
    double square = (1 - ratio) / (1 - k * k);
    *real = square >= 0 && square <= 1;
    double acute = asin(sqrt(square > 0 ? fmin(square, 1) : 0));
    return obtuse ? BG_PI - acute : acute;
}

/* (18) */
static double middle_angle(double theta1, double k, double n, bool other_root, bool *real) {
    double a = (2 * k * k - 1) * sin(theta1), b = cos(theta1), c = k * cos(theta1), d = k * sin(theta1);
    double big_a = b * b + d * d - n, big_b = a * b - c * d, big_c = a * a + c * c - n;
    double discriminant = big_b * big_b - big_a * big_c;
    *real = discriminant >= 0;
    double angle = atan2(big_a, -big_b + (other_root ? -1 : 1) * sqrt(fmax(discriminant, 0)));
    return angle < 0 ? angle + BG_PI : angle;
}

/* Each bit of `roots` picks between the two of one equation. */
static int solve(const bg_request *request, unsigned roots, bg_ring *ring) {
    double k = ring->z[0] / (2 * request->z0), theta[3] = {0}, share[3];
    for (size_t i = 0; i < 3; i++)
        share[i] = pow(10, bg_share_db(request, i) / 10);
    bool five = request->outputs == 5, real[3] = {true, true, true};
    theta[0] = angle_for(share[0], k, roots & 1, &real[0]);
    if (five)
        theta[1] = middle_angle(theta[0], k, share[1], roots & 4, &real[1]);
    theta[1 + five] = angle_for(share[five] / share[1 + five], k, roots & 2, &real[1 + five]);
    for (size_t i = 0; i < bg_own_sections(ring); i++)
        ring->degrees[i] = theta[i] < 1e-9 ? 180 : theta[i] / BG_RADIANS_PER_DEGREE;
    bg_mirror(ring);
    static const int numbers[2][3] = {{3, 4}, {17, 18, 19}};
    for (size_t i = 0; i < 3; i++)
        if (!real[i])
            return numbers[five][i];
    return 0;
}

/* The equations assume a matched input, which only some roots give. Of two that are as good, the shorter ring. */
int bg_paper_ring(const bg_request *request, bg_ring *ring) {
    ring->z[0] = request->fixed_z;
    int failed = solve(request, 0, ring);
    for (unsigned roots = 1; roots < 8; roots++) {
        bg_ring other = *ring;
        int other_failed = solve(request, roots, &other);
        double gain = bg_badness(request, bg_ring_accuracy(request, ring)) -
                      bg_badness(request, bg_ring_accuracy(request, &other));
        if (gain > 1e-9 || (gain > -1e-9 && bg_total_degrees(&other) < bg_total_degrees(ring))) {
            *ring = other;
            failed = other_failed;
        }
    }
    return failed;
}
