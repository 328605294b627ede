/* A footprint in KiCad 6's format, which later versions read. The tag "net tie" lets its copper join the pads' nets.
 * KiCad's y runs downwards. */
#include "divider/layout.h"

#include "base/constants.h"

#define COURTYARD_MARGIN 0.25e-3
#define MM(metres) bg_fixed(1e3 * (metres), 6).text

/* The middle of a port's square pad, which is the end of its feed. */
static bg_xy pad_centre(const bg_layout *layout, size_t port) {
    return bg_at_angle(layout->reach[port] - fmin(layout->ring->feed_width, layout->ring->feed_length) / 2,
                       layout->angle[port]);
}

static void put_text(bg_page *page, const char *kind, const char *text, double y, const char *layer) {
    bg_put(page, "  (fp_text %s \"%s\" (at 0 %s) (layer \"%s\") (effects (font (size 1 1) (thickness 0.15))))\n", kind,
           text, MM(y), layer);
}

void bg_put_footprint(bg_page *page, const bg_request *request, const bg_layout *layout, bg_span name) {
    const bg_ring *ring = layout->ring;
    char plain[100] = "";
    for (size_t i = 0; i < name.length && i + 1 < sizeof plain; i++)
        plain[i] = (char)(name.at[i] > ' ' && (bg_is_name_char(name.at[i]) || name.at[i] == '-') &&
                                  (unsigned char)name.at[i] < 0x80
                              ? name.at[i]
                              : '_');
    bg_put(page, "(footprint \"%s\" (version 20211014) (generator bagley)\n  (layer \"F.Cu\")\n  (descr \"", plain);
    bg_put_summary(page, request, true);
    bg_put(page, "\")\n  (tags \"net tie Bagley divider\")\n  (attr exclude_from_pos_files exclude_from_bom)\n");
    put_text(page, "reference", "REF**", -1e-3, "F.SilkS");
    put_text(page, "value", plain, 1e-3, "F.Fab");
    bg_put(page, "  (fp_rect (start %s %s) (end %s %s) (layer \"F.CrtYd\") (width 0.05) (fill none))\n",
           MM(layout->lowest.x - COURTYARD_MARGIN), MM(-layout->highest.y - COURTYARD_MARGIN),
           MM(layout->highest.x + COURTYARD_MARGIN), MM(-layout->lowest.y + COURTYARD_MARGIN));
    /* The model has no solder mask on its lines, so the mask is opened over them. */
    for (int mask = 0; mask < 2; mask++) {
        bg_put(page, "  (fp_poly (pts\n");
        for (size_t i = 0; i < layout->outline.count; i++)
            bg_put(page, "    (xy %s %s)\n", MM(layout->outline.items[i].x), MM(-layout->outline.items[i].y));
        bg_put(page, "  ) (layer \"%s\") (width %s) (fill solid))\n", mask ? "F.Mask" : "F.Cu", mask ? "0.2" : "0");
    }
    for (size_t port = 0; port < ring->sections; port++) {
        bg_xy centre = pad_centre(layout, port);
        bg_put(page, "  (pad \"%zu\" smd rect (at %s %s %s) (size %s %s) (layers \"F.Cu\" \"F.Mask\"))\n", port + 1,
               MM(centre.x), MM(-centre.y),
               bg_fixed(fmod(layout->angle[port] / BG_RADIANS_PER_DEGREE + 360, 360), 4).text,
               MM(fmin(ring->feed_width, ring->feed_length)), MM(ring->feed_width));
    }
    bg_put(page, ")\n");
}
