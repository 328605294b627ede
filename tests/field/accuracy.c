/* Against the line models, which come from conformal maps and spectral solutions; against openEMS; and against laws. */
#include "fields.h"

#include "network/measure.h"

typedef struct {
    double complex z, gamma; /* the second is over the whole length, which is under half a wave */
} line;

static line line_from(double complex s11, double complex s21) {
    double complex sum = (1 + s11) * (1 + s11) - s21 * s21, z = 50 * csqrt(sum / ((1 - s11) * (1 - s11) - s21 * s21));
    return (line){z, clog((1 - s11 * s11 + s21 * s21 + 50 * sum / z) / (2 * s21))};
}

static void expect_like(line got, line wanted, double tolerance) {
    EXPECT_NEAR(cabs(got.z / wanted.z), 1, tolerance);
    EXPECT_NEAR(pow(cimag(got.gamma) / cimag(wanted.gamma), 2), 1, tolerance);
}

static const double permittivities[] = {2.2, 4.4, 10}, widths[] = {0.2, 1, 3, 10};

TEST_EACH(a_line_has_the_models_impedance_speed_and_loss, BG_COUNT(permittivities) * BG_COUNT(widths)) {
    double er = permittivities[_i % 3], w = 0.5 * widths[_i / 3];
    const char *board = text("* t\n.substrate s er=%g h=0.5mm t=18um %s\nP1 a 0\nP2 b 0\n.sp list 2G\n", er,
                             _i % 2 ? "tand=0.01 rough=1um" : "");
    const char *netlist = text("%sX1 a b mlin sub=s w=%gmm l=%gmm\n", board, w, 40 / sqrt(er));
    const bg_network *solved = by_fields(netlist), *model = simulate(netlist);
    line got = line_from(solved->s[0], solved->s[2]), wanted = line_from(model->s[0], model->s[2]);
    expect_like(got, wanted, 0.01);
    netlist = text("%sX1 a b mlin sub=s w=%gmm l=%gmm\n", board, w, 250 / sqrt(er));
    solved = by_fields(netlist);
    model = simulate(netlist);
    double loss = creal(line_from(solved->s[0], solved->s[2]).gamma) / creal(line_from(model->s[0], model->s[2]).gamma);
    if (getenv("SHOW_ERRORS"))
        printf("line er %g w/h %g: impedance %.4f, eeff %.4f, loss %.3f\n", er, widths[_i / 3], cabs(got.z / wanted.z),
               pow(cimag(got.gamma) / cimag(wanted.gamma), 2), loss);
    EXPECT_NEAR(loss, 1, 0.1);
}

static line mode_of(const bg_network *n, double sign) {
    return line_from(s_of(n, 0, 1, 1) + sign * s_of(n, 0, 4, 1), s_of(n, 0, 2, 1) + sign * s_of(n, 0, 3, 1));
}

TEST_EACH(a_pair_has_the_modes_of_its_cross_section, 6) {
    const char *row = read_file(text("%s/data/fieldsolver/coupled.csv", root));
    for (int found = -1; found < _i; found += bg_is_digit(*row))
        row = strchr(row, '\n') + 1;
    double x[7];
    for (size_t i = 0; i < BG_COUNT(x); i++, row++)
        x[i] = strtod(row, (char **)&row);
    const char *netlist = text("* t\n.substrate s er=%g h=%gmm t=%gmm\nP1 a 0\nP2 b 0\nP3 c 0\nP4 d 0\nX1 a b c d "
                               "mcoupled sub=s w=%gmm s=%gmm l=60mm\n.sp list 0.4G\n",
                               x[0], x[1], x[2], x[3], x[4]);
    const bg_network *solved = by_fields(netlist), *model = simulate(netlist);
    for (int odd = 0; odd < 2; odd++) {
        EXPECT_NEAR(cabs(mode_of(solved, 1 - 2 * odd).z) / x[5 + odd], 1, 0.02);
        expect_like(mode_of(solved, 1 - 2 * odd), mode_of(model, 1 - 2 * odd), 0.02);
    }
}

#define FR4 "er=4.4 h=1.6mm"
#define TLX9 "er=2.5 h=0.787mm"

static const char *const references[][3] = {
    {"tee-tlx9.s3p", TLX9, "X 1 2 3 mtee w1=3.044mm w2=3.044mm w3=2.186mm"},
    {"tee-fr4-wide.s3p", FR4, "X 1 2 3 mtee w1=3mm w2=3mm w3=6mm"},
    {"tee-fr4.s3p", FR4, "X 1 2 3 mtee w1=3mm w2=3mm w3=3mm"},
    {"tee-fr4-narrow.s3p", FR4, "X 1 2 3 mtee w1=3mm w2=3mm w3=1mm"},
    {"tee-fr4-unequal.s3p", FR4, "X 1 2 3 mtee w1=3mm w2=1mm w3=6mm"},
    {"tee-alumina.s3p", "er=9.8 h=1mm", "X 1 2 3 mtee w1=1mm w2=1mm w3=0.5mm"},
    {"cross-fr4.s4p", FR4, "X 1 2 3 4 mcross w1=3mm w2=3mm w3=3mm w4=3mm"},
    {"cross-tlx9.s4p", TLX9, "X 1 2 3 4 mcross w1=3.044mm w2=2.186mm w3=3.044mm w4=2.186mm"},
    {"step-fr4.s2p", FR4, "X 1 2 mstep w1=3mm w2=6mm"},
    {"step-fr4-large.s2p", FR4, "X 1 2 mstep w1=1mm w2=6mm"},
    {"step-tlx9.s2p", TLX9, "X 1 2 mstep w1=2.186mm w2=8mm"},
    {"bend-tlx9.s2p", TLX9, "X 1 2 mbend w=3.044mm"},
    {"bend-tlx9-mitred.s2p", TLX9, "X 1 2 mbend w=3.044mm mitre=yes"},
    {"bend-fr4.s2p", FR4, "X 1 2 mbend w=3mm"},
    {"bend-fr4-mitred.s2p", FR4, "X 1 2 mbend w=3mm mitre=yes"},
    {"open-fr4.s1p", FR4, "X 1 mopen w=3mm"},
    {"gap-fr4.s2p", FR4, "X 1 2 mgap w1=3mm w2=3mm s=0.5mm"},
    {"taper-fr4.s2p", FR4, "X 1 2 mtaper w1=1mm w2=6mm l=8mm"},
    {"line-fr4.s2p", FR4, "X 1 2 mlin w=3mm l=0"},
    {"via-square-fr4.s2p", FR4, "Xa 1 m mlin sub=s w=3mm l=0\nXb m 2 mlin sub=s w=3mm l=0\nX m mvia d=1mm"},
    {"bends-45-fr4.s2p", FR4,
     "Xa 1 m mbend sub=s w=3mm angle=45\nXb m n mlin sub=s w=3mm l=4mm\nX n 2 mbend w=3mm angle=45"},
};

TEST_EACH(each_junction_agrees_with_openems, BG_COUNT(references)) {
    const char *file = read_file(text("%s/data/fieldsolver/%s", root, references[_i][0]));
    const bg_network *wanted = try_touchstone(references[_i][0], file);
    const char *netlist =
        text("* t\n.substrate s %s t=0 rho=0\n.sp lin 12 0.5G 6G\n%s sub=s\n", references[_i][1], references[_i][2]);
    for (size_t port = 1; port <= wanted->ports; port++)
        netlist = text("%sP%zu %zu 0\n", netlist, port, port);
    const bg_network *solved = by_fields(netlist);
    double error = largest_difference(solved, wanted);
    if (getenv("SHOW_ERRORS"))
        printf("%-22s fields %.3f\n", references[_i][0], error);
    EXPECT(error <= 0.02 + number_after(file, "Mesh error:"), "%s is off by %g", references[_i][0], error);
    bg_peak gain;
    ck_assert(bg_largest_gain(solved, fresh_log(), &gain) && gain.value < 1 + 1e-9 &&
              bg_largest_asymmetry(solved).value < 1e-12);
}

/* The resistance of a strip; and a thin post's inductance, which grows by mu0 h / 2 pi times the logarithm of its
 * thinness. */
TEST(towards_0_hz_it_is_a_resistor_an_inductor_or_nothing) {
    const bg_network *n = by_fields(
        "* t\n.substrate s er=4.4 h=1mm t=1um rho=1e-6\nP1 a 0\nP2 b 0\nP3 c 0\nX1 a b mlin sub=s w=1mm l=20mm\n"
        "X2 c d mlin sub=s w=1mm l=5mm\nX3 d e mgap sub=s w1=1mm w2=1mm s=0.2mm\nX4 e 0 mlin sub=s w=1mm l=5mm\n.sp "
        "list 0 1 1k 1G\n");
    for (size_t point = 0; point < 3; point++) {
        EXPECT_NEAR(s_of(n, point, 2, 1), 100.0 / 120, 2e-3);
        EXPECT_NEAR(s_of(n, point, 3, 3), 1, 1e-5);
    }
    double henries[2];
    for (int k = 0; k < 2; k++) {
        n = by_fields(text("* t\n.substrate s er=1 h=2mm t=0 rho=0\nP1 a 0\nX1 a b mlin sub=s w=0.6mm l=2mm\nX2 b mvia "
                           "sub=s d=%gmm\n.sp list 1Meg\n",
                           k ? 0.05 : 0.1));
        henries[k] = cimag(50 * (1 + n->s[0]) / (1 - n->s[0])) / (2e6 * BG_PI);
    }
    EXPECT_NEAR((henries[1] - henries[0]) / (BG_MU0 * 2e-3 / (2 * BG_PI) * log(2)), 1, 0.03);
}

static void write_turned(const char *path, double degrees) {
    static const double complex corners[] = {-I,         6 - I,     6 - 7 * I, 9 - 7 * I, 9 + I, 15 + 3 * I,
                                             15 + 5 * I, 6 + 5 * I, 6 + I,     I,         -I};
    const char *gerber = "%FSLAX46Y46*%\n%MOMM*%\nG36*\n";
    for (size_t i = 0; i < BG_COUNT(corners); i++) {
        double complex at = 1e6 * corners[i] * cexp(I * degrees * BG_RADIANS_PER_DEGREE);
        gerber = text("%sX%.0fY%.0fD0%d*\n", gerber, creal(at), cimag(at), i ? 1 : 2);
    }
    write_file(path, text("%sG37*\nM02*\n", gerber));
}

TEST(turning_the_copper_changes_nothing) {
    const bg_network *n[2];
    for (int k = 0; k < 2; k++) {
        double complex end = (15 + 4 * I) * cexp(I * 30 * k * BG_RADIANS_PER_DEGREE);
        write_turned("top.gbr", 30 * k);
        n[k] = by_fields(text("* t\n.substrate s er=3.5 h=0.8mm\nP1 a 0\nP2 b 0\nX1 a b copper sub=s file=top.gbr x1=0 "
                              "y1=0 x2=%gmm y2=%gmm\n.sp lin 41 1G 7G\n",
                              creal(end), cimag(end)));
    }
    if (getenv("SHOW_ERRORS"))
        printf("turned by 30 degrees: %.5f\n", largest_difference(n[0], n[1]));
    EXPECT_NEAR(largest_difference(n[0], n[1]), 0, 0.01);
}

/* A resonator with a Q of some thousands, in a band that is far wider than the points of its own sweep. */
TEST(a_wide_sweep_misses_no_narrow_resonance) {
    const char *cards = "* t\n.substrate s er=9.8 h=0.25mm rho=0\nP1 a 0\nP2 b 0\nX1 a b c d mcoupled sub=s w=0.25mm "
                        "s=0.8mm l=5mm\nX2 c e mlin sub=s w=0.25mm l=7mm\n";
    const bg_network *wide = by_fields(text("%s.sp lin 60001 0 6G\n", cards));
    size_t deepest = 0, width = 0;
    for (size_t point = 0; point < wide->points; point++)
        deepest = db_of(wide, point, 2, 1) < db_of(wide, deepest, 2, 1) ? point : deepest;
    for (size_t point = 0; point < wide->points; point++)
        width += db_of(wide, point, 2, 1) < db_of(wide, deepest, 2, 1) / 2;
    EXPECT(db_of(wide, deepest, 2, 1) < -3 && width < 100, "%g dB over %zu points", db_of(wide, deepest, 2, 1), width);
    /* The same top gives the same mesh. This band is solved at other frequencies, with other currents. */
    const bg_network *narrow = by_fields(text("%s.sp list %.0f 6G\n", cards, wide->hz[deepest]));
    for (size_t i = 0; i < 4; i++) {
        EXPECT_NEAR(narrow->s[i], bg_matrix_at(wide, deepest)[i], 0.002);
        EXPECT_NEAR(narrow->s[4 + i], bg_matrix_at(wide, 60000)[i], 0.002);
    }
}

static const char *example(const char *name) {
    return text("* t\n.include %s/netlists/%s.cir\n", root, name);
}

TEST(parts_stay_in_the_circuit_where_they_stand) {
    const bg_network *n = by_fields(example("wilkinson-board"));
    ck_assert(db_of(n, 100, 3, 2) < -25 && db_of(n, 100, 2, 2) < -25);
    EXPECT_NEAR(largest_difference(n, simulate(example("wilkinson-board"))), 0, 0.05);
    n = by_fields(example("bias-tee"));
    ck_assert(db_of(n, 100, 2, 1) > -0.2 && db_of(n, 100, 3, 1) < -40);
    write_file("gain.s2p", "# GHz S RI\n1 0.2 0 3 0 0.01 0 0.1 0\n3 0.2 0 3 0 0.01 0 0.1 0\n");
    const char *amplifier = "* t\n.substrate s er=3.5 h=0.5mm\nP1 a 0\nP2 d 0\nX1 a m mlin sub=s w=1.1mm l=9mm\nC1 m 0 "
                            "1p\nX2 m b mlin sub=s w=1.1mm l=9mm\n"
                            "XQ b c snp file=gain.s2p size=0805\nX3 c d mlin sub=s w=1.1mm l=9mm\n.sp lin 5 1G 3G\n";
    EXPECT_NEAR(largest_difference(by_fields(amplifier), simulate(amplifier)), 0, 0.05);
}

TEST(the_threads_change_nothing_and_a_finer_mesh_little) {
    const bg_network *one = by_fields_with(example("wilkinson-board"), BG_NORMAL_MESH, 1);
    EXPECT_NEAR(largest_difference(one, by_fields_with(example("wilkinson-board"), BG_NORMAL_MESH, 3)), 0, 1e-12);
    EXPECT_NEAR(largest_difference(one, by_fields_with(example("wilkinson-board"), BG_FINE_MESH, 0)), 0, 0.02);
}

/* Shapes that were held out of the fit, and the models that were not fitted at all. */
static const struct {
    const char *board, *card, *top;
    double tolerance;
} models[] = {
    {"er=3.66 h=0.508mm", "X 1 2 3 mtee w1=1.1mm w2=1.1mm w3=0.1mm", "10G", 0.01},
    {"er=3.66 h=0.762mm", "X 1 2 mstep w1=0.15mm w2=7mm", "4G", 0.02},
    {"er=9.8 h=0.635mm", "X 1 2 3 4 mcross w1=0.6mm w2=0.12mm w3=0.6mm w4=4mm", "5G", 0.02},
    {"er=2.2 h=0.254mm", "X 1 2 mbend w=2mm mitre=yes angle=60", "10G", 0.01},
    {"er=3.66 h=0.508mm", "X 1 mradial w=0.5mm r=5mm angle=70", "6G", 0.05},
    {"er=4.4 h=0.8mm", "X 1 2 3 4 mcoupled w=1.2mm s=0.3mm l=15mm", "8G", 0.03},
};

TEST_EACH(the_circuit_models_follow_the_fields, BG_COUNT(models)) {
    const char *netlist =
        text("* t\n.substrate s %s\n.sp lin 9 0.1G %s\n%s sub=s\n", models[_i].board, models[_i].top, models[_i].card);
    for (size_t port = 1; strstr(models[_i].card, text(" %zu ", port)); port++)
        netlist = text("%sP%zu %zu 0\n", netlist, port, port);
    const bg_network *model = simulate(netlist);
    EXPECT_QUIET();
    /* The fine mesh, so that the difference is the model's error rather than the mesh's. */
    EXPECT_NEAR(largest_difference(by_fields_with(netlist, BG_FINE_MESH, 0), model), 0, models[_i].tolerance);
}
