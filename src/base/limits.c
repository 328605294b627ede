/* The one place where an amount is set against its limit. */
#include "base/format.h"
#include "base/log.h"

/* The words round the limit in its message. Those that start with a space follow the amount. */
static const struct {
    int most;
    const char *before, *after;
} limits[] = {
    [BG_LIMIT_NETLIST_BYTES] = {BG_MAX_NETLIST_BYTES, "this file takes the input past the size limit of ", " MB"},
    [BG_LIMIT_EXPANDED_BYTES] = {BG_MAX_EXPANDED_BYTES,
                                 "with its subcircuits expanded, the netlist is past the size limit of ", " MB"},
    [BG_LIMIT_LINE_BYTES] = {BG_MAX_LINE_BYTES, "the line is longer than the limit of ", " MB"},
    [BG_LIMIT_WORDS] = {BG_MAX_WORDS, "the statement has more words than the limit of ", ""},
    [BG_LIMIT_INCLUDE_DEPTH] = {BG_MAX_INCLUDE_DEPTH, "includes nest deeper than the limit of ", ""},
    [BG_LIMIT_INCLUDED_FILES] = {BG_MAX_INCLUDED_FILES, "more files are included than the limit of ", ""},
    [BG_LIMIT_SPICE_PARTS] = {BG_MAX_SPICE_PARTS, "the schematic has more SPICE components than the limit of ", ""},
    [BG_LIMIT_PINS] = {BG_MAX_PINS, "the schematic has more pins and ends of wires than the limit of ", ""},
    [BG_LIMIT_SUBCIRCUIT_DEPTH] = {BG_MAX_SUBCIRCUIT_DEPTH, "subcircuits nest deeper than the limit of ", ""},
    [BG_LIMIT_EXPRESSION_DEPTH] = {BG_MAX_EXPRESSION_DEPTH, "brackets and parameters nest deeper than the limit of ",
                                   ""},
    [BG_LIMIT_ELEMENTS] = {BG_MAX_ELEMENTS,
                           "with its subcircuits expanded, the circuit has more elements than the limit of ", ""},
    [BG_LIMIT_CARDS] = {BG_MAX_CARDS, "the netlist has more statements than the limit of ", ""},
    [BG_LIMIT_PORTS] = {BG_MAX_PORTS, " ports are more than the limit of ", ""},
    [BG_LIMIT_POINTS] = {BG_MAX_POINTS, " points are more than the limit of ", ""},
    [BG_LIMIT_VALUES_IN_MEMORY] = {BG_MAX_VALUES_IN_MEMORY,
                                   " values, points times ports squared, are more than the limit of ",
                                   " in memory\nuse fewer points"},
    [BG_LIMIT_DENSE_UNKNOWNS] = {BG_MAX_DENSE_UNKNOWNS, " unknowns are more than the dense solver's limit of ",
                                 "\nuse --solver sparse"},
    [BG_LIMIT_PIECES] = {BG_MAX_PIECES, " elements are more than the limit of ", " for a layout"},
    [BG_LIMIT_FIELD_PORTS] = {BG_MAX_FIELD_PORTS, " ports and parts' ends on the copper are more than the limit of ",
                              " for its fields"},
    [BG_LIMIT_FIELD_HEIGHTS] = {BG_MAX_FIELD_HEIGHTS,
                                " substrate heights across the copper are more than the limit of ",
                                " for its fields\na length without a unit is in metres"},
    [BG_LIMIT_FIELD_WAVELENGTHS] =
        {BG_MAX_FIELD_WAVELENGTHS, " wavelengths across the copper are more than the limit of ",
         " for its fields\nlower the top frequency, or solve parts of the circuit apart and join them with snp"},
    [BG_LIMIT_GERBER_POINTS] = {BG_MAX_GERBER_POINTS, "the file has more corners than the limit of ",
                                "\nexport only the RF part of the board"},
    [BG_LIMIT_STEPS] = {BG_MAX_STEPS, "the steps make more runs than the limit of ", ""},
    [BG_LIMIT_STEPPED] = {BG_MAX_STEPPED, "more parameters are stepped than the limit of ", ""},
    [BG_LIMIT_GOALS] = {BG_MAX_GOALS, "there are more goals than the limit of ", ""},
    [BG_LIMIT_TUNED] = {BG_MAX_TUNED, "more parameters are tuned than the limit of ", ""},
};

bool bg_check_limit(bg_log *log, bg_span where, bg_limit limit, double amount) {
    int most = limits[limit].most;
    if (amount <= most)
        return true;
    const char *before = limits[limit].before, *after = limits[limit].after;
    bg_report(log, BAGLEY_ERROR, BAGLEY_BAD_INPUT, BAGLEY_OVER_LIMIT, where, "%s%s%d%s",
              before[0] == ' ' ? bg_number(amount, 15).text : "", before, strcmp(after, " MB") == 0 ? most >> 20 : most,
              after);
    return false;
}
