/* Finding a file by the path that it had on another machine. */
#ifndef BG_MOVED_H
#define BG_MOVED_H

#include "base/memory.h"

/* `written` is a path in one of the log's sources, to which `ending` is added. If no file is there, this is the longest
 * tail of the path that leads to one from the source's folder, or from a folder above it; a note then says so.
 * NULL if there is none, which is no error, or no memory. */
const char *bg_find_moved_file(bg_log *log, bg_arena *arena, bg_span written, const char *ending);

/* Without an ending; and the path as it is written if there is no such file, so that opening it gives the error. */
const char *bg_resolve_moved_path(bg_log *log, bg_arena *arena, bg_span written);

#endif
