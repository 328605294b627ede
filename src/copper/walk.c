#include "copper/walk.h"

/* The joints of each item, as chains through the joints' ends. An end is twice its joint, plus its side. */
typedef struct {
    bg_layout *layout;
    bg_walk *walk;
    uint32_t *first_end, *next_end;
} walker;

#define EACH_END(end, w, item) for (uint32_t end = (w)->first_end[item]; end != BG_NONE; end = (w)->next_end[end])

static bg_end_of far_side(const walker *w, uint32_t end) {
    return w->layout->joints.items[end / 2].end[1 - end % 2];
}

static bool is_placed(const walker *w, uint32_t item) {
    return w->walk->step_of_item[item] != BG_NONE;
}

/* `through` is the joint that it is placed by, or BG_NONE. */
static void add_step(walker *w, bg_step_of_walk step, uint32_t through) {
    bg_walk *walk = w->walk;
    walk->step_of_item[step.item] = (uint32_t)walk->steps.count;
    w->layout->items.items[step.item].island = w->layout->islands;
    step.depth = step.parent == BG_NONE ? 0 : walk->steps.items[step.parent].depth + 1;
    step.first_closing = (uint32_t)walk->closing.count;
    EACH_END (end, w, step.item)
        if (end / 2 != through && is_placed(w, far_side(w, end).item))
            (void)BG_PUSH(w->layout->log, walk->closing, end / 2);
    step.closings = (uint32_t)walk->closing.count - step.first_closing;
    walk->steps.items[walk->steps.count++] = step;
}

static bool has_all_hosts(const walker *w, uint32_t package) {
    EACH_END (end, w, package)
        if (!is_placed(w, far_side(w, end).item))
            return false;
    return true;
}

static void walk_island(walker *w, bg_end_of start) {
    if (is_placed(w, start.item))
        return;
    bg_walk *walk = w->walk;
    uint32_t next = (uint32_t)walk->steps.count;
    add_step(w, (bg_step_of_walk){.item = start.item, .parent = BG_NONE, .pin = start.pin}, BG_NONE);
    for (; next < walk->steps.count; next++) {
        EACH_END (end, w, walk->steps.items[next].item) {
            const bg_joint *joint = &w->layout->joints.items[end / 2];
            bg_end_of far = far_side(w, end);
            if (is_placed(w, far.item) || (joint->loose && !has_all_hosts(w, far.item)))
                continue;
            bg_step_of_walk step = {.item = far.item,
                                    .parent = next,
                                    .pin = far.pin,
                                    .host = joint->end[end % 2],
                                    .spans_a_gap = joint->loose};
            add_step(w, step, joint->loose ? BG_NONE : end / 2);
        }
    }
    w->layout->islands++;
}

bool bg_plan_walk(bg_walk *walk, bg_layout *layout) {
    size_t items = layout->items.count, ends = 2 * layout->joints.count;
    walker w = {layout, walk};
    *walk = (bg_walk){0};
    BG_ALLOCATE(layout->log, walk->step_of_item, items);
    BG_ALLOCATE(layout->log, w.first_end, items);
    BG_ALLOCATE(layout->log, w.next_end, ends + 1);
    if (bg_has_memory(layout->log) && BG_RESERVE(layout->log, walk->steps, items)) {
        for (size_t i = 0; i < items; i++)
            walk->step_of_item[i] = w.first_end[i] = BG_NONE;
        for (uint32_t end = (uint32_t)ends; end--;) {
            uint32_t item = layout->joints.items[end / 2].end[end % 2].item;
            w.next_end[end] = w.first_end[item];
            w.first_end[item] = end;
        }
        for (size_t i = 0; i < layout->ports.count; i++)
            walk_island(&w, layout->ports.items[i].end);
        for (uint32_t item = 0; item < items; item++)
            walk_island(&w, (bg_end_of){item, 0});
    }
    free(w.first_end);
    free(w.next_end);
    return bg_has_memory(layout->log);
}

void bg_walk_free(bg_walk *walk) {
    free(walk->steps.items);
    free(walk->step_of_item);
    free(walk->closing.items);
}

void bg_path_between(const bg_walk *walk, bg_log *log, uint32_t from, uint32_t to, bg_numbers *path) {
    const bg_step_of_walk *steps = walk->steps.items;
    uint32_t a = from, b = to;
    while (a != b) {
        if (steps[a].depth >= steps[b].depth)
            a = steps[a].parent;
        else
            b = steps[b].parent;
    }
    size_t up = steps[from].depth - steps[a].depth, length = up + 1 + steps[to].depth - steps[a].depth;
    path->count = 0;
    if (!BG_RESERVE(log, *path, length))
        return;
    path->count = length;
    for (size_t i = 0; i < up; i++, from = steps[from].parent)
        path->items[i] = from;
    for (size_t i = length; i-- > up; to = steps[to].parent)
        path->items[i] = to;
}
