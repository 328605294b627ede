#include "base/log.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>

enum { EXCERPT_BEFORE = 100, EXCERPT_BYTES = 200, MESSAGE_BYTES = 2048 };

void bg_log_start(bg_log *log, const bagley_reporter *reporter) {
    *log = (bg_log){0};
    if (reporter)
        log->reporter = *reporter;
}

const bg_source *bg_source_of(const bg_source *sources, bg_span where) {
    for (; where.at && sources; sources = sources->next)
        if (sources->text.at && (uintptr_t)where.at - (uintptr_t)sources->text.at <= sources->text.length)
            return sources;
    return NULL;
}

size_t bg_line_of(const bg_source *sources, bg_span where) {
    const bg_source *source = bg_source_of(sources, where);
    if (!source)
        return 0;
    size_t line = source->first_line;
    for (const char *p = source->text.at; p < where.at; p++)
        line += *p == '\n';
    return line;
}

static size_t column_of(const char *start, const char *at) {
    size_t column = 1;
    for (; start < at; start++)
        column += bg_starts_character(*start);
    return column;
}

static void locate(const bg_source *source, bg_span where, bagley_message *message, char *excerpt) {
    const char *start = where.at, *stop = where.at;
    while (start > source->text.at && start[-1] != '\n')
        start--;
    message->line = bg_line_of(source, where);
    message->column = message->line ? column_of(start, where.at) : 0;
    if (where.at - start > EXCERPT_BEFORE)
        start = where.at - EXCERPT_BEFORE;
    while (start < where.at && !bg_starts_character(*start))
        start++;
    while (stop < bg_end(source->text) && *stop != '\n' && stop - start < EXCERPT_BYTES)
        stop++;
    while (stop > where.at && stop < bg_end(source->text) && !bg_starts_character(*stop))
        stop--;
    snprintf(excerpt, EXCERPT_BYTES + 1, "%.*s", (int)(stop - start), start);
    message->excerpt_column = column_of(start, where.at);
}

/* Users' text must not steer the terminal that shows it. */
static char *printable(char *text) {
    for (char *p = text; *p; p++)
        if ((unsigned char)*p < ' ' || *p == 0x7F)
            *p = ' ';
    return text;
}

static bool is_repeat(bg_log *log, bg_span where, const char *format) {
    for (size_t i = 0; i < log->said_count; i++)
        if (log->said[i].at == where.at && log->said[i].format == format)
            return true;
    if (log->said_count < BG_COUNT(log->said)) {
        log->said[log->said_count].at = where.at;
        log->said[log->said_count++].format = format;
    }
    return false;
}

static void deliver(const bg_log *log, bagley_severity severity, bagley_kind kind, bg_span where, char *text,
                    const char *hint) {
    char excerpt[EXCERPT_BYTES + 1] = "", file[MESSAGE_BYTES] = "";
    bagley_message message = {.severity = severity, .text = printable(text), .hint = hint, .kind = kind};
    const bg_source *source = bg_source_of(log->sources, where);
    if (source)
        locate(source, where, &message, excerpt);
    else
        for (source = log->sources; source && source->next;)
            source = source->next;
    snprintf(file, sizeof file, "%s", source ? source->name : "");
    message.file = printable(file);
    message.excerpt = printable(excerpt);
    log->reporter.report(log->reporter.context, &message);
}

void bg_report(bg_log *log, bagley_severity severity, bagley_status status, bagley_kind kind, bg_span where,
               const char *format, ...) {
    bool is_error = severity == BAGLEY_ERROR;
    size_t *count = is_error ? &log->errors : &log->warnings;
    size_t most = is_error ? BG_MAX_ERRORS : BG_MAX_WARNINGS;
    if (log->status == BAGLEY_NO_MEMORY)
        return; /* what goes wrong after that is no fault of the input */
    if (log->muted && status != BAGLEY_NO_MEMORY) {
        log->unsaid++;
        return;
    }
    if (log->status == BAGLEY_OK || status == BAGLEY_NO_MEMORY)
        log->status = status;
    /* The lines of a streamed file share one buffer, so only text that is kept can be told by its address. */
    const bg_source *source = bg_source_of(log->sources, where);
    if (*count >= most || (source && source->saved.at && is_repeat(log, where, format)))
        return;
    ++*count;
    if (!log->reporter.report)
        return;

    char text[MESSAGE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    char *hint = strrchr(text, '\n');
    if (hint)
        *hint++ = '\0';
    deliver(log, severity, kind, where, text, hint ? printable(hint) : "");
    if (*count == most) {
        snprintf(text, sizeof text, "no more than %zu %s are shown", most, is_error ? "errors" : "warnings");
        deliver(log, BAGLEY_NOTE, BAGLEY_GENERAL, BG_NOWHERE, text, "");
    }
}

bool bg_system_error(bg_log *log, bg_span where, const char *action, const char *path, int error_number) {
    char reason[128] = "unknown failure";
    (void)strerror_r(error_number, reason, sizeof reason);
    return bg_fail(log, BAGLEY_IO_FAILED, where, "cannot %s '%s': %s", action, path, reason);
}
