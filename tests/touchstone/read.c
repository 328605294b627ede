#include "support.h"

#define V2 "[Version] 2.0\n# GHz S RI R 50\n[Number of Ports] 2\n"

/* Each is S11 = 0.1, S21 = 0.5j, S12 = -0.25, S22 = 0 at 1 GHz and at 2 GHz, and draws no warning. */
static const char *const alike[][2] = {
    {"a.s2p", "# GHz S RI R 50\n1 .1 0 0 .5 -.25 0 0 0\n2 .1 0 0 .5 -.25 0 0 0"},
    {"A.S2P", "\ufeff! c\r\n#MHz\tri\r\n#MHz ri\r\n1000\t.1 0 0 .5 ! c\r\n  \u22120.25 0 0 0\r\n\r\n2e+003 +1E-1 "
              "0\r\n0 .5\r\n-.25 0 0 0\r\n"},
    {"a.s2p", "#\r1 .1 0 .5 90 .25 180 0 0\r2 .1 360 .5 -270 .25 -180 0 7\r"},
    {"a.s2p", "# r 50,0 db s hz\n1e9 -20 0 -6,020599913279624 90 -12,041199826559248 180 -inf 0\n2e9 -20 0 "
              "-6,020599913279624 90 -12,041199826559248 180 -1e9 0\n"},
    {"a.s2p", "# kHz RI\n1e6, 0.1, 0, 0, 0.5, -0.25, 0, 0, 0\n2e6,0.1,0,0,0.5,-0.25,0,0,0\n"},
    {"<stdin>", "# GHz S RI R 50 50\n1 .1 0 0 .5\n-.25 0 0 0\n2 .1 0 0 .5\n-.25 0 0 0\n"},
    {"a.ts", V2 "[Two-Port Data Order] 12_21\n[Number of Frequencies] 2\n[Begin Information]\n[Any] 1\nwords\n[End "
                "Information]\n[Reference]\n50\n50\n"
                "[Network Data]\n1 .1 0 -.25\n0 0 .5 0 0\n2 .1 0 -.25 0 0 .5 0 0\n[End]\n! bye\n"},
    {"a.s4p", V2 "[two-port data order] 21_12\n[NETWORK DATA]\n1 .1 0 0 .5 -.25 0 0 0\n2 .1 0 0 .5 -.25 0 0 0\n"},
};

TEST_EACH(files_as_instruments_write_them, BG_COUNT(alike)) {
    const bg_network *n = try_touchstone(alike[_i][0], alike[_i][1]);
    EXPECT_QUIET();
    ck_assert(n && n->points == 2 && n->ports == 2 && n->ohms[1] == 50);
    for (size_t k = 0; k < 2; k++) {
        EXPECT_NEAR(n->hz[k], 1e9 * (k + 1), 0);
        EXPECT_NEAR(s_of(n, k, 1, 1), 0.1, 1e-15);
        EXPECT_NEAR(s_of(n, k, 2, 1), 0.5 * I, 1e-15);
        EXPECT_NEAR(s_of(n, k, 1, 2), -0.25, 1e-15);
        EXPECT_NEAR(s_of(n, k, 2, 2), 0, 1e-15);
    }
}

/* 50 ohms in series and then 100 to ground, in the order 11, 21, 12, 22. */
static const struct {
    char kind;
    double values[4];
    int ohms_power[4];
} forms[] = {
    {'Z', {150, 100, 100, 100}, {1, 1, 1, 1}},
    {'Y', {0.02, -0.02, -0.02, 0.03}, {-1, -1, -1, -1}},
    {'H', {50, -1, 1, 0.01}, {1, 0, 0, -1}},
    {'G', {1 / 150.0, 2 / 3.0, -2 / 3.0, 100 / 3.0}, {-1, 0, 0, 1}},
};

TEST_EACH(other_parameters_are_normalised_in_version_1_only, 2 * BG_COUNT(forms)) {
    bool keywords = _i % 2;
    const char *file = text(keywords ? "[Version] 2.1\n# GHz %c RI R 1\n[Number of Ports] 2\n[Two-Port Data Order] "
                                       "21_12\n[Reference] 25 75\n[Network Data]\n1"
                                     : "# GHz %c RI R 25\n1",
                            forms[_i / 2].kind);
    for (int k = 0; k < 4; k++) {
        int power = forms[_i / 2].ohms_power[k];
        file = text("%s %.17g 0", file, forms[_i / 2].values[k] / pow(keywords ? 1 : 25, power));
    }
    const bg_network *n = try_touchstone("a.s2p", file);
    EXPECT(largest_difference(n, simulate(text("* t\nP1 a 0 z0=25\nP2 b 0 z0=%d\nR1 a b 50\nR2 b 0 100\n.sp list 1G",
                                               keywords ? 75 : 25))) < 1e-14,
           "they differ");
}

TEST_EACH(half_matrices, 2) {
    const bg_network *n = try_touchstone(
        "a.ts",
        text("[Version] 2.0\n# Hz RI\n[Number of Ports] 3\n[Matrix Format] %s\n[Network Data]\n%s",
             _i ? "Upper" : "Lower", _i ? "5 11 0 21 0 31 0\n22 0 32 0\n33 0" : "5 11 0\n21 0 22 0\n31 0 32 0 33 0"));
    for (size_t i = 1; i <= 3; i++)
        for (size_t j = 1; j <= 3; j++)
            EXPECT_NEAR(s_of(n, 0, i, j), i > j ? 10 * i + j : 10 * j + i, 0);
}

TEST(noise_is_not_data_and_survives_conversion) {
    write_file(
        "amp.s2p",
        "! An amplifier\n# GHz S RI R 50\n2 0 0 3 0 0 0 0 0\n4 0 0 2 0 0 0 0 0\n4 0.7 0.6 69 0.4\n9 2.7 0.4 -33 0.5\n");
    EXPECT_STATUS(0,
                  "bagley convert amp.s2p -o amp.ts --unit ghz && bagley convert amp.ts -o - --unit ghz --ports 1,2");
    EXPECT_TEXT(read_file("amp.ts"), "[Number of Noise Frequencies] 2\n");
    EXPECT_TEXT(read_file("amp.ts"), "[Noise Data]\n4 0.7 0.6 69 20\n9 2.7 0.4 -33 25\n[End]\n");
    ck_assert_str_eq(out, "! An amplifier\n# GHz S RI R 50\n2 0 0 3 0 0 0 0 0\n4 0 0 2 0 0 0 0 0\n! Noise data\n4 0.7 "
                          "0.6 69 0.4\n9 2.7 0.4 -33 0.5\n");
    EXPECT_STATUS(0, "bagley convert amp.s2p -o - --z0 75 && bagley convert amp.s2p -o - --ports 2,1");
    ck_assert_int_eq(occurrences(err, "noise data is dropped"), 2);
    EXPECT_NO_TEXT(out, "69");
}

static const char *const faults[][3] = {
    {"a.s1p", "! only words\n# GHz\n", "no network data"},
    {"a.s2p", "# RI\n1 1 0 0 0 0 0 1 0\n2 1 0 0 0", "a.s2p:3:1: error: the last point is incomplete"},
    {"a.s2p", "# RI\n1 1 0 0 0 0 0 1\n2 1 0 0 0 0 0 1 0\n", "a number is missing"},
    {"a.s2p", "# RI\n1 1 0\n2 1 0\n3 1 0\n", "lines are those of 1 port"},
    {"a.s1p", "# RI\n1 1 0 0 0 0 0 1 0\n", "another number of ports"},
    {"a.s1p", "# RI\n1 nan 0\n", "a.s1p:2:3: error: expected a number"},
    {"a.s1p", "# RI\n1 1e999 0\n", "too large"},
    {"a.s1p", "# RI\n-1 1 0\n", "negative"},
    {"a.s1p", "# RI\n1,000 0.5\n", "'1,000' has a comma"},
    {"a.s1p", "# GHz S RI R (10+10j)\n1 0 0\n", "complex"},
    {"a.s1p", "# GHz S RI R 0\n1 0 0\n", "above 0"},
    {"a.s1p", "# GHz S IR\n1 0 0\n", "unknown option 'IR'"},
    {"a.s1p", "# GHz Z RI\n1 -1 0\n", "no S-parameters"},
    {"a.s1p", "# GHz H RI\n1 1 0\n", "only for two ports"},
    {"a.s1p", "# GHz S RI R 50 75\n1 1 0\n", "2 reference impedances for 1 ports"},
    {"a.ts", V2 "[Mixed-Mode Order] D1,2 X1,2\n", "expected a mixed mode"},
    {"a.ts", V2 "[Sparse Matrix Mapping]\n", "unknown keyword"},
    {"a.ts", V2 "[Number of Frequencies] 2\n[Network Data]\n1 0 0 0 0 0 0 0 0\n", "cut off after 1"},
    {"a.ts", "[Version] 3.0\n", "2.0|2.1"},
};

TEST_EACH(what_cannot_be_read_is_named, BG_COUNT(faults)) {
    ck_assert(!try_touchstone(faults[_i][0], faults[_i][1]));
    EXPECT_TEXT(messages, faults[_i][2]);
}

static const char *const doubts[][2] = {
    {"# RI\n2 0.2 0\n1 0.1 0\n2 0.3 0\n", "a.s1p:3:1: warning: the frequencies do not increase"},
    {"# RI\n1 0.1 0\n! Port Impedance30 -10\n2 0.2 0\n", "port impedances are only in comments"},
    {"# RI\n# MHz RI\n1 0.1 0\n2 0.2 0\n", "differs from the first"},
    {"1 0.1 0\n2 0.2 0\n", "no option line"},
    {"# RI\n1 0.1 0 ! Port Impedance 50 0\n! 30 0\n2 0.2 0\n", "port impedances are only in comments"},
    {"# Z RI\n!  Freq  ReZ11  ImZ11\n1 1 0\n2 1.5 0\n", "Xyce"},
    {"# RI\n1 0.1 0.000\n2 0.2 0.000\n3 0.3 0.0", "may be cut off"},
};

TEST_EACH(what_is_doubtful_draws_a_warning, BG_COUNT(doubts)) {
    const bg_network *n = try_touchstone("a.s1p", doubts[_i][0]);
    EXPECT_TEXT(messages, doubts[_i][1]);
    EXPECT_NEAR(s_of(n, 1, 1, 1), 0.2, 1e-15);
    EXPECT_NEAR(n->hz[1], 2e9, 0);
}

TEST(port_impedance_comments_that_agree_are_no_fault) {
    ck_assert(try_touchstone("a.s1p", "# RI R 50\n1 0.1 0\n! Port Impedance 50 0\n"));
    EXPECT_QUIET();
    write_file("a.s1p", "! Data is not renormalized\n! TERM 75 0\n# RI R 75\n1 0.1 0\n! Port Impedance 75 1e-14\n");
    EXPECT_STATUS(0, "bagley convert a.s1p -o b.s1p && bagley show b.s1p");
    ck_assert_str_eq(err, "");
    ck_assert(try_touchstone("a.s1p", "! TERM 75 0\n# RI R 50\n1 0.1 0\n"));
    EXPECT_TEXT(messages, "a.s1p:1:1: warning: the true port impedances");
}

TEST(a_one_port_file_may_have_two_columns_more) {
    EXPECT_NEAR(s_of(try_touchstone("a.s1p", "# RI\n1 0.1 0.2 0.8 0\n2 0.3 0.4 0.7 0\n"), 1, 1, 1), 0.3 + 0.4 * I, 0);
    ck_assert_int_eq(occurrences(messages, "two columns more"), 1);
    ck_assert(!try_touchstone("a.s1p", "# RI\n1 0.1 0.2\n2 0.3 0.4 0.7 0\n"));
}

TEST_EACH(other_formats_are_named_in_one_message, 4) {
    const char *name = _i / 2 ? "a.s1p" : "a.dat";
    write_file(name, _i % 2 ? "! c\nVAR bias = 1\nBEGIN ACDATA\n# GHz S MA R 50\n% F n11x n11y\n1 0.5 0\nEND\n"
                            : "CITIFILE A.01.00\nNAME DATA\nVAR FREQ MAG 1\nDATA S[1,1] RI\n");
    EXPECT_STATUS(2, "bagley show %s", name);
    EXPECT_TEXT(err, _i % 2 ? "MDIF format" : "CITI format");
    ck_assert_int_eq(occurrences(err, "error"), 1);
}

TEST(a_converted_copy_keeps_the_doubt_about_its_impedances) {
    write_file("a.s1p", "# RI\n1 0.1 0\n! Port Impedance 30 0\n");
    EXPECT_STATUS(0, "bagley convert a.s1p -o b.s1p && bagley show b.s1p");
    ck_assert_int_eq(occurrences(err, "only in comments"), 2);
}
