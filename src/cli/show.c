/* bagley show */
#include "cli/cli.h"

#include "network/measure.h"

static void print_references(const bg_network *network) {
    size_t distinct = 1;
    for (size_t port = 1; port < network->ports; port++)
        if (network->ohms[port] != network->ohms[0])
            distinct = network->ports;
    printf("ports        %zu\nreference   ", network->ports);
    for (size_t port = 0; port < distinct; port++)
        printf("%s %s", port ? "," : "", bg_number(network->ohms[port], 9).text);
    printf(" ohm\n");
}

static bool print_summary(cli *c, const bg_network *network) {
    bg_summary summary;
    if (!bg_summarise(network, c->log, &summary))
        return false;
    bg_peak gain = summary.gain, asymmetry = summary.asymmetry;
    print_references(network);
    printf("range        %s to %s, %zu point%s\n", bg_hertz(bg_first_hz(network)).text,
           bg_hertz(bg_last_hz(network)).text, network->points, network->points > 1 ? "s" : "");
    printf("passive      %s: the largest gain is %s (%s dB), at %s\n", summary.is_passive ? "yes" : "no",
           bg_number(gain.value, 7).text, bg_fixed(bg_decibels(gain.value), 4).text, bg_hertz(gain.hz).text);
    printf("reciprocal   %s: |Sij - Sji| is at most %s, at %s\n", summary.is_reciprocal ? "yes" : "no",
           bg_number(asymmetry.value, 3).text, bg_hertz(asymmetry.hz).text);
    if (network->noise_points)
        printf("noise data   %zu points\n", network->noise_points);
    return true;
}

static void print_matrix(const bg_network *spot, size_t point) {
    printf("\nat %s:\n%-10s %10s %10s\n", bg_hertz(spot->hz[point]).text, "", "dB", "degrees");
    for (size_t column = 0; column < spot->ports; column++)
        for (size_t row = 0; row < spot->ports; row++) {
            double complex s = bg_matrix_at(spot, point)[row * spot->ports + column];
            printf("%-10s %10s %10s\n", bg_name_entry((bg_entry){row, column}).text, bg_fixed(bg_decibels(s), 3).text,
                   bg_fixed(bg_degrees(s), 2).text);
        }
}

static void print_csv(const bg_network *network) {
    size_t ports = network->ports;
    printf("frequency_hz");
    for (size_t i = 0; i < ports * ports; i++)
        for (int part = 0; part < 2; part++)
            printf(ports > 9 ? ",S%zu_%zu_%s" : ",S%zu%zu_%s", i / ports + 1, i % ports + 1, part ? "deg" : "db");
    putchar('\n');
    for (size_t point = 0; point < network->points && !ferror(stdout); point++) {
        fputs(bg_number(network->hz[point], 15).text, stdout);
        for (size_t i = 0; i < ports * ports; i++) {
            double complex s = bg_matrix_at(network, point)[i];
            printf(",%s,%s", bg_number(bg_decibels(s), 9).text, bg_number(bg_degrees(s), 9).text);
        }
        putchar('\n');
    }
}

static void print_spots(const bg_spots *spots) {
    printf("frequency_hz,parameter,db,tolerance_db\n");
    for (size_t i = 0; i < spots->count; i++) {
        const bg_spot *spot = &spots->items[i];
        bg_entry_name name = bg_name_entry(spot->entry);
        const char *quote = strchr(name.text, ',') ? "\"" : "";
        printf("%s,%s%s%s,%s,%s\n", bg_number(spot->hz, 15).text, quote, name.text, quote, bg_number(spot->db, 9).text,
               spot->tolerance < 0 ? "" : bg_number(spot->tolerance, 9).text);
    }
}

static bool read_frequencies(cli *c, bg_doubles *at) {
    size_t place = 0;
    for (const char *text; (text = cli_next_value(c, "at", &place));) {
        double hz;
        if (!cli_parse_quantity(c, "at", bg_span_of(text), BG_HERTZ, &hz))
            return false;
        if (hz < 0 || hz > BG_HUGE)
            return bg_error(c->log, BG_NOWHERE, "--at %s: it must be 0 or more", text);
        if (!BG_PUSH(c->log, *at, hz))
            return false;
    }
    if (at->count)
        at->count = bg_sort_distinct(at->items, at->count);
    return true;
}

static bool find_spots(cli *c, const bg_subject *input, const bg_doubles *at, bg_network *spots) {
    bg_grid grid = bg_grid_of(at->items, at->count);
    if (!bg_subject_at(c->log, input, &grid, spots))
        return false;
    for (size_t i = 0; !input->netlist && i < at->count; i++) {
        double fraction = bg_network_locate(&input->network, at->items[i]).fraction;
        if (fabs(fraction - round(fraction)) > 1e-6)
            bg_note(c->log, BG_NOWHERE, "%s lies between two points of the file, and is interpolated",
                    bg_hertz(at->items[i]).text);
    }
    return true;
}

static bool show_input(cli *c, bg_subject *input, const bg_doubles *at, bg_network *spots) {
    if (bg_is_table(input)) {
        print_spots(&input->spots);
        return true;
    }
    bool csv = cli_value(c, "csv") != NULL;
    bool has_sweep = !input->netlist || input->netlist->sweep || input->netlist->own_sweep.count;
    bool only_spots = at->count && (csv || !has_sweep);
    if (!only_spots && !bg_subject_simulate(c->log, input, NULL))
        return false;
    if (at->count && !find_spots(c, input, at, spots))
        return false;
    bg_subject_check_zeros(c->log, input);
    cli_end_progress();
    const bg_network *network = only_spots ? spots : &input->network;
    if (csv) {
        print_csv(network);
        return true;
    }
    if (!print_summary(c, network))
        return false;
    for (size_t point = 0; point < spots->points; point++)
        print_matrix(spots, point);
    return true;
}

static int show(cli *c) {
    bg_subject input = {0};
    bg_network spots = {0};
    bg_doubles at = {0};
    bool done = read_frequencies(c, &at) && cli_read_input(c, c->operands.items[0], &input) &&
                show_input(c, &input, &at, &spots);
    free(at.items);
    bg_network_free(&spots);
    bg_subject_free(&input, c->log);
    return done ? CLI_DONE : CLI_FAILED;
}

static const cli_option options[] = {
    {"at", 0, "FREQUENCY", "also the matrix there, in dB and degrees; may be repeated", true},
    {"csv", 0, NULL, "the data for a spreadsheet instead: a row for each frequency"},
    {0},
};

const cli_command cli_show = {
    .name = "show",
    .operands = "INPUT",
    .summary = "Show the ports, range, passivity and reciprocity of a netlist or Touchstone file",
    .details = "The gain is the largest singular value of S. A table of spot figures is printed as it was understood.",
    .examples = "  bagley show netlists/bagley-3way-ideal.cir --at 2GHz\n"
                "  bagley show measured.s2p --csv > measured.csv\n",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = {options, cli_data_options, cli_netlist_options},
    .run = show,
};
