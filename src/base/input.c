#include "base/input.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CHUNK_BYTES = 64 << 10 };

static bool read_chunk(bg_input *input) {
    if (!BG_RESERVE(input->log, input->raw, CHUNK_BYTES))
        return false;
    for (size_t wanted = CHUNK_BYTES; wanted && !input->ended;) {
        char *to = input->raw.items + input->raw.count;
        ssize_t got = (ssize_t)(wanted < input->memory.length ? wanted : input->memory.length);
        if (input->descriptor >= 0) {
            got = read(input->descriptor, to, wanted);
        } else if (got) {
            memcpy(to, input->memory.at, (size_t)got);
            input->memory = bg_after(input->memory, (size_t)got);
        }
        if (got < 0 && errno == EINTR)
            continue;
        if (got < 0)
            return bg_system_error(input->log, input->asked_at, "read", input->source.name, errno);
        input->ended = got == 0;
        input->raw.count += (size_t)got;
        wanted -= (size_t)got;
    }
    return true;
}

static bool decode_chunk(bg_input *input) {
    bg_span fresh = bg_after(bg_bytes_span(&input->raw), input->raw_used);
    if (!input->decoder.unit)
        input->decoder = bg_decoder_for(fresh);
    if (!BG_RESERVE(input->log, input->text, BG_DECODED_BYTES_PER_BYTE * fresh.length + 1))
        return false;
    input->text.count += bg_decode(&input->decoder, &fresh, input->ended, input->text.items + input->text.count);
    input->text.items[input->text.count] = '\0';
    input->raw_used = input->raw.count - fresh.length;
    if (!input->decoder.found_nul)
        return true;
    size_t line = input->source.first_line + 1;
    for (size_t i = input->text_used; i < input->text.count; i++)
        line += input->text.items[i] == '\n';
    return bg_error(input->log, input->asked_at,
                    "'%s' is not a text file: line %zu holds a NUL byte\n"
                    "unpack an archive first, and save a spreadsheet as CSV",
                    input->source.name, line);
}

static bool fill(bg_input *input) {
    input->failed = !read_chunk(input) || !decode_chunk(input);
    return !input->failed;
}

bool bg_input_open(bg_input *input, bg_log *log, const char *path, bg_span asked_at) {
    bool standard = strcmp(path, "-") == 0 && !asked_at.at;
    *input = (bg_input){.log = log, .source.name = standard ? "<stdin>" : path, .asked_at = asked_at, .descriptor = -1};
    /* A path inside a netlist must not be able to leave us waiting on a pipe or a terminal. */
    struct stat status;
    if (asked_at.at && stat(path, &status) == 0 && !S_ISREG(status.st_mode))
        return bg_error(log, asked_at, "'%s' is not a regular file", path);
    input->descriptor = standard ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_RDONLY | O_CLOEXEC);
    if (input->descriptor < 0)
        return bg_system_error(log, asked_at, "open", path, errno);
    return fill(input);
}

bool bg_input_open_memory(bg_input *input, bg_log *log, const char *name, bg_span bytes) {
    *input = (bg_input){.log = log, .source.name = name, .descriptor = -1, .memory = bytes};
    return fill(input);
}

void bg_input_close(bg_input *input) {
    if (input->descriptor >= 0)
        close(input->descriptor);
    free(input->raw.items);
    free(input->text.items);
    *input = (bg_input){.descriptor = -1};
}

static void discard(bg_bytes *bytes, size_t *used) {
    memmove(bytes->items, bytes->items + *used, bytes->count - *used);
    bytes->count -= *used;
    *used = 0;
}

static bool check_line_length(bg_input *input, size_t length) {
    size_t lines_read = input->source.first_line;
    bg_span next_line = bg_input_earlier_line(input, lines_read + 1);
    input->failed = !bg_check_limit(input->log, next_line, BG_LIMIT_LINE_BYTES, (double)length);
    input->source.text = BG_NOWHERE;
    input->source.first_line = lines_read;
    return !input->failed;
}

bool bg_input_line(bg_input *input, bg_span *line) {
    input->source.text = BG_NOWHERE;
    for (size_t searched = 0;;) {
        char *start = input->text.items + input->text_used;
        size_t left = input->text.count - input->text_used;
        char *stop = memchr(start + searched, '\n', left - searched);
        if (stop || (input->ended && left)) {
            input->source.text = *line = (bg_span){start, stop ? (size_t)(stop - start) : left};
            input->source.first_line++;
            input->line_was_ended = stop != NULL;
            input->text_used += line->length + input->line_was_ended;
            start[line->length] = '\0';
            return true;
        }
        if (input->ended)
            return false;
        if (!check_line_length(input, left))
            return false;
        searched = left;
        if (input->text_used)
            discard(&input->text, &input->text_used);
        discard(&input->raw, &input->raw_used);
        if (!fill(input))
            return false;
    }
}

bg_span bg_input_earlier_line(bg_input *input, size_t line) {
    input->source.text = bg_span_of("");
    input->source.first_line = line;
    return input->source.text;
}

static bool hand_over(bg_input *input, bg_arena *arena, bg_bytes *bytes, bg_span *kept) {
    char *fitted = realloc(bytes->items, bytes->count + 1);
    if (!fitted)
        return bg_no_memory(input->log);
    *kept = (bg_span){fitted, bytes->count};
    *bytes = (bg_bytes){0};
    return bg_arena_adopt(input->log, arena, fitted);
}

bg_source *bg_input_keep(bg_input *input, bg_arena *arena, size_t *budget) {
    while (!input->ended && input->raw.count <= *budget)
        if (!fill(input))
            return NULL;
    const bg_source *outer = input->log->sources;
    if (!input->asked_at.at)
        input->log->sources = &input->source;
    double total = (double)(BG_MAX_NETLIST_BYTES - *budget + input->raw.count);
    bool fits = bg_check_limit(input->log, input->asked_at, BG_LIMIT_NETLIST_BYTES, total);
    input->log->sources = outer;
    if (!fits)
        return NULL;
    *budget -= input->raw.count;
    bg_source *source;
    if (!BG_ARENA_NEW(input->log, arena, source, 1))
        return NULL;
    source->first_line = 1;
    source->is_respelled = input->decoder.respelled;
    source->name = bg_arena_join(input->log, arena, bg_span_of(input->source.name), BG_NOWHERE);
    bool kept = source->name && hand_over(input, arena, &input->text, &source->text) &&
                hand_over(input, arena, &input->raw, &source->saved);
    return kept ? source : NULL;
}

static char *beside(bg_log *log, bg_arena *arena, const bg_source *source, bg_span path) {
    bool relative = source && path.length && path.at[0] != '/';
    return bg_arena_join(log, arena, relative ? bg_path_folder(source->name) : BG_NOWHERE, path);
}

static bool exists(const char *path) {
    return path && access(path, F_OK) == 0;
}

const char *bg_resolve_path(bg_log *log, bg_arena *arena, bg_span written) {
    const bg_source *source = bg_source_of(log->sources, written);
    char *path = beside(log, arena, source, written);
    if (!path || exists(path) || !source)
        return path;
    /* Decoding may have changed a dash or a space that is part of the file's name. */
    size_t offset = (size_t)(written.at - source->text.at);
    if (source->is_respelled && bg_decoder_for(source->saved).unit == 1) {
        bg_span saved = bg_between(source->saved.at + bg_undecoded_offset(source->saved, offset),
                                   source->saved.at + bg_undecoded_offset(source->saved, offset + written.length));
        const char *as_saved = beside(log, arena, source, saved);
        if (exists(as_saved))
            return as_saved;
    }
    char *from_windows = beside(log, arena, source, written);
    for (char *p = from_windows; p && *p; p++)
        if (*p == '\\')
            *p = '/';
    return exists(from_windows) ? from_windows : path;
}
