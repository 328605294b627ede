/* Under --field, strips and their vias are drawn and not built, and the field solver stands in for them. */
#include "circuit/builder.h"

#include "elements/section.h"
#include "field/block.h"

bool bg_build_or_draw(bg_builder *builder, const bg_element *element, bg_part *part) {
    const bg_build_options *options = builder->options;
    bool is_copper = element->kind == BG_STRIP || element->kind == BG_VIA, is_solved = options->by_fields && is_copper;
    for (size_t i = 0; is_solved && i < BG_COUNT(part->board.values); i++)
        if (bg_stage_of(part->graph, part->board.values[i]) == BG_SWEPT)
            return bg_error(part->log, part->name,
                            "the substrate of %.*s depends on the frequency, which --field cannot follow\nuse "
                            "dielectric=djordjevic",
                            BG_SHOW(part->name));
    if (is_copper && options->purpose != BG_ALL_FIXED && bg_part_varies(part))
        builder->circuit->copper_varies = true;
    if (is_solved && options->purpose == BG_FOR_REUSE && bg_part_varies(part))
        return bg_error(
            part->log, part->name,
            "the copper of %.*s would change, so its fields cannot be prepared\nrun it afresh for each value",
            BG_SHOW(part->name));
    if (!is_solved && !element->build(part))
        return false;
    if (!is_solved && part->nodes && !element->knows_layers && !options->with_copper)
        bg_warn_if_layered(part, element);
    if ((!options->with_copper && !options->by_fields) || !part->nodes || element == &bg_port_element)
        return true;
    if (is_solved && element->kind == BG_VIA &&
        !BG_PUSH(builder->log, builder->vias, (bg_waiting_part){*part, element, builder->model->pieces.count}))
        return false;
    if (!bg_draw_part(part, element))
        return false;
    bool is_coplanar = builder->model->pieces.items[builder->model->pieces.count - 1].ground_gap > 0;
    if (is_copper && !is_solved)
        bg_warn_if_not_drawn(part, is_coplanar);
    return !is_solved || bg_check_fields_apply(part, is_coplanar);
}

/* A via that stands on no strip keeps its circuit model. */
static bool build_lone_vias(bg_builder *builder, bool *has_strips) {
    bg_model *model = builder->model;
    bool *has_strip;
    if (!BG_NEW(builder->log, has_strip, model->unknowns.count))
        return false;
    for (size_t k = 0; k < model->pieces.count; k++)
        for (size_t i = 0; model->pieces.items[k].kind == BG_STRIP && i < model->pieces.items[k].pins; i++)
            *has_strips = has_strip[model->pieces.items[k].pin[i].node] = true;
    has_strip[BG_GROUND] = false;
    for (size_t i = 0; i < builder->vias.count; i++) {
        bg_waiting_part *via = &builder->vias.items[i];
        const bg_piece *piece = &model->pieces.items[via->piece];
        model->building = piece->place;
        if (piece->kind != BG_VIA || !has_strip[piece->pin[0].node])
            via->element->build(&via->part);
    }
    free(has_strip);
    return !builder->log->status;
}

bool bg_solve_copper(bg_builder *builder) {
    bool has_strips = false;
    if (!builder->options->by_fields)
        return true;
    if (!build_lone_vias(builder, &has_strips))
        return false;
    bg_set_temperature(builder->model, builder->celsius);
    if (has_strips)
        return bg_add_solved_layout(builder->model);
    if (!builder->model->has_own_copper)
        bg_warn(builder->log, BG_NOWHERE, "the circuit has no microstrip, so --field changes nothing");
    return true;
}
