#include "support.h"

#include "gerber/gerber.h"

#define HEAD "%FSLAX46Y46*%\n%MOMM*%\n"

static bg_region copper;
static bg_holes holes;

static bool try_file(const char *content, bool is_drill) {
    bg_log *log = fresh_log();
    bg_clipper *clipper = bg_clipper_open(log);
    bg_input input;
    bg_region_free(&copper);
    holes.count = 0;
    bool done = bg_input_open_memory(&input, log, "top", bg_span_of(content)) &&
                (is_drill ? bg_read_drills(&input, &holes) : bg_read_gerber(&input, clipper, &copper));
    bg_input_close(&input);
    bg_clipper_close(clipper);
    return done;
}

/* The area, and the right edge, in millimetres. */
static const struct {
    const char *commands;
    double area, right;
} pictures[] = {
    {HEAD "%ADD10C,2*%\nD10*\nX1000000Y0D03*", BG_PI, 2},
    {HEAD "%ADD10C,2X1*%\nG54D10*\nX0Y0D03*", 0.75 * BG_PI, 1},
    {HEAD "%ADD10C,1*%\nD10*\nX0Y0D02*\nX3000000Y4000000D01*\nX6000000Y8000000*", 10 + BG_PI / 4, 6.5},
    {HEAD "%ADD10R,1X2*%\nD10*\nX0Y0D02*\nX3000000Y1000000D01*", 2 + 6 + 1, 3.5},
    {HEAD "%ADD10O,3X1*%\nD10*\nX0Y0D03*", 2 + BG_PI / 4, 1.5},
    {HEAD "%ADD10P,2X4X45*%\nD10*\nX0Y0D03*", 2, 0.70711},
    {HEAD "%ADD10C,1*%\nD10*\nG75*\nX2000000Y0D02*\nG03X2000000Y0I-2000000J0D01*", 4 * BG_PI, 2.5},
    {HEAD "G75*\nG36*\nX0Y-1000000D02*\nG03*\nX0Y1000000I0J1000000D01*\nG01*\nY-1000000D01*\nG37*", BG_PI / 2, 1},
    {HEAD "G74*\nG36*\nX0Y1000000D02*\nG02X1000000Y0I0J1000000D01*\nG01X0D01*\nY1000000D01*\nG37*", BG_PI / 4, 1},
    {HEAD "%ADD10R,4X4*%\n%ADD11R,2X2*%\n%ADD12R,1X1*%\nD10*\nX0Y0D03*\n%LPC*%\nD11*\nD03*\n%LPD*%\nD12*\nD03*", 13, 2},
    {HEAD "%AMBox*\n0 a comment, with "
          "commas*\n$3=$1x(1+1)/"
          "4*\n21,1,$1,$2,$3,0,90*\n20,1,1,0,0,0,-$3,0*\n1,0,0.5,0,1*%\n%ADD10Box,2X1*%\nD10*\nX0Y0D03*",
     3 - BG_PI / 16, 0.5},
    {HEAD "%AMT*4,1,3,0,0,2,0,0,1,0,0,0*%\n%ADD10T*%\nD10*\nX0Y0D03*", 1, 2},
    {"G04 #@! TF.FileFunction,Copper,L1,Top*\r\n%FSTAX24Y24*MOIN*%\r\n%IPPOS*%\r\n%ADD10R,0.1X0.1*%\r\nD10*X01Y0D03*",
     6.4516, 26.67},
};

TEST_EACH(each_command_draws_its_area, BG_COUNT(pictures)) {
    EXPECT(try_file(text("%s\nM02*\n", pictures[_i].commands), false), "%s", messages);
    EXPECT_NEAR(1e6 * bg_region_area(&copper), pictures[_i].area, 0.004);
    EXPECT_NEAR(1e3 * bg_region_box(&copper).right, pictures[_i].right, 0.001);
}

static const char *const faults[][2] = {
    {HEAD "%ADD10C,1*%\nD10*\nX0Y0D03*\n", "cut short"},
    {HEAD "D10*\nX0Y0D03*\nM02*", "top:4:1: error: no aperture"},
    {HEAD "%SRX2Y2I5J5*%\nM02*", "repeated blocks"},
    {HEAD "%LR45*%\nM02*", "turned"},
    {"%TF.FileFunction,Soldermask,Top*%\n" HEAD "M02*", "not of copper"},
    {HEAD "%AMT*7,0,0,2,1,0.2,0*%\n%ADD10T*%\nM02*", "thermals"},
    {"X0Y0D02*\nM02*", "before the file's format"},
    {HEAD "%ADD10C,1*%\nD10*\nG75*\nX0Y0D02*\nG02X9000000Y0I1000000J0D01*\nM02*", "not on one circle"},
    {HEAD "M02*", "draws no copper"},
    {"M48\nMETRIC\nT1C0.4\n%\nT1\nX1.0Y1.0G85X2.0Y1.0\nM30", "not slots"},
    {"M48\nMETRIC\nT1C0.4\n%\nT2\nX1.0Y1.0\nM30", "top:6:1: error: no tool"},
    {"M48\nMETRIC\nT1C0.4\n%\nT1\nX1.0Y1.0\n", "cut short"},
};

TEST_EACH(what_is_not_understood_is_refused, BG_COUNT(faults)) {
    ck_assert(!try_file(faults[_i][0], faults[_i][0][0] == 'M'));
    EXPECT_TEXT(messages, faults[_i][1]);
}

static const char *const drills[] = {
    "METRIC\nT1C0.508\n; #@! TA.AperFunction,NonPlated,NPTH\nT2C3.0\n%\nG90\nG05\nT1\nX12.7Y-2.54\nT2\nX1.0Y1.0\nT0",
    "INCH,TZ\nT01F00S00C0.0200\n%\nT01\nX5000Y-1000",
    "; FORMAT={3:3/ absolute / metric / suppress trailing zeros}\nMETRIC,LZ\nT1C0.508\n%\nT1\nX0127Y-00254",
};

TEST_EACH(each_way_to_write_a_hole_gives_the_same, BG_COUNT(drills)) {
    EXPECT(try_file(text("M48\n%s\nM30\n", drills[_i]), true) && holes.count == 1, "%s", messages);
    EXPECT_NEAR(1e3 * holes.items[0].centre, 12.7 - 2.54 * I, 1e-9);
    EXPECT_NEAR(1e3 * holes.items[0].diameter, 0.508, 1e-9);
}

TEST(our_own_files_give_the_fields_of_their_netlist) {
    const char *board = "* t\n.substrate s er=3.5 h=0.5mm\nP1 a 0\nP2 z 0\n.sp lin 11 1G 6G\n";
    write_file(
        "a.cir",
        text(
            "%sX1 a b mlin sub=s w=1mm l=4mm\nX2 b c d mtee sub=s w1=1mm w2=1mm w3=1mm\nX3 c z mlin sub=s w=1mm l=4mm\n"
            "X4 d e mlin sub=s w=1mm l=8mm turn=90\nX5 e mvia sub=s d=0.4mm\n",
            board));
    write_file("b.cir",
               text("%sX1 a z copper sub=s file=out/a-F_Cu.gbr drill=out/a.drl x1=0 y1=0 x2=9mm y2=0\n", board));
    EXPECT_STATUS(
        0, "bagley layout a.cir --fab out && bagley run b.cir && bagley compare a.cir b.s2p --field --tol 0.005");
    EXPECT_STATUS(2, "bagley run b.cir -o out/a.drl");
    EXPECT_STATUS(2, "sed 's/x2=9mm/x2=9/' b.cir >c.cir; bagley run c.cir");
    EXPECT_TEXT(err, "from any edge of the copper");
    EXPECT_STATUS(2, "sed 's/ y2=0//' b.cir >c.cir; bagley run c.cir");
    EXPECT_TEXT(err, "needs a value for 'y2'");
}
