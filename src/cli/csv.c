/* Tables for a spreadsheet. */
#include "cli/tables.h"

#include <stdio.h>

static void print_matrices(const bg_network *network) {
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

/* A spreadsheet would take a heading that starts with a sign for a formula. */
static void print_heading(bg_span text, const char *part) {
    bool is_quoted = bg_has(text, ',') || bg_has(text, '"');
    printf(",%s%s", is_quoted ? "\"" : "", part);
    if (!part[0] && text.length && strchr("=+-@", text.at[0]))
        putchar('\'');
    for (size_t i = 0; i < text.length; i++) {
        if (text.at[i] == '"')
            putchar('"');
        putchar((unsigned char)text.at[i] < ' ' ? ' ' : text.at[i]);
    }
    printf("%s%s", part[0] ? ")" : "", is_quoted ? "\"" : "");
}

static void print_cell(double value) {
    printf(",%s", isnan(value) ? "" : bg_number(value, 12).text);
}

void cli_print_csv(const bg_quantities *data) {
    const bg_column *first = data->table.columns, *end = first ? first + data->table.count : NULL;
    if (!data->table.count) {
        print_matrices(&data->network);
        return;
    }
    printf("frequency_hz");
    for (const bg_column *column = first; column < end; column++) {
        print_heading(column->text, bg_is_complex(column) ? "re(" : "");
        if (bg_is_complex(column))
            print_heading(column->text, "im(");
    }
    putchar('\n');
    for (size_t point = 0; point < data->network.points && !ferror(stdout); point++) {
        fputs(bg_number(data->network.hz[point], 15).text, stdout);
        for (const bg_column *column = first; column < end; column++) {
            print_cell(creal(column->values[point]));
            if (bg_is_complex(column))
                print_cell(cimag(column->values[point]));
        }
        putchar('\n');
    }
}

void cli_print_spots_csv(const bg_spots *spots) {
    printf("frequency_hz,parameter,db,tolerance_db\n");
    for (size_t i = 0; i < spots->count; i++) {
        const bg_spot *spot = &spots->items[i];
        bg_entry_name name = bg_name_entry(spot->entry);
        const char *quote = strchr(name.text, ',') ? "\"" : "";
        printf("%s,%s%s%s,%s,%s\n", bg_number(spot->hz, 15).text, quote, name.text, quote, bg_number(spot->db, 9).text,
               spot->tolerance < 0 ? "" : bg_number(spot->tolerance, 9).text);
    }
}

void cli_print_echoes_csv(const bg_echoes *echoes) {
    printf("seconds,ohms\n");
    for (size_t i = 0; i < echoes->count && !ferror(stdout); i++)
        printf("%s,%s\n", bg_number(echoes->items[i].seconds, 9).text, bg_number(echoes->items[i].ohms, 7).text);
}
