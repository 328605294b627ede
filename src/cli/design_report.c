/* The tables that bagley design prints. */
#include "cli/cli.h"

#define MM(metres) bg_fixed(1e3 * (metres), 3).text

static void print_sections(FILE *to, const bg_request *request, const bg_ring *ring) {
    double total = 0, classic = 180.0 * (double)request->outputs;
    fprintf(to, "section   ports       ohm   degrees%s\n", request->board ? "  width mm  length mm" : "");
    for (size_t k = 0; k < ring->sections; k++) {
        fprintf(to, "%-7zu %3zu - %-2zu %8s %9s", k + 1, k + 1, (k + 1) % ring->sections + 1,
                bg_fixed(ring->z[k], 2).text, bg_fixed(ring->degrees[k], 2).text);
        if (request->board)
            fprintf(to, " %9s %10s", MM(ring->width[k]), MM(ring->length[k]));
        fputc('\n', to);
        total += ring->degrees[k];
    }
    if (request->board)
        fprintf(to,
                "%-16s %8s %9s %9s %10s\nDegrees are between the feeds' centres, and lengths between their edges.\n",
                "feeds", bg_fixed(request->z0, 2).text, "", MM(ring->feed_width), MM(ring->feed_length));
    fprintf(to, "\nsize          %s degrees round, %s %% of the classic ring's %s\n", bg_fixed(total, 1).text,
            bg_fixed(100 * total / classic, 0).text, bg_fixed(classic, 0).text);
}

static void print_band(FILE *to, const bg_request *request, const char *label, const bg_bandwidth *band) {
    fprintf(to, "%-13s ", label);
    if (band->exists) {
        double percent = 100 * (band->last_hz - band->first_hz) / request->hz;
        int extra_digits = (percent < 1) + (percent < 0.1);
        fprintf(to, "%s to %s (%s%s %%)", bg_quantity(band->first_hz, 4 + 2 * extra_digits, "Hz").text,
                bg_quantity(band->last_hz, 4 + 2 * extra_digits, "Hz").text, band->is_wider ? "at least " : "",
                bg_fixed(percent, 1 + extra_digits).text);
    } else {
        fputs("none", to);
    }
    fprintf(to, " with %d dB of return loss", (int)band->return_loss_db);
    if (isfinite(band->split_db))
        fprintf(to, " and the split within %s dB", bg_number(band->split_db, 2).text);
    fputc('\n', to);
}

void cli_print_design(FILE *to, const bg_request *request, const bg_ring *ring, const bg_divider_report *report) {
    double match = report->accuracy.match;
    print_sections(to, request, ring);
    fprintf(to, "split         within %s dB, after a common loss of %s dB\n",
            bg_fixed(report->accuracy.split_db, 3).text, bg_fixed(report->common_loss_db, 3).text);
    fprintf(to, "return loss   %s%s dB at the input; %s dB at the worst output\n", match < 1e-4 ? "over " : "",
            bg_fixed(fmin(80, -bg_decibels(match)), 1).text, bg_fixed(-bg_decibels(report->output_reflection), 1).text);
    print_band(to, request, "bandwidth", &report->bands[0]);
    print_band(to, request, "", &report->bands[1]);
    fprintf(to, "isolation     %s dB at worst: a Bagley ring has no resistors, and so little isolation\n",
            bg_fixed(-bg_decibels(report->output_leak), 1).text);
    fprintf(to, "\noutput   asked dB  reached dB  error dB  phase degrees\n");
    for (size_t k = 0; k < request->outputs; k++)
        fprintf(to, "%-7s %9s %11s %9s %14s\n", bg_name_entry((bg_entry){k + 1, 0}).text,
                bg_fixed(bg_share_db(request, k), 3).text, bg_fixed(bg_decibels(report->output[k]), 3).text,
                bg_fixed(report->error_db[k], 3).text, bg_fixed(bg_degrees(report->output[k]), 2).text);
}
