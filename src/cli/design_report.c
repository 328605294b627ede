/* The tables that bagley design prints. */
#include "cli/cli.h"

#define MM(metres) bg_fixed(1e3 * (metres), 3).text

#define FAIR_YIELD 0.9

static void print_line(FILE *to, const bg_request *request, bg_divider_line line) {
    fprintf(to, " %8s %9s", bg_fixed(line.z, 2).text, bg_fixed(line.degrees, 2).text);
    if (request->board)
        fprintf(to, " %9s %10s", MM(line.width), MM(line.length));
    fputc('\n', to);
}

static void print_sections(FILE *to, const bg_request *request, const bg_ring *ring) {
    fprintf(to, "section   ports       ohm   degrees%s\n", request->board ? "  width mm  length mm" : "");
    for (size_t k = 0; k < ring->sections; k++) {
        fprintf(to, "%-7zu %3zu - %-2zu", k + 1, k + 1, (k + 1) % ring->sections + 1);
        print_line(to, request, (bg_divider_line){ring->z[k], ring->degrees[k], ring->width[k], ring->length[k]});
    }
    for (size_t k = 0; k < ring->matching; k++) {
        fprintf(to, "match %-10zu", k + 1);
        print_line(to, request, ring->match[k]);
    }
    for (size_t k = 0; k < request->outputs; k++)
        if (ring->delay[k].degrees != 0) {
            fprintf(to, "delay %-10zu", k + 2);
            print_line(to, request,
                       (bg_divider_line){request->z0, ring->delay[k].degrees, ring->feed_width, ring->delay[k].length});
        }
    if (request->board)
        fprintf(to,
                "%-16s %8s %9s %9s %10s\nDegrees are between the feeds' centres, and lengths between their edges.\n",
                "feeds", bg_fixed(request->z0, 2).text, "", MM(ring->feed_width), MM(ring->feed_length));
}

static void print_size(FILE *to, const bg_request *request, const bg_ring *ring) {
    double total = 0, matching = 0, classic = 180.0 * (double)request->outputs;
    for (size_t k = 0; k < ring->sections; k++)
        total += ring->degrees[k];
    for (size_t k = 0; k < ring->matching; k++)
        matching += ring->match[k].degrees;
    fprintf(to, "size          %s degrees round, %s %% of the classic ring's %s", bg_fixed(total, 1).text,
            bg_fixed(100 * total / classic, 0).text, bg_fixed(classic, 0).text);
    if (ring->matching)
        fprintf(to, "; and %s degrees of matching", bg_fixed(matching, 1).text);
    fputc('\n', to);
}

static bg_text return_loss(double match) {
    return bg_fixed(fmin(80, -bg_decibels(match)), 1);
}

static void print_worst(FILE *to, const char *name, const char *spread, const bg_worst *worst, bool with_phase) {
    fprintf(to, "%-6s %-12s %8s %15s", name, spread, bg_fixed(worst->accuracy.split_db, 3).text,
            return_loss(worst->accuracy.match).text);
    if (with_phase)
        fprintf(to, " %13s", bg_fixed(worst->phase_spread, 2).text);
    fputc('\n', to);
}

static void print_sensitivity(FILE *to, const bg_design_job *job) {
    const bg_request *request = job->request;
    const bg_divider_report *report = &job->report;
    fprintf(to, "\nsensitivity: the worst %s\n%-6s %-12s %8s %15s%s\n",
            request->first_hz < request->last_hz ? "over the band" : "at the design frequency", "", "off by",
            "split dB", "return loss dB", request->equal_phase ? "  phase spread" : "");
    print_worst(to, "", "nothing", &report->worst, request->equal_phase);
    for (const bg_sensitivity *s = report->sensitivity; s < report->sensitivity + report->sensitivities; s++)
        print_worst(to, s->name, s->spread.text, &s->worst, request->equal_phase);
    fprintf(to, "With all of these at once, %s %% of boards meet the netlist's goals.\n",
            bg_fixed(100 * job->yield, 0).text);
    if (job->design.reached && bg_has_limits(request) && job->yield < FAIR_YIELD)
        fprintf(to, "bagley optimize --yield%s may raise that; so may a design for tighter limits than you need.\n",
                request->by_fields ? " --field" : "");
}

static void print_band(FILE *to, const bg_request *request, const char *label, const bg_bandwidth *band) {
    fprintf(to, "%-13s ", label);
    if (band->exists) {
        double middle = request->first_hz < request->last_hz ? (request->first_hz + request->last_hz) / 2 : request->hz;
        double percent = 100 * (band->last_hz - band->first_hz) / middle;
        int extra_digits = (percent < 1) + (percent < 0.1);
        fprintf(to, "%s to %s (%s%s %%)", bg_quantity(band->first_hz, 4 + 2 * extra_digits, "Hz").text,
                bg_quantity(band->last_hz, 4 + 2 * extra_digits, "Hz").text, band->is_wider ? "at least " : "",
                bg_fixed(percent, 1 + extra_digits).text);
    } else {
        fputs("none", to);
    }
    fprintf(to, " with %s dB of return loss", bg_number(band->return_loss_db, 4).text);
    if (isfinite(band->split_db))
        fprintf(to, " and the split within %s dB", bg_number(band->split_db, 3).text);
    fputc('\n', to);
}

void cli_print_design(FILE *to, const bg_design_job *job) {
    const bg_request *request = job->request;
    const bg_divider_report *report = &job->report;
    bool has_band = request->first_hz < request->last_hz;
    double match = report->accuracy.match;
    print_sections(to, request, &job->design.ring);
    fputc('\n', to);
    cli_print_laminate(to, "laminate      ", request->board);
    if (job->field_solves)
        fprintf(to, "fields        solved %zu time%s; the figures below are theirs\n", job->field_solves,
                job->field_solves > 1 ? "s" : "");
    print_size(to, request, &job->design.ring);
    fprintf(to, "split         within %s dB, after a common loss of %s dB\n",
            bg_fixed(report->accuracy.split_db, 3).text, bg_fixed(report->common_loss_db, 3).text);
    fprintf(to, "return loss   %s%s dB at the input; %s dB at the worst output\n", match < 1e-4 ? "over " : "",
            return_loss(match).text, return_loss(report->output_reflection).text);
    if (has_band)
        fprintf(to, "over the band the split is within %s dB, and the return loss at least %s dB\n",
                bg_fixed(report->worst.accuracy.split_db, 3).text, return_loss(report->worst.accuracy.match).text);
    fprintf(to, "phase spread  %s degrees at %s", bg_fixed(report->worst.centre_phase_spread, 2).text,
            bg_hertz(request->hz).text);
    if (has_band)
        fprintf(to, ", and at most %s over the band", bg_fixed(report->worst.phase_spread, 2).text);
    fputc('\n', to);
    print_band(to, request, "bandwidth", &report->bands[0]);
    print_band(to, request, "", &report->bands[1]);
    fprintf(to, "isolation     %s dB at worst: a Bagley ring has no resistors, and so little isolation\n",
            bg_fixed(-bg_decibels(report->output_leak), 1).text);
    fprintf(to, "\noutput   asked dB  reached dB  error dB  phase degrees\n");
    for (size_t k = 0; k < request->outputs; k++)
        fprintf(to, "%-7s %9s %11s %9s %14s\n", bg_name_entry((bg_entry){k + 1, 0}).text,
                bg_fixed(bg_share_db(request, k), 3).text, bg_fixed(bg_decibels(report->output[k]), 3).text,
                bg_fixed(report->error_db[k], 3).text, bg_fixed(bg_degrees(report->output[k]), 2).text);
    print_sensitivity(to, job);
}
