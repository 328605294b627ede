/* The one list from which a design's .tune cards are written, and by which their values are read back. */
#include "divider/synthesis.h"

#include <stdio.h>

bg_text bg_impedance_suffix(const bg_ring *ring, size_t section) {
    return ring->uniform ? (bg_text){""} : bg_number((double)bg_own_section(ring, section) + 1, 3);
}

static void name_size(bg_size_to_tune *size, const char *stem, bg_text suffix) {
    snprintf(size->name, sizeof size->name, "%s%.3s", stem, suffix.text);
    bool is_width = size->kind == BG_RING_WIDTH || size->kind == BG_MATCHING_WIDTH;
    size->lowest = (is_width ? 0.7 : 0.6) * *size->value;
    size->highest = (is_width ? 1.4 : 1.2) * *size->value;
}

/* Keep an impedance or a width within what the request allows, unless it is outside already. */
static void confine(const bg_request *request, const bg_ring *ring, bg_size_to_tune *size) {
    double lowest = request->board ? ring->narrowest : request->lowest_z;
    double highest = request->board ? ring->widest : request->highest_z;
    if (request->method != BG_BY_SEARCH)
        return;
    size->lowest = fmin(fmax(size->lowest, lowest), *size->value);
    size->highest = fmax(fmin(size->highest, highest), fmax(*size->value, 1.002 * size->lowest));
}

static bg_text numbered(size_t place) {
    return bg_number((double)place + 1, 3);
}

size_t bg_list_sizes(const bg_request *request, bg_ring *ring, bg_size_to_tune sizes[BG_MOST_VARIABLES]) {
    bool board = request->board != NULL;
    double slack = board ? 2 * ring->feed_width : 10;
    bg_size_to_tune *size = sizes;
    for (size_t k = 0; k < bg_own_sections(ring); k++, size++) {
        *size = (bg_size_to_tune){.value = board ? &ring->length[k] : &ring->degrees[k], .kind = BG_RING_LENGTH};
        name_size(size, board ? "len" : "theta", numbered(k));
        size->highest += slack;
        if (!board && request->method == BG_BY_SEARCH)
            size->lowest = fmax(size->lowest, fmin(request->least_degrees, *size->value));
    }
    for (size_t k = 0; request->fixed_z == 0 && k < (ring->uniform ? 1 : bg_own_sections(ring)); k++, size++) {
        *size = (bg_size_to_tune){.value = board ? &ring->width[k] : &ring->z[k], .kind = BG_RING_WIDTH};
        name_size(size, board ? "w" : "z", bg_impedance_suffix(ring, k));
        confine(request, ring, size);
    }
    for (size_t k = 0; k < ring->matching; k++, size += 2) {
        bg_divider_line *match = &ring->match[k];
        size[0] = (bg_size_to_tune){.value = board ? &match->length : &match->degrees, .kind = BG_MATCHING_LENGTH};
        size[1] = (bg_size_to_tune){.value = board ? &match->width : &match->z, .kind = BG_MATCHING_WIDTH};
        name_size(&size[0], board ? "lmatch" : "ematch", numbered(k));
        name_size(&size[1], board ? "wmatch" : "zmatch", numbered(k));
        size[0].highest += slack;
        confine(request, ring, &size[1]);
    }
    /* The output that is last has no delay. One that is nearly as late may turn out to need less than none. */
    for (size_t k = 0; k < bg_own_outputs(ring); k++) {
        bg_delay *delay = &ring->delay[k];
        if (delay->degrees == 0)
            continue;
        *size = (bg_size_to_tune){.value = board ? &delay->length : &delay->degrees, .kind = BG_FEED_DELAY};
        name_size(size, "delay", numbered(k + 1));
        double folded = delay->meander.bumps ? delay->meander.root + bg_meander_length(&delay->meander) : 0;
        size->lowest = fmax(size->lowest - slack, folded - 0.9 * ring->feed_length);
        size->highest += 2 * slack;
        size++;
    }
    return (size_t)(size - sizes);
}
