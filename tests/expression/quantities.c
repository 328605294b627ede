/* Each quantity against a closed form, for a netlist and for its file. */
#include "support.h"

static void expect_both(const char *cards, const char *expression, double complex wanted, double share) {
    write_file("q.cir", text("* quantities\n%s.sp lin 11 1G 1.001G\n", cards));
    EXPECT_STATUS(0, "bagley run q.cir -o q.ts --digits 16");
    EXPECT_NEAR(shown("q.cir", expression), wanted, share * cabs(wanted) + 1e-14);
    EXPECT_NEAR(shown("q.ts", expression), wanted, share * cabs(wanted) + 1e-14);
}

#define TEE "P1 a 0\nP2 b 0 z0=75\nR1 a m 10\nR2 m b 20\nL1 m 0 5n\n"
#define OMEGA (2e9 * BG_PI)

TEST(impedances_are_those_of_a_tee) {
    double complex shunt = I * OMEGA * 5e-9, determinant = (10 + shunt) * (20 + shunt) - shunt * shunt;
    expect_both(TEE, "z11", 10 + shunt, 1e-8);
    expect_both(TEE, "z(2,1)", shunt, 1e-8);
    expect_both(TEE, "y21", -shunt / determinant, 1e-8);
    expect_both(TEE, "zin(1)", 10 + shunt * 95 / (shunt + 95), 1e-8);
    expect_both(TEE, "im(z22)/(2*pi*freq)", 5e-9, 1e-8);
    expect_both(TEE, "conj(z21)*j", OMEGA * 5e-9, 1e-8);
}
END_TEST

TEST(delay_is_the_slope_of_the_phase) {
    expect_both("P1 a 0\nP2 b 0\nT1 a b z0=50 td=1.5n\n", "delay(s21)", 1.5e-9, 1e-6);
    expect_both("P1 a 0\nP2 b 0\nC1 a 0 4p\nR1 a b 0\n", "delay(s21)", 1e-10 / (1 + pow(OMEGA * 1e-10, 2)), 1e-4);
}
END_TEST

TEST(stability_and_gain_of_an_attenuator_and_an_amplifier) {
    const char *pad = "P1 a 0\nP2 b 0\nR1 a m {50/3}\nR2 m b {50/3}\nR3 m 0 {200/3}\n";
    const char *stage = "P1 a 0\nP2 b 0\nR1 a 0 200\nG1 b 0 a 0 0.1\nR2 b 0 100\nR3 a b 1e12\n";
    expect_both(pad, "rollett", (4 + 0.25) / 2, 1e-8);
    expect_both(pad, "mu", 4, 1e-8);
    expect_both(pad, "gmax_db", 10 * log10(0.25), 1e-8);
    expect_both(stage, "gmax_db", 10 * log10(0.01 * 200 * 100 / 4), 1e-6);
}
END_TEST

TEST(balance_compares_two_outputs) {
    const char *fork = "P1 a 0\nP2 b 0\nP3 c 0\nT1 a b z0=50 e=10 f=1G\nT2 a c z0=50 e=40 f=1G loss=2\n";
    expect_both(fork, "balance_db(2,3)", 2, 1e-8);
    expect_both(fork, "balance_deg(2,3)", 30, 1e-8);
}
END_TEST

#define PAIR "P1 a 0\nP2 b 0\nP3 c 0\nP4 d 0\nX1 a c d b tcoupled ze=80 zo=50 e=90 f=1G\n"

TEST(mixed_mode_is_the_modes_of_a_pair) {
    expect_both(PAIR, "sdd21", -I, 1e-8);
    expect_both(PAIR, "scc11", (128 - 50.0) / (128 + 50), 1e-8);
    expect_both(PAIR, "1+scd21+sdc21", 1, 1e-8);
    expect_both("P1 a 0\nP2 b 0\nR1 a 0 0\nR2 b 0 50\n", "sdc11", -0.5, 1e-8);
}
END_TEST

TEST(mixed_mode_files_are_written_and_read_back) {
    write_file("q.cir", "* pair\n" PAIR "R1 a 0 120\nG1 d 0 a 0 1m\n.sp lin 3 1G 2G\n");
    EXPECT_STATUS(0, "bagley run q.cir -o single.s4p && bagley convert single.s4p --mixed -o mixed.ts");
    EXPECT_TEXT(read_file("mixed.ts"), "[Mixed-Mode Order] D1,2 D3,4 C1,2 C3,4");
    EXPECT_NEAR(largest_difference(load_touchstone("mixed.ts"), load_touchstone("single.s4p")), 0, 1e-11);
}
END_TEST

TEST(a_parameter_wins_over_a_quantity_of_its_name) {
    write_file("q.cir", "* names\n.param mu=7 z21=3\n" TEE ".sp list 1G\n");
    EXPECT_NEAR(shown("q.cir", "mu*z21"), 21, 0);
}
END_TEST

TEST(what_has_no_value_is_an_error_or_a_blank) {
    write_file("q.cir", "* series\nP1 a 0\nP2 b 0\nR1 a b 0\n.sp list 1G\n");
    EXPECT_STATUS(2, "bagley show q.cir --expr z31");
    EXPECT_STATUS(2, "bagley show q.cir --expr rollet");
    EXPECT_TEXT(err, "rollett");
    for (int i = 0; i < 3; i++) {
        shell("bagley show q.cir --expr z21 --expr 1/s11 %s", (const char *[]){"", "--csv", "--json"}[i]);
        EXPECT_NO_TEXT(out, "nan");
        EXPECT_NO_TEXT(out, "inf");
    }
}
END_TEST

static double ohms_after(double seconds) {
    for (const char *line = strchr(out, '\n'); line && line[1]; line = strchr(line + 1, '\n'))
        if (strtod(line, NULL) >= seconds)
            return strtod(strchr(line, ',') + 1, NULL);
    return NAN;
}

/* Behind the first step the second is seen through it, by 1 - rho^2. */
TEST_EACH(a_step_meets_each_impedance_at_its_time, 2) {
    write_file("q.cir",
               "* steps\nP1 a 0\nT1 a m z0=50 td=0.5n\nT2 m n z0=75 td=0.5n\nR1 n 0 25\n.sp lin 500 50Meg 10G\n");
    EXPECT_STATUS(0, "bagley run q.cir && bagley show %s --tdr", _i ? "q.s1p" : "q.cir");
    double second = 0.2 + (1 - 0.04) * -0.5;
    EXPECT_NEAR(ohms_after(0.5e-9), 50, 0.05);
    EXPECT_NEAR(ohms_after(1.5e-9), 75, 0.05);
    EXPECT_NEAR(ohms_after(2.5e-9), 50 * (1 + second) / (1 - second), 0.05);
    EXPECT(ohms_after(0.98e-9) < 61 && ohms_after(1.01e-9) > 61, "the edge is not at 1 ns");
}
END_TEST

/* The sweep's steps repeat every 50 ns, so each of these echoes would be lost or come round to another time. */
TEST_EACH(a_late_echo_of_a_netlist_keeps_its_time, 3) {
    double delay = (const double[]){15e-9, 25e-9, 101e-9}[_i];
    write_file("q.cir", text("* long\nP1 a 0\nT1 a b z0=50 td=%g\nR1 b 0 100\n.sp lin 201 10Meg 10G\n", delay));
    EXPECT_STATUS(0, "bagley show q.cir --tdr | awk 'NR %% 20 == 1'");
    EXPECT_NO_TEXT(err, "warning");
    EXPECT_NEAR(ohms_after(1e-9), 50, 0.05);
    EXPECT_NEAR(ohms_after(2 * delay - 0.5e-9), 50, 0.05);
    EXPECT_NEAR(ohms_after(2 * delay + 0.5e-9), 100, 0.1);
}
END_TEST

TEST(what_lies_below_a_file_follows_from_causality_or_draws_a_warning) {
    write_file("q.cir", "* long\nP1 a 0\nT1 a b z0=60 td=5n\nR1 b 0 50\n.sp lin 1001 50Meg 10G\n");
    EXPECT_STATUS(0, "bagley run q.cir && bagley show q.s1p --tdr");
    EXPECT_NO_TEXT(err, "warning");
    EXPECT_NEAR(ohms_after(1e-9), 60, 0.3);
    EXPECT_NEAR(ohms_after(9e-9), 60, 0.3);
    EXPECT_NEAR(ohms_after(11e-9), 50, 0.3);
    EXPECT_STATUS(0, "bagley run q.cir --sweep 530Meg:10G:1001 && bagley show q.s1p --tdr > echoes.csv");
    EXPECT_TEXT(err, "last too long for data from 530 MHz");
}
END_TEST

TEST(a_delay_that_cannot_be_known_is_not_made_up) {
    write_file("q.cir", "* long\nP1 a 0\nP2 b 0\nT1 a b z0=50 td=8n\n.sp lin 11 1G 2G\n");
    EXPECT_STATUS(0, "bagley run q.cir && bagley show q.s2p --expr 'delay(s21)'");
    EXPECT_TEXT(err, "too far apart");
    EXPECT_STATUS(0, "bagley show q.cir --expr 'delay(s11)' --expr 'delay(s21)' --csv --at 1G");
    EXPECT(strstr(out, ",,"), "S11 has a delay in: %s", out);
    EXPECT_NEAR(strtod(strstr(out, ",,") + 2, NULL), 8e-9, 1e-14);
    write_file("one.s1p", "# GHz S RI R 50\n1 0.1 0.2\n");
    EXPECT_STATUS(2, "bagley show one.s1p --expr 'delay(s11)'");
    EXPECT_TEXT(err, "a delay needs two");
}
END_TEST
