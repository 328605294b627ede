/* A point on each circle is put to the two-port, and must give what the circle says. */
#include "support.h"

#include "network/two_port.h"

static double squared(double complex value) {
    return creal(value * conj(value));
}

TEST(each_circle_is_where_its_quantity_is_constant) {
    seed(16);
    for (int trial = 0; trial < 50; trial++) {
        double complex s[4] = {bg_polar(uniform(0.2, 0.9), uniform(0, 360)), bg_polar(0.06, uniform(0, 360)),
                               bg_polar(uniform(2, 8), uniform(0, 360)), bg_polar(uniform(0.2, 0.8), uniform(0, 360))};
        double complex round = bg_polar(1, uniform(0, 360));
        for (int of_loads = 0; of_loads < 2; of_loads++) {
            bool inside;
            bg_circle circle = bg_stability_circle(s, of_loads, &inside);
            double complex near = s[of_loads ? 3 : 0], far = s[of_loads ? 0 : 3];
            double complex edge = circle.centre + circle.radius * round,
                           within = circle.centre + 0.9 * circle.radius * round;
            EXPECT_NEAR(cabs(far + s[1] * s[2] * edge / (1 - near * edge)), 1, 1e-9);
            EXPECT((cabs(far + s[1] * s[2] * within / (1 - near * within)) < 1) == inside, "the wrong side is stable");
        }
        double db = 10 * log10(bg_find_stability(s).gain) - 2;
        bg_circle circle = bg_gain_circle(s, db);
        double complex source = circle.centre + circle.radius * round;
        double complex output = s[3] + s[1] * s[2] * source / (1 - s[0] * source);
        EXPECT_NEAR(squared(s[2]) * (1 - squared(source)) / squared(1 - s[0] * source) / (1 - squared(output)),
                    pow(10, db / 10), 1e-7);

        circle = bg_noise_circle((bg_noise){1e9, 1, 0.5, 40, 20}, 50, 1.7);
        source = circle.centre + circle.radius * round;
        double complex best = bg_polar(0.5, 40);
        EXPECT_NEAR(pow(10, 0.1) + 4 * 0.4 * squared(source - best) / squared(1 + best) / (1 - squared(source)),
                    pow(10, 0.17), 1e-9);
    }
}
END_TEST
