#include "section/drawing.h"

#include "section/panels.h"

enum { WIDTH = 640, MOST_HEIGHT = 360, MARGIN = 20, ABOVE = 50, PLANE = 5, ROW = 20 };
#define PX(pixels) bg_fixed(pixels, 2).text
#define MM(metres) bg_number(1e3 * (metres), 4).text

static const char *const colours[] = {
    [BG_OF_LAMINATE] = "#e4d9a8", [BG_OF_MASK] = "#4f9d69", [BG_OF_COVER] = "#c5dbe8", [BG_OF_METAL] = "#b8642a"};

typedef struct {
    bg_page *page;
    double half_width, top, scale; /* of the window, in metres; and pixels for each */
    double row;                    /* of the key's next line */
} sheet;

/* Whatever is there is at least a pixel high. */
static void put_box(const sheet *s, bg_filling filling, double left, double right, double bottom, double top) {
    left = fmax(left, -s->half_width);
    bg_put(s->page, "<rect x=\"%s\" y=\"%s\" width=\"%s\" height=\"%s\" fill=\"%s\"/>\n",
           PX(MARGIN + WIDTH / 2.0 + left * s->scale), PX(ABOVE + (s->top - fmin(top, s->top)) * s->scale),
           PX((fmin(right, s->half_width) - left) * s->scale), PX(fmax(1, (fmin(top, s->top) - bottom) * s->scale)),
           colours[filling]);
}

static void put_layers(const sheet *s, const bg_panelling *outline) {
    const bg_stack *stack = &outline->section->stack;
    double plane = PLANE / s->scale;
    if (stack->over > 0)
        put_box(s, BG_OF_COVER, -INFINITY, INFINITY, 0, stack->over);
    if (stack->mask > 0)
        put_box(s, BG_OF_MASK, -INFINITY, INFINITY, 0, stack->mask);
    for (const bg_bar *bar = outline->bars; stack->mask > 0 && bar < outline->bars + outline->bar_count; bar++)
        put_box(s, BG_OF_MASK, bar->left - stack->mask, bar->right + stack->mask, 0, stack->t + stack->mask);
    put_box(s, BG_OF_LAMINATE, -INFINITY, INFINITY, -stack->h, 0);
    for (const bg_bar *bar = outline->bars; bar < outline->bars + outline->bar_count; bar++)
        put_box(s, BG_OF_METAL, bar->left, bar->right, 0, stack->t);
    if (stack->has_ground != 0)
        put_box(s, BG_OF_METAL, -INFINITY, INFINITY, -stack->h - plane, -stack->h);
    if (stack->lid > 0)
        put_box(s, BG_OF_METAL, -INFINITY, INFINITY, stack->lid, stack->lid + plane);
}

static void start_key(sheet *s, bg_filling filling) {
    bg_put(s->page, "<rect x=\"%d\" y=\"%s\" width=\"12\" height=\"12\" fill=\"%s\"/><text x=\"%d\" y=\"%s\">", MARGIN,
           PX(s->row - 11), colours[filling], MARGIN + 20, PX(s->row));
    s->row += ROW;
}

static void put_key(sheet *s, const bg_section *section) {
    static const char *const names[] = {"Laminate", "Mask", "Cover"};
    const bg_stack *stack = &section->stack;
    const double sizes[] = {stack->h, stack->mask, stack->over};
    start_key(s, BG_OF_METAL);
    bg_put(s->page, "Strips: %s mm thick and %s mm wide", MM(stack->t), MM(section->width[0]));
    if (section->strips > 1)
        bg_put(s->page, "; space %s mm", MM(section->space[0]));
    bg_put(s->page, "</text>\n");
    if (stack->gap > 0) {
        start_key(s, BG_OF_METAL);
        bg_put(s->page, "Coplanar ground: %s mm away</text>\n", MM(stack->gap));
    }
    if (stack->lid > 0) {
        start_key(s, BG_OF_METAL);
        bg_put(s->page, "Lid: %s mm above the laminate</text>\n", MM(stack->lid));
    }
    for (int k = 0; k < BG_DIELECTRICS; k++) {
        if (sizes[k] == 0)
            continue;
        start_key(s, (bg_filling)k);
        bg_put(s->page, "%s: %s mm thick, with a permittivity of %s</text>\n", names[k], MM(sizes[k]),
               bg_number(stack->er[k], 4).text);
    }
}

void bg_put_section(bg_page *page, const bg_section *section, const char *caption) {
    const bg_stack *stack = &section->stack;
    bg_panelling outline;
    bg_outline_section(section, stack->t, &outline);
    double span = -outline.bars[stack->gap > 0].left + stack->gap;
    double top = stack->lid > 0 ? stack->lid : fmax(stack->over, stack->t + stack->mask);
    sheet s = {page, fmax(span + fmax(span / 2, stack->h), (top + stack->h) * WIDTH / (2 * MOST_HEIGHT))};
    s.scale = WIDTH / (2 * s.half_width);
    s.top = top + (stack->lid > 0 ? PLANE / s.scale : 0);
    s.row = ABOVE + (s.top + stack->h) * s.scale + PLANE + 30;
    double height =
        ceil(s.row + ROW * (1 + (stack->mask > 0) + (stack->over > 0) + (stack->gap > 0) + (stack->lid > 0)) + MARGIN);
    bg_put(page,
           "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%s\" viewBox=\"0 0 %d %s\" "
           "font-family=\"Helvetica, Arial, sans-serif\" font-size=\"13\">\n"
           "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n<text x=\"%d\" y=\"28\" font-weight=\"bold\">",
           WIDTH + 2 * MARGIN, PX(height), WIDTH + 2 * MARGIN, PX(height), MARGIN);
    bg_put_escaped(page, caption);
    bg_put(page, "</text>\n");
    put_layers(&s, &outline);
    put_key(&s, section);
    bg_put(page, "</svg>\n");
}
