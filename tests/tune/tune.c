#include "support.h"

#include <gsl/gsl_cdf.h>

#define LOAD "* t\nP1 a 0\nR1 a 0 {r}\n.sp lin 11 1G 2G\n"

TEST(run_reports_each_goal_with_its_margin) {
    write_file("a.cir", "* t\nP1 a 0\nP2 b 0\nT1 a b z0=50 e=190 f=2G\nR1 b 0 50\n.sp lin 11 1G 2G\n"
                        ".goal vswr(s11) < 2.5\n.goal mag(s(2,1)/s11) >= 1 + 2 from=1.2G to=1.5G weight=2\n"
                        ".goal phase(s21) = -189 at=2GHz tol=2\n.goal re(s22*s22) - im(s22) = 1/9 at=1G\n.goal db(s21) "
                        "= db(s12) at=1G\n");
    EXPECT_STATUS(1, "bagley run a.cir");
    EXPECT_TEXT(out, "met     vswr(s11) < 2.5 from 1 GHz to 2 GHz: 2 at");
    EXPECT_TEXT(out, "margin 0.5\nmissed  mag(s(2,1)/s11) >= 1 + 2 from 1.2 GHz to 1.5 GHz: 2 at");
    EXPECT_TEXT(out, "margin -1\nmet     phase(s21) = -189 within 2 at 2 GHz: -190, margin 1\n");
    ck_assert_int_eq(occurrences(out, "margin 0.01\n"), 2);
    EXPECT_STATUS(0, "test -f a.s2p");
}

TEST(a_quarter_wave_match_is_found_from_a_bad_start) {
    EXPECT_STATUS(0, "bagley optimize $ROOT/netlists/tuning/match.cir -j 1 -o one.cir && bagley optimize "
                     "$ROOT/netlists/tuning/match.cir -j 5 && cmp one.cir match-tuned.cir && bagley run one.cir");
    EXPECT_TEXT(out, "before:\nmissed");
    EXPECT_NEAR(number_after(read_file("one.cir"), " z="), 100, 0.02);
    EXPECT_NEAR(number_after(read_file("one.cir"), " angle="), 90, 0.02);
}

TEST(only_the_values_change_even_in_utf16) {
    const char *form = "* \u00b5 r=1\r\n.PARAM  k = 2 , r =%sk\u03a9 ; r=1\r\nP1 a 0\r\nR1 a 0 {r*k}\r\n.tune r min=1 "
                       "max=1k\r\n.goal mag(s11) < 0 at=1G\r\n.goal re(s11) > 0.9 at=1G";
    write_file("a.txt", text(form, "0.3"));
    write_file("wanted.txt", text(form, "X"));
    EXPECT_STATUS(1, "iconv -f utf-8 -t utf-16 a.txt >a.cir; bagley optimize a.cir -o a.cir");
    EXPECT_TEXT(out, "after:\nmissed");
    EXPECT_STATUS(0, "iconv -f utf-16 -t utf-8 a.cir >b.txt; sed 's/r =[0-9.]*k/r =Xk/' b.txt | cmp - wanted.txt");
    /* The best compromise is a reflection of 0.45. */
    EXPECT_NEAR(number_after(read_file("b.txt"), "r ="), 0.025 * 1.45 / 0.55, 1e-3);
}

TEST(bounds_hold_and_unsolvable_points_are_skipped) {
    write_file("a.cir", LOAD ".param r=10\n.tune r min=5 max=25\n.goal db(s11) < -30\n");
    EXPECT_STATUS(1, "bagley optimize a.cir -o -");
    EXPECT_TEXT(err, "(at its max)");
    EXPECT_NEAR(number_after(out, ".param r="), 25, 0.005);
    write_file("b.cir", "* t\n.substrate s er=4.4 h=1mm\n.param w=5mm\nP1 a 0\nP2 b 0\nX1 a b mlin sub=s w={w} "
                        "l=20mm\n.tune w min=-20mm max=6mm\n.goal db(s11) < -35 at=2G\n");
    EXPECT_STATUS(0, "bagley optimize b.cir -o -");
    EXPECT_NEAR(number_after(out, ".param w="), 1.88, 0.05);
}

TEST(a_fit_recovers_known_parameters) {
    EXPECT_STATUS(0, "bagley run $ROOT/netlists/tuning/fit.cir --set epsr=3.71 --set loss=0.013 -o made.s2p && bagley "
                     "convert made.s2p --z0 75 -o other.s2p &&"
                     "bagley optimize $ROOT/netlists/tuning/fit.cir --to other.s2p -o fitted.cir");
    EXPECT_NEAR(number_after(read_file("fitted.cir"), " epsr="), 3.71, 1e-6);
    EXPECT_NEAR(number_after(read_file("fitted.cir"), " loss="), 0.013, 1e-7);
    write_file("a.cir", LOAD ".param r=60\n.tune r min=50 max=500\n");
    write_file("a.csv", "frequency,parameter,db\n1.5 GHz,S11,-6.0206\n");
    EXPECT_STATUS(0, "bagley optimize a.cir --to a.csv -o -");
    EXPECT_NEAR(number_after(out, ".param r="), 150, 0.01);
}

TEST(an_interrupt_gives_the_best_point_so_far) {
    write_file("a.cir", LOAD ".param r=10\n.tune r min=5 max=25\n.goal db(s11) < -30\n");
    EXPECT_STATUS(1, "timeout --preserve-status -s INT 1 bagley optimize a.cir --starts 1000000 -o b.cir");
    EXPECT_TEXT(err, "interrupted");
    EXPECT_NEAR(number_after(read_file("b.cir"), ".param r="), 25, 0.005);
}

/* |S11| < 0.05 holds for r between these two. */
#define LOW_R (50 * 0.95 / 1.05)
#define HIGH_R (50 * 1.05 / 0.95)

TEST_EACH(a_yield_with_a_closed_form_is_inside_its_interval, 2) {
    double exact =
        _i ? gsl_cdf_ugaussian_P((HIGH_R - 50) / 4) - gsl_cdf_ugaussian_P((LOW_R - 50) / 4) : (HIGH_R - LOW_R) / 20;
    write_file("a.cir", text(LOAD "C1 a 0 {idle}\n.param idle=1e-18 r=50\n.vary idle tol=10%%\n.vary r %s\n.goal "
                                  "mag(s11) < 0.9\n.goal mag(s11) < 0.05 at=1G\n",
                             _i ? "sigma=8%" : "tol=10"));
    EXPECT_STATUS(0, "bagley yield a.cir --trials 20001 -j 1 --csv one.csv >one && bagley yield a.cir --trials 20001 "
                     "-j 3 --csv three.csv --plot spread.svg >three &&"
                     "cmp one three && cmp one.csv three.csv && tr -s ' ' <one");
    double low = number_after(out, "interval "), high = number_after(out, "% to ");
    EXPECT(low < 100 * exact && 100 * exact < high && high - low < 1.5, "%g is not in: %s", exact, out);
    EXPECT_TEXT(out, "1 0.00 % mag(s11) < 0.9");
    EXPECT_TEXT(out, "margin of goal 2\nr ");
    ck_assert(number_after(out, "\nidle tol 1e-19 ") < 0.5);
    EXPECT_TEXT(read_file("one.csv"), "trial,idle,r,goal1_margin,goal2_margin,pass\n1,");
    ck_assert_int_eq(occurrences(read_file("one.csv"), ",1\n"), (int)number_after(out, "%): "));
    EXPECT_TEXT(read_file("spread.svg"), "S11: all trials");
    EXPECT_STATUS(1, "bagley yield a.cir --trials 20001 --seed 2 | cmp - one");
}

TEST(a_board_is_not_redrawn_for_each_trial) {
    write_file("a.cir", "* t\n.param epsr=4\n.substrate s er={epsr} h=1mm\nP1 a 0\nP2 b 0\nX1 a b mlin sub=s z0=50 "
                        "e=90 f=1G\n.vary epsr tol=10%\n.goal phase(s21) = -90 tol=1 at=1G\n");
    EXPECT_STATUS(0, "bagley yield a.cir");
    EXPECT_NEAR(number_after(out, "yield "), 25, 5);
}

TEST(steps_give_a_file_each_and_overlay_in_a_plot) {
    write_file("a.cir", LOAD "C1 a 0 {c}\n.param r=1\n.step param r 50 150 50\n.step param c list 0 1p\n");
    EXPECT_STATUS(
        0,
        "bagley run a.cir -o b.s1p && bagley plot a.cir -o a.svg && bagley run a.cir --set c=2p && ls *.s1p | wc -l");
    ck_assert_str_eq(out, "9\n");
    EXPECT_NEAR(s_of(try_touchstone("x.s1p", read_file("b_r=150_c=0.s1p")), 0, 1, 1), 0.5, 1e-12);
    EXPECT_TEXT(read_file("a.svg"), ">r=100 c=1e-12<");
    EXPECT_STATUS(2, "bagley run a.cir -o -");
}

TEST(run_judges_every_swept_point_and_a_list_only_its_own) {
    write_file("a.cir",
               "* t\nP1 a 0\nP2 a 0\nL1 a m 10u\nC1 m 0 2.5318f\n.goal db(s21) > -3\n.sp lin 100001 0.1G 10G\n");
    EXPECT_STATUS(1, "bagley run a.cir -o /dev/null");
    write_file("b.cir", "* t\nP1 a 0\nT1 a b z0=100 e=180 f=1G\nR1 b 0 50\n.goal mag(s11) < 0.01\n.sp list 1G 2G\n");
    EXPECT_STATUS(0, "bagley run b.cir");
}

TEST_EACH(bounds_may_span_decades, 2) {
    write_file("a.cir", text("* t\n.param c=1p l=4.7n\nP1 a 0\nL1 a b {l}\nC1 b 0 {c}\nR1 b 0 200\n.tune c min=%s "
                             "max=1u\n.tune l min=%s max=1m\n.goal db(s11)<-30 at=1G\n",
                             _i ? "0" : "1f", _i ? "0" : "1p"));
    EXPECT_STATUS(0, "bagley optimize a.cir -o -");
    EXPECT_NEAR(number_after(out, " c=") + I * number_after(out, " l="), (1 + 10 * I) * sqrt(3) / (0.4 * BG_PI), 0.01);
    EXPECT_NO_TEXT(err, "at its");
}

TEST(a_percentage_stays_relative_in_arithmetic_and_a_step_lands_on_0) {
    write_file("a.cir", LOAD
               ".param r=50 c=0\n.vary r tol={2*5%}\n.goal mag(s11) < 0.5 at={r*1Meg}\n.step param c -0.3 0.3 0.1\n");
    EXPECT_STATUS(0, "bagley yield a.cir && bagley run a.cir && test -f a_c=0.s1p");
    EXPECT_TEXT(out, "tol   5 ");
    EXPECT_TEXT(err, "stays at its nominal value");
}

/* The first goal's margin is (r - 10) / 10 and the second's (20 - r) / 20, so the best that they share is a third. */
TEST(margins_are_widened_as_far_as_they_go_and_a_stale_figure_is_dropped) {
    write_file("a.cir", LOAD ".param r=5 ; 5.00 ohm\n.param k=1 ; 1 ohm\n.tune r min=1 max=99\n"
                             ".goal 50*(1+re(s11))/(1-re(s11)) > 10 at=1G\n.goal r < 20 at=1G weight=30\n");
    EXPECT_STATUS(0, "bagley optimize a.cir -o -");
    EXPECT_NEAR(number_after(out, ".param r="), 40 / 3.0, 0.05);
    ck_assert(!strstr(out, "5.00 ohm") && strstr(out, "\n.param k=1 ; 1 ohm\n"));
}

/* The goals leave just room for the spread, but their sizes differ so much that the widest margins are off centre. */
TEST(centring_finds_the_middle_of_what_passes) {
    write_file("a.cir",
               LOAD ".param r=20\n.tune r min=10 max=90\n.vary r tol=9%\n"
                    ".goal 1000*re(s11) > -47.7 at=1G\n.goal re(s11) < 0.9 at=1G\n.goal re(s11)+10 < 10.05 at=1G\n");
    EXPECT_STATUS(0, "bagley optimize a.cir -o plain.cir >log && bagley yield plain.cir");
    double plain = number_after(out, "yield ");
    EXPECT_STATUS(0, "bagley optimize a.cir --yield -j 1 -o b.cir && bagley optimize a.cir --yield -j 3 -o c.cir && "
                     "cmp b.cir c.cir");
    double r = number_after(read_file("b.cir"), ".param r=");
    EXPECT(plain < 80 && 0.91 * r > 50 * 0.9523 / 1.0477 && 1.09 * r < HIGH_R, "%g %% and %g ohm", plain, r);
    EXPECT_TEXT(out, "yield 100.0 % in 2000 trials");
    EXPECT_STATUS(2, "bagley optimize $ROOT/netlists/tuning/match.cir --yield");
    EXPECT_TEXT(err, "nothing in the netlist varies");
}

TEST_EACH(a_value_is_held_to_its_series_and_judged_there, 5) {
    static const struct {
        const char *key;
        double nearest;
        int status;
    } cases[] = {
        {"series=E6", 47, 1}, {"series=e12", 47, 1}, {"series=E24", 51, 0}, {"series=E96", 49.9, 0}, {"grid=7", 49, 0}};
    write_file("a.cir", text(LOAD ".param r=20\n.tune r min=10 max=90 %s\n.goal db(s11) < -35\n", cases[_i].key));
    EXPECT_STATUS(cases[_i].status, "bagley optimize a.cir -o -");
    ck_assert(number_after(out, ".param r=") == cases[_i].nearest);
}

/* The nearest E12 values to the exact 13.8 nH and 1.38 pF miss; a free length of line must make up for them. */
TEST(the_free_values_make_up_for_the_rounded_ones) {
    const char *match =
        "* t\n.param c=1p l=4.7n e=1\nP1 a 0\nL1 a b {l}\nC1 b 0 {c}\nT1 b d z0=100 e={e} f=1G\nR1 d 0 200\n"
        ".tune c min=0.1p max=10p series=E12\n.tune l min=1n max=99n series=E12\n.goal db(s11)<-30 at=1G\n";
    write_file("a.cir", match);
    EXPECT_STATUS(1, "bagley optimize a.cir -o -");
    write_file("a.cir", text("%s.tune e min=0 max=180\n.vary c tol=1%%\n", match));
    EXPECT_STATUS(0, "bagley optimize a.cir --yield -o b.cir && bagley run b.cir --sweep 1G:1G:1");
    EXPECT_STATUS(0, "grep -E 'c=(0.)?(1|1.?2|1.?5|1.?8|2.?2|2.?7|3.?3|3.?9|4.?7|5.?6|6.?8|8.?2)p "
                     "l=(1.?0?|1.?2|1.?5|1.?8|2.?2|2.?7|3.?3|3.?9|4.?7|5.?6|6.?8|8.?2)n' b.cir");
    static const char *const faults[][2] = {{"min=0 max=9 series=E12", "only values above 0"},
                                            {"min=48 max=55 series=E12", "none of its values"},
                                            {"min=1 max=9 series=E13", "series is one of"},
                                            {"min=1 max=9 grid=0", "above 0"}};
    for (size_t i = 0; i < BG_COUNT(faults); i++)
        EXPECT_TEXT(refusal(text(LOAD ".param r=5\n.tune r %s\n", faults[i][0])), faults[i][1]);
}

TEST_EACH(the_usual_tolerance_suits_a_small_quantity, 2) {
    const char *goal = _i ? "delay(s21) = %gn" : "-phase(s21)/360/freq = %gn";
    for (int is_right = 0; is_right < 2; is_right++) {
        write_file("c.cir", text("* line\nP1 a 0\nP2 b 0\nT1 a b z0=50 td=1n\n.sp list 100Meg\n.goal %s\n",
                                 text(goal, is_right ? 1.005 : 1.02)));
        EXPECT_STATUS(is_right ? 0 : 1, "bagley run c.cir");
    }
}
END_TEST

TEST(an_infinite_stability_meets_its_goal) {
    write_file("c.cir", "* one way\nP1 a 0\nP2 b 0\nX1 a b amplifier gain=20\n.sp list 1G\n.goal rollett > 1\n");
    EXPECT_STATUS(0, "bagley run c.cir");
    EXPECT_TEXT(out, "infinite");
}
END_TEST
