/* A cross-section as SVG, to scale, with a key that gives its sizes. */
#ifndef BG_SECTION_DRAWING_H
#define BG_SECTION_DRAWING_H

#include "base/markup.h"
#include "section/section.h"

void bg_put_section(bg_page *page, const bg_section *section, const char *caption);

#endif
