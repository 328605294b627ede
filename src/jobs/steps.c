#include "jobs/steps.h"

#include "circuit/circuit.h"

static bool is_set_by_user(const bg_netlist *netlist, bg_span name) {
    const bg_argument *parameter = bg_find_parameter(netlist, name);
    for (size_t i = 0; parameter && i < netlist->settings.count; i++)
        if (netlist->settings.items[i].name.at == parameter->key.at)
            return true;
    return false;
}

/* A label goes into a file's name, so a Qucs parameter's name must not be able to hold a path. */
static bool append_label(bg_log *log, bg_bytes *label, bg_span name, double value) {
    bool done = !label->count || bg_append(log, label, bg_span_of(" "));
    for (size_t i = 0; done && i < name.length && i < 40; i++)
        done = bg_append_format(log, label, "%c", bg_is_name_char(name.at[i]) ? name.at[i] : '_');
    return done && bg_append_format(log, label, "=%s", bg_number(value, 12).text);
}

static bool run_combination(bg_log *log, bg_netlist *netlist, const bg_step *steps, size_t count, size_t run,
                            bg_step_action *each, void *context) {
    bg_bytes label = {0};
    bool done = true;
    for (size_t i = 0; done && i < count; run /= steps[i++].values.count) {
        double value = bg_grid_value(&steps[i].values, run % steps[i].values.count);
        done = bg_netlist_set(netlist, log, (bg_setting){steps[i].name, BG_NOWHERE, value}) &&
               append_label(log, &label, steps[i].name, value);
    }
    done = done && each(context, label.items ? label.items : "");
    free(label.items);
    return done;
}

bool bg_for_each_step(bg_log *log, bg_netlist *netlist, bg_step_action *each, void *context) {
    if (!netlist->steps.first)
        return each(context, "");
    bg_circuit outline;
    bool done = bg_circuit_outline(&outline, log, netlist);
    size_t count = 0, runs = 1;
    for (size_t i = 0; done && i < outline.steps.count; i++)
        if (!is_set_by_user(netlist, outline.steps.items[i].name)) { /* --set pins a stepped parameter */
            runs *= outline.steps.items[i].values.count;
            outline.steps.items[count++] = outline.steps.items[i];
        }
    for (size_t run = 0; done && run < runs; run++)
        done = run_combination(log, netlist, outline.steps.items, count, run, each, context);
    bg_circuit_free(&outline);
    return done;
}
