/* What the tests of the field solver share. */
#ifndef TEST_FIELDS_H
#define TEST_FIELDS_H

#include "support.h"

#include "field/block.h"

/* It stays valid for the next few calls. */
const bg_network *by_fields_with(const char *netlist, bg_fineness fineness, size_t threads);

static inline const bg_network *by_fields(const char *netlist) {
    return by_fields_with(netlist, BG_NORMAL_MESH, 0);
}

#endif
