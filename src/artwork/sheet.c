#include "artwork/sheet.h"

enum { WIDEST = 640, TALLEST = 520, LEFT = 105, TOP = 85, BELOW = 100, TABLE_GAP = 60, PIXELS_OF_A_LETTER = 8 };

bg_sheet bg_start_sheet(bg_page *page, const char *title, bg_box shown, double table_width, size_t table_rows) {
    bg_xy size = CMPLX(shown.right - shown.left, shown.top - shown.bottom);
    bg_sheet sheet = {page, shown, fmin(WIDEST / creal(size), TALLEST / cimag(size))};
    sheet.table = CMPLX(LEFT + creal(size) * sheet.scale + TABLE_GAP, TOP);
    int width =
        (int)fmax(creal(sheet.table) + table_width, 40 + 1.1 * PIXELS_OF_A_LETTER * fmin(140, (double)strlen(title)));
    int height = (int)(TOP + fmax(cimag(size) * sheet.scale + BELOW, (double)((table_rows + 1) * BG_SHEET_ROW)));
    bg_put(page,
           "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" "
           "height=\"%d\" viewBox=\"0 0 %d %d\" font-family=\"Helvetica, Arial, sans-serif\" font-size=\"13\" "
           "text-anchor=\"middle\">\n"
           "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n<defs>",
           width, height, width, height);
    for (int end = 0; end < 2; end++)
        bg_put(page,
               "<marker id=\"%s\" markerUnits=\"userSpaceOnUse\" markerWidth=\"9\" markerHeight=\"6\" refX=\"%d\" "
               "refY=\"3\" orient=\"auto\"><path d=\"%s\"/></marker>",
               end ? "end" : "start", 9 * end, end ? "M0 0L9 3L0 6z" : "M9 0L0 3L9 6z");
    bg_put(page, "</defs>\n<text x=\"20\" y=\"28\" font-size=\"15\" font-weight=\"bold\" text-anchor=\"start\">");
    bg_put_escaped(page, title);
    bg_put(page, "</text>\n");
    return sheet;
}

bg_xy bg_on_sheet(const bg_sheet *sheet, bg_xy point) {
    return CMPLX(LEFT, TOP) + conj(point - CMPLX(sheet->shown.left, sheet->shown.top)) * sheet->scale;
}

void bg_put_region(const bg_sheet *sheet, const bg_region *region, const char *attributes) {
    bg_put(sheet->page, "<path %s d=\"", attributes);
    for (size_t c = 0; c < region->contours.count; c++) {
        for (size_t i = 0; i < region->contours.items[c].count; i++)
            bg_put(sheet->page, "%c%s %s", i ? 'L' : 'M',
                   BG_PIXELS(bg_on_sheet(sheet, bg_contour_points(region, c)[i])));
        bg_put(sheet->page, "z");
    }
    bg_put(sheet->page, "\"/>\n");
}

static void put_arrow(const bg_sheet *sheet, bg_xy from, bg_xy to, double metres) {
    bool upright = creal(from) == creal(to);
    bg_xy tick = upright ? 6 : 6 * I;
    bg_put(sheet->page,
           "<g stroke=\"#333\" stroke-width=\"0.7\"><path d=\"M%s %sL%s %s\" marker-start=\"url(#start)\" "
           "marker-end=\"url(#end)\"/>"
           "<path d=\"M%s %sL%s %sM%s %sL%s %s\"/></g>\n",
           BG_PIXELS(from), BG_PIXELS(to), BG_PIXELS(from - tick), BG_PIXELS(from + tick), BG_PIXELS(to - tick),
           BG_PIXELS(to + tick));
    bg_put(sheet->page, "<text transform=\"translate(%s %s)%s\" y=\"-7\">%s</text>\n", BG_PIXELS((from + to) / 2),
           upright ? " rotate(-90)" : "", bg_fixed(1e3 * metres, 3).text);
}

void bg_put_dimensions(const bg_sheet *sheet, bg_box box, bool outer) {
    bg_xy low = bg_on_sheet(sheet, CMPLX(box.left, box.bottom)), high = bg_on_sheet(sheet, CMPLX(box.right, box.top));
    bg_xy lines =
        bg_on_sheet(sheet, CMPLX(sheet->shown.left, sheet->shown.bottom)) + (outer ? CMPLX(-75, 80) : CMPLX(-47, 52));
    put_arrow(sheet, CMPLX(creal(low), cimag(lines)), CMPLX(creal(high), cimag(lines)), box.right - box.left);
    put_arrow(sheet, CMPLX(creal(lines), cimag(low)), CMPLX(creal(lines), cimag(high)), box.top - box.bottom);
}

void bg_put_label(const bg_sheet *sheet, bg_xy at, bg_xy direction, const char *text, const char *attributes) {
    bg_xy reach =
        CMPLX((6 + PIXELS_OF_A_LETTER / 2.0 * (double)strlen(text)) * creal(direction), -12 * cimag(direction));
    bg_put(sheet->page, "<text x=\"%s\" y=\"%s\" %s>", BG_PIXELS(bg_on_sheet(sheet, at) + reach + 4.5 * I), attributes);
    bg_put_escaped(sheet->page, text);
    bg_put(sheet->page, "</text>\n");
}
