/* Noise against closed forms. `shown` runs both solvers. */
#include "support.h"

/* A matched tee of 6.02 dB. */
#define PAD(a, b) "R" #a "1 " #a " m" #a " {50/3}\nR" #a "2 m" #a " " #b " {50/3}\nR" #a "3 m" #a " 0 {200/3}\n"
#define PORTS "* noise\nP1 a 0\nP2 b 0\n.sp list 1G\n"

static double figure_of(const char *cards) {
    write_file("n.cir", text(PORTS "%s", cards));
    return pow(10, creal(shown("n.cir", "nf_db")) / 10);
}

TEST(an_attenuator_has_its_loss_for_a_noise_figure) {
    EXPECT_NEAR(figure_of(PAD(a, b)), 4, 1e-8);
    EXPECT_NEAR(figure_of(PAD(a, b) ".temp -128.15\n"), 1 + 3 * 0.5, 1e-8);
    EXPECT_NEAR(figure_of("T1 a b z0=50 td=0.3n loss=3\n"), pow(10, 0.3), 1e-8);
    EXPECT_NEAR(figure_of("R1 a b 25\n"), 1.5, 1e-8);
    EXPECT_NEAR(figure_of("R1 a b 25 temp=306.85\n"), 2, 1e-8);
    EXPECT_NEAR(figure_of("R1 a b 25 noisy=0\n"), 1, 1e-8);
    EXPECT_NEAR(figure_of("L1 a b 3n\nC1 b 0 1p\n"), 1, 1e-8);
}
END_TEST

/* It is 1 / (the available gain), for a netlist, for its file, and for that file as a block. */
TEST(any_passive_circuit_obeys_thermodynamics) {
    const char *cards = ".substrate s er=4.4 h=1mm tand=0.03\nX1 a m mlin sub=s w=1mm l=50mm\nL1 m n 4n q=10\n"
                        "X2 n b u v mcoupled sub=s w=1mm s=0.2mm l=30mm\nR1 u 0 1e-3\nC1 v 0 1p q=20\n"
                        "X3 n e mlin sub=s w=2mm l=10mm\nT1 b w z0=30 e=180 f=1G loss=0.5\nR2 w 0 400\n";
    double figure = figure_of(cards);
    EXPECT_NEAR(figure, shown("n.cir", "(1-mag(s22)^2)/mag(s21)^2"), 1e-7);
    EXPECT_STATUS(0, "bagley run n.cir -o n.s2p");
    EXPECT_NEAR(shown("n.s2p", "10^(nf_db/10)"), figure, 1e-7);
    EXPECT_NEAR(figure_of("X1 a b snp file=n.s2p\n"), figure, 1e-7);
}
END_TEST

TEST(stages_follow_friis) {
    write_file("amplifier.s2p", "# GHz S MA R 50\n1 0 0 10 0 0 0 0 0\n2 0 0 10 0 0 0 0 0\n1 3 0 0 0.4\n2 3 0 0 0.4\n");
    double own = pow(10, 0.3);
    EXPECT_NEAR(
        figure_of("X1 a x snp file=amplifier.s2p fill=no\n" PAD(x, y) "X2 y b snp file=amplifier.s2p fill=no\n"),
        own + (4 - 1) / 100.0 + (own - 1) / 25, 1e-8);
}
END_TEST

TEST(a_transistor_gives_back_its_own_data) {
    write_file("t.s2p", "# GHz S MA R 50\n1 0.7 -80 6 120 0.05 50 0.6 -40\n2 0.6 -130 4 90 0.07 40 0.5 -60\n"
                        "1 0.8 0.55 35 0.3\n2 1.0 0.45 70 0.25\n");
    double complex optimum = 0.55 * cexp(I * 35 * BG_PI / 180),
                   source = (I * 2 * BG_PI * 4) / (100 + I * 2 * BG_PI * 4);
    double spread = 4 * 0.3 / pow(cabs(1 + optimum), 2);
    EXPECT_NEAR(figure_of("X1 a b snp file=t.s2p\n"), pow(10, 0.08) + spread * 0.55 * 0.55, 1e-8);
    EXPECT_NEAR(shown("n.cir", "sopt"), optimum, 1e-8);
    EXPECT_NEAR(shown("t.s2p", "rn"), 15, 1e-7);
    EXPECT_NEAR(figure_of("L1 a g 4n\nX1 g b snp file=t.s2p\n"),
                pow(10, 0.08) + spread * pow(cabs(source - optimum), 2) / (1 - pow(cabs(source), 2)), 1e-8);
    EXPECT_STATUS(0, "bagley run n.cir --noise -o matched.s2p");
    EXPECT_NEAR(load_touchstone("matched.s2p")->noise[0].minimum_db, 0.8, 1e-8);
    EXPECT_STATUS(0, "bagley run n.cir -o plain.s2p");
    ck_assert_uint_eq(load_touchstone("plain.s2p")->noise_points, 0);
}
END_TEST

TEST(noise_is_a_goal_like_any_other) {
    write_file("n.cir", PORTS ".param r=40\nR1 a b {r}\n.tune r min=1 max=100\n.goal nf_db = 0.791812 tol=1e-5\n");
    EXPECT_STATUS(0, "bagley optimize n.cir -o tuned.cir");
    EXPECT_NEAR(number_after(read_file("tuned.cir"), "r="), 10, 1e-3);
}
END_TEST

TEST(noise_that_is_not_known_is_not_made_up) {
    write_file("gain.s2p", "# GHz S MA R 50\n1 0.1 0 10 0 0.01 0 0.1 0\n");
    EXPECT_STATUS(2, "bagley show gain.s2p --expr nf_db");
    EXPECT_TEXT(err, "noise data");
    write_file("n.cir", PORTS "X1 a b snp file=gain.s2p\n");
    shell("bagley show n.cir --expr nf_db");
    EXPECT_TEXT(err, "noise data");
    EXPECT_STATUS(2, "bagley run $ROOT/netlists/wilkinson.cir --noise");
}
END_TEST

/* Its best source is a short, where the four noise parameters lose their meaning. */
TEST(a_shunt_resistor_keeps_its_noise_through_a_file) {
    write_file("n.cir", "* shunt\nP1 a 0\nP2 a 0\nR1 a 0 50\n.sp list 1G\n");
    EXPECT_STATUS(0, "bagley run n.cir --noise && bagley show n.s2p --expr nf_db");
    EXPECT_TEXT(out, "3.0103");
    EXPECT_STATUS(0, "bagley merge n.s2p:1,2 -o merged.s2p");
    EXPECT_TEXT(err, "the noise data is dropped");
}
END_TEST
