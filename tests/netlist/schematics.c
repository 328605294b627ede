/* Schematics, each against a netlist of the same circuit in our own language. */
#include "support.h"

/* Port 1 is at (0, 0) and port 2 at (200, 0). */
#define PORTS                                                                                                          \
    "<Pac P1 1 0 30 0 0 0 1 \"1\" 1 \"50 Ohm\" 1>\n<GND * 1 0 60 0 0 0 0>\n"                                           \
    "<Pac P2 1 200 30 0 0 0 1 \"2\" 1 \"50 Ohm\" 1>\n<GND * 1 200 60 0 0 0 0>\n"
#define SWEEP "<.SP SP1 1 0 0 0 0 0 0 \"lin\" 1 \"1 GHz\" 1 \"2 GHz\" 1 \"3\" 1 \"no\" 0>\n"
#define WIRE(ends) "<" ends " \"\" 0 0 0 \"\">\n"
#define LABEL(ends, name) "<" ends " \"" name "\" 0 0 0 \"\">\n"
/* To a part at (100, 0). */
#define LEADS WIRE("0 0 70 0") WIRE("130 0 200 0")
#define MIDDLE " 1 100 0 0 0 0 0 "
#define BOARD "<SUBST S 1 0 0 0 0 0 0 \"4\" 1 \"1 mm\" 1 \"35 um\" 1 \"0\" 1 \"0\" 1 \"0\" 1>\n"
#define OUR_BOARD ".substrate s er=4 h=1mm rho=0\n"

static const char *sheet(const char *symbol, const char *components, const char *wires, const char *diagrams) {
    return text("<Qucs Schematic 0.0.19>\n<Properties>\n</Properties>\n<Symbol>\n%s</Symbol>\n<Components>\n%s"
                "</Components>\n<Wires>\n%s</Wires>\n<Diagrams>\n%s</Diagrams>\n",
                symbol, components, wires, diagrams);
}

static const char *two_port(const char *components, const char *wires) {
    return sheet("", text(PORTS SWEEP "%s\n", components), wires, "");
}

static void expect_same(const char *schematic, const char *cards) {
    const bg_network *drawn = simulate(schematic);
    double difference = largest_difference(drawn, simulate(text("* t\nP1 a 0\nP2 b 0\n.sp lin 3 1G 2G\n%s\n", cards)));
    EXPECT(difference < 1e-9, "it is %g from %s", difference, cards);
}

static const char *const in_the_middle[][2] = {
    {"<R R1" MIDDLE "\"20 Ohm\" 1 \"26.85\" 0 \"US\" 0>", "R1 a b 20"},
    {"<Rus R1" MIDDLE "\"20\" 1 \"european\" 0>", "R1 a b 20"},
    {"<R R1" MIDDLE "\"20\" 1 \"126.85\" 0 \"0.01\" 0 \"0\" 0 \"26.85\" 0 \"US\" 0>", "R1 a b 40"},
    {"<R R1 0 100 0 0 0 0 0 \"20\" 1>", ""},
    {"<R R1 2 100 0 0 0 0 0 \"20\" 1>", "R1 a b 0"},
    {"<R R1 5 100 0 0 0 0 0 \"2*x\" 1>\n<Eqn E 1 0 0 0 0 0 0 \"x=4\" 1 \"d=dB(S[2,1])\" 1 \"yes\" 0>", "R1 a b 8"},
    {"<L L1" MIDDLE "\"lx\" 1>\n<SpicePar A 1 0 0 0 0 0 0 \"LX={2*base}\" 1 \"base=1n\" 1>", "L1 a b 2n"},
    {"<C C1" MIDDLE "\"c\" 1>\n<.Opt O 1 0 0 0 0 0 0 \"Sim=SP1\" 0 \"Var=c|yes|2e-12|1e-12|9e-12|E12\" 0>",
     "C1 a b 2p"},
    {"<Amp X" MIDDLE "\"10\" 1 \"50\" 0 \"50\" 0 \"3 dB\" 0>", "X1 a b amplifier gain=20"},
    {"<Amp X 1 100 0 0 0 0 2 \"10\" 1>", "X1 b a amplifier gain=20"},
    {"<Attenuator X" MIDDLE "\"7 dB\" 1 \"60 Ohm\" 0>", "X1 a b attenuator loss=7 z0=60"},
    {"<Isolator X" MIDDLE "\"40\" 1 \"70\" 0>", "X1 a b isolator z1=40 z2=70"},
    {"<PShift X" MIDDLE "\"50\" 1 \"60\" 0>", "X1 a b phaseshifter angle=50 z0=60"},
    {"<Circulator X" MIDDLE "\"50\" 0 \"50\" 0 \"50\" 0>\n<GND * 1 100 30 0 0 0 0>", "X1 a b 0 circulator"},
    {"<Circulator X 1 100 0 0 0 1 2>\n<GND * 1 100 30 0 0 0 0>", "X1 b a 0 circulator"},
    {"<Hybrid X" MIDDLE "\"90\" 0>\n<GND * 1 100 -30 0 0 0 0>", "X1 a b c 0 hybrid"},
    {"<BiasT X" MIDDLE "\"1 uH\" 0 \"1 uF\" 0>", "R1 a b 0"},
    {"<Switch X" MIDDLE "\"on\" 0 \"1 ms\" 0 \"7\" 0 \"1e3\" 0>", "R1 a b 7"},
    {"<RFEDD2P X" MIDDLE "\"A\" 0 \"open\" 0 \"1\" 0 \"S*2e-9\" 0 \"0\" 0 \"1\" 0>", "L1 a b 2n"},
    {"<RFEDD X" MIDDLE "\"Z\" 0 \"2\" 0 \"open\" 0 \"10\" 0 \"0\" 0 \"0\" 0 \"j*F*2*pi*1e-9\" 0>",
     "R1 a 0 10\nL1 b 0 1n"},
    {"<RLCG X" MIDDLE "\"0\" 1 \"250e-9\" 1 \"100e-12\" 1 \"0\" 1 \"30 mm\" 1>", "T1 a b z0=50 td=0.15n"},
    {"<COAX X" MIDDLE "\"2\" 1 \"2e-8\" 0 \"1\" 0 \"3 mm\" 0 \"1 mm\" 0 \"0.1\" 1 \"1e-3\" 0>",
     "X1 a b coax er=2 rho=2e-8 dout=3mm d=1mm l=0.1 tand=1e-3"},
    {BOARD "<CLIN X" MIDDLE "\"S\" 1 \"1 mm\" 1 \"0.3 mm\" 1 \"9 mm\" 1 \"Air\" 0 \"yes\" 0>",
     OUR_BOARD "X1 a b mlin sub=s w=1mm gap=0.3mm l=9mm ground=no"},
    {BOARD "<CSTEP X" MIDDLE "\"S\" 1 \"1 mm\" 1 \"2 mm\" 1 \"3 mm\" 1 \"Metal\" 0>",
     OUR_BOARD "X1 a b cstep sub=s w1=1mm w2=2mm gap=1mm"},
    {BOARD
     "<MRSTUB X 1 70 -10 0 0 0 0 \"S\" 1 \"1 mm\" 0 \"9 mm\" 1 \"60\" 1>\n<MVIA V 1 110 0 0 0 0 2 \"S\" 1 \"1 mm\" 1>",
     OUR_BOARD "X1 a mradial sub=s w=1mm r=9mm angle=60\nX2 b 0 mvia sub=s d=1mm"},
    {"<R_SPICE load" MIDDLE "\"rm\" 1 \"+ 0.01k\" 0 \"\" 0 \"\" 0 \"\" 0 \"2\" 0 \"R\" 0>\n"
     "<SpiceModel M 1 0 0 0 0 0 0 \".model rm res(r=2)\" 1 \"Line_2=\" 0>",
     "R1 a b 20"},
    {"<gNL G1" MIDDLE "\"P2.1 0 0.01\" 1>", "G1 a b b 0 0.01"},
    {"<L Pri" MIDDLE "\"5n\" 1>\n<L Sec" MIDDLE "\"7N\" 1>\n<K_SPICE K1 1 0 0 0 0 0 0 \"LPri\" 1 \"LSec\" 1 \"0.3\" 1>",
     "L1 a b 5n\nL2 a b 7n\nK1 L1 L2 0.3"},
    {"<R_SPICE R1" MIDDLE
     "\"rm 10\" 1>\n<SpiceModel M 1 0 0 0 0 0 0 \".model rm res\" 1 \"\" 0 \"\" 0 \"\" 0 \"Line_5=+ r=3\" 0>",
     "R1 a b 30"},
    {"<C_SPICE C1" MIDDLE "\"{f(1P)}\" 1>\n<SpiceFunc F 1 0 0 0 0 0 0 \"f(x)={3*x}\" 1>", "C1 a b 3p"},
    {"<Lib Y 1 100 0 0 0 0 0 \"Crystal\" 0 \"Crystal\" 0 \"1.5 GHz\" 1 \"1e-6\" 1 \"1p\" 1 \"5\" 1>\n"
     "<R R1 2 30 0 0 0 0 0>\n<R R2 2 170 0 0 0 0 0>",
     "X1 a b crystal f=1.5G l=1u cp=1p r=5 rp=50Meg"},
};

TEST_EACH(a_component_is_its_element, BG_COUNT(in_the_middle)) {
    expect_same(two_port(in_the_middle[_i][0], LEADS), in_the_middle[_i][1]);
}

/* Where the pins of a source's input (+, -) and output (+, -) come to lie, for each mirror and turn. */
static const int poses[8][4][2] = {
    {{-1, -1}, {-1, 1}, {1, -1}, {1, 1}}, {{-1, 1}, {1, 1}, {-1, -1}, {1, -1}}, {{1, 1}, {1, -1}, {-1, 1}, {-1, -1}},
    {{1, -1}, {-1, -1}, {1, 1}, {-1, 1}}, {{-1, 1}, {-1, -1}, {1, 1}, {1, -1}}, {{1, 1}, {-1, 1}, {1, -1}, {-1, -1}},
    {{1, -1}, {1, 1}, {-1, -1}, {-1, 1}}, {{-1, -1}, {1, -1}, {-1, 1}, {1, 1}},
};

TEST_EACH(pins_follow_mirror_and_turns_and_labels_join_them, 8) {
    static const char *const names[] = {"in", "gnd", "out", "0"};
    const char *wires = LABEL("0 0 0 0", "in") LABEL("200 0 200 -10", "out");
    for (size_t i = 0; i < 4; i++) {
        int x = 500 + 30 * poses[_i][i][0], y = 500 + 30 * poses[_i][i][1];
        wires = text("%s<%d %d %d %d \"%s\" 0 0 0 \"\">\n", wires, x, y, x, y, names[i]);
    }
    expect_same(two_port(text("<VCVS E 1 500 500 0 0 %d %d \"3\" 1 \"0\" 0>", _i / 4, _i % 4), wires), "E1 b 0 a 0 3");
}

TEST(a_wire_that_passes_over_a_pin_does_not_touch_it) {
    expect_same(two_port("<GND * 1 100 0 0 0 0 0>", WIRE("0 0 200 0")), "R1 a b 0");
}

TEST(coupled_coils_are_read_from_their_values_or_their_lists) {
    const char *plain = "L1 a 0 5n\nL2 b 0 7n\nK1 L1 L2 0.3";
    expect_same(two_port("<MUTX T 1 100 30 0 0 0 0 \"2\" 0 \"5 nH\" 0 \"7 nH\" 0 \"0.3\" 0>",
                         WIRE("0 0 90 0") WIRE("110 0 200 0") WIRE("0 60 90 60") WIRE("110 60 200 60")),
                plain);
    expect_same("Pac:P1 a gnd Num=\"1\"\nPac:P3 b gnd Num=\"3\"\n.SP:S Type=\"lin\" Start=\"2 GHz\" Stop=\"1 GHz\" "
                "Points=\"3\"\nMUTX:T a gnd b gnd L=\"[5 nH;7 nH]\" k=\"[1;0.3;0.3;1]\"\n",
                plain);
}

#define SERIES_PART                                                                                                    \
    "<Port B 1 60 0 0 0 0 0 \"2\" 1>\n<Port A 1 0 0 0 0 0 0 \"1\" 1>\n<Isolator I 1 30 0 0 0 0 0 \"z\" 1>\n" SWEEP

TEST(a_subcircuit_has_its_own_symbol_and_parameters_or_a_box) {
    write_file("own.sch", sheet("<.PortSym -30 0 2 0>\n<.PortSym 30 0 1 0>\n<.ID 0 0 SUB \"1=Type=30=ohms=\">\n",
                                SERIES_PART "<Eqn E 1 0 0 0 0 0 0 \"z=Type\" 1>\n", "", ""));
    expect_same(two_port("<Sub S" MIDDLE "\"own.sch\" 0>", LEADS), "X1 b a isolator z1=30");
    expect_same(two_port("<Sub S" MIDDLE "\"own\" 0 \"2*20\" 1>", LEADS), "X1 b a isolator z1=40");
    write_file("box.sch", sheet("", SERIES_PART "<Eqn E 1 0 0 0 0 0 0 \"z=70\" 1>\n", "", ""));
    write_file("outer.sch", sheet("",
                                  "<Port A 1 0 0 0 0 0 0 \"1\" 1>\n<Port B 1 60 0 0 0 0 0 \"2\" 1>\n"
                                  "<Sub S 1 30 0 0 0 0 0 \"C:\\old\\box.sch\" 0>\n",
                                  "", ""));
    expect_same(two_port("<Sub S" MIDDLE "\"outer.sch\" 0>", LEADS), "X1 a b isolator z1=70");
}

TEST(a_spice_file_is_a_part_and_so_is_a_device_of_a_library) {
    write_file("part.cir", "a title\n.subckt inner 1 2\nR1 1 2 1M\n.ends\n.subckt part 2 1 r=1\nX1 1 x inner\n"
                           "R1 x 2 {r}\nC1 2 0 1p\n.ends\n");
    expect_same(two_port("<SPICE X1" MIDDLE "\"part.cir\" 1 \"_net1,_net2\" 0 \"yes\" 0 \"none\" 0 \"r=9\" 0>", LEADS),
                "R1 a b 9.001\nC1 b 0 1p");
    expect_same(two_port("<SPICE X1" MIDDLE "\"part.cir\" 1 \"_net1,_net2\" 0>", LEADS WIRE("100 30 0 0")),
                "R1 a b 1.001\nC1 b a 1p");
    write_file("parts.lib", ".subckt part p q r=1\nR1 p q {r}\nC1 p 0 1p\n.ends\n");
    expect_same(two_port("<SpLib X1" MIDDLE "\"parts.lib\" 0 \"PART\" 1 \"auto\" 0 \"r=4\" 1>", LEADS),
                "R1 a b 4\nC1 a 0 1p");
    EXPECT_STATUS(0, "mkdir parts && printf '<.PortSym 30 0 1 0>\\n<.PortSym -30 0 2 0>\\n' >parts/parts.sym");
    expect_same(two_port("<SpLib X1" MIDDLE "\"parts.lib\" 0 \"part\" 1 \"auto\" 0>", LEADS), "R1 a b 1\nC1 b 0 1p");
}

TEST(a_library_gives_its_part_as_a_netlist_or_as_spice) {
    write_file("mine.lib",
               "<Qucs Library 0.0.19 \"mine\">\n<DefaultSymbol>\n<.PortSym -30 0 1 0>\n<.PortSym 30 0 2 0>\n"
               "<.ID 0 0 Y \"1=r=5==\">\n</DefaultSymbol>\n"
               "<Component one>\n<Model>\n.Def:mine_one p q r=\"5\"\nR:R1 p q R=\"r\"\n.Def:End\n</Model>\n"
               "</Component>\n<Component two>\n<Spice>* t\n.subckt mine_two gnd p q r=5\nR1 p q {2*r}\n"
               ".ends\n</Spice>\n</Component>\n");
    write_file(
        "more.lib",
        "<DefaultSymbol>\n<.PortSym -30 0 1 0>\n<.PortSym 30 0 2 0>\n</DefaultSymbol>\n<Component a-1>\n"
        "<Model>\n.Def:more_a_1 p q\n.Def:End\n</Model>\n<Spice>\n.subckt more_a_1 gnd p q\nX1 p q helper\n"
        "T1 p 0 q 0 z0=50 td=1n IC=0, 0, 0, 0\n.ends\n.subckt helper p q\nR1 p q 9\n.ends\n</Spice>\n</Component>\n");
    expect_same(two_port("<Lib Y" MIDDLE "\"more\" 0 \"a-1\" 0>", LEADS), "R1 a b 9\nT1 a b z0=50 td=1n");
    expect_same(two_port("<Lib Y" MIDDLE "\"/home/a/mine\" 0 \"one\" 0 \"8\" 1>", LEADS), "R1 a b 8");
    expect_same(two_port("<Lib Y" MIDDLE "\"mine\" 0 \"two\" 0 \"8\" 1>", LEADS), "R1 a b 16");
}

TEST(the_longest_tail_of_a_path_is_taken_and_named) {
    EXPECT_STATUS(0, "mkdir -p work/sheets work/data");
    write_file("work/sheets/pad.s2p", "# GHz S RI\n0 0 0 0.1 0 0.1 0 0 0\n3 0 0 0.1 0 0.1 0 0 0\n");
    write_file("work/data/pad.s2p", "# GHz S RI\n0 0 0 0.5 0 0.5 0 0 0\n3 0 0 0.5 0 0.5 0 0 0\n");
    write_file("work/sheets/a.sch",
               two_port("<SPfile X" MIDDLE "\"C:/Users/me/data/pad.s2p\" 1 \"rectangular\" 0 \"linear\" 0 \"open\" 0 "
                        "\"2\" 0>\n<GND * 1 100 30 0 0 0 0>",
                        LEADS));
    EXPECT_NEAR(shown("work/sheets/a.sch", "s21"), 0.5, 1e-12);
    EXPECT_TEXT(err, "a.sch:12:28: note: there is no file at this path, so 'work/sheets/../data/pad.s2p' is taken");
}

TEST(a_file_s_name_keeps_the_bytes_that_decoding_changes) {
    const char *names[] = {"dash\u2013.sch", "space\u00a0.sch", "hidden\u200b.sch", "latin\xb5.sch"};
    for (size_t i = 0; i < BG_COUNT(names); i++) {
        write_file(names[i], sheet("",
                                   "<Port A 1 0 0 0 0 0 0 \"1\" 1>\n<Port B 1 200 0 0 0 0 0 \"2\" 1>\n"
                                   "<R R1" MIDDLE "\"7\" 1>\n",
                                   LEADS, ""));
        expect_same(two_port(text("<Sub S" MIDDLE "\"%s\" 0>", names[i]), LEADS), "R1 a b 7");
    }
}

TEST(a_sweep_steps_a_variable_or_else_the_component_of_that_name) {
    const char *step = "<.SW W 1 0 0 0 0 0 0 \"SP1\" 1 \"list\" 1 \"R1\" 1 \"1\" 0 \"2\" 0 \"[100; 300]\" 1>";
    for (int is_variable = 0; is_variable <= 1; is_variable++) {
        write_file("a.sch", two_port(text("<R R1" MIDDLE "\"%s\" 1>\n%s", is_variable ? "R1" : "5", step), LEADS));
        EXPECT_STATUS(0, "bagley run a.sch --format ma -o a%d.s2p && cat a%d*.s2p", is_variable, is_variable);
        EXPECT_TEXT(out, " 0.5 0 0.5 0 0.5 ");
        EXPECT_TEXT(out, " 0.75 0 0.25 0 0.25 ");
    }
}

TEST_EACH(a_mirror_gives_the_copper_its_side, 2) {
    write_file("a.sch", two_port(text(BOARD "<MLIN A 1 40 0 0 0 0 0 \"S\" 1 \"1 mm\" 1 \"5 mm\" 1>\n"
                                            "<MCORN B 1 100 0 0 0 %d 0 \"S\" 1 \"1 mm\" 1>",
                                      _i),
                                 text(WIRE("0 0 10 0") WIRE("100 %d 200 0"), _i ? -30 : 30)));
    write_file("a.cir", text("* t\nP1 a 0\nP2 b 0\n" OUR_BOARD "X1 a x mlin sub=s w=1mm l=5mm\n"
                             "X2 x b mbend sub=s w=1mm side=%s\n",
                             _i ? "left" : "right"));
    EXPECT_STATUS(0, "for a in a.sch a.cir; do bagley layout $a -o a.dxf && sed 2d a.dxf >$a.txt; done; cmp a.*.txt");
}

TEST(a_plot_shows_the_diagrams_and_notes_the_rest) {
    write_file(
        "a.sch",
        sheet("",
              PORTS SWEEP "<R R1" MIDDLE "\"100\" 1>\n<Eqn E 1 0 0 0 0 0 0 \"gain=dB(S[2,1])\" 1 "
                          "\"zed=rtoz(S[1,1])\" 1 \"ring=StabCircleS(S)\" 1>\n"
                          "<NutmegEq N 1 0 0 0 0 0 0 \"SP1\" 1 \"Back=db(s_1_2)\" 1>\n",
              LEADS,
              "<Rect 0 0 9 9 3 #c0c0c0 1 00>\n<\"gain\" #0000ff 0 3 0 0 0>\n<\"ngspice/ac.back\" #0000ff 0 3 0 0 0>\n"
              "<\"zed\" #0000ff 0 3 0 0 1>\n</Rect>\n"
              "<Smith 0 0 9 9>\n<\"S[1,1]\" #0000ff 0 3 0 0 0>\n<\"ring\" #0000ff 0 3 0 0 0>\n</Smith>\n"));
    EXPECT_STATUS(0, "bagley plot a.sch --marker 1GHz -o a.svg");
    EXPECT_TEXT(err, "these are not drawn: ring\n");
    static const char *const wanted[] = {">gain", ">back", "abs(zed)", "S[1,1]", "6.02", "150"};
    for (size_t i = 0; i < BG_COUNT(wanted); i++)
        EXPECT_TEXT(read_file("a.svg"), wanted[i]);
    EXPECT_NEAR(shown("a.sch", "zed"), 150, 1e-9);
}

TEST(a_result_equation_unwraps_a_phase_and_takes_its_slope) {
    write_file("a.sch", two_port("<TLIN T" MIDDLE "\"50\" 1 \"0.1199169832\" 1>\n<Eqn E 1 0 0 0 0 0 0 "
                                 "\"turn=unwrap(angle(S[2,1]))/pi\" 1 \"late=-diff(turn,2*frequency)*1e9\" 1>",
                                 LEADS));
    EXPECT_STATUS(0, "bagley show a.sch --csv --expr 'round(1e3*turn)' --expr 'round(1e3*late)'");
    EXPECT_TEXT(out, "1000000000,-800,400\n1500000000,-1200,400\n2000000000,-1600,400\n");
}

TEST(a_schematic_reads_the_same_however_it_was_saved) {
    EXPECT_STATUS(0, "cp \"$ROOT\"/netlists/wilkinson.sch a.sch && bagley run a.sch && sed 's/$/\\r/' a.sch | "
                     "iconv -t UTF-16 >b.sch && bagley compare b.sch a.s3p --tol 1e-11");
}

static const char *const faults[][2] = {
    {"<_BJT T1" MIDDLE "\"npn\" 0>\n<Diode D1 1 0 99 0 0 0 0>\n<Lib T2" MIDDLE "\"JFETs\" 0 \"J310\" 0>",
     "12:7: error: T1, D1, T2 are transistors or diodes"},
    {"<R R1 1 100 x 0 0 0 0>", "12:13: error: expected a whole number"},
    {"<R R1 1 100>", "ends before all of its numbers"},
    {"<R R1" MIDDLE "\"5 1>", "never closed"},
    {"R R1" MIDDLE, "12:1: error: expected a line in angle brackets"},
    {"<R R1" MIDDLE "\"ohms\" 1>", "12:24: error: there is no parameter 'ohms'"},
    {"<Attenuator A" MIDDLE "\"much\" 1>", "test.cir:12:"},
    {"<R_SPICE R1" MIDDLE "\"{much}\" 1>", "test.cir:12:"},
    {"<TWIST T 2 100 0 0 0 0 0>", "T is shorted, but its pins are not known"},
    {"<TWIST T" MIDDLE ">", "T is a TWIST, which is not supported"},
    {"<SPfile X" MIDDLE "\"a.s2p\" 1 \"99999\" 0>", "needs a count from 1 to 2048"},
    {"<Sub S" MIDDLE "\"gone.sch\" 0>", "cannot open 'gone.sch'"},
    {"<Sub S" MIDDLE "\"loop.sch\" 0>", "recursive"},
    {"<Lib Y" MIDDLE "\"gone\" 0 \"x\" 0>", "the library 'gone' of Y is not here"},
};

TEST_EACH(a_fault_in_a_schematic_is_named_where_it_is, BG_COUNT(faults)) {
    write_file("loop.sch", sheet("", "<Sub S" MIDDLE "\"loop.sch\" 0>\n", "", ""));
    EXPECT_TEXT(refusal(two_port(faults[_i][0], LEADS)), faults[_i][1]);
}

TEST(other_programs_and_cut_files_are_named) {
    EXPECT_TEXT(refusal("<QucsStudio Schematic 4.3.1>\n"), "QucsStudio");
    EXPECT_TEXT(refusal("EESchema Schematic File Version 4\n"), "not a schematic of Qucs");
    EXPECT_TEXT(refusal("<Qucs Schematic 0.0.19>\n<Components>\n" PORTS), "cut short");
}
