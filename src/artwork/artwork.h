/* A layout as files: for a person, a layout editor or a board house. */
#ifndef BG_ARTWORK_H
#define BG_ARTWORK_H

#include "base/markup.h"
#include "copper/rules.h"

typedef struct {
    const bg_layout *layout;
    const char *title; /* users' text, as is the name */
    const char *name;  /* that the files of a folder start with */
    bg_etching etching;
} bg_artwork;

/* Files that are all made in memory before any is written. A zeroed list is empty. */
typedef struct {
    bg_bytes path;
    bg_page page;
} bg_draft;

typedef BG_ARRAY(bg_draft) bg_drafts;

/* The kind of file is told by its extension. */
bool bg_check_artwork_path(bg_log *log, const char *path);
bool bg_draft_artwork(const bg_artwork *artwork, const char *path, bg_drafts *drafts);
/* Gerbers, drills, a note on the stack-up and the drawing. */
bool bg_draft_fabrication(const bg_artwork *artwork, const char *folder, bg_drafts *drafts);

/* `folder` is made first, if it is not NULL. */
bool bg_save_drafts(bg_log *log, bg_drafts *drafts, const char *folder);
void bg_drafts_free(bg_drafts *drafts);

#endif
