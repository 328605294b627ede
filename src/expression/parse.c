/* The grammar, by precedence climbing. Its functions call each other in a circle, as brackets nest. */
#include "expression/operations.h"

#include "base/decimal.h"
#include "expression/complex.h"
#include "expression/quantities.h"

/* How tightly operators bind, from the weakest. */
enum { CHOICE = 1, EITHER, BOTH, EQUALITY, COMPARISON, SUM, PRODUCT, SIGN, POWER, OPERAND };

typedef struct {
    const bg_vocabulary *words;
    const char *at, *end;
} parser;

static bool parse(parser *p, int weakest, bg_operand *value);

static const char *end_of_line(const char *at, const char *end) {
    const char *found = memchr(at, '\n', (size_t)(end - at));
    return found ? found : end;
}

const char *bg_skip_blank(const char *at, const char *end) {
    for (bool line_start = false, spaced = false; at < end;) {
        bool two_slashes = *at == '/' && at + 1 < end && at[1] == '/';
        if (*at == ';' || (spaced && (*at == '$' || two_slashes)) || (line_start && *at == '*')) {
            at = end_of_line(at, end);
        } else if (*at == '\\' && at + 1 < end && at[1] == '\n') { /* as Qucs continues a line */
            at += 2;
        } else if (bg_is_blank(*at) || *at == '\n' || (line_start && *at == '+')) {
            line_start = *at == '\n' || (line_start && *at != '+');
            spaced = true;
            at++;
        } else {
            break;
        }
    }
    return at;
}

static bg_span rest(parser *p) {
    p->at = bg_skip_blank(p->at, p->end);
    return bg_between(p->at, p->end);
}

static bool accept(parser *p, char c) {
    bool found = rest(p).length && *p->at == c;
    p->at += found;
    return found;
}

static bool unexpected(parser *p, const char *wanted) {
    bg_log *log = p->words->log;
    bg_span left = rest(p);
    if (left.length > 1 && left.at[0] == ',' && bg_is_digit(left.at[1]) && bg_is_digit(left.at[-1]))
        return bg_error(log, left, "this number has a decimal comma\nwrite a point, and nothing between thousands");
    if (!left.length)
        return bg_error(log, left, "expected %s, but the value ends here", wanted);
    return bg_error(log, left, "expected %s, not '%.*s'", wanted, BG_SHOW(left));
}

static bool expect(parser *p, char c) {
    const char quoted[] = {'\'', c, '\'', '\0'};
    return accept(p, c) || unexpected(p, quoted);
}

typedef BG_ARRAY(bg_operand) operand_list;

static bool parse_arguments(parser *p, char closing, operand_list *arguments) {
    bg_operand argument;
    do {
        if (!parse(p, CHOICE, &argument) || !BG_PUSH(p->words->log, *arguments, argument))
            return false;
    } while (accept(p, ','));
    return expect(p, closing);
}

static bool parse_call(parser *p, bg_span name, bg_operand *value) {
    const bg_vocabulary *words = p->words;
    operand_list arguments = {0};
    bool is_own = words->has_function && words->has_function(words->context, name);
    bool done = (is_own && accept(p, ')')) || parse_arguments(p, ')', &arguments);
    done = done && (is_own ? words->call(words->context, name, arguments.items, arguments.count, value)
                           : bg_operate(words, name, arguments.items, arguments.count, value));
    free(arguments.items);
    return done;
}

/* S[2,1] */
static bool parse_index(parser *p, bg_operand *value) {
    bg_span bracket = {p->at - 1, 1};
    operand_list arguments = {0};
    bool done = BG_PUSH(p->words->log, arguments, *value) && parse_arguments(p, ']', &arguments) &&
                p->words->call(p->words->context, bracket, arguments.items, arguments.count, value);
    free(arguments.items);
    return done;
}

static bool parse_probe(parser *p, bg_span kind, bg_operand *value) {
    bg_span left = rest(p), names = bg_split(&left, ')');
    p->at = bg_end(names);
    return expect(p, ')') && p->words->probe(p->words->context, kind, names, value);
}

/* What follows is read three times: just below the frequency, at it, and just above. */
static bool parse_at_sides(parser *p, bg_span name, bg_operand at_sides[3]) {
    bg_readings *readings = p->words->readings;
    const char *start = p->at;
    if (readings->is_in_slope)
        return bg_error(p->words->log, name, "'%.*s' cannot be taken of what is a slope already", BG_SHOW(name));
    bool parsed = readings->is_in_slope = true;
    for (int side = -1; parsed && side <= 1; side++) {
        p->at = start;
        readings->side = side;
        parsed = parse(p, CHOICE, &at_sides[1 + side]);
    }
    readings->side = 0;
    readings->is_in_slope = false;
    return parsed;
}

/* Qucs's diff(y, x). */
static bool parse_slope(parser *p, bg_span name, bg_operand *value) {
    bg_graph *graph = p->words->graph;
    bg_operand y[3], x[3];
    if (!parse_at_sides(p, name, y) || !expect(p, ',') || !parse_at_sides(p, name, x) || !expect(p, ')'))
        return false;
    *value = bg_combine(graph, bg_combine(graph, y[2], '-', y[0]), '/', bg_combine(graph, x[2], '-', x[0]));
    return true;
}

static bool parse_delay(parser *p, bg_span name, bg_operand *value) {
    bg_operand at_sides[3];
    if (!parse_at_sides(p, name, at_sides) || !expect(p, ')'))
        return false;
    if (at_sides[0].im == BG_ZERO)
        return bg_error(p->words->log, name, "delay() takes a complex value, as in delay(s21)");
    *value = bg_delay_of(p->words, at_sides);
    return true;
}

static bool parse_function(parser *p, bg_span name, bg_operand *value) {
    const bg_vocabulary *words = p->words;
    if (words->probe && bg_is_one_of(name, "v|i"))
        return parse_probe(p, name, value);
    if (words->readings && words->dialect == BG_QUCS && bg_is(name, "diff"))
        return parse_slope(p, name, value);
    return words->readings && bg_is(name, "delay") ? parse_delay(p, name, value) : parse_call(p, name, value);
}

static bool parse_name(parser *p, bg_operand *value) {
    const bg_vocabulary *words = p->words;
    bg_span name = bg_leading(rest(p), bg_is_name_char);
    p->at = bg_end(name);
    if (accept(p, '('))
        return parse_function(p, name, value);
    bg_entry entry;
    bool reads = words->readings && words->dialect != BG_QUCS;
    if (reads && bg_parse_entry(name, &entry))
        return bg_read_entry(words, name, BG_READS_S, entry, value);
    if (reads && bg_is_quantity(name) && !words->is_defined(words->context, name))
        return bg_read_quantity(words, name, value);
    return words->value_of(words->context, name, value) && (!value->matrix || !accept(p, '[') || parse_index(p, value));
}

static bool starts_number(bg_span text) {
    return text.length && (bg_is_digit(text.at[0]) || text.at[0] == '.');
}

static bool parse_number(parser *p, bg_operand *value) {
    bg_span left = rest(p);
    if (!bg_scan_literal(p->words->log, p->words->dialect, &left, &value->literal))
        return false;
    p->at = left.at;
    value->re = bg_constant(p->words->graph, value->literal.value);
    value->has_percent = bg_is(value->literal.suffix, "%");
    return true;
}

/* In ngspice a minus sign that follows an operator belongs to the number after it, so that 2*-3^2 is 18. One that
 * starts an expression subtracts from 0. In a Qucs property the sign belongs to a level in dB. */
static bool parse_negative(parser *p, int weakest, bg_operand *value) {
    const bg_vocabulary *words = p->words;
    bg_span minus = {p->at, 1};
    int strength = SIGN;
    if (words->dialect == BG_QUCS && !words->is_equation && starts_number(bg_after(rest(p), 1))) {
        bg_span after = rest(p);
        bg_decimal number;
        if (bg_scan_decimal(&after, '.', &number) && bg_starts_with(bg_trim(after), "dB"))
            return parse_number(p, value);
    }
    p->at++;
    if (words->dialect == BG_NGSPICE) {
        strength = weakest == CHOICE ? PRODUCT : OPERAND;
        if (weakest != CHOICE && !starts_number(rest(p)))
            bg_warn_of(words->log, BAGLEY_OTHER_MEANING, minus,
                       "this sign negates what follows it, but ngspice negates the next plain number, or stops\n"
                       "put brackets round it, as in 2*(-x)");
    }
    bg_operand both[2] = {{0}};
    if (!parse(p, strength, &both[1]) || !bg_operate(words, minus, both, 2, value))
        return false;
    value->literal = both[1].literal;
    value->literal.value = -value->literal.value;
    return true;
}

/* As j50 in Qucs. */
static bool is_imaginary(bg_dialect dialect, bg_span text) {
    bg_span name = bg_leading(text, bg_is_name_char);
    return dialect == BG_QUCS && name.length > 1 && name.at[0] == 'j' &&
           bg_leading(bg_after(name, 1), bg_is_digit).length == name.length - 1;
}

static bool parse_operand(parser *p, int weakest, bg_operand *value) {
    static const char openings[] = "({'\"", closings[] = ")}'\"";
    bg_span left = rest(p);
    char first = (char)(left.length ? *left.at : '\0');
    *value = (bg_operand){0};
    for (size_t i = 0; openings[i]; i++)
        if (accept(p, openings[i]))
            return parse(p, CHOICE, value) && expect(p, closings[i]);
    if (accept(p, '+'))
        return parse(p, SIGN, value);
    if (first == '-')
        return parse_negative(p, weakest, value);
    if (accept(p, '!')) {
        bg_operand negated;
        return parse(p, p->words->dialect == BG_NGSPICE ? OPERAND : SIGN, &negated) &&
               bg_operate(p->words, (bg_span){left.at, 1}, &negated, 1, value);
    }
    if (is_imaginary(p->words->dialect, left) && accept(p, 'j') && parse_number(p, value)) {
        *value = (bg_operand){.im = value->re};
        return true;
    }
    if (bg_is_letter(first) || first == '_')
        return parse_name(p, value);
    return starts_number(left) ? parse_number(p, value) : unexpected(p, "a number or a name");
}

/* The strength of the operator that comes next, or 0. */
static int peek_operator(parser *p, bg_span *symbol) {
    static const struct {
        char symbol[3];
        int strength;
        bool only_ngspice;
    } operators[] = {
        {"**", POWER},     {"^", POWER},      {"*", PRODUCT},        {"/", PRODUCT},       {"%", PRODUCT},
        {"+", SUM},        {"-", SUM},        {"<=", COMPARISON},    {">=", COMPARISON},   {"<>", EQUALITY},
        {"<", COMPARISON}, {">", COMPARISON}, {"==", EQUALITY},      {"!=", EQUALITY},     {"&&", BOTH},
        {"||", EITHER},    {"?", CHOICE},     {"\\", PRODUCT, true}, {"=", EQUALITY, true}};
    bg_dialect dialect = p->words->dialect;
    bg_span left = rest(p);
    for (size_t i = 0; left.length && i < BG_COUNT(operators); i++) {
        if (!bg_starts_with(left, operators[i].symbol) || (operators[i].only_ngspice && dialect != BG_NGSPICE))
            continue;
        *symbol = (bg_span){left.at, strlen(operators[i].symbol)};
        /* Only Qucs ranks == below <. */
        return operators[i].strength == EQUALITY && dialect != BG_QUCS ? COMPARISON : operators[i].strength;
    }
    return 0;
}

/* What follows the '?' of a ? b : c. */
static bool parse_branches(parser *p, bg_operand branches[2]) {
    bool is_ngspice = p->words->dialect == BG_NGSPICE;
    if (!parse(p, is_ngspice ? EITHER : CHOICE, &branches[0]))
        return false;
    bg_span inner = rest(p);
    if (is_ngspice && accept(p, '?')) {
        bg_warn_of(p->words->log, BAGLEY_OTHER_MEANING, inner,
                   "ngspice may misread a choice inside a choice\nput brackets round it");
        bg_operand nested[3] = {branches[0]};
        if (!parse(p, CHOICE, &nested[1]) || !expect(p, ':') || !parse(p, CHOICE, &nested[2]) ||
            !bg_operate(p->words, (bg_span){inner.at, 1}, nested, 3, &branches[0]))
            return false;
    }
    return expect(p, ':') && parse(p, CHOICE, &branches[1]);
}

static bool parse_operators(parser *p, int weakest, bg_operand *value) {
    bg_span symbol;
    for (int strength; (strength = peek_operator(p, &symbol)) >= weakest;) {
        p->at += symbol.length;
        bg_operand operands[3] = {*value};
        bool groups_right = strength == POWER && p->words->dialect != BG_NGSPICE;
        bool parsed = strength == CHOICE ? parse_branches(p, &operands[1])
                                         : parse(p, groups_right ? strength : strength + 1, &operands[1]);
        if (!parsed || !bg_operate(p->words, symbol, operands, strength == CHOICE ? 3 : 2, value))
            return false;
    }
    return true;
}

/* An operand, and then every operator that binds at least this tightly. */
static bool parse(parser *p, int weakest, bg_operand *value) {
    size_t *nesting = p->words->nesting;
    if (!bg_check_limit(p->words->log, rest(p), BG_LIMIT_EXPRESSION_DEPTH, (double)*nesting + 1))
        return false;
    ++*nesting;
    bool parsed = parse_operand(p, weakest, value) && parse_operators(p, weakest, value);
    --*nesting;
    return parsed;
}

bool bg_evaluate_expression(const bg_vocabulary *words, bg_span text, bg_operand *value) {
    parser p = {words, text.at, bg_end(text)};
    if (!parse(&p, CHOICE, value))
        return false;
    if (rest(&p).length)
        return unexpected(&p, "an operator");
    if (bg_stage_of(words->graph, value->re) < BG_SWEPT && !isfinite(bg_nominal(words->graph, value->re)))
        return bg_error(words->log, text,
                        "'%.*s' has no finite value\nlook for a division by zero, or a root or logarithm "
                        "of a negative number",
                        BG_SHOW(text));
    return true;
}
