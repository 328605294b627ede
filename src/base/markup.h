/* Building SVG, HTML and other text. A failure shows in the log, so a writer checks once, at its end. */
#ifndef BG_MARKUP_H
#define BG_MARKUP_H

#include "base/format.h"
#include "base/memory.h"

typedef struct {
    bg_log *log;
    bg_bytes bytes;
} bg_page;

#define bg_put(page, ...) (void)bg_append_format((page)->log, &(page)->bytes, __VA_ARGS__)

/* Users' text, so that it stays text in an element or an attribute, whatever bytes it holds. */
void bg_put_escaped(bg_page *page, const char *text);

/* The colour, as #rrggbb, at a share from 0 to 1 along evenly spaced stops of red, green and blue. */
bg_text bg_ramp_colour(const double stops[][3], size_t count, double share);

/* Write the page to a file, unless something has failed, and free it. */
bool bg_page_save(bg_page *page, const char *path);

#endif
