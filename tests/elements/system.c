/* System blocks, and vendors' SPICE, against closed forms or the plain circuit that each stands for. */
#include "support.h"

static const bg_network *with_ports(size_t ports, const char *cards) {
    const char *netlist = text("* t\n.sp list 1G\n%s\n", cards);
    for (size_t i = 1; i <= ports; i++)
        netlist = text("%sP%zu %c 0\n", netlist, i, (char)('a' + i - 1));
    return simulate(netlist);
}

static const struct {
    const char *card;
    size_t ports, row, column;
    double complex s;
} entries[] = {
    {"X1 a b attenuator loss=20", 2, 2, 1, 0.1},
    {"X1 a b amplifier gain=20", 2, 2, 1, 10},
    {"X1 a b amplifier gain=20", 2, 1, 2, 0},
    {"X1 a b amplifier s21=3 z1=100", 2, 1, 1, 1.0 / 3},
    {"X1 a b isolator", 2, 2, 1, 1},
    {"X1 a b isolator", 2, 1, 2, 0},
    {"X1 a b c circulator", 3, 1, 3, 1},
    {"X1 a b c circulator", 3, 3, 1, 0},
    {"X1 a b phaseshifter angle=-90", 2, 2, 1, -I},
    {"X1 a b c d coupler k=0.6", 4, 3, 1, 0.6 * I},
    {"X1 a b c d coupler k=0.6", 4, 2, 1, 0.8},
    {"X1 a b c d hybrid", 4, 4, 1, 0},
    {"X1 a b c biastee", 3, 3, 3, 1},
    {"X1 a 0 b 0 gyrator r=100\nR1 b 0 100", 1, 1, 1, 1.0 / 3}, /* r^2 / 100 */
    {"X1 a 0 b opamp gain=3", 2, 2, 1, 6},                      /* an open input has twice the wave */
    {"X1 a matrix kind=z p11={50+j*100}", 1, 1, 1, 0.5 + 0.5 * I},
    {"X1 a b matrix kind=a p11=1 p12=100 p22=1", 2, 2, 1, 0.5},
    {"X1 a b matrix kind=t p11=0.5 p22=2", 2, 2, 1, 0.5},
    {"X1 a b matrix p21={exp(-s*0.25n)}", 2, 2, 1, -I},
    {"X1 a 0 crystal f=1G l=1m r=25", 1, 1, 1, -1.0 / 3},
};

TEST_EACH(a_block_has_its_textbook_matrix, BG_COUNT(entries)) {
    EXPECT_NEAR(s_of(with_ports(entries[_i].ports, entries[_i].card), 0, entries[_i].row, entries[_i].column),
                entries[_i].s, 1e-9);
}

TEST(an_amplifier_and_an_attenuator_follow_friis) {
    write_file("chain.cir",
               "* t\n.sp list 1G\nP1 a 0\nP2 c 0\nX1 a b amplifier gain=10 nf=3\nX2 b c attenuator loss=10\n");
    EXPECT_NEAR(shown("chain.cir", "nf_db"), 10 * log10(pow(10, 0.3) + 9.0 / 10), 1e-6);
}

#define COPLANAR ".substrate s er=4 h=1mm rho=0\n"
#define STRIP "sub=s w=1mm gap=0.3mm"

static const char *const alike[][2] = {
    {"X1 a b rlcg l=250n c=100p len=0.03", "T1 a b z0=50 td=0.15n"},
    {"O1 a 0 b 0 line\n.model line ltra l=400n c=100p len=0.03", "T1 a b z0={sqrt(4000)} td={0.03*sqrt(4e-17)}"},
    {COPLANAR "X1 a copen " STRIP "\nX2 b cshort " STRIP,
     COPLANAR "X1 a x mlin l=0.4mm " STRIP "\nX2 b 0 mlin l=0.2mm " STRIP},
    {COPLANAR "X1 a b cstep sub=s w1=1mm w2=2mm gap=0.8mm", COPLANAR "X1 b a cstep sub=s w1=2mm w2=1mm gap=0.3mm"},
    {".subckt s p q\nR1 p x 30\nL1 x q 6n\nC1 x 0 1p\n.ends\nX1 a b s m=3", "R1 a x 10\nL1 x b 2n\nC1 x 0 3p"},
    {"G1 b 0 a 0 10m m=2", "G1 b 0 a 0 20m"},
    {".func half(x) {x/2}\n.func both(x,y)=half(x)+y\nR1 a b {both(20,3)}", "R1 a b 13"},
    {".model rm r tc1=0.01\n.temp 127\nR1 a b rm 30", "R1 a b 60"},
    {".model cm cap(c=2 tc1=0.01)\nC1 a b cm 1p temp=77", "C1 a b 3p"},
    {"R1 a b {sqrt(hertz/10Meg)}", "R1 a b 10"},
    {"R1 a b R={2} * {3} * (1+1)", "R1 a b 12"},
    {"L1 a b 5n Rser=2 Rpar=900 Cpar=1p", "L1 a x 5n\nR1 x b 2\nR2 a b 900\nC1 a b 1p"},
    {"C1 a b 5p Rser=2 Lser=1n Rpar=900", "C1 a x 5p\nR1 x y 2\nL1 y b 1n\nR2 a b 900"},
    {"V1 a b 0 Rser=7", "R1 a b 7"},
    {"G1 a b LAPLACE {V(a,b)} = {1/(20+s*3n)}", "R1 a x 20\nL1 x b 3n"},
    {"E1 b 0 a 0 Laplace=2/(1+s/(2*pi*1G))", "E1 b 0 a 0 {sqrt(2)} td=0.125n"},
    {"E1 b 0 FREQ {V(a)} = (100Meg,0,0) (10G,-40,-180)", "E1 b 0 a 0 0.1 td=0.25n"},
    {"B1 a b I=(V(a)-V(b))/25+3", "R1 a b 25"},
    {"V1 a x 0\nB1 x b V=5*I(V1)+2n*ddt(I(V1))", "R1 a x 5\nL1 x b 2n"},
    {".subckt s p q {r=8}\nR1 p q {r}\n.ends\nX1 a b s", "R1 a b 8"},
};

TEST_EACH(a_part_is_the_plain_circuit_that_it_stands_for, BG_COUNT(alike)) {
    const bg_network *part = with_ports(2, alike[_i][0]);
    EXPECT(largest_difference(part, with_ports(2, alike[_i][1])) < 1e-9, "%s differs", alike[_i][0]);
}

TEST(an_undeclared_parameter_is_passed_in_with_a_warning) {
    EXPECT_NEAR(s_of(with_ports(2, ".subckt s p q\nR1 p q {r}\n.ends\nX1 a b s r=100"), 0, 2, 1), 0.5, 1e-12);
    EXPECT_TEXT(messages, "warning: subcircuit 's' declares no parameter 'r'");
}

TEST(a_stray_end_in_a_vendors_subcircuit_is_passed_over) {
    write_file("part.lib", ".subckt s p q\nR1 p q 100\n.end\n.ends\n");
    EXPECT_NEAR(s_of(with_ports(2, ".include part.lib\nX1 a b s"), 0, 2, 1), 0.5, 1e-12);
}
