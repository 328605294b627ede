/* Located messages, and the status that they add up to. Nothing here allocates. */
#ifndef BG_LOG_H
#define BG_LOG_H

#include "bagley/status.h"
#include "base/limits.h"
#include "base/span.h"

#define BG_PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

/* Text that spans may point into. */
typedef struct bg_source {
    const char *name;
    bg_span text;
    size_t first_line;
    bg_span saved; /* the bytes as they were in the file, where they are kept */
    const struct bg_source *next;
    bool is_spice;     /* though it is a part of a Qucs schematic */
    bool is_respelled; /* some word in it is other bytes in `saved` */
} bg_source;

typedef struct {
    bagley_reporter reporter;
    bagley_status status;     /* that of the first error */
    const bg_source *sources; /* a message whose span is in none of them names the last, without a line */
    bool muted;               /* for an attempt whose failure is no fault, unless it is for lack of memory */
    bool ignores_ranges;      /* for a circuit that is built again, and has had those warnings */
    size_t errors, warnings, said_count;
    size_t unsaid; /* messages that were muted */
    struct {
        const char *at, *format;
    } said[BG_MAX_ERRORS + BG_MAX_WARNINGS + 2]; /* a card in a subcircuit is faulted once, not once for each use */
} bg_log;

void bg_log_start(bg_log *log, const bagley_reporter *reporter);

/* What follows a newline in `format` is the hint. Numbers other than integers go in through base/format.h.
 * The functions that report errors return false, for `return bg_error(...)`. */
void bg_report(bg_log *log, bagley_severity severity, bagley_status status, bagley_kind kind, bg_span where,
               const char *format, ...) BG_PRINTF(6);
#define bg_fail(log, status, where, ...)                                                                               \
    (bg_report(log, BAGLEY_ERROR, status, BAGLEY_GENERAL, where, __VA_ARGS__), bg_false())
#define bg_error(log, where, ...) bg_fail(log, BAGLEY_BAD_INPUT, where, __VA_ARGS__)
#define bg_warn_of(log, kind, where, ...) bg_report(log, BAGLEY_WARNING, BAGLEY_OK, kind, where, __VA_ARGS__)
#define bg_warn(log, where, ...) bg_warn_of(log, BAGLEY_GENERAL, where, __VA_ARGS__)
#define bg_note(log, where, ...) bg_report(log, BAGLEY_NOTE, BAGLEY_OK, BAGLEY_GENERAL, where, __VA_ARGS__)
#define bg_no_memory(log) bg_fail(log, BAGLEY_NO_MEMORY, BG_NOWHERE, "out of memory")

static inline bool bg_false(void) {
    return false;
}

/* "cannot ACTION 'PATH': " and what errno says. */
bool bg_system_error(bg_log *log, bg_span where, const char *action, const char *path, int error_number);

/* Whether the amount is within the limit; if not, that is an error. */
bool bg_check_limit(bg_log *log, bg_span where, bg_limit limit, double amount);

/* True once looking for more faults is pointless. */
static inline bool bg_log_is_full(const bg_log *log) {
    return log->errors >= BG_MAX_ERRORS || log->status == BAGLEY_NO_MEMORY;
}

const bg_source *bg_source_of(const bg_source *sources, bg_span where);
size_t bg_line_of(const bg_source *sources, bg_span where);

#endif
