#include "support.h"

#define PORTS "Pac:P1 a gnd Num=\"1\" Z=\"50 Ohm\" P=\"0 dBm\"\nPac:P2 b gnd Num=\"2\" Z=\"50 Ohm\"\n"
#define SWEEP ".SP:SP1 Type=\"log\" Start=\"10 MHz\" Stop=\"1 GHz\" Points=\"3\" Noise=\"no\"\n"
#define BOARD "SUBST:S er=\"4.4\" h=\"62 mil\" t=\"18 um\" tand=\"0.02\" rho=\"2e-8\" D=\"1e-6\"\n"
#define OUR_BOARD ".substrate s er=4.4 h=62mil t=18um tand=0.02 rho=2e-8 rough=1um\n"

/* Each beside the same circuit in our own language. The order of nodes is that of qucsator's S-matrices. */
static const char *const pairs[][2] = {
    {"R:R1 a b R=\"0.001 MOhm\"\nL:L1 a gnd L=\"1 mH\" I=\"\"\nC:C1 b gnd C=\"900 fF\" V=\"\"",
     "R1 a b 1k\nL1 a 0 1m\nC1 b 0 0.9p"},
    {"R:R1 a b R=\"100\" Temp=\"36.85\" Tc1=\"0.01\" Tc2=\"0.001\" Tnom=\"26.85\"", "R1 a b 120"},
    {"R:R1 a b R=\"r\"\nR:r1 a B R=\"R\"\nR:R2 B gnd R=\"0\"\nEqn:E r=\"2*R+1k\" R=\"5^2\" Export=\"yes\"",
     "R1 a b 1050\nR2 a 0 25"},
    {"INDQ:L a b L=\"9nH\" Q=\"30\" f=\"1e8\" Mode=\"SquareRoot\"\nCAPQ:C b gnd C=\"2 pF\" Q=\"50\" f=\"1 GHz\"",
     "L1 a b 9n q=30 fq=1e8 qlaw=sqrt\nC1 b 0 2p q=50 fq=1G qlaw=linear"},
    {"MUT:M a b gnd gnd L1=\"4 nH\" L2=\"9 nH\" k=\"0.7\"", "L1 a 0 4n\nL2 b 0 9n\nK1 L1 L2 0.7"},
    {"Tr:T a b gnd gnd T=\"2\"", "X1 a 0 b 0 transformer n=2"},
    {"sTr:T b a gnd c gnd gnd T1=\"2\" T2=\"3\"\nR:R1 c b R=\"10\"",
     "X1 b 0 a 0 transformer n=2\nX2 c 0 a 0 transformer n=-3\nR1 c b 10"},
    {"VCCS:G a b gnd gnd G=\"0.1 S\" T=\"0.1 ns\"", "G1 b 0 a 0 0.1 td=0.1n"},
    {"VCVS:E a b gnd gnd G=\"3\" T=\"0\"", "E1 b 0 a 0 3"},
    {"CCCS:F a b gnd gnd G=\"3\" T=\"1 ns\"", "V1 a 0\nF1 b 0 V1 3 td=1n"},
    {"CCVS:H a b gnd gnd G=\"30 Ohm\" T=\"0\"", "V1 a 0\nH1 b 0 V1 30"},
    {"TLIN:T a b Z=\"70 Ohm\" L=\"100 mm\" Alpha=\"5 dB\"", "T1 a b z0=70 l=0.1 loss=0.5"},
    {"TLIN4P:T a gnd b gnd Z=\"70\" L=\"1 in\" Alpha=\"0 dB\"", "T1 a 0 0 b z0=70 l=25.4mm"},
    {"CTLIN:T a o b gnd Ze=\"80\" Zo=\"30\" L=\"5 mm\" Ere=\"3\" Ero=\"2\" Ae=\"0 dB\" Ao=\"2 dB\"",
     "X1 a o b 0 tcoupled ze=80 zo=30 l=5mm eeffe=3 eeffo=2 alphao=2"},
    {BOARD "MLIN:M a b Subst=\"S\" W=\"1 mm\" L=\"9 mm\" Model=\"Hammerstad\" DispModel=\"Kobayashi\"",
     OUR_BOARD "X1 a b mlin sub=s w=1mm l=9mm dispersion=kobayashi"},
    {".Def:cell p q r=\"1\"\nR:R1 p q R=\"twice\"\nEqn:E twice=\"2*r\"\n.Def:End\nSub:S1 a b Type=\"cell\" r=\"20\"",
     "R1 a b 40"},
    {"Vdc:V a m U=\"1 V\"\nIProbe:P m b\nIdc:I a gnd I=\"1 mA\"\nVProbe:V2 b gnd", "R1 a b 0"},
    {"SPfile:X a b gnd File=\"{part.s2p}\" Data=\"rectangular\" Interpolator=\"linear\" duringDC=\"open\"",
     "X1 a b snp file=part.s2p interp=linear"},
};

TEST_EACH(a_component_is_the_same_circuit_as_ours, BG_COUNT(pairs)) {
    write_file("part.s2p", "# GHz S MA\n0 0.1 0 0.9 0 0.8 0 0.2 0\n1 0.2 30 0.7 -90 0.6 -80 0.1 50\n");
    const bg_network *theirs = simulate(text("# Qucs 0.0.19\n" PORTS SWEEP "%s\n", pairs[_i][0]));
    EXPECT_QUIET();
    EXPECT(largest_difference(theirs, simulate(text("* t\nP1 a 0\nP2 b 0\n.sp dec 1 10Meg 1G\n%s", pairs[_i][1]))) <
               1e-12,
           "they differ");
}

TEST(what_is_skipped_gets_one_note) {
    simulate(
        PORTS SWEEP
        "R:R1 a b R=\"1\"\nEqn:E d=\"dB(S[2,1])\" x=\"twoport(S,'S','A')\"\n.DC:DC1 Temp=\"26\"\n.AC:AC1 Type=\"lin\"");
    ck_assert_int_eq(occurrences(messages, "\n"), 1);
    EXPECT_TEXT(messages, "note: only S-parameters");
}

TEST(what_we_lack_is_named) {
    simulate(PORTS SWEEP BOARD
             "MLIN:M a b Subst=\"S\" W=\"1 mm\" L=\"9 mm\" Model=\"Wheeler\" DispModel=\"Getsinger\"");
    EXPECT_TEXT(messages, "warning: there is no Wheeler model");
    EXPECT_TEXT(messages, "warning: there is no Getsinger dispersion");
    EXPECT_TEXT(refusal(PORTS SWEEP "BJT:T1 a b gnd gnd Type=\"npn\""), "4:5: error: T1 is a transistor or a diode");
    EXPECT_TEXT(refusal(PORTS SWEEP "R:R1 a b R=\"1,5 k\""), "decimal comma");
    EXPECT_TEXT(refusal(PORTS SWEEP "TWIST:T1 a b gnd gnd"), "4:1: error: T1 is a TWIST, which is not supported");
}

TEST(a_parameter_sweep_is_a_step) {
    write_file("swept.net",
               PORTS ".SP:SP1 Type=\"list\" Values=\"[1 GHz; 2 GHz]\"\nR:R1 a b R=\"Rx\"\n"
                     ".SW:SW1 Sim=\"SP1\" Type=\"lin\" Param=\"Rx\" Start=\"100 Ohm\" Stop=\"300 Ohm\" Points=\"2\"\n");
    EXPECT_STATUS(0, "bagley run swept.net");
    EXPECT_NEAR(s_of(try_touchstone("x.s2p", read_file("swept_Rx=100.s2p")), 1, 2, 1), 0.5, 1e-12);
    EXPECT_NEAR(s_of(try_touchstone("x.s2p", read_file("swept_Rx=300.s2p")), 1, 2, 1), 0.25, 1e-12);
}
