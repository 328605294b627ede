#include "base/markup.h"

#include "base/decode.h"
#include "base/output.h"

#include <math.h>
#include <stdio.h>

void bg_put_escaped(bg_page *page, const char *text) {
    for (bg_span rest = bg_span_of(text); rest.length;) {
        uint32_t c = bg_next_character(&rest);
        char encoded[4];
        bool allowed = c >= ' ' && c != 0x7F && c != 0xFFFE && c != 0xFFFF; /* by XML */
        const char *entity = c == '<'    ? "&lt;"
                             : c == '>'  ? "&gt;"
                             : c == '&'  ? "&amp;"
                             : c == '"'  ? "&quot;"
                             : c == '\'' ? "&#39;"
                                         : NULL;
        bg_append(page->log, &page->bytes,
                  entity ? bg_span_of(entity) : (bg_span){encoded, bg_encode_character(allowed ? c : ' ', encoded)});
    }
}

bg_text bg_ramp_colour(const double stops[][3], size_t count, double share) {
    double last = (double)(count - 1), place = fmin(1, fmax(0, share)) * last;
    size_t below = (size_t)fmin(place, last - 1);
    int parts[3];
    for (size_t i = 0; i < 3; i++)
        parts[i] = (int)lround(stops[below][i] + (place - (double)below) * (stops[below + 1][i] - stops[below][i]));
    bg_text colour;
    snprintf(colour.text, sizeof colour.text, "#%02x%02x%02x", parts[0], parts[1], parts[2]);
    return colour;
}

bool bg_page_save(bg_page *page, const char *path) {
    bool saved = !page->log->status && bg_write_file(page->log, path, bg_bytes_span(&page->bytes));
    free(page->bytes.items);
    page->bytes = (bg_bytes){0};
    return saved;
}
