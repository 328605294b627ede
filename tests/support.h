/* What the tests share. Each test runs in a process and an empty folder of its own. */
#ifndef TEST_SUPPORT_H
#define TEST_SUPPORT_H

#include "bagley/bagley.h"
#include "base/constants.h"
#include "netlist/netlist.h"
#include "sweep/sweep.h"

#include <check.h>
#include <stdio.h>

/* A test joins the suite named after its folder. TEST_EACH runs once for each _i below the count. */
#define TEST_EACH(name, count)                                                                                         \
    static const TTest *name;                                                                                          \
    __attribute__((constructor)) static void enrol_##name(void) {                                                      \
        enrol(__FILE__, name, (int)(count));                                                                           \
    }                                                                                                                  \
    START_TEST(name)
#define TEST(name) TEST_EACH(name, 1)
void enrol(const char *file, const TTest *test, int count);

/* Check's own assertions write to a pipe each time they pass, which is too slow for a loop. */
#define EXPECT(condition, ...) ((condition) ? (void)0 : (void)ck_abort_msg(__VA_ARGS__))
#define EXPECT_NEAR(got, wanted, tolerance)                                                                            \
    do {                                                                                                               \
        double complex got_ = (got), wanted_ = (wanted);                                                               \
        EXPECT(cabs(got_ - wanted_) <= (tolerance), "%s is %.12g%+.12gj, not %.12g%+.12gj", #got, creal(got_),         \
               cimag(got_), creal(wanted_), cimag(wanted_));                                                           \
    } while (0)
#define EXPECT_TEXT(text, part) EXPECT(strstr(text, part), "no '%s' in: %.1500s", part, text)
#define EXPECT_NO_TEXT(text, part) EXPECT(!strstr(text, part), "'%s' is in: %.1500s", part, text)
#define EXPECT_QUIET() EXPECT(!messages[0], "unexpected: %.1500s", messages)

extern char root[], programs[]; /* the project's folder, and the build's */
extern char messages[];         /* all that the current log has said, as "file:line:column: severity: text (hint)" */
extern const bagley_reporter reporter;
bg_log *fresh_log(void);

/* These results stay valid for the next few dozen calls. */
const char *text(const char *format, ...) BG_PRINTF(1);
const char *repeated(const char *piece, size_t times);
const char *read_file(const char *path); /* "" if there is none */
void write_file(const char *path, const char *content);
void write_bytes(const char *path, const void *bytes, size_t count);
size_t occurrences(const char *in, const char *part);
double number_after(const char *in, const char *label);

/* NULL if it is refused. The netlist is called "test.cir". */
const bg_network *try_with(const char *netlist, bg_method method, bool portable);
/* With GSL; and it must agree with the sparse solver in both kernels. */
const bg_network *simulate(const char *netlist);
/* The messages of a netlist that must be refused. */
const char *refusal(const char *netlist);
const bg_network *try_touchstone(const char *name, const char *content);

const bg_network *load_touchstone(const char *path);

/* Ports count from 1. */
double complex s_of(const bg_network *network, size_t point, size_t row, size_t column);
double db_of(const bg_network *network, size_t point, size_t row, size_t column);
double largest_difference(const bg_network *a, const bg_network *b);

/* Run a shell command in which `bagley` is the program and $ROOT the project. Returns its exit status. */
int shell(const char *format, ...) BG_PRINTF(1);
extern const char *out, *err;
#define EXPECT_STATUS(wanted, ...)                                                                                     \
    EXPECT(shell(__VA_ARGS__) == (wanted), "not status %d: %.700s%.700s", wanted, out, err)

/* The first value that `bagley show INPUT --csv` gives for an expression, under both solvers. */
double complex shown(const char *input, const char *expression);

void seed(uint64_t value);
uint64_t random_bits(void);
double uniform(double low, double high);
size_t below(size_t count);

#endif
