/* Comments: keeping those that head a file, and looking out for those that would make its data misleading. */
#include "touchstone/reader.h"

#include <math.h>

enum { MOST_COMMENT_BYTES = 64 << 10 };

#define NOT_RENORMALISED "Data is not renormalized"

static bool is_a_reference(const bg_reader *reader, double ohms) {
    const bg_doubles *known = reader->references.count ? &reader->references : &reader->option_ohms;
    for (size_t i = 0; i < known->count; i++)
        if (fabs(ohms - known->items[i]) <= 1e-6 * ohms)
            return true;
    return false;
}

/* HFSS can leave each port in its own impedance, and give that only in a comment after each point, which may go on
 * over several lines. Sonnet has a TERM comment. Those above the data wait until the references are known. */
static bool read_impedances(bg_reader *reader, bg_span comment) {
    size_t line = reader->input->source.first_line;
    bg_span rest = comment;
    if (bg_starts_with(comment, "port impedance"))
        rest = bg_after(comment, strlen("port impedance"));
    else if (bg_starts_with(comment, "term "))
        rest = bg_after(comment, strlen("term "));
    else if (!reader->impedance_line || reader->impedance_line + 1 != line)
        return true;
    bool is_early = !reader->hz.count && reader->early_ohms.count < BG_MAX_PORTS;
    for (double re, im;
         bg_parse_double(bg_next_word(&rest), ',', &re) && bg_parse_double(bg_next_word(&rest), ',', &im);) {
        reader->impedance_line = line;
        if (is_early && re != 0 && !BG_PUSH(reader->log, reader->early_ohms, re))
            return false;
        if (is_early)
            reader->early_line = line;
        if (fabs(im) > 1e-6 * fabs(re) || (!is_early && re != 0 && !is_a_reference(reader, re))) {
            reader->other_impedance_line = line;
            break;
        }
    }
    return true;
}

bool bg_check_comment(bg_reader *reader, bg_span comment) {
    comment = bg_trim(comment);
    bool is_xyce_heading = !reader->hz.count && comment.length > 4 && !memcmp(comment.at, "Freq ", 5) &&
                           (bg_contains(comment, " ReZ11") || bg_contains(comment, " ReY11"));
    if (is_xyce_heading && !reader->has_keywords && reader->has_options && reader->option_ohms.items[0] != 1)
        bg_warn_of(
            reader->log, BAGLEY_DOUBTFUL_DATA, comment,
            "version 1 has Y and Z divided by the reference, and is read so; but this looks like a file of Xyce's, "
            "which does not divide\nhave it write version 2");
    if (!reader->hz.count && bg_contains(comment, NOT_RENORMALISED))
        reader->not_renormalised_line = reader->input->source.first_line;
    return reader->other_impedance_line || read_impedances(reader, comment);
}

bool bg_read_comment(bg_reader *reader, bg_span comment) {
    if (!bg_check_comment(reader, comment))
        return false;
    /* Comments after the option line mostly head the columns, which a conversion changes. */
    if (reader->has_options || reader->comments.count + comment.length > MOST_COMMENT_BYTES ||
        reader->not_renormalised_line == reader->input->source.first_line)
        return true;
    return bg_append(reader->log, &reader->comments, bg_trim(comment)) &&
           bg_append(reader->log, &reader->comments, bg_span_of("\n"));
}

bool bg_settle_impedances(bg_reader *reader) {
    size_t line = reader->impedance_line ? reader->other_impedance_line : reader->not_renormalised_line;
    for (size_t i = 0; i < reader->early_ohms.count; i++)
        if (!is_a_reference(reader, reader->early_ohms.items[i]))
            line = reader->early_line;
    if (!line)
        return true;
    bg_warn_of(reader->log, BAGLEY_DOUBTFUL_DATA, bg_input_earlier_line(reader->input, line),
               "the true port impedances are only in comments, and are not applied: the numbers are "
               "taken against the option line's reference\nexport the data renormalised");
    /* So that a converted copy draws this warning too. */
    return bg_append(reader->log, &reader->comments, bg_span_of(NOT_RENORMALISED "\n"));
}
