/* Growing arrays and arenas. Each failure is reported to the log, so a caller only has to give up. */
#ifndef BG_MEMORY_H
#define BG_MEMORY_H

#include "base/log.h"

#include <stdlib.h>

/* Zeroed; release with free(). */
void *bg_allocate(bg_log *log, size_t count, size_t size);
#define BG_NEW(log, pointer, count) (((pointer) = bg_allocate(log, count, sizeof *(pointer))) != NULL)

/* Several in a row can be plain statements, with one bg_has_memory after them. */
#define BG_ALLOCATE(log, pointer, count) ((pointer) = bg_allocate(log, count, sizeof *(pointer)))

static inline bool bg_has_memory(const bg_log *log) {
    return log->status != BAGLEY_NO_MEMORY;
}

#define BG_ARRAY(type)                                                                                                 \
    struct {                                                                                                           \
        type *items;                                                                                                   \
        size_t count, capacity;                                                                                        \
    }

bool bg_grow(bg_log *log, void *items_pointer, size_t *capacity, size_t needed, size_t size);

/* Make room for `extra` more items. */
#define BG_RESERVE(log, array, extra)                                                                                  \
    (((array).items && (array).count + (extra) <= (array).capacity) ||                                                 \
     bg_grow(log, &(array).items, &(array).capacity, (array).count + (extra), sizeof *(array).items))
#define BG_PUSH(log, array, ...) (BG_RESERVE(log, array, 1) && ((array).items[(array).count++] = (__VA_ARGS__), true))

typedef BG_ARRAY(char) bg_bytes;
typedef BG_ARRAY(double) bg_doubles;
typedef BG_ARRAY(bg_span) bg_spans;

/* Append, leaving a NUL after the last byte. */
bool bg_append(bg_log *log, bg_bytes *bytes, bg_span text);
bool bg_append_format(bg_log *log, bg_bytes *bytes, const char *format, ...) BG_PRINTF(3);

static inline bg_span bg_bytes_span(const bg_bytes *bytes) {
    return (bg_span){bytes->items, bytes->count};
}

/* Memory that is released all at once. A zeroed arena is empty. */
typedef struct {
    struct bg_block *blocks;
    char *next;
    size_t left;
} bg_arena;

void *bg_arena_allocate(bg_log *log, bg_arena *arena, size_t count, size_t size); /* zeroed */
#define BG_ARENA_NEW(log, arena, pointer, count)                                                                       \
    (((pointer) = bg_arena_allocate(log, arena, count, sizeof *(pointer))) != NULL)
#define BG_ARENA_ALLOCATE(log, arena, pointer, count)                                                                  \
    ((pointer) = bg_arena_allocate(log, arena, count, sizeof *(pointer)))
char *bg_arena_join(bg_log *log, bg_arena *arena, bg_span head, bg_span tail);
/* Take over memory from malloc, even on failure. */
bool bg_arena_adopt(bg_log *log, bg_arena *arena, void *memory);
void bg_arena_free(bg_arena *arena);

#endif
