/* A port. */
#include "elements/element.h"
#include "network/network.h"

#include "base/decimal.h"

enum { NUMBER, Z0, EQUAL };

static bool build(bg_part *part) {
    bg_port port = {part->node[0], part->node[1], bg_nominal(part->graph, bg_value(part, Z0)), 0, part->name};
    double number = bg_nominal(part->graph, bg_value(part, NUMBER));
    if (number != floor(number))
        return bg_error(part->log, part->argument[NUMBER].text, "a port's number must be whole");
    if (bg_stage_of(part->graph, bg_value(part, Z0)) != BG_CONSTANT)
        return bg_error(part->log, part->argument[Z0].text,
                        "a port's impedance cannot be tuned or varied, or depend on the frequency");
    if (port.plus == port.minus)
        bg_warn(part->log, part->name, "port %.*s is shorted: both its ends are on one node", BG_SHOW(part->name));
    port.number = (size_t)number;
    port.has_equal_launch = part->argument[EQUAL].choice != 0;
    bg_span digits = bg_after(part->name, 1);
    bool numbered_by_name = digits.length && bg_lower(part->name.at[0]) == 'p';
    for (size_t i = 0; i < digits.length; i++)
        numbered_by_name = numbered_by_name && bg_is_digit(digits.at[i]);
    if (!port.number && numbered_by_name && (!bg_parse_count(digits, &port.number) || !port.number))
        return bg_error(part->log, part->name, "ports are numbered from 1\nrename it, or add port=N");
    if (!bg_check_limit(part->log, part->name, BG_LIMIT_PORTS, (double)part->model->ports.count + 1))
        return false;
    return BG_PUSH(part->log, part->model->ports, port);
}

const bg_element bg_port_element = {
    .name = "P",
    .usage = "Pname n+ n- [port=N] [z0=50] [equal=yes]",
    .fewest_nodes = 2,
    .most_nodes = 2,
    .parameters = {[NUMBER] = {"port|portnum", BG_UNITLESS, {1, BG_MAX_PORTS, "from 1 to the limit of 2048"}, 0},
                   [Z0] = {"z0|zo", BG_OHMS, {BG_LOWEST_REFERENCE, BG_HIGHEST_REFERENCE, "above 0"}, 50},
                   [EQUAL] = {"equal", .kind = BG_CHOICE, .choices = "no|yes"},
                   BG_WAVEFORM},
    .build = build,
};
