/* The .goal cards: where each holds, and what it compares.
 * They are checked whatever the circuit is built for. */
#include "circuit/builder.h"

enum { AT, FROM, TO, POINTS, TOLERANCE, WEIGHT };

/* A band is judged at the sweep's own points, unless those are too few to see a ripple or, for trials, too many
 * to be quick. */
enum { FEWEST_OWN_POINTS = 5, USUAL_POINTS = 21, MOST_TRIAL_POINTS = 2001, MOST_POINTS = 2000001 };
/* A target below this is in seconds, henries or farads, whatever its expression says. */
#define TINY_TARGET 1e-5

static const bg_element goal_card = {
    .usage = ".goal EXPRESSION <|>|= VALUE [at=FREQUENCY | from=FREQUENCY to=FREQUENCY] [tol=] [weight=] [points=]",
    .fewest_nodes = 3,
    .most_nodes = 3,
    .parameters = {
        {.name = "at"}, {.name = "from"}, {.name = "to"}, {.name = "points"}, {.name = "tol"}, {.name = "weight"}}};

static bool list_band(bg_builder *builder, bg_span where, bg_grid band, bg_grid *frequencies) {
    const bg_grid *sweep = &builder->circuit->sweep;
    size_t most = builder->options->purpose == BG_ALL_FIXED ? MOST_POINTS : MOST_TRIAL_POINTS;
    size_t first = bg_grid_count_below(sweep, band.first), inside = bg_grid_count_below(sweep, band.last) - first;
    bool own = !band.count && (inside + 1 >= FEWEST_OWN_POINTS || (sweep->list && inside)) && inside < most;
    if (!band.count && inside >= most)
        bg_warn(builder->log, where, "this goal is judged at only %zu of the sweep's points", most);
    if (!band.count)
        band.count = own ? inside + 2 : inside < most ? USUAL_POINTS : most;
    band.logarithmic = sweep->logarithmic && band.first > 0;
    double *list;
    if (!BG_ARENA_NEW(builder->log, &builder->model->arena, list, band.count))
        return false;
    for (size_t i = 0; i < band.count; i++)
        list[i] = own && i && i <= inside ? bg_grid_value(sweep, first + i - 1) : bg_grid_value(&band, i);
    *frequencies = bg_grid_of(list, bg_sort_distinct(list, band.count));
    return true;
}

static bool read_optional(bg_builder *builder, bg_span text, bg_unit unit, double *value) {
    bg_signal signal;
    if (!text.at || !bg_evaluate_real(builder, &builder->top, text, unit, &signal))
        return !text.at;
    if (bg_stage_of(builder->graph, signal) != BG_CONSTANT)
        bg_warn(builder->log, text,
                "this stays at its nominal value: only the circuit and a goal's two sides follow a tuned or varied "
                "parameter");
    *value = bg_nominal(builder->graph, signal);
    return true;
}

static bool place_goal(bg_builder *builder, const bg_span *given, bg_goal *goal) {
    const bg_grid *sweep = &builder->circuit->sweep;
    bg_span where = goal->card->name;
    bg_grid band = {1, sweep->first, sweep->last, false, NULL};
    double points = given[AT].at ? 1 : 0;
    if (given[AT].at && (given[FROM].at || given[TO].at || given[POINTS].at))
        return bg_error(builder->log, where, "a goal holds at one frequency or over a band, not both");
    if (!sweep->count && !given[AT].at && !(given[FROM].at && given[TO].at))
        return bg_error(builder->log, where, "without a sweep, a goal needs at=, or from= and to=");
    if (!read_optional(builder, given[given[AT].at ? AT : FROM], BG_HERTZ, &band.first) ||
        !read_optional(builder, given[given[AT].at ? AT : TO], BG_HERTZ, &band.last) ||
        !read_optional(builder, given[POINTS], BG_UNITLESS, &points) ||
        !bg_check_frequencies(builder->log, where, &band))
        return false;
    if (given[POINTS].at && !(points >= 2 && points <= MOST_POINTS && points == floor(points)))
        return bg_error(builder->log, given[POINTS], "points is a whole number from 2 to the limit of %d", MOST_POINTS);
    band.count = (size_t)points;
    goal->tolerance = -1;
    if (!read_optional(builder, given[TOLERANCE], BG_ANY_UNIT, &goal->tolerance) ||
        !read_optional(builder, given[WEIGHT], BG_UNITLESS, &goal->weight))
        return false;
    if ((given[TOLERANCE].at && goal->tolerance < 0) || !(goal->weight > 0))
        return bg_error(builder->log, where, "a goal's tol cannot be negative, and its weight must be above 0");
    return list_band(builder, where, band, &goal->frequencies);
}

/* Before the elements are built, so that they know all the frequencies that they will meet. */
void bg_place_goals(bg_builder *builder) {
    BG_EACH_CARD (card, builder->netlist->goals) {
        bg_span given[BG_MAX_PARAMETERS];
        bg_goal goal = {.card = card, .weight = 1};
        if (bg_log_is_full(builder->log) ||
            !bg_check_limit(builder->log, card->name, BG_LIMIT_GOALS, (double)builder->circuit->goals.count + 1))
            return;
        if (bg_check_card(builder->log, card, &goal_card, given) && place_goal(builder, given, &goal))
            (void)BG_PUSH(builder->log, builder->circuit->goals, goal);
    }
}

static bool read_side(bg_builder *builder, bg_span text, bg_operand *side) {
    if (!bg_evaluate_in_goal(builder, text, side))
        return false;
    return side->im == BG_ZERO ||
           bg_error(builder->log, text, "'%.*s' is complex\ntake its db, mag, phase, re, im or vswr", BG_SHOW(text));
}

/* A hundredth suits decibels, degrees and ohms, but any delay is within a hundredth of a second. */
static double usual_tolerance(const bg_graph *graph, bg_operand value, bg_operand target) {
    bg_unit unit = value.unit ? value.unit : target.unit;
    double size = bg_stage_of(graph, target.re) == BG_SOLVED ? 0 : fabs(bg_nominal(graph, target.re));
    if (size > 0 && (unit == BG_SECONDS || unit == BG_SIEMENS || size < TINY_TARGET))
        return 0.01 * size;
    return unit == BG_SECONDS ? 1e-12 : unit == BG_SIEMENS ? 1e-4 : 0.01;
}

void bg_build_goals(bg_builder *builder) {
    double *ohms;
    size_t ports = bg_port_count(builder->circuit);
    if (!BG_ARENA_NEW(builder->log, &builder->model->arena, ohms, ports))
        return;
    for (size_t i = 0; i < ports; i++)
        ohms[i] = builder->model->ports.items[i].ohms;
    builder->circuit->readings = (bg_readings){ports, ohms, {0, 1}};
    for (size_t i = 0; i < builder->circuit->goals.count; i++) {
        bg_goal *goal = &builder->circuit->goals.items[i];
        const bg_span *words = goal->card->words;
        bg_operand value, target;
        if (!read_side(builder, words[0], &value) || !read_side(builder, words[2], &target))
            continue;
        goal->value = value.re;
        goal->target = target.re;
        goal->relation = words[1].at[0] == '<' ? BG_BELOW : words[1].at[0] == '>' ? BG_ABOVE : BG_EQUAL;
        goal->is_angle = goal->relation == BG_EQUAL && (value.unit == BG_DEGREES || target.unit == BG_DEGREES);
        if (goal->tolerance < 0)
            goal->tolerance = goal->relation == BG_EQUAL ? usual_tolerance(builder->graph, value, target) : 0;
    }
}
