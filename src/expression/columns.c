#include "expression/columns.h"

#include "base/constants.h"
#include "expression/quantities.h"
#include "kernel/kernel.h"

static const bg_named_value *find_parameter(const bg_columns *table, bg_span name) {
    for (size_t i = 0; table->parameters && i < table->parameters->count; i++)
        if (bg_same(table->parameters->items[i].name, name))
            return &table->parameters->items[i];
    return NULL;
}

static bool is_defined(void *context, bg_span name) {
    const bg_named_value *parameter = find_parameter(context, name);
    return parameter && !isnan(parameter->value);
}

static bool value_of(void *context, bg_span name, bg_operand *value) {
    bg_columns *table = context;
    if (is_defined(table, name)) {
        *value = (bg_operand){.re = bg_constant(&table->graph, find_parameter(table, name)->value)};
        return true;
    }
    bg_speller speller = {.wanted = name};
    bg_suggest_quantity(&speller);
    for (size_t i = 0; table->parameters && i < table->parameters->count; i++)
        bg_speller_consider(&speller, table->parameters->items[i].name);
    return bg_named_constant(&table->graph, BG_OWN_LANGUAGE, name, value) ||
           bg_error(table->graph.log, name, "there is no quantity or parameter '%.*s'%s", BG_SHOW(name),
                    bg_speller_hint(&speller));
}

bool bg_columns_prepare(bg_columns *table, bg_log *log, const bg_network *network) {
    double *ohms;
    if (!bg_graph_start(&table->graph, log, &bg_choose_kernel(true)->math) ||
        !BG_ARENA_NEW(log, &table->arena, table->columns, table->count) ||
        !BG_ARENA_NEW(log, &table->arena, ohms, network->ports))
        return false;
    table->readings = (bg_readings){network->ports, memcpy(ohms, network->ohms, network->ports * sizeof *ohms), {0, 1}};
    bg_vocabulary words = {log,   &table->graph, BG_OWN_LANGUAGE,  false,     &table->nesting,
                           table, value_of,      &table->readings, is_defined};
    const bg_source *outer = log->sources;
    bool done = true;
    for (size_t i = 0; done && i < table->count; i++) {
        table->columns[i].text = table->texts[i];
        log->sources = &(bg_source){.name = "--expr", .text = table->texts[i], .first_line = 1};
        done = bg_evaluate_expression(&words, table->texts[i], &table->columns[i].operand);
    }
    log->sources = outer;
    return done && bg_has_memory(log);
}

static bool check_column(bg_log *log, const bg_column *column, const bg_network *network) {
    size_t missing = 0, first = 0;
    for (size_t point = 0; point < network->points; point++)
        if (isnan(creal(column->values[point])) && !missing++)
            first = point;
    if (missing == network->points)
        return bg_fail(log, BAGLEY_NO_ANSWER, BG_NOWHERE, "'%.*s' has no finite value at %s", BG_SHOW(column->text),
                       missing > 1 ? "any frequency" : bg_hertz(network->hz[0]).text);
    if (missing)
        bg_warn(log, BG_NOWHERE,
                "'%.*s' has no finite value at %zu of the frequencies, the first being %s; they are left empty",
                BG_SHOW(column->text), missing, bg_hertz(network->hz[first]).text);
    return true;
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
    for (size_t i = 0; i < table->count; i++)
        if (!check_column(log, &table->columns[i], network))
            return false;
    return true;
}

void bg_columns_free(bg_columns *table) {
    bg_graph_free(&table->graph);
    free(table->readings.list.items);
    bg_arena_free(&table->arena);
}
