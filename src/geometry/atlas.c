#include "geometry/atlas.h"

/* A box that covers more squares than this is kept in the last bucket, which every search reads. */
#define MOST_SQUARES 256

typedef struct {
    int64_t left, bottom, columns, rows;
} squares;

static bool find_squares(const bg_atlas *atlas, bg_box box, squares *s) {
    double left = floor(box.left / atlas->pitch), columns = floor(box.right / atlas->pitch) - left + 1;
    double bottom = floor(box.bottom / atlas->pitch), rows = floor(box.top / atlas->pitch) - bottom + 1;
    if (!(columns * rows <= MOST_SQUARES && fabs(left) + fabs(bottom) < 1e15))
        return false;
    *s = (squares){(int64_t)left, (int64_t)bottom, (int64_t)columns, (int64_t)rows};
    return true;
}

static size_t bucket_of(const bg_atlas *atlas, const squares *s, int64_t index) {
    uint32_t column = bg_hash(0, (uint64_t)(s->left + index % s->columns));
    return bg_hash(column, (uint64_t)(s->bottom + index / s->columns)) % atlas->buckets;
}

bool bg_atlas_start(bg_atlas *atlas, bg_log *log, size_t boxes, double size) {
    *atlas = (bg_atlas){.pitch = fmax(size, 1e-9), .buckets = 8 * boxes + 1};
    return BG_NEW(log, atlas->newest, atlas->buckets + 1);
}

void bg_atlas_free(bg_atlas *atlas) {
    free(atlas->newest);
    free(atlas->entries.items);
    *atlas = (bg_atlas){0};
}

static void add_entry(bg_atlas *atlas, bg_log *log, uint32_t item, bg_box box, size_t bucket) {
    if (BG_PUSH(log, atlas->entries, (bg_atlas_entry){box, item, (uint32_t)bucket, atlas->newest[bucket]}))
        atlas->newest[bucket] = (uint32_t)atlas->entries.count;
}

void bg_atlas_add(bg_atlas *atlas, bg_log *log, uint32_t item, bg_box box) {
    squares s;
    if (!find_squares(atlas, box, &s)) {
        add_entry(atlas, log, item, box, atlas->buckets);
        return;
    }
    for (int64_t i = 0; i < s.columns * s.rows; i++)
        add_entry(atlas, log, item, box, bucket_of(atlas, &s, i));
}

void bg_atlas_remove_last(bg_atlas *atlas, uint32_t item) {
    while (atlas->entries.count && atlas->entries.items[atlas->entries.count - 1].item == item) {
        const bg_atlas_entry *entry = &atlas->entries.items[--atlas->entries.count];
        atlas->newest[entry->bucket] = entry->older;
    }
}

static void search_bucket(const bg_atlas *atlas, bg_log *log, size_t bucket, bg_box box, bg_numbers *found) {
    for (uint32_t at = atlas->newest[bucket]; at; at = atlas->entries.items[at - 1].older)
        if (bg_boxes_meet(box, atlas->entries.items[at - 1].box))
            (void)BG_PUSH(log, *found, atlas->entries.items[at - 1].item);
}

void bg_atlas_find(const bg_atlas *atlas, bg_log *log, bg_box box, bg_numbers *found) {
    squares s;
    found->count = 0;
    bool is_small = find_squares(atlas, box, &s);
    for (int64_t i = 0; i < (is_small ? s.columns * s.rows : (int64_t)atlas->buckets); i++)
        search_bucket(atlas, log, is_small ? bucket_of(atlas, &s, i) : (size_t)i, box, found);
    search_bucket(atlas, log, atlas->buckets, box, found);
    bg_sort_numbers(found);
}
