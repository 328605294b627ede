/* The same data as one JSON object. docs/commands.md lists its members. */
#include "cli/tables.h"

#include "base/decode.h"

#include <stdio.h>

static void print_string(bg_span text) {
    putchar('"');
    while (text.length) {
        char bytes[4];
        uint32_t character = bg_next_character(&text);
        if (character < ' ' || character == '"' || character == '\\')
            printf("\\u%04x", character);
        else
            fwrite(bytes, 1, bg_encode_character(character, bytes), stdout);
    }
    putchar('"');
}

/* Every `stride`th of the numbers. */
static void print_list(const char *name, const double *values, size_t count, size_t stride) {
    printf("\"%s\": [", name);
    for (size_t i = 0; i < count && !ferror(stdout); i++)
        printf("%s%s", i ? ", " : "", isnan(values[i * stride]) ? "null" : bg_number(values[i * stride], 15).text);
    putchar(']');
}

static void print_parts(const double complex *values, size_t count, size_t stride, bool is_complex) {
    print_list(is_complex ? "re" : "values", (const double *)values, count, 2 * stride);
    if (is_complex) {
        printf(", ");
        print_list("im", (const double *)values + 1, count, 2 * stride);
    }
}

static void print_series(const bg_quantities *data) {
    const bg_network *network = &data->network;
    size_t count = data->table.count ? data->table.count : bg_entries(network);
    printf(",\n  \"%s\": {", data->table.count ? "expressions" : "s");
    for (size_t i = 0; i < count; i++) {
        const bg_column *column = data->table.count ? &data->table.columns[i] : NULL;
        bg_entry_name name = bg_name_entry((bg_entry){i / network->ports, i % network->ports});
        printf("%s\n    ", i ? "," : "");
        print_string(column ? column->text : bg_span_of(name.text));
        printf(": {");
        if (column)
            print_parts(column->values, network->points, 1, bg_is_complex(column));
        else
            print_parts(network->s + i, network->points, count, true);
        putchar('}');
    }
    printf("\n  }");
}

void cli_print_json(const bg_quantities *data, const bg_summary *summary) {
    const bg_network *network = &data->network;
    printf("{\n  \"ports\": %zu,\n  \"points\": %zu,\n  ", network->ports, network->points);
    print_list("reference_ohms", network->ohms, network->ports, 1);
    printf(",\n  \"passive\": %s,\n  \"largest_gain\": %s,\n  \"reciprocal\": %s,\n  \"largest_asymmetry\": %s,\n  ",
           summary->is_passive ? "true" : "false", bg_number(summary->gain.value, 12).text,
           summary->is_reciprocal ? "true" : "false", bg_number(summary->asymmetry.value, 12).text);
    print_list("frequency_hz", network->hz, network->points, 1);
    print_series(data);
    printf("\n}\n");
}

void cli_print_spots_json(const bg_spots *spots) {
    printf("{\n  \"spots\": [");
    for (const bg_spot *spot = spots->items; spot < spots->items + spots->count; spot++)
        printf("%s\n    {\"frequency_hz\": %s, \"parameter\": \"%s\", \"db\": %s, \"tolerance_db\": %s}",
               spot > spots->items ? "," : "", bg_number(spot->hz, 15).text, bg_name_entry(spot->entry).text,
               bg_number(spot->db, 9).text, spot->tolerance < 0 ? "null" : bg_number(spot->tolerance, 9).text);
    printf("\n  ]\n}\n");
}

void cli_print_echoes_json(const bg_echoes *echoes, double window) {
    printf("{\n  \"kaiser_window\": %s,\n  ", bg_number(window, 6).text);
    print_list("seconds", (const double *)echoes->items, echoes->count, 2);
    printf(",\n  ");
    print_list("ohms", (const double *)echoes->items + 1, echoes->count, 2);
    printf("\n}\n");
}
