#include "netlist/deck.h"

#include "circuit/circuit.h"

static void define_stepped(bg_deck *deck) {
    size_t steps = 0;
    for (bg_card *step = deck->netlist->steps.first; step; step = step->next) {
        if (!bg_check_limit(deck->log, step->name, BG_LIMIT_STEPPED, (double)++steps)) {
            deck->incomplete = true;
            return;
        }
        bg_deck_define_stepped(deck, step);
    }
}

static void read_dialect(bg_deck *deck, bg_source *source) {
    bg_netlist *netlist = deck->netlist;
    deck->is_schematic = bg_looks_like_schematic(source->text);
    if (deck->is_schematic || bg_looks_like_qucs(source->text)) {
        netlist->dialect = BG_QUCS;
        netlist->subcircuits.case_matters = true;
    }
    if (deck->is_schematic) {
        bg_read_schematic(deck, source);
    } else if (netlist->dialect == BG_QUCS) {
        bg_read_qucs(deck, source);
    } else {
        bg_read_spice(deck, source);
    }
    if (deck->open->outer && !deck->incomplete && !bg_log_is_full(deck->log)) {
        deck->incomplete = true;
        bg_error(deck->log, deck->open->heading->name, "subcircuit '%.*s' has no end\nadd %s",
                 BG_SHOW(deck->open->heading->name), netlist->dialect == BG_QUCS ? ".Def:End" : ".ends");
    }
    define_stepped(deck);
}

/* Most faults show only when the circuit is built, and a user wants them all from one run. */
static void report_other_faults(const bg_deck *deck) {
    bg_circuit circuit;
    if (deck->incomplete || bg_log_is_full(deck->log))
        return;
    bg_circuit_build(&circuit, deck->log, deck->netlist,
                     &(bg_build_options){.sweep_is_optional = true, .is_never_swept = true});
    bg_circuit_free(&circuit);
}

bg_netlist *bg_netlist_read(bg_input *input) {
    bg_log *log = input->log;
    bg_deck deck = {.log = log, .budget = BG_MAX_NETLIST_BYTES};
    if (!BG_NEW(log, deck.netlist, 1))
        return NULL;
    bg_netlist *netlist = deck.netlist;
    bg_source *source = bg_input_keep(input, &netlist->arena, &deck.budget);
    log->sources = netlist->sources = source;
    if (source && BG_ARENA_NEW(log, &netlist->arena, deck.open, 1) && BG_PUSH(log, netlist->definitions, deck.open)) {
        read_dialect(&deck, source);
        if (log->status)
            report_other_faults(&deck);
    }
    free(deck.words.items);
    free(deck.arguments.items);
    if (!log->status)
        return netlist;
    bg_netlist_free(netlist, log);
    return NULL;
}

bg_netlist *bg_netlist_read_file(bg_log *log, const char *path) {
    bg_input input;
    bg_netlist *netlist = bg_input_open(&input, log, path, BG_NOWHERE) ? bg_netlist_read(&input) : NULL;
    bg_input_close(&input);
    return netlist;
}

bg_netlist *bg_netlist_read_text(bg_log *log, const char *name, bg_span text) {
    bg_input input;
    bg_netlist *netlist = bg_input_open_memory(&input, log, name, text) ? bg_netlist_read(&input) : NULL;
    bg_input_close(&input);
    return netlist;
}

void bg_netlist_free(bg_netlist *netlist, bg_log *log) {
    if (!netlist)
        return;
    if (log) {
        log->sources = NULL;
        log->said_count = 0;
    }
    bg_arena_free(&netlist->arena);
    bg_names_free(&netlist->subcircuits);
    bg_names_free(&netlist->globals);
    bg_names_free(&netlist->functions);
    bg_names_free(&netlist->models);
    free(netlist->named.items);
    free(netlist->traces.items);
    free(netlist->definitions.items);
    free(netlist->settings.items);
    free(netlist);
}

bool bg_netlist_set(bg_netlist *netlist, bg_log *log, bg_setting setting) {
    const bg_argument *parameter = bg_find_parameter(netlist, setting.name);
    if (!parameter) {
        bg_speller speller = {.wanted = setting.name};
        BG_EACH_CARD (card, bg_top(netlist)->parameters)
            for (size_t i = 0; i < card->argument_count; i++)
                bg_speller_consider(&speller, card->arguments[i].key);
        return bg_error(log, BG_NOWHERE, "there is no parameter '%.*s' to set%s", BG_SHOW(setting.name),
                        bg_speller_hint(&speller));
    }
    setting.name = parameter->key;
    for (size_t i = 0; i < netlist->settings.count; i++)
        if (netlist->settings.items[i].name.at == setting.name.at) {
            netlist->settings.items[i] = setting;
            return true;
        }
    return BG_PUSH(log, netlist->settings, setting);
}
