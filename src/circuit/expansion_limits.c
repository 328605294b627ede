/* How large the circuit will be, worked out before any of it is expanded. */
#include "circuit/builder.h"

typedef struct {
    enum { UNSEEN, OPEN, MEASURED } state;
    double elements, bytes; /* doubles, since doubling subcircuits soon overflow an integer */
    size_t depth;
} extent;

static double bytes_of(const bg_card *card) {
    double bytes = 16.0 * (card->word_count + card->argument_count);
    for (size_t i = 0; i < card->word_count; i++)
        bytes += (double)card->words[i].length;
    for (size_t i = 0; i < card->argument_count; i++)
        bytes += (double)(card->arguments[i].key.length + card->arguments[i].value.length);
    return bytes + (double)(card->name.length + card->model.length);
}

static bool measure(bg_builder *builder, const bg_definition *definition, extent *extents, size_t depth);

static bool add_instance(bg_builder *builder, const bg_card *card, const bg_definition *called, extent *extents,
                         size_t depth) {
    const extent *inner = &extents[called->number];
    if (inner->state == OPEN)
        return bg_error(builder->log, card->model, "subcircuit '%.*s' is recursive: it contains itself",
                        BG_SHOW(card->model));
    if (!bg_check_limit(builder->log, card->model, BG_LIMIT_SUBCIRCUIT_DEPTH, (double)(depth + inner->depth + 1)))
        return false;
    return inner->state == MEASURED || measure(builder, called, extents, depth + 1);
}

static bool measure(bg_builder *builder, const bg_definition *definition, extent *extents, size_t depth) {
    extent *own = &extents[definition->number];
    own->state = OPEN;
    own->bytes = definition->heading ? bytes_of(definition->heading) : 0;
    BG_EACH_CARD (card, definition->parameters)
        own->bytes += bytes_of(card);
    BG_EACH_CARD (card, definition->substrates)
        own->bytes += bytes_of(card);
    BG_EACH_CARD (card, definition->elements) {
        const bg_definition *called =
            card->element ? NULL : bg_find_subcircuit(builder->netlist, definition, card->model);
        if (called && !add_instance(builder, card, called, extents, depth))
            return false;
        extent inner = called ? extents[called->number] : (extent){0};
        own->elements += 1 + inner.elements;
        own->bytes += bytes_of(card) + inner.bytes;
        if (called && inner.depth >= own->depth)
            own->depth = inner.depth + 1;
        if (!bg_check_limit(builder->log, card->name, BG_LIMIT_ELEMENTS, own->elements) ||
            !bg_check_limit(builder->log, card->name, BG_LIMIT_EXPANDED_BYTES, own->bytes))
            return false;
    }
    own->state = MEASURED;
    return true;
}

bool bg_check_expansion(bg_builder *builder) {
    extent *extents;
    bool fits = BG_NEW(builder->log, extents, builder->netlist->definitions.count) &&
                measure(builder, bg_top(builder->netlist), extents, 0);
    free(extents);
    return fits;
}
