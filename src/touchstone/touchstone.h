/* Touchstone 1.0, 1.1, 2.0 and 2.1 (IBIS Open Forum). */
#ifndef BG_TOUCHSTONE_H
#define BG_TOUCHSTONE_H

#include "base/input.h"
#include "base/output.h"
#include "network/modes.h"

typedef enum { BG_RI, BG_MA, BG_DB } bg_pair_format;
#define BG_PAIR_FORMATS "ri|ma|db"
#define BG_FREQUENCY_UNITS "hz|khz|mhz|ghz" /* each a thousand times the one before */

/* N for a name that ends in .sNp (or y, z, g, h), else 0. */
size_t bg_ports_in_name(const char *path);
bool bg_looks_like_touchstone(const char *path, bg_span start);

/* On failure there is nothing to free. */
bool bg_touchstone_read(bg_input *input, bg_network *network);
bool bg_touchstone_read_file(bg_log *log, const char *path, bg_span asked_at, bg_network *network);

typedef struct {
    bg_pair_format format;
    int unit; /* its place in BG_FREQUENCY_UNITS */
    int digits;
    int version;               /* 1 or 2; 0 for 1 wherever that can hold the data and the name does not end in .ts */
    const bg_port_mode *modes; /* if not NULL, the matrices are those of these modes */
} bg_style;

#define BG_DEFAULT_STYLE ((bg_style){BG_RI, 0, 12, 0})

typedef struct {
    bg_output output;
    bg_style style;
    const bg_network *outline;
} bg_writer;

/* Writing is streamed: `outline` needs neither frequencies nor matrices unless it has noise data. Between opening
 * and closing, pass each point's record to bg_output_write. */
bool bg_writer_open(bg_writer *writer, bg_log *log, const char *path, bg_style style, const bg_network *outline);
bool bg_writer_close(bg_writer *writer, bool keep);

/* The most that a record can take. */
size_t bg_record_bytes(size_t ports);
/* Format one point, on any thread, and return its end. `scratch` has room for ports * ports spans. */
char *bg_format_record(const bg_writer *writer, double hz, const double complex *s, bg_span *scratch, char *out);

bool bg_touchstone_write(bg_log *log, const char *path, bg_style style, const bg_network *network);

#endif
