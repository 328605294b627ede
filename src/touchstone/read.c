/* Tells a Touchstone file, and reads it line by line into a network. */
#include "touchstone/reader.h"

#include "network/transform.h"

size_t bg_ports_in_name(const char *path) {
    bg_span extension = bg_path_extension(path);
    size_t ports;
    bool named = extension.length >= 3 && bg_is_one_of((bg_span){extension.at, 1}, "s|y|z|g|h") &&
                 bg_ends_with(extension, "p") && bg_is_digit(extension.at[1]) &&
                 bg_parse_count((bg_span){extension.at + 1, extension.length - 2}, &ports);
    return named ? ports : 0;
}

/* The name of another format of network data that the text starts as, or NULL. */
static const char *other_format(bg_span start) {
    bool may_be_mdif = false;
    while (start.length) {
        bg_span line = bg_trim(bg_split(&start, '\n')), word = bg_next_word(&line);
        if (!word.length || bg_has(bg_span_of("!#"), word.at[0]) || bg_is_one_of(word, "rem|comment"))
            continue;
        if (may_be_mdif && word.at[0] == '%') /* the heading of its columns */
            return "MDIF";
        if (!bg_is_one_of(word, "var|begin"))
            return bg_is(word, "citifile") ? "CITI" : NULL;
        may_be_mdif = true;
    }
    return NULL;
}

bool bg_looks_like_touchstone(const char *path, bg_span start) {
    if (other_format(start)) /* so that the reader names it */
        return true;
    if (bg_ports_in_name(path) || bg_is_one_of(bg_path_extension(path), "ts|snp"))
        return true;
    while (start.length) {
        bg_span line = bg_trim(bg_split(&start, '\n'));
        if (!line.length || line.at[0] == '!')
            continue;
        if (line.at[0] != '#')
            return bg_starts_with(line, "[version]");
        /* A Qucs netlist also starts with '#', but goes on with words of its own. */
        bg_span options = bg_after(bg_split(&line, '!'), 1), word = bg_next_word(&options);
        if (word.length)
            return bg_is_one_of(word, BG_FREQUENCY_UNITS "|" BG_PAIR_FORMATS "|s|y|z|g|h|r");
        line = bg_trim(bg_split(&start, '\n'));
        return line.length && (line.at[0] == '!' || bg_is_digit(line.at[0]));
    }
    return false;
}

static bool read_line(bg_reader *reader, bg_span comment) {
    const char *end = bg_end(comment);
    bg_span line = bg_split(&comment, '!');
    bool has_comment = bg_end(line) != end;
    line = bg_trim(line);
    if (!line.length)
        return !has_comment || bg_read_comment(reader, comment);
    if (has_comment && !bg_check_comment(reader, comment))
        return false;
    if (reader->section == BG_AT_END)
        return bg_error(reader->log, line, "only comments may follow [End]");
    if (line.at[0] == '[')
        return bg_read_keyword(reader, line);
    if (reader->section == BG_IN_INFORMATION)
        return true;
    if (line.at[0] == '#')
        return bg_read_options(reader, line);
    if (reader->section == BG_IN_REFERENCE && reader->references.count < reader->ports)
        return bg_read_references(reader, line, &reader->references);
    if (reader->modes_line && reader->section == BG_IN_HEADER && bg_is_letter(line.at[0]))
        return bg_read_modes(reader, line);
    return bg_read_numbers(reader, line);
}

static bool check_totals(bg_reader *reader) {
    bg_log *log = reader->log;
    size_t points = reader->hz.count;
    if (!points)
        return bg_error(log, BG_NOWHERE, "the file holds no network data");
    if (points < reader->promised_points)
        return bg_error(log, BG_NOWHERE, "[Number of Frequencies] is %zu, but the data is cut off after %zu",
                        reader->promised_points, points);
    if (reader->promised_points && points > reader->promised_points)
        bg_warn(log, BG_NOWHERE, "[Number of Frequencies] is %zu, but there are %zu; all are read",
                reader->promised_points, points);
    if (reader->promised_noise && reader->noise.count != reader->promised_noise)
        bg_warn(log, BG_NOWHERE, "[Number of Noise Frequencies] is %zu, but there are %zu", reader->promised_noise,
                reader->noise.count);
    if (reader->has_keywords && reader->ports == 2 && reader->form == BG_FULL && !reader->has_order)
        bg_warn(log, BG_NOWHERE, "[Two-Port Data Order] is missing, so 21_12 is assumed");
    if ((reader->kind == 'g' || reader->kind == 'h') && reader->ports != 2)
        return bg_error(log, BG_NOWHERE, "G- and H-parameters are defined only for two ports, not %zu", reader->ports);
    return true;
}

static bool set_references(const bg_reader *reader, bg_network *network) {
    const bg_doubles *given = reader->references.count ? &reader->references : &reader->option_ohms;
    bool one_for_all = given->count == 1 && !reader->references.count;
    if (!one_for_all && given->count != network->ports)
        return bg_error(reader->log, BG_NOWHERE, "there are %zu reference impedances for %zu ports", given->count,
                        network->ports);
    if (!BG_NEW(reader->log, network->ohms, network->ports))
        return false;
    for (size_t port = 0; port < network->ports; port++)
        network->ohms[port] = given->items[one_for_all ? 0 : port];
    /* [Reference] does not apply to noise data, which the file gives against the option line's impedance. */
    double from = reader->option_ohms.items[0], shift = (network->ohms[0] - from) / (network->ohms[0] + from);
    for (size_t i = 0; shift != 0 && i < network->noise_points; i++) {
        bg_noise *noise = &network->noise[i];
        double complex optimum = bg_polar(noise->optimum_magnitude, noise->optimum_degrees);
        if (shift * optimum != 1)
            optimum = (optimum - shift) / (1 - shift * optimum);
        noise->optimum_magnitude = cabs(optimum);
        noise->optimum_degrees = bg_degrees(optimum);
    }
    return true;
}

typedef struct {
    double hz;
    size_t point;
} ranked;

static int by_frequency(const void *left, const void *right) {
    const ranked *a = left, *b = right;
    return a->hz != b->hz ? (a->hz < b->hz ? -1 : 1) : (a->point < b->point ? -1 : 1);
}

static bool sort_points(const bg_reader *reader, bg_network *network) {
    ranked *order = NULL;
    double complex *sorted = NULL;
    size_t entries = bg_entries(network), kept = 0;
    if (!BG_NEW(reader->log, order, network->points) || !BG_NEW(reader->log, sorted, network->points * entries)) {
        free(order);
        return false;
    }
    for (size_t point = 0; point < network->points; point++)
        order[point] = (ranked){network->hz[point], point};
    qsort(order, network->points, sizeof *order, by_frequency);
    for (size_t i = 0; i < network->points; i++)
        if (!i || order[i].hz != order[i - 1].hz) {
            memcpy(sorted + kept * entries, bg_matrix_at(network, order[i].point), entries * sizeof *sorted);
            network->hz[kept++] = order[i].hz;
        }
    bg_warn(reader->log, bg_input_earlier_line(reader->input, reader->first_disorder),
            "the frequencies do not increase here, so the points are sorted into order%s",
            kept < network->points ? "; of a repeated frequency only the first is kept" : "");
    free(order);
    free(network->s);
    network->s = sorted;
    network->points = kept;
    return true;
}

/* Y and Z of the modes refer to the modes' own impedances. */
static bool make_single_ended(const bg_reader *reader, bg_network *network) {
    const bg_port_mode *modes = reader->modes.items;
    bg_span where = bg_input_earlier_line(reader->input, reader->modes_line);
    if (!bg_check_modes(reader->log, where, modes, reader->modes.count, network))
        return false;
    if (reader->kind == 'g' || reader->kind == 'h' || network->noise_points)
        return bg_error(reader->log, where, "mixed-mode data can be only of S, Y or Z, and has no noise data");
    double ohms[BG_MAX_PORTS];
    bg_network of_modes = *network;
    of_modes.ohms = ohms;
    for (size_t i = 0; i < network->ports; i++)
        ohms[i] = bg_mode_ohms(modes[i], network->ohms);
    return (reader->kind == 's' || bg_convert_to_scattering(&of_modes, reader->log, reader->kind, false)) &&
           bg_change_modes(network, reader->log, modes, false);
}

static bool make_scattering(const bg_reader *reader, bg_network *network) {
    if (reader->modes_line)
        return make_single_ended(reader, network);
    return reader->kind == 's' || bg_convert_to_scattering(network, reader->log, reader->kind, !reader->has_keywords);
}

static bool read_all(bg_reader *reader) {
    const char *format = other_format(bg_bytes_span(&reader->input->text));
    if (format)
        return bg_error(reader->log, BG_NOWHERE,
                        "this file is in the %s format, which is not read\nexport the data as Touchstone (.sNp)",
                        format);
    for (bg_span line; bg_input_line(reader->input, &line);)
        if (!read_line(reader, line))
            return false;
    return !reader->input->failed && bg_end_records(reader) && check_totals(reader) && bg_settle_impedances(reader);
}

bool bg_touchstone_read(bg_input *input, bg_network *network) {
    bg_log *log = input->log;
    const bg_source *outer = log->sources;
    log->sources = &input->source;
    bg_reader reader = {.log = log, .input = input, .ports = bg_ports_in_name(input->source.name)};
    bool done = bg_check_limit(log, BG_NOWHERE, BG_LIMIT_PORTS, (double)reader.ports) && read_all(&reader);
    *network = (bg_network){.ports = reader.ports,
                            .points = reader.hz.count,
                            .hz = reader.hz.items,
                            .s = reader.s.items,
                            .noise = reader.noise.items,
                            .noise_points = reader.noise.count,
                            .comments = reader.comments.items};
    done = done && set_references(&reader, network) && (!reader.first_disorder || sort_points(&reader, network)) &&
           make_scattering(&reader, network);
    if (!done)
        bg_network_free(network);
    free(reader.option_ohms.items);
    free(reader.references.items);
    free(reader.early_ohms.items);
    free(reader.modes.items);
    free(reader.line.items);
    free(reader.record.items);
    log->sources = outer;
    return done;
}

bool bg_touchstone_read_file(bg_log *log, const char *path, bg_span asked_at, bg_network *network) {
    bg_input input;
    bool done = bg_input_open(&input, log, path, asked_at) && bg_touchstone_read(&input, network);
    bg_input_close(&input);
    return done;
}
