/* The operands that are files. */
#include "cli/cli.h"

#include "network/doubts.h"
#include <unistd.h>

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

static bool is_port_character(char c) {
    return bg_is_digit(c) || c == ',' || c == ' ';
}

/* A file that has the whole text for its name is that file. */
bool cli_take_ports(cli *c, const char **text, bg_port_list *ports) {
    const char *whole = *text;
    bg_span list = bg_leading(bg_span_of(whole), is_port_character);
    if (!list.length || *bg_end(list) != '=' || access(whole, F_OK) == 0)
        return true;
    *text = bg_end(list) + 1;
    return cli_parse_ports(c, whole, list, ports);
}

static bool take_last_ports(cli *c, const char **text, bg_port_list *ports) {
    const char *whole = *text, *colon = strrchr(whole, ':');
    if (!colon || !bg_is_digit(colon[1]) || access(whole, F_OK) == 0)
        return true;
    *text = bg_arena_join(c->log, &c->arena, bg_between(whole, colon), BG_NOWHERE);
    return *text && cli_parse_ports(c, whole, bg_span_of(colon + 1), ports);
}

bool cli_read_placed(cli *c, const char *text, bool ports_first, bg_placed_list *list) {
    if (!BG_PUSH(c->log, *list, (bg_placed){0}))
        return false;
    bg_placed *placed = &list->items[list->count - 1];
    return (ports_first ? cli_take_ports : take_last_ports)(c, &text, &placed->ports) &&
           bg_check_not_replaced(c->log, cli_value(c, "output"), text) && cli_read_input(c, text, &placed->subject);
}

bool cli_check_output(cli *c, const char *path, const bg_circuit *circuit) {
    for (size_t i = 0; i < c->operands.count; i++) {
        const char *operand = c->operands.items[i];
        if (!bg_check_not_replaced(c->log, path, strcmp(operand, "-") == 0 ? "/dev/stdin" : operand))
            return false;
    }
    return !circuit || bg_check_sources_kept(c->log, path, circuit);
}
