#include "support.h"

#define STUB                                                                                                           \
    "* t\n.param c=1p l=9mm\n.substrate s er=3.5 h=0.5mm\nP1 a 0\nX1 a b mlin sub=s w=1mm l={l}\nC1 b 0 {c}\n.sp lin " \
    "11 1G 2G\n"

TEST(unchanged_copper_is_solved_once) {
    write_file("a.cir", STUB ".step param c list 1p 2p 3p\n");
    EXPECT_STATUS(0, "bagley run a.cir --field -v");
    ck_assert_int_eq(occurrences(err, "frequencies solved"), 1);
    write_file("a.cir", STUB ".step param l list 8mm 9mm\n");
    EXPECT_STATUS(0, "bagley plot a.cir --field -v --mesh coarse -o a.svg");
    ck_assert_int_eq(occurrences(err, "frequencies solved"), 2);
    write_file("a.cir", STUB);
    EXPECT_STATUS(0, "bagley show a.cir --field -v --at 1.5GHz");
    ck_assert_int_eq(occurrences(err, "frequencies solved"), 1);
    EXPECT_STATUS(
        0, "bagley run a.cir && bagley compare a.cir a.s1p --field --tol 0.05 && bagley plot a.cir --both -o a.svg");
    EXPECT_TEXT(read_file("a.svg"), "a, fields");
    EXPECT_TEXT(read_file("a.svg"), "a, models");
}

TEST(parts_are_tuned_on_copper_that_is_solved_once) {
    write_file("a.cir", STUB ".tune c min=0.1p max=9p\n.goal phase(s11) = -150 at=1.5G tol=1\n");
    EXPECT_STATUS(0, "bagley optimize a.cir --field -v -o b.cir && bagley run b.cir --field");
    ck_assert_int_eq(occurrences(err, "frequencies solved"), 1);
}

/* With no model of its open end, the circuit puts this stub's notch 3 % too high. The second goal reads a size. */
#define NOTCH                                                                                                          \
    "* t\n.param l=12mm\n.substrate s er=4.4 h=1mm\nP1 a 0\nP2 b 0\nX1 a c mlin sub=s w=2mm l=5mm\n"                   \
    "X2 c d e mtee sub=s w1=2mm w2=2mm w3=2mm\nX3 d b mlin sub=s w=2mm l=5mm\nX4 e f mlin sub=s w=2mm l={l}\n"         \
    ".tune l min=8mm max=20mm\n.goal db(s21) < -35 at=3G\n.goal l < 14mm at=3G\n.sp lin 21 2.5G 3.5G\n"

TEST(copper_is_tuned_until_its_fields_meet_the_goals) {
    write_file("a.cir", NOTCH ".vary l tol=10um\n");
    EXPECT_STATUS(1, "bagley optimize a.cir -o models.cir && bagley run models.cir --field");
    EXPECT_STATUS(0, "bagley optimize a.cir --field -o b.cir && bagley run b.cir --field");
    ck_assert(number_after(out, "fields were solved") <= 5);
    EXPECT_STATUS(0, "bagley yield b.cir --field && bagley yield models.cir --field");
    ck_assert(number_after(out, "yield ") > 90 && strstr(out, "\nyield 0.00 %"));
}

TEST(a_design_meets_its_goals_in_the_fields_of_a_thick_board) {
    EXPECT_STATUS(1, "bagley design 1:2:1 --f0 5.8GHz --laminate FR-4 -o a.cir && bagley run a.cir --field --mesh "
                     "coarse --sweep 5G:6G:3");
    EXPECT_STATUS(0, "bagley design 1:2:1 --f0 5.8GHz --laminate FR-4 --field --mesh coarse -o a.cir && bagley run "
                     "a.cir --field --mesh coarse");
    ck_assert(number_after(out, "fields        solved") <= 8 && number_after(out, "size") < 400);
}

/* A matched line with 1 mW has a peak current of 6.3 mA, which is mostly between 1 and 10 A/m on 1.1 mm. */
TEST(the_picture_of_the_current_has_its_scale) {
    write_file("a.cir", "* <t>\n.substrate s er=3.5 h=0.5mm\nP1 a 0\nP2 b 0\nX1 a b mlin sub=s w=1.1mm l=9mm\n");
    EXPECT_STATUS(0, "bagley layout a.cir --currents 1GHz -o a.svg");
    EXPECT_TEXT(read_file("a.svg"), "&lt;t&gt;");
    EXPECT_TEXT(read_file("a.svg"), ">10 or more<");
    EXPECT_STATUS(2, "bagley layout a.cir --currents 1GHz -o a.gbr");
}

static const char *const refusals[][3] = {
    {"", "X1 a b mlin sub=s w=150mm l=150mm\n.sp list 10G", "use a coarser --mesh"},
    {"", "X1 a b mlin sub=s w=1mm l=3\n.sp list 10G", "wavelengths across"},
    {"", "X1 a b mlin sub=s w=1mm l=1mm\n.sp list 100G", "the field solver stops at"},
    {"", "X1 a b mgap sub=s w1=1mm w2=1mm s=1mm\nR1 b 0 50\n.sp list 1G", "no copper at b"},
    {"", "X1 a b mlin sub=s w=1mm l=1mm\nX2 a b mlin sub=s w=1mm l=1mm\n.sp list 1G", "does not close"},
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
    {"ulimit -v 700000;", "X1 a b mlin sub=s w=35mm l=35mm\n.sp list 10G", "MB of memory"},
#endif
};

TEST_EACH(what_cannot_be_solved_is_refused_with_the_reason, BG_COUNT(refusals)) {
    write_file("a.cir", text("* t\n.substrate s er=3.5 h=0.5mm\nP1 a 0\n%s\n", refusals[_i][1]));
    EXPECT_STATUS(2, "%s bagley run a.cir --field -j 1", refusals[_i][0]);
    EXPECT_TEXT(err, refusals[_i][2]);
    EXPECT_STATUS(1, "test -e a.s1p");
}

TEST(an_interrupt_leaves_the_old_file) {
    write_file("a.cir",
               "* t\n.substrate s er=3.5 h=0.5mm\nP1 a 0\nX1 a b mlin sub=s w=28mm l=28mm\n.sp lin 9 1G 10G\n");
    write_file("a.s1p", "old");
    EXPECT_STATUS(124, "timeout -s INT 0.3 bagley run a.cir --field");
    ck_assert_str_eq(read_file("a.s1p"), "old");
}
