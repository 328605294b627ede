/* Hash tables. A zeroed one is empty. */
#ifndef BG_TABLE_H
#define BG_TABLE_H

#include "base/memory.h"

#include <stdint.h>

#define BG_NONE UINT32_MAX

/* From a hash to the items that have it. The caller keeps the items and compares them. */
typedef struct {
    struct bg_cell {
        uint32_t hash, item_plus_one;
    } * cells;
    size_t count, capacity;
} bg_index;

static inline uint32_t bg_hash(uint32_t hash, uint64_t word) {
    uint64_t mixed = (word ^ word >> 32 ^ (uint64_t)hash << 20) * 0x9E3779B97F4A7C15U;
    return (uint32_t)((mixed ^ mixed >> 29) * 0xBF58476D1CE4E5B9U >> 32);
}

/* The next item with this hash, or BG_NONE. Start with *probes at 0. */
static inline uint32_t bg_index_next(const bg_index *index, uint32_t hash, size_t *probes) {
    while (index->capacity) {
        struct bg_cell cell = index->cells[(hash + (*probes)++) & (index->capacity - 1)];
        if (!cell.item_plus_one || cell.hash == hash)
            return cell.item_plus_one - 1;
    }
    return BG_NONE;
}

bool bg_index_add(bg_log *log, bg_index *index, uint32_t hash, size_t item);

/* From a name within a numbered scope to a number. */
typedef struct {
    bg_span name;
    uint32_t scope, value;
} bg_name;

typedef struct {
    BG_ARRAY(bg_name) entries;
    bg_index index;
    bool case_matters;
} bg_names;

const bg_name *bg_names_find(const bg_names *names, uint32_t scope, bg_span name);
/* The same; but failing that, one that differs only in case. */
const bg_name *bg_names_find_loosely(const bg_names *names, uint32_t scope, bg_span name);
bool bg_names_add(bg_log *log, bg_names *names, uint32_t scope, bg_span name, size_t value);
void bg_names_suggest(const bg_names *names, uint32_t scope, bg_speller *speller);
void bg_names_free(bg_names *names);

typedef BG_ARRAY(uint32_t) bg_numbers;

/* Into rising order, without repeats. */
void bg_sort_numbers(bg_numbers *numbers);

/* In a forest where each item names its parent, and a root itself. It shortens the way as it goes. */
static inline uint32_t bg_root_of(uint32_t *parents, uint32_t item) {
    while (parents[item] != item)
        item = parents[item] = parents[parents[item]];
    return item;
}

/* The lower root becomes that of both trees. */
static inline void bg_join_trees(uint32_t *parents, uint32_t a, uint32_t b) {
    a = bg_root_of(parents, a);
    b = bg_root_of(parents, b);
    parents[a > b ? a : b] = a > b ? b : a;
}

#endif
