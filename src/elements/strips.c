/* Any number of parallel strips, whose cross-section is always solved. */
#include "elements/section.h"

enum { W = BG_AFTER_BOARD, S, L, GAP, SIDE };
#define USAGE "Xname a1 ... aN b1 ... bN strips sub=NAME l=LENGTH w=WIDTH [s=SPACE] [gap=GAP] [w1= s1= ...]"

/* Of the widths for `kind` 0, or of the spaces for 1. */
static bool take_sizes(const bg_part *part, size_t kind, size_t count, bg_signal *sizes) {
    const bg_range range = BG_DIMENSION;
    for (size_t i = 0; i < part->nodes; i++) {
        bg_series_value own = part->series[2 * i + kind];
        if (i >= count && own.text.at)
            return bg_error(part->log, own.text, "%.*s has %zu strips, and so no %c%zu", BG_SHOW(part->name),
                            part->nodes / 2, "ws"[kind], i + 1);
        if (i >= count)
            continue;
        if (!own.text.at)
            own = (bg_series_value){part->argument[W + kind].text, part->argument[W + kind].value};
        if (!own.text.at)
            return bg_error(part->log, part->name, "%.*s needs a value for '%c' or '%c%zu'\nwrite %s",
                            BG_SHOW(part->name), "ws"[kind], "ws"[kind], i + 1, USAGE);
        double size = bg_nominal(part->graph, own.value);
        if (kind && !bg_check_spacing(part, own.text, own.value, "strips"))
            return false;
        if (size < range.lowest || size > range.highest)
            return bg_error(part->log, own.text, "%c%zu of %.*s is %s, but must be %s", "ws"[kind], i + 1,
                            BG_SHOW(part->name), bg_in_unit(size, BG_METRES).text, range.in_words);
        sizes[i] = own.value;
    }
    return true;
}

static bool describe(const bg_part *part, bg_strips *strips) {
    *strips = (bg_strips){part->board, part->nodes / 2, .gap = bg_value(part, GAP)};
    if (part->nodes % 2)
        return bg_misused(part, "has an odd number of nodes, but each strip has two ends", USAGE);
    if (strips->count > BG_MOST_STRIPS)
        return bg_error(part->log, part->name, "%.*s has %zu strips, more than the limit of %d", BG_SHOW(part->name),
                        strips->count, BG_MOST_STRIPS);
    return take_sizes(part, 0, strips->count, strips->width) && take_sizes(part, 1, strips->count - 1, strips->space) &&
           bg_check_grounds(part, GAP);
}

static bool build(bg_part *part) {
    bg_strips strips;
    if (!describe(part, &strips) || !bg_check_section(part, &strips))
        return false;
    bg_add_strips(part, &strips, part->node, bg_value(part, L));
    return true;
}

static bool draw(const bg_part *part, bg_piece *piece) {
    bg_strips strips;
    piece->side = part->nodes > 2 ? bg_side_of(part, SIDE) : BG_ON_THE_LEFT;
    return describe(part, &strips) && bg_draw_strips(part, &strips, part->node, bg_size(part, L), piece);
}

const bg_element bg_parallel_strips = {
    .name = "strips",
    .usage = USAGE,
    .fewest_nodes = 2,
    .most_nodes = BG_MAX_PORTS,
    .may_end_open = true,
    .parameters =
        {BG_BOARD_PARAMETERS, [W] = {"w", BG_METRES, BG_DIMENSION, 0}, [S] = {"s", BG_METRES, BG_SPACING, 0},
         [L] = {"l", BG_METRES, BG_NOT_NEGATIVE, BG_REQUIRED}, [GAP] = BG_GAP_PARAMETER, [SIDE] = BG_SIDE_PARAMETER},
    .for_each_node = "w|s",
    .knows_layers = true,
    .build = build,
    .kind = BG_STRIP,
    .draw = draw,
};
