#include "base/table.h"

static void place(bg_index *index, struct bg_cell cell) {
    size_t at = cell.hash & (index->capacity - 1);
    while (index->cells[at].item_plus_one)
        at = (at + 1) & (index->capacity - 1);
    index->cells[at] = cell;
}

bool bg_index_add(bg_log *log, bg_index *index, uint32_t hash, size_t item) {
    if (2 * (index->count + 1) > index->capacity) {
        bg_index larger = {.count = index->count, .capacity = index->capacity ? 2 * index->capacity : 64};
        if (!BG_NEW(log, larger.cells, larger.capacity))
            return false;
        for (size_t i = 0; i < index->capacity; i++)
            if (index->cells[i].item_plus_one)
                place(&larger, index->cells[i]);
        free(index->cells);
        *index = larger;
    }
    place(index, (struct bg_cell){hash, (uint32_t)item + 1});
    index->count++;
    return true;
}

static uint32_t hash_name(uint32_t scope, bg_span name) {
    uint64_t word = 0;
    for (size_t i = 0; i < name.length; i++)
        word = word * 1099511628211U + (unsigned char)bg_lower(name.at[i]);
    return bg_hash(scope, word);
}

const bg_name *bg_names_find(const bg_names *names, uint32_t scope, bg_span name) {
    uint32_t hash = hash_name(scope, name), item;
    for (size_t probes = 0; (item = bg_index_next(&names->index, hash, &probes)) != BG_NONE;) {
        const bg_name *entry = &names->entries.items[item];
        if (entry->scope == scope && (names->case_matters ? bg_identical : bg_same)(entry->name, name))
            return entry;
    }
    return NULL;
}

const bg_name *bg_names_find_loosely(const bg_names *names, uint32_t scope, bg_span name) {
    const bg_name *found = bg_names_find(names, scope, name);
    bg_names loose = *names;
    loose.case_matters = false;
    return found || !names->case_matters ? found : bg_names_find(&loose, scope, name);
}

bool bg_names_add(bg_log *log, bg_names *names, uint32_t scope, bg_span name, size_t value) {
    return BG_PUSH(log, names->entries, (bg_name){name, scope, (uint32_t)value}) &&
           bg_index_add(log, &names->index, hash_name(scope, name), names->entries.count - 1);
}

void bg_names_suggest(const bg_names *names, uint32_t scope, bg_speller *speller) {
    for (size_t i = 0; i < names->entries.count; i++)
        if (names->entries.items[i].scope == scope)
            bg_speller_consider(speller, names->entries.items[i].name);
}

void bg_names_free(bg_names *names) {
    free(names->entries.items);
    free(names->index.cells);
    *names = (bg_names){0};
}

static int rising(const void *left, const void *right) {
    uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

void bg_sort_numbers(bg_numbers *numbers) {
    if (!numbers->count)
        return;
    qsort(numbers->items, numbers->count, sizeof *numbers->items, rising);
    size_t distinct = 1;
    for (size_t i = 1; i < numbers->count; i++)
        if (numbers->items[i] != numbers->items[distinct - 1])
            numbers->items[distinct++] = numbers->items[i];
    numbers->count = distinct;
}
