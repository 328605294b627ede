/* Gives the ports their numbers and puts them in order. */
#include "circuit/builder.h"

static int by_number(const void *left, const void *right) {
    const bg_port *a = left, *b = right;
    if (a->number != b->number)
        return a->number < b->number ? -1 : 1;
    return (uintptr_t)a->name.at < (uintptr_t)b->name.at ? -1 : 1;
}

bool bg_number_ports(bg_builder *builder) {
    bg_port *ports = builder->model->ports.items;
    size_t count = builder->model->ports.count, next = 1;
    if (!count)
        return bg_error(builder->log, BG_NOWHERE, "the circuit has no ports\nadd one, such as: P1 in 0");
    bool taken[BG_MAX_PORTS + 2] = {false};
    for (size_t i = 0; i < count; i++)
        taken[ports[i].number <= count ? ports[i].number : 0] = true;
    for (size_t i = 0; i < count; i++) {
        while (taken[next])
            next++;
        if (!ports[i].number)
            ports[i].number = next++;
    }
    qsort(ports, count, sizeof *ports, by_number);
    for (size_t i = 0; i < count; i++) {
        if (i && ports[i].number == ports[i - 1].number)
            return bg_error(builder->log, ports[i].name, "%.*s and %.*s are both port %zu", BG_SHOW(ports[i - 1].name),
                            BG_SHOW(ports[i].name), ports[i].number);
        if (ports[i].number > i + 1 && builder->netlist->dialect == BG_QUCS)
            bg_note(builder->log, ports[i].name, "the ports' numbers have a gap, so %.*s becomes port %zu",
                    BG_SHOW(ports[i].name), i + 1);
        else if (ports[i].number > i + 1)
            return bg_error(builder->log, ports[i].name,
                            "%.*s is port %zu, but there is no port %zu\nnumber the ports from 1, without gaps",
                            BG_SHOW(ports[i].name), ports[i].number, i + 1);
    }
    return true;
}
