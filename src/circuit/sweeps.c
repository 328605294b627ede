/* The values of .sp and .step cards. */
#include "circuit/builder.h"

/* lin and log take a count, start and stop; dec and oct a count for each; by takes a start, stop and increment. */
#define KINDS "lin|log|dec|oct|by|list"
enum { LIN, LOG, DEC, OCT, BY, LIST };

/* A prepared circuit keeps its frequencies, so they must not seem to follow its variables. */
static bool read_value(bg_builder *builder, const bg_card *card, bg_span text, bg_unit unit, double *value) {
    bg_operand operand;
    if (builder->options->purpose == BG_FOR_REUSE && card == builder->netlist->sweep &&
        bg_evaluate(builder, &builder->top, text, &operand) && bg_stage_of(builder->graph, operand.re) == BG_VARIABLE)
        return bg_error(builder->log, text,
                        "the sweep of a prepared circuit cannot follow a parameter that is to change");
    return bg_evaluate_number(builder, text, unit, value);
}

static bool read_list(bg_builder *builder, const bg_card *card, bg_unit unit, double **values) {
    if (!card->word_count)
        return bg_error(builder->log, card->model, "the list is empty");
    bool valid = BG_ARENA_NEW(builder->log, &builder->model->arena, *values, card->word_count);
    for (size_t i = 0; valid && i < card->word_count; i++)
        valid = read_value(builder, card, card->words[i], unit, &(*values)[i]);
    return valid;
}

/* A stop that lies between two steps is not passed. */
static double whole_steps(double steps) {
    return floor(steps + 1e-9 + 1e-12 * steps);
}

/* With so many in each decade or octave. It moves the grid's end to the last of them. ngspice lets a sweep pass its
 * stop by a little, and stretches the steps of .ac dec to end on it. */
static double logarithmic_steps(const bg_builder *builder, const bg_card *card, int kind, double each, bg_grid *grid) {
    double base = kind == DEC ? 10 : 2;
    double exact = each * log(grid->last / grid->first) / log(base);
    double steps = whole_steps(exact);
    bool is_ngspice = builder->netlist->dialect == BG_NGSPICE && card == builder->netlist->sweep;
    if (is_ngspice && kind == DEC && bg_is(card->name, ".ac") && steps > 0)
        return steps;
    if (is_ngspice)
        steps = whole_steps(exact + each * log1p(1e-3 * pow(base, 1 / each)) / log(base));
    if (fabs(exact - steps) > 1e-9)
        grid->last = grid->first * pow(base, steps / each);
    return steps;
}

static bool read_range(bg_builder *builder, const bg_card *card, int kind, bg_unit unit, bg_limit limit,
                       bg_grid *grid) {
    bg_span count_text = card->words[kind == BY ? 2 : 0];
    const bg_span *ends = card->words + (kind != BY);
    double count;
    *grid = (bg_grid){.logarithmic = kind != LIN && kind != BY};
    if (!read_value(builder, card, count_text, kind == BY ? unit : BG_UNITLESS, &count) ||
        !read_value(builder, card, ends[0], unit, &grid->first) ||
        !read_value(builder, card, ends[1], unit, &grid->last))
        return false;
    if (grid->logarithmic && !(grid->first > 0 && grid->last > 0))
        return bg_error(builder->log, ends[0], "a logarithmic sweep cannot reach 0\nstart above 0, or use lin");
    if (kind == BY ? count == 0 || (grid->last - grid->first) / count < 0 : count < 1 || count != floor(count))
        return bg_error(builder->log, count_text,
                        kind == BY
                            ? "this increment does not lead from the start to the stop"
                            : "the number of points must be whole, and 1 or more\nthe order is: points, start, stop");
    if (kind == BY) {
        double steps = whole_steps((grid->last - grid->first) / count);
        grid->last = grid->first + steps * count;
        count = steps + 1;
    } else if (kind >= DEC && grid->last >= grid->first) {
        count = 1 + logarithmic_steps(builder, card, kind, count, grid);
    }
    if (!bg_check_limit(builder->log, count_text, limit, count))
        return false;
    grid->count = (size_t)count;
    if (unit == BG_HERTZ && builder->netlist->dialect == BG_QUCS && count > 1 && grid->first > grid->last)
        *grid = (bg_grid){grid->count, grid->last, grid->first, grid->logarithmic};
    return true;
}

static bool read_grid(bg_builder *builder, const bg_card *card, bool is_sweep, bg_grid *grid) {
    bg_unit unit = is_sweep ? BG_HERTZ : BG_ANY_UNIT;
    int kind = bg_choice(card->model, KINDS);
    if (kind < 0 || (kind != LIST && card->word_count != 3))
        return bg_error(
            builder->log, card->name,
            is_sweep ? "cannot read this sweep\nwrite .sp lin|dec|oct POINTS START STOP, or .sp list FREQUENCY..., "
                       "with no space before a unit"
                     : "cannot read this step\nwrite .step param NAME list VALUE..., or .step param NAME START STOP "
                       "INCREMENT");
    if (kind != LIST)
        return read_range(builder, card, kind, unit, is_sweep ? BG_LIMIT_POINTS : BG_LIMIT_STEPS, grid);
    double *values;
    if (!read_list(builder, card, unit, &values))
        return false;
    *grid = bg_grid_of(values, is_sweep ? bg_sort_distinct(values, card->word_count) : card->word_count);
    if (grid->count < card->word_count)
        bg_warn(builder->log, card->name, "a frequency is listed twice, and is swept once");
    return true;
}

bool bg_build_sweep(bg_builder *builder) {
    const bg_netlist *netlist = builder->netlist;
    bg_grid sweep = netlist->own_sweep;
    if (!sweep.count && netlist->sweep &&
        (!read_grid(builder, netlist->sweep, true, &sweep) ||
         !bg_check_frequencies(builder->log, netlist->sweep->name, &sweep)))
        return false;
    if (sweep.count == 1)
        sweep.last = sweep.first;
    builder->circuit->sweep = sweep;
    if (!sweep.count && !builder->options->frequencies && !builder->options->sweep_is_optional)
        return bg_error(builder->log, BG_NOWHERE, "the netlist has no sweep\nadd one, such as: %s",
                        netlist->dialect == BG_QUCS ? "an S-parameter simulation (.SP)" : ".sp lin 201 1GHz 3GHz");
    return true;
}

void bg_build_steps(bg_builder *builder) {
    double runs = 1;
    BG_EACH_CARD (card, builder->netlist->steps) {
        bg_step step = {.name = card->name};
        if (!read_grid(builder, card, false, &step.values))
            return;
        for (size_t i = 0; i < builder->circuit->steps.count; i++)
            if (bg_same(builder->circuit->steps.items[i].name, card->name))
                bg_error(builder->log, card->name, "'%.*s' is stepped twice", BG_SHOW(card->name));
        runs *= (double)step.values.count;
        if (!bg_check_limit(builder->log, card->name, BG_LIMIT_STEPS, runs))
            return;
        if (!BG_PUSH(builder->log, builder->circuit->steps, step))
            return;
    }
}

void bg_warn_of_idle_steps(bg_builder *builder) {
    BG_EACH_CARD (card, builder->netlist->steps) {
        const bg_binding *binding = bg_top_binding(builder, card->name);
        if (binding && !binding->is_used)
            bg_warn(builder->log, card->name, "nothing uses '%.*s', so every step gives the same result",
                    BG_SHOW(card->name));
    }
}
