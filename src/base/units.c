#include "base/units.h"

#include "base/constants.h"
#include "base/decimal.h"

#include <math.h>
#include <stdio.h>

#define MICRO_SIGN "\xC2\xB5"
#define GREEK_MU "\xCE\xBC"
#define GREEK_OMEGA "\xCE\xA9"
#define OHM_SIGN "\xE2\x84\xA6"
#define DEGREE_SIGN "\xC2\xB0"

static const struct {
    const char *symbol, *quantity, *spellings;
} units[] = {
    [BG_ANY_UNIT] = {"", "a number", "v|volt|volts|w|a"},
    [BG_UNITLESS] = {"", "a plain number", ""},
    [BG_HERTZ] = {"Hz", "a frequency", "hz|hertz"},
    [BG_OHMS] = {"ohm", "a resistance", "ohm|ohms|r|" GREEK_OMEGA "|" OHM_SIGN},
    [BG_HENRIES] = {"H", "an inductance", "h|hy|henry|henries|henrys"},
    [BG_FARADS] = {"F", "a capacitance", "f|fd|farad|farads"},
    [BG_METRES] = {"m", "a length", "m|metre|metres|meter|meters"},
    [BG_SECONDS] = {"s", "a time", "s|sec"},
    [BG_SIEMENS] = {"S", "a conductance", "siemens|mho"},
    [BG_DEGREES] = {"deg", "an angle", "deg|degree|degrees|" DEGREE_SIGN},
    [BG_DECIBELS] = {"dB", "a level in dB", "db"},
    [BG_DB_PER_METRE] = {"dB/m", "a loss in dB per metre", ""},
};

/* Suffixes that are not a prefix and a unit, though some look like it. */
static const struct {
    const char *spellings;
    bg_unit unit;
    int shift;
    double factor;
} whole_suffixes[] = {
    {"mil|mils", BG_METRES, -7, 254},
    {"in|inch", BG_METRES, -4, 254},
    {"ft", BG_METRES, -4, 3048},
    {"yd", BG_METRES, -4, 9144},
    {"oz", BG_METRES, -6, 35}, /* of copper on a square foot */
    {"cm", BG_METRES, -2, 1},
    {"metre|metres|meter|meters", BG_METRES, 0, 1},
    {"farad|farads", BG_FARADS, 0, 1},
    {"mho", BG_SIEMENS, 0, 1},
    {"rad", BG_DEGREES, 0, 1 / BG_RADIANS_PER_DEGREE},
    {"%", BG_ANY_UNIT, -2, 1},
};

typedef struct {
    const char *text;
    int shift;
} prefix;

static const prefix spice_prefixes[] = {{"meg", 6}, {"t", 12},  {"g", 9},         {"x", 6},       {"k", 3},
                                        {"m", -3},  {"u", -6},  {MICRO_SIGN, -6}, {GREEK_MU, -6}, {"n", -9},
                                        {"p", -12}, {"f", -15}, {"a", -18},       {NULL, 0}};
static const prefix qucs_prefixes[] = {{"Meg", 6}, {"meg", 6}, {"K", 3},   {"U", -6},        {"N", -9},
                                       {"E", 18},  {"P", 15},  {"T", 12},  {"G", 9},         {"M", 6},
                                       {"k", 3},   {"m", -3},  {"u", -6},  {MICRO_SIGN, -6}, {GREEK_MU, -6},
                                       {"n", -9},  {"p", -12}, {"f", -15}, {"a", -18},       {NULL, 0}};

static int take_prefix(bg_dialect dialect, bg_span *suffix) {
    if (dialect != BG_QUCS && bg_is(*suffix, "mhz")) {
        *suffix = bg_after(*suffix, 1);
        return 6;
    }
    for (const prefix *p = dialect != BG_QUCS ? spice_prefixes : qucs_prefixes; p->text; p++)
        if (bg_starts_with(*suffix, p->text) && (dialect != BG_QUCS || suffix->at[0] == p->text[0])) {
            *suffix = bg_after(*suffix, strlen(p->text));
            return p->shift;
        }
    return 0;
}

/* 4k7 and 4R7: the suffix stands where the point would. */
static bool take_fraction(bg_span *suffix, bg_decimal *number) {
    if (!suffix->length || !bg_is_digit(suffix->at[0]))
        return true;
    if (number->fraction.at || number->exponent)
        return false;
    number->fraction = bg_leading(*suffix, bg_is_digit);
    for (size_t i = 0; i < number->fraction.length; i++)
        number->digits = number->digits * 10 + (uint64_t)(suffix->at[i] - '0');
    *suffix = bg_after(*suffix, number->fraction.length);
    return true;
}

static bool apply_suffix(bg_dialect dialect, bg_decimal number, bg_literal *literal) {
    bg_span rest = literal->suffix;
    for (size_t i = 0; i < BG_COUNT(whole_suffixes); i++)
        if (bg_is_one_of(rest, whole_suffixes[i].spellings)) {
            literal->unit = whole_suffixes[i].unit;
            literal->scale = whole_suffixes[i].factor * pow(10, whole_suffixes[i].shift);
            literal->value = whole_suffixes[i].factor * bg_decimal_value(&number, whole_suffixes[i].shift);
            return true;
        }
    if (dialect == BG_QUCS && bg_starts_with(rest, "dB")) {
        literal->value = pow(10, literal->value / 10) * (bg_is(rest, "dBm") ? 1e-3 : 1);
        return bg_is_one_of(rest, "dB|dBm");
    }
    int shift = take_prefix(dialect, &rest);
    if (!shift && rest.length > 1 && bg_lower(rest.at[0]) == 'r' && bg_is_digit(rest.at[1])) {
        literal->unit = BG_OHMS;
        rest = bg_after(rest, 1);
    }
    if (!take_fraction(&rest, &number))
        return false;
    literal->scale = pow(10, shift);
    literal->value = bg_decimal_value(&number, shift);
    for (size_t i = 0; rest.length && i < BG_COUNT(units); i++)
        if (bg_is_one_of(rest, units[i].spellings)) {
            literal->unit = (bg_unit)i;
            return true;
        }
    return !rest.length;
}

/* As against the remainder in 7%4. ngspice has no percentages, but our own statements in its decks may. */
static bool is_percent_sign(bg_dialect dialect, bg_span text) {
    if (dialect == BG_QUCS || !bg_starts_with(text, "%"))
        return false;
    bg_span after = dialect == BG_NGSPICE ? bg_trim(bg_after(text, 1)) : bg_after(text, 1);
    const char *starts_operand = dialect == BG_NGSPICE ? "(.-!" : "(.";
    return !after.length || !(bg_is_name_char(after.at[0]) || bg_has(bg_span_of(starts_operand), after.at[0]));
}

/* ngspice takes the first letters of a suffix for a scale if it can, and passes over all else. */
static void warn_if_ngspice_differs(bg_log *log, const bg_decimal *number, const bg_literal *literal) {
    static const prefix known[] = {{"meg", 6}, {"t", 12},  {"g", 9},   {"k", 3},         {"m", -3}, {"u", -6},
                                   {"n", -9},  {"p", -12}, {"f", -15}, {MICRO_SIGN, -6}, {NULL, 0}};
    const prefix *found = known;
    while (found->text && !bg_starts_with(literal->suffix, found->text))
        found++;
    double theirs = bg_decimal_value(number, found->shift);
    if (fabs(theirs - literal->value) > 1e-12 * fabs(theirs) && !bg_is(literal->suffix, "%"))
        bg_warn_of(log, BAGLEY_OTHER_MEANING, literal->text, "'%.*s' is read as %s, but ngspice %s it as %s",
                   BG_SHOW(literal->text), bg_number(literal->value, 9).text,
                   bg_is_one_of(literal->suffix, "mil|a") ? "may read" : "reads", bg_number(theirs, 9).text);
}

static bool scan(bg_log *log, bg_dialect dialect, bool spaced, bg_span *text, bg_literal *literal) {
    const char *start = text->at, *end = bg_end(*text);
    bg_decimal number;
    if (!bg_scan_decimal(text, '.', &number))
        return bg_error(log, *text, "expected a number, not '%.*s'", BG_SHOW(*text));
    const char *from = text->at;
    while (spaced && from < end && bg_is_blank(*from))
        from++;
    const char *to = from;
    if (is_percent_sign(dialect, bg_between(from, end)))
        to++;
    while (to < end && bg_is_name_char(*to))
        to++;
    if (to == from)
        from = to = text->at;
    *literal = (bg_literal){bg_decimal_value(&number, 0), bg_between(start, to), bg_between(from, to), 1, BG_ANY_UNIT};
    *text = bg_between(to, end);
    if (literal->suffix.length && !apply_suffix(dialect, number, literal))
        return bg_error(log, literal->suffix,
                        "unknown unit '%.*s' in '%.*s'\nwrite a scale (f p n u m k %s G T), then a unit such as "
                        "Hz, ohm, H, F, m, mil, s or deg",
                        BG_SHOW(literal->suffix), BG_SHOW(literal->text), dialect != BG_QUCS ? "Meg" : "M");
    if (!isfinite(literal->value))
        return bg_error(log, literal->text, "'%.*s' is too large a number", BG_SHOW(literal->text));
    if (dialect == BG_NGSPICE && literal->suffix.length)
        warn_if_ngspice_differs(log, &number, literal);
    return true;
}

bool bg_scan_literal(bg_log *log, bg_dialect dialect, bg_span *text, bg_literal *literal) {
    return scan(log, dialect, dialect == BG_QUCS, text, literal);
}

bg_text bg_in_unit(double value, bg_unit unit) {
    if (unit >= BG_HERTZ && unit <= BG_SIEMENS)
        return bg_quantity(value, 6, units[unit].symbol);
    bg_text result;
    char *end = bg_format(result.text, value, 6);
    snprintf(end, 16, "%s%s", units[unit].symbol[0] ? " " : "", units[unit].symbol);
    return result;
}

/* The scale that a person who does not think in SPICE would give the suffix, or 0 if it is the same. */
static double other_reading(const bg_literal *literal, bg_unit expected) {
    bool bare = literal->suffix.length == 1;
    if (literal->scale == 1e-15)
        return bare && literal->suffix.at[0] == 'F' && expected == BG_FARADS ? 1 : 0;
    if (literal->scale != 1e-3)
        return 0;
    if (expected == BG_METRES)
        return bare ? 1 : 0;
    return expected == BG_HERTZ || (expected == BG_OHMS && literal->suffix.at[0] == 'M') ? 1e6 : 0;
}

bool bg_check_literal(bg_log *log, bg_dialect dialect, const bg_literal *literal, bg_unit expected) {
    bg_unit unit = literal->unit;
    bool alike = (unit == BG_SECONDS && expected == BG_SIEMENS) || (unit == BG_DECIBELS && expected == BG_DB_PER_METRE);
    if (unit != BG_ANY_UNIT && expected != BG_ANY_UNIT && unit != expected && !alike)
        return bg_error(log, literal->text, "'%.*s' has the unit of %s, but %s is expected here",
                        BG_SHOW(literal->text), units[unit].quantity, units[expected].quantity);
    if (dialect == BG_QUCS && literal->suffix.length && literal->suffix.at[0] == 'P')
        bg_warn_of(log, BAGLEY_OTHER_MEANING, literal->text,
                   "'%.*s' has the scale peta, as in Qucs, though SPICE would read pico\npico is written p",
                   BG_SHOW(literal->text));
    double other = dialect != BG_QUCS && literal->value != 0 ? other_reading(literal, expected) : 0;
    if (other != 0)
        bg_warn_of(log, BAGLEY_OTHER_MEANING, literal->text, "'%.*s' is read as %s, as in SPICE, and not as %s\n%s",
                   BG_SHOW(literal->text), bg_in_unit(literal->value, expected).text,
                   bg_in_unit(literal->value / literal->scale * other, expected).text,
                   other == 1 ? "for metres or farads write no suffix; mm and fF leave no doubt"
                              : "mega is written Meg, or MHz");
    return true;
}

bool bg_parse_quantity(bg_log *log, bg_span text, bg_unit expected, double *value) {
    bg_span rest = text = bg_trim(text);
    bg_literal literal;
    if (!scan(log, BG_OWN_LANGUAGE, true, &rest, &literal))
        return false;
    if (rest.length)
        return bg_error(log, rest, "'%.*s' is not a number%s", BG_SHOW(text),
                        rest.at[0] == ',' ? ": it has a decimal comma\nwrite a point" : "");
    *value = literal.value;
    return bg_check_literal(log, BG_OWN_LANGUAGE, &literal, expected);
}
