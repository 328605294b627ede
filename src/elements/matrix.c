/* An N-port that is given by the entries of one of its matrices, as expressions of the frequency. It makes no noise. */
#include "elements/element.h"

#define KINDS "s|y|z|h|g|a|t"
enum { OF_S, OF_Y, OF_Z };
enum { KIND, Z0 };
#define USAGE "Xname n1 ... nN matrix [kind=" KINDS "] p11= p12= ... [z0=50]"

/* For the two-port kinds from h on: what each row gives, and what each column takes. A letter is a port's voltage, its
 * current inwards or outwards, or the wave that arrives or leaves there. */
static const char *const two_port_terms[][4] = {
    {"v1", "i2", "i1", "v2"}, {"i1", "v2", "v1", "i2"}, {"v1", "i1", "v2", "o2"}, {"b1", "a1", "a2", "b2"}};

typedef struct {
    char letter;
    size_t port;
} term;

static term term_of(int kind, size_t place, bool is_column) {
    if (kind <= OF_Z)
        return (term){(is_column ? "avi" : "biv")[kind], place};
    const char *text = two_port_terms[kind - OF_Z - 1][2 * (size_t)is_column + place];
    return (term){text[0], (size_t)(text[1] - '1')};
}

/* Add the term, times a complex factor, to a row. A current's unknown is that current times the reference. */
static void add_term(const bg_part *part, const bg_unknown *currents, bg_unknown row, term t, bg_signal re,
                     bg_signal im) {
    bg_graph *graph = part->graph;
    bool is_wave = t.letter == 'a' || t.letter == 'b';
    double sign = t.letter == 'o' || t.letter == 'b' ? -1 : 1;
    bg_signal scale = bg_scale(graph, is_wave ? bg_value(part, Z0) : BG_ONE, sign / part->model->reference_ohms);
    if (is_wave || t.letter == 'v')
        bg_add_transfer(part->model, (bg_pair){row}, (bg_pair){part->node[t.port]}, re, im);
    if (t.letter != 'v')
        bg_add_transfer(part->model, (bg_pair){row}, (bg_pair){currents[t.port]}, bg_multiply(graph, re, scale),
                        bg_multiply(graph, im, scale));
}

static bool build(bg_part *part) {
    bg_graph *graph = part->graph;
    size_t n = part->nodes;
    int kind = part->argument[KIND].choice;
    bg_unknown currents[9];
    if (kind > OF_Z && n != 2)
        return bg_misused(part, "is of a kind that only a two-port has", USAGE);
    for (size_t port = 0; port < n; port++) {
        currents[port] = bg_add_inner_unknown(part->model);
        bg_add_transfer(part->model, (bg_pair){part->node[port]}, (bg_pair){currents[port]}, BG_ONE, BG_ZERO);
    }
    for (size_t row = 0; row < n; row++) {
        term given = term_of(kind, row, false);
        double size = given.letter == 'i' ? part->model->reference_ohms : 1;
        add_term(part, currents, currents[row], given, bg_constant(graph, size), BG_ZERO);
        for (size_t column = 0; column < n; column++) {
            const bg_series_value *entry = &part->series[row * n + column];
            add_term(part, currents, currents[row], term_of(kind, column, true), bg_scale(graph, entry->value, -size),
                     bg_scale(graph, entry->imaginary, -size));
        }
    }
    part->model->reciprocal = false;
    return true;
}

const bg_element bg_given_matrix = {
    .name = "matrix",
    .usage = USAGE,
    .fewest_nodes = 1,
    .most_nodes = 9,
    .parameters = {[KIND] = {"kind", .kind = BG_CHOICE, .choices = KINDS}, [Z0] = {"z0", BG_OHMS, BG_POSITIVE, 50}},
    .has_matrix = true,
    .build = build,
};
