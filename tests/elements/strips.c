/* Strips, lines on stack-ups and coax, as elements. */
#include "support.h"

#include "network/measure.h"
#include "section/lines.h"

#define STRIPLINE ".substrate s er=4 h=0.5mm over=0.535mm lid=0.535mm"
#define SIX_PORTS "P1 a 0\nP2 b 0\nP3 c 0\nP4 d 0\nP5 e 0\nP6 f 0\n"
#define THREE "strips sub=s w1=0.3mm w2=0.5mm w3=0.2mm s1=0.1mm s2=0.25mm"

/* In one dielectric all modes are half a wave long at once, and the lines then only turn the sign. */
TEST(strips_are_exact_at_half_waves_and_at_no_length) {
    const bg_network *n = simulate("* t\n" STRIPLINE " rho=0\n" SIX_PORTS "X1 a b c d e f " THREE " l={299792458/4e9}\n"
                                   ".sp list 0 1G 2G 51G\n");
    const bg_network *none = simulate("* t\n" STRIPLINE "\n" SIX_PORTS "X1 a b c d e f " THREE " l=0\n.sp list 1G\n");
    for (size_t i = 1; i <= 6; i++)
        for (size_t j = 1; j <= 6; j++) {
            double joined = (i + 3 == j || j + 3 == i);
            for (size_t point = 0; point < 4; point++)
                EXPECT_NEAR(s_of(n, point, i, j), point % 2 ? -joined : joined, 1e-9);
            EXPECT_NEAR(s_of(none, 0, i, j), joined, 1e-14);
        }
}
END_TEST

TEST(strips_cut_in_two_are_the_same_and_passive) {
    const char *board = "* t\n.substrate s er=4.3 h=0.2mm tand=0.02 mask=20um tandmask=0.03 dielectric=djordjevic\n"
                        ".sp list 0 1k 1Meg 3G 40G\n" SIX_PORTS;
    const bg_network *whole = simulate(text("%sX1 a b c d e f " THREE " l=2\n", board));
    const bg_network *cut = simulate(text("%sX1 a b c x y z " THREE " l=0.3\nX2 x y z d e f " THREE " l=1.7\n", board));
    bg_peak gain;
    EXPECT_NEAR(largest_difference(whole, cut), 0, 1e-10);
    EXPECT(bg_largest_gain(whole, fresh_log(), &gain) && gain.value <= 1 + 1e-12, "its gain is %g", gain.value);
    double ohms = 1.72e-8 * 2 / (0.5e-3 * 35e-6);
    EXPECT_NEAR(s_of(whole, 0, 5, 2), 100 / (100 + ohms), 1e-10);
    EXPECT_NEAR(s_of(whole, 0, 4, 2), 0, 1e-12);
}
END_TEST

TEST(a_filled_line_loses_its_loss_tangent) {
    EXPECT_STATUS(0,
                  "bagley line --er 4 --h 0.5mm --over 0.535mm --lid 0.535mm --tand 0.01 --rho 0 --f 1GHz --w 0.4mm");
    EXPECT_NEAR(number_after(out, "in the dielectric"), BG_DB_PER_NEPER * BG_PI * 2e9 * 0.01 / BG_LIGHT_SPEED, 1e-4);
}
END_TEST

static const bg_network *pair_of(const char *keys, const char *card) {
    return simulate(text("* t\n.substrate s er=4.4 h=0.8mm tand=0.02 %s\nP1 a 0\nP2 b 0\nP3 c 0\nP4 d 0\n%s l=20mm\n"
                         ".sp lin 4 0 9G\n",
                         keys, card));
}

TEST(a_solved_section_goes_over_into_the_formulas) {
    const char *line = "X1 a b mlin sub=s w=1.5mm", *pair = "X1 a c d b mcoupled sub=s w=1mm s=0.4mm";
    EXPECT_NEAR(largest_difference(pair_of("", line), pair_of("mask=1nm", line)), 0, 0.02);
    EXPECT_NEAR(largest_difference(pair_of("", pair), pair_of("mask=1nm", pair)), 0, 0.02);
    EXPECT_NEAR(
        largest_difference(pair_of("mask=20um", pair), pair_of("mask=20um", "X1 a b c d strips sub=s w=1mm s=0.4mm")),
        0, 0);
    EXPECT_NEAR(largest_difference(pair_of("", "X1 a b mlin sub=s w=1.5mm gap=30mm"),
                                   pair_of("", "X1 a b strips sub=s w=1.5mm")),
                0, 0.002);
}
END_TEST

TEST(sizes_are_found_from_impedances) {
    const bg_network *n = simulate("* t\n.substrate s er=4.3 h=0.2mm mask=20um rho=0\nP1 a 0 z0=60\nP2 b 0 z0=60\n"
                                   "X1 a b mlin sub=s z0=60 e=90 f=5G gap=0.2mm\n.sp list 5G\n");
    EXPECT_NEAR(s_of(n, 0, 2, 1), -I, 1e-7);
    const char *board = "bagley line --er 4.1 --h 0.1mm --mask 20um --rho 0 --f 2GHz";
    EXPECT_STATUS(0, "%s --zdiff 100 --s 0.15mm -o pair.svg", board);
    EXPECT_TEXT(read_file("pair.svg"), "100 \xCE\xA9 differential");
    double w = number_after(out, "width");
    EXPECT_STATUS(0, "%s --zdiff 100 --w %.9gmm", board, w);
    EXPECT_NEAR(number_after(out, "gap"), 0.15, 1e-4);
    write_file("p.cir", text("* t\n.substrate s er=4.1 h=0.1mm mask=20um rho=0\nP1 a 0\nP2 b 0\nP3 c 0\nP4 d 0\n"
                             "X1 a b c d strips sub=s w=%.9gmm s=0.15mm l=17mm\n.sp list 2G\n",
                             w));
    EXPECT_NEAR(shown("p.cir", "sdd11"), 0, 1e-5);
    EXPECT_STATUS(0, "%s --ze 70 --zo 40", board);
    EXPECT_NEAR(number_after(out, "differential"), 80, 1e-3);
    EXPECT_STATUS(2, "%s --zdiff 500 --w 0.2mm", board);
    EXPECT_TEXT(err, "no space gives");
}
END_TEST

TEST(a_section_is_tuned_and_varied) {
    write_file("t.cir", "* t\n.param w=0.2mm coat=20um\n.substrate s er=4.3 h=0.2mm mask={coat} rho=0\nP1 a 0\nP2 b 0\n"
                        "X1 a b mlin sub=s w={w} l=40mm\n.tune w min=0.1mm max=1mm\n.vary coat tol=15um\n"
                        ".goal db(s11) < -40 at=1G\n");
    EXPECT_STATUS(0, "bagley optimize t.cir -o tuned.cir && bagley yield tuned.cir --trials 100 >yield.txt");
    EXPECT_STATUS(0, "bagley line --er 4.3 --h 0.2mm --mask 20um --f 1GHz --z0 50");
    EXPECT_NEAR(number_after(read_file("tuned.cir"), "w="), number_after(out, "width"), 1e-4);
    EXPECT(number_after(read_file("yield.txt"), "yield") < 90, "the mask does not matter: %s", read_file("yield.txt"));
}
END_TEST

TEST(elements_of_one_section_share_its_solution) {
    const char *netlist = "* t\n.substrate s er=4.3 h=0.2mm mask=20um\nP1 n0 0\n.sp list 1G\n";
    for (int i = 0; i < 12; i++)
        netlist = text("%sX%d n%d n%d mlin sub=s w=0.3mm l=%dmm\n", netlist, i, i, i + 1, i + 1);
    bg_log *log = fresh_log();
    bg_netlist *read = bg_netlist_read_text(log, "t.cir", bg_span_of(netlist));
    bg_circuit circuit;
    ck_assert(read && bg_circuit_build(&circuit, log, read, &(bg_build_options){0}));
    size_t solutions = 0;
    for (size_t i = 0; i < circuit.model.graph.applications[BG_CONSTANT].count; i++)
        solutions += circuit.model.graph.applications[BG_CONSTANT].items[i].function->inputs == BG_SECTION_SIZES(1);
    ck_assert_uint_eq(solutions, 1);
    bg_circuit_free(&circuit);
    bg_netlist_free(read, log);
}
END_TEST

TEST(coax_has_its_closed_forms) {
    double z = BG_ETA0 / (2 * BG_PI) * log(3.3) / sqrt(2.1), hz = 1e9;
    double ohms = sqrt(BG_PI * hz * BG_MU0 * 1.72e-8) / BG_PI * (1 / 1e-3 + 1 / 3.3e-3),
           beta = 2 * BG_PI * hz * sqrt(2.1) / BG_LIGHT_SPEED;
    const bg_network *n = simulate(text("* t\nP1 a 0 z0=%.12g\nP2 b 0 z0=%.12g\n"
                                        "X1 a b coax d=1mm dout=3.3mm er=2.1 l=2 tand=0.001\n.sp list 0 1G\n",
                                        z, z));
    EXPECT_NEAR(s_of(n, 0, 2, 1), 2 * z / (2 * z + 2 * 1.72e-8 / (BG_PI * 0.25e-6)), 1e-10);
    EXPECT_NEAR(s_of(n, 1, 2, 1), cexp(-2 * ((1 + I) * ohms / (2 * z) + beta * (I + 0.0005))), 1e-4);
}
END_TEST

static const struct {
    const char *keys, *card, *message;
} faults[] = {
    {"", "X1 a b c d strips sub=s w=1mm s=0 l=1mm", "the strips of X1 touch"},
    {"", "X1 a b c d strips sub=s w=1mm s1=-0.1mm l=1mm", "the strips of X1 touch"},
    {"", "X1 a b c d mcoupled sub=s w=1mm s=0 l=1mm", "the strips of X1 touch"},
    {"", "X1 a b mlin sub=s w=1mm gap=0 l=1mm", "coplanar ground of X1 touch"},
    {"", "X1 a b c d strips sub=s w=1mm l=1mm", "needs a value for 's' or 's1'"},
    {"", "X1 a b c d strips sub=s w=1mm s=1mm w3=1mm l=1mm", "has 2 strips, and so no w3"},
    {"", "X1 a b c d strips sub=s w=1mm s=1mm w2=0 l=1mm", "w2 of X1 is 0"},
    {"", "X1 a b c strips sub=s w=1mm s=1mm l=1mm", "an odd number of nodes"},
    {"", "X1 a b strips sub=s w=900 gap=1nm l=1mm", "its sizes are too far apart"},
    {"lid=30um", "X1 a b mlin sub=s w=1mm l=1mm", "the lid is inside the metal"},
    {"ground=no", "X1 a b mlin sub=s w=1mm l=1mm", "no ground at all"},
    {"ground=no", "X1 a b c d strips sub=s w=1mm s=1mm l=1mm", "no ground at all"},
    {"", "X1 a b coax d=2mm dout=1mm er=1 l=1", "dout must be more than d"},
};

TEST(what_cannot_be_is_named) {
    for (size_t i = 0; i < BG_COUNT(faults); i++)
        EXPECT_TEXT(
            refusal(text("* t\n.substrate s er=4 h=1mm %s\nP1 a 0\n%s\n.sp list 1G\n", faults[i].keys, faults[i].card)),
            faults[i].message);
    EXPECT_TEXT(
        refusal(text("* t\n.substrate s er=4 h=1mm\nP1 a 0\nX1 %s strips sub=s w=1mm s=1mm l=1mm\n.sp list 1G\n",
                     repeated("a ", 34))),
        "17 strips, more than the limit of 16");
}
END_TEST

TEST(what_leaves_a_layer_out_says_so) {
    write_file("m.cir", "* t\n.param top=1\n.substrate s er=4 h=1mm mask=20um\nP1 a 0\nX1 a b mlin sub=s w=2mm l=9mm\n"
                        "X2 b mopen sub=s w=2mm\n.sp list 1G\n");
    EXPECT_STATUS(0, "bagley run m.cir");
    EXPECT_TEXT(err, "mopen has no model for a stack-up with a mask");
    EXPECT_STATUS(0, "bagley run m.cir --field");
    EXPECT_TEXT(err, "does not model a mask");
    EXPECT_STATUS(0, "bagley layout m.cir --fab board && cat board/*.txt");
    EXPECT_TEXT(out, "designed for a mask 20 um thick");
    EXPECT_STATUS(2, "sed s/mask=20um/lid=3mm/ m.cir >lid.cir && bagley run lid.cir --field");
    EXPECT_TEXT(err, "has a lid");
    EXPECT_STATUS(0, "sed 's/l=9mm/& gap=1mm/' m.cir >gap.cir && bagley layout gap.cir");
    EXPECT_TEXT(err, "a coplanar ground, which is not drawn");
}
END_TEST

TEST(a_junction_on_a_coplanar_line_and_a_buried_gap_say_that_they_are_not_modelled) {
    const char *head = "* t\n.substrate s er=4.2 h=0.2mm\n.substrate b er=4.2 h=0.2mm over=0.3mm erover=10\n"
                       "P1 a 0\nP2 c 0\n.sp list 1G\n";
    const char *line = "X1 a b mlin sub=s w=0.3mm l=5mm gap=0.1mm\n", *bend = "X2 b c mbend sub=s w=0.3mm\n";
    for (int order = 0; order < 2; order++) {
        write_file("c.cir", text("%s%s%s", head, order ? line : bend, order ? bend : line));
        EXPECT_STATUS(0, "bagley run c.cir");
        EXPECT_TEXT(err, "a coplanar line meets a junction");
    }
    write_file("c.cir", text("%sX1 a c cgap sub=b w=0.3mm s=0.1mm\n", head));
    EXPECT_STATUS(0, "bagley run c.cir");
    EXPECT_TEXT(err, "cgap has no model for a mask, a cover or a lid");
}

/* The conformal map gives 167.86 ohm. */
TEST(a_fine_coplanar_line_on_a_deep_laminate_keeps_its_accuracy) {
    EXPECT_STATUS(0, "bagley line --er 12.9 --h 100mm --t 0 --rho 0 --f 1MHz --w 5um --gap 1mm --ground no");
    EXPECT_NEAR(number_after(out, "impedance"), 167.86, 0.002 * 167.86);
}
