/* Cross-sections against conformal maps, other solvers' figures, and the field solver. */
#include "support.h"

#include "section/section.h"
#include <gsl/gsl_sf_ellint.h>

static const bg_section_fields *solved(bg_section section) {
    static bg_section_fields fields;
    section.stack.is_lossy = 1;
    EXPECT(bg_solve_section(&bg_choose_kernel(false)->math, &section, &fields), "it is not solved");
    return &fields;
}

/* Of a single strip for a `sign` of 0, or else of a pair's even or odd mode. */
static double of_mode(const double *matrix, double sign) {
    return matrix[0] + sign * matrix[1];
}

static double impedance(const bg_section_fields *fields, double sign) {
    return BG_ETA0 / sqrt(of_mode(fields->air, sign) * of_mode(fields->filled, sign));
}

/* K(k) / K(k') */
static double elliptic_ratio(double k) {
    return gsl_sf_ellint_Kcomp(k, GSL_PREC_DOUBLE) / gsl_sf_ellint_Kcomp(sqrt(1 - k * k), GSL_PREC_DOUBLE);
}

static double worst;

static void expect_within(double value, double wanted, double share) {
    worst = fmax(worst, fabs(value / wanted - 1));
    EXPECT_NEAR(value / wanted, 1, share);
}

static void show_worst(const char *what) {
    if (getenv("SHOW_ERRORS"))
        printf("%s: within %.3f %%\n", what, 100 * worst);
    worst = 0;
}

/* Cohn 1954 and 1955, for sheets midway between planes 1 apart. */
TEST(stripline_is_cohns) {
    const bg_stack stack = {.h = 0.5, .over = 0.5, .lid = 0.5, .er = {2.2, 1, 2.2}, .has_ground = 1};
    for (int i = 0; i < 12; i++) {
        double w = 0.02 * pow(1.7, i);
        double k = tanh(BG_PI * w / 2), unit = BG_ETA0 / 4 / sqrt(2.2);
        expect_within(impedance(solved((bg_section){stack, 1, {w}}), 0), unit / elliptic_ratio(k), 0.002);
        for (int j = 0; j < 4; j++) {
            double s = 0.03 * pow(3.1, j);
            const bg_section_fields *pair = solved((bg_section){stack, 2, {w, w}, {s}});
            expect_within(impedance(pair, 1), unit / elliptic_ratio(k * tanh(BG_PI * (w + s) / 2)), 0.002);
            expect_within(impedance(pair, -1), unit / elliptic_ratio(k / tanh(BG_PI * (w + s) / 2)), 0.002);
        }
    }
    show_worst("stripline");
}
END_TEST

/* Wen 1969 on a deep laminate; and Ghione and Naldi 1987 between two planes, in one dielectric. */
TEST(a_coplanar_line_is_its_conformal_map) {
    for (int i = 0; i < 10; i++) {
        double gap = 0.03 * pow(1.9, i);
        double k = 1 / (1 + 2 * gap), enclosed = tanh(BG_PI / 4 / 0.8) / tanh(BG_PI * (1 + 2 * gap) / 4 / 0.8);
        const bg_stack open = {.h = 200 * (1 + gap), .gap = gap, .er = {9.8, 1, 1}};
        const bg_stack between = {.h = 0.8, .over = 0.8, .lid = 0.8, .gap = gap, .er = {4, 1, 4}, .has_ground = 1};
        expect_within(impedance(solved((bg_section){open, 1, {1}}), 0), BG_ETA0 / 4 / sqrt(5.4) / elliptic_ratio(k),
                      0.002);
        expect_within(impedance(solved((bg_section){between, 1, {1}}), 0), BG_ETA0 / 8 / elliptic_ratio(enclosed),
                      0.002);
    }
    show_worst("coplanar");
}
END_TEST

static double line_figure(const char *options, const char *label) {
    EXPECT_STATUS(0, "bagley line %s", options);
    return number_after(out, label);
}

/* Ansys, as given in Ttl/js_2d_fields; and Polar Si9000 at second hand, whose strip is 0.138 wide below and 0.125 on
 * top, and whose mask is 0.025 thick on the laminate and 0.015 on the metal. Those two are given their means. */
TEST(commercial_solvers_agree) {
    expect_within(line_figure("--er 4.5 --h 1.6mm --w 3mm --f 1GHz --mask 1nm", "impedance"), 49.8, 0.015);
    show_worst("Ansys, microstrip");
    expect_within(number_after(out, "in the metal"), 0.285, 0.1);
    show_worst("Ansys, its loss");
    expect_within(line_figure("--er 4.1 --h 0.2mm --over 0.235mm --lid 0.235mm --w 0.15mm --f 1GHz", "impedance"), 50.2,
                  0.015);
    show_worst("Ansys, stripline");
    expect_within(line_figure("--er 4.3 --h 0.092mm --t 0.041mm --w 0.1315mm --mask 0.02mm --f 1GHz", "impedance"),
                  49.96, 0.015);
    show_worst("Polar, masked");
}
END_TEST

static const char *next_row(const char *line, double *values, size_t count) {
    while (line && !bg_is_digit(*line))
        line = strchr(line, '\n') ? strchr(line, '\n') + 1 : NULL;
    for (size_t i = 0; line && i < count; i++) {
        values[i] = strtod(line, NULL);
        line += strcspn(line, i + 1 < count ? "," : "\n") + 1;
    }
    return line;
}

TEST(pairs_are_those_of_finite_differences) {
    double row[9];
    size_t rows = 0;
    for (const char *at = read_file(text("%s/data/fieldsolver/coupled.csv", root)); (at = next_row(at, row, 9));
         rows++) {
        const bg_section_fields *pair = solved(
            (bg_section){{.h = row[1], .t = row[2], .er = {row[0]}, .has_ground = 1}, 2, {row[3], row[3]}, {row[4]}});
        for (int odd = 0; odd < 2; odd++) {
            expect_within(impedance(pair, 1 - 2 * odd), row[5 + odd], 0.0025); /* the table's own mesh error */
            expect_within(of_mode(pair->filled, 1 - 2 * odd) / of_mode(pair->air, 1 - 2 * odd), row[7 + odd], 0.0025);
        }
    }
    ck_assert_uint_eq(rows, 6);
    show_worst("coupled.csv");
}
END_TEST

TEST(metal_loss_is_that_of_the_table) {
    double row[5];
    size_t rows = 0;
    for (const char *at = read_file(text("%s/data/fieldsolver/metal-loss.csv", root)); (at = next_row(at, row, 5));
         rows++) {
        size_t strips = row[2] > 0 ? 2 : 1;
        const bg_section_fields *fields =
            solved((bg_section){{.h = 1, .t = row[0], .er = {1}, .has_ground = 1}, strips, {row[1], row[1]}, {row[2]}});
        for (size_t odd = 0; odd < strips; odd++)
            expect_within(of_mode(fields->crowding, strips == 1 ? 0 : odd ? -1 : 1), row[3 + odd], 0.01);
    }
    EXPECT(rows > 100, "only %zu rows", rows);
    show_worst("metal-loss.csv");
}
END_TEST

static bg_section random_section(void) {
    bg_section section = {
        {.h = 1, .t = uniform(0.01, 0.3), .er = {uniform(2, 10), uniform(3, 4.5), uniform(2, 5)}, .has_ground = 1},
        1 + below(3)};
    section.stack.mask = below(2) ? uniform(0.01, 0.2) : 0;
    section.stack.over = below(3) ? 0 : uniform(0.2, 2);
    section.stack.lid = below(3) ? 0 : uniform(2, 6);
    section.stack.gap = below(3) ? 0 : pow(10, uniform(-0.7, 0.7));
    for (size_t i = 0; i < section.strips; i++) {
        section.width[i] = pow(10, uniform(-0.7, 0.7));
        section.space[i] = i + 1 < section.strips ? pow(10, uniform(-0.7, 0.7)) : 0;
    }
    return section;
}

TEST(a_finer_mesh_changes_little_and_the_slopes_are_the_slopes) {
    seed(17);
    for (int round = 0; round < 12; round++) {
        bg_section section = random_section(), changed = section;
        bg_section_fields own = *solved(section);
        changed.refinement = 0.7;
        expect_within(own.filled[0], solved(changed)->filled[0], 0.002);
        changed = section;
        changed.stack.er[round % 3] *= 1.0001;
        double slope = (solved(changed)->filled[0] - own.filled[0]) / (0.0001 * section.stack.er[round % 3]);
        EXPECT_NEAR(own.slopes[round % 3][0], slope, 0.001 * slope + 1e-9);
    }
}
END_TEST

/* Each step of a size moves the result by about as much as the step before, while panels come and go. */
TEST(the_result_is_smooth_in_the_sizes) {
    bg_section section = {{.h = 1, .t = 0.1, .mask = 0.08, .er = {4.3, 3.8}, .has_ground = 1}, 1, {0.5}};
    double before = 0, step = 0;
    for (int i = 0; i < 600; i++, section.width[0] *= 1.004) {
        double z = impedance(solved(section), 0);
        EXPECT(i < 2 || fabs((z - before) / step - 1) < 0.03, "a step of %g after one of %g", z - before, step);
        step = z - before;
        before = z;
    }
}
END_TEST

/* The phase of each far end, with the strips driven in this pattern. */
static double complex passed(const bg_network *network, size_t point, const double *pattern) {
    double complex sum = 0;
    for (size_t n = network->ports / 2, i = 0; i < n * n; i++)
        sum += pattern[i / n] * pattern[i % n] * s_of(network, point, n + 1 + i / n, 1 + i % n);
    return sum;
}

TEST_EACH(three_strips_disperse_as_in_the_field_solver, 2) {
    static const char *const boards[] = {"er=9.8 h=1mm t=10um", "er=3.55 h=1mm"}, *const tops[] = {"9G", "12G"};
    static const double patterns[3][3] = {{1, 1.2, 1}, {1, 0, -1}, {1, -1.7, 1}};
    write_file("c.cir", text("* three\n.substrate s %s\nP1 a 0\nP2 b 0\nP3 c 0\nP4 d 0\nP5 e 0\nP6 f 0\n"
                             "X1 a b c d e f strips sub=s w=1.2mm s=0.4mm l=12mm\n.sp lin 3 1G %s\n",
                             boards[_i], tops[_i]));
    EXPECT_STATUS(0, "bagley run c.cir -o section.s6p && bagley run c.cir --field -o fields.s6p");
    const bg_network *section = load_touchstone("section.s6p"), *fields = load_touchstone("fields.s6p");
    for (size_t point = 0; point < 3; point++)
        for (size_t mode = 0; mode < 3; mode++) {
            double radians = 2 * BG_PI * section->hz[point] * 0.012 * (_i ? 1.6 : 2.5) / BG_LIGHT_SPEED;
            expect_within(radians +
                              carg(passed(section, point, patterns[mode]) / passed(fields, point, patterns[mode])),
                          radians, 0.01);
        }
    show_worst("three strips' phases");
}
END_TEST

TEST(the_examples_are_near_their_fields) {
    EXPECT_STATUS(
        0, "bagley run $ROOT/netlists/interdigital.cir --field -o fields.s2p && "
           "bagley compare $ROOT/netlists/interdigital.cir fields.s2p --params s21 --band 2.28G:2.52G --tol-db 0.25");
    EXPECT_STATUS(0, "bagley run $ROOT/netlists/masked-pair.cir --set coat=0 --sweep 1G:5G:3 --field -o fields.s4p && "
                     "bagley compare $ROOT/netlists/masked-pair.cir fields.s4p --set coat=0 --tol 0.05");
}
END_TEST
