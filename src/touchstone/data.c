/* The lines of numbers: network data and noise data. */
#include "touchstone/reader.h"

#include <math.h>

enum { NOISE_NUMBERS = 5 };

/* Larger values than this are no measurement, and their squares would overflow. */
#define LARGEST_VALUE 1e100

static bool is_separator(char c, char extra) {
    return bg_is_blank(c) || c == extra || (extra && c == ';');
}

/* Returns the first word that is no number, or nothing. The line's array has room for all of them. */
static bg_span scan_line(bg_reader *reader, bg_span rest, char point, char separator) {
    double *numbers = reader->line.items;
    size_t count = 0;
    for (;; count++) {
        while (rest.length && is_separator(*rest.at, separator))
            rest = bg_after(rest, 1);
        reader->line.count = count;
        if (!rest.length)
            return BG_NOWHERE;
        bg_span start = rest;
        bg_decimal decimal;
        if (bg_scan_decimal(&rest, point, &decimal) && (!rest.length || is_separator(*rest.at, separator))) {
            numbers[count] = bg_decimal_value(&decimal, 0);
            if (!count)
                reader->first_number = decimal;
            continue;
        }
        bg_span word = bg_next_word(&start);
        if (!count || reader->format != BG_DB || !bg_is_one_of(word, "-inf|-infinity"))
            return word;
        numbers[count] = -INFINITY;
        rest = start;
    }
}

/* Commas are decimal marks if the line has no points and reads that way; otherwise they may part the numbers. */
static bool scan_numbers(bg_reader *reader, bg_span line) {
    reader->line.count = 0;
    if (!BG_RESERVE(reader->log, reader->line, line.length / 2 + 1))
        return false;
    bg_span bad = scan_line(reader, line, '.', '\0');
    if (bad.length && !bg_has(line, '.') && !scan_line(reader, line, ',', ';').length) {
        reader->has_decimal_comma = true;
        return true;
    }
    if (bad.length && (reader->has_decimal_comma || scan_line(reader, line, '.', ',').length))
        return bg_error(reader->log, bad, "expected a number, not '%.*s'%s", BG_SHOW(bad),
                        bg_has(bad, ',') ? "\nits comma could be a decimal mark or a separator" : "");
    if (bad.length && reader->line.count > 1 && bg_next_word(&(bg_span){line.at, line.length}).length < line.length &&
        !bg_ends_with(bad, ",") && !bg_ends_with(bad, ";"))
        return bg_error(reader->log, bad,
                        "'%.*s' has a comma, but other numbers have decimal points\n"
                        "use one decimal mark, and none between thousands",
                        BG_SHOW(bad));
    return true;
}

static size_t record_width(const bg_reader *reader) {
    size_t n = reader->ports;
    return 1 + (reader->form == BG_FULL ? 2 * n * n : n * (n + 1));
}

static double complex pair_value(const bg_reader *reader, const double *pair) {
    if (reader->format == BG_RI)
        return pair[0] + I * pair[1];
    if (!isfinite(pair[1]))
        return NAN;
    return bg_polar(reader->format == BG_MA ? pair[0] : exp(pair[0] * (log(10) / 20)), pair[1]);
}

static bool store_record(bg_reader *reader) {
    size_t n = reader->ports;
    const double *pair = reader->record.items + 1;
    double hz = reader->record.items[0];
    if (!bg_check_limit(reader->log, reader->input->source.text, BG_LIMIT_POINTS, (double)reader->hz.count + 1))
        return false;
    if (reader->hz.count && hz <= reader->hz.items[reader->hz.count - 1] && !reader->first_disorder)
        reader->first_disorder = reader->record_line;
    if (!BG_PUSH(reader->log, reader->hz, hz) || !BG_RESERVE(reader->log, reader->s, n * n))
        return false;
    double complex *s = reader->s.items + reader->s.count;
    bool by_columns = n == 2 && !reader->rows_first, sensible = true;
    for (size_t i = 0; i < n; i++)
        for (size_t j = reader->form == BG_UPPER ? i : 0; j < (reader->form == BG_LOWER ? i + 1 : n); j++, pair += 2) {
            double complex value = pair_value(reader, pair);
            sensible &= fabs(creal(value)) + fabs(cimag(value)) < LARGEST_VALUE;
            s[by_columns ? j * n + i : i * n + j] = value;
            if (reader->form != BG_FULL)
                s[by_columns ? i * n + j : j * n + i] = value;
        }
    reader->s.count += n * n;
    reader->record.count = 0;
    return sensible || bg_error(reader->log, reader->input->source.text, "this point has a value too large to be data");
}

static bool read_frequency(bg_reader *reader, bg_span line) {
    double hz = reader->line.items[0] = bg_decimal_value(&reader->first_number, 3 * reader->unit);
    return (hz >= 0 && hz < LARGEST_VALUE) || bg_error(reader->log, line,
                                                       "the frequency is negative or too large\n"
                                                       "check that the file is named for its number of ports");
}

static bool read_noise(bg_reader *reader, bg_span line) {
    const double *x = reader->line.items;
    if (reader->line.count != NOISE_NUMBERS)
        return bg_error(reader->log, line, "a line of noise data has %d numbers, not %zu", NOISE_NUMBERS,
                        reader->line.count);
    if (!read_frequency(reader, line))
        return false;
    if (!(fabs(x[1]) + fabs(x[2]) + fabs(x[3]) + fabs(x[4]) < LARGEST_VALUE))
        return bg_error(reader->log, line, "this noise data has a value too large to be data");
    if (reader->noise.count && x[0] <= reader->noise.items[reader->noise.count - 1].hz)
        return bg_error(reader->log, line, "the noise frequencies are out of order: they must increase");
    return BG_PUSH(
        reader->log, reader->noise,
        (bg_noise){x[0], x[1], x[2], x[3], x[4] * (reader->has_keywords ? 1 : reader->option_ohms.items[0])});
}

/* In version 1, noise data starts where the frequency stops rising, unless the points themselves do so or look like
 * noise data. */
static bool starts_noise(const bg_reader *reader) {
    if (reader->ports != 2 || reader->line.count != NOISE_NUMBERS || reader->record.count || !reader->hz.count)
        return false;
    if (reader->first_disorder || reader->first_line_numbers == NOISE_NUMBERS)
        return false;
    if (reader->has_keywords)
        return reader->promised_noise && reader->hz.count == reader->promised_points;
    return bg_decimal_value(&reader->first_number, 3 * reader->unit) <= reader->hz.items[reader->hz.count - 1];
}

/* Neither the name nor a keyword gave the number of ports, but the first point's numbers do. */
static bool infer_ports(bg_reader *reader) {
    reader->ports = (size_t)sqrt((double)(reader->record.count - 1) / 2);
    if (!reader->ports || record_width(reader) != reader->record.count)
        return bg_error(reader->log, BG_NOWHERE,
                        "the first point has %zu numbers, which fits no number of ports\n"
                        "name the file .sNp, with N its number of ports",
                        reader->record.count);
    return bg_check_limit(reader->log, BG_NOWHERE, BG_LIMIT_PORTS, (double)reader->ports) && store_record(reader);
}

/* A file that stops in mid-line may have lost digits that every other point has. */
static void check_last_number(bg_reader *reader, bg_span line) {
    size_t digits = 0;
    while (digits < line.length && !bg_is_blank(line.at[line.length - 1 - digits]) &&
           line.at[line.length - 1 - digits] != '.')
        digits++;
    bool has_point = digits < line.length && line.at[line.length - 1 - digits] == '.';
    digits = has_point ? digits : 0;
    if (!reader->input->line_was_ended && reader->records_alike > 1 && reader->records_alike + 1 == reader->hz.count &&
        digits < reader->last_digits)
        bg_warn_of(reader->log, BAGLEY_DOUBTFUL_DATA, line,
                   "the last number is shorter than those above it: the file may be cut off");
    reader->records_alike = digits == reader->last_digits ? reader->records_alike + 1 : 1;
    reader->last_digits = digits;
}

static bool extend_record(bg_reader *reader, bg_span line) {
    size_t count = reader->line.count;
    if (!reader->record.count) {
        reader->record_line = reader->input->source.first_line;
        reader->record_lines = reader->lines_of_three = 0;
        reader->first_line_numbers = count;
        if (!read_frequency(reader, line))
            return false;
    }
    reader->record_lines++;
    reader->lines_of_three += count == 3;
    if (!BG_RESERVE(reader->log, reader->record, count))
        return false;
    memcpy(reader->record.items + reader->record.count, reader->line.items, count * sizeof(double));
    reader->record.count += count;
    if (!reader->ports || reader->record.count < record_width(reader))
        return true;
    if (reader->record.count > record_width(reader))
        return bg_error(reader->log, line,
                        "the point that starts on line %zu has %zu numbers by here, but one of %zu ports has %zu\n"
                        "a number is missing or extra, or the file has another number of ports",
                        reader->record_line, reader->record.count, reader->ports, record_width(reader));
    if (!reader->has_keywords && reader->record_lines > 1 && reader->lines_of_three == reader->record_lines)
        return bg_error(reader->log, line,
                        "the file is named for %zu ports, but its lines are those of 1 port\nname it .s1p",
                        reader->ports);
    if (!store_record(reader))
        return false;
    check_last_number(reader, line);
    return true;
}

/* Some analysers save S21 beside S11 in a one-port file. */
static void drop_extra_columns(bg_reader *reader, bg_span line) {
    if (reader->ports != 1 || reader->record.count || reader->line.count != 5)
        return;
    if (!reader->hz.count) {
        reader->has_extra_columns = true;
        bg_warn_of(reader->log, BAGLEY_DOUBTFUL_DATA, line,
                   "the lines have two columns more than those of one port, and those are left out");
    }
    if (reader->has_extra_columns)
        reader->line.count = 3;
}

bool bg_read_numbers(bg_reader *reader, bg_span line) {
    if (!scan_numbers(reader, line))
        return false;
    if (!reader->line.count)
        return true;
    if (!reader->has_options) {
        bg_warn_of(reader->log, BAGLEY_DOUBTFUL_DATA, line,
                   "there is no option line before the data, so '# GHz S MA R 50' is assumed");
        if (!bg_read_options(reader, bg_span_of("#")))
            return false;
    }
    if (!reader->ports && reader->record.count && reader->line.count % 2 && !infer_ports(reader))
        return false;
    if (reader->section == BG_IN_NOISE || starts_noise(reader)) {
        reader->section = BG_IN_NOISE;
        return read_noise(reader, line);
    }
    reader->section = BG_IN_DATA;
    drop_extra_columns(reader, line);
    return extend_record(reader, line);
}

bool bg_end_records(bg_reader *reader) {
    if (!reader->record.count)
        return true;
    if (!reader->ports)
        return infer_ports(reader);
    return bg_error(reader->log, bg_input_earlier_line(reader->input, reader->record_line),
                    "the last point is incomplete, with %zu of its %zu numbers: the data is cut off\n"
                    "remove that point, or check that the file has %zu ports",
                    reader->record.count, record_width(reader), reader->ports);
}
