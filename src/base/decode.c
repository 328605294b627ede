#include "base/decode.h"

enum { DROPPED = 0x110000, REPLACEMENT = 0xFFFD, LONGEST_CHARACTER = 4 };

bg_decoder bg_decoder_for(bg_span first_bytes) {
    unsigned char b[4] = {1, 1, 1, 1};
    for (size_t i = 0; i < 4 && i < first_bytes.length; i++)
        b[i] = (unsigned char)first_bytes.at[i];
    if (b[0] == 0xFF && b[1] == 0xFE)
        return (bg_decoder){.unit = !b[2] && !b[3] ? 4 : 2};
    if (!b[0] && !b[1] && b[2] == 0xFE && b[3] == 0xFF)
        return (bg_decoder){.unit = 4, .big_endian = true};
    /* Without a mark, UTF-16 shows in the zero half of its first ASCII character. */
    if ((b[0] == 0xFE && b[1] == 0xFF) || (!b[0] && b[1]))
        return (bg_decoder){.unit = 2, .big_endian = true};
    return (bg_decoder){.unit = b[0] && !b[1] ? 2 : 1};
}

static uint32_t from_windows_1252(unsigned char byte) {
    static const uint16_t high[32] = {0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021,
                                      0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD,
                                      0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
                                      0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    return byte >= 0x80 && byte < 0xA0 ? high[byte - 0x80] : byte;
}

static bool is_surrogate(uint32_t character) {
    return character >= 0xD800 && character < 0xE000;
}

uint32_t bg_next_character(bg_span *text) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned char lead = (unsigned char)text->at[0];
    size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    bool valid = lead >= 0xC2 && lead <= 0xF4 && length <= text->length;
    uint32_t character = lead & (0x7FU >> length);
    for (size_t i = 1; valid && i < length; i++) {
        valid = !bg_starts_character(text->at[i]);
        character = character << 6 | ((unsigned char)text->at[i] & 0x3FU);
    }
    valid = valid && character >= smallest[length] && character < DROPPED && !is_surrogate(character);
    *text = bg_after(*text, valid ? length : 1);
    return valid ? character : from_windows_1252(lead);
}

size_t bg_encode_character(uint32_t character, char out[4]) {
    size_t length = character < 0x80 ? 1 : character < 0x800 ? 2 : character < 0x10000 ? 3 : 4;
    for (size_t i = length - 1; i > 0; i--, character >>= 6)
        out[i] = (char)(0x80 | (character & 0x3F));
    out[0] = (char)(length == 1 ? character : (0xF00U >> length & 0xF0) | character);
    return length;
}

static uint32_t next_unit(const bg_decoder *decoder, bg_span *raw) {
    if (raw->length < decoder->unit) {
        *raw = bg_after(*raw, raw->length);
        return REPLACEMENT;
    }
    uint32_t unit = 0;
    for (size_t i = 0; i < decoder->unit; i++)
        unit = unit << 8 | (unsigned char)raw->at[decoder->big_endian ? i : decoder->unit - 1 - i];
    *raw = bg_after(*raw, decoder->unit);
    return unit;
}

static uint32_t next_wide_character(const bg_decoder *decoder, bg_span *raw) {
    uint32_t first = next_unit(decoder, raw);
    if (!is_surrogate(first))
        return first < DROPPED ? first : REPLACEMENT;
    bg_span rest = *raw;
    uint32_t second = next_unit(decoder, &rest);
    if (first >= 0xDC00 || second < 0xDC00 || !is_surrogate(second))
        return REPLACEMENT;
    *raw = rest;
    return 0x10000 + ((first - 0xD800) << 10) + (second - 0xDC00);
}

/* Undo what word processors and web pages do to pasted text. */
static uint32_t plain(uint32_t c) {
    if (c == '\r' || c == 0x85 || c == 0x2028 || c == 0x2029)
        return '\n';
    if (c == '\f' || c == '\v' || c == 0xA0 || (c >= 0x2000 && c <= 0x200A) || c == 0x202F || c == 0x3000)
        return ' ';
    if (c == 0x2212 || (c >= 0x2010 && c <= 0x2013))
        return '-';
    if (c == 0x2018 || c == 0x2019)
        return '\'';
    if (c == 0x201C || c == 0x201D)
        return '"';
    bool invisible = c == 0x1A || c == 0xAD || (c >= 0x200B && c <= 0x200F) || c == 0x2060 || c == 0xFEFF;
    return invisible ? DROPPED : c;
}

static size_t decode_character(bg_decoder *decoder, bg_span *raw, char *out) {
    const char *start = raw->at;
    uint32_t character = decoder->unit == 1 ? bg_next_character(raw) : next_wide_character(decoder, raw);
    bool is_framing = character == '\r' || character == '\n' || character == 0xFEFF;
    bool ends_pair = decoder->after_return && character == '\n';
    decoder->after_return = character == '\r';
    decoder->found_nul = character == 0;
    character = plain(character);
    size_t length = ends_pair || !character || character == DROPPED ? 0 : bg_encode_character(character, out);
    if (!is_framing && !bg_identical((bg_span){out, length}, bg_between(start, raw->at)))
        decoder->respelled = true;
    return length;
}

/* Copy printable ASCII eight bytes at a time: nearly all of a large data file. */
static size_t copy_printable(bg_span *raw, char *out) {
    const uint64_t each = 0x0101010101010101U;
    size_t copied = 0;
    for (uint64_t word; copied + 8 + LONGEST_CHARACTER <= raw->length; copied += 8) {
        memcpy(&word, raw->at + copied, 8);
        if ((word | (word - ' ' * each)) & 0x80 * each)
            break;
        memcpy(out + copied, &word, 8);
    }
    *raw = bg_after(*raw, copied);
    return copied;
}

size_t bg_decode(bg_decoder *decoder, bg_span *raw, bool is_last, char *out) {
    size_t written = 0;
    while (raw->length >= (is_last ? 1 : LONGEST_CHARACTER) && !decoder->found_nul) {
        if (decoder->unit == 1 && !decoder->after_return) {
            written += copy_printable(raw, out + written);
            unsigned char byte = (unsigned char)raw->at[0];
            if ((byte >= ' ' && byte < 0x80) || byte == '\n' || byte == '\t') {
                out[written++] = (char)byte;
                *raw = bg_after(*raw, 1);
                continue;
            }
        }
        written += decode_character(decoder, raw, out + written);
    }
    return written;
}

size_t bg_undecoded_offset(bg_span raw, size_t offset) {
    bg_decoder decoder = bg_decoder_for(raw);
    bg_span rest = raw;
    char character[LONGEST_CHARACTER];
    for (size_t decoded = 0; decoded < offset && rest.length;)
        decoded += decode_character(&decoder, &rest, character);
    return raw.length - rest.length;
}
