/* One network from measurements of some of its ports at a time. */
#ifndef BG_MERGE_H
#define BG_MERGE_H

#include "network/measure.h"
#include "network/ports.h"

typedef struct {
    const char *name;
    const bg_network *network;
    bg_port_list ports; /* the device's port at each of its own */
    bool is_one_path;   /* only its first column was measured */
} bg_partial;

/* What is known of the device besides. */
typedef struct {
    BG_ARRAY(bg_port_list) symmetries; /* each port's image */
    bool is_reciprocal;
    bool zeroes_the_rest;
} bg_merge_rules;

typedef struct {
    size_t readings;
    size_t images;  /* the measured entries that stand in for one with no readings */
    bg_peak spread; /* the largest difference between two readings */
} bg_merged_entry;

typedef struct {
    bg_network network;
    bg_merged_entry *entries;
    bg_peak asymmetry; /* the largest difference between measured entries that the rules make equal */
} bg_merger;

/* The highest port that the measurements or the symmetries name. */
size_t bg_merged_ports(const bg_partial *partials, size_t count, const bg_merge_rules *rules);

/* All are at the same frequencies. `loads` is NULL, or has for each port the one-port that stood on it while it was
 * idle, or one with no points if that was a match; they get the ports' references. Free the result whatever is
 * returned. */
bool bg_merge(bg_log *log, const bg_partial *partials, size_t count, const bg_merge_rules *rules, bg_network *loads,
              bg_merger *result);
void bg_merger_free(bg_merger *merger);

#endif
