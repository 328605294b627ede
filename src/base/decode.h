/* From bytes as they were saved to clean UTF-8: one kind of line end, plain spaces, minus signs and quotes. */
#ifndef BG_DECODE_H
#define BG_DECODE_H

#include "base/span.h"

#include <stdint.h>

typedef struct {
    size_t unit; /* bytes in a code unit: 1 is UTF-8, with Windows-1252 wherever it is not valid UTF-8 */
    bool big_endian;
    bool after_return; /* the last character was a carriage return */
    bool found_nul;
    bool respelled; /* a character has become other bytes; line ends and byte-order marks do not count */
} bg_decoder;

enum { BG_DECODED_BYTES_PER_BYTE = 3 };

/* Tell the encoding from a file's first bytes. */
bg_decoder bg_decoder_for(bg_span first_bytes);

/* Decode from *raw into `out` and return the bytes written. Unless `is_last`, a character that may be cut short is
 * left in *raw. Stops at a NUL. */
size_t bg_decode(bg_decoder *decoder, bg_span *raw, bool is_last, char *out);

/* The offset in `raw` of what stands at `offset` once it is decoded. */
size_t bg_undecoded_offset(bg_span raw, size_t offset);

/* The next character of text that may be UTF-8 or Windows-1252, and that character in UTF-8. */
uint32_t bg_next_character(bg_span *text);
size_t bg_encode_character(uint32_t character, char out[4]);

#endif
