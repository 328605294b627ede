#include "support.h"

#define DESIGN "bagley design -o d.cir "
#define BAND " --band 1.8GHz:2.2GHz"
#define TLX9 " --laminate TLX-9 --h 0.787mm"

typedef struct {
    double split_db, s11_db, centre_degrees, degrees;
} worst;

/* From d.cir, simulated afresh at frequencies that the design did not use. */
static worst over_band(const double *weights, size_t outputs, const char *band) {
    shell("bagley run d.cir --sweep %s:77 -o d.ts", band);
    const bg_network *n = try_touchstone("d.ts", read_file("d.ts"));
    worst result = {0, -INFINITY, 0, 0};
    for (size_t point = 0; point < 77; point++) {
        double asked = 0, delivered = 0, spread = 0;
        for (size_t k = 0; k < outputs; k++) {
            asked += weights[k];
            delivered += pow(cabs(s_of(n, point, k + 2, 1)), 2);
        }
        for (size_t k = 0; k < outputs; k++) {
            result.split_db =
                fmax(result.split_db, fabs(db_of(n, point, k + 2, 1) - 10 * log10(weights[k] / asked * delivered)));
            for (size_t j = 0; j < k; j++)
                spread = fmax(spread, fabs(carg(s_of(n, point, k + 2, 1) / s_of(n, point, j + 2, 1))) * 180 / BG_PI);
        }
        result.s11_db = fmax(result.s11_db, db_of(n, point, 1, 1));
        result.degrees = fmax(result.degrees, spread);
        result.centre_degrees = point == 38 ? spread : result.centre_degrees;
    }
    return result;
}

static const struct {
    const char *ratio;
    size_t outputs;
    double weights[5];
} ratios[] = {{"1:2:1", 3, {1, 2, 1}}, {"2:3:4:3:2", 5, {2, 3, 4, 3, 2}}, {"1:2:3", 3, {1, 2, 3}}};

TEST_EACH(a_band_is_met_in_phase_and_reported_truly, 2 * BG_COUNT(ratios)) {
    EXPECT_STATUS(0, DESIGN "%s --phase equal" BAND "%s && bagley run d.cir && bagley yield d.cir",
                  ratios[_i / 2].ratio, _i % 2 ? TLX9 : "");
    ck_assert_str_eq(err, "");
    double split = number_after(out, "the split is within"), spread = number_after(out, "and at most");
    EXPECT_NEAR(number_after(out, "\nyield "), number_after(out, "at once, "), 0.5);
    ck_assert(number_after(out, "\nyield ") > 50 && occurrences(out, "\nmatch ") <= 1);
    worst got = over_band(ratios[_i / 2].weights, ratios[_i / 2].outputs, "1.8G:2.2G");
    ck_assert(got.split_db < 0.25 && got.s11_db < -20 && got.centre_degrees < 0.1 && got.degrees < 10);
    EXPECT_NEAR(got.split_db, split, 0.002);
    EXPECT_NEAR(got.degrees, spread, 0.02);
}

TEST(matching_sections_come_only_as_they_are_needed) {
    EXPECT_STATUS(0, DESIGN "1:2:1 --band 1.95GHz:2.05GHz");
    EXPECT_NO_TEXT(out, "match 1");
    EXPECT_STATUS(0, DESIGN "2:3:4:3:2 --return-loss 30 --ripple 0.05 -j 1" BAND " && mv d.cir e.cir && " DESIGN
                            "2:3:4:3:2 --return-loss 30 --ripple 0.05 -j 3" BAND " && cmp d.cir e.cir");
    EXPECT_NO_TEXT(out, "match 3");
    worst got = over_band(ratios[1].weights, 5, "1.8G:2.2G");
    ck_assert(got.split_db < 0.05 && got.s11_db < -30);
    EXPECT_STATUS(0, DESIGN "1:2:1 --z 40 --band 1.9GHz:2.1GHz && grep -x '.param z=40' d.cir && bagley run d.cir");
}

TEST(a_band_out_of_reach_names_the_limit_that_binds) {
    EXPECT_STATUS(1, DESIGN "1:1 --band 0.5GHz:3.5GHz --return-loss 40");
    EXPECT_TEXT(err, "the return loss binds");
    EXPECT_STATUS(1, "bagley run d.cir");
    EXPECT_STATUS(1, DESIGN "1:40:1 --band 1.9GHz:2.1GHz");
    EXPECT_TEXT(err, "the ripple binds");
    EXPECT_TEXT(err, "lowest impedance, 15 ohm");
    static const char *const misuses[] = {"",
                                          "--band 2G",
                                          "--band 3G:2G",
                                          "--band 0:1G",
                                          "--f0 3G" BAND,
                                          "--return-loss -20" BAND,
                                          "--ripple 0" BAND,
                                          "--phase same" BAND,
                                          "--method paper" BAND,
                                          "--field" BAND};
    for (size_t i = 0; i < BG_COUNT(misuses); i++)
        EXPECT_STATUS(2, DESIGN "1:2:1 %s", misuses[i]);
}

TEST(a_lopsided_ring_for_a_symmetric_ratio_is_said_to_be_one) {
    EXPECT_STATUS(0, DESIGN "3:1:3 --f0 2GHz --phase equal");
    EXPECT_TEXT(err, "no symmetric ring was found");
    ck_assert(over_band((const double[]){3, 1, 3}, 3, "1.99G:2.01G").centre_degrees < 1e-3);
}

TEST(long_feeds_meander_and_the_connectors_keep_the_phases) {
    EXPECT_STATUS(0, DESIGN
                  "9 --band 0.9GHz:1.1GHz --phase equal --fab fab" TLX9 " >report && test -s fab/d.drl && "
                  "bagley layout d.cir --set etch=25um --launch sma >layout && "
                  "for f in report layout; do tail -n 10 $f | head -n 9 | awk '{print $NF}' | uniq | wc -l; done");
    ck_assert_str_eq(out, "1\n1\n");
    EXPECT_NO_TEXT(err, "warning");
    EXPECT_TEXT(err, "--field corrects the feeds");
    EXPECT_TEXT(read_file("d.cir"), " bump leg=");
    worst got = over_band((const double[]){1, 1, 1, 1, 1, 1, 1, 1, 1}, 9, "0.9G:1.1G");
    ck_assert(got.split_db < 0.25 && got.s11_db < -20 && got.centre_degrees < 0.1);
}

TEST(a_sensitivity_is_what_moving_the_parameter_gives) {
    EXPECT_STATUS(0, DESIGN "1:2:1" BAND TLX9);
    double reported = number_after(out, "\ner     0.04 "), found = 0;
    const char *netlist = text("%s", read_file("d.cir"));
    for (int side = 0; side < 2; side++) {
        write_file("d.cir", netlist);
        shell("sed -i 's/param er=2.5/param er=%s/' d.cir", side ? "2.54" : "2.46");
        found = fmax(found, over_band(ratios[0].weights, 3, "1.8G:2.2G").split_db);
    }
    EXPECT_NEAR(reported, found, 0.001);
}

/* Lines of one length along their middles would be 4 degrees apart here, as the meander's arcs are quicker. */
TEST(the_fields_of_the_gerber_file_are_in_phase_at_the_connectors) {
    EXPECT_STATUS(0, DESIGN "1:2:1 --band 5.7GHz:5.9GHz --phase equal --laminate RO4003C --h 20mil --field --fab fab "
                            "| tail -n 5 | head -n 4 | awk '{printf \" x%%s=%%smm y%%s=%%smm\", $1, $2, $1, $3}'");
    write_file("g.cir", text("* board\n.substrate s laminate=RO4003C h=20mil\nP1 a 0\nP2 b 0\nP3 c 0\nP4 d 0\n"
                             "X1 a b c d copper sub=s file=fab/d-F_Cu.gbr drill=fab/d.drl%s\n.sp list 5.8G\n"
                             ".goal phase(s31/s21) = 0 tol=1\n.goal phase(s41/s21) = 0 tol=1\n",
                             out));
    EXPECT_STATUS(0, "bagley run g.cir");
}

TEST(a_ring_that_tolerates_its_errors_is_preferred) {
    EXPECT_STATUS(0, DESIGN "1:1 --band 1GHz:3GHz");
    EXPECT_TEXT(out, "100 % of boards");
}

TEST(centring_keeps_the_design_itself_within_its_goals_and_its_limits) {
    EXPECT_STATUS(0, DESIGN "1:10 --band 2.4GHz:2.5GHz --laminate RT6010 --h 0.635mm --phase equal");
    EXPECT_TEXT(out, "optimize --yield may raise");
    EXPECT_STATUS(0, "bagley optimize d.cir --yield -o centred.cir && bagley layout centred.cir");
    EXPECT_NO_TEXT(err, "minimum");
}

TEST(a_fixed_impedance_is_named_as_what_binds) {
    EXPECT_STATUS(1, DESIGN "1:2:1 --band 1.8GHz:2.2GHz --z 40");
    EXPECT_TEXT(err, "--z holds the ring");
    EXPECT_NO_TEXT(err, "lowest impedance");
}
