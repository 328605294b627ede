#include "sweep/plan.h"

enum { LONGEST_PROGRAM = 32 << 20 };
enum { ROW, COLUMN };

/* Lines are numbered as unknowns are, and then come the ports'. Each entry is in the list of its row and of its
 * column, and in a hash table, until one of the two is eliminated. */
typedef struct {
    uint32_t line[2], next[2];
    uint32_t slot, next_alike;
} entry;

typedef struct {
    uint32_t line, slot;
} neighbour;

typedef struct {
    bg_log *log;
    const bg_model *model;
    bg_plan *plan;
    uint32_t first_port;
    BG_ARRAY(entry) entries; /* the first is not used */
    uint32_t *first[2], *alike, mask;
    bool *gone[2];
    BG_ARRAY(uint32_t) free_slots;
    BG_ARRAY(neighbour) neighbours[2]; /* of the pivot: along its row, and along its column */
    uint32_t *user_start, *users;      /* the devices, and then the ports, that touch each unknown */
    bool *stamped;
} planner;

static bool is_gone(const planner *p, const entry *e) {
    return p->gone[ROW][e->line[ROW]] || p->gone[COLUMN][e->line[COLUMN]];
}

/* Makes the entry if it is new. Ground, and running out of memory, give slot 0. */
static uint32_t slot_at(planner *p, uint32_t row, uint32_t column) {
    if (row == BG_GROUND || column == BG_GROUND)
        return 0;
    /* Neighbours in the circuit stay neighbours in the table, which is kind to the cache. */
    uint32_t *bucket = &p->alike[(row * 5 + column + (row - column) * (row - column) * 40503U) & p->mask];
    for (uint32_t *link = bucket; *link;) {
        entry *e = &p->entries.items[*link];
        if (e->line[ROW] == row && e->line[COLUMN] == column)
            return e->slot;
        if (is_gone(p, e))
            *link = e->next_alike;
        else
            link = &e->next_alike;
    }
    uint32_t slot = p->free_slots.count ? p->free_slots.items[--p->free_slots.count] : (uint32_t)p->plan->slots++;
    if (!BG_PUSH(p->log, p->entries,
                 (entry){{row, column}, {p->first[ROW][row], p->first[COLUMN][column]}, slot, *bucket}))
        return 0;
    *bucket = p->first[ROW][row] = p->first[COLUMN][column] = (uint32_t)p->entries.count - 1;
    return slot;
}

/* Append the device's stamp, with a slot for each pair of its unknowns. */
static bool stamp_device(planner *p, const bg_device *device) {
    const bg_unknown *unknowns = bg_device_unknowns(p->model, device);
    uint32_t *slot = bg_emit_stamp(p->log, &p->plan->program, p->model, device);
    for (size_t i = 0; slot && i < device->unknowns; i++)
        for (size_t j = 0; j < device->unknowns; j++)
            *slot++ = slot_at(p, unknowns[i], unknowns[j]);
    return slot != NULL;
}

/* A port borders the matrix: its column drives a unit current into its nodes, and its row reads their voltage. */
static bool stamp_port(planner *p, size_t number) {
    const bg_port *port = &p->model->ports.items[number];
    uint32_t line = p->first_port + (uint32_t)number;
    const uint32_t words[] = {
        BG_OP_PLUS_ONE,  slot_at(p, line, port->plus),  BG_OP_PLUS_ONE,  slot_at(p, port->plus, line),
        BG_OP_MINUS_ONE, slot_at(p, line, port->minus), BG_OP_MINUS_ONE, slot_at(p, port->minus, line)};
    for (size_t i = 0; i < (port->minus == BG_GROUND ? 4U : 8U); i++)
        if (!BG_PUSH(p->log, p->plan->program, words[i]))
            return false;
    return true;
}

/* A row or a column is complete only once all that touches its unknown has been stamped. */
static bool stamp_users(planner *p, bg_unknown unknown) {
    size_t devices = p->model->devices.count;
    for (uint32_t i = p->user_start[unknown]; i < p->user_start[unknown + 1]; i++) {
        uint32_t user = p->users[i];
        if (!p->stamped[user] &&
            !(user < devices ? stamp_device(p, &p->model->devices.items[user]) : stamp_port(p, user - devices)))
            return false;
        p->stamped[user] = true;
    }
    return true;
}

static int by_line(const void *left, const void *right) {
    return ((const neighbour *)left)->line < ((const neighbour *)right)->line ? -1 : 1;
}

/* What is left of one line through the pivot, with the ports last and in order. Returns how many are ports. */
static uint32_t gather(planner *p, int along, uint32_t line, uint32_t pivot_slot) {
    uint32_t ports = 0;
    p->neighbours[along].count = 0;
    for (int wanted_port = 0; wanted_port < 2; wanted_port++)
        for (uint32_t at = p->first[along][line]; at; at = p->entries.items[at].next[along]) {
            const entry *e = &p->entries.items[at];
            if ((e->line[!along] >= p->first_port) == wanted_port && !is_gone(p, e) && e->slot != pivot_slot &&
                BG_PUSH(p->log, p->neighbours[along], (neighbour){e->line[!along], e->slot}))
                ports += (uint32_t)wanted_port;
        }
    if (ports > 1)
        qsort(p->neighbours[along].items + p->neighbours[along].count - ports, ports, sizeof(neighbour), by_line);
    return ports;
}

/* Append the pivot in the layout that bg_pivot describes, from the neighbours that have been gathered. */
static bool emit_pivot(planner *p, bg_pivot step) {
    const neighbour *across = p->neighbours[ROW].items, *down = p->neighbours[COLUMN].items;
    size_t width = p->neighbours[ROW].count, height = p->neighbours[COLUMN].count;
    bg_program *program = &p->plan->program;
    size_t header_words = 1 + sizeof step / sizeof(uint32_t);
    size_t updates = step.column_inner * width + (size_t)step.column_ports * step.row_inner;
    if (!BG_RESERVE(p->log, *program, header_words + 2 * (width + height) + updates) ||
        !BG_RESERVE(p->log, p->free_slots, width + height + 1))
        return false;
    uint32_t *word = program->items + program->count;
    *word++ = BG_OP_PIVOT;
    memcpy(word, &step, sizeof step);
    word += sizeof step / sizeof *word;
    /* The slots of its row and its column, and then which ports are among them. */
    for (size_t j = 0; j < width; j++)
        *word++ = across[j].slot;
    for (size_t i = 0; i < height; i++)
        *word++ = down[i].slot;
    for (size_t j = step.row_inner; j < width; j++)
        *word++ = across[j].line - p->first_port;
    for (size_t i = step.column_inner; i < height; i++)
        *word++ = down[i].line - p->first_port;
    /* The slot of each update. Asking for one that is not there yet makes it: that is the fill-in. */
    for (size_t i = 0; i < height; i++)
        for (size_t j = 0; j < (i < step.column_inner ? width : step.row_inner); j++)
            *word++ = slot_at(p, down[i].line, across[j].line);
    program->count = (size_t)(word - program->items);

    /* Only now may the slots of the row and the column be used again. */
    p->free_slots.items[p->free_slots.count++] = step.slot;
    for (int along = ROW; along <= COLUMN; along++)
        for (size_t i = 0; i < p->neighbours[along].count; i++)
            p->free_slots.items[p->free_slots.count++] = p->neighbours[along].items[i].slot;
    return true;
}

/* Plan one pivot: complete its row and column, list what is left of them, and strike them out. */
static bool eliminate(planner *p, bg_unknown row, bg_unknown column) {
    if (!stamp_users(p, row) || !stamp_users(p, column))
        return false;
    bg_pivot step = {.slot = slot_at(p, row, column)};
    step.row_ports = gather(p, ROW, row, step.slot);
    step.column_ports = gather(p, COLUMN, column, step.slot);
    step.row_inner = (uint32_t)p->neighbours[ROW].count - step.row_ports;
    step.column_inner = (uint32_t)p->neighbours[COLUMN].count - step.column_ports;
    p->gone[ROW][row] = p->gone[COLUMN][column] = true;
    return emit_pivot(p, step) && !p->log->status;
}

/* A counting sort: the first pass counts each unknown's users, and the second files them. */
static void list_users(planner *p) {
    const bg_model *model = p->model;
    for (int filing = 0; filing < 2; filing++) {
        for (size_t user = 0; user < model->devices.count + model->ports.count; user++) {
            const bg_device *device = user < model->devices.count ? &model->devices.items[user] : NULL;
            const bg_port *port = device ? NULL : &model->ports.items[user - model->devices.count];
            for (size_t i = 0; i < (device ? device->unknowns : 2); i++) {
                bg_unknown unknown = device ? bg_device_unknowns(model, device)[i] : i ? port->minus : port->plus;
                if (filing)
                    p->users[--p->user_start[unknown]] = (uint32_t)user;
                else
                    p->user_start[unknown]++;
            }
        }
        for (size_t unknown = 0; !filing && unknown < p->first_port; unknown++)
            p->user_start[unknown + 1] += p->user_start[unknown];
    }
}

static bool start(planner *p, bg_arena *arena) {
    const bg_model *model = p->model;
    bg_log *log = p->log;
    size_t lines = p->first_port + model->ports.count;
    for (p->mask = 1023; p->mask < 4 * lines + model->ports.count * model->ports.count / 4;)
        p->mask = 2 * p->mask + 1;
    for (int along = ROW; along <= COLUMN; along++) {
        BG_ARENA_ALLOCATE(log, arena, p->first[along], lines);
        BG_ARENA_ALLOCATE(log, arena, p->gone[along], lines);
    }
    BG_ARENA_ALLOCATE(log, arena, p->alike, (size_t)p->mask + 1);
    BG_ARENA_ALLOCATE(log, arena, p->user_start, lines + 1);
    BG_ARENA_ALLOCATE(log, arena, p->users, model->words.count + 2 * model->ports.count);
    BG_ARENA_ALLOCATE(log, arena, p->stamped, model->devices.count + model->ports.count);
    if (!bg_has_memory(log) || !BG_PUSH(log, p->entries, (entry){0}))
        return false;
    list_users(p);
    return true;
}

bool bg_plan_build(bg_plan *plan, bg_log *log, const bg_model *model, const int *rows, const int *columns) {
    *plan = (bg_plan){.slots = 1};
    planner p = {.log = log, .model = model, .plan = plan, .first_port = (uint32_t)model->unknowns.count};
    bg_arena arena = {0};
    bool built = start(&p, &arena);
    for (size_t k = 0; built && k + 1 < p.first_port && plan->program.count < LONGEST_PROGRAM; k++)
        built = eliminate(&p, (bg_unknown)rows[k] + 1, (bg_unknown)columns[k] + 1);
    built = built && BG_PUSH(log, plan->program, BG_OP_END);
    if (!built || plan->program.count >= LONGEST_PROGRAM) {
        free(plan->program.items);
        *plan = (bg_plan){0};
    }
    bg_arena_free(&arena);
    free(p.entries.items);
    free(p.free_slots.items);
    free(p.neighbours[ROW].items);
    free(p.neighbours[COLUMN].items);
    return built;
}
