#include "support.h"

#include "network/interpolate.h"
#include "network/measure.h"

#define PORTS "* t\nP1 a 0\nP2 b 0\n"

/* Sample a circuit into part.s2p, with so much noise in each real and imaginary part. */
static void measure(const char *circuit, const char *sweep, double noise) {
    const bg_network *n = simulate(text(PORTS "%s\n.sp %s", circuit, sweep));
    seed(1);
    for (size_t i = 0; i < 4 * n->points; i++)
        n->s[i] += uniform(-noise, noise) + I * uniform(-noise, noise);
    ck_assert(bg_touchstone_write(fresh_log(), "part.s2p", BG_DEFAULT_STYLE, n));
}

static const bg_network *block(const char *keys, const char *sweep) {
    return simulate(text(PORTS "X1 a b snp file=part.s2p %s\n.sp %s", keys, sweep));
}

static double block_error(const char *circuit, const char *keys, const char *sweep) {
    const bg_network *truth = simulate(text(PORTS "%s\n.sp %s", circuit, sweep));
    return largest_difference(block(keys, sweep), truth);
}

#define NOTCH "V1 a b\nL1 a m 10n\nC1 m n 1p\nR1 n 0 0.05"
#define RESONATOR "L1 a m 2u\nC1 m n 5f\nR1 n b 5"
#define FILTER "L1 a m 40n\nC1 m n 0.25p\nL2 n 0 0.5n\nC2 n 0 20p\nL3 n o 40n\nC3 o b 0.25p"

static const struct {
    const char *circuit, *points;
    double noise, error;
} shapes[] = {
    {"T1 a b z0=50 td=2n", "lin 15 0.2G 3G", 0, 1e-9},
    {"T1 a b z0=50 td=0.5n loss=3", "dec 10 0.2G 3.2G", 0, 1e-9},
    {"T1 a b z0=55 td=1.2n", "lin 15 0.2G 3G", 0, 0.03},
    {"T1 a b z0=75 td=0.5n", "lin 29 0.2G 3G", 0, 0.003},
    {NOTCH, "lin 57 0.2G 3G", 0, 1e-5},
    {RESONATOR, "lin 57 0.2G 3G", 0, 1e-5},
    {FILTER, "lin 57 0.2G 3G", 0, 0.01},
    {"T1 a c z0=50 td=1n\nL1 c m 200n\nC1 m n 50f\nR1 n b 5", "lin 57 0.2G 3G", 0, 0.002},
    {NOTCH, "lin 57 0.2G 3G", 1e-3, 0.004},
    {"T1 a b z0=50 td=2n loss=1", "lin 401 0.2G 3G", 0.01, 0.025},
    {"R1 a b 1Meg", "lin 401 0.2G 3G", 0.001, 0.003},
};

TEST_EACH(delays_and_resonances_are_followed_and_noise_is_not, BG_COUNT(shapes)) {
    measure(shapes[_i].circuit, shapes[_i].points, shapes[_i].noise);
    double error = block_error(shapes[_i].circuit, "", "lin 2801 0.2G 3G");
    EXPECT_QUIET();
    if (getenv("SHOW_ERRORS"))
        printf("between points %d: %.2g; linear %.2g, polar %.2g\n", _i, error,
               block_error(shapes[_i].circuit, "interp=linear", "lin 2801 0.2G 3G"),
               block_error(shapes[_i].circuit, "interp=polar", "lin 2801 0.2G 3G"));
    EXPECT(error < shapes[_i].error, "off by %g", error);
}

TEST_EACH(no_point_is_more_active_than_its_neighbours, 20) {
    seed(_i);
    bg_network data, between;
    size_t ports = 1 + below(_i ? 4 : 20) + (_i ? 0 : 16), points = 1 + below(12);
    double complex scratch[BG_INTERPOLATION_ROOM(40)];
    double gain = _i % 2 ? 1 : 3;
    ck_assert(bg_network_allocate(&data, fresh_log(), ports, points));
    for (size_t k = 0; k < points; k++) {
        data.hz[k] = (k ? data.hz[k - 1] : 0) + uniform(1e6, 1e8);
        double complex *s = bg_matrix_at(&data, k);
        for (size_t i = 0; i < ports * ports; i++)
            s[i] = uniform(-1, 1) + I * uniform(-1, 1);
        double scale = gain / bg_gain_above(0, s, ports, scratch);
        for (size_t i = 0; i < ports * ports; i++)
            s[i] *= scale;
    }
    bg_peak peak;
    ck_assert(bg_network_resample(&data, fresh_log(), "x", &(bg_grid){200, 0, 2 * bg_last_hz(&data)}, &between));
    ck_assert(bg_largest_gain(&between, fresh_log(), &peak));
    EXPECT(peak.value <= gain + 1e-12, "a gain of %g", peak.value);
    for (size_t i = 0; i < 200 * ports * ports; i++)
        EXPECT(isfinite(cabs(between.s[i])) && (i >= ports * ports || cimag(between.s[i]) == 0), "value %zu", i);
    bg_network_free(&data);
    bg_network_free(&between);
}

static const struct {
    const char *circuit;
    double noise, error;
} trends[] = {
    {"C1 a m 100p\nL1 m n 0.5n\nR1 n b 0.1", 0, 1e-6},
    {"C1 a m 100p\nL1 m n 0.5n\nR1 n b 0.1", 1e-3, 0.01},
    {"C1 a m 1p q=200\nL1 m b 0.5n", 0, 0.003},
    {"C1 a m 100n q=50\nL1 m b 0.5n q=20 fq=1G qlaw=sqrt", 0, 0.05},
    {"V1 a b\nC1 a m 1n\nL1 m 0 0.5n q=20 fq=1G qlaw=sqrt", 0, 0.01},
    {"L1 a b 1u q=40\nC1 a b 0.1p", 0, 0.02},
    {"L1 a b 10n", 1e-4, 0.003},
    {"V1 a b\nL1 a 0 470n", 1e-4, 0.003},
    {"C1 a b 100p\nR1 a b 200", 0, 1e-6},
    {"T1 a b z0=50 td=7n", 0, 1e-9},
    {"T1 a 0 0 b z0=50 td=3n loss=1", 1e-3, 0.004},
    {"T1 a c z0=50 td=1n\nC1 c b 20p", 0, 0.02},
};

TEST_EACH(below_its_data_a_part_keeps_its_trend, BG_COUNT(trends)) {
    measure(trends[_i].circuit, "lin 291 0.1G 3G", trends[_i].noise);
    double error = block_error(trends[_i].circuit, "extrapolate=yes", "list 0 10k 100k 1Meg 10Meg 50Meg 99Meg");
    if (getenv("SHOW_ERRORS"))
        printf("below the data %d: %.2g\n", _i, error);
    EXPECT(error < trends[_i].error, "off by %g", error);
}

/* Through (1, 0), (2, 0.6) and (3, 0), a natural spline is 0.6 (3x - x^3) / 2 from its first point. */
TEST(each_named_method_does_what_it_says) {
    write_file("part.s2p", "# GHz S MA\n1 0 0 1 0 1 0 0.1 0\n2 0.6 0 1 -60 1 0 0.1 0\n3 0 0 1 0 1 0 0.1 0\n");
    EXPECT_NEAR(s_of(block("interp=cubic", "list 1.5G"), 0, 1, 1), 0.4125, 1e-12);
    EXPECT_NEAR(s_of(block("interp=cubic-polar", "list 2.5G"), 0, 2, 1), bg_polar(1, -41.25), 1e-12);
    EXPECT_NEAR(s_of(block("interp=polar", "list 2.5G"), 0, 2, 1), bg_polar(1, -30), 1e-12);
    EXPECT_NEAR(s_of(block("interp=linear", "list 2.5G"), 0, 2, 1), (1 + bg_polar(1, -60)) / 2, 1e-12);
    const char *qucs =
        "Pac:P1 a gnd Num=\"1\"\nPac:P2 b gnd Num=\"2\"\n.SP:S Type=\"list\" Values=\"[0.5G; 1.5G; 3.5G]\"\n"
        "SPfile:X a b gnd File=\"{part.s2p}\" Data=\"rectangular\" Interpolator=\"%s\"\n";
    for (int cubic = 0; cubic < 2; cubic++) {
        const bg_network *n = simulate(text(qucs, cubic ? "cubic" : "linear"));
        EXPECT_NEAR(s_of(n, 1, 1, 1), cubic ? 0.4125 : 0.3, 1e-12);
        EXPECT_NEAR(s_of(n, 0, 1, 1) + I * s_of(n, 2, 1, 1), (cubic ? -0.45 : -0.3) * (1 + I), 1e-12);
        ck_assert_int_eq(occurrences(messages, "warning"), 1);
        EXPECT_TEXT(messages, "outside the range");
    }
}

TEST(points_too_far_apart_draw_a_warning_wherever_they_are_interpolated) {
    measure("T1 a b z0=50 td=3n", "lin 10 0.2G 2G", 0);
    block("", "list 1.1G");
    EXPECT_TEXT(messages, "too far apart to fix the phase of S12 between 1 GHz and 1.2 GHz");
    block("", "list 1G 1.2G");
    EXPECT_QUIET();
    EXPECT_STATUS(0, "bagley show part.s2p --at 1.1G && bagley plot part.s2p --kind delay -o a.svg && bagley plot "
                     "part.s2p -o a.svg && echo 1.1GHz,S21,0 >a.csv && bagley compare part.s2p a.csv");
    ck_assert_int_eq(occurrences(err, "too far apart"), 3);
}

TEST(a_one_path_file_draws_a_warning_where_its_zeros_count) {
    write_file("part.s2p", "# GHz S RI\n1 0.2 0 0.8 0 0 0 0 0\n2 0.2 0 0.8 0 0 0 0 0\n");
    write_file("a.cir", PORTS ".param r=25\nR1 a b {r}\n.tune r min=1 max=99\n.sp list 1G 2G\n");
    block("", "list 1G");
    EXPECT_TEXT(messages, "S12 and S22 of 'part.s2p' are 0 throughout");
    EXPECT_NEAR(s_of(block("fill=no", "list 1G"), 0, 1, 2), 0, 1e-12);
    EXPECT_QUIET();
    EXPECT(block_error("R1 a b 25", "fill=symmetric", "list 1G") < 1e-12 && !messages[0], "not filled");
    static const char *const counted[] = {"show part.s2p", "convert part.s2p -o b.s2p", "plot part.s2p -o a.svg",
                                          "compare a.cir part.s2p", "optimize a.cir --to part.s2p -o b.cir"};
    for (size_t i = 0; i < BG_COUNT(counted); i++) {
        EXPECT_STATUS(0, "bagley %s && bagley %s --fill symmetric && bagley %s --fill no", counted[i], counted[i],
                      counted[i]);
        ck_assert_int_eq(occurrences(err, "one-path"), 1);
    }
    EXPECT_STATUS(0,
                  "bagley compare a.cir part.s2p --params s11,s21 --tol 1e-9 && bagley compare a.cir part.s2p --fill "
                  "symmetric --tol 1e-9 && bagley plot part.s2p --params s21 -o a.svg && bagley convert part.s2p "
                  "--ports 1 -o b.s1p");
    ck_assert_str_eq(err, "");
}
