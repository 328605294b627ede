/* Behavioural sources that are linear in the voltages and currents that they read. Each of those is set to 1 in turn,
 * which gives its factor; other values then show whether the expression is linear.
 *
 * A card has v= or i=, and may have laplace=, table= and m=. With four nodes, its value is a gain on the last two. */
#include "circuit/builder.h"

#include "base/constants.h"
#include "expression/complex.h"

enum { MOST_PROBES = 64 };

typedef struct {
    bg_builder *builder;
    const bg_scope *scope;
    const bg_card *card;
    bg_unknown own_current;
    struct {
        bg_pair unknowns;
        bool is_current;
        double value;
        bg_operand factor;
    } probe[MOST_PROBES];
    size_t count;
} source;

static bool find_probed(source *s, bool is_current, bg_span names, bg_pair *unknowns) {
    bg_span first = bg_trim(bg_split(&names, ',')), second = bg_trim(names);
    bg_current current = {s->own_current};
    *unknowns = (bg_pair){0};
    if (!is_current)
        return bg_find_node(s->builder, s->scope, first, &unknowns->plus) &&
               (!second.length || bg_find_node(s->builder, s->scope, second, &unknowns->minus));
    if (!bg_same(first, s->card->name) && !bg_find_current(s->builder, s->scope, first, &current))
        return false;
    unknowns->plus = current.unknown;
    return true;
}

static bool read_probe(void *context, bg_span kind, bg_span names, bg_operand *value) {
    source *s = context;
    bg_pair unknowns;
    size_t k = 0;
    if (!names.length)
        return bg_error(s->builder->log, kind, "%.*s() needs a name", BG_SHOW(kind));
    if (!find_probed(s, bg_is(kind, "i"), names, &unknowns))
        return false;
    while (k < s->count && memcmp(&s->probe[k].unknowns, &unknowns, sizeof unknowns) != 0)
        k++;
    if (k == MOST_PROBES)
        return bg_error(s->builder->log, kind, "a source may read no more voltages and currents than the limit of %d",
                        MOST_PROBES);
    s->count += k == s->count;
    s->probe[k].unknowns = unknowns;
    s->probe[k].is_current = bg_is(kind, "i");
    *value = (bg_operand){.re = bg_constant(s->builder->graph, s->probe[k].value)};
    return true;
}

static double complex nominal_of(const source *s, bg_operand value) {
    return CMPLX(bg_nominal(s->builder->graph, value.re), bg_nominal(s->builder->graph, value.im));
}

static bool evaluate_quietly(source *s, bg_span text, bg_operand *value) {
    bg_log *log = s->builder->log;
    log->muted = true;
    bool done = bg_evaluate_probed(s->builder, s->scope, text, &(bg_probes){read_probe, s}, value);
    log->muted = false;
    return done;
}

static bool is_linear(source *s, bg_span text, bg_operand offset) {
    static const double sizes[] = {1e-3, -7, 1e3};
    for (size_t i = 0; i < BG_COUNT(sizes); i++) {
        double complex expected = nominal_of(s, offset);
        double bound = cabs(expected);
        for (size_t k = 0; k < s->count; k++) {
            s->probe[k].value = sizes[i] * cos((double)(1 + i + 2 * k));
            expected += s->probe[k].value * nominal_of(s, s->probe[k].factor);
            bound += fabs(sizes[i]) * (cabs(nominal_of(s, s->probe[k].factor)) + 1e-6 * cabs(nominal_of(s, offset)));
        }
        bg_operand value;
        if (!evaluate_quietly(s, text, &value) || !(cabs(nominal_of(s, value) - expected) <= 1e-9 * bound))
            return false;
    }
    return true;
}

static bool find_factors(source *s, bg_span text) {
    bg_operand offset;
    bool is_known = true;
    if (!bg_evaluate_probed(s->builder, s->scope, text, &(bg_probes){read_probe, s}, &offset))
        return false;
    for (size_t k = 0; is_known && k < s->count; k++) {
        s->probe[k].value = 1;
        is_known = evaluate_quietly(s, text, &s->probe[k].factor);
        s->probe[k].factor = is_known ? bg_combine(s->builder->graph, s->probe[k].factor, '-', offset) : offset;
        s->probe[k].value = 0;
    }
    return (is_known && is_linear(s, text, offset)) ||
           bg_error(s->builder->log, s->card->name,
                    "%.*s is a behavioural source that is not linear, which is not supported\n"
                    "use the maker's model for small signals, or its S-parameters: Xname a b snp file=PATH",
                    BG_SHOW(s->card->name));
}

static bool find_transfer(const source *s, bool gives_current, bg_operand *transfer) {
    bg_builder *builder = s->builder;
    bg_span laplace = bg_argument_of(s->card, "laplace"), table = bg_argument_of(s->card, "table"),
            m = bg_argument_of(s->card, "m");
    bg_operand copies = {.re = BG_ONE};
    *transfer = copies;
    if ((laplace.at && !bg_evaluate_transfer(builder, s->scope, laplace, transfer)) ||
        (table.at && !bg_evaluate_table(builder, table, transfer)) ||
        (m.at && gives_current && !bg_evaluate_real(builder, s->scope, m, BG_UNITLESS, &copies.re)))
        return false;
    *transfer = bg_combine(builder->graph, *transfer, '*', copies);
    return true;
}

/* The source's current is an unknown. Its row reads "the expression less the voltage, or less that current, is 0". */
bool bg_build_behaviour(bg_builder *builder, const bg_scope *scope, const bg_card *card, const bg_unknown *nodes,
                        bg_current *current) {
    bg_model *model = builder->model;
    bg_graph *graph = builder->graph;
    bool gives_current = bg_argument_of(card, "i").at != NULL;
    bg_span text = bg_argument_of(card, "v|i");
    model->building = (bg_place){card->name, scope->place};
    source s = {builder, scope, card, bg_add_impedance(model, nodes[0], nodes[1], BG_ZERO, BG_ZERO)};
    bg_pair row = {s.own_current}, ends = {nodes[0], nodes[1]};
    bg_operand transfer;
    if (card->word_count == 4)
        s.probe[s.count++].unknowns = (bg_pair){nodes[2], nodes[3]};
    if (!(card->word_count == 4 ? bg_evaluate(builder, scope, text, &s.probe[0].factor) : find_factors(&s, text)) ||
        !find_transfer(&s, gives_current, &transfer))
        return false;
    if (gives_current) {
        bg_add_transfer(model, row, ends, BG_ONE, BG_ZERO);
        bg_add_transfer(model, row, row, bg_constant(graph, -1), BG_ZERO);
    }
    for (size_t k = 0; k < s.count; k++) {
        double scale =
            (gives_current ? model->reference_ohms : 1) / (s.probe[k].is_current ? model->reference_ohms : 1);
        bg_operand factor = bg_combine(graph, s.probe[k].factor, '*', transfer);
        bg_add_transfer(model, row, s.probe[k].unknowns, bg_scale(graph, factor.re, scale),
                        bg_scale(graph, factor.im, scale));
        bg_count_connections(builder, (const bg_unknown[]){s.probe[k].unknowns.plus, s.probe[k].unknowns.minus}, 2,
                             true);
    }
    model->reciprocal = false;
    current->unknown = s.own_current;
    return bg_count_connections(builder, nodes, 2, false);
}
