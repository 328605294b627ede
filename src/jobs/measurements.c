#include "jobs/measurements.h"

#include "network/doubts.h"
#include "network/fixtures.h"
#include "network/time.h"

/* A netlist that stands for a thru is simulated in at least so many steps from 0 Hz. */
enum { FEWEST_THRU_STEPS = 1000 };
/* Files round their frequencies differently. */
#define SAME_FREQUENCY 1e-7
#define USUAL_REFERENCE 50.0

void bg_placed_list_free(bg_placed_list *list, bg_log *log) {
    for (size_t i = 0; i < list->count; i++) {
        bg_subject_free(&list->items[i].subject, log);
        free(list->items[i].ports.items);
    }
    free(list->items);
    *list = (bg_placed_list){0};
}

static bool has_points(const bg_network *network, const bg_grid *frequencies) {
    for (size_t i = 0; i < frequencies->count; i++) {
        double hz = bg_grid_value(frequencies, i);
        if (fabs(network->hz[bg_nearest_point(network, hz)] - hz) > SAME_FREQUENCY * hz)
            return false;
    }
    return true;
}

static bool refuse_grid(bg_log *log, const bg_subject *subject, const bg_grid *frequencies) {
    const bg_network *network = &subject->network;
    return bg_error(log, BG_NOWHERE,
                    "the frequencies of '%s' differ: its grid has %zu points from %s to %s, against %zu from %s to %s\n"
                    "measure all on one grid, or add --interpolate",
                    subject->path, network->points, bg_hertz(bg_first_hz(network)).text,
                    bg_hertz(bg_last_hz(network)).text, frequencies->count, bg_hertz(frequencies->first).text,
                    bg_hertz(frequencies->last).text);
}

/* `ports` is how many it must have, or 0. */
static bool take_at(bg_log *log, bg_subject *subject, const char *role, size_t ports, const bg_grid *frequencies,
                    bool interpolates, bg_network *result) {
    if (!subject->netlist && !bg_subject_simulate(log, subject, NULL))
        return false;
    if (!subject->netlist && !interpolates && !has_points(&subject->network, frequencies))
        return refuse_grid(log, subject, frequencies);
    if (!bg_subject_at(log, subject, frequencies, result))
        return false;
    return !ports || result->ports == ports ||
           bg_error(log, BG_NOWHERE, "the %s '%s' has %zu port%s, and must have %zu", role, subject->path,
                    result->ports, result->ports == 1 ? "" : "s", ports);
}

static bool number_ports(bg_log *log, bg_port_list *ports, size_t count) {
    for (size_t port = 0, given = ports->count; !given && port < count; port++)
        if (!BG_PUSH(log, *ports, port))
            return false;
    return true;
}

/* Those of the first file, as far as all files reach; or the first netlist's, if there are no files. */
static bool choose_frequencies(bg_log *log, bg_merge_job *job, bg_grid *frequencies) {
    bg_subject *first = NULL;
    double lowest = 0, highest = INFINITY;
    for (size_t i = 0; i < job->measurements.count; i++) {
        bg_subject *subject = &job->measurements.items[i].subject;
        if (subject->netlist)
            continue;
        if (!bg_subject_simulate(log, subject, NULL))
            return false;
        first = first ? first : subject;
        *frequencies = bg_grid_of(first->network.hz, first->network.points);
        if (!job->interpolates &&
            (subject->network.points != frequencies->count || !has_points(&subject->network, frequencies)))
            return refuse_grid(log, subject, frequencies);
        lowest = fmax(lowest, bg_first_hz(&subject->network));
        highest = fmin(highest, bg_last_hz(&subject->network));
    }
    first = first ? first : &job->measurements.items[0].subject;
    if (!bg_subject_simulate(log, first, NULL))
        return false;
    const double *from = first->network.hz, *to = from + first->network.points;
    while (from < to && *from < lowest * (1 - SAME_FREQUENCY))
        from++;
    while (from < to && to[-1] > highest * (1 + SAME_FREQUENCY))
        to--;
    if (from == to)
        return bg_error(log, BG_NOWHERE, "the files have no frequencies in common");
    *frequencies = bg_grid_of(from, (size_t)(to - from));
    return true;
}

static bool take_partials(bg_log *log, bg_merge_job *job, const bg_grid *frequencies, bg_network *networks,
                          bg_partial *partials) {
    for (size_t i = 0; i < job->measurements.count; i++) {
        bg_placed *measurement = &job->measurements.items[i];
        bg_subject *subject = &measurement->subject;
        if (!take_at(log, subject, "", 0, frequencies, true, &networks[i]) ||
            !number_ports(log, &measurement->ports, networks[i].ports))
            return false;
        bg_drop_noise(&subject->network, log, "ports");
        bool is_one_path = !subject->netlist && !subject->zeros_are_meant && bg_is_one_path(&subject->network);
        partials[i] = (bg_partial){subject->path, &networks[i], measurement->ports, is_one_path};
        if (!subject->netlist && !bg_warn_if_active(log, subject->path, &networks[i]))
            return false;
    }
    return true;
}

static bool take_load(bg_log *log, bg_idle_load *load, const bg_grid *frequencies, bool interpolates,
                      bg_network *result) {
    if (load->subject.path)
        return take_at(log, &load->subject, "load", 1, frequencies, interpolates, result);
    if (!bg_network_allocate(result, log, 1, frequencies->count))
        return false;
    result->ohms[0] = USUAL_REFERENCE;
    for (size_t point = 0; point < result->points; point++)
        result->s[point] = 1 - 2 * USUAL_REFERENCE / (load->ohms + USUAL_REFERENCE);
    return true;
}

static bool take_loads(bg_log *log, bg_merge_job *job, const bg_grid *frequencies, size_t ports, bg_network *loads) {
    bg_idle_load *usual = NULL;
    for (bg_idle_load *load = job->loads.items; load < job->loads.items + job->loads.count; load++) {
        if (!bg_check_ports(log, &load->ports, ports))
            return false;
        if (usual && !load->ports.count)
            return bg_error(log, BG_NOWHERE, "two loads are given for all ports");
        usual = load->ports.count ? usual : load;
        for (size_t i = 0; i < load->ports.count; i++) {
            if (loads[load->ports.items[i]].points)
                return bg_error(log, BG_NOWHERE, "port %zu is given a load twice", load->ports.items[i] + 1);
            if (!take_load(log, load, frequencies, job->interpolates, &loads[load->ports.items[i]]))
                return false;
        }
    }
    for (size_t port = 0; usual && port < ports; port++)
        if (!loads[port].points && !take_load(log, usual, frequencies, job->interpolates, &loads[port]))
            return false;
    return true;
}

static void free_networks(bg_network *networks, size_t count) {
    for (size_t i = 0; networks && i < count; i++)
        bg_network_free(&networks[i]);
    free(networks);
}

bool bg_merge_measurements(bg_log *log, bg_merge_job *job) {
    size_t count = job->measurements.count;
    bg_network *networks = NULL, *loads = NULL;
    bg_partial *partials = NULL;
    bg_grid frequencies;
    bool done = choose_frequencies(log, job, &frequencies) && BG_NEW(log, networks, count) &&
                BG_NEW(log, partials, count) && take_partials(log, job, &frequencies, networks, partials);
    size_t ports = done ? bg_merged_ports(partials, count, &job->rules) : 0;
    if (done && job->loads.count)
        done = BG_NEW(log, loads, ports) && take_loads(log, job, &frequencies, ports, loads);
    done = done && bg_merge(log, partials, count, &job->rules, loads, &job->result);
    free_networks(networks, count);
    free_networks(loads, ports);
    free(partials);
    return done;
}

void bg_merge_job_free(bg_merge_job *job, bg_log *log) {
    bg_placed_list_free(&job->measurements, log);
    for (size_t i = 0; i < job->loads.count; i++) {
        bg_subject_free(&job->loads.items[i].subject, log);
        free(job->loads.items[i].ports.items);
    }
    for (size_t i = 0; i < job->rules.symmetries.count; i++)
        free(job->rules.symmetries.items[i].items);
    free(job->loads.items);
    free(job->rules.symmetries.items);
    bg_merger_free(&job->result);
}

/* So that no port loses two of one kind. */
static bool claim_ports(bg_log *log, const bg_port_list *ports, size_t available, const char *kind, bool *claimed) {
    if (!bg_check_ports(log, ports, available))
        return false;
    for (size_t i = 0; i < ports->count; i++) {
        if (claimed[ports->items[i]])
            return bg_error(log, BG_NOWHERE, "port %zu is given %s twice\nto remove two, de-embed the result again",
                            ports->items[i] + 1, kind);
        claimed[ports->items[i]] = true;
    }
    return true;
}

static bool take_fixture(bg_log *log, const bg_deembed_job *job, bg_placed *fixture, const char *role, bool *claimed,
                         bg_network *result) {
    bg_grid frequencies = bg_grid_of(job->result.hz, job->result.points);
    bg_subject_check_zeros(log, &fixture->subject);
    return number_ports(log, &fixture->ports, job->result.ports) &&
           claim_ports(log, &fixture->ports, job->result.ports, "a fixture", claimed) &&
           take_at(log, &fixture->subject, role, 2, &frequencies, job->interpolates, result);
}

static bool remove_thru(bg_log *log, bg_deembed_job *job, bg_placed *thru, bool *claimed) {
    bg_subject *subject = &thru->subject;
    bg_network wanted = {0};
    bg_thru_halves split = {0};
    bg_grid own = bg_grid_of(job->result.hz, job->result.points), from_dc = bg_harmonic_grid(&own, FEWEST_THRU_STEPS);
    bool done = take_fixture(log, job, thru, "thru", claimed, &wanted) && bg_subject_simulate(log, subject, &from_dc) &&
                bg_split_thru(log, subject->path, &subject->network, &wanted, &split);
    for (size_t i = 0; done && i < thru->ports.count; i++)
        done = bg_remove_fixture(&job->result, log, thru->ports.items[i], &split.halves[i % 2], subject->path);
    if (done)
        bg_note(log, BG_NOWHERE, "the thru '%s' takes %s, and has %s ohms where it is cut", subject->path,
                bg_quantity(split.seconds, 3, "s").text, bg_number(split.ohms, 3).text);
    bg_network_free(&wanted);
    bg_network_free(&split.halves[0]);
    bg_network_free(&split.halves[1]);
    return done;
}

static bool remove_fixture(bg_log *log, bg_deembed_job *job, bg_placed *fixture, bool *claimed) {
    bg_network network = {0};
    bool done = take_fixture(log, job, fixture, "fixture", claimed, &network);
    for (size_t i = 0; done && i < fixture->ports.count; i++)
        done = bg_remove_fixture(&job->result, log, fixture->ports.items[i], &network, fixture->subject.path);
    bg_network_free(&network);
    return done;
}

bool bg_deembed(bg_log *log, bg_deembed_job *job) {
    bool has_fixture[BG_MAX_PORTS] = {0}, has_delay[BG_MAX_PORTS] = {0};
    bool done = bg_subject_simulate(log, &job->input, NULL) && bg_network_copy(log, &job->input.network, &job->result);
    bg_subject_check_zeros(log, &job->input);
    bg_drop_noise(&job->input.network, log, "reference planes");
    for (size_t i = 0; done && i < job->thrus.count; i++)
        done = remove_thru(log, job, &job->thrus.items[i], has_fixture);
    for (size_t i = 0; done && i < job->fixtures.count; i++)
        done = remove_fixture(log, job, &job->fixtures.items[i], has_fixture);
    for (size_t i = 0; done && i < job->delays.count; i++) {
        bg_port_delay *delay = &job->delays.items[i];
        done = claim_ports(log, &(bg_port_list){&delay->port, 1}, job->result.ports, "a delay", has_delay);
        if (done)
            bg_remove_delay(&job->result, delay->port, delay->seconds);
    }
    return done;
}

void bg_deembed_job_free(bg_deembed_job *job, bg_log *log) {
    bg_subject_free(&job->input, log);
    bg_placed_list_free(&job->thrus, log);
    bg_placed_list_free(&job->fixtures, log);
    free(job->delays.items);
    bg_network_free(&job->result);
}
