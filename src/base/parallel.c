#define _GNU_SOURCE /* sched_getaffinity */
#include "base/parallel.h"

#include "base/limits.h"

#include <pthread.h>
#include <sched.h>
#include <unistd.h>

/* OpenBLAS takes half a megabyte for each level of its LU, if another job has given it its threads back. */
enum { STACK_BYTES = 8 << 20 };

typedef struct {
    const bg_job *job;
    pthread_mutex_t lock;
    pthread_cond_t delivered_one;
    size_t workers, taken, delivered;
    bool stopped;
} schedule;

static size_t cores(void) {
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (size_t)CPU_COUNT(&allowed);
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (size_t)online : 1;
}

size_t bg_thread_count(size_t wanted, size_t pieces) {
    size_t count = wanted ? wanted : cores();
    count = count < pieces ? count : pieces;
    return count < 1 ? 1 : count < BG_MAX_THREADS ? count : BG_MAX_THREADS;
}

static void *run_worker(void *argument) {
    schedule *shared = argument;
    const bg_job *job = shared->job;
    pthread_mutex_lock(&shared->lock);
    size_t worker = shared->workers++;
    while (!shared->stopped && shared->taken < job->pieces) {
        size_t piece = shared->taken++;
        pthread_mutex_unlock(&shared->lock);
        job->work(job->context, worker, piece);

        pthread_mutex_lock(&shared->lock);
        if (!job->deliver) {
            shared->stopped = bg_is_stopped(job->progress);
            continue;
        }
        while (!shared->stopped && shared->delivered != piece)
            pthread_cond_wait(&shared->delivered_one, &shared->lock);
        if (shared->stopped)
            break;
        pthread_mutex_unlock(&shared->lock);
        bool go_on = job->deliver(job->context, worker, piece) && !bg_is_stopped(job->progress);
        bg_show_progress(job->progress, piece + 1, job->pieces);

        pthread_mutex_lock(&shared->lock);
        shared->delivered++;
        shared->stopped = !go_on;
        pthread_cond_broadcast(&shared->delivered_one);
    }
    pthread_mutex_unlock(&shared->lock);
    return NULL;
}

bool bg_run_job(const bg_job *job) {
    schedule shared = {.job = job, .lock = PTHREAD_MUTEX_INITIALIZER, .delivered_one = PTHREAD_COND_INITIALIZER};
    pthread_t helpers[BG_MAX_THREADS];
    size_t started = 0;
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) == 0) {
        pthread_attr_setstacksize(&attributes, STACK_BYTES);
        while (started + 1 < job->threads && pthread_create(&helpers[started], &attributes, run_worker, &shared) == 0)
            started++;
        pthread_attr_destroy(&attributes);
    }
    run_worker(&shared);
    while (started)
        pthread_join(helpers[--started], NULL);
    pthread_cond_destroy(&shared.delivered_one);
    pthread_mutex_destroy(&shared.lock);
    return !shared.stopped;
}
