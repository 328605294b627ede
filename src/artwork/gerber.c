/* Gerber X2 in nanometres, with each polygon as a region; and Excellon. All have the layout's own origin. */
#include "artwork/formats.h"

#include "bagley/bagley.h"

#define MM(metres) bg_fixed(1e3 * (metres), 4).text

static void put_coordinate(bg_page *page, bg_xy point, int operation) {
    bg_put(page, "X%lldY%lldD0%d*\n", llround(1e9 * creal(point)), llround(1e9 * cimag(point)), operation);
}

static void put_outline(bg_page *page, const bg_xy *points, size_t count) {
    for (size_t i = 0; i <= count; i++)
        put_coordinate(page, points[i % count], i ? 1 : 2);
}

typedef struct {
    const char *function, *polarity;
    bool as_comments;
} layer;

static void put_heading(bg_page *page, const bg_artwork *artwork, layer which) {
    const char *open = which.as_comments ? "G04 #@! " : "%", *close = which.as_comments ? "*\n" : "*%\n";
    bg_put(page, "%sTF.GenerationSoftware,bagley,bagley,%s%s", open, BAGLEY_VERSION, close);
    bg_put(page, "%sTF.SameCoordinates,Original%s%sTF.FileFunction,%s%s", open, close, open, which.function, close);
    if (which.polarity)
        bg_put(page, "%sTF.FilePolarity,%s%s", open, which.polarity, close);
    bg_put(page, "G04 Title: ");
    bg_put_ascii(page, artwork->title, "*%\\");
    bg_put(page, "*\n%%FSLAX46Y46*%%\n%%MOMM*%%\n%%LPD*%%\n%%ADD10C,0.050000*%%\nD10*\nG01*\n");
}

static void put_layer(bg_page *page, const bg_artwork *artwork, layer which, const bg_region *region) {
    bg_region whole = {0};
    bg_cut_into_holes(page->log, region, &whole);
    put_heading(page, artwork, which);
    for (size_t c = 0; c < whole.contours.count; c++) {
        bg_put(page, "G36*\n");
        put_outline(page, bg_contour_points(&whole, c), whole.contours.items[c].count);
        bg_put(page, "G37*\n");
    }
    bg_put(page, "M02*\n");
    bg_region_free(&whole);
}

static void put_derived_layer(bg_page *page, const bg_artwork *artwork, layer which,
                              void (*derive)(const bg_layout *, bg_region *)) {
    bg_region region = {0};
    derive(artwork->layout, &region);
    put_layer(page, artwork, which, &region);
    bg_region_free(&region);
}

void bg_put_gerber(bg_page *page, const bg_artwork *artwork) {
    put_layer(page, artwork, (layer){"Copper,L1,Top", "Positive", true}, &artwork->layout->copper);
}

void bg_put_top_copper(bg_page *page, const bg_artwork *artwork) {
    put_layer(page, artwork, (layer){"Copper,L1,Top", "Positive"}, &artwork->layout->copper);
}

void bg_put_bottom_copper(bg_page *page, const bg_artwork *artwork) {
    put_derived_layer(page, artwork, (layer){"Copper,L2,Bot", "Positive"}, bg_add_ground_plane);
}

void bg_put_top_mask(bg_page *page, const bg_artwork *artwork) {
    put_derived_layer(page, artwork, (layer){"Soldermask,Top", "Negative"}, bg_add_top_openings);
}

void bg_put_bottom_mask(bg_page *page, const bg_artwork *artwork) {
    put_derived_layer(page, artwork, (layer){"Soldermask,Bot", "Negative"}, bg_add_bottom_openings);
}

void bg_put_profile(bg_page *page, const bg_artwork *artwork) {
    bg_xy corners[4];
    bg_board_corners(artwork->layout, corners);
    put_heading(page, artwork, (layer){"Profile,NP"});
    put_outline(page, corners, 4);
    bg_put(page, "M02*\n");
}

static uint32_t microns(const bg_item *item) {
    return (uint32_t)llround(1e6 * item->piece.drill);
}

void bg_put_drills(bg_page *page, const bg_artwork *artwork) {
    bg_numbers tools = {0};
    BG_EACH_ITEM (item, artwork->layout)
        if (microns(item))
            (void)BG_PUSH(page->log, tools, microns(item));
    bg_sort_numbers(&tools);
    bg_put(page, "M48\n; #@! TF.FileFunction,Plated,1,2,PTH\nFMAT,2\nMETRIC\n");
    for (size_t k = 0; k < tools.count; k++)
        bg_put(page, "T%zuC%s\n", k + 1, bg_fixed(tools.items[k] / 1e3, 3).text);
    bg_put(page, "%%\nG90\nG05\n");
    for (size_t k = 0; k < tools.count; k++) {
        bg_put(page, "T%zu\n", k + 1);
        BG_EACH_ITEM (item, artwork->layout)
            if (microns(item) == tools.items[k])
                bg_put(page, "X%sY%s\n", MM(creal(item->pose.origin)), MM(cimag(item->pose.origin)));
    }
    bg_put(page, "M30\n");
    free(tools.items);
}
