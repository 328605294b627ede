/* All that belongs to the process and not to the library: messages, the progress bar, signals, GSL's handler. */
#include "cli/cli.h"

#include <errno.h>
#include <gsl/gsl_errno.h>
#include <signal.h>
#include <time.h>
#include <unistd.h>

enum { BAR_WIDTH = 30 };

static atomic_bool stop_requested;
static volatile sig_atomic_t caught_signal;
static double started_at, drawn_at;
static bool bar_is_drawn;

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void draw_bar(void *context, double fraction) {
    (void)context;
    double now = seconds();
    if (now - started_at < 1 || now - drawn_at < 0.1)
        return;
    drawn_at = now;
    bar_is_drawn = true;
    char bar[BAR_WIDTH + 1] = "";
    for (int i = 0; i < BAR_WIDTH; i++)
        bar[i] = i < fraction * BAR_WIDTH ? '#' : '.';
    fprintf(stderr, "\r[%s] %3d%%", bar, (int)(100 * fraction));
}

void cli_end_progress(void) {
    if (bar_is_drawn)
        fprintf(stderr, "\r%*s\r", BAR_WIDTH + 7, "");
    bar_is_drawn = false;
}

static void print_message(void *context, const bagley_message *message) {
    static const char *const severities[] = {"note", "warning", "error"};
    (void)context;
    cli_end_progress();
    fflush(stdout);
    fputs(message->file[0] ? message->file : "bagley", stderr);
    if (message->line)
        fprintf(stderr, ":%zu:%zu", message->line, message->column);
    fprintf(stderr, ": %s: %s\n", severities[message->severity], message->text);
    if (message->excerpt[0])
        fprintf(stderr, "    %s\n    %*s\n", message->excerpt, (int)message->excerpt_column, "^");
    if (message->hint[0])
        fprintf(stderr, "    hint: %s\n", message->hint);
}

/* GSL's LU allocates, and does not survive a failure. No output has been put in place yet. */
static void on_gsl_error(const char *reason, const char *file, int line, int code) {
    (void)file;
    (void)line;
    fprintf(stderr, "bagley: error: %s\n", code == GSL_ENOMEM ? "out of memory" : reason);
    _exit(CLI_FAILED);
}

void cli_start_terminal(cli *c) {
    bg_log_start(c->log, &(bagley_reporter){print_message, NULL});
    c->progress = (bg_progress){isatty(STDERR_FILENO) ? draw_bar : NULL, NULL, &stop_requested};
    started_at = seconds();
    gsl_set_error_handler(on_gsl_error);
    /* The field solver has its own threads, so OpenBLAS need start none. */
    setenv("OPENBLAS_NUM_THREADS", "1", 1);
    /* A closed pipe or a file grown past its limit is a failed write like any other. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

static void on_interrupt(int number) {
    caught_signal = number;
    stop_requested = true;
}

void cli_catch_interrupts(void) {
    struct sigaction action = {.sa_handler = on_interrupt};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

void cli_say_written(const char *path) {
    cli_end_progress();
    if (isatty(STDERR_FILENO) && strcmp(path, "-") != 0) {
        fputs("wrote ", stderr);
        cli_print_text(stderr, bg_span_of(path));
        fputc('\n', stderr);
    }
}

int cli_finish(cli *c, int status) {
    cli_end_progress();
    c->log->sources = NULL;
    if ((fflush(stdout) != 0 || ferror(stdout)) && !c->log->status)
        bg_system_error(c->log, BG_NOWHERE, "write", "<stdout>", errno);
    if (caught_signal && status == CLI_FAILED) {
        signal(caught_signal, SIG_DFL);
        raise(caught_signal);
    }
    return c->log->status ? CLI_FAILED : status;
}

void cli_print_text(FILE *to, bg_span text) {
    for (size_t i = 0; i < text.length; i++)
        fputc((unsigned char)text.at[i] < ' ' || text.at[i] == 0x7F ? ' ' : text.at[i], to);
}
