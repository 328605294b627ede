/* Writes Touchstone, a point at a time. */
#include "touchstone/touchstone.h"

#include "base/decimal.h"
#include "base/format.h"

#include <math.h>

enum { PAIRS_ON_A_LINE = 4, PAIR_BYTES = 56, BUFFERED_BYTES = 256 << 10 };

/* Whatever --digits says, frequencies must stay distinct and references true. */
static int exact_digits(const bg_style *style) {
    return style->digits > 15 ? BG_MAX_DIGITS : 15;
}

static char *format_frequency(const bg_style *style, double hz, char *out) {
    double value = hz / bg_power_of_ten[3 * (size_t)style->unit];
    if (value >= 1 && value < 1e15 && value == (double)(int64_t)value) { /* most are whole: the quick path has room */
        int digits = 1;
        while (value >= bg_power_of_ten[digits])
            digits++;
        return bg_format(out, value, digits);
    }
    return bg_format(out, value, exact_digits(style));
}

static char *format_pair(const bg_style *style, double complex value, char *out) {
    double first = creal(value), second = cimag(value);
    if (style->format != BG_RI) {
        first = style->format == BG_MA ? cabs(value) : bg_decibels(value);
        second = bg_degrees(value);
    }
    *out++ = ' ';
    out = bg_format(out, first, style->digits);
    *out++ = ' ';
    return bg_format(out, second, style->digits);
}

size_t bg_record_bytes(size_t ports) {
    return (ports * ports + 3) * PAIR_BYTES;
}

char *bg_format_record(const bg_writer *writer, double hz, const double complex *s, bg_span *scratch, char *out) {
    const size_t ports = writer->outline->ports;
    const bg_style style = writer->style;
    out = format_frequency(&style, hz, out);
    for (size_t i = 0; i < ports; i++)
        for (size_t j = 0; j < ports; j++) {
            /* A two-port goes on one line, with S21 before S12. */
            size_t here = ports == 2 ? j * ports + i : i * ports + j,
                   mirror = ports == 2 ? i * ports + j : j * ports + i;
            if (ports > 2 && j % PAIRS_ON_A_LINE == 0 && (i || j))
                *out++ = '\n';
            char *start = out;
            if (j < i && s[here] == s[mirror]) { /* reciprocal: the text is there already */
                char pair[PAIR_BYTES];
                memcpy(pair, scratch[mirror].at, sizeof pair);
                memcpy(out, pair, sizeof pair);
                out += scratch[mirror].length;
            } else {
                out = format_pair(&style, s[here], out);
                scratch[here] = bg_between(start, out);
            }
        }
    *out++ = '\n';
    return out;
}

/* The format allows only printable ASCII, so any other character is written as \uXXXX. */
static bool append_comments(bg_log *log, bg_bytes *text, const char *comments) {
    bool done = true;
    for (bg_span rest = bg_span_of(comments ? comments : ""); rest.length && done;) {
        bg_span line = bg_split(&rest, '\n');
        done = bg_append(log, text, bg_span_of(line.length ? "! " : "!"));
        while (line.length && done) {
            uint32_t c = bg_next_character(&line);
            c = c == '\t' ? ' ' : c;
            done = bg_append_format(log, text, c >= ' ' && c < 0x7F ? "%c" : c <= 0xFFFF ? "\\u%04X" : "\\U%08X", c);
        }
        done = done && bg_append(log, text, bg_span_of("\n"));
    }
    return done;
}

static bool append_keywords(bg_log *log, bg_bytes *text, const bg_writer *writer) {
    const bg_network *outline = writer->outline;
    bool done = bg_append_format(log, text, "[Number of Ports] %zu\n%s[Number of Frequencies] %zu\n", outline->ports,
                                 outline->ports == 2 ? "[Two-Port Data Order] 21_12\n" : "", outline->points);
    if (outline->noise_points)
        done = done && bg_append_format(log, text, "[Number of Noise Frequencies] %zu\n", outline->noise_points);
    done = done && bg_append(log, text, bg_span_of("[Reference]"));
    for (size_t port = 0; done && port < outline->ports; port++)
        done = bg_append_format(log, text, "%s %s", port && port % 16 == 0 ? "\n" : "",
                                bg_number(outline->ohms[port], exact_digits(&writer->style)).text);
    const bg_port_mode *modes = writer->style.modes;
    for (size_t i = 0; done && modes && i < outline->ports; i++)
        done = bg_append_format(log, text, "%s %c%zu", i ? "" : "\n[Mixed-Mode Order]", modes[i].kind - 'a' + 'A',
                                modes[i].port[0] + 1) &&
               (modes[i].kind == 's' || bg_append_format(log, text, ",%zu", modes[i].port[1] + 1));
    return done && bg_append(log, text, bg_span_of("\n[Network Data]\n"));
}

static bool append_header(bg_log *log, bg_bytes *text, const bg_writer *writer) {
    static const char *const units[] = {"Hz", "kHz", "MHz", "GHz"}, *const formats[] = {"RI", "MA", "DB"};
    const bg_style *style = &writer->style;
    return append_comments(log, text, writer->outline->comments) &&
           bg_append_format(log, text, "%s# %s S %s R %s\n", style->version == 2 ? "[Version] 2.0\n" : "",
                            units[style->unit], formats[style->format],
                            bg_number(writer->outline->ohms[0], exact_digits(style)).text) &&
           (style->version == 1 || append_keywords(log, text, writer));
}

static const char *needs_version_2(const bg_network *outline) {
    for (size_t port = 1; port < outline->ports; port++)
        if (outline->ohms[port] != outline->ohms[0])
            return "ports of different impedances";
    return outline->noise_points && outline->noise[0].hz > bg_last_hz(outline) ? "noise data above the last frequency"
                                                                               : NULL;
}

bool bg_writer_open(bg_writer *writer, bg_log *log, const char *path, bg_style style, const bg_network *outline) {
    const char *obstacle = style.modes ? "mixed-mode data" : needs_version_2(outline);
    if (style.version == 1 && obstacle)
        return bg_error(log, BG_NOWHERE, "Touchstone 1 cannot hold %s\nwrite version 2%s", obstacle,
                        style.modes ? "" : ", or renormalise to one impedance");
    if (!style.version)
        style.version = obstacle || bg_is(bg_path_extension(path), "ts") ? 2 : 1;
    size_t named_ports = bg_ports_in_name(path);
    if (named_ports && named_ports != outline->ports)
        bg_warn(log, BG_NOWHERE,
                "'%s' is named for %zu ports but will hold %zu, so other programs may misread it\n"
                "name it .s%zup",
                path, named_ports, outline->ports, outline->ports);
    bg_span extension = bg_path_extension(path);
    if (bg_is_one_of(extension, "csv|tsv|json|xls|xlsx|mat|svg|png|pdf|html|cir|net|cti|citi|mdf|mdif"))
        bg_warn(log, BG_NOWHERE,
                "'%s' will hold Touchstone, whatever its name\nname it .s%zup; 'bagley show --csv' gives a table, and "
                "'bagley plot' a picture",
                path, outline->ports);
    writer->style = style;
    writer->outline = outline;
    bg_bytes header = {0};
    bool opened = append_header(log, &header, writer) && bg_output_open(&writer->output, log, path);
    if (opened)
        bg_output_write(&writer->output, bg_bytes_span(&header));
    free(header.items);
    return opened;
}

static void write_noise(bg_writer *writer, const bg_noise *noise) {
    /* Version 1 divides the noise resistance by the reference; version 2 gives it in ohms. */
    const double values[] = {noise->minimum_db, noise->optimum_magnitude, noise->optimum_degrees,
                             noise->ohms / (writer->style.version == 1 ? writer->outline->ohms[0] : 1)};
    char line[5 * BG_NUMBER_BYTES], *out = format_frequency(&writer->style, noise->hz, line);
    for (size_t i = 0; i < BG_COUNT(values); i++) {
        *out++ = ' ';
        /* A best source near a short must not be rounded onto it. */
        out = bg_format(out, values[i], writer->style.digits < 4 ? 4 : writer->style.digits);
    }
    *out++ = '\n';
    bg_output_write(&writer->output, bg_between(line, out));
}

bool bg_writer_close(bg_writer *writer, bool keep) {
    bool keywords = writer->style.version == 2;
    if (keep && writer->outline->noise_points)
        bg_output_write(&writer->output, bg_span_of(keywords ? "[Noise Data]\n" : "! Noise data\n"));
    for (size_t i = 0; keep && i < writer->outline->noise_points; i++)
        write_noise(writer, &writer->outline->noise[i]);
    if (keep && keywords)
        bg_output_write(&writer->output, bg_span_of("[End]\n"));
    return bg_output_close(&writer->output, keep);
}

static bool write_records(bg_writer *writer, const bg_network *network, bg_span *scratch, char *buffer) {
    char *out = buffer;
    for (size_t point = 0; point < network->points; point++) {
        out = bg_format_record(writer, network->hz[point], bg_matrix_at(network, point), scratch, out);
        if (out - buffer < BUFFERED_BYTES && point + 1 < network->points)
            continue;
        if (!bg_output_write(&writer->output, bg_between(buffer, out)))
            return false;
        out = buffer;
    }
    return true;
}

bool bg_touchstone_write(bg_log *log, const char *path, bg_style style, const bg_network *network) {
    bg_writer writer;
    bg_span *scratch = NULL;
    char *buffer = NULL;
    bool done = BG_NEW(log, scratch, bg_entries(network)) &&
                BG_NEW(log, buffer, BUFFERED_BYTES + bg_record_bytes(network->ports)) &&
                bg_writer_open(&writer, log, path, style, network) &&
                bg_writer_close(&writer, write_records(&writer, network, scratch, buffer));
    free(scratch);
    free(buffer);
    return done;
}
