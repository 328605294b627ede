/* Dot statements, other than those that steer the reading itself. */
#include "netlist/spice.h"

/* Output and other analyses: they leave the circuit as it is. */
#define SKIPPED                                                                                                        \
    ".print|.plot|.probe|.save|.meas|.measure|.four|.fft|.width|.op|.dc|.tran|.tf|.pz|.sens|.disto|.hb|.pss|"          \
    ".net|.ic|.nodeset|.backanno|.graph|.protect|.unprotect|.prot|.unprot|.csparam|.watch|.result"
#define REFUSED ".if|.elseif|.else|.endif|.alter|.connect|.data|.del|.preprocess"

const char bg_directive_names[] =
    ".param|.func|.model|.subckt|.ends|.substrate|.sp|.ac|.lin|.step|.tune|.vary|.goal|.global|.title|"
    ".options|.temp|.noise|.include|.lib|.endl|.control|.endc|.end|" SKIPPED;

static bool read_parameters(bg_deck *deck, bg_span name, bg_span rest) {
    if (!bg_take_definitions(deck, &rest))
        return false;
    if (deck->words.count == 2 && !deck->arguments.count &&
        bg_is_digit(deck->words.items[1].at[0])) { /* as LTspice allows */
        deck->words.count = 0;
        bg_deck_argument(deck, deck->words.items[0], deck->words.items[1]);
    }
    if (deck->words.count || !deck->arguments.count)
        return bg_error(deck->log, deck->words.count ? deck->words.items[0] : name, "expected NAME=VALUE");
    return bg_cards_add(&deck->open->parameters, bg_deck_card(deck, name, BG_NOWHERE, NULL));
}

static bool read_subcircuit(bg_deck *deck, bg_span directive, bg_span rest) {
    bg_span name = bg_take_word(&rest);
    if (name.length && bg_take_nodes(deck, &rest, SIZE_MAX) && bg_open_braces(&rest) &&
        bg_take_definitions(deck, &rest))
        return bg_deck_open_subcircuit(deck, name);
    deck->incomplete = true;
    return name.length ? false
                       : bg_error(deck->log, directive,
                                  "a subcircuit needs a name\nwrite .subckt NAME PIN... [KEY=DEFAULT]...");
}

static bool add_named(bg_deck *deck, bg_names *names, bg_span name, bg_span kind) {
    bg_netlist *netlist = deck->netlist;
    const bg_card *card = bg_deck_card(deck, name, kind, NULL);
    const bg_name *earlier = bg_names_find(names, deck->open->number, name);
    if (card && earlier) /* the last counts */
        netlist->named.items[earlier->value] = card;
    return card && (earlier || (bg_names_add(deck->log, names, deck->open->number, name, netlist->named.count) &&
                                BG_PUSH(deck->log, netlist->named, card)));
}

static bg_span after_blanks(bg_span text, size_t skipped) {
    return bg_between(bg_skip_blank(text.at + skipped, bg_end(text)), bg_end(text));
}

/* .func NAME(A,B) BODY, perhaps with '=' before the body. */
static bool read_function(bg_deck *deck, bg_span directive, bg_span rest) {
    bg_span name = bg_leading(rest, bg_is_name_char), body = after_blanks(rest, name.length);
    bool is_formed = name.length && bg_starts_with(body, "(") && bg_has(body, ')');
    for (bg_span names = is_formed ? bg_trim(bg_after(bg_split(&body, ')'), 1)) : BG_NOWHERE; names.length;) {
        bg_span argument = bg_trim(bg_split(&names, ','));
        is_formed = is_formed && argument.length && bg_leading(argument, bg_is_name_char).length == argument.length;
        if (!bg_deck_word(deck, argument))
            return false;
    }
    body = after_blanks(body, 0);
    body = after_blanks(body, bg_starts_with(body, "="));
    if (!is_formed || !body.length)
        return bg_error(deck->log, directive, "cannot read this function\nwrite .func NAME(A,B) {VALUE}");
    return bg_deck_word(deck, body) && add_named(deck, &deck->netlist->functions, name, BG_NOWHERE);
}

/* Only those of passive parts are read, since a library may hold much else. */
static bool read_model(bg_deck *deck, bg_span rest) {
    bg_span name = bg_take_word(&rest), kind = bg_leading(rest, bg_is_name_char);
    if (!name.length || !bg_is_one_of(kind, "r|res|c|cap|l|ind|ltra"))
        return true;
    rest = after_blanks(rest, kind.length);
    bg_span after = rest, group = bg_take_word(&after);
    if (bg_starts_with(group, "(") && bg_ends_with(group, ")"))
        rest = (bg_span){group.at + 1, group.length - 2};
    if (!bg_take_all(deck, &rest))
        return false;
    deck->words.count = 0;
    return add_named(deck, &deck->netlist->models, name, kind);
}

static bool read_named(bg_deck *deck, bg_span directive, bg_span rest, bg_cards *cards) {
    bg_span name = bg_take_word(&rest);
    if (!name.length)
        return bg_error(deck->log, directive, "%.*s needs a name before its values", BG_SHOW(directive));
    return bg_take_all(deck, &rest) && bg_cards_add(cards, bg_deck_card(deck, name, BG_NOWHERE, NULL));
}

bool bg_read_sweep(bg_deck *deck, bg_span name, bg_span rest, const bg_card **sweep) {
    bg_span kind = bg_take_word(&rest);
    if (bg_is(kind, "poi")) { /* HSPICE's list, after its length */
        bg_take_word(&rest);
        kind = bg_span_of("list");
    }
    if (!bg_take_all(deck, &rest))
        return false;
    if (deck->arguments.count)
        return bg_error(deck->log, deck->arguments.items[0].value,
                        "a sweep's values go by position\nwrite .sp lin POINTS START STOP");
    /* ngspice's last word asks for noise, or not. */
    if (deck->words.count == 4 && !bg_is(kind, "list") && bg_is_one_of(deck->words.items[3], "0|1")) {
        if (bg_is(deck->words.items[3], "1"))
            bg_note_noise_skipped(deck, deck->words.items[3]);
        deck->words.count--;
    }
    return bg_deck_sweep(deck, name, kind, sweep);
}

/* .step [lin|dec|oct] [param] NAME, then: list VALUE..., or START STOP and an increment or a count. */
static bool read_step(bg_deck *deck, bg_span directive, bg_span rest) {
    bg_span kind = bg_span_of("by"), name = bg_take_word(&rest);
    if (bg_is_one_of(name, "lin|dec|oct")) {
        kind = bg_is(name, "lin") ? kind : name;
        name = bg_take_word(&rest);
    }
    if (bg_is(name, "param"))
        name = bg_take_word(&rest);
    bg_span after = rest;
    if (bg_is(bg_take_word(&after), "list")) {
        kind = bg_span_of("list");
        rest = after;
    }
    if (!bg_take_all(deck, &rest))
        return false;
    if (!name.length || deck->arguments.count)
        return bg_error(
            deck->log, directive,
            "cannot read this step\nwrite .step param NAME list VALUE..., or .step param NAME START STOP INCREMENT");
    bg_span *words = deck->words.items;
    if (bg_is_one_of(kind, "dec|oct") && deck->words.count == 3) {
        bg_span in_order[] = {words[2], words[0], words[1]};
        memcpy(words, in_order, sizeof in_order);
    }
    return bg_cards_add(&deck->netlist->steps, bg_deck_card(deck, name, kind, NULL));
}

static const char *find_relation(bg_span text) {
    size_t depth = 0;
    const char *end = bg_end(text);
    for (const char *at = text.at; (at = bg_skip_blank(at, end)) < end; at++) {
        if (!depth && (*at == '<' || *at == '>' || *at == '='))
            return at;
        depth += *at == '(' || *at == '{';
        depth -= depth && (*at == ')' || *at == '}');
    }
    return NULL;
}

static bool read_goal(bg_deck *deck, bg_span directive, bg_span rest) {
    const char *relation = find_relation(rest), *end = bg_end(rest);
    bg_span sign = {relation, relation && relation + 1 < end && relation[1] == '=' ? 2 : 1}, after = BG_NOWHERE;
    if (relation)
        after = bg_between(bg_end(sign), end);
    if (relation && !bg_take_all(deck, &after))
        return false;
    if (!deck->words.count)
        return bg_error(deck->log, directive,
                        "a goal compares two values\nwrite one such as: .goal db(s11) < -20 at=2GHz");
    bg_span target = bg_between(deck->words.items[0].at, bg_end(deck->words.items[deck->words.count - 1]));
    deck->words.count = 0;
    return bg_deck_word(deck, bg_trim(bg_between(rest.at, relation))) && bg_deck_word(deck, sign) &&
           bg_deck_word(deck, target) &&
           bg_cards_add(&deck->netlist->goals, bg_deck_card(deck, directive, BG_NOWHERE, NULL));
}

static bool read_globals(bg_deck *deck, bg_span rest) {
    for (bg_span name; (name = bg_take_word(&rest)).length;)
        if (!bg_names_find(&deck->netlist->globals, 0, name) &&
            !bg_names_add(deck->log, &deck->netlist->globals, 0, name, 0))
            return false;
    return true;
}

static void set_temperature(bg_deck *deck, bg_span value, bg_temperature_source source) {
    if (source >= deck->temperature_source) {
        deck->netlist->temperature = value;
        deck->temperature_source = source;
    }
}

void bg_read_simulator_options(bg_deck *deck, bg_span rest, bg_temperature_source source) {
    for (bg_argument option; bg_next_argument(deck->log, &rest, &option) && option.value.length;) {
        if (bg_is_one_of(option.key, BG_ELEMENT_OPTIONS))
            bg_error(deck->log, option.key,
                     "the option %.*s changes the circuit, and is not supported\nadd those elements to the netlist",
                     BG_SHOW(option.key));
        else if (bg_is(option.key, "temp"))
            set_temperature(deck, option.value, source);
        else if (bg_is(option.key, "tnom"))
            deck->netlist->nominal_temperature = option.value;
    }
}

static void read_temperature(bg_deck *deck, bg_span rest) {
    if (bg_starts_with(rest, "="))
        rest = bg_after(rest, 1);
    set_temperature(deck, bg_take_word(&rest), BG_BY_TEMP_CARD);
}

static bool read_tuning(bg_deck *deck, bg_span name, bg_span rest) {
    bg_netlist *netlist = deck->netlist;
    if (deck->open->outer)
        return bg_error(deck->log, name, "%.*s belongs at the top level, not in a subcircuit", BG_SHOW(name));
    if (bg_is(name, ".goal"))
        return read_goal(deck, name, rest);
    if (bg_is(name, ".step"))
        return read_step(deck, name, rest);
    return read_named(deck, name, rest, bg_is(name, ".tune") ? &netlist->tunes : &netlist->varies);
}

bool bg_read_directive(bg_deck *deck, bg_span name, bg_span rest) {
    if (bg_is_one_of(name, ".param|.params|.parameter|.parameters|.global_param"))
        read_parameters(deck, name, rest);
    else if (bg_is_one_of(name, ".subckt|.macro"))
        read_subcircuit(deck, name, rest);
    else if (bg_is_one_of(name, ".ends|.eom") || bg_starts_with(name, ".ends_"))
        bg_deck_close_subcircuit(deck, name);
    else if (bg_is(name, ".func"))
        read_function(deck, name, rest);
    else if (bg_is(name, ".model"))
        read_model(deck, rest);
    else if (bg_is(name, ".substrate"))
        read_named(deck, name, rest, &deck->open->substrates);
    else if (bg_is_one_of(name, ".tune|.vary|.goal|.step"))
        read_tuning(deck, name, rest);
    else if (bg_is(name, ".global"))
        read_globals(deck, rest);
    else if (bg_is(name, ".title"))
        deck->netlist->title = bg_split(&rest, '\n');
    else if (bg_is_one_of(name, ".options|.option|.opt"))
        bg_read_simulator_options(deck, rest, BG_BY_OPTIONS_CARD);
    else if (bg_is(name, ".lin"))
        deck->netlist->dialect = deck->netlist->has_spice_text ? BG_QUCS : BG_XYCE_OR_HSPICE;
    else if (bg_is(name, ".temp"))
        read_temperature(deck, rest);
    else if (bg_is(name, ".noise"))
        bg_note_noise_skipped(deck, name);
    else if (bg_is_one_of(name, REFUSED))
        bg_error(deck->log, name, "%.*s changes the circuit, and is not supported", BG_SHOW(name));
    else
        return bg_is_one_of(name, SKIPPED);
    return true;
}
