/* Each pin is its reference resistor, fed by a current that makes the outgoing wave. That wave is the voltage of a node
 * b, so the incoming wave is the pin's voltage less b. It drives one capacitor for each pole, and their voltages sum
 * into the b nodes. */
#include "macromodel/macromodel.h"

#include "base/constants.h"

#include <math.h>

#define VALUE(x) bg_number(x, 15).text

/* Each state is scaled by its pole's size, so that all conductances are near 1 S. */
static void put_states(bg_page *page, const bg_macromodel *model, size_t port) {
    for (size_t k = 1; k <= model->order; k++) {
        double complex pole = model->poles[k - 1];
        double size = cabs(pole), turn = cimag(pole);
        bg_put(page, "C%zu_%zu x%zu_%zu 0 %s\nR%zu_%zu x%zu_%zu 0 %s\n", port, k, port, k,
               VALUE(1 / (2 * BG_PI * model->hz * size)), port, k, port, k, VALUE(size / -creal(pole)));
        if (turn >= 0)
            bg_put(page, "Gin%zu_%zu 0 x%zu_%zu p%zu b%zu %d\n", port, k, port, k, port, port, turn > 0 ? 2 : 1);
        if (turn != 0)
            bg_put(page, "Gx%zu_%zu 0 x%zu_%zu x%zu_%zu 0 %s\n", port, k, port, k, port, turn > 0 ? k + 1 : k - 1,
                   VALUE(turn / size));
    }
}

static void put_outgoing(bg_page *page, const bg_macromodel *model, const double *ohms, size_t port) {
    for (size_t from = 1; from <= model->ports; from++) {
        const double *factors = model->matrices + ((port - 1) * model->ports + from - 1) * (model->order + 1);
        double scale = sqrt(ohms[port - 1] / ohms[from - 1]);
        for (size_t k = 1; k <= model->order; k++)
            if (factors[k - 1] != 0)
                bg_put(page, "G%zu_%zu_%zu 0 b%zu x%zu_%zu 0 %s\n", port, from, k, port, from, k,
                       VALUE(scale * factors[k - 1] / cabs(model->poles[k - 1])));
        if (factors[model->order] != 0)
            bg_put(page, "Gd%zu_%zu 0 b%zu p%zu b%zu %s\n", port, from, port, from, from,
                   VALUE(scale * factors[model->order]));
    }
}

void bg_put_subcircuit(bg_page *page, const bg_macromodel *model, const double *ohms, const char *name) {
    bg_put(page, ".subckt %s", name);
    for (size_t port = 1; port <= model->ports; port++)
        bg_put(page, "%s p%zu", port % 16 ? "" : "\n+", port);
    bg_put(page, "\n");
    for (size_t port = 1; port <= model->ports; port++) {
        bg_put(page, "* Port %zu\nRp%zu p%zu 0 %s\nGp%zu 0 p%zu b%zu 0 %s\nRb%zu b%zu 0 1\n", port, port, port,
               VALUE(ohms[port - 1]), port, port, port, VALUE(2 / ohms[port - 1]), port, port);
        put_states(page, model, port);
        put_outgoing(page, model, ohms, port);
    }
    bg_put(page, ".ends %s\n", name);
}
