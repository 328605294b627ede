/* Finds the boxes that lie near another, in a time that does not grow with their number. */
#ifndef BG_ATLAS_H
#define BG_ATLAS_H

#include "base/table.h"
#include "geometry/plane.h"

typedef struct {
    bg_box box;
    uint32_t item, bucket, older;
} bg_atlas_entry;

typedef struct {
    double pitch; /* of its squares */
    size_t buckets;
    uint32_t *newest; /* in each bucket, plus one */
    BG_ARRAY(bg_atlas_entry) entries;
} bg_atlas;

/* For about so many boxes of about this size. Free it whatever is returned. */
bool bg_atlas_start(bg_atlas *atlas, bg_log *log, size_t boxes, double size);
void bg_atlas_free(bg_atlas *atlas);

void bg_atlas_add(bg_atlas *atlas, bg_log *log, uint32_t item, bg_box box);
/* Take this item out, if it was the last to be added. */
void bg_atlas_remove_last(bg_atlas *atlas, uint32_t item);
/* Replace `found` by the items whose boxes meet this one, in rising order. */
void bg_atlas_find(const bg_atlas *atlas, bg_log *log, bg_box box, bg_numbers *found);

#endif
