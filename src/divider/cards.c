/* What follows the elements in a design's netlist: what may be tuned, what scatters, the goals and the sweep. */
#include "divider/synthesis.h"

/* For a material that is not named: this share of its permittivity. */
#define USUAL_ER_TOLERANCE "2%"

/* Rounded towards the value, so that no limit is passed. One that is as good as at the value gets the value's digits.
 */
static bg_text bound_of(double bound, double value, int digits) {
    double step = bound != 0 ? pow(10, floor(log10(fabs(bound))) - 3) : 1;
    if (fabs(value - bound) <= step)
        return bg_number(bound, digits);
    return bg_number(step * (bound < value ? ceil(bound / step - 1e-6) : floor(bound / step + 1e-6)), 4);
}

void bg_put_tunes(bg_page *page, const bg_request *request, const bg_ring *ring) {
    bg_ring copy = *ring;
    bg_size_to_tune sizes[BG_MOST_VARIABLES];
    size_t count = bg_list_sizes(request, &copy, sizes);
    double scale = request->board ? 1e3 : 1;
    const char *unit = request->board ? "mm" : "";
    bg_put(page, "\n");
    for (const bg_size_to_tune *size = sizes; size < sizes + count; size++) {
        double value = scale * *size->value;
        int digits = request->board ? 6 : 9;
        bg_put(page, ".tune %s min=%s%s max=%s%s\n", size->name, bound_of(scale * size->lowest, value, digits).text,
               unit, bound_of(scale * size->highest, value, digits).text, unit);
    }
}

static void put_spreads(bg_page *page, const bg_request *request) {
    if (!request->board) {
        bg_put(page, "\n.vary kz tol=2%%\n.vary ke tol=1%%\n");
        return;
    }
    const bg_known_laminate *laminate = request->board->laminate;
    bg_put(page, "\n.vary er tol=%s\n.vary h tol=5%%\n.vary etch tol=25um\n",
           laminate ? bg_number(laminate->er_tolerance, 4).text : USUAL_ER_TOLERANCE);
}

static bg_text output_entry(size_t output) {
    bg_text text = {""};
    bg_entry_name name = bg_name_entry((bg_entry){output + 1, 0});
    name.text[0] = 's';
    memcpy(text.text, name.text, sizeof name.text);
    return text;
}

/* Outputs are set against the first, so that the loss they have in common drops out. */
static void put_exact_goals(bg_page *page, const bg_request *request, const bg_design *design) {
    /* A compromise that was asked for is held to what it reaches; a miss keeps the goals that it missed. */
    bg_accuracy granted = design->reached ? design->accuracy : (bg_accuracy){0, 1e-9};
    double tolerance = fmax(request->board ? 0.05 : 0.01, ceil(200 * granted.split_db + 0.1) / 100);
    double match_db = fmax(request->board ? -30 : -40, ceil(200 * log10(granted.match) + 0.1) / 10);
    bg_put(page, "\n.goal db(s11) < %s at={f0}\n", bg_number(match_db, 4).text);
    for (size_t k = 1; k < request->outputs; k++)
        bg_put(page, ".goal db(%s) - db(s21) = %s at={f0} tol=%s\n", output_entry(k).text,
               bg_fixed(10 * log10(request->weight[k] / request->weight[0]), 4).text, bg_number(tolerance, 4).text);
}

/* The weight makes a miss of the whole ripple count as much as twice the reflection that is allowed. */
static void put_band_goals(bg_page *page, const bg_request *request) {
    bool has_band = request->first_hz < request->last_hz;
    const char *where = has_band ? "from={flow} to={fhigh} points=21" : "at={f0}";
    bg_put(page, "\n");
    if (has_band)
        bg_put(page, ".param flow=%sGHz fhigh=%sGHz\n", bg_number(request->first_hz / 1e9, 15).text,
               bg_number(request->last_hz / 1e9, 15).text);
    bg_put(page, ".goal db(s11) < %s %s\n", bg_number(bg_decibels(request->limits.match), 6).text, where);
    for (size_t k = 0; k < request->outputs; k++)
        bg_put(page, ".goal share_db(%zu) = %s tol=%s %s weight=%s\n", k + 2, bg_fixed(bg_share_db(request, k), 4).text,
               bg_number(request->limits.split_db, 6).text, where,
               bg_number(pow(6 / request->limits.split_db, 2), 2).text);
}

/* Each is held to half a degree of the first, so that no two are more than one apart. */
static void put_phase_goals(bg_page *page, const bg_request *request) {
    for (size_t k = 1; k < request->outputs; k++)
        bg_put(page, ".goal phase(%s/s21) = 0 at={f0} tol=%s\n", output_entry(k).text,
               request->outputs > 2 ? "0.5" : "1");
}

/* As a share of the design frequency, to either side. The field solver's time grows with the band, so it gets less. */
static double sweep_reach(const bg_request *request) {
    double band = fmax(request->hz - request->first_hz, request->last_hz - request->hz) / request->hz;
    return fmin(fmax(request->by_fields ? 0.2 : 0.5, ceil(25 * band) / 20), 1);
}

void bg_put_divider(bg_page *page, const bg_request *request, const bg_design *design) {
    bg_put_circuit(page, request, &design->ring, true);
    bg_put_tunes(page, request, &design->ring);
    put_spreads(page, request);
    if (bg_has_limits(request))
        put_band_goals(page, request);
    else
        put_exact_goals(page, request, design);
    if (request->equal_phase)
        put_phase_goals(page, request);
    double reach = sweep_reach(request);
    bg_put(page, "\n.sp lin 201 {f0*%s} {f0*%s}\n", bg_number(1 - reach, 4).text, bg_number(1 + reach, 4).text);
}
