/* A figure as an SVG file, or inside one self-contained page. */
#include "plot/svg.h"

/* The build turns page.js into these bytes. */
static const unsigned char script[] = {
#include "page.js.inc"
    0};

static const char style[] =
    "body{font:14px Helvetica,Arial,sans-serif;margin:1em}svg{max-width:100%;height:auto}"
    ".trace.off{display:none}.key{cursor:pointer;pointer-events:bounding-box;user-select:none}"
    ".key[aria-checked=false]{opacity:.3}.cursor{stroke:#333;pointer-events:none}p{color:#555}"
    "#readout{position:fixed;background:#fffffff0;border:1px solid #999;pointer-events:none;font-size:12px}"
    "#readout td{padding:0 6px;white-space:nowrap}#readout td+td{text-align:right}";

bool bg_names_page(const char *path) {
    return bg_is_one_of(bg_path_extension(path), "html|htm");
}

bool bg_check_figure_path(bg_log *log, const char *path) {
    bg_span extension = bg_path_extension(path);
    return !extension.length || bg_names_page(path) || bg_is(extension, "svg") ||
           bg_error(
               log, BG_NOWHERE,
               "cannot draw a .%.*s file\nname it .svg or .html; rsvg-convert or Inkscape makes PNG and PDF from SVG",
               BG_SHOW(extension));
}

void bg_put_figure(bg_page *page, const bg_figure *figure, bool as_page) {
    if (as_page) {
        bg_put(page, "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">"
                     "<meta name=\"viewport\" content=\"width=device-width\"><title>");
        bg_put_escaped(page, figure->title ? figure->title : "S-parameters");
        bg_put(page, "</title><style>%s</style></head><body>\n", style);
        bg_put_svg(page, figure, true);
        bg_put(page,
               "<p>Point at a curve to read its values. Click a name to switch its trace off or on.</p>\n"
               "<table id=\"readout\" hidden></table>\n<script>\n%s</script></body></html>\n",
               (const char *)script);
    } else {
        bg_put(page, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
        bg_put_svg(page, figure, false);
    }
}

bool bg_write_figure(bg_log *log, const bg_figure *figure, const char *path) {
    bg_page page = {.log = log};
    bg_put_figure(&page, figure, bg_names_page(path));
    return bg_page_save(&page, path);
}
