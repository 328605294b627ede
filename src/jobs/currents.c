/* The voltage at each of the copper's ports is read by a port of the circuit that is too weak to load it. */
#include "jobs/currents.h"

#include "field/block.h"

#define PROBE_OHMS 1e9
#define WATTS 1e-3
#define BETWEEN_BLOCKS 5e-3

static bool add_probes(bg_model *model, const bg_field_session *session) {
    for (size_t k = 0; k < session->solved.count; k++) {
        for (size_t i = 0; i < session->solved.items[k].pins.count; i++) {
            bg_port probe = {session->solved.items[k].pins.items[i].node, BG_GROUND, PROBE_OHMS,
                             model->ports.count + 1};
            bg_add_admittance(model, probe.plus, BG_GROUND, bg_constant(&model->graph, 1 / PROBE_OHMS), BG_ZERO);
            if (probe.plus != BG_GROUND)
                (void)BG_PUSH(model->log, model->ports, probe);
        }
    }
    return bg_has_memory(model->log);
}

/* Copper from a file keeps its own coordinates if it is alone, and otherwise goes below the rest. */
static bg_xy shift_for(const bg_solved_copper *solved, const bg_current_map *map) {
    bg_box drawn = BG_EMPTY_BOX, own = BG_EMPTY_BOX;
    for (size_t i = 0; i < map->cells.count; i++)
        drawn = bg_box_with(drawn, map->cells.items[i].cell.corner[0]);
    for (size_t i = 0; i < solved->solution.currents.cells.count; i++)
        own = bg_box_with(own, solved->solution.currents.cells.items[i].corner[0]);
    return solved->is_of_layout || !map->cells.count
               ? 0
               : CMPLX(drawn.left - own.left, drawn.bottom - BETWEEN_BLOCKS - own.top);
}

static void add_copper(bg_log *log, const bg_solved_copper *solved, const double complex *volts, const bg_port *ports,
                       size_t count, bg_current_map *map) {
    const bg_cell_currents *currents = &solved->solution.currents;
    bg_xy shift = shift_for(solved, map);
    for (size_t cell = 0; cell < currents->cells.count; cell++) {
        double complex along[2] = {0, 0};
        for (size_t i = 0; i < 2 * solved->pins.count; i++)
            along[i % 2] += volts[i / 2] * currents->density[2 * cell * solved->pins.count + i];
        bg_cell_current one = {currents->cells.items[cell], hypot(cabs(along[0]), cabs(along[1]))};
        for (size_t i = 0; i < one.cell.corners; i++)
            one.cell.corner[i] += shift;
        (void)BG_PUSH(log, map->cells, one);
    }
    for (const bg_pin *pin = solved->pins.items; pin < solved->pins.items + solved->pins.count; pin++)
        for (size_t i = 0; i < count; i++)
            if (ports[i].plus == pin->node)
                (void)BG_PUSH(log, map->ports, (bg_port_mark){pin->at + shift, pin->outwards, i + 1});
}

/* The layout's own copper is drawn first. */
static void read_probes(bg_log *log, const bg_circuit *circuit, size_t real_ports, const bg_network *network,
                        bg_current_map *map) {
    const bg_field_session *session = circuit->model.fields;
    for (int of_layout = 1; of_layout >= 0; of_layout--) {
        size_t probe = real_ports;
        for (const bg_solved_copper *solved = session->solved.items;
             solved < session->solved.items + session->solved.count; solved++) {
            double complex volts[BG_MAX_FIELD_PORTS] = {0};
            for (size_t i = 0; i < solved->pins.count; i++)
                if (solved->pins.items[i].node != BG_GROUND)
                    volts[i] = network->s[probe++ * network->ports] * sqrt(2 * WATTS * PROBE_OHMS);
            if (solved->is_of_layout == of_layout)
                add_copper(log, solved, volts, circuit->model.ports.items, real_ports, map);
        }
    }
}

bool bg_find_currents(bg_log *log, const bg_subject *subject, double hz, bg_current_map *map) {
    bg_field_session session = {0};
    if (subject->how.build.fields)
        session = (bg_field_session){subject->how.build.fields->fineness, subject->how.build.fields->options};
    session.options.with_currents = true;
    bg_grid frequency = bg_grid_of(&hz, 1);
    bg_circuit circuit;
    bg_network network = {0};
    map->hz = hz;
    bool done =
        bg_circuit_build(&circuit, log, subject->netlist,
                         &(bg_build_options){.by_fields = true, .fields = &session, .frequencies = &frequency}) &&
        bg_check_sources_kept(log, subject->how.output, &circuit);
    size_t real_ports = bg_port_count(&circuit);
    done = done && add_probes(&circuit.model, &session) &&
           bg_sweep_to_network(log, &circuit, &(bg_sweep_options){0}, &network);
    if (done && session.solved.count)
        read_probes(log, &circuit, real_ports, &network, map);
    if (done && !map->cells.count)
        bg_error(log, BG_NOWHERE, "the circuit has no copper to draw a current on");
    bg_network_free(&network);
    bg_circuit_free(&circuit);
    bg_field_session_free(&session);
    return done && !log->status;
}
