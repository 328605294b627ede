#include "base/moved.h"

#include "base/input.h"
#include <dirent.h>
#include <stdio.h>
#include <sys/stat.h>

enum { MOST_LEVELS = 32, MOST_PARTS = 32, PATH_BYTES = 4096 };

static bool is_file(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

/* Windows does not mind the case of a name. It is put right in the path. */
static bool has_other_case(char *path) {
    char folder[PATH_BYTES];
    bg_span place = bg_path_folder(path), name = bg_path_name(path);
    snprintf(folder, sizeof folder, "%.*s.", (int)place.length, place.at);
    DIR *list = opendir(folder);
    bool found = false;
    for (const struct dirent *entry; list && !found && (entry = readdir(list));)
        if ((found = bg_is(name, entry->d_name)))
            memcpy(path + place.length, entry->d_name, name.length);
    if (list)
        closedir(list);
    return found && is_file(path);
}

/* So many folders, from this one up to the root. */
static int count_levels(bg_span folder) {
    char path[PATH_BYTES];
    struct stat here, below = {0};
    int length = snprintf(path, sizeof path, "%.*s./", (int)folder.length, folder.at), levels = 0;
    while (levels < MOST_LEVELS && length + 4 < PATH_BYTES && stat(path, &here) == 0 &&
           (here.st_ino != below.st_ino || here.st_dev != below.st_dev)) {
        length += snprintf(path + length, 4, "../");
        below = here;
        levels++;
    }
    return levels;
}

static bool try_tail(bg_span folder, int levels, const char *tail, bool in_any_case, char *path) {
    for (int level = 0; level < levels; level++) {
        size_t length = folder.length + 3 * (size_t)level;
        if (length + strlen(tail) >= PATH_BYTES)
            return false;
        memcpy(path, folder.at, folder.length);
        for (size_t at = folder.length; at < length; at += 3)
            snprintf(path + at, 4, "../");
        snprintf(path + length, PATH_BYTES - length, "%s", tail);
        if (in_any_case ? has_other_case(path) : is_file(path))
            return true;
    }
    return false;
}

static bool try_tails(bg_span folder, const char *whole, bool in_any_case, char *path) {
    int levels = count_levels(folder), parts = 1;
    for (const char *c = whole; *c; c++)
        parts += *c == '/';
    for (const char *tail = whole; parts; parts--, tail += strcspn(tail, "/") + 1)
        if (parts <= MOST_PARTS && *tail && *tail != '/' && try_tail(folder, levels, tail, in_any_case, path))
            return true;
    return false;
}

const char *bg_find_moved_file(bg_log *log, bg_arena *arena, bg_span written, const char *ending) {
    const char *plain = bg_resolve_path(log, arena, written);
    const char *as_written = plain ? bg_arena_join(log, arena, bg_span_of(plain), bg_span_of(ending)) : NULL;
    if (!as_written || is_file(as_written))
        return as_written;
    char path[PATH_BYTES], *whole = bg_arena_join(log, arena, written, bg_span_of(ending));
    for (char *c = whole; c && *c; c++)
        *c = (char)(*c == '\\' ? '/' : *c);
    const bg_source *source = bg_source_of(log->sources, written);
    bg_span folder = bg_path_folder(source ? source->name : "");
    if (!whole || !(try_tails(folder, whole, false, path) || try_tails(folder, whole, true, path)))
        return NULL;
    bg_note(log, written, "there is no file at this path, so '%s' is taken", path);
    return bg_arena_join(log, arena, bg_span_of(path), BG_NOWHERE);
}

const char *bg_resolve_moved_path(bg_log *log, bg_arena *arena, bg_span written) {
    const char *found = bg_find_moved_file(log, arena, written, "");
    if (!found && written.length > 2 && written.at[1] == ':') /* on a drive of Windows */
        return bg_arena_join(log, arena, written, BG_NOWHERE);
    return found ? found : bg_resolve_path(log, arena, written);
}
