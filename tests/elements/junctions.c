#include "support.h"

#include "elements/calculator.h"
#include "network/measure.h"

/* How to draw each model at random, and what it must do. A new model needs a row here.
 * In the arguments, A to D are random lengths in metres; scale them for other quantities. `mirrored` is the same part
 * with its ports in the order of `mirror`. `at_0_hz` gives the net that each port is on at 0 Hz, where 0 is ground; it
 * is NULL for a part that is not then made of shorts and opens. */
static const struct {
    const char *name, *arguments, *mirrored;
    const char *mirror, *at_0_hz;
} models[] = {
    {"mlin", "w=A l=B", "w=A l=B", "21", "11"},
    {"mtee", "w1=A w2=B w3=C", "w1=B w2=A w3=C", "213", "111"},
    {"mtee", "w1=A w2=B w3=C model=hammerstad", "w1=B w2=A w3=C model=hammerstad", "213", "111"},
    {"mcross", "w1=A w2=B w3=C w4=D", "w1=C w2=B w3=A w4=D", "3214", "1111"},
    {"mcross", "w1=A w2=B w3=C w4=D", "w1=B w2=C w3=D w4=A", "2341", "1111"},
    {"mbend", "w=A angle={170*sin(B*1e6)}", "w=A angle={-170*sin(B*1e6)}", "21", "11"},
    {"mbend", "w=A mitre=yes angle={170*sin(B*1e6)}", "w=A mitre=yes angle={-170*sin(B*1e6)}", "21", "11"},
    {"mstep", "w1=A w2=B", "w1=B w2=A", "21", "11"},
    {"mtaper", "w1=A w2=B l=C slices=6", "w1=B w2=A l=C slices=6", "21", "11"},
    {"mradial", "w=A r={30*A+B} angle={91+89*sin(C*1e6)}", "w=A r={30*A+B} angle={91+89*sin(C*1e6)}", "1", "1"},
    {"mopen", "w=A", "w=A", "1", "1"},
    {"mgap", "w1=A w2=B s=C", "w1=B w2=A s=C", "21", "12"},
    {"mvia", "d=A w=B", "d=A w=B", "1", "0"},
    {"mvia", "d=A", "d=A", "21", "11"},
    {"mcoupled", "w=A s=B l=C", "w=A s=B l=C", "4321", "1122"},
    {"mcoupled", "w=A s=B l=C", "w=A s=B l=C", "2143", "1122"},
    {"tcoupled", "ze={A*1e4} zo={B*1e4} l=C eeffo=2", "ze={A*1e4} zo={B*1e4} l=C eeffo=2", "4321", "1122"},
    /* Short, since the two kernels round a cross-section differently, by 1e-12 of its phase at 1 THz. */
    {"strips", "sub=s w1=A w2=B s=C l={D/100}", "sub=s w1=B w2=A s=C l={D/100}", "2143", "1212"},
    {"coax", "d=A dout={A+B} er=2.1 l=C rho=0", "d=A dout={A+B} er=2.1 l=C rho=0", "21", "11"},
    {"rlcg", "r=A l={B*1e-4} c={C*1e-7} len=D", "r=A l={B*1e-4} c={C*1e-7} len=D", "21", NULL},
    {"crystal", "f={A*1e9} l=B r=5 cp=1p", "f={A*1e9} l=B r=5 cp=1p", "21", "12"},
    {"attenuator", "loss={A*1e3} z0={B*1e5}", "loss={A*1e3} z0={B*1e5}", "21", NULL},
    {"phaseshifter", "angle={A*1e5}", "angle={A*1e5}", "21", NULL},
    {"coupler", "k={abs(sin(A*1e6))}", "k={abs(sin(A*1e6))}", "4321", NULL},
    {"hybrid", "z0={A*1e5}", "z0={A*1e5}", "2143", NULL},
    {"biastee", "", "", "213", NULL},
    {"cgap", "sub=s w=A s=B", "sub=s w=A s=B", "21", "12"},
    {"transformer", "n=1", "n=1", "3412", NULL},
};

/* The first are whatever they are told to be, and the next not reciprocal; system.c has those and the coplanar ones. */
#define NOT_IN_THE_TABLE "snp|copper|matrix|amplifier|isolator|circulator|gyrator|opamp|copen|cshort|cstep"

TEST(each_model_has_a_row) {
    for (const bg_element *const *model = bg_models; *model; model++) {
        bool found = bg_is_one_of(bg_span_of((*model)->name), NOT_IN_THE_TABLE);
        for (size_t i = 0; i < BG_COUNT(models); i++)
            found = found || strcmp(models[i].name, (*model)->name) == 0;
        EXPECT(found, "%s has no row", (*model)->name);
    }
}

static const bg_network *alone(const char *board, const char *name, size_t ports, const char *arguments,
                               const char *sweep) {
    const char *netlist = text("* t\n%s\n.sp %s\n", board, sweep), *nodes = "";
    for (size_t port = 1; port <= ports; port++) {
        netlist = text("%sP%zu %zu 0\n", netlist, port, port);
        nodes = text("%s %zu", nodes, port);
    }
    return simulate(text("%sX1%s %s %s %s\n", netlist, nodes, name, name[0] == 'm' ? "sub=s" : "", arguments));
}

static void expect_plain(const bg_network *n, const char *nets) {
    for (size_t i = 0; i < n->ports; i++)
        for (size_t j = 0; j < n->ports; j++) {
            double shared =
                nets[i] == nets[j] && nets[i] != '0' ? 2.0 / (double)occurrences(nets, (char[]){nets[i], 0}) : 0;
            EXPECT_NEAR(s_of(n, 0, i + 1, j + 1), shared - (i == j), 1e-9);
        }
}

TEST_EACH(each_model_is_physical_far_past_its_range, BG_COUNT(models)) {
    static const char *const options[] = {"", "dispersion=kobayashi", "dispersion=none", "dielectric=djordjevic",
                                          "t=0"};
    size_t ports = strlen(models[_i].mirror);
    seed(_i);
    for (int round = 0; round < 20; round++) {
        char board[400];
        double h = uniform(0.1e-3, 2e-3), size[4];
        for (int k = 0; k < 4; k++)
            size[k] = h * pow(10, uniform(-1.7, 1.7));
        bool lossless = round % 2;
        snprintf(board, sizeof board, ".param A=%g B=%g C=%g D=%g\n.substrate s er=%g h=%g %s %s", size[0], size[1],
                 size[2], size[3], round % 7 ? pow(40, uniform(0, 1)) : 1, h, lossless ? "rho=0" : "tand=0.03",
                 options[round % 5]);
        const char *sweep = "list 0 1 1Meg 1G 3G 6G 10G 15G 30G 100G 1T";
        const bg_network *n = alone(board, models[_i].name, ports, models[_i].arguments, sweep);
        EXPECT(occurrences(messages, "outside") <= 1 &&
                   (models[_i].name[0] != 'm' || round % 5 || strstr(messages, "outside")),
               "%s", messages);
        const bg_network *mirrored = alone(board, models[_i].name, ports, models[_i].mirrored, sweep);
        bg_peak gain;
        EXPECT(bg_largest_gain(n, fresh_log(), &gain) && gain.value < 1 + 1e-9 && bg_largest_asymmetry(n).value < 1e-9,
               "gain %g:\n%s", gain.value, board);
        for (size_t i = 0; i < n->points * ports * ports; i++) {
            size_t point = i / ports / ports, row = i / ports % ports, column = i % ports;
            EXPECT_NEAR(s_of(mirrored, point, row + 1, column + 1),
                        s_of(n, point, models[_i].mirror[row] - '0', models[_i].mirror[column] - '0'), 1e-9);
        }
        if (lossless && models[_i].at_0_hz)
            expect_plain(n, models[_i].at_0_hz);
    }
}

#define FR4 ".substrate s er=4.4 h=1.6mm t=0 rho=0"
#define TLX9 ".substrate s er=2.5 h=0.787mm t=0 rho=0"

TEST(what_is_no_junction_has_no_effect) {
    const bg_network *thru = simulate("* t\nP1 a 0\nP2 a 0\n.sp list 5G"),
                     *line = alone(FR4, "mlin", 2, "w=2mm l=9mm", "list 5G");
    ck_assert(largest_difference(alone(FR4, "mstep", 2, "w1=2mm w2=2mm", "list 5G"), thru) < 1e-14);
    ck_assert(largest_difference(alone(FR4, "mbend", 2, "w=2mm angle=0", "list 5G"), thru) < 1e-14);
    ck_assert(largest_difference(alone(FR4, "mtaper", 2, "w1=2mm w2=2mm l=9mm", "list 5G"), line) < 1e-13);
    ck_assert(largest_difference(alone(FR4, "mtaper", 2, "w1=2mm w2=5mm l=0", "list 5G"),
                                 alone(FR4, "mstep", 2, "w1=2mm w2=5mm", "list 5G")) < 1e-13);
    const char *lossy = ".substrate s er=4.4 h=1.6mm tand=0.02";
    EXPECT_NEAR(s_of(alone(lossy, "mcoupled", 4, "w=2mm s=1 l=30mm", "list 5G"), 0, 2, 1),
                s_of(alone(lossy, "mlin", 2, "w=2mm l=30mm", "list 5G"), 0, 2, 1), 2e-3);
}

/* Each must be within 0.02 of openEMS up to the end of its stated range, or 6 GHz. */
static const struct {
    const char *file, *board, *name, *arguments;
    double up_to_hz;
} references[] = {
    {"tee-tlx9.s3p", TLX9, "mtee", "w1=3.044mm w2=3.044mm w3=2.186mm", 6e9},
    {"tee-fr4-wide.s3p", FR4, "mtee", "w1=3mm w2=3mm w3=6mm", 6e9},
    {"tee-fr4.s3p", FR4, "mtee", "w1=3mm w2=3mm w3=3mm", 6e9},
    {"tee-fr4-narrow.s3p", FR4, "mtee", "w1=3mm w2=3mm w3=1mm", 6e9},
    {"tee-fr4-unequal.s3p", FR4, "mtee", "w1=3mm w2=1mm w3=6mm", 3.5e9},
    {"tee-alumina.s3p", ".substrate s er=9.8 h=1mm t=0 rho=0", "mtee", "w1=1mm w2=1mm w3=0.5mm", 6e9},
    {"cross-fr4.s4p", FR4, "mcross", "w1=3mm w2=3mm w3=3mm w4=3mm", 6e9},
    {"cross-tlx9.s4p", TLX9, "mcross", "w1=3.044mm w2=2.186mm w3=3.044mm w4=2.186mm", 6e9},
    {"step-fr4.s2p", FR4, "mstep", "w1=3mm w2=6mm", 6e9},
    {"step-fr4-large.s2p", FR4, "mstep", "w1=1mm w2=6mm", 6e9},
    {"step-tlx9.s2p", TLX9, "mstep", "w1=2.186mm w2=8mm", 4e9},
    {"bend-tlx9.s2p", TLX9, "mbend", "w=3.044mm", 6e9},
    {"bend-tlx9-mitred.s2p", TLX9, "mbend", "w=3.044mm mitre=yes", 6e9},
    {"bend-fr4.s2p", FR4, "mbend", "w=3mm", 5e9},
    {"bend-fr4-mitred.s2p", FR4, "mbend", "w=3mm mitre=yes", 5e9},
    {"open-fr4.s1p", FR4, "mopen", "w=3mm", 4e9},
    {"gap-fr4.s2p", FR4, "mgap", "w1=3mm w2=3mm s=0.5mm", 4e9},
    {"taper-fr4.s2p", FR4, "mtaper", "w1=1mm w2=6mm l=8mm", 3.5e9},
    {"via-fr4.s2p", FR4 "\n.subckt mpost a b sub=0\nR1 a b 0\nX1 a mvia sub=s d=1mm w=3mm\n.ends\n.param s=0", "mpost",
     "", 3e9},
    {"bends-45-fr4.s2p",
     FR4 "\n.subckt mtwo a b sub=0\nX1 a m mbend sub=s w=3mm angle=45\nX2 m n mlin sub=s w=3mm l=4mm\nX3 n b mbend "
         "sub=s w=3mm angle=45\n.ends\n.param s=0",
     "mtwo", "", 3.5e9},
};

TEST_EACH(each_model_agrees_with_the_field_solver, BG_COUNT(references)) {
    const bg_network *solved =
        try_touchstone(references[_i].file, read_file(text("%s/data/fieldsolver/%s", root, references[_i].file)));
    ck_assert(solved && solved->points == 12);
    const bg_network *n =
        alone(references[_i].board, references[_i].name, solved->ports, references[_i].arguments, "lin 12 0.5G 6G");
    double within_range = 0, overall = largest_difference(n, solved);
    for (size_t i = 0; i < n->points * bg_entries(n); i++)
        if (n->hz[i / bg_entries(n)] <= references[_i].up_to_hz)
            within_range = fmax(within_range, cabs(n->s[i] - solved->s[i]));
    if (getenv("SHOW_ERRORS"))
        printf("%-22s %.3f up to %g GHz, %.3f up to 6 GHz\n", references[_i].file, within_range,
               references[_i].up_to_hz / 1e9, overall);
    EXPECT(within_range <= 0.02, "%s is off by %g", references[_i].file, within_range);
}

TEST(coupled_modes_agree_with_the_field_solver_and_solve_back) {
    size_t rows = 0;
    for (const char *line = read_file(text("%s/data/fieldsolver/coupled.csv", root)); (line = strchr(line, '\n'));
         line++) {
        double x[9], w, s;
        char *at = (char *)line + 1;
        if (!bg_is_digit(*at))
            continue;
        for (size_t i = 0; i < BG_COUNT(x); i++, at++)
            x[i] = strtod(at, &at);
        bg_calculator calculator;
        bg_line_figures even, odd;
        ck_assert(bg_calculator_start(
            &calculator, fresh_log(),
            &(bg_board_values){{x[0], x[1] / 1e3, x[2] / 1e3}, {true, true, true, true, true}}, 1e6));
        bg_calculate_pair(&calculator, x[3] / 1e3, x[4] / 1e3, &even, &odd);
        const double ratios[] = {even.z / x[5], odd.z / x[6], even.eeff / x[7], odd.eeff / x[8]};
        for (size_t i = 0; i < BG_COUNT(ratios); i++)
            EXPECT_NEAR(ratios[i], 1, i < 2 ? 0.01 : 0.015);
        ck_assert(bg_calculate_pair_size(&calculator, even.z, odd.z, &w, &s));
        EXPECT_NEAR(w + I * s, (x[3] + I * x[4]) / 1e3, 1e-9);
        bg_calculator_free(&calculator);
        rows++;
    }
    ck_assert_int_eq(rows, 6);
}

TEST(the_calculator_goes_both_ways_and_agrees_with_a_netlist) {
    EXPECT_STATUS(0, "bagley line --er 2.5 --h 0.787mm --tand 0.0019 --f 2GHz --z0 50 --deg 90");
    double w = number_after(out, "width"), length = number_after(out, "\nlength"),
           loss = number_after(out, "loss in that length");
    EXPECT_NEAR(w, 2.186, 0.001);
    const bg_network *n =
        alone(".substrate s er=2.5 h=0.787mm tand=0.0019", "mlin", 2, text("w=%gmm l=%gmm", w, length), "list 2G");
    EXPECT_NEAR(s_of(n, 0, 2, 1), -I * pow(10, -loss / 20), 2e-5);
    EXPECT_STATUS(0, "bagley line --er 2.5 --h 0.787mm --tand 0.0019 --f 2GHz --w %gmm --l %gmm", w, length);
    EXPECT_NEAR(number_after(out, "impedance") + I * number_after(out, "angle"), 50 + 90 * I, 1e-3);
    EXPECT_STATUS(0, "bagley line --er 4.4 --h 1.6mm --rho 0 --f 1GHz --ze 69.37 --zo 36.04 --deg 90");
    n = alone(".substrate s er=4.4 h=1.6mm rho=0", "mcoupled", 4,
              text("w=%gmm s=%gmm l=%gmm", number_after(out, "width"), number_after(out, "gap"),
                   number_after(out, "\nlength")),
              "list 1G");
    double complex coupled = 0;
    for (int odd = 0; odd < 2; odd++) {
        double z = odd ? 36.04 / 50 : 69.37 / 50, degrees = number_after(out, "angle");
        double theta = (odd ? 180 - degrees : degrees) * BG_RADIANS_PER_DEGREE;
        coupled += (0.5 - odd) * I * (z - 1 / z) * sin(theta) / (2 * cos(theta) + I * (z + 1 / z) * sin(theta));
    }
    EXPECT_NEAR(s_of(n, 0, 4, 1), coupled, 1e-5);
    EXPECT_STATUS(2, "bagley line --er 2.5 --h 1mm --f 2GHz --z0 50 --w 1mm");
    EXPECT_STATUS(2, "bagley line --er 2.5 --h 1mm --f 2GHz --z0 5000");
}
