/* What a schematic's file leaves unsaid of each type of component: where its pins are, and what its properties are
 * called. */
#include "netlist/schematic.h"

#include "base/decimal.h"

#include <stdio.h>

/* `pins` are pairs of x and y, before the part is mirrored or turned. `properties` may stop short of the last ones, and
 * has "-" for one that does not matter. */
typedef struct {
    const char *types, *pins, *properties;
    size_t fewest_values; /* tells the versions of a type apart: the first that fits counts */
} kind;

#define ALONG "-30 0 30 0"
#define BACKWARDS "30 0 -30 0"
#define TEE ALONG " 0 30"
#define SQUARE "-30 -30 30 -30 30 30 -30 30"
#define FLAT "-30 -10 30 -10 30 10 -30 10"
#define THREE_COILS "-30 -70 30 -30 30 30 -30 70 -30 10 -30 -10"
#define MODELS " MSModel MSDispModel"

static const kind kinds[] = {
    {"GND|Port", "0 0", ""},
    {"Pac", BACKWARDS, "Num Z"},
    {"R|Rus", ALONG, "R Temp Tc1 Tc2 Tnom", 5},
    {"R|Rus", ALONG, "R Temp Tc1 Tc2", 4},
    {"R|Rus", ALONG, "R Temp"},
    {"L", ALONG, "L"},
    {"C", ALONG, "C"},
    {"INDQ", ALONG, "L Q f Mode Temp"},
    {"CAPQ", ALONG, "C Q f Mode Temp"},
    {"MUT", SQUARE, "L1 L2 k"},
    {"MUT2", THREE_COILS, "L1 L2 L3 k12 k13 k23"},
    {"Tr", SQUARE, "T"},
    {"sTr", THREE_COILS, "T1 T2"},
    {"VCVS|VCCS|CCCS|CCVS", SQUARE, "G T"},
    {"VVnoise|IVnoise|IInoise", SQUARE, ""},
    {"Vdc|Vac|Vpulse|Vrect|Vexp|Vfile|Vnoise|Idc|Iac|Ipulse|Irect|Iexp|Ifile|Inoise", BACKWARDS, ""},
    {"IProbe|DCBlock|DCFeed|Diode|R_SPICE|L_SPICE|gNL", ALONG, ""},
    {"VProbe", "-10 20 10 20", ""},
    {"Switch", ALONG, "init - Ron Roff Temp - - Type"},
    {"Gyrator", SQUARE, "R"},
    {"OpAmp", "-30 20 -30 -20 40 0", "G"},
    {"Amp", ALONG, "G Z1 Z2 NF"},
    {"Attenuator", ALONG, "L Zref Temp"},
    {"Isolator", ALONG, "Z1 Z2 Temp"},
    {"Circulator", TEE, "Z1 Z2 Z3"},
    {"PShift", ALONG, "phi Zref"},
    {"Coupler", "-30 -20 30 -20 30 20 -30 20", "k phi Z"},
    {"Hybrid", TEE " 0 -30", "phi Zref"},
    {"BiasT", TEE, ""},
    {"RFEDD2P", ALONG, "Type - P11 P12 P21 P22"},
    {"Crystal", "-40 0 40 0", "- - Fs Lq Cp Rs"},
    {"TLIN", ALONG, "Z L Alpha Temp"},
    {"TLIN4P", FLAT, "Z L Alpha Temp"},
    {"CTLIN", FLAT, "Ze Zo L Ere Ero Ae Ao Temp"},
    {"COAX", ALONG, "er rho mur D d L tand Temp"},
    {"RLCG", ALONG, "R L C G Length Temp"},
    {"SUBST", "", "er h t tand rho D"},
    {"MLIN", ALONG, "Subst W L Model DispModel Temp"},
    {"MCOUPLED", SQUARE, "Subst W L S Model DispModel Temp"},
    {"MLANGE", "-30 -30 30 30 30 -30 -30 30", "Subst W L S Model DispModel Temp"},
    {"MCORN|MMBEND", "-30 0 0 30", "Subst W"},
    {"MTEE", TEE, "Subst W1 W2 W3" MODELS},
    {"MCROSS", "-30 0 0 -30 30 0 0 30", "Subst W1 W2 W3 W4" MODELS},
    {"MSTEP", ALONG, "Subst W1 W2" MODELS},
    {"MGAP", ALONG, "Subst W1 W2 S" MODELS},
    {"MOPEN", "-30 0", "Subst W" MODELS " Model"},
    {"MVIA", "-20 0", "Subst D Temp"},
    {"MRSTUB", "0 10", "Subst ri ro - alpha", 5},
    {"MRSTUB", "0 10", "Subst ri ro alpha"},
    {"CLIN", ALONG, "Subst W S L Backside"},
    {"COPEN", "-30 0", "Subst W S - Backside"},
    {"CSHORT", "-30 0", "Subst W S Backside"},
    {"CGAP", ALONG, "Subst W - G"},
    {"CSTEP", ALONG, "Subst W1 W2 S Backside"},
    {"_BJT|_MOSFET|JFET", "-30 0 0 -30 0 30", ""},
    {"C_SPICE|S4Q_V|S4Q_I|Vac_SPICE|src_eqndef|S4Q_Ieqndef|eNL", BACKWARDS, ""},
    {"LTL_SPICE", "-30 -10 -30 10 30 -10 30 10", "Z0 Td F Nl"},
    {"LTRA_SPICE", "-60 -20 -60 20 60 -20 60 20", ""},
    {".SP", "", "Type Start Stop Points Noise"},
    {".SW", "", "Sim Type Param Start Stop Points"},
    /* The pins of these depend on their values. */
    {"SPfile", "", "File Data Interpolator", 4},
    {"SPfile", "", "File Data", 3},
    {"SPfile", "", "File"},
    {"RFEDD", "", "Type"},
};

enum { MOST_IN_A_MATRIX = 8, PITCH = 60, CLOSE_PITCH = 20 };

/* Old files have the ports of an SPfile in its type. */
static bg_span type_of(const bg_component *component) {
    if (bg_starts_with(component->type, "SPfile"))
        return (bg_span){component->type.at, strlen("SPfile")};
    return bg_is(component->type, "Rus") ? (bg_span){component->type.at, 1} : component->type;
}

static const kind *kind_of(const bg_component *component) {
    static const kind unknown = {"", "", ""};
    for (size_t i = 0; i < BG_COUNT(kinds); i++)
        if (component->value_count >= kinds[i].fewest_values && bg_is_one_of(type_of(component), kinds[i].types))
            return &kinds[i];
    return &unknown;
}

static bool add_pin(bg_deck *deck, bg_schematic *schematic, bg_component *component, bg_pixel pin) {
    pin.y = component->is_mirrored ? -pin.y : pin.y;
    for (int turn = 0; turn < component->turns; turn++)
        pin = (bg_pixel){pin.y, -pin.x};
    component->pin_count++;
    return bg_check_limit(deck->log, component->name, BG_LIMIT_PINS,
                          (double)(schematic->pins.count + 1 + 2 * schematic->wires.count)) &&
           BG_PUSH(deck->log, schematic->pins, (bg_pixel){component->at.x + pin.x, component->at.y + pin.y});
}

/* Left and right in turn, from the top. */
static bg_pixel pin_of_box(size_t pin, size_t pins, int width, int pitch) {
    return (bg_pixel){pin % 2 ? width : -width, (int64_t)(pin / 2) * pitch - (int64_t)((pins - 1) / 2) * pitch / 2};
}

bool bg_make_box(bg_deck *deck, size_t pins, int width, bg_symbol *symbol) {
    if (!BG_ARENA_NEW(deck->log, &deck->netlist->arena, symbol->pins, pins + 1))
        return false;
    for (symbol->pin_count = 0; symbol->pin_count < pins; symbol->pin_count++)
        symbol->pins[symbol->pin_count] = pin_of_box(symbol->pin_count, pins, width, PITCH);
    return true;
}

static bool add_box(bg_deck *deck, bg_schematic *schematic, bg_component *component, size_t pins, int width,
                    bool has_reference) {
    int pitch = pins > 8 && bg_is(type_of(component), "SPfile") ? CLOSE_PITCH : PITCH;
    for (size_t i = 0; i < pins; i++)
        if (!add_pin(deck, schematic, component, pin_of_box(i, pins, width, pitch)))
            return false;
    return !has_reference || add_pin(deck, schematic, component, (bg_pixel){0, 30 - pin_of_box(0, pins, 0, pitch).y});
}

static bool read_count(bg_deck *deck, const bg_component *component, bg_span text, size_t most, size_t *count) {
    return (bg_parse_count(text, count) && *count >= 1 && *count <= most) ||
           bg_error(deck->log, text.at ? text : component->name, "%.*s needs a count from 1 to %zu here",
                    BG_SHOW(component->name), most);
}

static bool add_counted_pins(bg_deck *deck, bg_schematic *schematic, bg_component *component) {
    bg_span type = type_of(component), suffix = bg_after(component->type, type.length);
    size_t count = 0;
    if (bg_is(type, "SPfile"))
        return read_count(deck, component, suffix.length ? suffix : bg_value_at(component, component->value_count - 1),
                          BG_MAX_PORTS, &count) &&
               add_box(deck, schematic, component, count, 30, true);
    if (bg_is(type, "RFEDD"))
        return read_count(deck, component, bg_value_at(component, 1), MOST_IN_A_MATRIX, &count) &&
               add_box(deck, schematic, component, count, 30, false);
    if (bg_is(type, "SPICE_dev"))
        return read_count(deck, component, bg_value_at(component, 0), BG_MAX_PORTS, &count) &&
               add_box(deck, schematic, component, count, 40, false);
    for (bg_span names = bg_value_at(component, 1); bg_is(type, "SPICE") && names.length; bg_split(&names, ','))
        count++;
    if (count)
        return add_box(deck, schematic, component, count, 30, true);
    bool done =
        !bg_is(type, "MUTX") || read_count(deck, component, bg_value_at(component, 0), MOST_IN_A_MATRIX, &count);
    for (size_t i = 0; done && i < 2 * count; i++)
        done = add_pin(deck, schematic, component,
                       (bg_pixel){20 * (int64_t)(i / 2) - 10 * (int64_t)(count - 1), i % 2 ? 30 : -30});
    return done;
}

bool bg_place_pins(bg_deck *deck, bg_schematic *schematic, bg_component *component) {
    component->first_pin = schematic->pins.count;
    for (size_t i = 0; component->symbol && i < component->symbol->pin_count; i++)
        if (!add_pin(deck, schematic, component, component->symbol->pins[i]))
            return false;
    for (bg_span pins = bg_span_of(kind_of(component)->pins); pins.length;) {
        double x = 0, y = 0;
        bg_parse_double(bg_next_word(&pins), '.', &x);
        bg_parse_double(bg_next_word(&pins), '.', &y);
        if (!add_pin(deck, schematic, component, (bg_pixel){(int64_t)x, (int64_t)y}))
            return false;
    }
    return add_counted_pins(deck, schematic, component);
}

static bool add_property(bg_deck *deck, bg_qucs_line *line, bg_span key, bg_span value) {
    return !value.length || BG_PUSH(deck->log, line->properties, (bg_argument){key, value});
}

/* As P12, or L1 if `column` is 0. */
static bool add_indexed(bg_deck *deck, bg_qucs_line *line, char letter, size_t row, size_t column, bg_span value) {
    const char name[] = {letter, (char)('0' + row), (char)('0' + column)};
    const char *key = bg_arena_join(deck->log, &deck->netlist->arena, (bg_span){name, column ? 3 : 2}, BG_NOWHERE);
    return key && add_property(deck, line, bg_span_of(key), value);
}

static bool add_indexed_properties(bg_deck *deck, const bg_component *component, bg_qucs_line *line) {
    bool is_matrix = bg_is(component->type, "RFEDD"), done = true;
    size_t count = is_matrix ? component->pin_count : component->pin_count / 2, next = is_matrix ? 3 : 1;
    for (size_t row = 1; done && !is_matrix && row <= count; row++)
        done = add_indexed(deck, line, 'L', row, 0, bg_value_at(component, next++));
    for (size_t row = 1; row <= count; row++)
        for (size_t column = is_matrix ? 1 : row + 1; done && column <= count; column++)
            done = add_indexed(deck, line, is_matrix ? 'P' : 'k', row, column, bg_value_at(component, next++));
    return done;
}

static bool add_equations(bg_deck *deck, const bg_component *component, bg_qucs_line *line) {
    for (size_t i = 0; i < component->value_count; i++) {
        bg_span value = component->values[i];
        bg_span key = bg_trim(bg_split(&value, '='));
        if (!add_property(deck, line, key, bg_trim(value)))
            return false;
    }
    return true;
}

/* As it is drawn, the branch, the turn or the second strip lies to the right; a mirrored cross runs the other way. */
static bool add_side(bg_deck *deck, const bg_component *component, bg_qucs_line *line) {
    if (bg_is(line->type, "MCROSS") && component->is_mirrored) {
        bg_span second = line->nodes.items[1];
        line->nodes.items[1] = line->nodes.items[3];
        line->nodes.items[3] = second;
        for (size_t i = 0; i < line->properties.count; i++) {
            bg_span *key = &line->properties.items[i].key;
            *key = bg_is(*key, "W2") ? bg_span_of("W4") : bg_is(*key, "W4") ? bg_span_of("W2") : *key;
        }
    }
    return !bg_is_one_of(line->type, "MTEE|MCORN|MMBEND|MCOUPLED") ||
           add_property(deck, line, bg_span_of("Side"), bg_span_of(component->is_mirrored ? "left" : "right"));
}

static bool add_properties(bg_deck *deck, const bg_component *component, bg_qucs_line *line) {
    bg_span names = bg_span_of(kind_of(component)->properties);
    for (size_t i = 0; names.length && i < component->value_count; i++) {
        bg_span key = bg_next_word(&names), value = component->values[i];
        bool is_list = bg_is(key, "Points") && bg_is_one_of(bg_qucs_property(line, "Type"), "list|const");
        bool is_look = bg_is(key, "Temp") && bg_is_one_of(value, "US|european"); /* of the oldest resistors */
        if (!bg_is(key, "-") && !is_look && !add_property(deck, line, is_list ? bg_span_of("Values") : key, value))
            return false;
    }
    const bg_symbol *symbol = component->symbol;
    size_t first = bg_is(component->type, "Lib") ? 2 : 1;
    for (size_t i = 0; symbol && i < symbol->parameter_count; i++)
        if (!add_property(deck, line, symbol->parameters[i].key, bg_value_at(component, first + i)))
            return false;
    if (bg_is_one_of(line->type, "RFEDD|MUTX"))
        return add_indexed_properties(deck, component, line);
    return bg_is(line->type, "Eqn") ? add_equations(deck, component, line) : add_side(deck, component, line);
}

bool bg_line_of_component(bg_deck *deck, const bg_schematic *schematic, const bg_component *component,
                          bg_qucs_line *line) {
    line->type = type_of(component);
    line->name = component->name;
    line->nodes.count = line->properties.count = 0;
    for (size_t i = 0; i < component->pin_count; i++)
        if (!BG_PUSH(deck->log, line->nodes, schematic->nodes[component->first_pin + i]))
            return false;
    if (bg_is(line->type, "MVIA") && !BG_PUSH(deck->log, line->nodes, bg_span_of("gnd")))
        return false;
    return add_properties(deck, component, line) &&
           (!bg_is(line->type, "Switch") || !bg_is(bg_qucs_property(line, "Type"), "SPDT") ||
            bg_error(deck->log, line->name, "%.*s is a two-way switch, which is not supported\ndraw two plain ones",
                     BG_SHOW(line->name)));
}
