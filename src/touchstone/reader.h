/* What the parts of the reader share: read.c takes the file line by line, and hands each to keywords.c, options.c,
 * comments.c or data.c. */
#ifndef BG_TOUCHSTONE_READER_H
#define BG_TOUCHSTONE_READER_H

#include "base/decimal.h"
#include "touchstone/touchstone.h"

typedef enum { BG_FULL, BG_LOWER, BG_UPPER } bg_matrix_form;
typedef enum { BG_IN_HEADER, BG_IN_REFERENCE, BG_IN_INFORMATION, BG_IN_DATA, BG_IN_NOISE, BG_AT_END } bg_section;

typedef struct {
    bg_log *log;
    bg_input *input;
    bg_section section;

    bool has_options, has_keywords, has_order, rows_first;
    int unit;
    char kind; /* s, y, z, g or h */
    bg_pair_format format;
    bg_matrix_form form;
    bg_doubles option_ohms, references;
    size_t ports, promised_points, promised_noise; /* 0 while not known */
    BG_ARRAY(bg_port_mode) modes;                  /* of mixed-mode data */
    size_t modes_line;
    bg_bytes comments;
    /* Lines of comments: the last to list impedances, the first whose impedances are not the references, and one
     * that says that they may not be. */
    size_t impedance_line, other_impedance_line, not_renormalised_line;
    bg_doubles early_ohms; /* listed above the data, */
    size_t early_line;     /* up to here */

    bg_doubles line, record; /* the numbers of the current line, and of the point so far */
    bg_decimal first_number; /* of the line, so that a frequency is scaled before it is rounded */
    size_t record_line, record_lines, lines_of_three, first_line_numbers;
    size_t last_digits, records_alike; /* the length of each record's last number, while it stays the same */
    bool has_decimal_comma, has_extra_columns;
    size_t first_disorder; /* the line of the first frequency that does not rise */
    bg_doubles hz;
    BG_ARRAY(double complex) s;
    BG_ARRAY(bg_noise) noise;
} bg_reader;

bool bg_read_options(bg_reader *reader, bg_span line);
bool bg_read_keyword(bg_reader *reader, bg_span line);
bool bg_read_modes(bg_reader *reader, bg_span words);
bool bg_read_references(bg_reader *reader, bg_span words, bg_doubles *ohms);
/* Any comment is checked for what would make the data misleading; one on a line of its own is also kept. */
bool bg_check_comment(bg_reader *reader, bg_span comment);
bool bg_read_comment(bg_reader *reader, bg_span comment);
/* At the end of the file: warn if its comments gave other impedances than its references. */
bool bg_settle_impedances(bg_reader *reader);

bool bg_read_numbers(bg_reader *reader, bg_span line);
bool bg_end_records(bg_reader *reader);

#endif
