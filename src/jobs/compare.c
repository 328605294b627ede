#include "jobs/compare.h"

#include "network/transform.h"

typedef struct {
    double first, last;
} band;

typedef struct {
    bg_log *log;
    bg_subject *input, *reference;
    const bg_compare_options *options;
    band overlap;
    bg_comparison *result;
} job;

/* A table, or a netlist without a sweep, sets no bounds. */
static bool band_of(bg_log *log, const bg_subject *subject, band *range) {
    *range = (band){0, INFINITY};
    if (bg_is_table(subject))
        return true;
    if (!subject->netlist) {
        *range = (band){bg_first_hz(&subject->network), bg_last_hz(&subject->network)};
        return true;
    }
    bg_circuit outline;
    bool done = bg_circuit_outline(&outline, log, subject->netlist);
    if (outline.sweep.count)
        *range = (band){outline.sweep.first, outline.sweep.last};
    bg_circuit_free(&outline);
    log->sources = NULL;
    return done;
}

static bool is_compared(const job *j, double hz) {
    return bg_within(hz, j->overlap.first, j->overlap.last);
}

static size_t points_compared(const job *j, const bg_network *network) {
    size_t count = 0;
    for (size_t point = 0; point < network->points; point++)
        count += is_compared(j, network->hz[point]);
    return count;
}

/* The points of a file sooner than a netlist, which is exact anywhere; of two files the coarser, so that it is the
 * finer that is interpolated. */
static bool choose_frequencies(job *j) {
    const bg_spots *spots = &j->reference->spots;
    bg_doubles *chosen = &j->result->hz;
    if (j->input->netlist && j->reference->netlist &&
        !bg_subject_simulate(j->log, j->reference->netlist->sweep ? j->reference : j->input, NULL))
        return false;
    size_t ours = points_compared(j, &j->input->network);
    size_t theirs = points_compared(j, &j->reference->network);
    const bg_network *coarser = ours && (ours < theirs || !theirs) ? &j->input->network : &j->reference->network;
    if (ours && theirs && ours != theirs)
        bg_note(j->log, BG_NOWHERE,
                "the files have %zu and %zu points here; what lies between those of the coarser is not compared", ours,
                theirs);
    for (size_t i = 0; i < (spots->count ? spots->count : coarser->points); i++) {
        double hz = spots->count ? spots->items[i].hz : coarser->hz[i];
        if (is_compared(j, hz) && !BG_PUSH(j->log, *chosen, hz))
            return false;
    }
    chosen->count = bg_sort_distinct(chosen->items, chosen->count);
    return true;
}

static bool find_overlap(job *j) {
    band ours, theirs;
    if (!band_of(j->log, j->input, &ours) || !band_of(j->log, j->reference, &theirs))
        return false;
    j->overlap = (band){fmax(ours.first, theirs.first), fmin(ours.last, theirs.last)};
    if (j->options->has_band)
        j->overlap = (band){fmax(j->overlap.first, j->options->first_hz), fmin(j->overlap.last, j->options->last_hz)};
    if (!choose_frequencies(j))
        return false;
    if (j->result->hz.count)
        return true;
    for (size_t i = 0; i < j->reference->spots.count; i++) {
        double hz = j->reference->spots.items[i].hz;
        theirs = i ? (band){fmin(theirs.first, hz), fmax(theirs.last, hz)} : (band){hz, hz};
    }
    return bg_error(j->log, BG_NOWHERE, "there is no overlap in frequency%s: '%s' covers %s to %s, and '%s' %s to %s",
                    j->options->has_band ? " within the band" : "", j->input->path, bg_hertz(ours.first).text,
                    bg_hertz(ours.last).text, j->reference->path, bg_hertz(theirs.first).text,
                    bg_hertz(theirs.last).text);
}

static bool move_to_grid(const job *j, bg_subject *subject) {
    bg_grid grid = bg_grid_of(j->result->hz.items, j->result->hz.count);
    bg_network moved;
    if (!bg_subject_at(j->log, subject, &grid, &moved))
        return false;
    bg_network_free(&subject->network);
    subject->network = moved;
    return true;
}

static bool is_chosen(const job *j, bg_entry entry) {
    const bg_entries_list *entries = &j->options->entries;
    for (size_t i = 0; i < entries->count; i++)
        if (bg_same_entry(bg_entry_among(&j->options->ports, entries->items[i]), entry))
            return true;
    return !entries->count;
}

/* Whether the second column of a two-port is compared, once the ports, if any, have been picked from it. */
static bool second_column_counts(const job *j, bool is_picked_from) {
    const bg_port_list *ports = &j->options->ports;
    const bg_spots *spots = &j->reference->spots;
    for (size_t i = 0; i < (spots->count ? spots->count : 4); i++) {
        bg_entry entry = spots->count ? spots->items[i].entry : (bg_entry){i / 2, i % 2};
        if (is_picked_from && !bg_entry_exists(entry, ports->count))
            continue;
        if (is_chosen(j, entry) && (is_picked_from ? bg_entry_of_device(ports, entry) : entry).column == 1)
            return true;
    }
    return false;
}

static bool add_row(job *j, bg_compared row) {
    row.of_device = bg_entry_of_device(&j->options->ports, row.entry);
    j->result->judged += row.is_judged;
    j->result->failed += row.fails;
    return BG_PUSH(j->log, j->result->rows, row);
}

static bool compare_spot(job *j, const bg_spot *spot) {
    const bg_network *network = &j->input->network;
    double tolerance = j->options->tolerance;
    double complex s =
        bg_matrix_at(network, bg_nearest_point(network, spot->hz))[bg_entry_index(spot->entry, network->ports)];
    bg_compared row = {.entry = spot->entry, .spot = spot, .db = bg_decibels(s)};
    row.tolerance_db = spot->tolerance >= 0 ? spot->tolerance : j->options->tolerance_db;
    row.is_judged = row.tolerance_db >= 0 || tolerance >= 0;
    row.fails = (row.tolerance_db >= 0 && fabs(row.db - spot->db) > row.tolerance_db) ||
                (tolerance >= 0 && fabs(cabs(s) - pow(10, spot->db / 20)) > tolerance);
    return add_row(j, row);
}

static bool compare_spots(job *j) {
    const bg_network *network = &j->input->network;
    bg_spots *spots = &j->reference->spots;
    bg_number_spots_among(&j->options->ports, spots);
    if (second_column_counts(j, j->options->ports.count != 0))
        bg_subject_check_zeros(j->log, j->input);
    if (!bg_pick_ports(&j->input->network, j->log, &j->options->ports))
        return false;
    size_t outside = 0;
    for (const bg_spot *spot = spots->items; spot < spots->items + spots->count; spot++) {
        if (!bg_entry_exists(spot->entry, network->ports))
            return bg_error(j->log, BG_NOWHERE, "%s:%zu has %s, but '%s' has %zu ports", j->reference->path, spot->line,
                            bg_name_entry(spot->entry).text, j->input->path, network->ports);
        if (!is_compared(j, spot->hz))
            outside++;
        else if (is_chosen(j, spot->entry) && !compare_spot(j, spot))
            return false;
    }
    if (outside && !j->options->has_band)
        bg_warn(j->log, BG_NOWHERE, "%zu of the figures lie outside the range of '%s', and are left out", outside,
                j->input->path);
    return true;
}

/* The ports are picked from whichever has more than are listed; failing that, they reorder the input. */
static bool match_ports(job *j) {
    const bg_port_list *ports = &j->options->ports;
    bg_network *network = &j->input->network, *reference = &j->reference->network;
    bool from_reference = ports->count && reference->ports > ports->count;
    bool from_input = ports->count && (!from_reference || network->ports > ports->count);
    if (second_column_counts(j, from_input) || network->ohms[0] != reference->ohms[0])
        bg_subject_check_zeros(j->log, j->input);
    if (second_column_counts(j, from_reference))
        bg_subject_check_zeros(j->log, j->reference);
    if (from_reference && !bg_pick_ports(reference, j->log, ports))
        return false;
    if (from_input && !bg_pick_ports(network, j->log, ports))
        return false;
    if (network->ports != reference->ports)
        return bg_error(j->log, BG_NOWHERE,
                        "'%s' has %zu ports and '%s' has %zu\nsay which were measured, such as --ports 1,3",
                        j->input->path, network->ports, j->reference->path, reference->ports);
    if (memcmp(network->ohms, reference->ohms, network->ports * sizeof *network->ohms) != 0)
        bg_note(j->log, BG_NOWHERE, "'%s' is renormalised to the impedances of '%s'", j->input->path,
                j->reference->path);
    return bg_renormalise(network, j->log, reference->ohms);
}

static bool compare_networks(job *j) {
    const bg_network *network = &j->input->network;
    double tolerance = j->options->tolerance, tolerance_db = j->options->tolerance_db;
    if (!move_to_grid(j, j->reference) || !match_ports(j))
        return false;
    for (size_t i = 0; i < bg_entries(network); i++) {
        bg_compared row = {.entry = {i % network->ports, i / network->ports}};
        if (!is_chosen(j, row.entry))
            continue;
        row.over_band = bg_compare_entry(network, &j->reference->network, bg_entry_index(row.entry, network->ports));
        row.is_judged = tolerance >= 0 || tolerance_db >= 0;
        row.fails = (tolerance >= 0 && row.over_band.largest.value > tolerance) ||
                    (tolerance_db >= 0 && row.over_band.largest_db.value > tolerance_db);
        if (!add_row(j, row))
            return false;
    }
    return true;
}

bool bg_compare(bg_log *log, bg_subject *input, bg_subject *reference, const bg_compare_options *options,
                bg_comparison *result) {
    *result = (bg_comparison){0};
    job j = {.log = log, .input = input, .reference = reference, .options = options, .result = result};
    if (bg_is_table(input) && !bg_is_table(reference))
        return bg_error(log, BG_NOWHERE, "a table of spot figures is the reference, so it comes second");
    if (bg_is_table(input))
        return bg_subject_simulate(log, input, NULL); /* which says what is needed instead */
    if (!find_overlap(&j) || !move_to_grid(&j, input))
        return false;
    return bg_is_table(reference) ? compare_spots(&j) : compare_networks(&j);
}

void bg_comparison_free(bg_comparison *comparison) {
    free(comparison->hz.items);
    free(comparison->rows.items);
    *comparison = (bg_comparison){0};
}
