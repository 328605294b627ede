/* What the names in a circuit's expressions mean. A parameter is evaluated when it is first used, so that they may be
 * defined in any order. */
#include "circuit/builder.h"

#include "base/constants.h"
#include "expression/complex.h"

/* What a call of a function counts as beside its body, towards the size of the expanded netlist. */
#define CALL_BYTES 200

static bg_binding *find_binding(bg_builder *builder, const bg_scope *scope, bg_span name) {
    const bg_name *found = (builder->netlist->has_spice_text ? bg_names_find_loosely : bg_names_find)(
        &builder->parameter_names, scope->number, name);
    return found ? &builder->bindings.items[found->value] : NULL;
}

static bool not_defined(bg_builder *builder, const bg_scope *scope, bg_span name) {
    bg_speller speller = {.wanted = name};
    for (; scope && !builder->log->muted; scope = scope->caller)
        bg_names_suggest(&builder->parameter_names, scope->number, &speller);
    return bg_error(builder->log, name, "there is no parameter '%.*s'%s", BG_SHOW(name), bg_speller_hint(&speller));
}

bg_binding *bg_top_binding(bg_builder *builder, bg_span name) {
    bg_binding *binding = find_binding(builder, &builder->top, name);
    if (!binding)
        not_defined(builder, &builder->top, name);
    return binding;
}

static bool bind(bg_builder *builder, const bg_scope *scope, bg_argument argument, bool is_equation) {
    bg_binding binding = {
        .text = argument.value, .scope = scope, .tune = BG_NONE, .vary = BG_NONE, .is_equation = is_equation};
    return bg_names_add(builder->log, &builder->parameter_names, scope->number, argument.key,
                        builder->bindings.count) &&
           BG_PUSH(builder->log, builder->bindings, binding);
}

static bool bind_card(bg_builder *builder, const bg_scope *scope, const bg_card *card) {
    for (size_t i = 0; i < card->argument_count; i++) {
        bg_argument argument = card->arguments[i];
        const bg_name *earlier = bg_look_up(builder->netlist, &builder->parameter_names, scope->number, argument.key);
        if (earlier) {
            bg_warn(builder->log, argument.key,
                    "'%.*s' is defined again, and this value replaces the earlier one everywhere",
                    BG_SHOW(argument.key));
            builder->bindings.items[earlier->value].text = argument.value;
        } else if (!bind(builder, scope, argument, bg_is(card->model, "Eqn"))) {
            return false;
        }
    }
    return true;
}

static bool apply_settings(bg_builder *builder) {
    bool valid = true;
    for (size_t i = 0; i < builder->netlist->settings.count; i++) {
        const bg_setting *setting = &builder->netlist->settings.items[i];
        bg_binding *binding = bg_top_binding(builder, setting->name);
        valid = valid && binding;
        if (!binding)
            continue;
        binding->text = setting->text;
        binding->is_equation = false;
        binding->value = (bg_operand){.re = bg_constant(builder->graph, setting->number)};
    }
    return valid;
}

/* Vendors' models pass values that their subcircuits use, but do not declare. */
static bool add_undeclared(bg_builder *builder, const bg_scope *scope, const bg_card *instance, bg_argument argument) {
    bg_speller speller = {.wanted = argument.key};
    bg_names_suggest(&builder->parameter_names, scope->number, &speller);
    if (!argument.key.length)
        return bg_error(builder->log, argument.value, "subcircuit '%.*s' has no parameter '%.*s'",
                        BG_SHOW(instance->model), BG_SHOW(argument.value));
    bg_warn(builder->log, argument.key,
            "subcircuit '%.*s' declares no parameter '%.*s', which is passed in all the same%s",
            BG_SHOW(instance->model), BG_SHOW(argument.key), bg_speller_hint(&speller));
    return bind(builder, scope, argument, false);
}

static bool apply_arguments(bg_builder *builder, const bg_scope *scope, const bg_card *instance) {
    bool valid = true;
    for (size_t i = 0; i < instance->argument_count; i++) {
        bg_argument argument = instance->arguments[i];
        if (!find_binding(builder, scope, argument.key) &&
            !(bg_is(argument.key, "m") && bg_dialect_at(builder->netlist, argument.key) != BG_QUCS))
            valid = add_undeclared(builder, scope, instance, argument) && valid;
        bg_binding *binding = find_binding(builder, scope, argument.key);
        if (!binding)
            continue;
        binding->text = argument.value;
        binding->is_argument = true;
        binding->is_equation = false;
        /* ngspice evaluates it inside, where it sees the subcircuit's other parameters. */
        binding->scope = builder->netlist->dialect == BG_NGSPICE ? scope : scope->caller;
    }
    return valid;
}

bool bg_bind_parameters(bg_builder *builder, const bg_scope *scope, const bg_card *instance) {
    if (instance && !bind_card(builder, scope, scope->definition->heading))
        return false;
    BG_EACH_CARD (card, scope->definition->parameters)
        if (!bind_card(builder, scope, card))
            return false;
    return instance ? apply_arguments(builder, scope, instance) : apply_settings(builder);
}

static bg_signal make_variable(bg_builder *builder, const bg_binding *binding, uint32_t place) {
    bg_variable *variable = &builder->circuit->variables.items[place];
    variable->nominal = bg_nominal(builder->graph, binding->value.re);
    variable->literal = binding->value.literal;
    variable->signal = bg_source_signal(builder->graph, BG_VARIABLE, place == binding->tune ? variable->nominal : 0);
    return variable->signal;
}

/* Where an expression stands. */
typedef struct {
    bg_builder *builder;
    const bg_scope *scope;
    const bg_binding *defining; /* the parameter whose value it is, if any */
    const bg_span *names;       /* of a function's arguments, with their values */
    const bg_operand *values;
    size_t count;
    const bg_probes *probes;
} place;

static bool value_of(void *context, bg_span name, bg_operand *value);

static bool has_function(void *context, bg_span name) {
    const place *here = context;
    const bg_netlist *netlist = here->builder->netlist;
    return bg_find_named(netlist, &netlist->functions, here->scope->definition, name) ||
           (here->probes && bg_is_one_of(name, "ddt|idt|sdt"));
}

static bool probe(void *context, bg_span kind, bg_span names, bg_operand *value) {
    const bg_probes *probes = ((const place *)context)->probes;
    return probes->read(probes->context, kind, names, value);
}

static bool call(void *context, bg_span name, const bg_operand *arguments, size_t count, bg_operand *value);

static bg_vocabulary vocabulary_at(place *here, bg_span text) {
    bg_builder *builder = here->builder;
    return (bg_vocabulary){.log = builder->log,
                           .graph = builder->graph,
                           .dialect = bg_dialect_at(builder->netlist, text),
                           .is_equation = here->defining && here->defining->is_equation,
                           .nesting = &builder->nesting,
                           .context = here,
                           .value_of = value_of,
                           .has_function = has_function,
                           .call = call,
                           .probe = here->probes ? probe : NULL};
}

static bool evaluate_at(place *here, bg_span text, bg_operand *value) {
    bg_vocabulary words = vocabulary_at(here, text);
    return bg_evaluate_expression(&words, text, value);
}

static bg_operand laplace_variable(bg_graph *graph) {
    return (bg_operand){.im = bg_scale(graph, BG_HZ, 2 * BG_PI)};
}

static bool call(void *context, bg_span name, const bg_operand *arguments, size_t count, bg_operand *value) {
    const place *here = context;
    bg_builder *builder = here->builder;
    const bg_card *function =
        bg_find_named(builder->netlist, &builder->netlist->functions, here->scope->definition, name);
    size_t wanted = function ? function->word_count - 1 : 1;
    if (count != wanted)
        return bg_error(builder->log, name, "'%.*s' takes %zu argument%s", BG_SHOW(name), wanted,
                        wanted == 1 ? "" : "s");
    if (!function) {
        *value =
            bg_combine(builder->graph, arguments[0], bg_is(name, "ddt") ? '*' : '/', laplace_variable(builder->graph));
        return true;
    }
    bg_span body = function->words[count];
    builder->called_bytes += (double)body.length + CALL_BYTES;
    return bg_check_limit(builder->log, name, BG_LIMIT_EXPANDED_BYTES, builder->called_bytes) &&
           evaluate_at(&(place){builder, here->scope, here->defining, function->words, arguments, count, here->probes},
                       body, value);
}

/* Nothing is bound while an expression is evaluated, so the pointer stays good. */
static bool evaluate_binding(bg_builder *builder, bg_binding *binding) {
    bool has_unsaid = binding->state == BG_FAULT_UNSAID || (binding->state == BG_KNOWN && binding->has_unsaid_warning);
    if (binding->state == BG_UNREAD || (has_unsaid && !builder->log->muted)) {
        size_t unsaid = builder->log->unsaid;
        place here = {builder, binding->scope, binding};
        binding->state = BG_READING;
        bool known = !binding->text.at || evaluate_at(&here, binding->text, &binding->value);
        binding->state = known ? BG_KNOWN : builder->log->muted ? BG_FAULT_UNSAID : BG_FAULTY;
        binding->has_unsaid_warning =
            builder->log->unsaid > unsaid && binding->tune == BG_NONE && binding->vary == BG_NONE;
        if (known && binding->tune != BG_NONE)
            binding->value.re = make_variable(builder, binding, binding->tune);
        if (known && binding->vary != BG_NONE)
            binding->value.re =
                bg_add(builder->graph, binding->value.re, make_variable(builder, binding, binding->vary));
    } else if (has_unsaid) {
        builder->log->unsaid++; /* so that what uses it is read again too */
    }
    return binding->state == BG_KNOWN;
}

/* ngspice sets a subcircuit's parameters in turn, plain numbers first, and one that is not set yet is the caller's.
 * Its order for the others follows the subcircuit's defaults, and not what an instance makes of them. */
static void warn_if_order_matters(const place *here, const bg_binding *binding, bg_span name) {
    const bg_binding *asking = here->defining;
    if (here->builder->netlist->dialect != BG_NGSPICE || !asking || binding->scope != asking->scope)
        return;
    bg_log quiet;
    bg_log_start(&quiet, NULL);
    double number;
    bool is_settled = !asking->is_argument && !binding->is_argument && binding->state != BG_READING;
    if (is_settled || bg_parse_quantity(&quiet, binding->text, BG_ANY_UNIT, &number))
        return;
    for (const bg_scope *in = asking->scope->caller; in; in = in->caller)
        if (find_binding(here->builder, in, name))
            bg_warn(
                here->builder->log, name,
                "'%.*s' is the subcircuit's own here, but ngspice may take its caller's\ngive the two different names",
                BG_SHOW(name));
}

/* The names that SPICE has where no parameter takes them. */
static bool spice_name(const place *here, bg_span name, bg_operand *value) {
    *value = (bg_operand){0};
    if (bg_is_one_of(name, "hertz|freq"))
        value->re = BG_HZ;
    else if (bg_is_one_of(name, "temper|temp"))
        value->re = here->builder->value_celsius;
    else if (bg_is(name, "j"))
        value->im = BG_ONE;
    else
        return here->probes && bg_is(name, "time");
    return true;
}

static bool value_of(void *context, bg_span name, bg_operand *value) {
    const place *here = context;
    bg_builder *builder = here->builder;
    bg_dialect dialect = bg_dialect_at(builder->netlist, name);
    for (size_t i = 0; i < here->count; i++)
        if ((dialect == BG_QUCS ? bg_identical : bg_same)(here->names[i], name)) {
            *value = here->values[i];
            return true;
        }
    bool circular = false;
    for (const bg_scope *in = here->scope; in; in = in->caller) {
        bg_binding *binding = find_binding(builder, in, name);
        if (binding && binding != here->defining)
            warn_if_order_matters(here, binding, name);
        if (binding && binding->state == BG_READING) {
            circular = true; /* unless it is a default such as r={r}, which means the caller's */
        } else if (binding) {
            if (dialect == BG_QUCS && !builder->netlist->has_spice_text && in != here->scope && !circular)
                bg_warn_of(builder->log, BAGLEY_OTHER_MEANING, name,
                           "'%.*s' is taken from outside the subcircuit, where qucsator does not look\n"
                           "pass it in as a parameter",
                           BG_SHOW(name));
            bool known = evaluate_binding(builder, binding);
            binding->is_used = true;
            *value = binding->value;
            return known;
        }
    }
    if (circular)
        return bg_error(builder->log, name, "parameter '%.*s' depends on itself: its definition is circular",
                        BG_SHOW(name));
    return bg_named_constant(builder->graph, dialect, name, value) ||
           (dialect != BG_QUCS && spice_name(here, name, value)) || not_defined(builder, here->scope, name);
}

bool bg_parameter_value(bg_builder *builder, const bg_scope *scope, bg_span name, bg_operand *value) {
    return value_of(&(place){builder, scope, NULL}, name, value);
}

bool bg_evaluate(bg_builder *builder, const bg_scope *scope, bg_span text, bg_operand *value) {
    return evaluate_at(&(place){builder, scope}, text, value);
}

/* Qucs has S for it, and F for the frequency. */
bool bg_evaluate_transfer(bg_builder *builder, const bg_scope *scope, bg_span text, bg_operand *value) {
    const bg_span names[] = {bg_span_of("S"), bg_span_of("F")};
    const bg_operand values[] = {laplace_variable(builder->graph), {.re = BG_HZ}};
    size_t count = bg_dialect_at(builder->netlist, text) == BG_QUCS ? 2 : 1;
    return evaluate_at(&(place){builder, scope, NULL, names, values, count}, text, value);
}

bool bg_evaluate_probed(bg_builder *builder, const bg_scope *scope, bg_span text, const bg_probes *probes,
                        bg_operand *value) {
    return evaluate_at(&(place){builder, scope, .probes = probes}, text, value);
}

static bool is_defined(void *context, bg_span name) {
    const place *here = context;
    return find_binding(here->builder, here->scope, name) != NULL;
}

bool bg_evaluate_in_goal(bg_builder *builder, bg_span text, bg_operand *value) {
    place here = {builder, &builder->top, NULL};
    bg_vocabulary words = vocabulary_at(&here, text);
    words.readings = &builder->circuit->readings;
    words.is_defined = is_defined;
    return bg_evaluate_expression(&words, text, value);
}

bool bg_evaluate_real(bg_builder *builder, const bg_scope *scope, bg_span text, bg_unit unit, bg_signal *value) {
    bg_operand operand;
    if (!bg_evaluate(builder, scope, text, &operand))
        return false;
    if (operand.im != BG_ZERO)
        return bg_error(builder->log, text, "'%.*s' is complex, but a real value is needed here", BG_SHOW(text));
    *value = operand.re;
    return !operand.literal.suffix.length ||
           bg_check_literal(builder->log, bg_dialect_at(builder->netlist, operand.literal.text), &operand.literal,
                            unit);
}

bool bg_evaluate_number(bg_builder *builder, bg_span text, bg_unit unit, double *value) {
    bg_signal signal;
    if (!bg_evaluate_real(builder, &builder->top, text, unit, &signal))
        return false;
    *value = bg_nominal(builder->graph, signal);
    return bg_stage_of(builder->graph, signal) != BG_SWEPT ||
           bg_error(builder->log, text, "this value cannot depend on the frequency");
}

/* In the order written, which keeps a long chain of definitions from nesting. A library may define more than we
 * can read, and Qucs mixes in equations on its results, so a fault in those counts only once they are used. */
void bg_evaluate_parameters(bg_builder *builder, const bg_scope *scope) {
    const bg_names *names = &builder->parameter_names;
    size_t first = names->entries.count;
    while (first && names->entries.items[first - 1].scope == scope->number)
        first--;
    bool is_users_own = !scope->caller && builder->netlist->dialect != BG_QUCS;
    const bg_source *main_file = is_users_own ? bg_main_source(builder->netlist) : NULL;
    for (size_t i = first; i < names->entries.count && !bg_log_is_full(builder->log); i++) {
        bg_binding *binding = &builder->bindings.items[i];
        builder->log->muted = !bg_source_of(main_file, names->entries.items[i].name);
        evaluate_binding(builder, binding);
        builder->log->muted = false;
    }
}

void bg_list_parameters(bg_builder *builder) {
    const bg_names *names = &builder->parameter_names;
    for (size_t i = 0; i < names->entries.count; i++) {
        const bg_binding *binding = &builder->bindings.items[i];
        bool is_number = binding->state == BG_KNOWN && binding->value.im == BG_ZERO &&
                         bg_stage_of(builder->graph, binding->value.re) != BG_SWEPT;
        bg_named_value named = {names->entries.items[i].name, binding->text,
                                is_number ? bg_nominal(builder->graph, binding->value.re) : NAN,
                                bg_dialect_at(builder->netlist, binding->text) == BG_QUCS ? BG_QUCS : BG_OWN_LANGUAGE};
        (void)BG_PUSH(builder->log, builder->circuit->parameters, named);
    }
    BG_EACH_CARD (card, builder->netlist->nutmeg_equations)
        for (size_t i = 0; i < card->argument_count; i++)
            (void)BG_PUSH(builder->log, builder->circuit->parameters,
                          (bg_named_value){card->arguments[i].key, card->arguments[i].value, NAN, BG_NGSPICE});
}
