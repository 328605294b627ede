/* The writer of each format, and what they share. A failure shows in the page's log. */
#ifndef BG_FORMATS_H
#define BG_FORMATS_H

#include "artwork/artwork.h"

typedef void bg_writer(bg_page *page, const bg_artwork *artwork);

/* gerber.c. The first has its attributes in their comment form, which older readers pass over. */
bg_writer bg_put_gerber, bg_put_top_copper, bg_put_bottom_copper, bg_put_top_mask, bg_put_bottom_mask, bg_put_profile,
    bg_put_drills;
/* dxf.c, kicad.c, drawing.c, stackup.c */
bg_writer bg_put_dxf, bg_put_kicad_footprint, bg_put_kicad_board, bg_put_drawing, bg_put_stackup;

/* layers.c. Each adds to `region`. */
void bg_add_ground_plane(const bg_layout *layout, bg_region *region);
/* The models have no solder mask, so it is opened over the copper and the laminate beside it. */
void bg_add_top_openings(const bg_layout *layout, bg_region *region);
/* Under the connectors' ground pads, and the vias. */
void bg_add_bottom_openings(const bg_layout *layout, bg_region *region);
void bg_board_corners(const bg_layout *layout, bg_xy corners[4]);

/* Users' text in printable ASCII, with '_' for anything else and for the characters of `reserved`. */
void bg_put_ascii(bg_page *page, const char *text, const char *reserved);

#define BG_EACH_ITEM(item, layout)                                                                                     \
    for (const bg_item *item = (layout)->items.items; item < (layout)->items.items + (layout)->items.count; item++)

#endif
