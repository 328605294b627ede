/* Idle ports that are not matched are dealt with as by Tippet and Speciale 1982: against waves in which each port's
 * load is a match, a partial measurement is simply a part of the matrix. */
#include "network/merge.h"

#include "base/format.h"
#include "base/table.h"
#include "network/lu.h"
#include "network/transform.h"
#include <math.h>

enum { MOST_ROUNDS = 200, MOST_NAMED_PAIRS = 24 };
#define SETTLED 1e-13

typedef struct {
    bg_log *log;
    const bg_partial *partials;
    size_t count, ports;
    const bg_merge_rules *rules;
    const bg_network *loads;
    bg_merger *result;
    uint32_t *orbit;                     /* for each entry, the first that the rules make equal to it */
    double complex *reflections, *local; /* of the loads: at the device's ports, and at one measurement's */
    double complex *block, *sums, *firsts;
    double complex **readings; /* each entry's, at one frequency */
    size_t *taken;
    bg_lu lu;
    bg_arena arena;
} merge;

size_t bg_merged_ports(const bg_partial *partials, size_t count, const bg_merge_rules *rules) {
    size_t ports = 0;
    for (const bg_partial *partial = partials; partial < partials + count; partial++)
        for (size_t i = 0; i < partial->ports.count; i++)
            ports = partial->ports.items[i] < ports ? ports : partial->ports.items[i] + 1;
    for (size_t i = 0; i < rules->symmetries.count; i++)
        ports = rules->symmetries.items[i].count < ports ? ports : rules->symmetries.items[i].count;
    return ports;
}

static bool is_read(const bg_partial *partial, size_t entry) {
    return !partial->is_one_path || entry % 2 == 0;
}

static size_t place_of(const merge *m, const bg_partial *partial, size_t entry) {
    size_t n = partial->network->ports;
    return bg_entry_index(bg_entry_of_device(&partial->ports, (bg_entry){entry / n, entry % n}), m->ports);
}

static bool take_references(merge *m, const bg_partial *partial) {
    double *ohms = m->result->network.ohms;
    if (partial->ports.count != partial->network->ports)
        return bg_error(m->log, BG_NOWHERE, "'%s' has %zu ports, but %zu are named for it", partial->name,
                        partial->network->ports, partial->ports.count);
    if (partial->is_one_path && m->loads)
        return bg_error(m->log, BG_NOWHERE, "'%s' has no S12 and S22, which the correction for loads needs",
                        partial->name);
    for (size_t i = 0; i < partial->ports.count; i++) {
        size_t port = partial->ports.items[i];
        double own = partial->network->ohms[i];
        if (ohms[port] > 0 && ohms[port] != own)
            return bg_error(m->log, BG_NOWHERE,
                            "port %zu is referred to %s ohms in '%s', and to %s in an earlier file\n"
                            "'bagley convert --z0' changes a file's reference",
                            port + 1, bg_number(own, 6).text, partial->name, bg_number(ohms[port], 6).text);
        ohms[port] = own;
    }
    for (size_t entry = 0; entry < bg_entries(partial->network); entry++)
        m->result->entries[place_of(m, partial, entry)].readings += is_read(partial, entry);
    return true;
}

static bool find_orbits(merge *m) {
    uint32_t n = (uint32_t)m->ports;
    for (uint32_t entry = 0; entry < n * n; entry++)
        m->orbit[entry] = entry;
    for (size_t k = 0; k < m->rules->symmetries.count; k++) {
        const bg_port_list *images = &m->rules->symmetries.items[k];
        if (images->count != n)
            return bg_error(m->log, BG_NOWHERE, "a symmetry names %zu ports, but needs an image for each of %zu",
                            images->count, m->ports);
        if (!bg_check_ports(m->log, images, n))
            return false;
        for (uint32_t entry = 0; entry < n * n; entry++)
            bg_join_trees(m->orbit, entry, (uint32_t)(images->items[entry / n] * n + images->items[entry % n]));
    }
    for (uint32_t entry = 0; m->rules->is_reciprocal && entry < n * n; entry++)
        bg_join_trees(m->orbit, entry, entry % n * n + entry / n);
    for (uint32_t entry = 0; entry < n * n; entry++) {
        m->orbit[entry] = bg_root_of(m->orbit, entry);
        m->taken[m->orbit[entry]] += m->result->entries[entry].readings > 0;
    }
    for (uint32_t entry = 0; entry < n * n; entry++)
        m->result->entries[entry].images = m->result->entries[entry].readings ? 0 : m->taken[m->orbit[entry]];
    return true;
}

/* A port that was never measured takes its images' reference, or else the first that is known. */
static bool complete_references(merge *m) {
    double *ohms = m->result->network.ohms;
    size_t n = m->ports;
    for (size_t port = 0; port < n; port++)
        for (size_t other = 0; other < n; other++) {
            if (m->orbit[port * (n + 1)] != m->orbit[other * (n + 1)] || ohms[other] == 0)
                continue;
            if (ohms[port] > 0 && ohms[port] != ohms[other])
                return bg_error(m->log, BG_NOWHERE, "ports %zu and %zu are images, but differ in reference", port + 1,
                                other + 1);
            ohms[port] = ohms[other];
        }
    for (size_t port = 0; port < n; port++)
        ohms[port] = ohms[port] > 0 ? ohms[port] : m->partials[0].network->ohms[0];
    return true;
}

static bool is_missing(const merge *m, size_t row, size_t column) {
    const bg_merged_entry *entry = &m->result->entries[row * m->ports + column];
    return !entry->readings && !entry->images;
}

static bool check_missing(merge *m) {
    bg_bytes names = {0};
    size_t missing = 0;
    for (size_t i = 0; i < m->ports; i++)
        for (size_t j = i; j < m->ports; j++) {
            bool forth = is_missing(m, j, i), back = is_missing(m, i, j);
            if ((!forth && !back) || missing++ >= MOST_NAMED_PAIRS)
                continue;
            if (forth && back && i != j)
                bg_append_format(m->log, &names, " %zu,%zu", i + 1, j + 1);
            else
                bg_append_format(m->log, &names, " %s",
                                 bg_name_entry(forth ? (bg_entry){j, i} : (bg_entry){i, j}).text);
        }
    const char *more = missing > MOST_NAMED_PAIRS ? " and more" : "";
    if (names.count && m->rules->zeroes_the_rest)
        bg_warn(m->log, BG_NOWHERE, "these pairs of ports are missing, and are written as 0:%s%s", names.items, more);
    else if (names.count)
        bg_error(m->log, BG_NOWHERE,
                 "these pairs of ports are still missing:%s%s\n"
                 "measure them, or add --symmetry or --reciprocal; --missing zero writes 0 for them",
                 names.items, more);
    free(names.items);
    return bg_has_memory(m->log) && (!missing || m->rules->zeroes_the_rest);
}

/* With G the loads' reflections, the waves a - G b and b + G* a, each over sqrt(1 + |G|^2), have the matrix
 * (S + G*) (1 - G S)^-1 but for that scale. A `sign` of -1 leads back. Unlike power waves, these exist for an open too.
 */
static bool change_waves(merge *m, double complex *s, size_t n, const double complex *reflections, double sign) {
    m->lu.size = n;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            m->lu.matrix[j * n + i] =
                (i == j) - sign * reflections[i] * s[i * n + j]; /* transposed, to solve for rows */
    if (!(bg_lu_factor(&m->lu) > 1e-12))
        return false;
    for (size_t i = 0; i < n; i++) {
        s[i * n + i] += sign * conj(reflections[i]);
        bg_lu_solve(&m->lu, s + i * n);
        for (size_t j = 0; j < n; j++)
            s[i * n + j] *= hypot(1, cabs(reflections[j])) / hypot(1, cabs(reflections[i]));
    }
    return true;
}

static void raise_peak(bg_peak *peak, double value, double hz) {
    if (value > peak->value)
        *peak = (bg_peak){value, hz};
}

static bool average_readings(merge *m, size_t point, double complex *mean) {
    memset(m->taken, 0, m->ports * m->ports * sizeof *m->taken);
    for (const bg_partial *partial = m->partials; partial < m->partials + m->count; partial++) {
        size_t n = partial->ports.count;
        memcpy(m->block, bg_matrix_at(partial->network, point), n * n * sizeof *m->block);
        for (size_t i = 0; i < n; i++)
            m->local[i] = m->reflections[partial->ports.items[i]];
        if (m->loads && !change_waves(m, m->block, n, m->local, 1))
            return false;
        for (size_t own = 0; own < n * n; own++) {
            size_t entry = place_of(m, partial, own);
            bg_merged_entry *tally = &m->result->entries[entry];
            if (!is_read(partial, own))
                continue;
            for (size_t k = 0; k < m->taken[entry]; k++)
                raise_peak(&tally->spread, cabs(m->block[own] - m->readings[entry][k]), partial->network->hz[point]);
            m->readings[entry][m->taken[entry]++] = m->block[own];
            mean[entry] += m->block[own] / (double)tally->readings;
        }
    }
    return true;
}

/* Returns how far the entries with no readings have moved. */
static double fill_from_images(merge *m, double complex *s) {
    size_t entries = m->ports * m->ports;
    double moved = 0;
    memset(m->sums, 0, entries * sizeof *m->sums);
    for (size_t entry = 0; entry < entries; entry++)
        m->sums[m->orbit[entry]] += m->result->entries[entry].readings ? s[entry] : 0;
    for (size_t entry = 0; entry < entries; entry++) {
        const bg_merged_entry *tally = &m->result->entries[entry];
        if (tally->readings)
            continue;
        double complex value = tally->images ? m->sums[m->orbit[entry]] / (double)tally->images : 0;
        moved = fmax(moved, cabs(value - s[entry]));
        s[entry] = value;
    }
    return moved;
}

/* The rules hold for the device, and not with loads that break them. So the gaps are filled again until they do. */
static bool remove_loads(merge *m, double complex *s) {
    size_t n = m->ports;
    memcpy(m->block, s, n * n * sizeof *s);
    for (int round = 0; round < MOST_ROUNDS; round++) {
        if (!change_waves(m, s, n, m->reflections, -1))
            return false;
        if (fill_from_images(m, s) <= SETTLED)
            return true;
        if (!change_waves(m, s, n, m->reflections, 1))
            return false;
        for (size_t entry = 0; entry < n * n; entry++)
            s[entry] = m->result->entries[entry].readings ? m->block[entry] : s[entry];
    }
    return false;
}

static void measure_asymmetry(merge *m, const double complex *s, double hz) {
    size_t entries = m->ports * m->ports;
    memset(m->taken, 0, entries * sizeof *m->taken);
    for (size_t entry = 0; entry < entries; entry++) {
        size_t orbit = m->orbit[entry];
        if (m->result->entries[entry].readings && !m->taken[orbit]++)
            m->firsts[orbit] = s[entry];
        if (m->result->entries[entry].readings)
            raise_peak(&m->result->asymmetry, cabs(s[entry] - m->firsts[orbit]), hz);
    }
}

static bool merge_point(merge *m, size_t point) {
    bg_network *network = &m->result->network;
    double complex *s = bg_matrix_at(network, point);
    network->hz[point] = m->partials[0].network->hz[point];
    for (size_t port = 0; m->loads && port < m->ports; port++)
        m->reflections[port] = m->loads[port].points ? m->loads[port].s[point] : 0;
    bool done = average_readings(m, point, s);
    fill_from_images(m, s);
    if (!done || (m->loads && !remove_loads(m, s)))
        return bg_fail(m->log, BAGLEY_NO_ANSWER, BG_NOWHERE,
                       "at %s the loads reflect too much for the device to be told from these measurements",
                       bg_hertz(network->hz[point]).text);
    measure_asymmetry(m, s, network->hz[point]);
    return true;
}

static bool start_merge(merge *m) {
    size_t n = m->ports;
    if (!bg_check_limit(m->log, BG_NOWHERE, BG_LIMIT_PORTS, (double)n) ||
        !bg_network_allocate(&m->result->network, m->log, n, m->partials[0].network->points))
        return false;
    BG_ALLOCATE(m->log, m->result->entries, n * n);
    BG_ARENA_ALLOCATE(m->log, &m->arena, m->orbit, n * n);
    BG_ARENA_ALLOCATE(m->log, &m->arena, m->reflections, n);
    BG_ARENA_ALLOCATE(m->log, &m->arena, m->local, n);
    BG_ARENA_ALLOCATE(m->log, &m->arena, m->block, n * n);
    BG_ARENA_ALLOCATE(m->log, &m->arena, m->sums, n * n);
    BG_ARENA_ALLOCATE(m->log, &m->arena, m->firsts, n * n);
    BG_ARENA_ALLOCATE(m->log, &m->arena, m->readings, n * n);
    BG_ARENA_ALLOCATE(m->log, &m->arena, m->taken, n * n);
    BG_ARENA_ALLOCATE(m->log, &m->arena, m->lu.matrix, n * n);
    BG_ARENA_ALLOCATE(m->log, &m->arena, m->lu.order, n);
    return bg_has_memory(m->log);
}

bool bg_merge(bg_log *log, const bg_partial *partials, size_t count, const bg_merge_rules *rules, bg_network *loads,
              bg_merger *result) {
    merge m = {log, partials, count, bg_merged_ports(partials, count, rules), rules, loads, result};
    *result = (bg_merger){0};
    bool done = start_merge(&m);
    for (size_t i = 0; done && i < count; i++)
        done = bg_check_ports(log, &partials[i].ports, m.ports) && take_references(&m, &partials[i]);
    done = done && find_orbits(&m) && complete_references(&m) && check_missing(&m);
    for (size_t port = 0; done && loads && port < m.ports; port++)
        done = !loads[port].points || bg_renormalise(&loads[port], log, &result->network.ohms[port]);
    for (size_t entry = 0; done && entry < m.ports * m.ports; entry++)
        done = BG_ARENA_NEW(log, &m.arena, m.readings[entry], result->entries[entry].readings + 1);
    for (size_t point = 0; done && point < result->network.points; point++)
        done = merge_point(&m, point);
    bg_arena_free(&m.arena);
    return done;
}

void bg_merger_free(bg_merger *merger) {
    bg_network_free(&merger->network);
    free(merger->entries);
    *merger = (bg_merger){0};
}
