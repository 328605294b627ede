/* Excellon drill files, with round holes only. */
#include "gerber/gerber.h"

#include "gerber/macros.h"

enum { MOST_TOOLS = 1000 };

typedef struct {
    bg_log *log;
    bg_holes *holes;
    double unit;
    int whole_digits, decimals; /* for a number with no point; -1 if they are not stated */
    bool keeps_leading_zeros, is_plated, has_ended;
    struct {
        double diameter;
        bool is_plated;
    } tools[MOST_TOOLS];
    size_t tool;
    double at[2];
} reader;

/* KiCad and Altium state the format, and the plating, in comments. */
static void read_comment(reader *r, bg_span line) {
    const char *colon = memchr(line.at, ':', line.length);
    if (bg_contains(line, "FORMAT=") && colon && colon + 1 < bg_end(line) && bg_is_digit(colon[-1]) &&
        bg_is_digit(colon[1])) {
        r->whole_digits = colon[-1] - '0';
        r->decimals = colon[1] - '0';
    }
    if (bg_contains(line, "Function,") || bg_contains(line, "TYPE="))
        r->is_plated = !bg_contains(line, "NonPlated") && !bg_contains(line, "NON_PLATED");
}

static void read_unit(reader *r, bg_span line) {
    r->unit = bg_starts_with(line, "METRIC") || bg_is(line, "M71") ? 1e-3 : 25.4e-3;
    while (line.length) {
        bg_span option = bg_trim(bg_split(&line, ','));
        r->keeps_leading_zeros |= bg_is(option, "LZ");
        if (bg_starts_with(option, "0") && bg_has(option, '.')) {
            r->whole_digits = (int)bg_split(&option, '.').length;
            r->decimals = (int)option.length;
        }
    }
}

static bool read_tool(reader *r, bg_span line) {
    bg_span rest = bg_after(line, 1);
    double number, diameter = 0;
    if (!bg_scan_plain_number(&rest, &number) || number < 0 || number >= MOST_TOOLS)
        return bg_error(r->log, line, "cannot read the tool's number");
    r->tool = (size_t)number;
    if (!bg_has(rest, 'C'))
        return true;
    bg_split(&rest, 'C');
    if (!bg_scan_plain_number(&rest, &diameter) || !(diameter > 0) || r->unit == 0)
        return bg_error(r->log, line, "a tool needs a diameter above 0, after METRIC or INCH");
    r->tools[r->tool].diameter = diameter * r->unit;
    r->tools[r->tool].is_plated = r->is_plated;
    return true;
}

static bool read_coordinate(reader *r, bg_span line, bg_span *rest, double *metres) {
    const char *start = rest->at;
    bool is_negative = bg_starts_with(*rest, "-");
    bg_span digits = bg_leading(bg_after(*rest, is_negative || bg_starts_with(*rest, "+")), bg_is_digit);
    double value = 0;
    if (bg_end(digits) < bg_end(*rest) && *bg_end(digits) == '.') {
        bg_scan_plain_number(rest, &value);
    } else if (digits.length && digits.length < 12) {
        for (size_t i = 0; i < digits.length; i++)
            value = 10 * value + (digits.at[i] - '0');
        int decimals = r->decimals >= 0  ? r->decimals
                       : r->unit == 1e-3 ? 3
                                         : 4,
            whole = r->decimals >= 0 ? r->whole_digits : 6 - decimals;
        value *= (is_negative ? -1 : 1) * pow(10, r->keeps_leading_zeros ? whole - (int)digits.length : -decimals);
        *rest = bg_between(bg_end(digits), bg_end(*rest));
    }
    *metres = value * r->unit;
    return (rest->at != start && fabs(*metres) < 100) ||
           bg_error(r->log, line, "cannot read a coordinate in '%.*s'", BG_SHOW(line));
}

static bool read_hole(reader *r, bg_span line) {
    bg_span rest = line;
    for (size_t axis = 0; axis < 2; axis++) {
        if (!bg_starts_with(rest, axis ? "Y" : "X"))
            continue;
        rest = bg_after(rest, 1);
        if (!read_coordinate(r, line, &rest, &r->at[axis]))
            return false;
    }
    if (rest.length)
        return bg_error(r->log, rest, "only round holes are read, and not slots\nuse a row of vias");
    if (r->tools[r->tool].diameter == 0)
        return bg_error(r->log, line, "no tool that the file has defined is chosen here");
    return !r->tools[r->tool].is_plated ||
           (BG_PUSH(r->log, *r->holes, (bg_hole){CMPLX(r->at[0], r->at[1]), 1, r->tools[r->tool].diameter}) &&
            bg_check_limit(r->log, line, BG_LIMIT_GERBER_POINTS, 8 * (double)r->holes->count));
}

static bool read_line(reader *r, bg_span line) {
    if (bg_starts_with(line, ";"))
        read_comment(r, line);
    else if (bg_starts_with(line, "METRIC") || bg_starts_with(line, "INCH") || bg_is_one_of(line, "M71|M72"))
        read_unit(r, line);
    else if (bg_is_one_of(line, "M30|M00"))
        r->has_ended = true;
    else if (bg_starts_with(line, "T"))
        return read_tool(r, line);
    else if (bg_starts_with(line, "X") || bg_starts_with(line, "Y"))
        return read_hole(r, line);
    else if (line.length && !bg_is_one_of(line, "M48|M95|%|G90|G05|G81|FMAT,2|FMAT,1|VER,1|ICI,OFF"))
        return bg_error(
            r->log, line,
            "cannot read '%.*s' in a drill file\nonly round holes at absolute places are read, and not slots",
            BG_SHOW(line));
    return true;
}

bool bg_read_drills(bg_input *input, bg_holes *holes) {
    reader r = {input->log, holes, .decimals = -1, .is_plated = true};
    const bg_source *outer = r.log->sources;
    bool done = true;
    r.log->sources = &input->source;
    for (bg_span line; done && !r.has_ended && bg_input_line(input, &line);)
        done = read_line(&r, bg_trim(line));
    if (done && !input->failed && !r.has_ended)
        done = bg_error(r.log, BG_NOWHERE, "the file is cut short, or is no drill file: it does not end with M30");
    r.log->sources = outer;
    return done && !input->failed;
}
