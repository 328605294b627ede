/* Each allocation fails in turn. The sanitizer build also finds what would leak. */
#include "support.h"

#include "field/block.h"
#include "jobs/board.h"
#include "plot/figure.h"

static _Atomic long allocations_left = -1;

void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *real_realloc(void *memory, size_t size) __asm__("__real_realloc");
void *failing_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void *failing_realloc(void *memory, size_t size) __asm__("__wrap_realloc");

static bool fails_now(void) {
    return allocations_left >= 0 && allocations_left-- == 0;
}

void *failing_calloc(size_t count, size_t size) {
    return fails_now() ? NULL : real_calloc(count, size);
}

void *failing_realloc(void *memory, size_t size) {
    return fails_now() ? NULL : real_realloc(memory, size);
}

static void *failing_malloc(size_t size) {
    return fails_now() ? NULL : malloc(size);
}

static void fail_in_klu_too(void) {
#if SUITESPARSE_MAIN_VERSION >= 7
    SuiteSparse_config_malloc_func_set(failing_malloc);
#else
    SuiteSparse_config.malloc_func = failing_malloc;
#endif
}

static const char *const netlists[] = {
    "R0 a b 5k\n.param z=40\n.include parts.inc\n.substrate s er=2.5 h=1mm\nP1 a 0\nP2 b 0\nX1 a b arm e={z+1}\nX2 a b "
    "arm\nL1 a 0 1n\nL2 b 0 1n\nL3 b 0 1n\nK1 L1 L2 L3 0.1\n"
    "X3 a snp file=part.s1p\n.goal db(s21) < 0\n.step param q list 1 2\n.sp lin 9 0 2G\n",
    "Pac:P1 a gnd Num=\"1\"\nPac:P2 b gnd Num=\"2\"\nMUT:M a b gnd gnd L1=\"x\" L2=\"1n\" k=\"0.5\"\nTLIN:T a b "
    "Z=\"50\" L=\"1\" Alpha=\"1 dB\"\n"
    "Eqn:E x=\"2n\"\n.SP:S Type=\"lin\" Start=\"0\" Stop=\"1G\" Points=\"3\"\n",
    "<Qucs Schematic 0.0.19>\n<Components>\n<Pac P1 1 0 30 0 0 0 1 \"1\" 1>\n<Pac P2 1 60 30 0 0 0 1 \"2\" 1>\n"
    "<GND * 1 0 60 0 0 0 0>\n<R_SPICE R1 1 30 0 0 0 0 0 \"5\" 1>\n<Attenuator A 1 30 0 0 0 0 0 \"2\" 1>\n"
    "<.SP S 1 0 0 0 0 0 0 \"lin\" 1 \"0\" 1 \"1G\" 1 \"3\" 1>\n</Components>\n<Wires>\n<0 60 60 60 \"a\">\n</Wires>\n",
};

static bool main_job(bg_log *log, const char *source, bg_method method) {
    bg_circuit circuit = {0};
    bg_network network = {0};
    bg_figure figure = {.first_hz = 1};
    bg_netlist *netlist = bg_netlist_read_text(log, "test.cir", bg_span_of(source));
    bool done =
        netlist && bg_circuit_build(&circuit, log, netlist, &(bg_build_options){0}) &&
        bg_sweep_to_file(log, &circuit, &(bg_sweep_options){.method = method}, "result.s2p", BG_DEFAULT_STYLE) &&
        bg_touchstone_read_file(log, "result.s2p", BG_NOWHERE, &network) &&
        bg_chart(log, &figure, BG_PLOT_DB, &(bg_plot_input){.name = "", .network = &network}, 1,
                 &(bg_entries_list){0}) &&
        bg_write_figure(log, &figure, "result.svg");
    bg_figure_free(&figure);
    bg_network_free(&network);
    bg_circuit_free(&circuit);
    bg_netlist_free(netlist, log);
    return done;
}

TEST_EACH(running_out_of_memory_is_an_error_and_spoils_no_file, 2 * BG_COUNT(netlists)) {
    const char *source = netlists[_i / 2];
    bg_method method = _i % 2 ? BG_SPARSE : BG_GSL;
    write_file("parts.inc", ".subckt arm a b e=90\nX1 a b mlin sub=s z0={z} e={e} f=2G\n.ends\n");
    write_file("part.s1p", "! c\n# Z RI\n2 1 0\n0 2 0\n");
    EXPECT(main_job(fresh_log(), source, method), "%s", messages);
    char *whole = strdup(read_file("result.s2p"));
    fail_in_klu_too();
    long failed = 0;
    for (;; failed++) {
        bg_log *log = fresh_log();
        allocations_left = failed;
        bool done = main_job(log, source, method), was_reached = allocations_left < 0;
        allocations_left = -1;
        EXPECT(strcmp(read_file("result.s2p"), whole) == 0, "allocation %ld spoilt the file", failed);
        if (!was_reached)
            break;
        EXPECT(!done && log->status == BAGLEY_NO_MEMORY && occurrences(messages, "error:") == 1, "allocation %ld: %s",
               failed, messages);
    }
    ck_assert_int_gt(failed, 50);
    free(whole);
}

static bool copper_job(bg_log *log, bool by_fields) {
    const char *source = "* t\n.substrate s er=3 h=1mm\nP1 a 0\nX1 a b mlin sub=s w=1mm l=2mm\nC1 b c 1p\nX2 c d mbend "
                         "sub=s w=1mm\nX3 d mvia sub=s d=0.4mm\n.sp list 1G\n";
    bg_board_request request = {BG_USUAL_ETCHING, true, .folder = "out"};
    bg_field_session session = {BG_COARSE_MESH, {1}};
    bg_board_job job = {0};
    bg_network network = {0};
    bg_netlist *netlist = bg_netlist_read_text(log, "test.cir", bg_span_of(source));
    bool done =
        netlist && (by_fields ? bg_simulate(log, netlist, &(bg_build_options){.by_fields = true, .fields = &session},
                                            &(bg_sweep_options){0}, &network)
                              : bg_lay_out_netlist(&job, log, netlist, &request) && bg_draft_board(&job, &request));
    bg_network_free(&network);
    bg_field_session_free(&session);
    bg_board_job_free(&job);
    bg_netlist_free(netlist, log);
    return done;
}

/* These make thousands of allocations, so they are sampled. */
TEST_EACH(a_layout_or_a_field_solve_survives_it_too, 2) {
    long stride = _i ? 37 : 11;
    for (long failed = 0;; failed += stride) {
        bg_log *log = fresh_log();
        allocations_left = failed;
        bool done = copper_job(log, _i), was_reached = allocations_left < 0;
        allocations_left = -1;
        EXPECT(was_reached ? !done && log->status == BAGLEY_NO_MEMORY : done && failed > 200, "allocation %ld: %s",
               failed, messages);
        if (!was_reached)
            break;
    }
}
