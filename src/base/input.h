/* The one place where text comes in: a file, standard input ("-") or memory, decoded by base/decode.h. */
#ifndef BG_INPUT_H
#define BG_INPUT_H

#include "base/decode.h"
#include "base/memory.h"

typedef struct {
    bg_log *log;
    bg_source source; /* the name; and the current line, so that a reader can lend it to the log */
    bg_span asked_at;
    int descriptor; /* -1 for memory */
    bg_span memory;
    bg_decoder decoder;
    bg_bytes raw, text;
    size_t raw_used, text_used;
    bool ended, failed;
    bool line_was_ended; /* false for a last line with no line end */
} bg_input;

/* After either call, whatever it returns, close the input. `text` then holds the start of it, to tell its kind by.
 * `asked_at` is where the path was written. */
bool bg_input_open(bg_input *input, bg_log *log, const char *path, bg_span asked_at);
bool bg_input_open_memory(bg_input *input, bg_log *log, const char *name, bg_span bytes);
void bg_input_close(bg_input *input);

/* The next line, valid until the next call and followed by a NUL. False at the end, or when `failed` is set. */
bool bg_input_line(bg_input *input, bg_span *line);

/* Once the lines have been read: a place that makes a message name one of them. */
bg_span bg_input_earlier_line(bg_input *input, size_t line);

/* All of the text, kept in `arena`. `*budget` is how many more bytes may be read. */
bg_source *bg_input_keep(bg_input *input, bg_arena *arena, size_t *budget);

/* The file that `written`, a path inside one of the log's sources, names: relative to that source's folder. */
const char *bg_resolve_path(bg_log *log, bg_arena *arena, bg_span written);

#endif
