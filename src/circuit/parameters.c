/* What the names in a circuit's expressions mean. A parameter is evaluated when it is first used, so that they may be
 * defined in any order. */
#include "circuit/builder.h"

static bg_binding *find_binding(bg_builder *builder, const bg_scope *scope, bg_span name) {
    const bg_name *found = bg_names_find(&builder->parameter_names, scope->number, name);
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

static bool bind_card(bg_builder *builder, const bg_scope *scope, const bg_card *card) {
    for (size_t i = 0; i < card->argument_count; i++) {
        bg_argument argument = card->arguments[i];
        bg_binding *earlier = find_binding(builder, scope, argument.key);
        if (earlier) {
            bg_warn(builder->log, argument.key,
                    "'%.*s' is defined again, and this value replaces the earlier one everywhere",
                    BG_SHOW(argument.key));
            earlier->text = argument.value;
            continue;
        }
        bg_binding binding = {.text = argument.value,
                              .scope = scope,
                              .tune = BG_NONE,
                              .vary = BG_NONE,
                              .is_equation = bg_is(card->model, "Eqn")};
        if (!bg_names_add(builder->log, &builder->parameter_names, scope->number, argument.key,
                          builder->bindings.count) ||
            !BG_PUSH(builder->log, builder->bindings, binding))
            return false;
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

static bool apply_arguments(bg_builder *builder, const bg_scope *scope, const bg_card *instance) {
    bool valid = true;
    for (size_t i = 0; i < instance->argument_count; i++) {
        bg_argument argument = instance->arguments[i];
        bg_binding *binding = find_binding(builder, scope, argument.key);
        if (binding) {
            binding->text = argument.value;
            binding->is_argument = true;
            binding->is_equation = false;
            /* ngspice evaluates it inside, where it sees the subcircuit's other parameters. */
            binding->scope = builder->netlist->dialect == BG_NGSPICE ? scope : scope->caller;
            continue;
        }
        bg_speller speller = {.wanted = argument.key};
        bg_names_suggest(&builder->parameter_names, scope->number, &speller);
        bg_span culprit = argument.key.length ? argument.key : argument.value;
        valid = bg_error(builder->log, culprit, "subcircuit '%.*s' has no parameter '%.*s'%s", BG_SHOW(instance->model),
                         BG_SHOW(culprit), bg_speller_hint(&speller));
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
} place;

static bool value_of(void *context, bg_span name, bg_operand *value);

static bg_vocabulary vocabulary_at(place *here) {
    bg_builder *builder = here->builder;
    return (bg_vocabulary){.log = builder->log,
                           .graph = builder->graph,
                           .dialect = builder->netlist->dialect,
                           .is_equation = here->defining && here->defining->is_equation,
                           .nesting = &builder->nesting,
                           .context = here,
                           .value_of = value_of};
}

/* Nothing is bound while an expression is evaluated, so the pointer stays good. */
static bool evaluate_binding(bg_builder *builder, bg_binding *binding) {
    bool has_unsaid = binding->state == BG_FAULT_UNSAID || (binding->state == BG_KNOWN && binding->has_unsaid_warning);
    if (binding->state == BG_UNREAD || (has_unsaid && !builder->log->muted)) {
        size_t unsaid = builder->log->unsaid;
        place here = {builder, binding->scope, binding};
        bg_vocabulary words = vocabulary_at(&here);
        binding->state = BG_READING;
        bool known = !binding->text.at || bg_evaluate_expression(&words, binding->text, &binding->value);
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

static bool value_of(void *context, bg_span name, bg_operand *value) {
    const place *here = context;
    bg_builder *builder = here->builder;
    bool circular = false;
    for (const bg_scope *in = here->scope; in; in = in->caller) {
        bg_binding *binding = find_binding(builder, in, name);
        if (binding && binding != here->defining)
            warn_if_order_matters(here, binding, name);
        if (binding && binding->state == BG_READING) {
            circular = true; /* unless it is a default such as r={r}, which means the caller's */
        } else if (binding) {
            if (builder->netlist->dialect == BG_QUCS && in != here->scope && !circular)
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
    return bg_named_constant(builder->graph, builder->netlist->dialect, name, value) ||
           not_defined(builder, here->scope, name);
}

bool bg_parameter_value(bg_builder *builder, const bg_scope *scope, bg_span name, bg_operand *value) {
    return value_of(&(place){builder, scope, NULL}, name, value);
}

bool bg_evaluate(bg_builder *builder, const bg_scope *scope, bg_span text, bg_operand *value) {
    place here = {builder, scope, NULL};
    bg_vocabulary words = vocabulary_at(&here);
    return bg_evaluate_expression(&words, text, value);
}

static bool is_defined(void *context, bg_span name) {
    const place *here = context;
    return find_binding(here->builder, here->scope, name) != NULL;
}

bool bg_evaluate_in_goal(bg_builder *builder, bg_span text, bg_operand *value) {
    place here = {builder, &builder->top, NULL};
    bg_vocabulary words = vocabulary_at(&here);
    words.readings = &builder->circuit->readings;
    words.is_defined = is_defined;
    return bg_evaluate_expression(&words, text, value);
}

bool bg_evaluate_real(bg_builder *builder, const bg_scope *scope, bg_span text, bg_unit unit, bg_signal *value) {
    bg_operand operand;
    if (!bg_evaluate(builder, scope, text, &operand))
        return false;
    *value = operand.re;
    return !operand.literal.suffix.length ||
           bg_check_literal(builder->log, builder->netlist->dialect, &operand.literal, unit);
}

bool bg_evaluate_number(bg_builder *builder, bg_span text, bg_unit unit, double *value) {
    bg_signal signal;
    if (!bg_evaluate_real(builder, &builder->top, text, unit, &signal))
        return false;
    *value = bg_nominal(builder->graph, signal);
    return true;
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
        bg_named_value named = {names->entries.items[i].name, binding->text,
                                binding->state == BG_KNOWN ? bg_nominal(builder->graph, binding->value.re) : NAN};
        if (!BG_PUSH(builder->log, builder->circuit->parameters, named))
            return;
    }
}
