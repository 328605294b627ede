/* Where simulators mean different things by the same text. The values are those that each of them gives. */
#include "support.h"

#define OURS "* t\nP1 a 0\nP2 b 0\n.sp list 1G\n"
#define NGSPICE "* t\nV1 a 0 portnum 1\nV2 b 0 portnum 2\n"
#define QUCS "Pac:P1 a gnd Num=\"1\"\nPac:P2 b gnd Num=\"2\"\n.SP:S Type=\"list\" Values=\"[1 GHz]\"\n"

static double complex series_ohms(const char *netlist) {
    return 100 / s_of(simulate(netlist), 0, 2, 1) - 100;
}

static const struct {
    const char *expression;
    double ours, ngspice;
} expressions[] = {
    {"pwr(-2,3)", -8, 8}, {"2^3^2", 512, 64}, {"(2-5)**3", -27, 27}, {"nint(2.5)", 3, 2},
    {"2*-3^2", -18, 18},  {"-3^2", -9, -9},   {"7%4 + 7 % 5", 5, 5}, {"!0 + !2", 1, 1},
    {"1<>2", 1, 1},       {"2==2<3", 1, 1},   {"pow(-2,3)", -8, -8}, {"ternary_fcn(0,1,2)", 2, 2},
    {"2^-1*4", 2, 2},
};

TEST_EACH(an_expression_has_its_own_simulators_value, BG_COUNT(expressions)) {
    const char *card = text("R1 a b {100+(%s)}\n", expressions[_i].expression);
    EXPECT_NEAR(series_ohms(text(OURS "%s", card)), 100 + expressions[_i].ours, 1e-9);
    EXPECT_NEAR(series_ohms(text(NGSPICE ".sp lin 1 1G 1G\n%s", card)), 100 + expressions[_i].ngspice, 1e-9);
    EXPECT_QUIET();
}

#define CELL ".param w=10\n.subckt cell x y w=20 l=1\nR1 x y {l}\n.ends\n"

static const struct {
    const char *cards;
    double ours, ngspice;
} decks[] = {
    {CELL "X1 a b cell w=30 l={2*w}", 20, 60},
    {CELL "X1 a b cell l={2*w}", 20, 40},
    {"R1 a b 30 tc1=0.01\n.temp 127", 60, 60},
    {"R1 a b 30 tc=0.01,1e-4\n.options temp=137 tnom=37", 90, 90},
    {"R1 a b 30 tc1=0.01\n.temp 50\n.control\nset temp=127\nrun\noption temp=0\n.endc", 60, 60},
};

TEST_EACH(scopes_are_ngspices_only_in_its_decks_and_temperatures_count_in_all, BG_COUNT(decks)) {
    EXPECT_NEAR(series_ohms(text(OURS "%s", decks[_i].cards)), decks[_i].ours, 1e-9);
    EXPECT_NEAR(series_ohms(text(NGSPICE ".sp lin 1 1G 1G\n%s", decks[_i].cards)), decks[_i].ngspice, 1e-9);
    EXPECT_QUIET();
}

static const char *const alike[][2] = {
    {"L1 a 0 8n m=2\nL2 b 0 4n\nK1 L1 L2 0.5", "L1 a 0 4n\nL2 b 0 4n\nK1 L1 L2 {sqrt(0.5)}"},
    {"T1 a 0 b 0 z0=70 nl=0.1", "T1 a b z0=70 td=0.1n"},
    {"T1 a 0 b 0 z0=70", "T1 a b z0=70 td=0.25n"},
    {"T1 a 0 b 0 z0=70 td=0.1n f=2G", "T1 a b z0=70 td=0.1n"},
};

TEST_EACH(ngspices_elements_have_its_defaults, BG_COUNT(alike)) {
    EXPECT_NEAR(series_ohms(text(NGSPICE ".sp lin 1 1G 1G\n%s", alike[_i][0])),
                series_ohms(text(OURS "%s", alike[_i][1])), 1e-9);
}

TEST(ngspices_sweeps_end_where_its_own_do) {
    const bg_network *n = simulate(NGSPICE "R1 a b 1\n.ac dec 2 1Meg 50Meg");
    EXPECT(n->points == 4 && bg_last_hz(n) == 5e7, "the last is %g", bg_last_hz(n));
    EXPECT_NEAR(bg_last_hz(simulate(NGSPICE "R1 a b 1\n.sp dec 1 1Meg 99.9Meg")), 1e8, 1e-6);
    EXPECT_NEAR(bg_last_hz(simulate("* t\nP1 a 0\nR1 a 0 1\n.ac dec 1 1Meg 99.9Meg")), 1e7, 1e-6);
}

static const char *const doubts[][2] = {
    {"R1 a b 4k7", "'4k7' is read as 4700, but ngspice reads it as 4000"},
    {"T1 a 0 b 0 z0=50 f=100MHz", "ngspice reads it as 0.1"},
    {".subckt s p q x=2 r={9*-x+1}\nR1 p q {r}\n.ends\nX1 a b s", "ngspice negates the next plain number"},
    {CELL "X1 a b cell l={2*w} w={w+1}", "ngspice may take its caller's"},
    {"R1 a b {1?0?5:6:7}", "a choice inside a choice"},
    {"R1 a b 1\n.noise v(b) V1 lin 1 1G 1G", "note: noise is computed only when it is asked for"},
};

TEST_EACH(what_differs_from_ngspice_on_purpose_is_said, BG_COUNT(doubts)) {
    simulate(text(NGSPICE ".sp lin 1 1G 1G\n%s", doubts[_i][0]));
    EXPECT_TEXT(messages, doubts[_i][1]);
    EXPECT_TEXT(refusal(NGSPICE "R1 a b 1\n.control\noption rshunt=100\nsp lin 1 1G 1G\n.endc"), "rshunt");
}

static const struct {
    const char *lines;
    double ohms;
} qucs[] = {
    {"R:R a b R=\"-10 dB\"", 0.1},
    {"Eqn:E r=\"50+-10 dB\"\nR:R a b R=\"r\"", 40},
    {".Def:c x y r=\"-20 dB\"\nR:R x y R=\"r\"\n.Def:End\nSub:X a m Type=\"c\" r=\"-1e1dB\"\nSub:Y m b Type=\"c\"",
     0.11},
    {".Def:c x\nR:R x m! R=\"30\"\n.Def:End\nSub:X a Type=\"c\"\nR:R m! b R=\"20\"", 50},
    {"Eqn:E r=\"dB(100)+sign(0)+2*signum(0)+7%4\"\nR:R a b R=\"r\"", 24},
    {"Eqn:E r=\"dB(sqrt(100))\"\nR:R a b R=\"r\"", 20},
    {"Eqn:E r=\"(3<2==2<1) ? 5 : 6\"\nR:R a b R=\"r\"", 5},
    {"Eqn:E r=\"2\\\n*3\" \\\n s=\"r\\\n+1\"\nR:R a \\\n  b\\\n R=\"s\"", 7},
    {"Eqn:E f0=\"0\"\nINDQ:L a b L=\"5 nH\" Q=\"5\" f=\"f0\" Mode=\"Constant\"", 0},
};

TEST_EACH(a_qucs_netlist_has_qucsators_values, BG_COUNT(qucs)) {
    EXPECT_NEAR(creal(series_ohms(text(QUCS "%s\n", qucs[_i].lines))), qucs[_i].ohms, 1e-9);
    EXPECT_QUIET();
}

TEST(a_qucs_block_must_have_its_files_ports) {
    write_file("part.s2p", "# GHz S RI\n1 0.2 0 0.8 0 0.8 0 0.2 0\n");
    EXPECT_TEXT(refusal(QUCS "SPfile:X a gnd File=\"{part.s2p}\"\n"), "X is drawn with 1 port, but 'part.s2p' has 2");
}

TEST(what_differs_from_qucsator_on_purpose_is_said) {
    simulate(QUCS "Eqn:E v=\"3\"\n.Def:c x y\nR:R x y R=\"v\"\n.Def:End\nSub:X a b Type=\"c\"\n");
    EXPECT_TEXT(messages, "'v' is taken from outside the subcircuit");
    simulate(QUCS "Eqn:E r=\"-3<sqrt(2) ? 1 : 2\"\nR:R a b R=\"r\"\n");
    EXPECT_TEXT(messages, "without its sign");
    EXPECT_TEXT(refusal(QUCS "Eqn:E r=\"sqrt(-1)>0 ? 1 : 2\"\nR:R a b R=\"r\"\n"), "no finite value");
}
