/* What a release offered keeps working. Its folder holds files as it read or wrote them, and is never edited. */
#include "support.h"

static void fetch_release(const char *version) {
    EXPECT_STATUS(0, "cp -r \"$ROOT\"/tests/release/%s/* .", version);
}

/* Ideal circuits stay as they were. Microstrip may move as its models are corrected, within their stated error. */
static const struct {
    const char *netlist, *written;
    double tolerance;
} stored[] = {
    {"ideal.cir", "ideal.s4p", 1e-9},      {"wilkinson.cir", "wilkinson.s3p", 1e-9},
    {"deck.cir", "deck.ts", 1e-9},         {"board.cir", "board.s4p", 0.02},
    {"elements.cir", "elements.ts", 0.02}, {"components.net", "components.s2p", 0.02},
};

TEST_EACH(stored_netlists_give_the_files_that_the_release_wrote, BG_COUNT(stored)) {
    fetch_release("1.0");
    EXPECT_STATUS(0, "bagley compare %s %s --tol %g", stored[_i].netlist, stored[_i].written, stored[_i].tolerance);
}

TEST_EACH(each_command_line_keeps_its_exit_status, 2) {
    fetch_release(_i ? "1.1" : "1.0");
    char *lines = strdup(read_file("commands.txt")), *rest;
    size_t count = 0;
    for (char *line = strtok_r(lines, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        if (line[0] == '#')
            continue;
        EXPECT(shell("%s", line + 2) == line[0] - '0', "%s\n%.700s", line, err);
        count++;
    }
    free(lines);
    ck_assert_int_eq(count, _i ? 17 : 45);
}

/* The first was compiled with the release's header, as a program already built was; the second with today's. */
TEST(a_program_written_against_the_release_still_works) {
    fetch_release("1.0");
    EXPECT_STATUS(0, "release-program && release-program-rebuilt");
}
