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

TEST(parts_can_be_tuned_on_solved_copper_but_not_the_copper) {
    write_file("a.cir", STUB ".tune c min=0.1p max=9p\n.goal phase(s11) = -150 at=1.5G tol=1\n");
    EXPECT_STATUS(0, "bagley optimize a.cir --field -o b.cir && bagley run b.cir --field");
    write_file("a.cir", STUB ".vary l tol=1%\n.goal db(s11) < 0\n");
    EXPECT_STATUS(2, "bagley yield a.cir --field");
    EXPECT_TEXT(err, "cannot be tuned or varied");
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
