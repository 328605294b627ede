#include "artwork/formats.h"

#include "base/output.h"

#include <errno.h>
#include <sys/stat.h>

/* Gerber's coordinates have four digits of millimetres, and KiCad's are 32 bits of nanometres. */
#define GERBER_REACH 9.999
#define KICAD_REACH 2.0

static const struct {
    const char *extensions;
    bg_writer *write;
    double reach;
} kinds[] = {
    {"svg", bg_put_drawing, INFINITY},
    {"gbr|gtl|ger", bg_put_gerber, GERBER_REACH},
    {"drl", bg_put_drills, GERBER_REACH},
    {"dxf", bg_put_dxf, INFINITY},
    {"kicad_mod", bg_put_kicad_footprint, KICAD_REACH},
    {"kicad_pcb", bg_put_kicad_board, KICAD_REACH / 2},
};

/* With the names that KiCad gives them, which board houses know. */
static const struct {
    const char *ending;
    bg_writer *write;
} fabrication[] = {
    {"-F_Cu.gbr", bg_put_top_copper},    {"-B_Cu.gbr", bg_put_bottom_copper}, {"-F_Mask.gbr", bg_put_top_mask},
    {"-B_Mask.gbr", bg_put_bottom_mask}, {"-Edge_Cuts.gbr", bg_put_profile},  {".drl", bg_put_drills},
    {"-stackup.txt", bg_put_stackup},    {"-drawing.svg", bg_put_drawing},
};

static size_t kind_of(const char *path) {
    size_t kind = 0;
    while (kind < BG_COUNT(kinds) && !bg_is_one_of(bg_path_extension(path), kinds[kind].extensions))
        kind++;
    return kind;
}

bool bg_check_artwork_path(bg_log *log, const char *path) {
    if (kind_of(path) < BG_COUNT(kinds))
        return true;
    return bg_error(
        log, BG_NOWHERE,
        "cannot tell what kind of layout '%s' should be\nname it .svg, .gbr, .drl, .dxf, .kicad_mod or .kicad_pcb",
        path);
}

static bool check_reach(const bg_layout *layout, const char *path, double most) {
    bg_box board = layout->board;
    double reach = fmax(fmax(-board.left, -board.bottom), fmax(board.right, board.top));
    return reach <= most ||
           bg_error(layout->log, BG_NOWHERE, "the board reaches %s from its origin, but '%s' holds only %s",
                    bg_in_unit(reach, BG_METRES).text, path, bg_in_unit(most, BG_METRES).text);
}

static bg_draft *add_draft(bg_log *log, bg_drafts *drafts) {
    return BG_PUSH(log, *drafts, (bg_draft){.page.log = log}) ? &drafts->items[drafts->count - 1] : NULL;
}

bool bg_draft_artwork(const bg_artwork *artwork, const char *path, bg_drafts *drafts) {
    bg_log *log = artwork->layout->log;
    if (!bg_check_artwork_path(log, path) || !check_reach(artwork->layout, path, kinds[kind_of(path)].reach))
        return false;
    bg_draft *draft = add_draft(log, drafts);
    bg_bytes stem = {0};
    if (draft && bg_append(log, &draft->path, bg_span_of(path)) && bg_append(log, &stem, bg_path_stem(path))) {
        bg_artwork named = *artwork;
        named.name = stem.items;
        kinds[kind_of(path)].write(&draft->page, &named);
    }
    free(stem.items);
    return !log->status;
}

bool bg_draft_fabrication(const bg_artwork *artwork, const char *folder, bg_drafts *drafts) {
    bg_log *log = artwork->layout->log;
    if (!check_reach(artwork->layout, folder, GERBER_REACH))
        return false;
    for (size_t i = 0; i < BG_COUNT(fabrication); i++) {
        bg_draft *draft = add_draft(log, drafts);
        const char *slash = bg_ends_with(bg_span_of(folder), "/") ? "" : "/";
        if (!draft ||
            !bg_append_format(log, &draft->path, "%s%s%s%s", folder, slash, artwork->name, fabrication[i].ending))
            return false;
        fabrication[i].write(&draft->page, artwork);
    }
    return !log->status;
}

bool bg_save_drafts(bg_log *log, bg_drafts *drafts, const char *folder) {
    if (folder && mkdir(folder, 0777) != 0 && errno != EEXIST)
        return bg_system_error(log, BG_NOWHERE, "make the folder", folder, errno);
    for (size_t i = 0; i < drafts->count; i++)
        if (!bg_page_save(&drafts->items[i].page, drafts->items[i].path.items))
            return false;
    return true;
}

void bg_drafts_free(bg_drafts *drafts) {
    for (size_t i = 0; i < drafts->count; i++) {
        free(drafts->items[i].path.items);
        free(drafts->items[i].page.bytes.items);
    }
    free(drafts->items);
    *drafts = (bg_drafts){0};
}
