/* The keywords of version 2, such as [Number of Ports]. */
#include "touchstone/reader.h"

static bool read_count(bg_reader *reader, bg_span argument, size_t *count) {
    if (!bg_parse_count(argument, count) || !*count)
        return bg_error(reader->log, argument, "expected a whole number above 0, not '%.*s'", BG_SHOW(argument));
    return true;
}

static bool read_choice(bg_reader *reader, bg_span argument, const char *choices, int *choice) {
    *choice = bg_choice(argument, choices);
    return *choice >= 0 ||
           bg_error(reader->log, argument, "expected one of %s, not '%.*s'", choices, BG_SHOW(argument));
}

/* In lower case, without what stands between the words. */
static bg_span squeeze(bg_span name, char *letters, size_t room) {
    size_t length = 0;
    for (size_t i = 0; i < name.length && length < room; i++)
        if (!bg_has(bg_span_of(" \t-_"), name.at[i]))
            letters[length++] = name.at[i];
    return (bg_span){letters, length};
}

/* Such as "D2,3 C2,3 S1", on one line or several. */
bool bg_read_modes(bg_reader *reader, bg_span words) {
    for (bg_span word; (word = bg_next_word(&words)).length;) {
        bg_port_mode mode = {bg_lower(word.at[0])};
        bg_span second = bg_after(word, 1), first = bg_split(&second, ',');
        bool is_pair = mode.kind == 'd' || mode.kind == 'c';
        if ((!is_pair && (mode.kind != 's' || second.length)) || !bg_parse_count(first, &mode.port[0]) ||
            !bg_parse_count(is_pair ? second : first, &mode.port[1]) || !mode.port[0]-- || !mode.port[1]--)
            return bg_error(reader->log, word, "expected a mixed mode such as D1,2, C1,2 or S3, not '%.*s'",
                            BG_SHOW(word));
        if (!bg_check_limit(reader->log, word, BG_LIMIT_PORTS, (double)reader->modes.count + 1) ||
            !BG_PUSH(reader->log, reader->modes, mode))
            return false;
    }
    return true;
}

static bool read_description(bg_reader *reader, bg_span keyword, bg_span argument, bg_span line) {
    int choice = 0;
    bool understood = true;
    if (bg_is(keyword, "version")) {
        understood = read_choice(reader, argument, "2.0|2.1|2|2,0|2,1|1.0|1.1", &choice);
        reader->has_keywords = argument.length && argument.at[0] == '2';
        return understood;
    }
    reader->has_keywords = true;
    if (bg_is(keyword, "numberofports"))
        return read_count(reader, argument, &reader->ports) &&
               bg_check_limit(reader->log, argument, BG_LIMIT_PORTS, (double)reader->ports);
    if (bg_is(keyword, "numberofnoisefrequencies"))
        return read_count(reader, argument, &reader->promised_noise);
    if (bg_is(keyword, "numberoffrequencies"))
        return read_count(reader, argument, &reader->promised_points) &&
               bg_check_limit(reader->log, argument, BG_LIMIT_POINTS, (double)reader->promised_points);
    if (bg_is(keyword, "reference")) {
        reader->section = BG_IN_REFERENCE;
        return bg_read_references(reader, argument, &reader->references);
    }
    if (bg_is_one_of(keyword, "twoportdataorder|twoportorder")) {
        understood = reader->has_order = read_choice(reader, argument, "21_12|12_21", &choice);
        reader->rows_first = choice == 1;
    } else if (bg_is(keyword, "matrixformat")) {
        understood = read_choice(reader, argument, "full|lower|upper", &choice);
        reader->form = (bg_matrix_form)choice;
    } else if (bg_is(keyword, "mixedmodeorder")) {
        reader->modes_line = reader->input->source.first_line;
        return bg_read_modes(reader, argument);
    } else {
        return bg_error(reader->log, line, "unknown keyword, which may change what the data means");
    }
    return understood;
}

bool bg_read_keyword(bg_reader *reader, bg_span line) {
    char letters[40];
    bg_span argument = bg_after(line, 1), keyword = squeeze(bg_split(&argument, ']'), letters, sizeof letters);
    argument = bg_trim(argument);
    if (reader->section == BG_IN_INFORMATION) {
        if (bg_is(keyword, "endinformation"))
            reader->section = BG_IN_HEADER;
        return true;
    }
    bool has_data = reader->hz.count || reader->record.count;
    int mark = bg_choice(keyword, "begininformation|networkdata|noisedata|end");
    if (has_data && mark < 2)
        return bg_error(reader->log, line, "this keyword must come before the data");
    reader->section = mark < 0 ? BG_IN_HEADER : (bg_section)(BG_IN_INFORMATION + mark);
    if (mark < 0)
        return read_description(reader, keyword, argument, line);
    if (mark >= 2 && !bg_end_records(reader))
        return false;
    if (reader->section == BG_IN_NOISE && reader->ports != 2)
        return bg_error(reader->log, line, "only a two-port can have noise data");
    return reader->section != BG_IN_DATA || !argument.length || bg_read_numbers(reader, argument);
}
