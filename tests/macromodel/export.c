/* An exported subcircuit is run as a netlist, within its band and far outside it. */
#include "support.h"

#include "network/measure.h"

static const bg_network *run_model(size_t ports, const double *ohms, const char *sweep) {
    const char *cards = "", *pins = "";
    for (size_t k = 1; k <= ports; k++) {
        cards = text("%sP%zu n%zu 0 z0=%g\n", cards, k, k, ohms[k - 1]);
        pins = text("%s n%zu", pins, k);
    }
    const bg_network *network =
        try_with(text("* model\n.include model.lib\n%sX1%s model\n%s\n", cards, pins, sweep), BG_SPARSE, false);
    EXPECT(network, "%s", messages);
    return network;
}

static double gain_of_model(const bg_network *data) {
    bg_peak gain;
    bg_largest_gain(run_model(data->ports, data->ohms, ".sp dec 300 1Meg 1e13"), fresh_log(), &gain);
    return gain.value;
}

static const char *const circuits[] = {
    "$ROOT/netlists/bagley-5way-board.cir",
    "$ROOT/netlists/bagley-3way-ideal.cir",
    "$ROOT/netlists/bias-tee.cir",
    "one_way.cir",
    "$ROOT/netlists/wilkinson-board.cir --field --mesh coarse",
};

TEST_EACH(a_model_keeps_its_tolerance_and_is_passive, BG_COUNT(circuits)) {
    write_file("one_way.cir", "* not reciprocal\nP1 a 0\nP2 b 0 z0=75\nT1 a m z0=60 td=0.3n\nG1 m 0 n 0 20m\n"
                              "G2 n 0 0 m 20m\nL1 n b 2n\n");
    EXPECT_STATUS(0, "bagley export %s --sweep 1G:3G:101 --tol 0.001 -o model.lib", circuits[_i]);
    EXPECT_TEXT(out, "yes, at every frequency");
    EXPECT_STATUS(0, "bagley run %s --sweep 1G:3G:137 -o data.ts", circuits[_i]);
    const bg_network *data = load_touchstone("data.ts");
    EXPECT_NEAR(largest_difference(run_model(data->ports, data->ohms, ".sp lin 137 1G 3G"), data), 0, 0.001);
    EXPECT(gain_of_model(data) <= 1, "its gain is %.9f", gain_of_model(data));
}
END_TEST

TEST(a_plain_fit_of_the_board_is_not_passive) {
    EXPECT_STATUS(0, "bagley run %s -o data.s6p && bagley export data.s6p --passive no --tol 0.001 -o model.lib",
                  circuits[0]);
    EXPECT(gain_of_model(load_touchstone("data.s6p")) > 1.001, "it is passive as it is");
}
END_TEST

TEST(lumped_circuits_get_their_own_order) {
    write_file("c.cir", "* lumped\nP1 a 0\nP2 b 0\nL1 a m 8n\nC1 m 0 3p\nL2 m b 7n\nR1 m 0 500\n.sp lin 51 0.1G 3G\n");
    EXPECT_STATUS(0, "bagley export c.cir --tol 1e-5 -o model.lib");
    EXPECT_TEXT(out, "2 pins and 3 poles");
    write_file("c.cir", "* flat\nP1 a 0\nR1 a 0 20\n.sp list 1G\n");
    EXPECT_STATUS(0, "bagley export c.cir --tol 1e-6 -o 'my model.lib'");
    EXPECT_TEXT(out, "my_model, with 1 pin and 0 poles");
}
END_TEST

TEST(gain_is_kept_and_noise_sets_a_floor) {
    write_file("c.cir", "* gain\nP1 a 0\nP2 b 0\nC1 a 0 1p\nG1 b 0 a 0 0.1\nC2 b 0 2p\n.sp lin 51 1G 3G\n");
    EXPECT_STATUS(0, "bagley export c.cir -o model.lib");
    EXPECT_TEXT(out, "not enforced");
    FILE *file = fopen("noise.s1p", "w");
    seed(2);
    fputs("# MHz S RI R 50\n", file);
    for (int i = 1; i <= 400; i++)
        fprintf(file, "%d %f %f\n", i, 0.3 + uniform(-0.02, 0.02), uniform(-0.02, 0.02));
    fclose(file);
    EXPECT_STATUS(1, "bagley export noise.s1p --tol 0.001 -o model.lib");
    EXPECT_TEXT(err, "no model was found within --tol 0.001");
    EXPECT_STATUS(0, "bagley export noise.s1p --tol 0.04 -o model.lib");
}
END_TEST

/* A phase that does not change with frequency is fitted by poles whose huge residues cancel. */
TEST_EACH(a_model_of_what_is_not_causal_is_still_passive, 2) {
    write_file("c.cir", _i ? "* hybrid\nP1 a 0\nP2 b 0\nP3 c 0\nP4 d 0\nX1 a b c d hybrid\n.sp lin 51 2.4G 2.5G\n"
                           : "* shifter\nP1 a 0\nP2 b 0\nX1 a c phaseshifter angle=78\nT1 c b z0=30 td=0.5n\n"
                             ".sp lin 51 1G 2G\n");
    shell("bagley run c.cir -o data.ts && bagley export c.cir -o model.lib");
    EXPECT_TEXT(out, "yes, at every frequency");
    double gain = gain_of_model(load_touchstone("data.ts"));
    EXPECT(gain <= 1, "its gain is %.9f", gain);
}
END_TEST

TEST(the_error_that_is_printed_holds_between_the_points) {
    write_file("c.cir", "* hybrid\nP1 a 0\nP2 b 0\nP3 c 0\nP4 d 0\nX1 a b c d hybrid\n.sp lin 51 1G 2G\n");
    EXPECT_STATUS(1, "bagley export c.cir --tol 0.001 -o model.lib");
    double printed = strtod(strstr(out, "at most ") + 8, NULL);
    EXPECT(printed < 0.2, "a looser fit comes nearer than %g", printed);
    EXPECT_STATUS(0, "bagley run c.cir --sweep 1G:2G:3001 -o data.ts");
    const bg_network *data = load_touchstone("data.ts");
    EXPECT_NEAR(largest_difference(run_model(4, data->ohms, ".sp lin 3001 1G 2G"), data), printed, 0.02 * printed);
}
END_TEST
