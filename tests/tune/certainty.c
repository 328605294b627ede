/* Fits to several files, and what they say of their own errors. */
#include "support.h"

#define TEE "P1 a 0\nP2 b 0\nP3 c 0\nR1 a m {ra}\nR2 b m {rb}\nC1 c m {cc}\n.sp lin 21 1G 3G\n"

TEST(several_files_are_fitted_at_once) {
    write_file("true.cir", "* true\n.param ra=11 rb=23 cc=2p\n" TEE);
    write_file("fit.cir", "* fit\n.param ra=5 rb=5 cc=1p\n" TEE ".tune ra min=1 max=50\n.tune rb min=1 max=50\n"
                          ".tune cc min=0.1p max=5p\n");
    EXPECT_STATUS(0, "bagley convert true.cir --ports 3,1 -o ca.s2p && bagley convert true.cir --ports 2 -o b.s1p");
    EXPECT_STATUS(0, "bagley optimize fit.cir --to ca.s2p:3,1 --to b.s1p:2 -o fitted.cir");
    EXPECT_TEXT(out, "standard error");
    EXPECT(!*err, "%s", err);
    EXPECT_NEAR(number_after(read_file("fitted.cir"), "ra="), 11, 1e-6);
    EXPECT_NEAR(number_after(read_file("fitted.cir"), "rb="), 23, 1e-6);
}
END_TEST

static double standard_error_of(const char *name) {
    char *at = strstr(out, text("\n%s ", name)) + strlen(name) + 1;
    strtod(at, &at);
    strtod(at, &at);
    return strtod(at, NULL);
}

/* A load's reflection moves by 100 / (R + 50)^2 for each ohm, so n readings with a noise of s fix R to s / (that
 * sqrt(n)). */
TEST(the_standard_error_is_that_of_the_noise) {
    enum { POINTS = 900 };
    seed(5);
    for (int drifts = 0; drifts < 2; drifts++) {
        FILE *file = fopen("load.s1p", "w");
        fputs("# MHz S RI R 50\n", file);
        for (int i = 1; i <= POINTS; i++)
            fprintf(file, "%d %.9f %.9f\n", i, 0.2 + (drifts ? 0.014 * sin(i / 50.0) : uniform(-0.0173, 0.0173)),
                    drifts ? 0.014 * cos(i / 50.0) : uniform(-0.0173, 0.0173));
        fclose(file);
        write_file("fit.cir", "* fit\n.param r=60\nP1 a 0\nR1 a 0 {r}\n.tune r min=10 max=200\n");
        EXPECT_STATUS(0, "bagley optimize fit.cir --to load.s1p");
        double ratio = standard_error_of("r") / (0.01 / (100.0 / 125 / 125 * sqrt(POINTS)));
        EXPECT(drifts ? ratio > 10 : fabs(ratio - 1) < 0.1, "it is %g times that of white noise", ratio);
    }
}
END_TEST

TEST(what_the_data_cannot_fix_is_named) {
    write_file("load.s1p", "# GHz S RI R 50\n1 0.2 0\n2 0.2 0\n3 0.2 0\n");
    write_file("fit.cir", "* fit\n.param ra=20 rb=30 idle=1 la=1n\nP1 a 0\nR1 a m {ra}\nR2 m n {rb}\nL1 n 0 {la}\n"
                          "R3 x 0 {idle}\nR4 x 0 1\n.tune ra min=1 max=60\n.tune rb min=1 max=60\n"
                          ".tune idle min=1 max=2\n.tune la min=-1n max=2n\n");
    EXPECT_STATUS(0, "bagley optimize fit.cir --to load.s1p");
    EXPECT_TEXT(err, "cannot fix 'ra': 'rb' makes up");
    EXPECT_TEXT(err, "cannot fix 'idle', which has too little effect");
    EXPECT_NO_TEXT(err, "'la'");
    ck_assert_uint_eq(occurrences(out, "not fixed"), 3);
}
END_TEST

TEST(data_with_gain_is_called_so) {
    write_file("fit.cir", "* fit\n.param r=60\nP1 a 0\nP2 b 0\nR1 a b {r}\n.tune r min=1 max=200\n");
    write_file("gain.s1p", "# GHz S MA R 50\n1 0.5 0\n2 1.1 0\n");
    write_file("gain.csv", "frequency_hz,parameter,db\n2e9,S11,-3\n2e9,S21,-2\n");
    EXPECT_STATUS(0, "bagley optimize fit.cir --to gain.s1p:1");
    EXPECT_TEXT(err, "'gain.s1p' is not passive: it has a gain of 0.83 dB at 2 GHz");
    EXPECT_STATUS(0, "bagley optimize fit.cir --to gain.csv");
    EXPECT_TEXT(err, "a gain of 0.54 dB");
    EXPECT_STATUS(2, "bagley optimize fit.cir --to gain.csv --to gain.s1p:1");
}
END_TEST

TEST(exact_data_cannot_fix_the_parts_of_a_sum) {
    write_file("true.cir", "* true\nP1 a 0\nP2 b 0\nR1 a m 20\nL1 m b 5n\n.sp lin 21 1G 3G\n");
    write_file("fit.cir", "* fit\n.param ra=10 rb=3 rc=4 l=3n\nP1 a 0\nP2 b 0\nR1 a m {ra+rb+rc}\nL1 m b {l}\n"
                          ".tune ra min=1 max=100\n.tune rb min=1 max=10\n.tune rc min=1 max=10\n"
                          ".tune l min=1n max=9n\n");
    EXPECT_STATUS(0, "bagley run true.cir && bagley optimize fit.cir --to true.s2p");
    ck_assert_uint_eq(occurrences(out, "not fixed"), 3);
    ck_assert_uint_eq(occurrences(err, "makes up"), 3);
}
END_TEST
