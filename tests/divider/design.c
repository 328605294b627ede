#include "support.h"

#define DESIGN "bagley design -o d.cir --f0 2GHz "
#define TLX9 " --er 2.5 --h 0.787mm --tand 0.0019"

typedef struct {
    double split_db, s11_db;
} reached;

/* Simulate d.cir afresh. On a board, the loss that the outputs have in common is left out. */
static reached simulate_design(const double *weights, size_t outputs, bool lossy) {
    const bg_network *n = try_with(read_file("d.cir"), BG_SPARSE, false);
    EXPECT(n && n->ports == outputs + 1 && n->hz[100] == 2e9, "%s", messages);
    double asked = 0, delivered = 0;
    reached result = {0, db_of(n, 100, 1, 1)};
    for (size_t k = 0; k < outputs; k++) {
        asked += weights[k];
        delivered += pow(cabs(s_of(n, 100, k + 2, 1)), 2);
    }
    for (size_t k = 0; k < outputs; k++)
        result.split_db = fmax(
            result.split_db, fabs(db_of(n, 100, k + 2, 1) - 10 * log10(weights[k] / asked * (lossy ? delivered : 1))));
    return result;
}

static double parameter(const char *name) {
    return number_after(read_file("d.cir"), text(".param %s=", name));
}

static const double five_way[] = {2, 3, 4, 3, 2};

TEST(the_papers_equations) {
    EXPECT_STATUS(0, DESIGN "1:2:1 --method paper --z 40 && bagley run d.cir");
    EXPECT_NEAR(parameter("theta1"), 109.11, 0.005);
    EXPECT_NEAR(parameter("theta2"), 50.49, 0.005);
    EXPECT_TEXT(out, "return loss   23.5 dB");
    EXPECT_TEXT(out, "59 % of the classic ring's 540");
    EXPECT_STATUS(1, DESIGN "2:3:4:3:2 --method paper --z 40");
    EXPECT_TEXT(err, "equation 17 has no real root");
    EXPECT_NEAR(parameter("theta2") + I * parameter("theta3"), 21.4 + 38.06 * I, 0.2);
    EXPECT_NEAR(number_after(out, "split         within"), simulate_design(five_way, 5, true).split_db, 1e-3);
}

/* Given the split that a matched ring has, the five-way equations must find a matched ring that has it. */
TEST(the_five_way_equations_invert_a_matched_ring) {
    EXPECT_STATUS(0,
                  "printf '* t\\n.param z=35 a=100 b=40 c=40\\nP1 1 0\\nP2 2 0\\nP3 3 0\\nP4 4 0\\nP5 5 0\\nP6 6 0\\n"
                  "T1 1 2 z0=z e=a f=2G\\nT2 2 3 z0=z e=b f=2G\\nT3 3 4 z0=z e=c f=2G\\nT4 4 5 z0=z e=c f=2G\\nT5 5 6 "
                  "z0=z e=b f=2G\\nT6 6 1 z0=z e=a f=2G\\n"
                  ".tune a min=70 max=130\\n.tune b min=10 max=170\\n.tune c min=10 max=80\\n.goal re(s11) = 0 "
                  "tol=1e-7\\n.goal im(s11) = 0 tol=1e-7\\n.sp list 2G' |"
                  "bagley optimize - >ring.cir");
    const bg_network *ring = simulate(read_file("ring.cir"));
    double db[3] = {db_of(ring, 0, 2, 1), db_of(ring, 0, 3, 1), db_of(ring, 0, 4, 1)};
    EXPECT_STATUS(0, DESIGN "%.9f:%.9f:%.9f:%.9f:%.9fdB --method paper --z 35", db[0], db[1], db[2], db[1], db[0]);
    const bg_network *designed = simulate(read_file("d.cir"));
    for (size_t port = 1; port <= 6; port++)
        EXPECT_NEAR(cabs(s_of(designed, 100, port, 1)), cabs(s_of(ring, 0, port, 1)), 1e-5);
}

TEST(the_classic_ring_for_any_odd_number) {
    EXPECT_STATUS(0, DESIGN "21 --method classic --z0 75");
    EXPECT_NEAR(parameter("z"), 150 / sqrt(21), 1e-6);
    ck_assert(parameter("theta1") == 90 && parameter("theta11") == 180);
    EXPECT_TEXT(out, "within 0.000 dB");
    EXPECT_STATUS(2, DESIGN "1:1 --method classic");
}

TEST_EACH(one_impedance_is_preferred_where_it_is_exact, 3) {
    static const double known[][4] = {{2, 44.72, 104.48, 52.24}, {3, 37.80, 104.96, 61.87}, {10, 21.82, 101.17, 76.44}};
    EXPECT_STATUS(0, DESIGN "1:%g:1", known[_i][0]);
    EXPECT_NEAR(parameter("z"), 100 / sqrt(1 + 2 * known[_i][0]), 1e-4);
    EXPECT_NEAR(parameter("theta1") + I * parameter("theta2"), known[_i][2] + I * known[_i][3], 0.008);
}

TEST(the_five_way_is_exact_with_free_impedances_and_beats_the_paper_with_one) {
    EXPECT_STATUS(0, DESIGN "2:3:4:3:2");
    reached exact = simulate_design(five_way, 5, false);
    ck_assert(exact.split_db < 0.01 && exact.s11_db < -40 && number_after(out, "size") < 298.9);
    EXPECT_TEXT(out, "little isolation");
    EXPECT_STATUS(0, DESIGN "2:3:4:3:2 --uniform && bagley run d.cir");
    reached uniform = simulate_design(five_way, 5, false);
    ck_assert(uniform.split_db <= 0.22 && uniform.s11_db <= -33);
}

TEST_EACH(random_ratios_simulate_as_designed, 8) {
    bool board = _i >= 5;
    seed(_i);
    for (int round = 0; round < 3; round++) {
        double weights[15];
        size_t outputs = _i == 4 && !round ? 15 : 2 + below(board ? 4 : 7);
        const char *ratio = "";
        for (size_t k = 0; k < outputs; k++) {
            weights[k] = round == 1 && 2 * k >= outputs ? weights[outputs - 1 - k] : (double)(1 + below(6));
            ratio = text("%s%s%g", ratio, k ? ":" : "", weights[k]);
        }
        EXPECT_STATUS(0, DESIGN "%s%s && bagley run d.cir", ratio, board ? TLX9 : "");
        reached got = simulate_design(weights, outputs, board);
        EXPECT(got.split_db < (board ? 0.05 : 0.01) && got.s11_db < (board ? -30 : -40), "%s is off", ratio);
        for (const char *z = read_file("d.cir"); !board && (z = strstr(z + 1, ".param z"));)
            EXPECT(number_after(z, "=") >= 15 && number_after(z, "=") <= 120, "%s needs %.20s", ratio, z);
    }
}

TEST(what_is_out_of_reach_says_why) {
    EXPECT_STATUS(1, DESIGN "1:10000:1");
    EXPECT_TEXT(err, "from 15 to 120 ohm");
    EXPECT_STATUS(1, "bagley run d.cir -o /dev/null");
    EXPECT_STATUS(1, "rm d.cir; " DESIGN "1:2:1 --min-width 3mm --layout d.gbr" TLX9);
    EXPECT_TEXT(err, "below the minimum width of 3 mm");
    static const char *const misuses[] = {"1",
                                          "1:0",
                                          "1:-2",
                                          "1::2",
                                          "1,5:2",
                                          "1:2 --layout d.gbr",
                                          "1:2 --layout d.png --er 3 --h 1mm",
                                          "1:2:3 --method paper",
                                          "16"};
    for (size_t i = 0; i < BG_COUNT(misuses); i++)
        EXPECT_STATUS(2, DESIGN "%s", misuses[i]);
    EXPECT_STATUS(0, "test -z \"$(ls)\"");
}

/* The area inside the Gerber's outline must be that of the lines and junctions in the netlist. */
TEST(the_copper_is_the_netlists) {
    EXPECT_STATUS(0, DESIGN "2:3:4:3:2 --layout d.gbr --layout d.kicad_mod --layout d.svg --min-gap 2mm" TLX9);
    reached got = simulate_design(five_way, 5, true);
    ck_assert(got.split_db < 0.05 && got.s11_db < -30);
    double feed = parameter("wfeed"), area = 6 * feed * number_after(read_file("d.cir"), "lfeed="), drawn = 0;
    for (int k = 1; k <= 3; k++) {
        double w = parameter(text("w%d", k)), length = parameter(text("len%d", k));
        ck_assert(length >= 2);
        area += 2 * w * (length + feed) + (k > 1 ? feed * fabs(w - parameter(text("w%d", k - 1))) : 0);
    }
    double complex first = 0, last = 0;
    for (char *at = strstr(read_file("d.gbr"), "G36*"); (at = strstr(at, "\nX"));) {
        double complex point = strtod(at + 2, &at) / 1e6;
        point += I * strtod(at + 1, &at) / 1e6;
        first = first != 0 ? first : point;
        drawn += cimag(conj(last) * point) / 2;
        last = point;
    }
    ck_assert(first == last);
    EXPECT_NEAR(drawn / area, 1, 0.002);
    for (int port = 1; port <= 6; port++)
        ck_assert_int_eq(occurrences(read_file("d.kicad_mod"), text("(pad \"%d\" smd", port)), 1);
    EXPECT_TEXT(read_file("d.svg"), text(">%.3f<", parameter("len1")));
}

TEST(a_given_impedance_may_be_exact_in_a_lopsided_ring) {
    EXPECT_STATUS(0, DESIGN "1:2:1 --z 50");
    ck_assert(parameter("z") == 50 && simulate_design((const double[]){1, 2, 1}, 3, false).split_db < 1e-6);
}

TEST(a_narrow_band_is_given_truly_and_with_a_caution) {
    shell("bagley design -o d.cir --f0 10GHz 0dB:23dB:0dB --z-range 1:120");
    EXPECT_TEXT(out, "Bagley divider, 0dB:23dB:0dB at 10 GHz");
    EXPECT_TEXT(err, "narrow band");
    const char *line = strstr(strstr(out, "\nbandwidth") + 1, "\n");
    double first = number_after(line, "\n"), last = number_after(line, " to ");
    ck_assert(first < 10 && last > 10 && last - first < 0.1);
    for (int edge = 0; edge < 4; edge++) { /* just inside each edge, and just outside */
        double ghz = (edge % 2 ? last : first) + (edge % 3 ? -2e-4 : 2e-4);
        EXPECT_STATUS(0, "bagley show d.cir --at %.9gGHz | tail -n 16", ghz);
        double split = number_after(out, "S31") - number_after(out, "S21") - 23;
        ck_assert((number_after(out, "S11") < -20 && fabs(split) < 0.5) == (edge < 2));
    }
}
