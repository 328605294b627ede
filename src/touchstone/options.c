/* The option line, as in "# GHz S MA R 50", and reference impedances. */
#include "touchstone/reader.h"

static bool read_impedance(bg_reader *reader, bg_span word, bg_doubles *ohms) {
    double value;
    if (bg_has(word, 'j') || bg_has(word, 'J') || bg_has(word, '(') || bg_ends_with(word, "i"))
        return bg_error(reader->log, word,
                        "the reference impedance '%.*s' is complex, which Touchstone does not allow\n"
                        "export the data renormalised to a real impedance",
                        BG_SHOW(word));
    if (!bg_parse_double(word, ',', &value) || !(value >= BG_LOWEST_REFERENCE && value <= BG_HIGHEST_REFERENCE))
        return bg_error(reader->log, word, "expected a reference impedance above 0, not '%.*s'", BG_SHOW(word));
    if (!bg_check_limit(reader->log, word, BG_LIMIT_PORTS, (double)ohms->count + 1))
        return false;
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
