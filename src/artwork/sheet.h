/* A page of SVG with a board on it to scale, its sizes beside it, and room on the right for a table. */
#ifndef BG_SHEET_H
#define BG_SHEET_H

#include "base/markup.h"
#include "geometry/region.h"

enum { BG_SHEET_ROW = 18 };

typedef struct {
    bg_page *page;
    bg_box shown;
    double scale;
    bg_xy table; /* its top left corner on the page */
} bg_sheet;

#define BG_PIXELS(point) bg_fixed(creal(point), 2).text, bg_fixed(cimag(point), 2).text

bg_sheet bg_start_sheet(bg_page *page, const char *title, bg_box shown, double table_width, size_t table_rows);
bg_xy bg_on_sheet(const bg_sheet *sheet, bg_xy point);

/* A path with these attributes. */
void bg_put_region(const bg_sheet *sheet, const bg_region *region, const char *attributes);
/* The width and height of a box, as the inner or the outer pair of arrows. */
void bg_put_dimensions(const bg_sheet *sheet, bg_box box, bool outer);
/* Users' text that stands off a point of the board in a direction. */
void bg_put_label(const bg_sheet *sheet, bg_xy at, bg_xy direction, const char *text, const char *attributes);

#endif
