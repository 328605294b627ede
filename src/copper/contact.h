/* Whether two pieces of copper touch where the netlist does not join them. */
#ifndef BG_CONTACT_H
#define BG_CONTACT_H

#include "copper/layout.h"

/* Remembers the items that have been set down, so that each new one is tested only against those near it. */
typedef struct {
    const bg_layout *layout;
    struct bg_footing *footings; /* one for each item */
    bg_atlas atlas;
    bg_numbers near;
    bg_region one, other;
    size_t tests;
    bg_xy where; /* of the last contact */
} bg_contacts;

/* Free it whatever is returned. */
bool bg_contacts_start(bg_contacts *contacts, const bg_layout *layout);
void bg_contacts_free(bg_contacts *contacts);

/* An item that it would wrongly touch in its present pose, or BG_NONE. */
uint32_t bg_find_contact(bg_contacts *contacts, uint32_t item);
void bg_set_down(bg_contacts *contacts, uint32_t item);
/* In the reverse of the order that they were set down in. */
void bg_take_up(bg_contacts *contacts, uint32_t item);

#endif
