/* What a board house must know beside the Gerbers. */
#include "artwork/formats.h"

#define MM(metres) bg_number(1e3 * (metres), 5).text

static void put_parts(bg_page *page, const bg_layout *layout) {
    const char *heading = "\nParts, by their centres in mm\n";
    BG_EACH_ITEM (item, layout) {
        if (item->piece.kind != BG_PACKAGE)
            continue;
        bg_put(page, "%s  ", heading);
        bg_put_ascii(page, bg_full_name(item->piece.place).text, "");
        bg_put(page, ": %s, ", item->role == BG_CONNECTOR ? "edge launch" : bg_package_of(item->piece.drawn_size).name);
        bg_put_ascii(page, bg_full_name((bg_place){item->piece.value}).text, "");
        bg_put(page, ", at (%s, %s)\n", bg_fixed(1e3 * creal(item->pose.origin), 3).text,
               bg_fixed(1e3 * cimag(item->pose.origin), 3).text);
        heading = "";
    }
}

void bg_put_stackup(bg_page *page, const bg_artwork *artwork) {
    const bg_layout *layout = artwork->layout;
    const bg_laminate *laminate = &layout->laminate;
    size_t holes = 0;
    BG_EACH_ITEM (item, layout)
        holes += item->piece.drill > 0;
    bg_put_ascii(page, artwork->title, "");
    bg_put(page, "\n\nA microstrip board of two layers, %s by %s mm. All files are seen from the top.\n\n",
           MM(layout->board.right - layout->board.left), MM(layout->board.top - layout->board.bottom));
    bg_text copper = bg_number(1e6 * (laminate->t > 0 ? laminate->t : 35e-6), 4);
    bg_put(page, "Top copper     %s um, finished\n", copper.text);
    bg_put(page, "Laminate       %s mm thick, with a permittivity of %s and a loss tangent of %s\n", MM(laminate->h),
           bg_number(laminate->er, 5).text, bg_number(laminate->tand, 4).text);
    bg_put(page, "Bottom copper  %s um, unbroken ground\n", copper.text);
    bg_put(page, "Holes          %zu, all plated; the sizes are finished ones\n\n", holes);
    bg_put(page, "The lines' impedances depend on the laminate, so do not substitute another.\n"
                 "Widths and gaps are finished sizes. Add no copper, thieving or legend to the top.\n"
                 "Finish with immersion silver or OSP if possible, since nickel under gold adds loss.\n");
    if (laminate->mask > 0)
        bg_put(page, "The lines are designed for a mask %s um thick, with a permittivity of %s.\n",
               bg_number(1e6 * laminate->mask, 4).text, bg_number(laminate->ermask, 4).text);
    else
        bg_put(page, "The top mask is open over the lines on purpose.\n");
    put_parts(page, layout);
}
