#include "support.h"

#include <gsl/gsl_errno.h>
#include <pthread.h>

#define PAD "* pad\n.param r=50\nP1 a 0\nP2 b 0\nR1 a b {r}\n.sp list 1G\n"

TEST(from_text_to_numbers_to_a_file_and_back) {
    bagley_netlist *netlist;
    bagley_network *network, *back;
    ck_assert_int_eq(bagley_netlist_parse(PAD, "pad", NULL, &netlist), BAGLEY_OK);
    ck_assert_int_eq(bagley_netlist_set(netlist, "R", 300, NULL), BAGLEY_OK);
    ck_assert_int_eq(bagley_netlist_set_sweep(netlist, 0, 4e9, 5, NULL), BAGLEY_OK);
    ck_assert_int_eq(bagley_simulate(netlist, NULL, &network), BAGLEY_OK);
    ck_assert_int_eq(bagley_network_write(network, "pad.s2p", NULL), BAGLEY_OK);
    ck_assert_int_eq(bagley_network_read("pad.s2p", NULL, &back), BAGLEY_OK);
    ck_assert(bagley_network_ports(back) == 2 && bagley_network_points(back) == 5 && !bagley_network_matrix(back, 5));
    ck_assert(bagley_network_frequencies(back)[3] == 3e9 && bagley_network_impedances(back)[1] == 50);
    EXPECT_NEAR(bagley_network_matrix(back, 4)[4], 0.25, 1e-12);
    ck_assert_str_eq(bagley_version(), BAGLEY_VERSION);
    bagley_network_free(back);
    bagley_network_free(network);
    bagley_netlist_free(netlist);
}

TEST(each_failure_has_its_status_and_gsls_handler_is_left_alone) {
    bagley_netlist *netlist;
    bagley_network *network;
    ck_assert_int_eq(bagley_netlist_read("missing", NULL, &netlist), BAGLEY_IO_FAILED);
    ck_assert_int_eq(bagley_netlist_parse("* t\n?1 a b c\n", "name", &reporter, &netlist), BAGLEY_BAD_INPUT);
    ck_assert(!netlist);
    EXPECT_TEXT(messages, "name:2:1: error");
    ck_assert_int_eq(bagley_netlist_parse(PAD, "pad", NULL, &netlist), BAGLEY_OK);
    ck_assert_int_eq(bagley_netlist_set(netlist, "x", 1, NULL), BAGLEY_BAD_INPUT);
    ck_assert_int_eq(bagley_netlist_set(netlist, "r", NAN, NULL), BAGLEY_BAD_INPUT);
    ck_assert_int_eq(bagley_netlist_set_sweep(netlist, NAN, 1, 3, NULL), BAGLEY_BAD_INPUT);
    bagley_netlist_set(netlist, "r", -100, NULL);
    ck_assert_int_eq(bagley_simulate(netlist, NULL, &network), BAGLEY_NO_ANSWER);
    ck_assert(!network && !gsl_set_error_handler(NULL));
    bagley_netlist_free(netlist);
}

static void *simulate_shared(void *netlist) {
    bagley_network *network;
    bagley_simulate(netlist, NULL, &network);
    return network;
}

TEST(threads_may_share_a_netlist) {
    bagley_netlist *netlist;
    ck_assert(!bagley_netlist_read(text("%s/netlists/branch-line.cir", root), NULL, &netlist) &&
              !bagley_netlist_set_sweep(netlist, 0, 9e9, 2000, NULL));
    pthread_t other;
    void *theirs;
    ck_assert(!pthread_create(&other, NULL, simulate_shared, netlist));
    bagley_network *ours = simulate_shared(netlist);
    pthread_join(other, &theirs);
    EXPECT(largest_difference(ours, theirs) == 0, "they differ");
    bagley_network_free(ours);
    bagley_network_free(theirs);
    bagley_netlist_free(netlist);
}

TEST(the_manuals_example_runs) {
    EXPECT_STATUS(0, "example");
    ck_assert_str_eq(out, "2 GHz: S21 is -3.01 dB\n");
}

TEST(the_library_exports_only_its_header_and_has_no_variables) {
    EXPECT_STATUS(
        0,
        "nm -D --defined-only '%s/libbagley.so' | grep ' T ' | grep -v ' bagley_' | wc -l;"
        "nm -u '%s/libbagley.a' | grep ' U ' | grep -wE 'printf|puts|fprintf|exit|abort|setlocale|getenv|system|popen' "
        "| wc -l;"
        "objdump -t '%s/libbagley.a' | grep -E ' O [.](bss|data)[[:space:]]' | grep -v -e asan -e __unnamed | wc -l",
        programs, programs, programs);
    ck_assert_str_eq(out, "0\n0\n0\n");
}

static void keep_kind(void *context, const bagley_message *message) {
    *(bagley_kind *)context = message->kind;
}

static const struct {
    const char *cards;
    bagley_kind kind;
} kinds[] = {
    {"R1 a 0 ohms", BAGLEY_GENERAL},
    {".substrate s er=4 h=1mm\nX1 a b mlin sub=s w=500mm l=1", BAGLEY_MODEL_RANGE},
    {"R1 a 0 1\n.param x=1\n.step param x 1 100000 1", BAGLEY_OVER_LIMIT},
    {"R1 a ground 1\nR2 a ground 1", BAGLEY_OTHER_MEANING},
    {"X1 a snp file=one.s1p extrapolate=warn", BAGLEY_DOUBTFUL_DATA},
};

TEST_EACH(a_message_says_what_kind_it_is, BG_COUNT(kinds)) {
    write_file("one.s1p", "# GHz S RI R 50\n2 0 0\n3 0 0\n");
    bagley_kind kind = -1;
    bagley_reporter keeper = {keep_kind, &kind};
    bagley_netlist *netlist;
    bagley_network *network;
    bagley_netlist_parse(text("* t\nP1 a 0\n%s\n.sp list 1G\n", kinds[_i].cards), "t", NULL, &netlist);
    bagley_simulate(netlist, &keeper, &network);
    ck_assert_int_eq(kind, kinds[_i].kind);
    bagley_network_free(network);
    bagley_netlist_free(netlist);
}

static bagley_job *job_on_pad(const char *name, const char *option, const char *value) {
    bagley_job *job;
    ck_assert_int_eq(bagley_job_create(name, &reporter, &job), BAGLEY_OK);
    ck_assert(!bagley_job_lend(job, "pad", NULL, PAD) && !bagley_job_add(job, NULL, "pad"));
    bagley_job_add(job, option, value);
    return job;
}

TEST(a_prepared_job_is_solved_again_and_outlives_a_fault_and_a_stop) {
    bagley_job *job = job_on_pad("prepare", "vary", "r");
    double value;
    ck_assert_int_eq(bagley_job_run(job), BAGLEY_OK);
    ck_assert_str_eq(bagley_job_figure(job, 0, &value), "r.value");
    ck_assert(value == 50 && !bagley_job_figure(job, 1, &value) && !bagley_job_network(job));
    ck_assert_int_eq(bagley_job_solve(job, &(double){NAN}), BAGLEY_BAD_INPUT);
    bagley_job_stop(job);
    ck_assert_int_eq(bagley_job_solve(job, &(double){1}), BAGLEY_STOPPED);
    ck_assert(!bagley_job_network(job) && !bagley_job_solve(job, &(double){300}));
    EXPECT_NEAR(bagley_network_matrix(bagley_job_network(job), 0)[4], 0.25, 1e-12);
    bagley_job_free(job);
}

TEST(a_job_refuses_what_it_does_not_know_and_runs_once) {
    bagley_job *job;
    ck_assert(bagley_job_create("rum", &reporter, &job) == BAGLEY_BAD_INPUT && !job);
    EXPECT_TEXT(messages, "did you mean 'run'");
    job = job_on_pad("run", "swep", "1G:2G:3");
    ck_assert_int_eq(bagley_job_run(job), BAGLEY_BAD_INPUT);
    EXPECT_TEXT(messages, "did you mean 'sweep'");
    bagley_job_free(job);
    job = job_on_pad("run", "at", "2GHz");
    ck_assert(!bagley_job_run(job) && bagley_network_frequencies(bagley_job_network(job))[0] == 2e9);
    ck_assert(bagley_job_run(job) == BAGLEY_BAD_INPUT && bagley_job_solve(job, NULL) == BAGLEY_BAD_INPUT);
    bagley_job_free(job);
}

/* Under the sanitizers this finds what a job leaks. Each row is a job, an operand, and options. */
static const char *const jobs[][6] = {
    {"write", "data", "output", "a.s2p"}, {"compare", "pad", NULL, "data"},
    {"merge", "data:2,1", "load", "50"},  {"deembed", "data", "fixture", "1=pad"},
    {"optimize", "pad", "to", "data"},    {"design", "1:2:1", "f0", "2GHz", "laminate", "TLX-9"},
    {"layout", "line", "fab", "out"},     {"layout", "line", "currents", "1GHz", "mesh", "coarse"},
    {"plot", "pad", NULL, "data"},
};

TEST_EACH(each_job_takes_lent_inputs_and_leaves_a_result, BG_COUNT(jobs)) {
    const char *const *row = jobs[_i];
    bagley_network *data;
    bagley_job *job;
    double value;
    ck_assert(!bagley_network_create(2, 1, &(double){1e9}, (double[]){50, 50},
                                     (double[]){0.5, 0, 0.5, 0, 0.5, 0, 0.5, 0}, (double[]){1e9, 3, 0.5, 0, 20}, 1,
                                     NULL, &data));
    bagley_job_create(row[0], &reporter, &job);
    bagley_job_lend(job, "data", data, NULL);
    bagley_job_lend(job, "pad", NULL, PAD ".tune r min=1 max=900\n");
    bagley_job_lend(job, "line", NULL,
                    "* t\n.substrate s er=3 h=1mm\nP1 a 0\nX1 a b mlin sub=s w=2mm l=5mm\n.sp list 1G\n");
    bagley_job_add(job, NULL, row[1]);
    for (size_t i = 2; i < 6 && row[i + 1]; i += 2)
        bagley_job_add(job, row[i], row[i + 1]);
    EXPECT(!bagley_job_run(job), "%s", messages);
    ck_assert(bagley_job_network(job) || bagley_job_text(job, "picture") || bagley_job_figure(job, 0, &value));
    bagley_job_free(job);
    bagley_network_free(data);
}
