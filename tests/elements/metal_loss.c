#include "support.h"

#include "elements/calculator.h"

#define COPPER 1.72e-8

/* The resistance over the surface resistance, in 1/mm, from a line's loss in air. */
static double resistance_of(bg_line_figures line, double hz, double rho) {
    return 2 * line.z * line.conductor_db / BG_DB_PER_NEPER / sqrt(BG_PI * hz * BG_MU0 * rho) / 1e3;
}

TEST(single_and_coupled_lines_have_the_metal_loss_of_a_field_solution) {
    const double hz = 1e9, rho = 1e-16; /* a skin so thin that each shape's metal is thick */
    size_t rows = 0;
    double worst[2] = {0, 0};
    for (const char *line = read_file(text("%s/data/fieldsolver/metal-loss.csv", root)); (line = strchr(line, '\n'));
         line++) {
        enum { T, W, S, EVEN, ODD, COLUMNS };
        double x[COLUMNS];
        char *at = (char *)line + 1;
        if (!bg_is_digit(*at))
            continue;
        for (size_t i = 0; i < COLUMNS; i++, at++)
            x[i] = strtod(at, &at);
        bg_board_values board = {{1, 1e-3, x[T] / 1e3, 0, rho, 0, 1e9, BG_NO_DISPERSION}, {1, 1, 1, 1, 1, 1, 1, 1}};
        bg_calculator calculator;
        ck_assert(bg_calculator_start(&calculator, fresh_log(), &board, hz));
        bg_line_figures modes[2];
        modes[0] = modes[1] = bg_calculate_line(&calculator, x[W] / 1e3);
        if (x[S] > 0)
            bg_calculate_pair(&calculator, x[W] / 1e3, x[S] / 1e3, &modes[0], &modes[1]);
        for (size_t odd = 0; odd < 2; odd++)
            worst[x[S] > 0] = fmax(worst[x[S] > 0], fabs(resistance_of(modes[odd], hz, rho) / x[EVEN + odd] - 1));
        bg_calculator_free(&calculator);
        rows++;
    }
    if (getenv("SHOW_ERRORS"))
        printf("metal loss, %zu shapes: single %.4f, coupled %.4f\n", rows, worst[0], worst[1]);
    ck_assert_int_gt(rows, 150);
    EXPECT(worst[0] < 0.015 && worst[1] < 0.03, "off by %g and %g", worst[0], worst[1]);
}

/* Wheeler's rule on a finite-difference solution, at 5 GHz; the last is from Ansys, at 1 GHz. */
static const struct {
    const char *line;
    double db_per_metre;
} known[] = {{"--w 0.15mm --h 0.1mm --er 4.2 --f 5GHz", 7.59},
             {"--w 1.1mm --h 0.508mm --er 3.55 --f 5GHz", 1.61},
             {"--w 2.2mm --h 0.787mm --er 2.5 --f 5GHz", 0.892},
             {"--w 0.3mm --h 1.6mm --er 4.4 --f 5GHz", 1.51},
             {"--w 3mm --h 1.6mm --er 4.5 --f 1GHz", 0.285}};

TEST_EACH(real_lines_have_the_loss_that_other_solvers_find, BG_COUNT(known)) {
    EXPECT_STATUS(0, "bagley line --dispersion none %s", known[_i].line);
    EXPECT_NEAR(number_after(out, "in the metal") / known[_i].db_per_metre, 1, 0.03);
}

TEST(metal_much_thinner_than_its_skin_has_its_plain_resistance) {
    const bg_network *n = simulate(
        "* t\n.substrate s er=1 h=1mm t=50nm\nP1 a 0\nX1 a 0 mlin sub=s w=1mm l=0.1mm\n.sp list 0 1Meg 100Meg");
    for (size_t k = 0; k < n->points; k++) {
        double complex s = s_of(n, k, 1, 1);
        EXPECT_NEAR(creal(50 * (1 + s) / (1 - s)) / (COPPER * 0.1 / 50e-9), 1, 0.001);
    }
}

TEST(the_calculator_prints_the_permittivity_that_the_phase_shows) {
    EXPECT_STATUS(0, "bagley line --er 4.2 --h 0.1mm --w 0.15mm --tand 0.02 --f 100MHz");
    const bg_network *n = simulate(text("* t\n.substrate s er=4.2 h=0.1mm tand=0.02\nP1 a 0\nP2 b 0\n"
                                        "X1 a b mlin sub=s w=0.15mm l=0.3\n.sp list 100Meg"));
    double complex r = s_of(n, 0, 1, 1), t = s_of(n, 0, 2, 1);
    double radians = fabs(cimag(cacosh((1 - r * r + t * t) / (2 * t))));
    EXPECT_NEAR(number_after(out, "permittivity"), pow(radians / 0.3 * BG_LIGHT_SPEED / (2 * BG_PI * 1e8), 2), 1e-5);
}
