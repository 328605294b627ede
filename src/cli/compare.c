/* bagley compare */
#include "cli/cli.h"

static void end_row(const bg_compared *row) {
    if (!bg_same_entry(row->entry, row->of_device))
        printf("  (%s of those ports)", bg_name_entry(row->entry).text);
    puts(row->fails ? "  FAIL" : "");
}

static void print_spots(const bg_comparison *result) {
    printf("%-9s %12s %10s %13s %14s %13s\n", "parameter", "frequency", "input dB", "reference dB", "difference dB",
           "tolerance dB");
    for (size_t i = 0; i < result->rows.count; i++) {
        const bg_compared *row = &result->rows.items[i];
        printf("%-9s %12s %10s %13s %14s %13s", bg_name_entry(row->of_device).text, bg_hertz(row->spot->hz).text,
               bg_fixed(row->db, 3).text, bg_fixed(row->spot->db, 3).text, bg_fixed(row->db - row->spot->db, 3).text,
               row->tolerance_db >= 0 ? bg_number(row->tolerance_db, 6).text : "-");
        end_row(row);
    }
}

static void print_bands(const bg_comparison *result) {
    size_t points = result->hz.count;
    printf("%zu point%s from %s to %s\n", points, points > 1 ? "s" : "", bg_hertz(result->hz.items[0]).text,
           bg_hertz(result->hz.items[points - 1]).text);
    printf("%-9s %12s %14s %10s %12s %12s %14s\n", "parameter", "largest |dS|", "at", "RMS |dS|", "RMS of d|S|",
           "largest dB", "at");
    for (size_t i = 0; i < result->rows.count; i++) {
        const bg_compared *row = &result->rows.items[i];
        const bg_difference *d = &row->over_band;
        printf("%-9s %12s %14s %10s %12s %12s %14s", bg_name_entry(row->of_device).text,
               bg_number(d->largest.value, 4).text, bg_quantity(d->largest.hz, 7, "Hz").text, bg_number(d->rms, 4).text,
               bg_number(d->rms_magnitude, 4).text, bg_fixed(d->largest_db.value, 3).text,
               bg_quantity(d->largest_db.hz, 7, "Hz").text);
        end_row(row);
    }
}

static int print_comparison(cli *c, const bg_comparison *result) {
    cli_end_progress();
    if (!result->rows.count) {
        bg_option_fault(c, "params", "the reference has none of these");
        return CLI_FAILED;
    }
    if (result->rows.items[0].spot)
        print_spots(result);
    else
        print_bands(result);
    if (result->failed)
        printf("FAIL: %zu of %zu are past the tolerance\n", result->failed, result->judged);
    else if (result->judged)
        printf("ok: all %zu with a tolerance are within it\n", result->judged);
    return result->failed ? CLI_NOT_MET : CLI_DONE;
}

static int compare(cli *c) {
    bg_compare_options wanted;
    bg_subject input = {0}, reference = {0};
    bg_comparison result = {0};
    int status = CLI_FAILED;
    bool ready = bg_read_compare_request(c, &wanted) && bg_read_input(c, c->operands.items[0], &input) &&
                 bg_read_input(c, c->operands.items[1], &reference);
    if (ready && bg_compare(c->log, &input, &reference, &wanted, &result))
        status = print_comparison(c, &result);
    bg_comparison_free(&result);
    bg_subject_free(&input, c->log);
    bg_subject_free(&reference, c->log);
    free(wanted.ports.items);
    free(wanted.entries.items);
    return status;
}

const cli_command cli_compare = {
    .name = "compare",
    .operands = "INPUT REFERENCE",
    .summary = "Set a netlist or Touchstone file against another, or against a table of spot figures",
    .details = "Only frequencies that both cover count. A netlist is simulated at the other's frequencies.\n"
               "Exit status 1 means that a difference is past its tolerance.",
    .examples = "  bagley compare netlists/bagley-3way-microstrip.cir data/measured-3way.csv\n"
                "  bagley compare divider.cir measured.s2p --ports 1,3 --band 1.8GHz:2.2GHz --tol 0.05\n",
    .fewest_operands = 2,
    .most_operands = 2,
    .options = {bg_compare_option_table, bg_data_option_table, bg_netlist_option_table},
    .run = compare,
};
