#include "expression/columns.h"

#include "base/constants.h"
#include "expression/quantities.h"
#include "expression/results.h"
#include "kernel/kernel.h"

/* Of equations into one another, which could otherwise take for ever. */
enum { MOST_EXPANSIONS = 20000, MOST_UNWRAPPINGS = 64 };

/* Where a text is read. */
typedef struct {
    bg_columns *table;
    bg_vocabulary words;
} place;

/* Qucs minds the case of a name, but a user may not. */
static const bg_named_value *find_parameter(const place *here, bg_span name) {
    const bg_named_values *parameters = here->table->parameters;
    const bg_named_value *alike = NULL;
    for (size_t i = 0; parameters && i < parameters->count; i++) {
        if (bg_identical(parameters->items[i].name, name))
            return &parameters->items[i];
        if (here->words.dialect != BG_QUCS && bg_same(parameters->items[i].name, name))
            alike = &parameters->items[i];
    }
    return alike;
}

static bool is_defined(void *context, bg_span name) {
    const bg_named_value *parameter = find_parameter(context, name);
    return parameter && !isnan(parameter->value);
}

static bool has_function(void *context, bg_span name) {
    return bg_is_result_function(((const place *)context)->words.dialect, name);
}

static bool call(void *context, bg_span name, const bg_operand *arguments, size_t count, bg_operand *value) {
    const place *here = context;
    bg_graph *graph = &here->table->graph;
    if (!bg_call_result_function(&here->words, name, arguments, count, value))
        return false;
    if (!bg_is_one_of(name, "unwrap|cph") || here->table->readings.is_in_slope)
        return true;
    if (here->table->unwrappings.count == MOST_UNWRAPPINGS)
        return bg_error(graph->log, name, "more phases are unwrapped than the limit of %d", MOST_UNWRAPPINGS);
    bg_unwrapping unwrapping = {value->re, bg_source_signal(graph, BG_SOLVED, 0), NAN};
    value->re = bg_add(graph, value->re, unwrapping.turns);
    return BG_PUSH(graph->log, here->table->unwrappings, unwrapping);
}

static bool evaluate(bg_columns *table, bg_dialect dialect, bg_span text, bg_operand *value);

static bool value_of(void *context, bg_span name, bg_operand *value) {
    const place *here = context;
    bg_columns *table = here->table;
    const bg_named_value *parameter = find_parameter(here, name);
    if (is_defined(context, name)) {
        *value = (bg_operand){.re = bg_constant(&table->graph, parameter->value)};
        return true;
    }
    if (parameter && parameter->text.at) {
        if (++table->expansions > MOST_EXPANSIONS)
            return bg_error(table->graph.log, name, "'%.*s' expands into more equations than the limit of %d",
                            BG_SHOW(name), MOST_EXPANSIONS);
        return evaluate(table, parameter->dialect, parameter->text, value);
    }
    if (bg_is_result(here->words.dialect, name))
        return bg_read_result(&here->words, name, value);
    if (bg_is(name, "hertz"))
        return bg_read_quantity(&here->words, bg_span_of("freq"), value);
    bg_speller speller = {.wanted = name};
    bg_suggest_quantity(&speller);
    for (size_t i = 0; table->parameters && i < table->parameters->count; i++)
        bg_speller_consider(&speller, table->parameters->items[i].name);
    return bg_named_constant(&table->graph, here->words.dialect, name, value) ||
           bg_error(table->graph.log, name, "there is no quantity or parameter '%.*s'%s", BG_SHOW(name),
                    bg_speller_hint(&speller));
}

static bool evaluate(bg_columns *table, bg_dialect dialect, bg_span text, bg_operand *value) {
    place here = {table,
                  {table->graph.log, &table->graph, dialect, dialect == BG_QUCS, &table->nesting, &here, value_of,
                   &table->readings, is_defined, has_function, call}};
    return bg_evaluate_expression(&here.words, text, value);
}

bool bg_columns_prepare(bg_columns *table, bg_log *log, const bg_network *network) {
    double *ohms;
    if (!bg_graph_start(&table->graph, log, &bg_choose_kernel(true)->math) ||
        !BG_ARENA_NEW(log, &table->arena, table->columns, table->count) ||
        !BG_ARENA_NEW(log, &table->arena, ohms, network->ports))
        return false;
    table->readings = (bg_readings){network->ports, memcpy(ohms, network->ohms, network->ports * sizeof *ohms), {0, 1}};
    const bg_source *outer = log->sources;
    bool done = true;
    for (size_t i = 0; done && i < table->count; i++) {
        table->columns[i].text = table->texts[i];
        log->sources = &(bg_source){.name = "--expr", .text = table->texts[i], .first_line = 1, .next = outer};
        done = evaluate(table, table->dialects ? table->dialects[i] : BG_OWN_LANGUAGE, table->texts[i],
                        &table->columns[i].operand) &&
               (!table->columns[i].operand.matrix ||
                bg_error(log, table->texts[i], "this is a whole matrix, and not one of its entries"));
    }
    log->sources = outer;
    return done && bg_has_memory(log);
}

static size_t count_missing(const bg_column *column, const bg_network *network, size_t *first) {
    size_t missing = 0;
    for (size_t point = 0; point < network->points; point++)
        if (isnan(creal(column->values[point])) && !missing++)
            *first = point;
    return missing;
}

static bool check_columns(bg_log *log, const bg_columns *table, const bg_network *network) {
    size_t empty = 0, first = 0;
    for (size_t i = 0; i < table->count; i++)
        empty += count_missing(&table->columns[i], network, &first) == network->points;
    if (empty && empty == table->count)
        return bg_fail(log, BAGLEY_NO_ANSWER, BG_NOWHERE, "'%.*s' has no finite value at %s",
                       BG_SHOW(table->columns[0].text),
                       network->points > 1 ? "any frequency" : bg_hertz(network->hz[0]).text);
    for (size_t i = 0; i < table->count; i++) {
        size_t missing = count_missing(&table->columns[i], network, &first);
        if (missing)
            bg_warn(log, BG_NOWHERE,
                    "'%.*s' has no finite value at %zu of the frequencies, the first being %s; they are left empty",
                    BG_SHOW(table->columns[i].text), missing, bg_hertz(network->hz[first]).text);
    }
    return true;
}

static void unwrap(bg_unwrapping *phase, bg_lanes *signals, size_t lanes) {
    for (size_t lane = 0; lane < lanes; lane++) {
        double radians = signals[phase->wrapped][lane];
        phase->last = isnan(phase->last) ? radians : phase->last + remainder(radians - phase->last, 2 * BG_PI);
        signals[phase->turns][lane] = phase->last - radians;
    }
}

static void fill_lanes(bg_columns *table, const bg_network *network, size_t first, bg_lanes *signals,
                       double complex *scratch) {
    size_t lanes = network->points - first < BG_LANES ? network->points - first : BG_LANES;
    for (size_t lane = 0; lane < lanes; lane++) {
        size_t point = first + lane;
        const bg_snapshot samples[] = {bg_snapshot_at(network, point, -1), bg_snapshot_at(network, point, 0),
                                       bg_snapshot_at(network, point, 1)};
        bg_take_readings(&table->readings, samples,
                         network->correlation ? network->correlation + point * bg_entries(network) : NULL, scratch,
                         signals, lane);
    }
    bg_graph_evaluate(&table->graph, BG_SOLVED, signals);
    for (size_t i = 0; i < table->unwrappings.count; i++) {
        unwrap(&table->unwrappings.items[i], signals, lanes);
        bg_graph_evaluate(&table->graph, BG_SOLVED, signals);
    }
    for (bg_column *column = table->columns; column < table->columns + table->count; column++)
        for (size_t lane = 0; lane < lanes; lane++) {
            double re = signals[column->operand.re][lane], im = signals[column->operand.im][lane];
            column->values[first + lane] = isfinite(re) && isfinite(im) ? CMPLX(re, im) : CMPLX(NAN, NAN);
        }
}

bool bg_columns_fill(bg_columns *table, bg_log *log, const bg_network *network) {
    double complex *scratch;
    bg_lanes *signals = bg_graph_values(&table->graph, log, &table->arena);
    BG_ARENA_ALLOCATE(log, &table->arena, scratch, bg_reading_room(&table->readings) + 1);
    for (size_t i = 0; i < table->count; i++)
        BG_ARENA_ALLOCATE(log, &table->arena, table->columns[i].values, network->points);
    if (!bg_has_memory(log))
        return false;
    for (size_t first = 0; first < network->points; first += BG_LANES)
        fill_lanes(table, network, first, signals, scratch);
    return check_columns(log, table, network);
}

void bg_columns_free(bg_columns *table) {
    bg_graph_free(&table->graph);
    free(table->readings.list.items);
    free(table->unwrappings.items);
    bg_arena_free(&table->arena);
}
