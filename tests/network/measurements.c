/* Merging and de-embedding give back the device that the measurements were simulated from. */
#include "support.h"

/* Nothing in it is symmetric or reciprocal. */
#define DEVICE "T1 a b z0=70 td=110p\nT2 a c z0=35 td=170p loss=1\nR1 b c 80\nC1 c 0 0.4p\nG1 b 0 c 0 2m\nR2 b 0 200\n"
#define MIRRORED "T1 a b z0=60 td=110p\nT2 a c z0=60 td=110p\nR1 b c 300\n"
#define SWEEP ".sp lin 21 1G 3G\n"

static void measure(const char *name, const char *cards) {
    write_file("m.cir", text("* measured\n%s", cards));
    EXPECT_STATUS(0, "bagley run m.cir -o %s", name);
}

/* `idle` are the cards that stand on a, b and c. */
static void measure_pairs(const char *device, const char *const idle[3]) {
    measure("true.s3p", text("P1 a 0\nP2 b 0\nP3 c 0\n%s" SWEEP, device));
    measure("ab.s2p", text("P1 a 0\nP2 b 0\n%s%s" SWEEP, idle[2], device));
    measure("ca.s2p", text("P1 c 0\nP2 a 0\n%s%s" SWEEP, idle[1], device));
    measure("bc.s2p", text("P1 b 0\nP2 c 0\n%s%s" SWEEP, idle[0], device));
}

static const char *const matches[] = {"RL a 0 50\n", "RL b 0 50\n", "RL c 0 50\n"};

static double distance(const char *path, const char *other) {
    return largest_difference(load_touchstone(path), load_touchstone(other));
}

TEST(pairs_merge_into_the_whole) {
    measure_pairs(DEVICE, matches);
    EXPECT_STATUS(0, "bagley merge ab.s2p:1,2 ca.s2p:3,1 bc.s2p:2,3 -o whole.s3p");
    EXPECT_NEAR(distance("whole.s3p", "true.s3p"), 0, 1e-11);
    EXPECT_STATUS(0,
                  "bagley merge true.s3p:2,3,1 -o turned.s3p && bagley convert turned.s3p --ports 2,3,1 -o back.s3p");
    EXPECT_NEAR(distance("back.s3p", "true.s3p"), 0, 1e-11);
}
END_TEST

TEST(repeated_readings_are_averaged_and_their_distance_is_told) {
    write_file("a.s1p", "# GHz S RI R 50\n1 0.1 0\n2 0.2 0\n");
    write_file("b.s1p", "# MHz S RI R 50\n1000 0.1 0\n2000 0.2 0.3\n");
    EXPECT_STATUS(0, "bagley merge a.s1p:1 b.s1p -o mean.s1p");
    EXPECT_TEXT(out, "is the mean of 2, which disagree by up to 0.3, at 2 GHz");
    EXPECT_NEAR(s_of(load_touchstone("mean.s1p"), 1, 1, 1), 0.2 + 0.15 * I, 1e-12);
}
END_TEST

TEST(symmetry_fills_what_is_missing) {
    measure_pairs(MIRRORED, matches);
    EXPECT_STATUS(2, "bagley merge ab.s2p:1,2 bc.s2p:2,3 -o whole.s3p");
    EXPECT_TEXT(err, "still missing: 1,3\n");
    EXPECT(!*read_file("whole.s3p"), "it was written");
    EXPECT_STATUS(0, "bagley merge ab.s2p:1,2 bc.s2p:2,3 -o whole.s3p --missing zero");
    EXPECT_NEAR(s_of(load_touchstone("whole.s3p"), 3, 3, 1), 0, 0);
    EXPECT_STATUS(0, "bagley merge ab.s2p:1,2 bc.s2p:2,3 -o whole.s3p --symmetry 1,3,2");
    EXPECT_TEXT(out, "filled by symmetry: S13 S31\n");
    EXPECT_NEAR(distance("whole.s3p", "true.s3p"), 0, 1e-11);
}
END_TEST

TEST(the_zeros_of_a_one_path_file_are_no_readings) {
    write_file("a.s2p", "# GHz S RI R 50\n1 0.1 0 0.7 0 0 0 0 0\n");
    write_file("b.s1p", "# GHz S RI R 50\n1 0.3 0\n");
    EXPECT_STATUS(2, "bagley merge a.s2p b.s1p:2 -o m.s2p");
    EXPECT_TEXT(err, "missing: S12\n");
    EXPECT_STATUS(0, "bagley merge a.s2p b.s1p:2 -o m.s2p --reciprocal");
    EXPECT_NEAR(s_of(load_touchstone("m.s2p"), 0, 1, 2), 0.7, 0);
    EXPECT_NEAR(s_of(load_touchstone("m.s2p"), 0, 2, 2), 0.3, 0);
}
END_TEST

TEST(loads_on_idle_ports_are_corrected_for) {
    const char *const loads[] = {"RL a 0 60\n", "RL b l 40\nLL l 0 1n\n", "RL c 0 1e15\n"};
    measure_pairs(DEVICE, loads);
    measure("load.s1p", "P1 b 0 z0=75\nRL b l 40\nLL l 0 1n\n" SWEEP);
    EXPECT_STATUS(0, "bagley merge ab.s2p:1,2 ca.s2p:3,1 bc.s2p:2,3 -o plain.s3p");
    EXPECT(distance("plain.s3p", "true.s3p") > 0.1, "the loads do not matter");
    EXPECT_STATUS(0,
                  "bagley merge ab.s2p:1,2 ca.s2p:3,1 bc.s2p:2,3 --load 60 --load 2=load.s1p --load 3=open -o m.s3p");
    EXPECT_NEAR(distance("m.s3p", "true.s3p"), 0, 1e-10);

    measure_pairs(MIRRORED, (const char *const[]){loads[0], loads[1], "RL c 0 70\n"});
    EXPECT_STATUS(0, "bagley merge ab.s2p:1,2 bc.s2p:2,3 --symmetry 1,3,2 --load 1=60 --load 3=70 -o m.s3p");
    EXPECT_NEAR(distance("m.s3p", "true.s3p"), 0, 1e-10);
}
END_TEST

#define FIXTURE ".subckt fixture o i\nC1 o 0 0.2p\nT1 o m z0=45 td=200p loss=0.5\nL1 m i 0.5n\nG1 i 0 o 0 1m\n.ends\n"

TEST(fixtures_and_delays_come_off_any_port) {
    measure("true.s3p", "P1 a 0\nP2 b 0 z0=75\nP3 c 0\n" DEVICE SWEEP);
    measure("whole.s3p", "P1 p 0\nP2 q 0 z0=75\nP3 r 0\nXp p a fixture\nXq q s fixture\nTs s b z0=75 td=30p\n"
                         "Tr r c z0=50 td=45p\n" FIXTURE DEVICE SWEEP);
    measure("fixture.s2p", "P1 o 0\nP2 i 0\nX1 o i fixture\n" FIXTURE ".sp lin 41 1G 3G\n");
    EXPECT_STATUS(0, "bagley deembed whole.s3p --fixture 1=m.cir --fixture 2=fixture.s2p --delay 2=30ps --delay 3=45ps "
                     "-o bare.s3p");
    EXPECT_NEAR(distance("bare.s3p", "true.s3p"), 0, 1e-10);
}
END_TEST

/* The halves differ, and neither has 50 ohms. */
TEST_EACH(a_thru_is_cut_in_two, 3) {
    static const char *const sweeps[] = {".sp lin 400 25Meg 10G\n", ".sp lin 801 300k 12G\n",
                                         ".sp lin 2000 10Meg 20G\n"};
    const char *halves = ".subckt left o i\nC1 o 0 0.12p\nT0 o k z0=58 td=30p\nT1 k i z0=47 td=220p loss=0.2\n.ends\n"
                         ".subckt right o i\nL1 o k 0.1n\nT1 k i z0=47 td=249p loss=0.2\nR1 i 0 1e12\n.ends\n";
    const char *device = "Ta a m z0=30 td=70p\nCm m 0 0.2p\nTb m b z0=65 td=40p\n";
    measure("true.s2p", text("P1 a 0\nP2 b 0\n%s%s", device, sweeps[_i]));
    measure("whole.s2p", text("P1 p 0\nP2 q 0\nX1 p a left\nX2 q b left\n%s%s%s", halves, device, sweeps[_i]));
    measure("thru.s2p", text("P1 p 0\nP2 q 0\nX1 p m left\nX2 q m left\n%s%s", halves, sweeps[_i]));
    EXPECT_STATUS(0, "bagley deembed whole.s2p --thru thru.s2p -o bare.s2p");
    EXPECT_NEAR(number_after(err, "and has"), 47, 0.3);
    EXPECT_NEAR(distance("bare.s2p", "true.s2p"), 0, 0.002);
    EXPECT_STATUS(0, "bagley deembed whole.s2p --thru m.cir -o bare.s2p");
    EXPECT_NEAR(distance("bare.s2p", "true.s2p"), 0, 0.002);

    measure("thru.s2p", text("P1 p 0\nP2 q 0\nX1 p m left\nX2 q m right\n%s%s", halves, sweeps[_i]));
    measure("none.s2p", text("P1 p 0\nP2 p 0\n%s", sweeps[_i]));
    EXPECT_STATUS(0, "bagley deembed thru.s2p --thru thru.s2p -o bare.s2p");
    EXPECT_NEAR(distance("bare.s2p", "none.s2p"), 0, 1e-9);
}
END_TEST

static const struct {
    const char *command, *message;
} faults[] = {
    {"merge ab.s2p:1,1", "port 1 is picked twice"},
    {"merge ab.s2p:1,2,3", "has 2 ports, but 3 are named"},
    {"merge ab.s2p:0,1", "port numbers from 1"},
    {"merge ab.s2p other.s2p", "the frequencies of 'other.s2p' differ"},
    {"merge ab.s2p z75.s2p", "port 1 is referred to 75 ohms"},
    {"merge ab.s2p --symmetry 1,1", "picked twice"},
    {"merge ab.s2p ca.s2p:3,1 --symmetry 2,1", "an image for each of 3"},
    {"merge ab.s2p --load 1=ab.s2p", "has 2 ports, and must have 1"},
    {"merge ab.s2p --load 1=40 --load 1=45", "given a load twice"},
    {"merge ab.s2p --load 3=40", "there is no port 3"},
    {"deembed ab.s2p", "nothing to remove"},
    {"deembed ab.s2p --fixture 1=open.cir", "is singular at 1 GHz"},
    {"deembed ab.s2p --thru open.cir", "is singular at 1 GHz"},
    {"deembed ab.s2p --fixture 1=other.s2p", "differ"},
    {"deembed ab.s2p --fixture 1=true.s3p", "has 3 ports, and must have 2"},
    {"deembed ab.s2p --fixture 1=ca.s2p --fixture 1=ca.s2p", "port 1 is given a fixture twice"},
    {"deembed ab.s2p --delay 1=5ps --delay 1=6ps", "port 1 is given a delay twice"},
    {"deembed ab.s2p --delay 3=5ps", "there is no port 3"},
    {"deembed ab.s2p --delay 5ps", "PORT=TIME"},
    {"deembed ab.s2p --delay 1=45", "for picoseconds"},
};

TEST(what_cannot_be_done_is_named_and_writes_nothing) {
    measure_pairs(DEVICE, matches);
    measure("other.s2p", "P1 a 0\nP2 b 0\nR1 a b 1\n.sp lin 20 1G 3G\n");
    write_file("open.cir", "* open\nP1 a 0\nP2 b 0\nR1 a 0 50\nR2 b 0 50\n");
    EXPECT_STATUS(0, "bagley convert ab.s2p --z0 75 -o z75.s2p");
    for (size_t i = 0; i < BG_COUNT(faults); i++) {
        EXPECT_STATUS(2, "bagley %s -o out.s2p", faults[i].command);
        EXPECT_TEXT(err, faults[i].message);
        EXPECT(!*read_file("out.s2p"), "%s wrote a file", faults[i].command);
    }
    EXPECT_STATUS(2, "bagley merge ab.s2p:2,1 -o ab.s2p");
    EXPECT_STATUS(2, "bagley deembed ab.s2p --fixture 1=ca.s2p -o ca.s2p");
    EXPECT_STATUS(0, "bagley merge ab.s2p other.s2p --interpolate -o out.s2p");
}
END_TEST
