/* A design as a netlist that a person can read and go on from. */
#include "divider/synthesis.h"

#define NUMBER(value) bg_number(value, 9).text
#define MM(metres) bg_number(1e3 * (metres), 6).text

void bg_put_summary(bg_page *page, const bg_request *request) {
    bg_put(page, "Bagley divider, ");
    for (size_t k = 0; k < request->outputs; k++) {
        double part = request->in_db ? 10 * log10(request->weight[k]) : request->weight[k];
        bg_put(page, "%s%s%s", k ? ":" : "", bg_number(part, 5).text, request->in_db ? "dB" : "");
    }
    bg_put(page, " at %s", bg_hertz(request->hz).text);
}

static void put_title(bg_page *page, const bg_request *request) {
    bg_put(page, "* ");
    bg_put_summary(page, request);
    bg_put(page, "\n* Port 1 is the input, and the outputs follow round the ring.\n");
    bg_put(page, ".param f0=%sGHz z0=%s\n", bg_number(request->hz / 1e9, 15).text, NUMBER(request->z0));
}

/* "z", or "z3" where the sections differ. */
static bg_text suffix_of(const bg_ring *ring, size_t section) {
    return ring->uniform ? (bg_text){""} : bg_number((double)bg_own_section(ring, section) + 1, 3);
}

static size_t own_impedances(const bg_ring *ring) {
    return ring->uniform ? 1 : bg_own_sections(ring);
}

static void put_ideal(bg_page *page, const bg_request *request, const bg_ring *ring) {
    for (size_t k = 0; k < own_impedances(ring); k++)
        bg_put(page, ".param z%s=%s\n", suffix_of(ring, k).text, NUMBER(ring->z[k]));
    for (size_t k = 0; k < bg_own_sections(ring); k++)
        bg_put(page, ".param theta%zu=%s\n", k + 1, NUMBER(ring->degrees[k]));
    bg_put(page, "\n");
    for (size_t k = 1; k <= ring->sections; k++)
        bg_put(page, "P%zu n%zu 0 z0={z0}\n", k, k);
    bg_put(page, "\n");
    for (size_t k = 0; k < ring->sections; k++)
        bg_put(page, "T%zu n%zu n%zu z0={z%s} e={theta%zu} f={f0}\n", k + 1, k + 1, (k + 1) % ring->sections + 1,
               suffix_of(ring, k).text, bg_own_section(ring, k) + 1);
    bg_put(page, "\n");
    for (size_t k = 0; k < bg_own_sections(ring); k++)
        bg_put(page, ".tune theta%zu min=%s max=%s\n", k + 1, bg_fixed(floor(0.6 * ring->degrees[k]), 0).text,
               bg_fixed(ceil(1.2 * ring->degrees[k] + 10), 0).text);
    for (size_t k = 0; request->fixed_z == 0 && k < own_impedances(ring); k++)
        bg_put(page, ".tune z%s min=%s max=%s\n", suffix_of(ring, k).text, bg_number(0.7 * ring->z[k], 3).text,
               bg_number(1.4 * ring->z[k], 3).text);
}

static void put_substrate(bg_page *page, const bg_board_values *board) {
    bg_put(page, ".substrate board");
    for (size_t i = 0; bg_substrate.parameters[i].name; i++) {
        const bg_parameter *parameter = &bg_substrate.parameters[i];
        if (board->given[i] && parameter->kind == BG_CHOICE) {
            bg_span choices = bg_span_of(parameter->choices), choice = BG_NOWHERE;
            for (int place = 0; place <= (int)board->value[i]; place++)
                choice = bg_split(&choices, '|');
            bg_put(page, " %s=%.*s", parameter->name, BG_SHOW(choice));
        } else if (board->given[i]) {
            bool is_length = parameter->unit == BG_METRES;
            bg_put(page, " %s=%s%s", parameter->name, bg_number(board->value[i] * (is_length ? 1e3 : 1), 12).text,
                   is_length ? "mm" : "");
        }
    }
    bg_put(page, "\n");
}

/* All of the ring has one radius, so it closes whatever its lengths are tuned to. */
static void put_curvature(bg_page *page, const bg_ring *ring) {
    bg_put(page, "* The ring is a circle, and turns by so many degrees in each metre.\n.param curve={-360/(%zu*wfeed",
           ring->sections);
    for (size_t k = 0; k < ring->sections; k++)
        bg_put(page, "+len%zu", bg_own_section(ring, k) + 1);
    bg_put(page, ")}\n");
}

static void put_microstrip(bg_page *page, const bg_request *request, const bg_ring *ring, bool curved) {
    size_t n = ring->sections;
    bg_put(page, ".param wfeed=%smm lfeed=%smm\n", MM(ring->feed_width), MM(ring->feed_length));
    for (size_t k = 0; k < own_impedances(ring); k++)
        bg_put(page, ".param w%s=%smm ; %s ohm\n", suffix_of(ring, k).text, MM(ring->width[k]),
               bg_fixed(ring->z[k], 2).text);
    bg_put(page, "* Along the ring's centre line, from the edge of one feed to the edge of the next.\n");
    for (size_t k = 0; k < bg_own_sections(ring); k++)
        bg_put(page, ".param len%zu=%smm\n", k + 1, MM(ring->length[k]));
    if (curved)
        put_curvature(page, ring);
    put_substrate(page, request->board);
    for (size_t k = 1; k <= n; k++) {
        bg_put(page, "\nP%zu p%zu 0 z0={z0}\nXfeed%zu p%zu f%zu mlin sub=board w={wfeed} l={lfeed}\n", k, k, k, k, k);
        bg_put(page, "Xtee%zu a%zu b%zu f%zu mtee sub=board w1={w%s} w2={w%s} w3={wfeed}%s\n", k, k, k, k,
               suffix_of(ring, (k + n - 2) % n).text, suffix_of(ring, k - 1).text, curved ? " turn={curve*wfeed}" : "");
        bg_put(page, "Xring%zu b%zu a%zu mlin sub=board w={w%s} l={len%zu}", k, k, k % n + 1,
               suffix_of(ring, k - 1).text, bg_own_section(ring, k - 1) + 1);
        if (curved)
            bg_put(page, " turn={curve*len%zu}", bg_own_section(ring, k - 1) + 1);
        bg_put(page, "\n");
    }
    bg_put(page, "\n");
    for (size_t k = 0; k < bg_own_sections(ring); k++)
        bg_put(page, ".tune len%zu min=%smm max=%smm\n", k + 1, bg_number(600 * ring->length[k], 3).text,
               bg_number(1e3 * (1.2 * ring->length[k] + 2 * ring->feed_width), 3).text);
    for (size_t k = 0; request->fixed_z == 0 && k < own_impedances(ring); k++)
        bg_put(page, ".tune w%s min=%smm max=%smm\n", suffix_of(ring, k).text, bg_number(700 * ring->width[k], 3).text,
               bg_number(1400 * ring->width[k], 3).text);
}

void bg_put_circuit(bg_page *page, const bg_request *request, const bg_ring *ring, bool curved) {
    put_title(page, request);
    if (request->board)
        put_microstrip(page, request, ring, curved);
    else
        put_ideal(page, request, ring);
}

static void put_level(bg_page *page, size_t output) {
    bg_put(page, output + 2 < 10 ? "db(s%zu1)" : "db(s(%zu,1))", output + 2);
}

/* Outputs are set against the first, so that the loss they have in common drops out. */
void bg_put_divider(bg_page *page, const bg_request *request, const bg_design *design) {
    /* A compromise that was asked for is held to what it reaches; a miss keeps the goals that it missed. */
    bg_accuracy granted = design->reached ? design->accuracy : (bg_accuracy){0, 1e-9};
    double tolerance = fmax(request->board ? 0.05 : 0.01, ceil(200 * granted.split_db + 0.1) / 100);
    double match_db = fmax(request->board ? -30 : -40, ceil(200 * log10(granted.match) + 0.1) / 10);
    bg_put_circuit(page, request, &design->ring, true);
    bg_put(page, "\n.goal db(s11) < %s at={f0}\n", bg_number(match_db, 4).text);
    for (size_t k = 1; k < request->outputs; k++) {
        bg_put(page, ".goal ");
        put_level(page, k);
        bg_put(page, " - db(s21) = %s at={f0} tol=%s\n",
               bg_fixed(10 * log10(request->weight[k] / request->weight[0]), 4).text, bg_number(tolerance, 4).text);
    }
    bg_put(page, "\n.sp lin 201 {f0/2} {f0*1.5}\n");
}
