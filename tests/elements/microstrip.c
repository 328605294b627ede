#include "support.h"

static const bg_network *strip(const char *substrate, const char *size, const char *sweep) {
    return simulate(text("* t\n.substrate s %s\nP1 a 0\nP2 b 0\nX1 a b mlin sub=s %s\n.sp %s", substrate, size, sweep));
}

typedef struct {
    double complex z, gamma_l;
} line;

static line line_of(const bg_network *n, size_t point) {
    double complex r = s_of(n, point, 1, 1), t = s_of(n, point, 2, 1);
    double complex b = 50 * ((1 + r) * (1 + r) - t * t) / (2 * t), c = ((1 - r) * (1 - r) - t * t) / (2 * t) / 50,
                   z = csqrt(b / c);
    return (line){z, clog((1 - r * r + t * t) / (2 * t) + b / z)};
}

static double eeff_of(const bg_network *n, size_t point, double length) {
    return pow(cimag(line_of(n, point).gamma_l) / length * BG_LIGHT_SPEED / (2 * BG_PI * n->hz[point]), 2);
}

/* In air, a narrow strip is a wire of a quarter its width in radius, and a wide one a plate with Palmer's fringes. */
TEST(the_impedance_in_air_has_its_known_limits) {
    double narrow = creal(line_of(strip("er=1 h=1mm t=0 rho=0", "w=0.02mm l=1mm", "list 1G"), 0).z);
    EXPECT_NEAR(narrow, BG_ETA0 / (2 * BG_PI) * log(8 / 0.02), 0.01);
    double wide = creal(line_of(strip("er=1 h=1mm t=0 rho=0", "w=100mm l=1mm", "list 1G"), 0).z);
    EXPECT_NEAR(wide, BG_ETA0 / (100 + 2 / BG_PI * (1 + log(BG_PI * 100 + 2 * (1 + log(BG_PI * 100))))), 0.004);
}

/* The figures of scikit-rf 2.0.0 for this board; its wavelength leaves out the metal's inner inductance. */
TEST(the_papers_lines_have_the_widths_that_another_program_finds) {
    line forty = line_of(strip("er=2.5 h=0.787mm t=35um rho=0", "w=3.044mm l=25.695mm", "list 2G"), 0);
    EXPECT_NEAR(forty.z, 40, 0.01);
    EXPECT_NEAR(forty.gamma_l, I * BG_PI / 2, 5e-4);
    EXPECT_NEAR(line_of(strip("er=2.5 h=0.787mm t=35um rho=0", "w=2.186mm l=5mm", "list 2G"), 0).z, 50, 0.02);
}

static const char *const models[] = {"", "dispersion=kobayashi", "dispersion=none", "dielectric=djordjevic tand=1e-4"};

TEST_EACH(dimensions_are_solved_from_impedance_and_angle, BG_COUNT(models)) {
    seed(_i);
    for (int round = 0; round < 20; round++) {
        double z = uniform(8, 130), degrees = uniform(5, 170);
        line solved = line_of(strip(text("er=%g h=%g rho=0 %s", uniform(1, 11), uniform(0.2e-3, 1.6e-3), models[_i]),
                                    text("z0=%.12g e=%.12g f=7G", z, degrees), "list 7G"),
                              0);
        EXPECT_NEAR(creal(solved.z), z, 1e-6 * z);
        EXPECT_NEAR(cimag(solved.gamma_l), degrees * BG_RADIANS_PER_DEGREE, 1e-9);
    }
    EXPECT_TEXT(refusal("* t\n.substrate s er=4 h=1mm\nP1 a 0\nX1 a 0 mlin sub=s z0=900 e=90 f=1G\n.sp list 1G"),
                "no strip");
}

TEST(two_independent_dispersion_formulas_agree) {
    const bg_network *a = strip("er=9.8 h=0.635mm t=0 rho=0", "w=0.6mm l=0.5mm", "lin 10 3G 40G");
    const bg_network *b = strip("er=9.8 h=0.635mm t=0 rho=0 dispersion=kobayashi", "w=0.6mm l=0.5mm", "lin 10 3G 40G");
    for (size_t k = 0; k < a->points; k++)
        EXPECT_NEAR(eeff_of(a, k, 0.5e-3) / eeff_of(b, k, 0.5e-3), 1, 0.012);
    ck_assert(eeff_of(a, 9, 0.5e-3) > 1.2 * eeff_of(a, 0, 0.5e-3));
}

/* The difference of two measured lines: see docs/validation.md. The permittivity is fitted to them at 1 GHz. */
TEST(a_measured_fr4_line) {
    const double eeff[] = {3.330, 3.323, 3.383}, loss_db[] = {0.27, 0.51, 1.30};
    const bg_network *n = strip("er=4.413 h=1.55mm t=50um tand=0.0182 rough=0.15um dielectric=djordjevic",
                                "w=3mm l=10mm", "list 1G 2G 5G");
    for (size_t k = 0; k < 3; k++) {
        EXPECT_NEAR(eeff_of(n, k, 0.01) / eeff[k], 1, 0.003);
        EXPECT_NEAR(10 * BG_DB_PER_NEPER * creal(line_of(n, k).gamma_l) / loss_db[k], 1, 0.2);
    }
}

TEST(conductor_loss_runs_from_the_resistance_to_the_skin_effect) {
    const bg_network *n = strip("er=1 h=1mm t=35um", "w=1mm l=10mm", "dec 4 1 10G");
    double ohms = 1.72e-8 * 0.01 / (1e-3 * 35e-6), before = 0, now = 0;
    EXPECT_NEAR(s_of(strip("er=4 h=1mm t=35um tand=0.02", "w=1mm l=10mm", "list 0"), 0, 1, 1), ohms / (100 + ohms),
                1e-14);
    for (size_t k = 0; k < n->points; k++) {
        before = now;
        now = creal(line_of(n, k).z * line_of(n, k).gamma_l);
        EXPECT(now > before * (1 - 1e-5) && now < fmax(before, ohms) * 1.34, "a jump at %g Hz", n->hz[k]);
    }
    EXPECT_NEAR(now / before, pow(10, 1 / 8.0), 1e-3);
    double rough = creal(line_of(strip("er=1 h=1mm rough=1mm", "w=1mm l=10mm", "list 10G"), 0).gamma_l);
    EXPECT_NEAR(rough / creal(line_of(n, n->points - 1).gamma_l), 2, 0.01);
    ck_assert(creal(line_of(strip("er=1 h=1mm t=0", "w=1mm l=10mm", "list 10G"), 0).gamma_l) > 1e-4);
}

TEST(a_wide_strip_has_the_loss_of_its_dielectric) {
    line wide = line_of(strip("er=4 h=0.1mm t=0 rho=0 tand=0.01", "w=10mm l=1mm", "list 1G"), 0);
    EXPECT_NEAR(creal(wide.gamma_l) / cimag(wide.gamma_l), 0.01 / 2, 5e-5);
}

/* Kramers and Kronig: with a constant loss tangent, er falls by 2 tand / pi for each factor e in frequency. */
TEST(the_causal_dielectric_obeys_kramers_and_kronig) {
    const bg_network *n =
        strip("er=4 h=0.1mm t=0 rho=0 tand=0.02 dielectric=djordjevic dispersion=none", "w=10mm l=1mm", "list 0.5G 2G");
    EXPECT_NEAR(log(eeff_of(n, 0, 1e-3) / eeff_of(n, 1, 1e-3)), 2 * 0.02 / BG_PI * log(4), 3e-4);
}

TEST(no_pole_near_air) {
    double last = 0;
    for (int step = 0; step <= 100; step++) {
        double z = creal(line_of(strip(text("er=%g h=1mm rho=0", 1 + 0.002 * step), "w=2mm l=1mm", "list 30G"), 0).z);
        EXPECT(!step || fabs(z / last - 1) < 0.002, "the impedance jumps at step %d", step);
        last = z;
    }
}

TEST(leaving_the_range_is_said_once) {
    strip("er=4 h=1mm", "w=10um l=1mm\nX2 a b mlin sub=s w=20um l=1mm", "lin 50 1G 2G");
    ck_assert_int_eq(occurrences(messages, "warning"), 1);
    EXPECT_TEXT(messages, "test.cir:5:1: warning: X1 is outside its model's range: w/h is 0.01");
    strip("er=4 h=1mm", "w=1mm l=1mm", "list 50G");
    EXPECT_TEXT(messages, "wavelengths");
    strip("er=4 h=1mm", "w=1mm l=1mm", "list 30G");
    EXPECT_QUIET();
}

TEST(a_laminate_gives_what_the_card_leaves_out) {
    const char *form = "* t\n.substrate s %s\nP1 a 0\nP2 b 0\nX1 a b mlin sub=s w=1mm l=30mm\n.sp list 5G\n";
    const bg_network *plain = simulate(text(form, "er=3.55 h=0.5mm tand=0.0027"));
    ck_assert(largest_difference(simulate(text(form, "laminate=ro4003c h=0.5mm")), plain) == 0);
    EXPECT_QUIET();
    ck_assert(largest_difference(simulate(text(form, "er=3.55 laminate=TLX-9 h=0.5mm tand=0.0027")), plain) == 0);
    simulate(text(form, "laminate=fr4"));
    EXPECT_TEXT(messages, "FR-4 is taken to be 1.6 mm thick");
    EXPECT_TEXT(refusal(text(form, "laminate=TLX h=1mm")), "one of FR-4, TLX-9,");
    EXPECT_STATUS(0, "bagley line --laminate 'tlx 9' --h 0.787mm --f 2GHz --z0 50");
    EXPECT_NEAR(number_after(out, "width"), 2.186, 0.001);
    EXPECT_TEXT(out, "Taconic");
}
