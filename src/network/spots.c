#include "network/spots.h"

#include "base/decimal.h"
#include "base/units.h"

#include <math.h>

enum { FREQUENCY, PARAMETER, LEVEL, TOLERANCE, ROLES, UNIT };
enum { MOST_CELLS = 64, LONGEST_NUMBER = 64 };

#define SEPARATORS ",;\t|"

typedef struct {
    bg_span cell[MOST_CELLS];
    size_t count; /* up to the last that is not empty */
} row;

typedef struct {
    char separator;
    size_t column[ROLES], width;
    double hz_per_unit;
    bg_span doubt; /* a heading that leaves the meaning of the numbers open */
    char point;    /* the decimal mark of the levels, if they show one */
    bg_span rows;  /* all that follows the heading */
} layout;

static const char *end_of_quoted(const char *quote, const char *end) {
    const char *p = quote + 1;
    for (; p < end; p++)
        if (*p == '"' && (++p == end || *p != '"'))
            break;
    return p;
}

static row next_row(bg_span *text, char separator) {
    row cells = {0};
    const char *p = text->at, *end = bg_end(*text);
    for (size_t column = 0;; column++, p++) {
        while (p < end && *p == ' ')
            p++;
        const char *start = p;
        if (p < end && *p == '"')
            p = end_of_quoted(p, end);
        /* S(2,1) is one cell, quoted or not. */
        for (bool bracketed = false; p < end && *p != '\n' && (*p != separator || bracketed); p++)
            bracketed = *p == '(' ? p > start && bg_lower(p[-1]) == 's' && p - start == 1 : bracketed && *p != ')';
        bg_span cell = bg_trim(bg_unquote(bg_trim(bg_between(start, p))));
        if (column < MOST_CELLS) {
            cells.cell[column] = cell;
            cells.count = cell.length ? column + 1 : cells.count;
        }
        if (p == end || *p == '\n')
            break;
    }
    *text = bg_between(p < end ? p + 1 : p, end);
    return cells;
}

static int role_of(bg_span heading) {
    bg_span word = bg_leading(heading, bg_is_letter);
    if (bg_starts_with(word, "freq") || bg_is_one_of(word, "f|hz|khz|mhz|ghz"))
        return FREQUENCY;
    if (bg_is_one_of(word, "unit|units"))
        return UNIT;
    if (bg_starts_with(word, "tol"))
        return TOLERANCE;
    if (bg_contains(heading, "param") || bg_is_one_of(heading, "s|sij|name"))
        return PARAMETER;
    return bg_contains(heading, "db") || bg_is_one_of(heading, "value|level") ? LEVEL : ROLES;
}

static bool read_heading(const row *cells, layout *table) {
    for (int role = 0; role < ROLES; role++)
        table->column[role] = MOST_CELLS;
    bool has_plain_db = false;
    for (size_t column = 0; column < cells->count; column++)
        has_plain_db = has_plain_db || bg_is(cells->cell[column], "db");
    for (size_t column = 0; column < cells->count; column++) {
        bg_span heading = cells->cell[column];
        int role = role_of(heading);
        if (role == ROLES || (role == LEVEL && has_plain_db && !bg_is(heading, "db")))
            continue;
        bool strange_unit = role == TOLERANCE ? bg_has(heading, '%') : role == FREQUENCY && bg_contains(heading, "thz");
        if (role == UNIT || strange_unit || table->column[role] != MOST_CELLS)
            table->doubt = heading;
        else
            table->column[role] = column;
        if (strange_unit)
            table->column[role] = column;
    }
    if (table->column[FREQUENCY] == MOST_CELLS || table->column[PARAMETER] == MOST_CELLS ||
        table->column[LEVEL] == MOST_CELLS)
        return false;
    bg_span heading = cells->cell[table->column[FREQUENCY]];
    table->hz_per_unit = bg_contains(heading, "ghz")   ? 1e9
                         : bg_contains(heading, "mhz") ? 1e6
                         : bg_contains(heading, "khz") ? 1e3
                                                       : 1;
    table->width = cells->count;
    return true;
}

static bool is_bare_data(const row *cells) {
    bg_entry entry;
    return (cells->count == 3 || cells->count == 4) && cells->cell[0].length && bg_is_digit(cells->cell[0].at[0]) &&
           bg_parse_entry(cells->cell[1], &entry);
}

/* Pass over titles, up to a heading, or to a first row of frequency, parameter and level. */
static bool find_layout(bg_span text, layout *table) {
    while (text.length) {
        bg_span from_here = text, line = bg_split(&text, '\n');
        for (const char *separator = SEPARATORS; *separator; separator++) {
            bg_span rest = line;
            row cells = next_row(&rest, *separator);
            *table = (layout){.separator = *separator, .rows = text};
            if (read_heading(&cells, table))
                return true;
            *table = (layout){*separator,
                              {0, 1, 2, *separator == ',' ? MOST_CELLS : 3},
                              *separator == ',' ? 3 : 4,
                              1,
                              .rows = from_here};
            if (is_bare_data(&cells))
                return true;
        }
    }
    return false;
}

bool bg_looks_like_spots(bg_span start) {
    layout table;
    return find_layout(start, &table);
}

static size_t count_of(bg_span text, char c) {
    size_t count = 0;
    for (size_t i = 0; i < text.length; i++)
        count += text.at[i] == c;
    return count;
}

/* The mark between thousands, if the cell shows beyond doubt that it has one. */
static char grouping_mark(bg_span cell) {
    size_t commas = count_of(cell, ','), points = count_of(cell, '.');
    if (commas && points)
        return (const char *)memchr(cell.at, ',', cell.length) < (const char *)memchr(cell.at, '.', cell.length) ? ','
                                                                                                                 : '.';
    return (char)(commas > 1 ? ',' : points > 1 ? '.' : ' ');
}

static bool starts_group(bg_span rest) {
    return bg_leading(rest, bg_is_digit).length == 3;
}

/* `scale` applies unless the cell has a unit of its own. */
static bool read_number(bg_log *log, bg_span cell, bg_unit unit, double scale, double *value) {
    char plain[LONGEST_NUMBER], mark = grouping_mark(cell);
    size_t length = 0;
    for (size_t i = 0; i < cell.length && length < sizeof plain; i++) {
        bool between_groups = (cell.at[i] == mark || cell.at[i] == '\'') && starts_group(bg_after(cell, i + 1));
        if (!between_groups)
            plain[length++] = (char)(cell.at[i] == ',' ? '.' : cell.at[i]);
    }
    bg_span number = {plain, length};
    if (bg_starts_with(number, "\xC2\xB1")) /* a tolerance's plus-or-minus sign */
        number = bg_after(number, 2);
    bg_log quiet;
    bg_log_start(&quiet, NULL);
    if (length < sizeof plain && bg_parse_double(number, '.', value) && isfinite(*value *= scale))
        return true;
    if (length < sizeof plain && bg_ends_with(number, unit == BG_HERTZ ? "hz" : "db") &&
        bg_parse_quantity(&quiet, number, unit, value))
        return true;
    return bg_error(log, cell, "expected %s, not '%.*s'",
                    unit == BG_HERTZ ? "a frequency such as 2e9 or 2 GHz" : "a number of dB", BG_SHOW(cell));
}

static char decimal_mark(const layout *table) {
    for (bg_span rest = table->rows; rest.length;) {
        row cells = next_row(&rest, table->separator);
        bg_span level = table->column[LEVEL] < cells.count ? cells.cell[table->column[LEVEL]] : BG_NOWHERE;
        if (bg_has(level, ',') != bg_has(level, '.'))
            return bg_has(level, ',') ? ',' : '.';
    }
    return table->separator == ',' ? '.' : '\0';
}

/* 2,450 or 2.450, unless the levels show that mark to be the decimal one. */
static bool may_be_thousands(bg_span cell, const layout *table) {
    size_t digits = bg_leading(cell, bg_is_digit).length;
    if (!digits || digits > 3 || digits == cell.length || cell.at[0] == '0')
        return false;
    char mark = cell.at[digits];
    if ((mark != '.' && mark != ',') || mark == table->point)
        return false;
    return grouping_mark(cell) == ' ' && starts_group(bg_after(cell, digits + 1));
}

static bool read_spot(bg_log *log, const row *cells, const layout *table, bg_spot *spot) {
    bg_span cell[ROLES], first = cells->cell[0];
    for (int role = 0; role < ROLES; role++)
        cell[role] = table->column[role] < cells->count ? cells->cell[table->column[role]] : (bg_span){first.at, 0};
    if (cells->count > table->width)
        return bg_error(log, cells->cell[table->width],
                        "the row has %zu cells, but the table has %zu columns\n"
                        "a number with a decimal comma needs quotes, or semicolons between the cells",
                        cells->count, table->width);
    if (may_be_thousands(cell[FREQUENCY], table))
        return bg_error(log, cell[FREQUENCY],
                        "'%.*s' is ambiguous: its mark may be a decimal or stand between thousands\n"
                        "write the frequency without it",
                        BG_SHOW(cell[FREQUENCY]));
    if (!read_number(log, cell[FREQUENCY], BG_HERTZ, table->hz_per_unit, &spot->hz))
        return false;
    if (!bg_parse_entry(cell[PARAMETER], &spot->entry))
        return bg_error(log, cell[PARAMETER], "expected a parameter such as S21 or S(12,1), not '%.*s'",
                        BG_SHOW(cell[PARAMETER]));
    spot->tolerance = -1;
    if (!read_number(log, cell[LEVEL], BG_DECIBELS, 1, &spot->db) ||
        (cell[TOLERANCE].length && !read_number(log, cell[TOLERANCE], BG_DECIBELS, 1, &spot->tolerance)))
        return false;
    if (spot->hz < 0 || (cell[TOLERANCE].length && spot->tolerance < 0))
        return bg_error(log, cell[spot->hz < 0 ? FREQUENCY : TOLERANCE],
                        "a frequency or a tolerance cannot be negative");
    if (fabs(spot->db) > 1000)
        return bg_error(log, cell[LEVEL], "%s dB is beyond the limit of 1000 dB either way",
                        bg_number(spot->db, 6).text);
    return true;
}

/* A remark is a comment, or one cell of words. */
static bool is_remark(const row *cells) {
    bg_span first = cells->cell[0];
    bg_entry entry;
    return bg_starts_with(first, "#") || bg_starts_with(first, "!") ||
           (cells->count == 1 && bg_is_letter(first.at[0]) && !bg_parse_entry(first, &entry));
}

static bool repeats_heading(const row *cells, const layout *table) {
    layout again;
    return read_heading(cells, &again) && !memcmp(again.column, table->column, sizeof again.column) &&
           again.hz_per_unit == table->hz_per_unit;
}

static bool read_rows(bg_log *log, bg_span text, bg_spots *spots) {
    layout table;
    if (!find_layout(text, &table))
        return bg_error(log, BG_NOWHERE,
                        "found no table of spot figures\nit needs the columns frequency_hz, parameter and db");
    if (table.doubt.length)
        return bg_error(log, table.doubt,
                        "the column '%.*s' leaves the table's meaning in doubt\nhave one column each of frequency, "
                        "parameter, dB and tolerance in dB, with any unit in its heading or its cells",
                        BG_SHOW(table.doubt));
    table.point = decimal_mark(&table);
    size_t errors = log->errors, line = 1;
    for (bg_span rest = table.rows; rest.length && !bg_log_is_full(log);) {
        for (; text.at < rest.at; text.at++)
            line += *text.at == '\n';
        row cells = next_row(&rest, table.separator);
        bg_spot spot = {.line = line};
        if (!cells.count || is_remark(&cells) || repeats_heading(&cells, &table))
            continue;
        if (read_spot(log, &cells, &table, &spot) && !BG_PUSH(log, *spots, spot))
            return false;
    }
    if (log->errors == errors && !spots->count)
        return bg_error(log, BG_NOWHERE, "the table has a heading but no data");
    return log->errors == errors;
}

bool bg_spots_read(bg_input *input, bg_spots *spots) {
    bg_log *log = input->log;
    const bg_source *outer = log->sources;
    bg_arena arena = {0};
    size_t budget = BG_MAX_NETLIST_BYTES;
    log->sources = bg_input_keep(input, &arena, &budget);
    bool done = log->sources && read_rows(log, log->sources->text, spots);
    log->sources = outer;
    bg_arena_free(&arena);
    return done;
}
