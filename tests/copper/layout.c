#include "support.h"

#include "jobs/board.h"

#define BOARD "* t\n.substrate s er=4.4 h=1mm\nP1 a 0\n"
#define LINE(name, nodes, more) "X" name " " nodes " mlin sub=s w=1mm " more "\n"
#define FEED LINE("in", "a b", "l=5mm")

static bg_board_job job;
static bg_netlist *netlist;

static bool try_layout(const char *cards, bg_board_request request) {
    bg_log *log = fresh_log();
    bg_board_job_free(&job);
    bg_netlist_free(netlist, NULL);
    request.etching = BG_USUAL_ETCHING;
    netlist = bg_netlist_read_text(log, "test.cir", bg_span_of(cards));
    return netlist && bg_lay_out_netlist(&job, log, netlist, &request);
}

static const bg_layout *lay_out(const char *cards) {
    EXPECT(try_layout(cards, (bg_board_request){0}), "refused: %.900s", messages);
    return &job.layout;
}

/* Where port 2 is in millimetres, which way it faces, and the copper's area. */
static const struct {
    const char *cards;
    double complex at, outwards;
    double area;
} shapes[] = {
    {LINE("1", "b z", "l=2mm"), 7, 1, 7},
    {LINE("1", "z b", "l={pi*2mm} turn=90"), 9 - 4 * I, -I, 5 + 2 * BG_PI},
    {LINE("1", "b z", "l={pi*2mm} turn=180"), 5 + 4 * I, -1, 5 + 2 * BG_PI},
    {"X1 b z mbend sub=s w=1mm", 5.5 + 0.5 * I, I, 6},
    {"X1 b z mbend sub=s w=1mm side=right mitre=yes", 5.5 - 0.5 * I, -I, 5.5},
    {"X1 z b mbend sub=s w=1mm side=left", 5.5 - 0.5 * I, -I, 6},
    {"X1 b z mbend sub=s w=1mm angle=-90", 5.5 - 0.5 * I, -I, 6},
    {"X1 b c z mtee sub=s w1=1mm w2=3mm w3=2mm", 6 + 1.5 * I, I, 11},
    {"X1 b c z mtee sub=s w1=1mm w2=1mm w3=2mm side=right", 6 - 0.5 * I, -I, 7},
    {"X1 z c b mtee sub=s w1=2mm w2=2mm w3=1mm", 6 - 0.5 * I, -I, 7},
    {"X1 b z c d mcross sub=s w1=1mm w2=2mm w3=3mm w4=1mm", 6 + 1.5 * I, I, 11},
    {"X1 b c z d mcoupled sub=s w=1mm s=0.5mm l=4mm", 9 + 1.5 * I, 1, 13},
    {"X1 b c d z mcoupled sub=s w=1mm s=0.5mm l=4mm side=right", 5 - 1.5 * I, -1, 13},
    {"X1 b c mstep sub=s w1=1mm w2=3mm\nX2 c z mtaper sub=s w1=3mm w2=1mm l=2mm", 7, 1, 9},
    {"X1 b c mgap sub=s w1=1mm w2=1mm s=0.25mm\n" LINE("2", "c z", "l=2mm"), 7.25, 1, 7},
    {"C1 b c 1p size=0603\n" LINE("2", "c z", "l=2mm"), 7.8, 1, 7},
    {"X1 b c z mtee sub=s w1=1mm w2=1mm w3=1mm\nX2 c mradial sub=s w=1mm r=4mm angle=90", 5.5 + 0.5 * I, I,
     5.75 + 4 * BG_PI},
    {"X1 b mvia sub=s d=0.5mm\n" LINE("2", "b z", "l=2mm"), 7, 1, 7},
};

TEST_EACH(each_element_has_its_planes_and_its_area, BG_COUNT(shapes)) {
    const bg_layout *layout = lay_out(text(BOARD FEED "P2 z 0\n%s\n", shapes[_i].cards));
    EXPECT_NEAR(layout->ports.items[0].pin.at, 0, 1e-12);
    EXPECT_NEAR(layout->ports.items[0].pin.outwards, -1, 1e-12);
    EXPECT_NEAR(1e3 * layout->ports.items[1].pin.at, shapes[_i].at, 1e-9);
    EXPECT_NEAR(layout->ports.items[1].pin.outwards, shapes[_i].outwards, 1e-12);
    EXPECT_NEAR(1e6 * bg_region_area(&layout->copper), shapes[_i].area, 0.003);
}

TEST(a_qucs_netlist_lays_out_too) {
    const bg_layout *layout =
        lay_out("# Qucs\nPac:P1 a gnd Num=\"1\"\nSUBST:S er=\"4\" h=\"1 mm\"\n"
                "MLIN:L a b Subst=\"S\" W=\"2 mm\" L=\"9 mm\"\nMVIA:V b gnd Subst=\"S\" D=\"0.5 mm\"\n");
    ck_assert(layout->items.count == 2 && layout->items.items[1].piece.drill == 0.5e-3);
    EXPECT_NEAR(layout->items.items[1].pose.origin, 9e-3, 1e-12);
}

/* A closed walk on a grid, with each side left to be found. */
TEST_EACH(sides_are_found_that_close_a_random_loop, 10) {
    seed(_i);
    size_t columns = 2 + below(4), count = 0;
    double legs[40], height = 0;
    for (size_t k = 0; k < columns; k++) { /* a skyline */
        double next = 3 * (double)(1 + below(4)) + (double)(k % 2);
        legs[count++] = fabs(next - height) < 2 ? (next = height + 3, 3) : fabs(next - height);
        legs[count++] = 4;
        height = next;
    }
    legs[count++] = height;
    double length = 4 * (double)columns;
    const char *cards = text(BOARD FEED "Xt m n0 b mtee sub=s w1=1mm w2=1mm w3=1mm\n" LINE("a", "n0 c0", "l=1mm"));
    for (size_t k = 0; k < count; k++) {
        cards = text("%sXb%zu c%zu d%zu mbend sub=s w=1mm\n" LINE("l%zu", "d%zu c%zu", "l=%gmm"), cards, k, k, k, k, k,
                     k + 1, legs[k] - 1);
        length += legs[k];
    }
    const bg_layout *layout = lay_out(
        text("%sXb c%zu d mbend sub=s w=1mm\n" LINE("z", "d m", "l=%gmm"), cards, count, 4 * (double)columns - 3));
    ck_assert(layout->copper.contours.count == 2);
    EXPECT_NEAR(1e6 * bg_region_area(&layout->copper), 5 + length, 1e-4);
}

TEST(a_loop_that_nearly_closes_leaves_no_crack) {
    const bg_layout *layout = lay_out(
        BOARD FEED "Xt c d b mtee sub=s w1=1mm w2=1mm w3=1mm turn=-10\n" LINE("1", "d c", "l=35.3mm turn=-350"));
    ck_assert(layout->copper.contours.count == 2);
}

static const char *const faults[][2] = {
    {"Xt c d b mtee sub=s w1=1mm w2=1mm w3=1mm\n" LINE("1", "d c", "l=9mm"),
     "loop of Xt, X1 does not close: it misses by 10.000 mm and 0.0 deg"},
    {"Xt c d b mtee sub=s w1=1mm w2=1mm w3=1mm\n" LINE("1", "d c", "l=20mm turn=300"), "and 60.0 degrees"},
    {LINE("1", "b c", "l=5mm") LINE("2", "b d", "l=5mm"), "Xin, X1 and X2 meet at node 'b' with no junction"},
    {"T1 a b z0=50 td=1n", "T1 is an ideal line in a loop"},
    {LINE("1", "b c", "l=9mm turn=270") LINE("2", "c d", "l=9mm"), "copper of X2 overlaps that of Xin"},
    {"X1 b c d e mcoupled sub=s w=0.2mm s=0.2mm l=5mm", "copper of X1 overlaps that of Xin"},
    {"R1 a b 100 size=0402", "leaves a gap of 5.000 mm, and a package of size 0402"},
    {LINE("1", "b c", "l=0.1mm turn=90"), "too short to turn so far"},
    {".substrate other er=3 h=1mm\nX1 b c mlin sub=other w=1mm l=1mm", "different substrates"},
    {"X1 b mradial sub=s w=1mm r=0.5mm", "where its sides meet the feed"},
};

TEST_EACH(what_cannot_be_drawn_says_why, BG_COUNT(faults)) {
    ck_assert(!try_layout(text(BOARD FEED "%s\n", faults[_i][0]), (bg_board_request){0}));
    EXPECT_TEXT(messages, faults[_i][1]);
    EXPECT_NO_TEXT(messages, "test.cir:0");
}

#define U_TURN(gap)                                                                                                    \
    "X1 b c mbend sub=s w=1mm\n" LINE("2", "c d", "l=" gap) "X3 d e mbend sub=s w=1mm\n" LINE("4", "e f", "l=5mm")

static const char *const cautions[][2] = {
    {"X1 b c mlin sub=s w=0.1mm l=1mm", "X1 is 0.1 mm wide, below the minimum width of 0.15 mm"},
    {"X1 b c d e mcoupled sub=s w=1mm s=0.1mm l=5mm", "the gap in X1 is 0.1 mm"},
    {U_TURN("0.1mm"), " is 0.1 mm at"},
    {U_TURN("1.5mm"), "run 1.5 mm apart"},
    {LINE("1", "b 0", "l=1mm"), "drawn as a via"},
    {"T1 b c z0=50 td=1n\n" LINE("1", "c d", "l=1mm"), "T1 has no shape"},
};

TEST_EACH(doubtful_copper_draws_a_warning, BG_COUNT(cautions)) {
    lay_out(text(BOARD FEED "%s\n", cautions[_i][0]));
    EXPECT_TEXT(messages, cautions[_i][1]);
    lay_out(BOARD FEED U_TURN("2.5mm"));
    EXPECT_QUIET();
}

TEST(copper_that_would_only_touch_takes_the_other_side) {
    const bg_layout *layout = lay_out(BOARD FEED U_TURN("0") "P2 f 0\n");
    EXPECT_NEAR(1e3 * layout->ports.items[1].pin.at, 11 + I, 1e-9);
}

TEST(a_ladder_of_parts_gets_lands_and_grounds_that_keep_apart) {
    const bg_layout *layout =
        lay_out(BOARD FEED "C1 b 0 1p\nC2 b 0 1p\nL1 b c 1n\nC3 c 0 1p\nL2 c d 1n\nR2 b c 1k\nP2 d 0\n");
    size_t drills = 0;
    for (size_t i = 0; i < layout->items.count; i++)
        drills += layout->items.items[i].piece.drill > 0;
    ck_assert(drills == 3 && layout->copper.contours.count == 6 && layout->ports.count == 2);
}

TEST(a_thousand_open_sides_are_found) {
    const char *cards = BOARD
        ".subckt fold a b\nX1 a c mbend sub=s w=1mm\n" LINE("2", "c d", "l=3mm") "X3 d e mbend sub=s w=1mm\n" LINE(
            "4", "e b",
            "l=9mm") ".ends\n"
                     ".subckt five a f\nX1 a b fold\nX2 b c fold\nX3 c d fold\nX4 d e fold\nX5 e f fold\n.ends\n" LINE(
                         "in", "a n0", "l=9mm");
    for (int k = 0; k < 50; k++)
        cards = text("%sX%d n%d n%d five\n", cards, k, k, k + 1);
    const bg_layout *layout = lay_out(cards);
    ck_assert(layout->items.count == 1001 && layout->copper.contours.count == 1);
    EXPECT_NEAR(1e6 * bg_region_area(&layout->copper), 9 + 250 * 14, 1e-3);
}

TEST_EACH(launches_end_square_to_the_edge_apart_and_equal, 2) {
    const char *cards = _i ? BOARD "P2 b 0\nP3 c 0\nP4 d 0\nX1 a b c d mcoupled sub=s w=1mm s=0.3mm l=9mm\n"
                           : read_file(text("%s/netlists/bagley-5way-board.cir", root));
    EXPECT(try_layout(cards, (bg_board_request){.with_launches = true, .all_equal = true}), "%s", messages);
    const bg_layout *layout = &job.layout;
    for (size_t i = 0; i < layout->ports.count; i++) {
        const bg_board_port *port = &layout->ports.items[i];
        bg_xy beyond = port->pin.at + 0.25e-3 * port->pin.outwards;
        double from_edge =
            fmin(fmin(fabs(creal(beyond) - layout->board.left), fabs(creal(beyond) - layout->board.right)),
                 fmin(fabs(cimag(beyond) - layout->board.bottom), fabs(cimag(beyond) - layout->board.top)));
        EXPECT_NEAR(from_edge, 0, 1e-8);
        EXPECT_NEAR(cpow(port->pin.outwards, 4), 1, 1e-9);
        EXPECT_NEAR(port->added, layout->ports.items[0].added, 1e-6);
        for (size_t k = 0; k < i; k++)
            ck_assert(bg_length(layout->ports.items[k].pin.at - port->pin.at) > 12e-3);
    }
}

TEST(lines_that_are_equal_by_symmetry_get_no_meander) {
    EXPECT_STATUS(0, "bagley layout $ROOT/netlists/wilkinson-board.cir --launch sma -o plain.gbr");
    EXPECT_STATUS(0, "bagley layout $ROOT/netlists/wilkinson-board.cir --launch sma --equal 2,3 -o equal.gbr");
    EXPECT_STATUS(0, "cmp plain.gbr equal.gbr");

    const char *cards = read_file(text("%s/netlists/wilkinson-board.cir", root));
    EXPECT(try_layout(cards, (bg_board_request){.with_launches = true, .all_equal = true}), "%s", messages);
    EXPECT_NEAR(job.layout.ports.items[1].pin.at, conj(job.layout.ports.items[2].pin.at), 1e-6);
}

TEST(the_command_writes_each_format_or_nothing) {
    EXPECT_STATUS(
        0, "bagley layout $ROOT/netlists/bias-tee.cir --set w=1.2mm -o a.svg -o a.dxf -o a.drl --fab out && ls out");
    EXPECT_TEXT(out, "2        16.800     0.000      0.00     1.200");
    EXPECT_TEXT(out, "bias-tee-Edge_Cuts.gbr");
    EXPECT_TEXT(read_file("a.drl"), "T1C0.400");
    EXPECT_TEXT(read_file("out/bias-tee-F_Mask.gbr"), "%TF.FileFunction,Soldermask,Top*%");
    ck_assert_int_eq(occurrences(read_file("a.dxf"), "POLYLINE\n8\nCOPPER"), 3);
    EXPECT_STATUS(2, "rm -r *; bagley layout $ROOT/netlists/hairpin.cir -o a.svg -o a.png");
    EXPECT_STATUS(2, "bagley layout $ROOT/netlists/branch-line.cir -o a.svg --fab out");
    EXPECT_STATUS(0, "test -z \"$(ls)\"");
}
