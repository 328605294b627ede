/* The operands that are files. */
#include "cli/cli.h"

#include "network/doubts.h"

bool cli_read_input(cli *c, const char *path, bg_subject *subject) {
    enum { AS_IT_IS, SYMMETRIC };
    int fill = -1;
    if (!bg_subject_read(c->log, path, subject) || !cli_choice(c, "fill", &fill))
        return false;
    subject->zeros_are_meant = fill == AS_IT_IS;
    if (fill == SYMMETRIC)
        bg_fill_one_path(&subject->network);
    if (!subject->netlist)
        return true;
    c->log->sources = subject->netlist->sources;
    bool done = cli_adjust_netlist(c, subject->netlist) && cli_simulation(c, &subject->how);
    c->log->sources = NULL;
    return done;
}

bool cli_read_netlist(cli *c, const char *path, bg_subject *subject) {
    if (!cli_read_input(c, path, subject))
        return false;
    if (!subject->netlist)
        return bg_error(c->log, BG_NOWHERE,
                        "'%s' holds data, but %s needs a netlist\nshow, convert, compare and plot take data", path,
                        c->command->name);
    return true;
}

bool cli_check_output(cli *c, const char *path, const bg_circuit *circuit) {
    for (size_t i = 0; i < c->operands.count; i++) {
        const char *operand = c->operands.items[i];
        if (!bg_check_not_replaced(c->log, path, strcmp(operand, "-") == 0 ? "/dev/stdin" : operand))
            return false;
    }
    return !circuit || bg_check_sources_kept(c->log, path, circuit);
}
