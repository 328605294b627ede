#include "jobs/overlay.h"

#include "jobs/steps.h"
#include "network/doubts.h"

typedef struct {
    bg_log *log;
    bg_overlay *overlay;
    bg_subject *subject;
    bg_span name;
} addition;

static bool draws(const bg_overlay *overlay, bg_plot_kind kind) {
    for (size_t i = 0; i < overlay->kinds.count; i++)
        if (overlay->kinds.items[i] == kind)
            return true;
    return false;
}

static bool draws_second_column(const bg_overlay *overlay) {
    if (overlay->ports.count == 1)
        return overlay->ports.items[0] == 1;
    for (size_t i = 0; i < overlay->entries.count; i++)
        if (bg_entry_among(&overlay->ports, overlay->entries.items[i]).column == 1)
            return true;
    return !overlay->entries.count &&
           (draws(overlay, BG_PLOT_DB) || draws(overlay, BG_PLOT_VSWR) || draws(overlay, BG_PLOT_SMITH));
}

static bool add_layer(void *context, const char *step) {
    const addition *adding = context;
    bg_log *log = adding->log;
    bg_overlay *overlay = adding->overlay;
    bg_subject *subject = adding->subject;
    if (subject->netlist && !bg_subject_simulate(log, subject, NULL))
        return false;
    bg_layer taken = {.subject = overlay->subjects, .network = subject->network, .spots = subject->spots};
    if (!BG_PUSH(log, overlay->layers, taken))
        return false;
    subject->network = (bg_network){0};
    subject->spots = (bg_spots){0};

    bg_layer *layer = &overlay->layers.items[overlay->layers.count - 1];
    layer->network.noise_points = 0; /* so that picking ports has nothing to warn of */
    bg_number_spots_among(&overlay->ports, &layer->spots);
    if (overlay->ports.count && layer->network.ports > overlay->ports.count) {
        overlay->is_of_device = true;
        if (!bg_pick_ports(&layer->network, log, &overlay->ports))
            return false;
    }
    return bg_append_format(log, &layer->name, "%.*s", BG_SHOW(adding->name)) &&
           bg_append(log, &layer->step, bg_span_of(step));
}

bool bg_overlay_add(bg_log *log, bg_overlay *overlay, bg_subject *subject, bg_span name) {
    addition adding = {log, overlay, subject, name};
    overlay->subjects++;
    if (subject->netlist) {
        subject->how.sweep.with_delays = draws(overlay, BG_PLOT_DELAY);
        return bg_for_each_step(log, subject->netlist, add_layer, &adding);
    }
    if (draws_second_column(overlay))
        bg_subject_check_zeros(log, subject);
    if (draws(overlay, BG_PLOT_DELAY))
        bg_warn_if_coarse(log, BG_NOWHERE, subject->path, &subject->network, &(bg_grid){0});
    return add_layer(&adding, "");
}

/* Spread each netlist's steps over the ramp of colours. */
static void describe_layers(const bg_overlay *overlay, bg_plot_input *inputs) {
    const bg_layer *layers = overlay->layers.items;
    for (size_t first = 0, end = 0; first < overlay->layers.count; first = end) {
        while (end < overlay->layers.count && layers[end].subject == layers[first].subject)
            end++;
        for (size_t i = first; i < end; i++)
            inputs[i] = (bg_plot_input){.name = overlay->subjects > 1 ? layers[i].name.items : "",
                                        .step = layers[i].step.count ? layers[i].step.items : NULL,
                                        .ramp = end - first > 1 ? (double)(i - first) / (double)(end - first - 1) : 0,
                                        .network = layers[i].spots.count ? NULL : &layers[i].network,
                                        .spots = layers[i].spots.count ? &layers[i].spots : NULL};
    }
}

bool bg_overlay_draw(bg_log *log, bg_overlay *overlay, bg_figure *figure) {
    for (size_t i = 0; i < overlay->ports.count; i++)
        overlay->is_of_device = overlay->is_of_device || overlay->ports.items[i] >= overlay->ports.count;
    figure->device_ports = overlay->is_of_device ? &overlay->ports : NULL;
    for (size_t i = 0; i < overlay->entries.count; i++)
        overlay->entries.items[i] = bg_entry_among(&overlay->ports, overlay->entries.items[i]);

    bg_plot_input *inputs;
    if (!BG_NEW(log, inputs, overlay->layers.count))
        return false;
    describe_layers(overlay, inputs);
    bool done = true;
    for (size_t i = 0; done && i < overlay->kinds.count; i++)
        done = bg_chart(log, figure, overlay->kinds.items[i], inputs, overlay->layers.count, &overlay->entries);
    free(inputs);
    return done;
}

void bg_overlay_free(bg_overlay *overlay) {
    for (size_t i = 0; i < overlay->layers.count; i++) {
        bg_layer *layer = &overlay->layers.items[i];
        free(layer->name.items);
        free(layer->step.items);
        free(layer->spots.items);
        bg_network_free(&layer->network);
    }
    free(overlay->layers.items);
    free(overlay->kinds.items);
    free(overlay->ports.items);
    free(overlay->entries.items);
    *overlay = (bg_overlay){0};
}
