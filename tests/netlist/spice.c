#include "support.h"

#include <sys/stat.h>

#define REST "P1 a 0\nP2 b 0\n.sp list 1G\n"

static double series_ohms(const char *netlist) {
    return creal(100 / s_of(simulate(netlist), 0, 2, 1) - 100);
}

/* Each is 25 ohms in series, and draws no warning. */
static const char *const spellings[] = {
    "R1 a b 25\n" REST,
    "Power divider test\nR1 a b 25\n" REST,
    "Low pass filter 3\nR1 a b 25\n" REST,
    "It's a pad: 3 dB (nominal\nR1 a b 25\n" REST,
    "\n\n  * comment\nr1 A B 25OHM ; c\n" REST,
    "* t\nR1 a\n* between\n\n+ b $ why\n  + r = 25 // note\n" REST ".end\nrubbish",
    "* t\nR1 a b {x}\n.param x='y/2' y = 2 * (20 + 5), z=1\n" REST,
    "* t\nR1 a b {20 + ; twenty\n+ 5}\n" REST,
    "* t\nR1 a b {-2^2 + 2**3**0 + max(1,27) + (1 > 2 ? 1/0 : 0)}\n" REST,
    "* t\nR1 a b {sqrt(abs(-625))*cos(2*pi)*log(exp(1))}\n" REST,
    "* t\nR1 a b 50 m=2 tc1=0.1\nV1 b c 0\nI1 c 0 1\n" REST,
    "* t\n.param r=5\nX1 a b outer r={r*10}\n.subckt outer p q params: r=1\nX1 p q inner\nX2 p q inner\n.subckt inner "
    "p q r={r}\nR1 p q r\n.ends\n.ends outer\n" REST,
    "* t\nX1 a b mlin\n.subckt mlin gnd q\nR1 gnd q 25\n.ends\n" REST,
    "* t\nX1 (a,m) s\nT1 (m 0) (n,0) z0 50 td 0\nR1 n,b {x+y}\n.param x=10,y=15\n.subckt s (p bus(1))\nV1 p "
    "bus(1)\n.ends\n" REST,
    "* t\nR1 a b 25\n.subckt unused p q\n.param u={agauss(1,2,3)}\nQ1 p q 0 npn\nE1 p q value={v(p)^2}\n.ends\n" REST,
    "* t\n.global b\nX1 a s\n.subckt s p\nR1 p b 25\n.ends\n" REST,
    "* t\nR1 a b 25\n.options reltol=1e-6\n.print ac v(a)\n.model q npn(bf=1)\n.tran 1n 1u\n" REST,
    "* t\nR1 a b 25\nV2 b 0 dc 0 ac 1 portnum 2\nV1 a 0 portnum 1 z0 50\n.control\nshell touch x\nsp lin 1 1G 1G "
    "0\nwrdata x S_1_1\n.endc",
    "$ hspice\nR1 a b R=25\nPOUT b 0 port=2\nPIN a gnd DC 0 AC 1 sin(0 1 1k) z0=50\n.AC LIN 1 1G 1G\n.LIN "
    "format=touchstone filename=x\n",
};

TEST_EACH(many_ways_to_write_one_circuit, BG_COUNT(spellings)) {
    EXPECT_NEAR(series_ohms(spellings[_i]), 25, 1e-9);
    EXPECT_QUIET();
    EXPECT_STATUS(1, "test -e x");
}

TEST(a_mistyped_first_line_is_a_title_with_a_warning) {
    EXPECT_NEAR(series_ohms("R2 a b 2,5\nR1 a b 25\n" REST), 25, 1e-9);
    EXPECT_TEXT(messages, "test.cir:1:1: warning: the first line is taken as the title");
}

TEST(includes_and_libraries_are_relative_to_their_file) {
    ck_assert(mkdir("d\u00e9j\u00e0 \u2013 \u03bc", 0777) == 0);
    write_file("d\u00e9j\u00e0 \u2013 \u03bc/outer.inc", ".lib 'parts.lib' typical\n.end\n");
    write_file("d\u00e9j\u00e0 \u2013 \u03bc/parts.lib",
               ".lib worst\n.param r=1\n.endl\n.LIB typical\n.lib parts.lib common\n.param r=25\n.ENDL\n.lib "
               "common\nR1 a b {r}\n.endl\n");
    EXPECT_NEAR(series_ohms("* t\n.include d\u00e9j\u00e0 \u2013 \u03bc/outer.inc ; c\n" REST), 25, 1e-9);
    write_file("bad.inc", "\nR1 a b 1nH\n");
    EXPECT_TEXT(refusal("* t\n.include \"bad.inc\"\n" REST), "bad.inc:2:8: error");
    EXPECT_TEXT(refusal("* t\n.lib bad.inc fast\n" REST), "has no section 'fast'");
}

TEST(ports_are_numbered_by_key_then_name_then_order) {
    const bg_network *n = simulate("* t\nPb a 0 z0=3\nP2 a 0 z0=2\nPc a 0 z0=4\nP9 a 0 z0=1 port=1\n.sp list 1");
    for (size_t port = 0; port < 4; port++)
        EXPECT_NEAR(n->ohms[port], port + 1, 0);
}

TEST(sweeps) {
    static const struct {
        const char *card;
        size_t points;
        double second, last;
    } sweeps[] = {{"lin 3 0 1G", 3, 5e8, 1e9},
                  {"dec 2 1k 100k", 5, 3162.2776601683795, 1e5},
                  {"oct 1 1 10", 4, 2, 8},
                  {"list 3 1 {1+1}", 3, 2, 3}};
    for (size_t i = 0; i < BG_COUNT(sweeps); i++) {
        const bg_network *n = simulate(text("* t\nP1 a 0\nR1 a 0 1\n.sp %s", sweeps[i].card));
        ck_assert_int_eq(n->points, sweeps[i].points);
        EXPECT_NEAR(n->hz[1], sweeps[i].second, 1e-11);
        EXPECT_NEAR(bg_last_hz(n), sweeps[i].last, 0);
    }
}

static const char *const faults[][2] = {
    {"R1 a b 2,5", "2:9: error: this number has a decimal comma"},
    {"R1 a b 1nH", "2:8: error: '1nH' has the unit of an inductance, but a resistance"},
    {".param x=1nH\nR1 a b {x}", "2:10: error: '1nH' has the unit"},
    {"R1 a b 1 k", "without a space"},
    {"R1 a b 1q", "unknown unit 'q'"},
    {"R1 a b 1e999", "too large"},
    {"R1 a b {1/0}", "no finite value"},
    {"R1 a b {1+", "never closed"},
    {"R1 a b {sqr t(2)}", "there is no parameter 'sqr'"},
    {"R1 a b {sqtr(2)}", "did you mean 'sqrt'"},
    {".param width=1\nR1 a b {widht}", "did you mean 'width'"},
    {".param x={y} y={x}\nR1 a b {x}", "circular"},
    {"C1 a b", "C1 needs a value"},
    {"R1 a b 1\nr1 a b 2", "3:1: error: the name r1 is already used on line 2"},
    {"T1 a b z0=50 dt=1n", "did you mean 'td'"},
    {"T1 a b z0=50 td=1n f=1G", "two ways"},
    {"T1 a b z0=50 e=90", "needs f="},
    {"T1 a b z0=50 z0=60 td=1n", "twice"},
    {"T1 a b z0=0 td=1n", "must be above 0"},
    {"X1 a b mlim", "did you mean 'mlin'"},
    {".substrate fr4 er=4 h=1mm\nX1 a b mlin sub=fr5 w=1mm l=1mm", "did you mean 'fr4'"},
    {".substrate s er=4 h=1mm dispersion=kirshning", "did you mean 'kirschning'"},
    {".subckt s p q\n.ends\nX1 a s", "has 1 nodes, but subcircuit 's' has 2 pins"},
    {".subckt s p q\nX1 p q s\n.ends\nX1 a b s", "recursive"},
    {".subckt s p q", "has no end"},
    {".ends", "no subcircuit to end"},
    {"Q1 a b 0 npn", "Q1 is a transistor"},
    {"E1 b 0 poly(1) a 0 0 1", "not linear"},
    {"K1 L1 R1 0.5\nL1 a 0 1n\nR1 a b 1", "'R1' is not an inductor"},
    {"P4 a 0", "no port 3"},
    {"V3 a 0 dc 0 portnm 3 z0 50", "V3 has no parameter 'z0'"},
    {"B1 b 0 V=V(a)*V(a)", "not linear"},
    {"B1 b 0 I=abs(V(a))", "not linear"},
    {"E1 b 0 FREQ {V(a)} = (2,0,0) (1,0,0)", "must rise"},
    {".func f(x) {f(x)}\nR1 a b {f(1)}", "limit"},
    {".func f(x,y) {x}\nR1 a b {f(1)}", "takes 2 arguments"},
    {"Q1 a b 0 npn\nD2 a b dio", "Q1, D2 are transistors or diodes"},
    {".param unused={nothing}", "no parameter 'nothing'"},
    {"Px a 0 port=1", "both port 1"},
    {".parm x=1", "did you mean '.param'"},
    {".if (1)", "changes the circuit"},
    {".options rshunt=1e9", "changes the circuit"},
    {".control\nalter R1 5\nrun\n.endc", "changes the circuit"},
    {".sp lin 5 2G 1G", "above its stop"},
    {".sp lin 5 1G 1G", "too close"},
    {".sp dec 5 0 1G", "cannot reach 0"},
    {".sp lin 2.5 1G 2G", "must be whole"},
    {".sp list -1", "negative"},
    {".include /dev/zero", "not a regular file"},
    {".goal db(s31) < 1", "there is no S31"},
    {".goal s21 < 1", "is complex"},
    {".tune x min=0 max=1", "there is no parameter 'x'"},
};

TEST_EACH(a_fault_is_named_where_it_is, BG_COUNT(faults)) {
    EXPECT_TEXT(refusal(text("* t\n%s\n" REST, faults[_i][0])), faults[_i][1]);
    ck_assert_int_eq(occurrences(messages, "error:"), 1);
}

TEST(one_run_reports_several_faults_and_each_once) {
    refusal("* t\nQ1 a b c\nR1 a b {no}\nX1 a b s\nX2 a b s\n.subckt s p q\nT1 p q z=5 td=1n\n.ends\n" REST);
    ck_assert_int_eq(occurrences(messages, "error:"), 3);
    refusal(text("* t\n%s" REST, repeated("Q1 a b c\n", 500)));
    ck_assert_int_eq(occurrences(messages, "error:"), BG_MAX_ERRORS);
}

TEST(a_loose_node_draws_a_warning_unless_it_ends_a_line) {
    simulate("* t\nR1 a b 1\nR2 a typo 1\nT1 a stub z0=50 td=1n\n" REST);
    EXPECT_TEXT(messages, "test.cir:3:6: warning: node 'typo' has only one connection");
    EXPECT_NO_TEXT(messages, "stub");
}

TEST(xyce_steps_an_element_by_its_name) {
    write_file("a.cir", "* t\nR1 a b 1\nC1 a 0 1p\n.step R1:R 100 300 200\n.step c1 list 0\n.step temp list 27\n" REST);
    EXPECT_STATUS(0, "bagley run a.cir");
    ck_assert_int_eq(occurrences(err, "warning"), 1);
    EXPECT_TEXT(err, "nothing uses 'temp'");
    EXPECT_NEAR(s_of(try_touchstone("x.s2p", read_file("a_R1=300_c1=0_temp=27.s2p")), 0, 2, 1), 0.25, 1e-12);
}

TEST(what_means_something_else_elsewhere_draws_a_warning) {
    simulate("* t\nR1 a ground {log(10)}\nR2 b ground 1\n.lin\n" REST);
    EXPECT_TEXT(messages, "HSPICE takes it for ground");
    EXPECT_TEXT(messages, "in Xyce it is base 10");
}
