/* bagley show */
#include "cli/cli.h"

#include "cli/tables.h"
#include "jobs/echoes.h"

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

static void print_columns(const bg_quantities *data) {
    const bg_column *first = data->table.columns, *end = first + data->table.count;
    printf("%16s", "frequency");
    for (const bg_column *column = first; column < end; column++) {
        printf("  %*s", (int)fmax(0, (bg_is_complex(column) ? 26 : 13) - (double)column->text.length), "");
        cli_print_text(stdout, column->text);
    }
    putchar('\n');
    for (size_t point = 0; point < data->network.points && !ferror(stdout); point++) {
        printf("%16s", bg_hertz(data->network.hz[point]).text);
        for (const bg_column *column = first; column < end; column++) {
            double complex value = column->values[point];
            char cell[2 * sizeof(bg_text) + 8] = "-";
            if (!isnan(creal(value)) && bg_is_complex(column))
                snprintf(cell, sizeof cell, "%s %c %sj", bg_number(creal(value), 6).text, cimag(value) < 0 ? '-' : '+',
                         bg_number(fabs(cimag(value)), 6).text);
            else if (!isnan(creal(value)))
                snprintf(cell, sizeof cell, "%s", bg_number(creal(value), 7).text);
            printf("  %*s", (int)fmax(bg_is_complex(column) ? 26 : 13, (double)column->text.length), cell);
        }
        putchar('\n');
    }
}

static void note_interpolation(cli *c, const bg_subject *input, const bg_doubles *at) {
    for (size_t i = 0; !input->netlist && i < at->count; i++) {
        double fraction = bg_network_locate(&input->network, at->items[i]).fraction;
        if (fabs(fraction - round(fraction)) > 1e-6)
            bg_note(c->log, BG_NOWHERE, "%s lies between two points of the file, and is interpolated",
                    bg_hertz(at->items[i]).text);
    }
}

static bool find_data(cli *c, bg_subject *input, const bg_doubles *at, bg_quantities *data) {
    bg_grid grid = at->count ? bg_grid_of(at->items, at->count) : (bg_grid){0};
    if (!bg_find_quantities(c->log, input, at->count ? &grid : NULL, &(bg_port_list){0}, data))
        return false;
    note_interpolation(c, input, at);
    bg_subject_check_zeros(c->log, input);
    cli_end_progress();
    return true;
}

/* The summary is of the whole sweep, if there is one. */
static bool show_summary(cli *c, bg_subject *input, const bg_doubles *at, bg_quantities *spots) {
    bool has_sweep = !input->netlist || input->netlist->sweep || input->netlist->own_sweep.count;
    bool only_spots = at->count && !has_sweep;
    if (!only_spots && !bg_subject_simulate(c->log, input, NULL))
        return false;
    if (at->count && !find_data(c, input, at, spots))
        return false;
    if (!at->count)
        bg_subject_check_zeros(c->log, input);
    cli_end_progress();
    if (!print_summary(c, only_spots ? &spots->network : &input->network))
        return false;
    for (size_t point = 0; point < spots->network.points; point++)
        print_matrix(&spots->network, point);
    return true;
}

static bool show_data(cli *c, bg_subject *input, const bg_doubles *at, bg_quantities *data) {
    bg_summary summary;
    bool json = bg_option_value(c, "json") != NULL, csv = bg_option_value(c, "csv") != NULL;
    if (!json && !csv && !data->table.count)
        return show_summary(c, input, at, data);
    if (!find_data(c, input, at, data) || (json && !bg_summarise(&data->network, c->log, &summary)))
        return false;
    if (json)
        cli_print_json(data, &summary);
    else
        (csv ? cli_print_csv : print_columns)(data);
    return true;
}

static bool show_echoes(cli *c, bg_subject *input) {
    double window;
    size_t port = 1;
    bg_network harmonic = {0};
    bg_echoes echoes = {0};
    bool done = bg_option_window(c, &window) && bg_subject_from_dc(c->log, input, &harmonic) &&
                bg_option_count(c, "port", 1, harmonic.ports, &port) &&
                bg_find_echoes(c->log, &harmonic, port - 1, window, &echoes);
    if (done) {
        bg_note(c->log, BG_NOWHERE, "the step has the frequencies up to %s, under a Kaiser window of beta %s",
                bg_hertz(bg_last_hz(&harmonic)).text, bg_number(window, 4).text);
        if (bg_option_value(c, "json"))
            cli_print_echoes_json(&echoes, window);
        else
            cli_print_echoes_csv(&echoes);
    }
    bg_network_free(&harmonic);
    free(echoes.items);
    return done;
}

static bool check_options(cli *c) {
    if (bg_option_value(c, "csv") && bg_option_value(c, "json"))
        return bg_error(c->log, BG_NOWHERE, "give only one of --csv and --json");
    if (bg_option_value(c, "tdr") && (bg_option_value(c, "expr") || bg_option_value(c, "at")))
        return bg_error(c->log, BG_NOWHERE, "--tdr is against time, so it takes neither --expr nor --at");
    if (!bg_option_value(c, "tdr") && (bg_option_value(c, "port") || bg_option_value(c, "window")))
        return bg_error(c->log, BG_NOWHERE, "--port and --window are for --tdr");
    return true;
}

static int show(cli *c) {
    bg_subject input = {0};
    bg_doubles at = {0};
    bg_spans texts = {0};
    bool done = check_options(c) && bg_option_frequencies(c, "at", &at) && bg_option_texts(c, "expr", &texts) &&
                bg_read_input(c, c->operands.items[0], &input);
    bg_quantities data = {.table = {texts.items, texts.count}};
    if (done && bg_option_value(c, "tdr"))
        done = show_echoes(c, &input);
    else if (done && bg_is_table(&input) && !texts.count)
        (bg_option_value(c, "json") ? cli_print_spots_json : cli_print_spots_csv)(&input.spots);
    else if (done)
        done = show_data(c, &input, &at, &data);
    free(at.items);
    free(texts.items);
    bg_quantities_free(&data);
    bg_subject_free(&input, c->log);
    return done ? CLI_DONE : CLI_FAILED;
}

static const bg_option options[] = {
    {"at", 0, "FREQUENCY", "also the matrix there, in dB and degrees; may be repeated", true},
    {"expr", 0, "EXPRESSION", "a quantity instead, such as zin(1), delay(s21) or nf_db; may be repeated", true},
    {"csv", 0, NULL, "the data for a spreadsheet: a row for each frequency"},
    {"json", 0, NULL, "the summary and the data for a program"},
    {"tdr", 0, NULL, "the impedance that a step meets, against the time there and back"},
    {"port", 0, "N", "the port that it enters (1)"},
    BG_WINDOW_OPTION,
    {0},
};

const cli_command cli_show = {
    .name = "show",
    .operands = "INPUT",
    .summary = "Sum up a netlist or Touchstone file, or print any quantity of it",
    .details = "The gain is the largest singular value of S. A table of spot figures is printed as it was understood.",
    .examples = "  bagley show netlists/bagley-3way-ideal.cir --at 2GHz\n"
                "  bagley show measured.s2p --csv > measured.csv\n"
                "  bagley show amplifier.s2p --expr rollett --expr gmax_db --expr nf_db --at 2GHz\n",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = {options, bg_data_option_table, bg_netlist_option_table},
    .run = show,
};
