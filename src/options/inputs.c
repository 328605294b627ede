/* The operands that are files. */
#include "options/options.h"

#include "network/doubts.h"
#include <unistd.h>

const bg_lent_input *bg_find_lent(const bg_options *o, const char *name) {
    for (size_t i = 0; i < o->lent.count; i++)
        if (strcmp(o->lent.items[i].name, name) == 0)
            return &o->lent.items[i];
    return NULL;
}

static bool read_subject(const bg_options *o, const char *path, bg_subject *subject) {
    const bg_lent_input *lent = bg_find_lent(o, path);
    if (!lent)
        return bg_subject_read(o->log, path, subject);
    *subject = (bg_subject){.path = path};
    if (lent->network)
        return bg_network_copy(o->log, lent->network, &subject->network) &&
               bg_set_noise_data(&subject->network, o->log, lent->network->noise, lent->network->noise_points);
    subject->netlist = bg_netlist_read_text(o->log, path, bg_span_of(lent->text));
    o->log->sources = NULL;
    return subject->netlist != NULL;
}

static bool exists(const bg_options *o, const char *path) {
    return bg_find_lent(o, path) || access(path, F_OK) == 0;
}

bool bg_read_input(bg_options *o, const char *path, bg_subject *subject) {
    enum { AS_IT_IS, SYMMETRIC };
    int fill = -1;
    if (!read_subject(o, path, subject) || !bg_option_choice(o, "fill", &fill))
        return false;
    subject->zeros_are_meant = fill == AS_IT_IS;
    if (fill == SYMMETRIC)
        bg_fill_one_path(&subject->network);
    if (!subject->netlist)
        return true;
    o->log->sources = subject->netlist->sources;
    bool done = bg_adjust_netlist(o, subject->netlist) && bg_option_simulation(o, &subject->how);
    o->log->sources = NULL;
    return done;
}

bool bg_read_input_netlist(bg_options *o, const char *path, bg_subject *subject) {
    if (!bg_read_input(o, path, subject))
        return false;
    if (!subject->netlist)
        return bg_error(o->log, BG_NOWHERE,
                        "'%s' holds data, but %s needs a netlist\nshow, convert, compare and plot take data", path,
                        o->job);
    return true;
}

static bool is_port_character(char c) {
    return bg_is_digit(c) || c == ',' || c == ' ';
}

/* A file that has the whole text for its name is that file. */
bool bg_take_leading_ports(bg_options *o, const char **text, bg_port_list *ports) {
    const char *whole = *text;
    bg_span list = bg_leading(bg_span_of(whole), is_port_character);
    if (!list.length || *bg_end(list) != '=' || exists(o, whole))
        return true;
    *text = bg_end(list) + 1;
    return bg_parse_option_ports(o, whole, list, ports);
}

static bool take_last_ports(bg_options *o, const char **text, bg_port_list *ports) {
    const char *whole = *text, *colon = strrchr(whole, ':');
    if (!colon || !bg_is_digit(colon[1]) || exists(o, whole))
        return true;
    *text = bg_arena_join(o->log, &o->arena, bg_between(whole, colon), BG_NOWHERE);
    return *text && bg_parse_option_ports(o, whole, bg_span_of(colon + 1), ports);
}

bool bg_read_placed_input(bg_options *o, const char *text, bool ports_first, bg_placed_list *list) {
    if (!BG_PUSH(o->log, *list, (bg_placed){0}))
        return false;
    bg_placed *placed = &list->items[list->count - 1];
    return (ports_first ? bg_take_leading_ports : take_last_ports)(o, &text, &placed->ports) &&
           bg_check_not_replaced(o->log, bg_option_value(o, "output"), text) &&
           bg_read_input(o, text, &placed->subject);
}

bool bg_check_output(bg_options *o, const char *path, const bg_circuit *circuit) {
    for (size_t i = 0; i < o->operands.count; i++) {
        const char *operand = o->operands.items[i];
        if (!bg_check_not_replaced(o->log, path, strcmp(operand, "-") == 0 ? "/dev/stdin" : operand))
            return false;
    }
    return !circuit || bg_check_sources_kept(o->log, path, circuit);
}
