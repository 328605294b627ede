/* SPICE's .model cards for resistors, capacitors, inductors and lossy lines. An element's own values win. */
#include "circuit/builder.h"

#define VALUE_KEYS "r|res|resistance|c|cap|capacitance|l|ind|inductance"
/* What does not bear on small signals at no bias, or on an exact line. */
#define WITHOUT_EFFECT                                                                                                 \
    "vc1|vc2|il1|il2|kf|af|dev|lot|bv_max|mfg|rel|abs|nocontrol|steplimit|nosteplimit|lininterp|mixedinterp|"          \
    "compactrel|compactabs|truncnr|truncdontcut"

static bool suits(const bg_element *element, bg_span kind) {
    return bg_is_one_of(kind, element == &bg_resistor    ? "r|res"
                              : element == &bg_capacitor ? "c|cap"
                              : element == &bg_inductor  ? "l|ind"
                                                         : "ltra");
}

/* The place of the argument that names the model: before the value or after it. */
static size_t find_model(const bg_builder *builder, const bg_scope *scope, const bg_card *card, const bg_card **model) {
    for (size_t i = 0; i < card->argument_count && i < 2; i++) {
        const bg_argument *argument = &card->arguments[i];
        bool may_name = !argument->key.length || (!i && bg_is_letter(argument->value.at[0]));
        *model = may_name
                     ? bg_find_named(builder->netlist, &builder->netlist->models, scope->definition, argument->value)
                     : NULL;
        if (*model && suits(card->element, (*model)->model))
            return i;
    }
    return SIZE_MAX;
}

/* Our key for one of the model's, or nothing. Beside an element's own value, PSpice's is a factor and ngspice's is
 * idle. */
static bg_span translate(bg_builder *builder, const bg_card *card, const bg_card *model, bg_span key) {
    if (card->element == &bg_rlcg)
        return bg_is_one_of(key, WITHOUT_EFFECT) ? BG_NOWHERE : key;
    if (bg_is_one_of(key, VALUE_KEYS) && !bg_argument_of(card, VALUE_KEYS).at)
        return (bg_span){card->element->parameters[0].name, 1};
    if (bg_is_one_of(key, VALUE_KEYS))
        return model->model.length == 3 && builder->netlist->dialect != BG_NGSPICE ? bg_span_of("scale") : BG_NOWHERE;
    if (bg_is_one_of(key, "tc1|tc2|tnom"))
        return bg_is(key, "tc1") && bg_argument_of(card, "tc").at ? BG_NOWHERE : key;
    if (bg_is_one_of(key, "t_measured|t_abs|t_rel_global"))
        return bg_span_of(bg_is(key, "t_abs") ? "temp" : bg_is(key, "t_measured") ? "tnom" : "dtemp");
    if (key.length && !bg_is_one_of(key, WITHOUT_EFFECT))
        bg_warn(builder->log, key, "the model's '%.*s' is not supported, and is ignored", BG_SHOW(key));
    return BG_NOWHERE;
}

static bool has_key(const bg_card *card, bg_span key) {
    for (size_t i = 0; i < card->argument_count; i++)
        if (bg_same(card->arguments[i].key, key))
            return true;
    return false;
}

const bg_card *bg_apply_device_model(bg_builder *builder, const bg_scope *scope, const bg_card *card) {
    const bg_element *element = card->element;
    const bg_card *model;
    bool may_have =
        element == &bg_resistor || element == &bg_capacitor || element == &bg_inductor || element == &bg_rlcg;
    size_t place =
        may_have && builder->netlist->models.entries.count ? find_model(builder, scope, card, &model) : SIZE_MAX;
    if (place == SIZE_MAX)
        return card;
    bg_card *merged;
    bg_argument *arguments;
    if (!BG_ARENA_NEW(builder->log, &builder->model->arena, merged, 1) ||
        !BG_ARENA_NEW(builder->log, &builder->model->arena, arguments, card->argument_count + model->argument_count))
        return NULL;
    *merged = *card;
    merged->arguments = arguments;
    merged->argument_count = 0;
    for (size_t i = 0; i < card->argument_count; i++)
        if (i != place)
            arguments[merged->argument_count++] = card->arguments[i];
    if (place == 0 && merged->argument_count && !arguments[0].key.length)
        arguments[0].key = card->arguments[0].key;
    for (size_t i = 0; i < model->argument_count; i++) {
        bg_span key = translate(builder, merged, model, model->arguments[i].key);
        if (key.length && !has_key(merged, key))
            arguments[merged->argument_count++] = (bg_argument){key, model->arguments[i].value};
    }
    return merged;
}
