#include "field/links.h"

typedef struct {
    bg_links *links;
    bg_log *log;
    const bg_terminal *terminals;
    uint32_t ground;
} linker;

/* It fades smoothly along a feed, so that the source at the far end sends no waves through the air to the circuit. */
static double visibility_at(const linker *l, bg_xy point) {
    for (size_t i = 0; i < l->links->terminals; i++) {
        const bg_terminal *terminal = &l->terminals[i];
        bg_xy across = terminal->seam.to - terminal->seam.from;
        double share = bg_dot(point - terminal->seam.from, across) / bg_dot(across, across);
        double depth = bg_cross_product(bg_direction(across), point - terminal->seam.from) / terminal->feed_length;
        if (terminal->kind == BG_FEED_END_TERMINAL && share > -1e-6 && share < 1 + 1e-6 && depth > -1e-6 && depth < 1)
            return (1 - cos(BG_PI * depth)) / 2;
    }
    return 1;
}

static void add_link(linker *l, uint32_t from, uint32_t to, uint32_t border, uint32_t post) {
    const bg_border *borders = l->links->mesh->borders.items;
    double visibility = border == BG_NONE ? 0 : visibility_at(l, (borders[border].from + borders[border].to) / 2);
    (void)BG_PUSH(l->log, l->links->links,
                  (bg_link){.node = {from, to}, .visibility = visibility, .border = border, .post = post});
}

static bool is_on_terminal(const linker *l, const bg_border *border, size_t terminal) {
    return border->hole == BG_NONE && bg_lies_on(border->from, border->to, l->terminals[terminal].seam, l->links->h);
}

static void link_border(linker *l, uint32_t number) {
    const bg_border *border = &l->links->mesh->borders.items[number];
    for (size_t t = 0; t < l->links->terminals; t++) {
        if (l->terminals[t].kind == BG_GAP_TERMINAL || !is_on_terminal(l, border, t))
            continue;
        uint32_t node = (uint32_t)(l->links->cells + t),
                 post = l->terminals[t].kind == BG_INNER_TERMINAL ? (uint32_t)(l->links->holes + t) : BG_NONE;
        add_link(l, node, border->left, number, post);
        if (border->right != BG_NONE)
            add_link(l, node, border->right, number, post);
        return;
    }
    if (border->right != BG_NONE)
        add_link(l, border->left, border->right, number, BG_NONE);
    else if (border->hole != BG_NONE)
        add_link(l, l->ground, border->left, number, border->hole);
}

/* Breadth first from the ground, and then from one cell of each island that floats. Each link of the tree is turned to
 * point away from its root. `queue` ends as the nodes in that order, and `arrival` as the link that reached each. */
static void grow_tree(linker *l, uint32_t *queue, uint32_t *arrival, uint32_t *first_end, uint32_t *next_end) {
    bg_links *links = l->links;
    bg_link *all = links->links.items;
    const uint32_t unreached = BG_NONE - 1;
    for (uint32_t node = 0; node <= l->ground; node++) {
        first_end[node] = BG_NONE;
        arrival[node] = unreached;
    }
    for (uint32_t end = 0; end < 2 * links->links.count; end++) {
        next_end[end] = first_end[all[end / 2].node[end % 2]];
        first_end[all[end / 2].node[end % 2]] = end;
    }
    size_t count = 0;
    for (uint32_t root = l->ground + 1; root--;) {
        if (arrival[root] != unreached)
            continue;
        arrival[root] = BG_NONE;
        queue[count++] = root;
        for (size_t next = count - 1; next < count; next++) {
            uint32_t node = queue[next];
            if (bg_is_cell(links, node))
                links->root[node] = root == l->ground ? BG_NONE : root;
            for (uint32_t end = first_end[node]; end != BG_NONE; end = next_end[end]) {
                bg_link *link = &all[end / 2];
                uint32_t far = link->node[link->node[0] == node];
                if (arrival[far] != unreached)
                    continue;
                link->node[0] = node;
                link->node[1] = queue[count++] = far;
                arrival[far] = end / 2;
            }
        }
    }
}

static void put_in_order(linker *l, const uint32_t *queue, uint32_t *arrival, bg_link *ordered) {
    bg_links *links = l->links;
    const bg_link *all = links->links.items;
    size_t count = 0, to_cells = 0;
    for (uint32_t i = 0; i < links->links.count; i++) {
        if (arrival[all[i].node[1]] != i)
            ordered[count++] = all[i];
        else
            to_cells += bg_is_cell(links, all[i].node[1]);
    }
    links->loops = count;
    size_t next[2] = {links->coordinates = count + to_cells, count};
    for (size_t i = 0; i <= l->ground; i++) {
        uint32_t node = queue[i];
        if (arrival[node] == BG_NONE)
            continue;
        size_t place = next[bg_is_cell(links, node)]++;
        ordered[place] = all[arrival[node]];
        arrival[node] = (uint32_t)place;
        (void)BG_PUSH(l->log, links->tree, (uint32_t)place);
    }
    for (size_t i = 0; i < links->links.count; i++) {
        for (size_t end = 0; end < 2; end++)
            ordered[i].parent[end] = arrival[ordered[i].node[end]];
        links->links.items[i] = ordered[i];
    }
}

static bool plant_tree(linker *l) {
    size_t nodes = (size_t)l->ground + 1, count = l->links->links.count;
    uint32_t *room;
    bg_link *ordered;
    BG_ALLOCATE(l->log, room, 3 * nodes + 2 * count);
    BG_ALLOCATE(l->log, ordered, count + 1);
    BG_ALLOCATE(l->log, l->links->root, l->links->cells);
    if (bg_has_memory(l->log)) {
        grow_tree(l, room, room + nodes, room + 2 * nodes, room + 3 * nodes);
        put_in_order(l, room, room + nodes, ordered);
    }
    free(room);
    free(ordered);
    return bg_has_memory(l->log);
}

/* A gap's source pushes current towards the left of its seam. Returns whether any metal lies on the terminal. */
static bool set_drive(const linker *l, size_t terminal, double *drive) {
    const bg_links *links = l->links;
    bg_seam seam = l->terminals[terminal].seam;
    bool is_on_metal = false;
    for (size_t i = 0; i < links->links.count; i++) {
        const bg_link *link = &links->links.items[i];
        if (link->border == BG_NONE) {
            drive[i] = link->node[1] == links->cells + terminal;
        } else if (is_on_terminal(l, &links->mesh->borders.items[link->border], terminal)) {
            bool is_gap = l->terminals[terminal].kind == BG_GAP_TERMINAL;
            is_on_metal |=
                is_gap || link->node[0] == links->cells + terminal || link->node[1] == links->cells + terminal;
            if (is_gap)
                drive[i] = copysign(1, bg_cross_product(seam.to - seam.from,
                                                        links->patches[link->node[1]].centre * links->h - seam.from));
        }
    }
    return is_on_metal;
}

static void describe_posts(bg_links *links, const bg_holes *holes, const bg_terminal *terminals) {
    for (size_t i = 0; i < holes->count; i++)
        links->posts[i] =
            (bg_post){holes->items[i].centre / links->h, pow(holes->items[i].diameter / 2 / links->h, 2), true};
    for (size_t t = 0; t < links->terminals; t++) {
        bg_xy from = terminals[t].seam.from / links->h, to = terminals[t].seam.to / links->h;
        links->posts[holes->count + t] =
            (bg_post){(from + to) / 2, bg_dot(to - from, to - from) / 12, terminals[t].kind == BG_INNER_TERMINAL};
    }
}

bool bg_links_start(bg_links *links, bg_log *log, const bg_mesh *mesh, double h, const bg_holes *holes,
                    const bg_terminal *terminals, size_t count, size_t *missing) {
    *links = (bg_links){.mesh = mesh, .h = h, .cells = mesh->cells.count, .terminals = count, .holes = holes->count};
    linker l = {links, log, terminals, (uint32_t)(links->cells + count)};
    if (!BG_NEW(log, links->patches, links->cells) || !BG_NEW(log, links->visibility, links->cells) ||
        !BG_NEW(log, links->posts, holes->count + count))
        return false;
    for (size_t i = 0; i < links->cells; i++) {
        links->patches[i] = bg_patch_of(&mesh->cells.items[i], h);
        links->visibility[i] = visibility_at(&l, links->patches[i].centre * h);
    }
    describe_posts(links, holes, terminals);
    for (uint32_t i = 0; i < mesh->borders.count; i++)
        link_border(&l, i);
    /* Last, so that the tree takes these first, and each points from the ground. */
    for (size_t t = 0; t < count; t++)
        if (terminals[t].kind != BG_GAP_TERMINAL)
            add_link(&l, l.ground, (uint32_t)(links->cells + t), BG_NONE, BG_NONE);
    if (!bg_has_memory(log) || !plant_tree(&l) || !BG_NEW(log, links->drive, count * links->links.count))
        return false;
    for (size_t t = 0; t < count; t++)
        if (!set_drive(&l, t, links->drive + t * links->links.count))
            *missing = t;
    return true;
}

void bg_links_free(bg_links *links) {
    free(links->patches);
    free(links->links.items);
    free(links->tree.items);
    free(links->root);
    free(links->visibility);
    free(links->eddies.items);
    free(links->posts);
    free(links->drive);
    *links = (bg_links){0};
}

/* A loop goes along its own link, back to the root, and out again to that link's start. */
void bg_to_currents(const bg_links *links, double *values) {
    const bg_link *all = links->links.items;
    for (size_t i = links->coordinates; i < links->links.count; i++)
        values[i] = 0;
    for (size_t i = 0; i < links->loops; i++)
        for (size_t end = 0; end < 2; end++)
            if (all[i].parent[end] != BG_NONE)
                values[all[i].parent[end]] += end ? -values[i] : values[i];
    for (size_t k = links->tree.count; k--;) {
        uint32_t i = links->tree.items[k];
        if (all[i].parent[0] != BG_NONE)
            values[all[i].parent[0]] += values[i];
    }
}

void bg_from_voltages(const bg_links *links, double *values) {
    const bg_link *all = links->links.items;
    for (size_t k = 0; k < links->tree.count; k++) {
        uint32_t i = links->tree.items[k];
        if (all[i].parent[0] != BG_NONE)
            values[i] += values[all[i].parent[0]];
    }
    for (size_t i = 0; i < links->loops; i++)
        for (size_t end = 0; end < 2; end++)
            if (all[i].parent[end] != BG_NONE)
                values[i] += end ? -values[all[i].parent[end]] : values[all[i].parent[end]];
}
