/* The commands of a Gerber file (The Gerber Layer Format Specification). What would change the picture and is not
 * understood is refused. */
#include "gerber/gerber.h"

#include "gerber/macros.h"
#include "gerber/plotter.h"

typedef struct {
    bg_log *log;
    bg_plotter plotter;
    int whole_digits, decimals; /* the second is -1 until the format is given */
    bool drops_trailing_zeros, has_ended;
    int operation; /* the last D01, D02 or D03, which old files leave out */
} reader;

static bg_span skip_space(bg_span text) {
    while (text.length && (unsigned char)text.at[0] <= ' ')
        text = bg_after(text, 1);
    return text;
}

static bool refuse(reader *r, bg_span where, const char *what) {
    return bg_error(r->log, where,
                    "the file uses %s, which is not read\nexport the top copper again, as a plain positive layer",
                    what);
}

static bool read_format(reader *r, bg_span text) {
    const char *x = memchr(text.at, 'X', text.length);
    if (!x || bg_end(text) - x != 6 || !bg_is_digit(x[1]) || !bg_is_digit(x[2]) || x[3] != 'Y' || x[1] != x[4] ||
        x[2] != x[5])
        return bg_error(r->log, text,
                        "cannot read the format of the coordinates\nit should be such as %%FSLAX46Y46*%%");
    if (bg_has(bg_between(text.at, x), 'I'))
        return refuse(r, text, "incremental coordinates");
    r->drops_trailing_zeros = bg_has(bg_between(text.at, x), 'T');
    r->whole_digits = x[1] - '0';
    r->decimals = x[2] - '0';
    return true;
}

static bool read_attribute(reader *r, bg_span text) {
    bg_span values = text, name = bg_split(&values, ',');
    if (bg_is(name, "TF.FileFunction") && !bg_starts_with(values, "Copper"))
        return bg_error(r->log, values,
                        "this file is of '%.*s', and not of copper\nname the top copper's file, such as board-F_Cu.gbr",
                        BG_SHOW(values));
    return !bg_is(name, "TF.FilePolarity") || !bg_starts_with(values, "Neg") || refuse(r, text, "a negative image");
}

/* Whether each number after its name has this value. */
static bool is_neutral(bg_span text, double neutral) {
    for (text = bg_after(text, 2); text.length;) {
        double value;
        if (!bg_scan_plain_number(&text, &value))
            text = bg_after(text, 1);
        else if (value != neutral)
            return false;
    }
    return true;
}

static bool read_setting(reader *r, bg_span text) {
    bg_span name = {text.at, text.length < 2 ? text.length : 2};
    if (bg_is(name, "FS"))
        return read_format(r, text);
    if (bg_is_one_of(text, "MOMM|MOIN")) {
        r->plotter.apertures.unit = bg_is(text, "MOMM") ? 1e-3 : 25.4e-3;
        return true;
    }
    if (bg_is(name, "AD"))
        return r->plotter.apertures.unit > 0
                   ? bg_define_aperture(&r->plotter.apertures, bg_after(text, 2))
                   : bg_error(r->log, text, "the unit must be given first, by %%MOMM*%% or %%MOIN*%%");
    if (bg_is_one_of(text, "LPD|LPC")) {
        bool is_clear = bg_is(text, "LPC");
        bg_plot_move(&r->plotter, r->plotter.at);
        bool done = is_clear == r->plotter.is_clear || bg_plot_layer(&r->plotter, text);
        r->plotter.is_clear = is_clear;
        return done;
    }
    if (bg_is_one_of(name, "TF|TA|TO|TD"))
        return read_attribute(r, text);
    if (bg_is_one_of(name, "IN|LN|IC") || bg_is_one_of(text, "IPPOS|ASAXBY|LMN|SR") ||
        bg_starts_with(text, "SRX1Y1I") || (bg_is_one_of(name, "OF|MI|IR|LR") && is_neutral(text, 0)) ||
        (bg_is_one_of(name, "SF|LS") && is_neutral(text, 1)))
        return true;
    if (bg_is_one_of(name, "SR|AB"))
        return refuse(r, text, "repeated blocks");
    if (bg_is_one_of(name, "IP|OF|MI|IR|LR|SF|LS|LM|AS"))
        return refuse(r, text, "a negative, moved, turned, scaled or mirrored image");
    return bg_error(r->log, text, "'%.*s' is not a Gerber command", BG_SHOW(text));
}

static bool read_extended(reader *r, bg_span text) {
    if (bg_starts_with(text, "AM"))
        return bg_define_macro(&r->plotter.apertures, bg_after(text, 2));
    while ((text = skip_space(text)).length)
        if (!read_setting(r, bg_trim(bg_split(&text, '*'))))
            return false;
    return true;
}

static bool read_coordinate(reader *r, bg_span where, bg_span *text, double *metres) {
    if (r->decimals < 0 || r->plotter.apertures.unit == 0)
        return bg_error(
            r->log, where,
            "a coordinate comes before the file's format and unit\nit should be RS-274X, with %%FS and %%MO");
    double sign = bg_starts_with(*text, "-") ? -1 : 1, size = 0;
    *text = bg_after(*text, sign < 0 || bg_starts_with(*text, "+"));
    bg_span digits = bg_leading(*text, bg_is_digit);
    if (!digits.length || digits.length > 16)
        return bg_error(r->log, where, "cannot read a coordinate in '%.*s'", BG_SHOW(where));
    for (size_t i = 0; i < digits.length; i++)
        size = 10 * size + (digits.at[i] - '0');
    *text = bg_after(*text, digits.length);
    r->plotter.resolution = r->plotter.apertures.unit * pow(10, -r->decimals);
    *metres = sign * size * r->plotter.resolution *
              (r->drops_trailing_zeros ? pow(10, r->whole_digits + r->decimals - (int)digits.length) : 1);
    return fabs(*metres) < 100 || bg_error(r->log, where, "this point is over 100 m from the origin");
}

static bool set_mode(reader *r, bg_span where, int code) {
    if (code >= BG_STRAIGHT && code <= BG_ANTICLOCKWISE) {
        r->plotter.mode = (bg_path_mode)code;
    } else if (code == 36 || code == 37) {
        bg_plot_move(&r->plotter, r->plotter.at);
        r->plotter.in_region = code == 36;
    } else if (code == 74 || code == 75) {
        r->plotter.in_one_quadrant = code == 74;
    } else if (code == 70 || code == 71) {
        r->plotter.apertures.unit = code == 71 ? 1e-3 : 25.4e-3;
    } else if (code != 54 && code != 55 && code != 90) {
        return code == 91 ? refuse(r, where, "incremental coordinates")
                          : bg_error(r->log, where, "G%02d is not a Gerber command", code);
    }
    return true;
}

/* X, Y, I and J, in that order. */
typedef struct {
    double value[4];
    bool acts;
} word;

static bool read_code(reader *r, bg_span where, char letter, bg_span *text, word *w) {
    bg_span digits = bg_leading(*text, bg_is_digit);
    int code = 0;
    for (size_t i = 0; i < digits.length && code < 100000; i++)
        code = 10 * code + (digits.at[i] - '0');
    *text = bg_after(*text, digits.length);
    if (letter == 'G' && digits.length)
        return set_mode(r, where, code);
    if (letter == 'D' && code >= 10) {
        r->plotter.aperture = digits;
    } else if (letter == 'D' && code >= 1 && code <= 3) {
        r->operation = code;
        w->acts = true;
    } else if (letter == 'M' && digits.length && code <= 2) {
        r->has_ended = code != 1;
    } else {
        return bg_error(r->log, where, "'%.*s' is not a Gerber command", BG_SHOW(where));
    }
    return true;
}

static bool read_word(reader *r, bg_span where) {
    if (bg_starts_with(where, "G04") || bg_starts_with(where, "G4 "))
        return !bg_starts_with(where, "G04 #@! ") || read_attribute(r, bg_after(where, 8));
    word w = {{creal(r->plotter.at), cimag(r->plotter.at)}};
    for (bg_span text = where; (text = skip_space(text)).length;) {
        char letter = text.at[0];
        const char *axes = "XYIJ", *axis = letter ? strchr(axes, letter) : NULL;
        text = bg_after(text, 1);
        w.acts = w.acts || axis;
        if (axis ? !read_coordinate(r, where, &text, &w.value[axis - axes]) : !read_code(r, where, letter, &text, &w))
            return false;
    }
    bg_xy to = CMPLX(w.value[0], w.value[1]);
    if (w.acts && r->operation == 2)
        bg_plot_move(&r->plotter, to);
    else if (w.acts)
        return r->operation == 1 ? bg_plot_draw(&r->plotter, where, to, CMPLX(w.value[2], w.value[3]))
                                 : bg_plot_flash(&r->plotter, where, to);
    return true;
}

static bool read_commands(reader *r, bg_span text) {
    bg_span last = {text.at, 0};
    while (!r->has_ended && (text = skip_space(text)).length) {
        bool is_extended = text.at[0] == '%';
        text = bg_after(text, is_extended);
        last = text;
        if (!bg_has(text, is_extended ? '%' : '*'))
            break;
        last = bg_split(&text, is_extended ? '%' : '*');
        if (!(is_extended ? read_extended(r, skip_space(last)) : read_word(r, last)))
            return false;
    }
    if (!r->has_ended || r->plotter.in_region)
        return bg_error(r->log, last, "the file is cut short, or is no Gerber file: it does not end with M02");
    if (!bg_plot_layer(&r->plotter, last))
        return false;
    return r->plotter.copper->contours.count || bg_error(r->log, last, "the file draws no copper");
}

bool bg_read_gerber(bg_input *input, bg_clipper *clipper, bg_region *copper) {
    bg_log *log = input->log;
    bg_arena arena = {0};
    size_t budget = BG_MAX_NETLIST_BYTES;
    reader r = {log, {{log, clipper}, .mode = BG_STRAIGHT, .copper = copper}, .decimals = -1, .operation = 2};
    r.plotter.apertures.macro_names.case_matters = true;
    const bg_source *outer = log->sources, *source = bg_input_keep(input, &arena, &budget);
    log->sources = source;
    bool done = source && read_commands(&r, source->text);
    log->sources = outer;
    bg_apertures_free(&r.plotter.apertures);
    bg_region_free(&r.plotter.drawn);
    bg_arena_free(&arena);
    return done && bg_has_memory(log);
}
