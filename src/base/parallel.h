/* Numbered pieces of work, done on several threads and handed on in order. */
#ifndef BG_PARALLEL_H
#define BG_PARALLEL_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

/* How a caller watches a long job, and stops it. */
typedef struct {
    void (*show)(void *context, double fraction); /* from one thread at a time; may be NULL */
    void *context;
    const atomic_bool *stop;
} bg_progress;

static inline void bg_show_progress(const bg_progress *progress, size_t done, size_t total) {
    if (progress && progress->show)
        progress->show(progress->context, (double)done / (double)total);
}

static inline bool bg_is_stopped(const bg_progress *progress) {
    return progress && progress->stop && *progress->stop;
}

typedef struct {
    size_t pieces, threads;
    void *context;
    /* Any number at once, each thread with its own `worker` number below `threads`. */
    void (*work)(void *context, size_t worker, size_t piece);
    /* One at a time, in the order of the pieces, by the worker that did the piece. False stops the job.
     * If it is NULL, no piece waits for another, and no progress is shown. */
    bool (*deliver)(void *context, size_t worker, size_t piece);
    const bg_progress *progress;
} bg_job;

/* How many threads to use for so many pieces; `wanted` is 0 for one on each core. */
size_t bg_thread_count(size_t wanted, size_t pieces);

/* False if it was stopped. A thread that cannot be started only makes the job slower. */
bool bg_run_job(const bg_job *job);

#endif
