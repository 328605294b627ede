/* Each Qucs component as one or more of our cards. */
#include "netlist/qucs.h"

#include "base/decimal.h"
#include "elements/strip.h"

/* `nodes` lists the component's nodes, from 1, in our order; "*" is all of them as they are.
 * `keys` is a list of OURS=THEIRS, OURS=THEIRS/DEFAULT, OURS=/FIXED, or OURS=#FORMULA with <THEIRS> in it. "@N" stands
 * for the name of the component's Nth card. */
typedef struct {
    const char *types;
    size_t node_count;
    const bg_element *element;
    const char *model, *nodes, *keys;
} recipe;

#define ON_BOARD "sub=Subst|dispersion=DispModel|dispersion=MSDispModel|"
#define WITH_Q "q=Q|fq=f|qlaw=Mode/Linear"
#define COPLANAR "sub=Subst|ground=Backside/Metal|"
#define CONTROLLED "gain=G|td=T"

static const recipe recipes[] = {
    {"Pac", 2, &bg_port_element, NULL, "12", "port=Num|z0=Z"},
    {"R", 2, &bg_resistor, NULL, "12", "r=R"},
    {"L", 2, &bg_inductor, NULL, "12", "l=L"},
    {"C", 2, &bg_capacitor, NULL, "12", "c=C"},
    {"INDQ", 2, &bg_inductor, NULL, "12", "l=L|" WITH_Q},
    {"CAPQ", 2, &bg_capacitor, NULL, "12", "c=C|" WITH_Q},
    {"MUT", 4, &bg_coupling, NULL, "", "first=/@2|second=/@3|k=k"},
    {"MUT", 4, &bg_inductor, NULL, "14", "l=L1"},
    {"MUT", 4, &bg_inductor, NULL, "23", "l=L2"},
    {"MUT2", 6, &bg_inductor, NULL, "16", "l=L1"},
    {"MUT2", 6, &bg_inductor, NULL, "54", "l=L2"},
    {"MUT2", 6, &bg_inductor, NULL, "23", "l=L3"},
    {"MUT2", 6, &bg_coupling, NULL, "", "first=/@1|second=/@2|k=k12"},
    {"MUT2", 6, &bg_coupling, NULL, "", "first=/@1|second=/@3|k=k13"},
    {"MUT2", 6, &bg_coupling, NULL, "", "first=/@2|second=/@3|k=k23"},
    {"Tr", 4, NULL, "transformer", "1423", "n=T"},
    {"sTr", 6, NULL, "transformer", "1623", "n=T1"},
    {"sTr", 6, NULL, "transformer", "5423", "n=T2"},
    {"VCVS", 4, &bg_vcvs, NULL, "2314", CONTROLLED},
    {"VCCS", 4, &bg_vccs, NULL, "2314", CONTROLLED},
    {"CCCS", 4, &bg_cccs, NULL, "23", "control=/@2|" CONTROLLED},
    {"CCVS", 4, &bg_ccvs, NULL, "23", "control=/@2|" CONTROLLED},
    {"CCCS|CCVS", 4, &bg_short, NULL, "14", ""},
    {"Vdc|Vac|Vpulse|Vrect|Vexp|Vfile|Vnoise|IProbe|DCBlock", 2, &bg_short, NULL, "12", ""},
    {"Idc|Iac|Ipulse|Irect|Iexp|Ifile|Inoise|VProbe|DCFeed", 2, &bg_open, NULL, "12", ""},
    {"VVnoise", 4, &bg_short, NULL, "14", ""},
    {"VVnoise|IVnoise", 4, &bg_short, NULL, "23", ""},
    {"IInoise|IVnoise", 4, &bg_open, NULL, "14", ""},
    {"Switch", 2, &bg_resistor, NULL, "12", "r=init/off"},
    {"Gyrator", 4, NULL, "gyrator", "1423", "r=R"},
    {"OpAmp", 3, NULL, "opamp", "213", "gain=G"},
    {"Amp", 2, NULL, "amplifier", "12", "s21=G|z1=Z1|z2=Z2|nf=#10*log10(<NF>)"},
    {"Attenuator", 2, NULL, "attenuator", "12", "loss=#10*log10(<L>)|z0=Zref"},
    {"Isolator", 2, NULL, "isolator", "12", "z1=Z1|z2=Z2"},
    {"Circulator", 3, NULL, "circulator", "123", "z1=Z1|z2=Z2|z3=Z3"},
    {"PShift", 2, NULL, "phaseshifter", "12", "angle=phi|z0=Zref"},
    {"Coupler", 4, NULL, "coupler", "1234", "k=k|angle=phi|z0=Z"},
    {"Hybrid", 4, NULL, "hybrid", "1234", "angle=phi|z0=Zref"},
    {"BiasT", 3, NULL, "biastee", "123", ""},
    {"RFEDD|RFEDD2P", 0, NULL, "matrix", "*", "kind=Type"},
    {"Crystal", 2, NULL, "crystal", "12", "f=Fs|l=Lq|cp=Cp|r=Rs|rp=/50 MOhm"},
    {"COAX", 2, NULL, "coax", "12", "d=d|dout=D|er=er|l=L|tand=tand|rho=#(<rho>)*(<mur/1>)"},
    {"RLCG", 2, &bg_rlcg, NULL, "12", "r=R|l=L|c=C|g=G|len=Length"},
    {"TLIN", 2, &bg_ideal_line, NULL, "12", "z0=Z|l=L|alpha=Alpha"},
    {"LTL_SPICE", 4, &bg_ideal_line, NULL, "1234", "z0=Z0|td=Td|f=F|nl=Nl"},
    {"TLIN4P", 4, &bg_ideal_line, NULL, "1423", "z0=Z|l=L|alpha=Alpha"},
    {"CTLIN", 4, NULL, "tcoupled", "1234", "ze=Ze|zo=Zo|l=L|eeffe=Ere|eeffo=Ero|alphae=Ae|alphao=Ao"},
    {"SUBST", 0, &bg_substrate, NULL, "", "er=er|h=h|t=t|tand=tand|rho=rho|rough=D"},
    {"MLIN", 2, NULL, "mlin", "12", ON_BOARD "w=W|l=L"},
    {"MTEE", 3, NULL, "mtee", "123", ON_BOARD "w1=W1|w2=W2|w3=W3|side=Side|model=/hammerstad"},
    {"MCROSS", 4, NULL, "mcross", "1234", ON_BOARD "w1=W1|w2=W2|w3=W3|w4=W4"},
    {"MCORN", 2, NULL, "mbend", "12", ON_BOARD "side=Side|w=W"},
    {"MMBEND", 2, NULL, "mbend", "12", ON_BOARD "side=Side|w=W|mitre=/yes"},
    {"MSTEP", 2, NULL, "mstep", "12", ON_BOARD "w1=W1|w2=W2"},
    {"MOPEN", 1, NULL, "mopen", "1", ON_BOARD "w=W"},
    {"MGAP", 2, NULL, "mgap", "12", ON_BOARD "w1=W1|w2=W2|s=S"},
    {"MVIA", 2, NULL, "mvia", "12", ON_BOARD "d=D"},
    {"MCOUPLED", 4, NULL, "mcoupled", "1234", ON_BOARD "w=W|s=S|l=L|side=Side"},
    {"MLANGE", 4, NULL, "strips", "14142323", ON_BOARD "w=W|s=S|l=L"},
    {"MRSTUB", 1, NULL, "mradial", "1", "sub=Subst|w=#2*(<ri>)*sin((<alpha>)*pi/360)|r=ro|angle=alpha"},
    {"CLIN", 2, NULL, "mlin", "12", COPLANAR "w=W|gap=S|l=L"},
    {"COPEN", 1, NULL, "copen", "1", COPLANAR "w=W|gap=S"},
    {"CSHORT", 1, NULL, "cshort", "1", COPLANAR "w=W|gap=S"},
    {"CGAP", 2, NULL, "cgap", "12", "sub=Subst|w=W|s=G"},
    {"CSTEP", 2, NULL, "cstep", "12", COPLANAR "w1=W1|w2=W2|gap=#((<S>)-(<W1>))/2"},
    {BG_QUCS_SEMICONDUCTORS, 0, &bg_semiconductor, NULL, "*", ""},
    {"SPfile", 0, NULL, "snp", "*", "file=File|interp=Data/polar|extrapolate=/warn"},
};

/* Properties that do not bear on S-parameters, or that are handled apart from the keys. */
#define NEUTRAL                                                                                                        \
    "Temp|Tnom|Tc1|Tc2|P|f|I|V|Model|MSModel|Interpolator|duringDC|Symbol|EnableTran|LoadOnly|Ports|TranModel"
/* The same, for some types only. */
static const char *const neutral_for[][2] = {{"Gyrator", "Zref"},
                                             {"OpAmp", "Umax"},
                                             {"CLIN", "Approx"},
                                             {"COPEN", "G"},
                                             {"CGAP", "S"},
                                             {"MRSTUB", "Wf|EffDimens"},
                                             {"Switch", "time|Ron|Roff|MaxDuration|Transition|Type"}};

bg_span bg_qucs_find(const bg_qucs_line *line, bg_span key) {
    for (size_t i = 0; i < line->properties.count; i++)
        if (bg_identical(line->properties.items[i].key, key))
            return line->properties.items[i].value;
    return BG_NOWHERE;
}

#define WHOLE(span) (int)(span).length, (span).at

static bg_span property_or(const bg_qucs_line *line, const char *key, const char *fallback) {
    bg_span value = bg_qucs_property(line, key);
    return value.length ? value : bg_span_of(fallback);
}

static bg_span heated_resistance(bg_deck *deck, const bg_qucs_line *line, bg_span ohms) {
    bg_span first = property_or(line, "Tc1", "0"), second = property_or(line, "Tc2", "0");
    bg_span hot = property_or(line, "Temp", "26.85"), nominal = property_or(line, "Tnom", "26.85");
    if (bg_identical(hot, nominal) || (bg_is_one_of(first, "0|0.0") && bg_is_one_of(second, "0|0.0")))
        return ohms;
    bg_bytes text = {0};
    bg_append_format(deck->log, &text, "(%.*s)*(1+(%.*s)*((%.*s)-(%.*s))+(%.*s)*((%.*s)-(%.*s))^2)", WHOLE(ohms),
                     WHOLE(first), WHOLE(hot), WHOLE(nominal), WHOLE(second), WHOLE(hot), WHOLE(nominal));
    return bg_deck_keep(deck, &text, line->name);
}

static bool is_zero(bg_span value) {
    bg_decimal number;
    return bg_scan_decimal(&value, '.', &number) && !number.digits && !bg_has(value, '+') && !bg_has(value, '-');
}

static bool is_name(bg_span value) {
    return value.length && (bg_is_letter(value.at[0]) || value.at[0] == '_');
}

static bg_span interpolation_of(const bg_qucs_line *line, bg_span data) {
    bool is_cubic = bg_is(bg_qucs_property(line, "Interpolator"), "cubic");
    if (bg_is(data, "rectangular"))
        return bg_span_of(is_cubic ? "cubic" : "linear");
    return is_cubic && bg_is(data, "polar") ? bg_span_of("cubic-polar") : data;
}

/* Where Qucs means a value otherwise than we do. Returns nothing to leave the key out. */
static bg_span translate(bg_deck *deck, const bg_qucs_line *line, bg_span key, bg_span value) {
    if (bg_is(key, "r") && bg_is(line->type, "Switch")) /* as it stands at first */
        return bg_is(value, "on") ? property_or(line, "Ron", "0") : property_or(line, "Roff", "1e12");
    if (bg_is(line->type, "LTL_SPICE") && bg_is_one_of(key, "f|nl") && bg_qucs_property(line, "Td").length)
        return BG_NOWHERE;
    if (bg_is(key, "ground"))
        return bg_is_one_of(value, "Air|Metal") ? bg_span_of(bg_is(value, "Air") ? "no" : "yes") : value;
    if (bg_is(key, "r"))
        return heated_resistance(deck, line, value);
    if (bg_starts_with(key, "alpha") && !is_zero(value)) { /* a power ratio for each metre */
        bg_bytes text = {0};
        bg_append_format(deck->log, &text, "10*log10(%.*s)", WHOLE(value));
        return bg_deck_keep(deck, &text, line->name);
    }
    if (bg_starts_with(key, "alpha") || (bg_is(key, "q") && is_zero(bg_qucs_property(line, "f"))))
        return BG_NOWHERE;
    if (bg_is(key, "q") && is_name(bg_qucs_property(line, "f"))) { /* a frequency of 0 means no loss */
        bg_bytes text = {0};
        bg_append_format(deck->log, &text, "(%.*s)*(%.*s!=0)", WHOLE(value), WHOLE(bg_qucs_property(line, "f")));
        return bg_deck_keep(deck, &text, line->name);
    }
    if (bg_is(key, "dispersion") && !bg_is_one_of(value, BG_DISPERSIONS)) {
        bg_warn(deck->log, value, "there is no %.*s dispersion model here, so Kirschning's is used", BG_SHOW(value));
        return BG_NOWHERE;
    }
    if (bg_is(key, "file") && value.at[0] == '{' && bg_ends_with(value, "}"))
        return (bg_span){value.at + 1, value.length - 2};
    if (bg_is(key, "interp"))
        return interpolation_of(line, value);
    return bg_is(key, "qlaw") && bg_is(value, "SquareRoot") ? bg_span_of("sqrt") : value;
}

/* Nothing if one of its properties is missing. */
static bg_span fill_in(bg_deck *deck, const bg_qucs_line *line, bg_span formula) {
    bg_bytes text = {0};
    while (formula.length && bg_append(deck->log, &text, bg_split(&formula, '<')) && formula.length) {
        bg_span fallback = bg_split(&formula, '>'), value = bg_qucs_find(line, bg_split(&fallback, '/'));
        if ((!value.length && !fallback.length) || !bg_append(deck->log, &text, value.length ? value : fallback)) {
            free(text.items);
            return BG_NOWHERE;
        }
    }
    return bg_deck_keep(deck, &text, line->name);
}

static bg_span look_up(bg_deck *deck, const bg_qucs_line *line, bg_span theirs) {
    if (theirs.at[0] == '#')
        return fill_in(deck, line, bg_after(theirs, 1));
    bg_span value = bg_qucs_find(line, bg_split(&theirs, '/'));
    if (value.length || !theirs.length)
        return value;
    if (theirs.at[0] != '@')
        return theirs;
    return theirs.at[1] == '1' ? line->name : bg_deck_name(deck, line->name, (size_t)(theirs.at[1] - '0'));
}

static bool is_entry(bg_span key) {
    return key.length == 3 && key.at[0] == 'P' && bg_is_digit(key.at[1]);
}

static bool take_entries(bg_deck *deck, const bg_qucs_line *line) {
    for (size_t i = 0; i < line->properties.count; i++) {
        bg_argument entry = line->properties.items[i];
        if (is_entry(entry.key) && !bg_deck_argument(deck, entry.key, entry.value))
            return false;
    }
    return true;
}

static bool take_keys(bg_deck *deck, const bg_qucs_line *line, const char *keys) {
    for (bg_span rest = bg_span_of(keys); rest.length;) {
        bg_span theirs = bg_split(&rest, '|'), key = bg_split(&theirs, '='), value = look_up(deck, line, theirs);
        if (value.length)
            value = translate(deck, line, key, value);
        if (value.length && !bg_deck_argument(deck, key, value))
            return false;
    }
    return true;
}

static bool add_card(bg_deck *deck, const bg_qucs_line *line, const recipe *how, size_t number) {
    bool all = how->nodes[0] == '*';
    if (!all && line->nodes.count != how->node_count)
        return bg_error(deck->log, line->name, "%.*s has %zu nodes, but a %.*s has %zu", BG_SHOW(line->name),
                        line->nodes.count, BG_SHOW(line->type), how->node_count);
    for (size_t i = 0; i < (all ? line->nodes.count : strlen(how->nodes)); i++)
        if (!bg_deck_word(deck, line->nodes.items[all ? i : (size_t)(how->nodes[i] - '1')]))
            return false;
    const bg_element *element = how->model ? bg_find_model(bg_span_of(how->model)) : how->element;
    bg_span name = number == 1 ? line->name : bg_deck_name(deck, line->name, number);
    return name.length && take_keys(deck, line, how->keys) && take_keys(deck, line, "temp=Temp") &&
           (!element->has_matrix || take_entries(deck, line)) &&
           bg_cards_add(element == &bg_substrate ? &deck->open->substrates : &deck->open->elements,
                        bg_deck_card(deck, name, line->type, element));
}

static bool is_named_in(bg_span theirs, bg_span property) {
    if (!bg_starts_with(theirs, "#"))
        return bg_identical(bg_split(&theirs, '/'), property);
    while (bg_has(theirs, '<')) {
        bg_split(&theirs, '<');
        if (bg_identical(bg_leading(theirs, bg_is_name_char), property))
            return true;
    }
    return false;
}

static bool is_used(const bg_qucs_line *line, bg_span property) {
    for (size_t i = 0; i < BG_COUNT(recipes); i++)
        for (bg_span rest = bg_span_of(recipes[i].keys); rest.length && bg_is_one_of(line->type, recipes[i].types);) {
            bg_span theirs = bg_split(&rest, '|');
            bg_split(&theirs, '=');
            if (is_named_in(theirs, property))
                return true;
        }
    for (size_t i = 0; i < BG_COUNT(neutral_for); i++)
        if (bg_is(line->type, neutral_for[i][0]) && bg_is_one_of(property, neutral_for[i][1]))
            return true;
    return bg_starts_with(line->type, "RFEDD") && is_entry(property);
}

static void check_properties(bg_deck *deck, const bg_qucs_line *line) {
    const char *ours = bg_is_one_of(line->type, "MOPEN|MCOUPLED|MLANGE") ? "Kirschning" : "Hammerstad";
    for (size_t i = 0; i < line->properties.count && deck->log->warnings < BG_MAX_WARNINGS; i++) {
        bg_span key = line->properties.items[i].key, value = line->properties.items[i].value;
        const char *model = bg_is(key, "Model")                                    ? ours
                            : bg_is(key, "MSModel")                                ? "Hammerstad"
                            : bg_is(key, "Interpolator") && !bg_is(value, "cubic") ? "linear"
                                                                                   : NULL;
        if (model && !bg_is(value, model) && !bg_is(line->type, "MRSTUB"))
            bg_warn(deck->log, value, "there is no %.*s model here, so the %s one is used", BG_SHOW(value), model);
        else if (!is_used(line, key) && !bg_is_one_of(key, NEUTRAL))
            bg_warn(deck->log, key, "%.*s has no property '%.*s', which is ignored", BG_SHOW(line->type), BG_SHOW(key));
    }
}

bool bg_read_component(bg_deck *deck, const bg_qucs_line *line) {
    size_t cards = 0;
    bool has_values = false;
    bg_speller speller = {.wanted = line->type};
    for (size_t i = 0; i < BG_COUNT(recipes); i++) {
        if (!bg_is_one_of(line->type, recipes[i].types))
            continue;
        if (!add_card(deck, line, &recipes[i], ++cards))
            return false;
        has_values = has_values || recipes[i].keys[0];
    }
    if (cards && bg_ends_with(line->type, "noise"))
        bg_note(deck->log, line->name, "%.*s makes no noise here: only lossy parts, amplifiers and noise data do",
                BG_SHOW(line->name));
    if (has_values)
        check_properties(deck, line);
    for (size_t i = 0; !cards && i < BG_COUNT(recipes); i++)
        bg_speller_consider_list(&speller, recipes[i].types);
    return cards || bg_error(deck->log, line->type, "%.*s is a %.*s, which is not supported%s", BG_SHOW(line->name),
                             BG_SHOW(line->type),
                             speller.best.length ? bg_speller_hint(&speller)
                                                 : "\nput its S-parameters in its place, as an SPfile");
}
