/* The files that a schematic draws on. */
#include "netlist/schematic.h"

#include "base/moved.h"

#include <stdio.h>
#include <sys/stat.h>

/* By what it is, since many paths may lead to one file. */
bool bg_project_file(bg_project *project, const char *path, bg_span written, size_t *file) {
    bg_deck *deck = project->deck;
    struct stat status = {0};
    char identity[64] = "";
    if (path && stat(path, &status) == 0)
        snprintf(identity, sizeof identity, "%ju %ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino);
    const bg_name *known = identity[0] ? bg_names_find(&project->paths, 0, bg_span_of(identity)) : NULL;
    *file = known ? known->value : project->files.count;
    if (known)
        return true;
    bg_source *source = path ? bg_deck_load(deck, path, written) : NULL;
    const char *key = source ? bg_arena_join(deck->log, &deck->netlist->arena, bg_span_of(identity), BG_NOWHERE) : NULL;
    return key && BG_PUSH(deck->log, project->files, (bg_drawn_file){source}) &&
           bg_names_add(deck->log, &project->paths, 0, bg_span_of(key), *file);
}

const char *bg_find_shared_file(bg_deck *deck, bg_span written, const char *ending, const char *folder) {
    static const char *const places[] = {"/usr/share/qucs-s", "/usr/local/share/qucs-s", "/usr/share/qucs",
                                         "/usr/local/share/qucs"};
    const char *found = bg_find_moved_file(deck->log, &deck->netlist->arena, written, ending);
    for (size_t i = 0; !found && i < BG_COUNT(places); i++) {
        char path[512];
        struct stat status;
        snprintf(path, sizeof path, "%s/%s/%.*s%s", places[i], folder, BG_SHOW(written), ending);
        if (stat(path, &status) == 0)
            found = bg_arena_join(deck->log, &deck->netlist->arena, bg_span_of(path), BG_NOWHERE);
    }
    return found;
}

bool bg_share_symbol(bg_project *project, bg_component *component, bg_span name, bg_symbol **fresh) {
    bg_deck *deck = project->deck;
    const bg_name *known = bg_names_find(&project->symbol_names, (uint32_t)component->file, name);
    *fresh = NULL;
    if (!known &&
        (!BG_ARENA_NEW(deck->log, &deck->netlist->arena, *fresh, 1) || !BG_PUSH(deck->log, project->symbols, *fresh) ||
         !bg_names_add(deck->log, &project->symbol_names, (uint32_t)component->file, name, project->symbols.count - 1)))
        return false;
    component->symbol = known ? project->symbols.items[known->value] : *fresh;
    return true;
}
