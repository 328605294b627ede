#include "touchstone/reader.h"

bool bg_check_port_count(bg_reader *reader, bg_span where) {
    if (reader->ports > BG_MAX_PORTS)
        return bg_error(reader->log, where, "%zu ports are more than the limit of %d", reader->ports, BG_MAX_PORTS);
    return true;
}

static bool read_impedance(bg_reader *reader, bg_span word, bg_doubles *ohms) {
    double value;
    if (bg_has(word, 'j') || bg_has(word, 'J') || bg_has(word, '(') || bg_ends_with(word, "i"))
        return bg_error(reader->log, word,
                        "the reference impedance '%.*s' is complex, which Touchstone does not allow\n"
                        "export the data renormalised to a real impedance",
                        BG_SHOW(word));
    if (!bg_parse_double(word, ',', &value) || !(value >= BG_LOWEST_REFERENCE && value <= BG_HIGHEST_REFERENCE))
        return bg_error(reader->log, word, "expected a reference impedance above 0, not '%.*s'", BG_SHOW(word));
    if (ohms->count == BG_MAX_PORTS)
        return bg_error(reader->log, word, "there are more references than the limit of %d ports", BG_MAX_PORTS);
    return BG_PUSH(reader->log, *ohms, value);
}

bool bg_read_references(bg_reader *reader, bg_span words, bg_doubles *ohms) {
    for (bg_span word; (word = bg_next_word(&words)).length;)
        if (!read_impedance(reader, word, ohms))
            return false;
    return true;
}

static bool read_option(bg_reader *reader, bg_span word, bool *after_r) {
    if (*after_r && !bg_is_letter(word.at[0]))
        return read_impedance(reader, word, &reader->option_ohms);
    if (*after_r && bg_is_one_of(word, "ohm|ohms"))
        return true;
    *after_r = bg_lower(word.at[0]) == 'r' && (word.length == 1 || bg_is_digit(word.at[1]));
    if (*after_r)
        return word.length == 1 || read_impedance(reader, bg_after(word, 1), &reader->option_ohms);
    if (bg_is_one_of(word, BG_FREQUENCY_UNITS))
        reader->unit = bg_choice(word, BG_FREQUENCY_UNITS);
    else if (bg_is_one_of(word, BG_PAIR_FORMATS))
        reader->format = (bg_pair_format)bg_choice(word, BG_PAIR_FORMATS);
    else if (bg_is_one_of(word, "s|y|z|g|h"))
        reader->kind = bg_lower(word.at[0]);
    else
        return bg_error(reader->log, word, "unknown option '%.*s'\nthe option line reads like: # GHz S MA R 50",
                        BG_SHOW(word));
    return true;
}

static bool read_option_words(bg_reader *reader, bg_span line) {
    bool after_r = false;
    reader->unit = 3;
    reader->kind = 's';
    reader->format = BG_MA;
    for (bg_span rest = bg_after(line, 1), word; (word = bg_next_word(&rest)).length;)
        if (!read_option(reader, word, &after_r))
            return false;
    return reader->option_ohms.count || BG_PUSH(reader->log, reader->option_ohms, 50);
}

bool bg_read_options(bg_reader *reader, bg_span line) {
    if (!reader->has_options) {
        reader->has_options = true;
        return read_option_words(reader, line);
    }
    /* The specification has later option lines ignored; a different one is still worth a word. */
    bg_log quiet;
    bg_log_start(&quiet, NULL);
    bg_reader other = {.log = &quiet};
    bool same = read_option_words(&other, line) && other.unit == reader->unit && other.kind == reader->kind &&
                other.format == reader->format && other.option_ohms.items[0] == reader->option_ohms.items[0];
    free(other.option_ohms.items);
    if (!same)
        bg_warn(reader->log, line, "this option line differs from the first, and only the first counts");
    return true;
}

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
        return read_count(reader, argument, &reader->ports) && bg_check_port_count(reader, argument);
    if (bg_is(keyword, "numberofnoisefrequencies"))
        return read_count(reader, argument, &reader->promised_noise);
    if (bg_is(keyword, "numberoffrequencies"))
        return read_count(reader, argument, &reader->promised_points) &&
               (reader->promised_points <= BG_MAX_POINTS ||
                bg_error(reader->log, argument, "that is more frequencies than the limit of %d", BG_MAX_POINTS));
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
        return bg_error(reader->log, line, "mixed-mode data is not supported\nexport single-ended S-parameters");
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
