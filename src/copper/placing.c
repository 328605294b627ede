/* The search tries left before right, step by step. At a dead end it goes back to the latest open side that lies
 * between the pieces at fault, since no other can mend it (conflict-directed backjumping; Prosser 1993). */
#include "copper/placing.h"

#include "base/format.h"
#include "copper/contact.h"
#include "copper/walk.h"

/* The work that a search may do beyond the plain walk, in placements: about two seconds. */
enum { MOST_WORK = 20000000, WORK_OF_A_TEST = 400, MOST_NAMED = 12 };
/* A pad must lie on its line by this much. */
#define LEAST_PAD_OVERLAP 0.1e-3

typedef struct {
    uint32_t step, other; /* the step at fault, and the one that it misses or touches */
    double gap, degrees;
    bg_xy where;
} fault;

typedef struct {
    uint8_t sides_tried;
    bg_numbers blamed; /* earlier steps with an open side that had a part in its dead ends, rising */
} attempt;

typedef struct {
    bg_layout *layout;
    bg_log *log;
    bg_walk walk;
    bg_contacts contacts;
    bool keep_apart;
    attempt *attempts;
    bg_numbers path;
    size_t work;
    fault worst; /* at the furthest step that failed, the nearest miss */
} search;

static bg_item *item_at(const search *s, uint32_t step) {
    return &s->layout->items.items[s->walk.steps.items[step].item];
}

static bool is_open(const search *s, uint32_t step) {
    return item_at(s, step)->piece.side == BG_ON_EITHER_SIDE;
}

static const bg_joint *closing_joint(const search *s, const bg_step_of_walk *step, uint32_t number) {
    return &s->layout->joints.items[s->walk.closing.items[step->first_closing + number]];
}

static double longest_span(int size) {
    bg_package package = bg_package_of(size);
    return package.gap + 2 * (package.pad_length - LEAST_PAD_OVERLAP);
}

/* The smallest usual size whose own gap is about as wide. */
static int size_for_gap(double gap) {
    int size = 0;
    while (size + 1 < BG_PACKAGE_COUNT &&
           (bg_package_of(size).gap < 0.75 * gap || bg_package_of(size).gap < bg_package_of(0).gap))
        size++;
    return size;
}

static bg_xy nearest_on_pin(bg_xy point, bg_pin pin) {
    bg_xy half = I * pin.outwards * pin.width / 2;
    return bg_nearest_on_segment(point, pin.at - half, pin.at + half);
}

/* Stand a package across the shortest way between its two hosts. */
static bool span_gap(search *s, uint32_t number, fault *found) {
    const bg_step_of_walk *step = &s->walk.steps.items[number];
    bg_end_of hosts[2] = {closing_joint(s, step, 0)->end[1], closing_joint(s, step, 1)->end[1]};
    bg_pin first = bg_pin_in_place(s->layout, hosts[0]), second = bg_pin_in_place(s->layout, hosts[1]);
    bg_xy to = nearest_on_pin(nearest_on_pin(second.at, first), second), from = nearest_on_pin(to, first);
    bg_item *item = item_at(s, number);
    double gap = bg_length(to - from);
    item->pose = (bg_pose){(from + to) / 2, gap > 0 ? bg_direction(to - from) : 1, false};
    if (item->piece.size < 0)
        bg_draw_package(s->log, &item->piece, size_for_gap(gap));
    *found = (fault){number, s->walk.step_of_item[hosts[hosts[0].item == step->host.item].item], gap, 0, 0};
    return gap <= longest_span(item->piece.size < 0 ? BG_PACKAGE_COUNT - 1 : item->piece.size);
}

static bool close_loops(search *s, uint32_t number, fault *found) {
    const bg_step_of_walk *step = &s->walk.steps.items[number];
    for (uint32_t k = 0; k < step->closings; k++) {
        const bg_joint *joint = closing_joint(s, step, k);
        bg_pin a = bg_pin_in_place(s->layout, joint->end[0]), b = bg_pin_in_place(s->layout, joint->end[1]);
        uint32_t other = s->walk.step_of_item[joint->end[joint->end[0].item == step->item].item];
        *found = (fault){number, other, bg_length(a.at - b.at),
                         fabs(bg_turn(a.outwards, -b.outwards)) / BG_RADIANS_PER_DEGREE, 0};
        if (found->gap > BG_CLOSING_GAP || found->degrees > BG_CLOSING_DEGREES)
            return false;
    }
    return true;
}

/* A subcircuit that had to be mirrored stays so if it can: the second bend of a hairpin follows the first. */
static bool prefers_the_right(const search *s, uint32_t number) {
    const bg_place *instance = item_at(s, number)->piece.place.inside;
    for (uint32_t step = s->walk.steps.items[number].parent;
         instance && step != BG_NONE && item_at(s, step)->piece.place.inside == instance;
         step = s->walk.steps.items[step].parent)
        if (is_open(s, step))
            return item_at(s, step)->pose.mirrored;
    return false;
}

static bool place(search *s, uint32_t number, bool second_try, fault *found) {
    const bg_step_of_walk *step = &s->walk.steps.items[number];
    bg_item *item = item_at(s, number);
    if (!step->spans_a_gap) {
        bg_pin host = step->parent == BG_NONE ? (bg_pin){0, 1} : bg_pin_in_place(s->layout, step->host);
        bg_pose pose = {0, 1,
                        is_open(s, number) ? second_try != prefers_the_right(s, number)
                                           : item->piece.side == BG_ON_THE_RIGHT};
        bg_pin own = bg_posed_pin(pose, item->piece.pin[step->pin]);
        pose.heading = bg_direction(-host.outwards * conj(own.outwards));
        pose.origin = host.at - pose.heading * own.at;
        item->pose = pose;
    }
    if (!(step->spans_a_gap ? span_gap : close_loops)(s, number, found))
        return false;
    uint32_t touched = s->keep_apart ? bg_find_contact(&s->contacts, step->item) : BG_NONE;
    if (touched != BG_NONE)
        *found = (fault){number, s->walk.step_of_item[touched], NAN, 0, s->contacts.where};
    return touched == BG_NONE;
}

/* Add the open steps among `causes` that come before `step` to those that it blames. */
static void blame(search *s, uint32_t step, const bg_numbers *causes) {
    bg_numbers *blamed = &s->attempts[step].blamed;
    for (size_t i = 0; i < causes->count; i++)
        if (causes->items[i] < step && is_open(s, causes->items[i]))
            (void)BG_PUSH(s->log, *blamed, causes->items[i]);
    bg_sort_numbers(blamed);
    s->work += causes->count + blamed->count;
}

static void note_fault(search *s, fault found) {
    /* A degree counts as much as 0.1 mm. */
    bool is_nearer = found.gap + 1e-4 * found.degrees < s->worst.gap + 1e-4 * s->worst.degrees;
    bool is_wanted = isnan(found.gap) == s->keep_apart;
    if (is_wanted &&
        (s->worst.step == BG_NONE || found.step > s->worst.step || (found.step == s->worst.step && is_nearer)))
        s->worst = found;
    const bg_step_of_walk *step = &s->walk.steps.items[found.step];
    bg_path_between(&s->walk, s->log, found.step, found.other, &s->path);
    blame(s, found.step, &s->path);
    /* A package across a gap moves with both its hosts. */
    for (uint32_t k = 0; step->spans_a_gap && k < 2; k++) {
        bg_path_between(&s->walk, s->log, found.step, s->walk.step_of_item[closing_joint(s, step, k)->end[1].item],
                        &s->path);
        blame(s, found.step, &s->path);
    }
}

static void go_back(search *s, uint32_t *step, uint32_t to) {
    for (; *step > to; --*step) {
        s->attempts[*step].sides_tried = 0;
        s->attempts[*step].blamed.count = 0;
        bg_take_up(&s->contacts, s->walk.steps.items[*step - 1].item);
    }
}

static bool is_exhausted(const search *s) {
    return s->work + WORK_OF_A_TEST * s->contacts.tests > MOST_WORK + (size_t)20 * WORK_OF_A_TEST * s->walk.steps.count;
}

/* The steps of one island, from `first` up to `end`. */
static bool find_sides(search *s, uint32_t first, uint32_t end) {
    uint32_t step = first;
    s->worst.step = BG_NONE;
    while (step < end && !is_exhausted(s) && !s->log->status) {
        attempt *now = &s->attempts[step];
        fault found;
        s->work += s->keep_apart ? 20 : 1;
        if (now->sides_tried > is_open(s, step)) {
            if (!now->blamed.count)
                break;
            uint32_t latest = now->blamed.items[now->blamed.count - 1];
            blame(s, latest, &now->blamed);
            go_back(s, &step, latest);
        } else if (!place(s, step, now->sides_tried++, &found)) {
            note_fault(s, found);
        } else {
            if (s->keep_apart)
                bg_set_down(&s->contacts, s->walk.steps.items[step].item);
            step++;
        }
    }
    bool placed = step == end;
    go_back(s, &step, first);
    s->attempts[first].sides_tried = 0;
    return placed;
}

static void name_loop(search *s, bg_bytes *names) {
    bg_path_between(&s->walk, s->log, s->worst.other, s->worst.step, &s->path);
    size_t named = 0;
    for (size_t i = 0; i < s->path.count; i++) {
        const bg_item *item = item_at(s, s->path.items[i]);
        if (item->role == BG_OF_NETLIST && named++ < MOST_NAMED && names->count < 500)
            bg_append_format(s->log, names, "%s%s", named > 1 ? ", " : "", bg_full_name(item->piece.place).text);
    }
    if (named > MOST_NAMED)
        bg_append_format(s->log, names, " and %zu more", named - MOST_NAMED);
}

static bool report(search *s) {
    if (s->log->status)
        return false;
    const char *advice =
        is_exhausted(s) ? "there are too many ways to try them all, so give side= to the tees, bends and pairs" : NULL;
    if (s->worst.step == BG_NONE)
        return bg_error(s->log, BG_NOWHERE,
                        "no sides were found that close the loops and keep the copper apart\ngive side= to the tees, "
                        "bends and pairs");
    const bg_piece *piece = &item_at(s, s->worst.step)->piece;
    bg_text gap = bg_fixed(1e3 * s->worst.gap, 3);
    if (s->keep_apart)
        return bg_error(s->log, piece->place.name,
                        "the copper of %s overlaps that of %s at (%s, %s) mm, where the netlist has no connection\n%s",
                        bg_full_name(piece->place).text, bg_full_name(item_at(s, s->worst.other)->piece.place).text,
                        bg_fixed(1e3 * creal(s->worst.where), 3).text, bg_fixed(1e3 * cimag(s->worst.where), 3).text,
                        advice ? advice : "change a side= or a length, or part them with an mlin");
    bg_bytes names = {0};
    name_loop(s, &names);
    if (s->walk.steps.items[s->worst.step].spans_a_gap)
        bg_error(s->log, piece->place.name,
                 "the loop of %.*s does not close: it leaves a gap of %s mm, and a package of size %s spans %s mm at "
                 "most\n%s",
                 (int)names.count, names.items, gap.text,
                 bg_package_of(piece->size < 0 ? BG_PACKAGE_COUNT - 1 : piece->size).name,
                 bg_fixed(1e3 * longest_span(piece->size < 0 ? BG_PACKAGE_COUNT - 1 : piece->size), 2).text,
                 advice ? advice : "bring the lines together with mbend or turn=, or give a larger size=");
    else
        bg_error(s->log, piece->place.name, "the loop of %.*s does not close: it misses by %s mm and %s degrees\n%s",
                 (int)names.count, names.items, gap.text, bg_fixed(s->worst.degrees, 1).text,
                 advice ? advice
                        : "lines are straight unless they have turn=, and each corner needs an mtee or an mbend");
    free(names.items);
    return false;
}

/* First the loops alone, which is quick and tells one kind of fault from the other. */
static bool place_islands(search *s) {
    uint32_t count = (uint32_t)s->walk.steps.count;
    for (uint32_t first = 0, end = 1; first < count; first = end++) {
        while (end < count && s->walk.steps.items[end].parent != BG_NONE)
            end++;
        for (int keep_apart = 0; keep_apart < 2; keep_apart++) {
            s->keep_apart = keep_apart;
            if (!find_sides(s, first, end))
                return report(s);
        }
    }
    return !s->log->status;
}

bool bg_place_items(bg_layout *layout) {
    search s = {.layout = layout, .log = layout->log};
    bool done = bg_plan_walk(&s.walk, layout) && bg_contacts_start(&s.contacts, layout) &&
                BG_NEW(s.log, s.attempts, layout->items.count + 1) && place_islands(&s);
    for (size_t i = 0; s.attempts && i < layout->items.count; i++)
        free(s.attempts[i].blamed.items);
    free(s.attempts);
    free(s.path.items);
    bg_contacts_free(&s.contacts);
    bg_walk_free(&s.walk);
    return done;
}
