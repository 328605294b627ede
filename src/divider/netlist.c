/* A design's elements, as a netlist that a person can read and go on from. */
#include "divider/synthesis.h"

#include "base/constants.h"

#define NUMBER(value) bg_number(value, 9).text
#define MM(metres) bg_number(1e3 * (metres), 6).text

void bg_put_summary(bg_page *page, const bg_request *request) {
    bg_put(page, "Bagley divider, ");
    for (size_t k = 0; k < request->outputs; k++) {
        double part = request->in_db ? 10 * log10(request->weight[k]) : request->weight[k];
        bg_put(page, "%s%s%s", k ? ":" : "", bg_number(part, 5).text, request->in_db ? "dB" : "");
    }
    if (request->first_hz < request->last_hz)
        bg_put(page, " from %s to %s", bg_hertz(request->first_hz).text, bg_hertz(request->last_hz).text);
    else
        bg_put(page, " at %s", bg_hertz(request->hz).text);
}

static void put_title(bg_page *page, const bg_request *request) {
    bg_put(page, "* ");
    bg_put_summary(page, request);
    bg_put(page, "\n* Port 1 is the input, and the outputs follow round the ring.\n");
    if (request->by_fields)
        bg_put(page,
               "* Its sizes are those that the field solver needs, so give --field to run, yield and optimize.\n");
    bg_put(page, ".param f0=%sGHz z0=%s\n", bg_number(request->hz / 1e9, 15).text, NUMBER(request->z0));
}

static size_t own_impedances(const bg_ring *ring) {
    return ring->uniform ? 1 : bg_own_sections(ring);
}

/* Ports count from 1 here, as in the netlist. Returns the number in the name of its delay, or 0 if it has none. */
static size_t delay_of(const bg_ring *ring, size_t port) {
    return port > 1 && ring->delay[port - 2].degrees != 0 ? bg_own_output(ring, port - 2) + 2 : 0;
}

static void put_ideal_parameters(bg_page *page, const bg_ring *ring) {
    for (size_t k = 0; k < own_impedances(ring); k++)
        bg_put(page, ".param z%s=%s\n", bg_impedance_suffix(ring, k).text, NUMBER(ring->z[k]));
    for (size_t k = 0; k < bg_own_sections(ring); k++)
        bg_put(page, ".param theta%zu=%s\n", k + 1, NUMBER(ring->degrees[k]));
    for (size_t k = 0; k < ring->matching; k++)
        bg_put(page, ".param zmatch%zu=%s ematch%zu=%s\n", k + 1, NUMBER(ring->match[k].z), k + 1,
               NUMBER(ring->match[k].degrees));
    for (size_t port = 2; port <= ring->sections; port++)
        if (delay_of(ring, port) == port)
            bg_put(page, ".param delay%zu=%s\n", port, NUMBER(ring->delay[port - 2].degrees));
    bg_put(page, "* Factors on every line's impedance and angle, which stand for the errors of a board.\n"
                 ".param kz=1 ke=1\n\n");
}

static void put_ideal(bg_page *page, const bg_ring *ring) {
    put_ideal_parameters(page, ring);
    for (size_t k = 1; k <= ring->sections; k++)
        bg_put(page, "P%zu %c%zu 0 z0={z0}\n", k, (k == 1 && ring->matching) || delay_of(ring, k) ? 'p' : 'n', k);
    bg_put(page, "\n");
    for (size_t k = 0; k < ring->sections; k++)
        bg_put(page, "T%zu n%zu n%zu z0={kz*z%s} e={ke*theta%zu} f={f0}\n", k + 1, k + 1, (k + 1) % ring->sections + 1,
               bg_impedance_suffix(ring, k).text, bg_own_section(ring, k) + 1);
    for (size_t k = 1; k <= ring->matching; k++) {
        bool is_last = k == ring->matching;
        bg_put(page, "Tmatch%zu %c%zu %c%zu z0={kz*zmatch%zu} e={ke*ematch%zu} f={f0}\n", k, k == 1 ? 'n' : 'm',
               k == 1 ? 1 : k - 1, is_last ? 'p' : 'm', is_last ? 1 : k, k, k);
    }
    for (size_t k = 2; k <= ring->sections; k++)
        if (delay_of(ring, k))
            bg_put(page, "Tfeed%zu n%zu p%zu z0={kz*z0} e={ke*delay%zu} f={f0}\n", k, k, k, delay_of(ring, k));
}

static void put_substrate(bg_page *page, const bg_board_values *board) {
    bg_put(page, "* The board. Etching takes `etch` off the width of every line.\n.param er=%s h=%smm etch=0um\n",
           bg_number(board->value[BG_KEY_ER], 12).text, bg_number(1e3 * board->value[BG_KEY_H], 12).text);
    bg_put(page, ".substrate board%s%s er={er} h={h}", board->laminate ? " laminate=" : "",
           board->laminate ? board->laminate->name : "");
    for (size_t i = 0; bg_substrate.parameters[i].name; i++) {
        const bg_parameter *parameter = &bg_substrate.parameters[i];
        if (!board->given[i] || i == BG_KEY_ER || i == BG_KEY_H)
            continue;
        if (parameter->kind == BG_CHOICE) {
            bg_span choices = bg_span_of(parameter->choices), choice = BG_NOWHERE;
            for (int place = 0; place <= (int)board->value[i]; place++)
                choice = bg_split(&choices, '|');
            bg_put(page, " %s=%.*s", parameter->name, BG_SHOW(choice));
        } else {
            bool is_length = parameter->unit == BG_METRES;
            bg_put(page, " %s=%s%s", parameter->name, bg_number(board->value[i] * (is_length ? 1e3 : 1), 12).text,
                   is_length ? "mm" : "");
        }
    }
    bg_put(page, "\n");
}

/* All of the ring has one radius, so it closes whatever its lengths are tuned to. */
static void put_curvature(bg_page *page, const bg_ring *ring) {
    bg_put(page, "* The ring is a circle, and turns by so many degrees in each metre.\n.param curve={-360/(%s%zu*wfeed",
           ring->matching ? "wmatch1+" : "", ring->sections - (ring->matching > 0));
    for (size_t k = 0; k < ring->sections; k++)
        bg_put(page, "+len%zu", bg_own_section(ring, k) + 1);
    bg_put(page, ")}\n");
}

static void put_board_parameters(bg_page *page, const bg_ring *ring) {
    bg_put(page, ".param wfeed=%smm lfeed=%smm\n", MM(ring->feed_width), MM(ring->feed_length));
    for (size_t k = 0; k < own_impedances(ring); k++)
        bg_put(page, ".param w%s=%smm ; %s ohm\n", bg_impedance_suffix(ring, k).text, MM(ring->width[k]),
               bg_fixed(ring->z[k], 2).text);
    bg_put(page, "* Along the ring's centre line, from the edge of one feed to the edge of the next.\n");
    for (size_t k = 0; k < bg_own_sections(ring); k++)
        bg_put(page, ".param len%zu=%smm\n", k + 1, MM(ring->length[k]));
    for (size_t k = 0; k < ring->matching; k++)
        bg_put(page, "%s.param lmatch%zu=%smm wmatch%zu=%smm ; %s ohm\n",
               k ? "" : "* The matching sections, from the ring towards port 1.\n", k + 1, MM(ring->match[k].length),
               k + 1, MM(ring->match[k].width), bg_fixed(ring->match[k].z, 2).text);
    const char *heading = "* What these feeds have beyond lfeed, to bring the outputs to one phase.\n";
    for (size_t port = 2; port <= ring->sections; port++)
        if (delay_of(ring, port) == port) {
            bg_put(page, "%s.param delay%zu=%smm\n", heading, port, MM(ring->delay[port - 2].length));
            heading = "";
        }
}

static void put_bump(bg_page *page, const bg_ring *ring) {
    const bg_meander *meander = NULL;
    for (size_t k = 0; k + 1 < ring->sections; k++)
        meander = ring->delay[k].meander.bumps ? &ring->delay[k].meander : meander;
    if (meander)
        bg_put(page,
               "\n* One bump of a meander, which is 4*arc + 2*leg long.\n.param arc=%smm\n"
               ".subckt bump a f leg=1mm turn=90\n"
               "X1 a b mlin sub=board w={wfeed-etch} l={arc} turn={turn}\n"
               "X2 b c mlin sub=board w={wfeed-etch} l={leg}\n"
               "X3 c d mlin sub=board w={wfeed-etch} l={2*arc} turn={-2*turn}\n"
               "X4 d e mlin sub=board w={wfeed-etch} l={leg}\n"
               "X5 e f mlin sub=board w={wfeed-etch} l={arc} turn={turn}\n.ends\n",
               MM(BG_PI / 2 * meander->radius));
}

static void put_meander(bg_page *page, const bg_ring *ring, size_t port) {
    const bg_meander *meander = &ring->delay[port - 2].meander;
    bg_put(page, "Xroot%zu f%zu m%zu_0 mlin sub=board w={wfeed-etch} l=%smm\n", port, port, port, MM(meander->root));
    for (size_t i = 1; i <= meander->bumps; i++)
        bg_put(page, "Xbump%zu_%zu m%zu_%zu m%zu_%zu bump leg=%smm turn=%d\n", port, i, port, i - 1, port, i,
               MM(meander->leg), meander->to_the_left ? 90 : -90);
    bg_put(page, "Xfeed%zu p%zu m%zu_%zu mlin sub=board w={wfeed-etch} l={lfeed+delay%zu-%smm-%zu*(4*arc+2*%smm)}\n",
           port, port, port, meander->bumps, delay_of(ring, port), MM(meander->root), meander->bumps, MM(meander->leg));
}

static void put_matching(bg_page *page, const bg_ring *ring) {
    bg_put(page, "Xfeed1 p1 s%zu mlin sub=board w={wfeed-etch} l={lfeed}\n", ring->matching);
    for (size_t k = ring->matching; k; k--) {
        bg_put(page, "Xstep%zu s%zu m%zu mstep sub=board w1={w%s%s-etch} w2={wmatch%zu-etch}\n", k, k, k,
               k == ring->matching ? "feed" : "match", k == ring->matching ? "" : bg_number((double)k + 1, 3).text, k);
        bg_put(page, "Xmatch%zu m%zu %c%zu mlin sub=board w={wmatch%zu-etch} l={lmatch%zu}\n", k, k, k > 1 ? 's' : 'f',
               k > 1 ? k - 1 : 1, k, k);
    }
}

static void put_feed(bg_page *page, const bg_request *request, const bg_ring *ring, size_t port) {
    /* The lines to the connectors must not undo the feeds' work. */
    bg_put(page, "\nP%zu p%zu 0 z0={z0}%s\n", port, port, port > 1 && request->equal_phase ? " equal=yes" : "");
    if (port == 1 && ring->matching)
        put_matching(page, ring);
    else if (port > 1 && ring->delay[port - 2].meander.bumps)
        put_meander(page, ring, port);
    else
        bg_put(page, "Xfeed%zu p%zu f%zu mlin sub=board w={wfeed-etch} l={lfeed%s%s}\n", port, port, port,
               delay_of(ring, port) ? "+delay" : "",
               delay_of(ring, port) ? bg_number((double)delay_of(ring, port), 3).text : "");
}

/* Etching moves no centre line, so what a tee loses by it the next section gains. */
static void put_microstrip(bg_page *page, const bg_request *request, const bg_ring *ring, bool curved) {
    size_t n = ring->sections;
    put_board_parameters(page, ring);
    if (curved)
        put_curvature(page, ring);
    put_substrate(page, request->board);
    put_bump(page, ring);
    for (size_t k = 1; k <= n; k++) {
        const char *branch = k == 1 && ring->matching ? "wmatch1" : "wfeed";
        size_t own = bg_own_section(ring, k - 1) + 1;
        put_feed(page, request, ring, k);
        bg_put(page, "Xtee%zu a%zu b%zu f%zu mtee sub=board w1={w%s-etch} w2={w%s-etch} w3={%s-etch}", k, k, k, k,
               bg_impedance_suffix(ring, (k + n - 2) % n).text, bg_impedance_suffix(ring, k - 1).text, branch);
        if (curved)
            bg_put(page, " turn={curve*(%s-etch)}", branch);
        bg_put(page, "\nXring%zu b%zu a%zu mlin sub=board w={w%s-etch} l={len%zu+etch}", k, k, k % n + 1,
               bg_impedance_suffix(ring, k - 1).text, own);
        if (curved)
            bg_put(page, " turn={curve*(len%zu+etch)}", own);
        bg_put(page, "\n");
    }
}

void bg_put_circuit(bg_page *page, const bg_request *request, const bg_ring *ring, bool curved) {
    put_title(page, request);
    if (request->board)
        put_microstrip(page, request, ring, curved);
    else
        put_ideal(page, ring);
}
