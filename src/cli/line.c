/* bagley line */
#include "cli/cli.h"

#include "jobs/line.h"

static bool check_question(cli *c, const bg_line_question *q) {
    bool by_modes = !isnan(q->z_even) || !isnan(q->z_odd);
    bool lacks_a_mode = by_modes && isnan(q->z_even + q->z_odd);
    bool lacks_width = !isnan(q->s) && isnan(q->w);
    if (!isnan(q->z0) + !isnan(q->w) + by_modes != 1 || lacks_a_mode || lacks_width)
        return bg_error(c->log, BG_NOWHERE,
                        "give one of --z0 and --w; or, for a coupled pair, --w with --s, or --ze with --zo");
    if (q->z_odd >= q->z_even)
        return bg_error(c->log, BG_NOWHERE, "the even mode's impedance must be above the odd mode's");
    if (!isnan(q->degrees + q->length))
        return bg_error(c->log, BG_NOWHERE, "give only one of --deg and --l");
    return true;
}

static bool read_question(cli *c, bg_line_question *q) {
    const bg_range positive = BG_POSITIVE, size = BG_DIMENSION, not_negative = BG_NOT_NEGATIVE;
    *q = (bg_line_question){NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN};
    cli_require(c, "f");
    cli_quantity(c, "f", BG_HERTZ, (bg_range){1e-3, 1e15, "above 0"}, &q->hz);
    cli_quantity(c, "z0", BG_OHMS, positive, &q->z0);
    cli_quantity(c, "ze", BG_OHMS, positive, &q->z_even);
    cli_quantity(c, "zo", BG_OHMS, positive, &q->z_odd);
    cli_quantity(c, "w", BG_METRES, size, &q->w);
    cli_quantity(c, "s", BG_METRES, size, &q->s);
    cli_quantity(c, "deg", BG_DEGREES, not_negative, &q->degrees);
    cli_quantity(c, "l", BG_METRES, not_negative, &q->length);
    return !c->log->status && check_question(c, q);
}

/* A single line has only the first value. */
static void print_row(const char *label, size_t modes, double even, double odd, const char *unit) {
    if (modes == 1)
        printf("%-24s %s%s\n", label, bg_number(even, 6).text, unit);
    else
        printf("%-24s %s%s even, %s%s odd\n", label, bg_number(even, 6).text, unit, bg_number(odd, 6).text, unit);
}

static void print_answer(const bg_line_answer *answer) {
    const bg_line_figures *even = &answer->mode[0], *odd = &answer->mode[answer->modes - 1];
    size_t modes = answer->modes;
    double even_db = even->conductor_db + even->dielectric_db;
    double odd_db = odd->conductor_db + odd->dielectric_db;
    double length = answer->length;
    print_row("width", 1, 1e3 * answer->w, 0, " mm");
    if (modes == 2)
        print_row("gap", 1, 1e3 * answer->s, 0, " mm");
    print_row("impedance", modes, even->z, odd->z, " ohm");
    if (modes == 2)
        printf("%-24s %s dB at %s ohm\n", "coupling", bg_fixed(answer->coupling_db, 3).text,
               bg_number(answer->coupler_ohms, 6).text);
    print_row("effective permittivity", modes, even->eeff, odd->eeff, "");
    print_row("wavelength", modes, 1e3 * even->wavelength, 1e3 * odd->wavelength, " mm");
    print_row("loss", modes, even_db, odd_db, " dB/m");
    print_row("  in the metal", modes, even->conductor_db, odd->conductor_db, " dB/m");
    print_row("  in the dielectric", modes, even->dielectric_db, odd->dielectric_db, " dB/m");
    if (isnan(length))
        return;
    print_row("length", 1, 1e3 * length, 0, " mm");
    print_row("angle", modes, 360 * length / even->wavelength, 360 * length / odd->wavelength, " degrees");
    print_row("loss in that length", modes, length * even_db, length * odd_db, " dB");
}

static int line(cli *c) {
    bg_board_values board;
    bg_line_question question;
    bg_line_answer answer;
    if (!cli_board(c, &board) || !read_question(c, &question) || !bg_answer_line(c->log, &board, &question, &answer))
        return CLI_FAILED;
    print_answer(&answer);
    cli_print_laminate(stdout, "laminate                 ", &board);
    return CLI_DONE;
}

static const cli_option options[] = {
    {"f", 0, "FREQUENCY", "the frequency"},
    {"z0", 0, "OHMS", "find the width for this impedance"},
    {"w", 0, "LENGTH", "or the impedance for this width"},
    {"s", 0, "LENGTH", "with --w: the gap of a coupled pair"},
    {"ze", 0, "OHMS", "with --zo: find the width and gap for these even- and"},
    {"zo", 0, "OHMS", "odd-mode impedances"},
    {"deg", 0, "DEGREES", "find the length for this angle"},
    {"l", 0, "LENGTH", "or the angle and loss for this length"},
    {0},
};

const cli_command cli_line = {
    .name = "line",
    .operands = "--er X --h LENGTH --f FREQUENCY",
    .summary = "Calculate a single or coupled microstrip, from impedance to size or back",
    .details = "It uses the models that a netlist does.",
    .examples = "  bagley line --er 2.5 --h 0.787mm --tand 0.0019 --f 2GHz --z0 40 --deg 109.11\n"
                "  bagley line --er 4.4 --h 62mil --f 2.45GHz --w 3mm --l 20mm\n"
                "  bagley line --er 4.4 --h 1.6mm --f 1GHz --ze 69.4 --zo 36 --deg 90\n",
    .options = {options, cli_board_options},
    .run = line,
};
