/* bagley line */
#include "cli/cli.h"

#include "jobs/line.h"
#include "section/drawing.h"

static bool check_question(cli *c, const bg_line_question *q) {
    bool by_modes = !isnan(q->z_even) || !isnan(q->z_odd);
    bool lacks_a_mode = by_modes && isnan(q->z_even + q->z_odd);
    bool lacks_width = !isnan(q->s) && isnan(q->w), is_differential = !isnan(q->z_differential);
    if (is_differential && (isnan(q->w) == isnan(q->s) || !isnan(q->z0) || by_modes))
        return bg_error(c->log, BG_NOWHERE, "--zdiff goes with one of --w and --s, and finds the other");
    if (!is_differential && (!isnan(q->z0) + !isnan(q->w) + by_modes != 1 || lacks_a_mode || lacks_width))
        return bg_error(c->log, BG_NOWHERE,
                        "give one of --z0 and --w; or, for a coupled pair, --w with --s, --ze with --zo, or --zdiff");
    if (q->z_odd >= q->z_even)
        return bg_error(c->log, BG_NOWHERE, "the even mode's impedance must be above the odd mode's");
    if (!isnan(q->degrees + q->length))
        return bg_error(c->log, BG_NOWHERE, "give only one of --deg and --l");
    return true;
}

static bool read_question(cli *c, bg_line_question *q) {
    const bg_range positive = BG_POSITIVE, size = BG_DIMENSION, not_negative = BG_NOT_NEGATIVE;
    *q = (bg_line_question){NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN};
    bg_require_option(c, "f");
    bg_option_quantity(c, "f", BG_HERTZ, (bg_range){1e-3, 1e15, "above 0"}, &q->hz);
    bg_option_quantity(c, "z0", BG_OHMS, positive, &q->z0);
    bg_option_quantity(c, "ze", BG_OHMS, positive, &q->z_even);
    bg_option_quantity(c, "zo", BG_OHMS, positive, &q->z_odd);
    bg_option_quantity(c, "w", BG_METRES, size, &q->w);
    bg_option_quantity(c, "s", BG_METRES, size, &q->s);
    bg_option_quantity(c, "zdiff", BG_OHMS, positive, &q->z_differential);
    bg_option_quantity(c, "gap", BG_METRES, size, &q->gap);
    bg_option_quantity(c, "deg", BG_DEGREES, not_negative, &q->degrees);
    bg_option_quantity(c, "l", BG_METRES, not_negative, &q->length);
    return !c->log->status && check_question(c, q);
}

/* A single line has only the first value. */
static void print_row(const char *label, size_t modes, double even, double odd, const char *unit) {
    if (modes == 1)
        printf("%-24s %s%s\n", label, bg_number(even, 6).text, unit);
    else
        printf("%-24s %s%s even, %s%s odd\n", label, bg_number(even, 6).text, unit, bg_number(odd, 6).text, unit);
}

static void print_answer(const bg_line_answer *answer, bool is_coplanar) {
    const bg_line_figures *even = &answer->mode[0], *odd = &answer->mode[answer->modes - 1];
    size_t modes = answer->modes;
    double even_db = even->conductor_db + even->dielectric_db;
    double odd_db = odd->conductor_db + odd->dielectric_db;
    double length = answer->length;
    print_row("width", 1, 1e3 * answer->w, 0, " mm");
    if (modes == 2)
        print_row(is_coplanar ? "space" : "gap", 1, 1e3 * answer->s, 0, " mm");
    print_row("impedance", modes, even->z, odd->z, " ohm");
    if (modes == 2)
        printf("%-24s %s dB at %s ohm\n", "coupling", bg_fixed(answer->coupling_db, 3).text,
               bg_number(answer->coupler_ohms, 6).text);
    if (modes == 2)
        printf("%-24s %s ohm; common %s ohm\n", "differential", bg_number(2 * odd->z, 6).text,
               bg_number(even->z / 2, 6).text);
    print_row("effective permittivity", modes, even->eeff, odd->eeff, "");
    print_row("wavelength", modes, 1e3 * even->wavelength, 1e3 * odd->wavelength, " mm");
    print_row("loss", modes, even_db, odd_db, " dB/m");
    print_row("  in the metal", modes, even->conductor_db, odd->conductor_db, " dB/m");
    print_row("  in the dielectric", modes, even->dielectric_db, odd->dielectric_db, " dB/m");
    print_row("inductance", modes, 1e9 * even->henries, 1e9 * odd->henries, " nH/m");
    print_row("capacitance", modes, 1e12 * even->farads, 1e12 * odd->farads, " pF/m");
    print_row("resistance", modes, even->ohms, odd->ohms, " ohm/m");
    print_row("conductance", modes, 1e3 * even->siemens, 1e3 * odd->siemens, " mS/m");
    if (isnan(length))
        return;
    print_row("length", 1, 1e3 * length, 0, " mm");
    print_row("angle", modes, 360 * length / even->wavelength, 360 * length / odd->wavelength, " degrees");
    print_row("loss in that length", modes, length * even_db, length * odd_db, " dB");
}

static bool draw(cli *c, const bg_line_answer *answer) {
    const char *path = bg_option_value(c, "output");
    if (!path)
        return true;
    if (!bg_ends_with(bg_span_of(path), ".svg"))
        return bg_option_fault(c, "output", "the drawing is an .svg");
    char caption[100];
    snprintf(caption, sizeof caption, "%s \xCE\xA9%s",
             bg_number((double)answer->modes * answer->mode[answer->modes - 1].z, 4).text,
             answer->modes == 2 ? " differential" : "");
    bg_page page = {c->log};
    bg_put_section(&page, &answer->section, caption);
    return bg_page_save(&page, path);
}

static int line(cli *c) {
    bg_board_values board;
    bg_line_question question;
    bg_line_answer answer;
    if (!bg_option_board(c, &board) || !read_question(c, &question) ||
        !bg_answer_line(c->log, &board, &question, &answer) || !draw(c, &answer))
        return CLI_FAILED;
    print_answer(&answer, bg_option_value(c, "gap") != NULL);
    cli_print_laminate(stdout, "laminate                 ", &board);
    return CLI_DONE;
}

static const bg_option options[] = {
    {"f", 0, "FREQUENCY", "the frequency"},
    {"z0", 0, "OHMS", "find the width for this impedance"},
    {"w", 0, "LENGTH", "or the impedance for this width"},
    {"s", 0, "LENGTH", "with --w: the space in a coupled pair"},
    {"ze", 0, "OHMS", "with --zo: find the width and space for these even- and"},
    {"zo", 0, "OHMS", "odd-mode impedances"},
    {"zdiff", 0, "OHMS", "with --w or --s: find the other for this differential impedance"},
    {"gap", 0, "LENGTH", "a coplanar ground, this far away on both sides"},
    {"deg", 0, "DEGREES", "find the length for this angle"},
    {"l", 0, "LENGTH", "or the angle and loss for this length"},
    {"output", 'o', "FILE.svg", "draw the cross-section"},
    {0},
};

static const bg_option stack_options[] = {
    {"mask", 0, "LENGTH", "a coat this thick on the laminate and the metal"},
    {"ermask", 0, "X", "its permittivity (3.8)"},
    {"tandmask", 0, "X", "its loss tangent (0)"},
    {"over", 0, "LENGTH", "a flat cover, up to this height above the laminate"},
    {"erover", 0, "X", "its permittivity (the laminate's)"},
    {"tandover", 0, "X", "its loss tangent (the laminate's, or 0 with --erover)"},
    {"lid", 0, "LENGTH", "a ground plane at this height above the laminate"},
    {"ground", 0, "yes|no", "whether there is a ground plane under the laminate (yes)"},
    {0},
};

const cli_command cli_line = {
    .name = "line",
    .operands = "--er X --h LENGTH --f FREQUENCY",
    .summary = "Calculate a single or coupled line on any stack-up, from impedance to size or back",
    .details = "It uses the models that a netlist does.",
    .examples = "  bagley line --er 2.5 --h 0.787mm --tand 0.0019 --f 2GHz --z0 40 --deg 109.11\n"
                "  bagley line --er 4.4 --h 62mil --f 2.45GHz --w 3mm --l 20mm\n"
                "  bagley line --er 4.4 --h 1.6mm --f 1GHz --ze 69.4 --zo 36 --deg 90\n"
                "  bagley line --er 4.1 --h 0.1mm --mask 20um --f 1GHz --zdiff 100 --s 0.15mm -o pair.svg\n",
    .options = {options, bg_board_option_table, stack_options},
    .run = line,
};
