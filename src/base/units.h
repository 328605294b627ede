/* Numbers with scale suffixes and units. */
#ifndef BG_UNITS_H
#define BG_UNITS_H

#include "base/format.h"
#include "base/log.h"

typedef enum {
    BG_ANY_UNIT, /* not known yet, as in a .param */
    BG_UNITLESS,
    BG_HERTZ,
    BG_OHMS,
    BG_HENRIES,
    BG_FARADS,
    BG_METRES,
    BG_SECONDS,
    BG_SIEMENS,
    BG_DEGREES,
    BG_DECIBELS,
    BG_DB_PER_METRE,
} bg_unit;

typedef enum {
    BG_OWN_LANGUAGE, /* a SPICE, like the next two: case does not matter, so M is milli */
    BG_NGSPICE,
    BG_XYCE_OR_HSPICE,
    BG_QUCS, /* M is mega, and a space may stand before the unit */
} bg_dialect;

typedef struct {
    double value;
    bg_span text, suffix;
    double scale; /* what the suffix multiplies by */
    bg_unit unit;
} bg_literal;

/* Scan the number at the start of *text and step past it. */
bool bg_scan_literal(bg_log *log, bg_dialect dialect, bg_span *text, bg_literal *literal);

/* Refuse a unit of the wrong kind, and warn where a person may have meant another scale. */
bool bg_check_literal(bg_log *log, bg_dialect dialect, const bg_literal *literal, bg_unit expected);

/* All of `text` as one number, for options and tables: "2GHz" or "2 GHz". */
bool bg_parse_quantity(bg_log *log, bg_span text, bg_unit expected, double *value);

bg_text bg_in_unit(double value, bg_unit unit);

#endif
