/* The .substrate card, which is read as an element is. */
#include "elements/substrate.h"

#include "elements/strip.h"

double bg_assume_thickness(bg_log *log, bg_span where, const bg_known_laminate *laminate) {
    bg_note(log, where, "%s is taken to be %s mm thick\nit comes in other thicknesses, so give h", laminate->name,
            bg_number(1e3 * laminate->usual_h, 4).text);
    return laminate->usual_h;
}

/* The card's own keys win. */
static bool take_from_laminate(bg_part *part) {
    bg_span name = part->argument[BG_KEY_LAMINATE].text;
    const bg_known_laminate *laminate = bg_find_laminate(part->log, name);
    if (!laminate)
        return false;
    if (!bg_given(part, BG_KEY_ER))
        part->argument[BG_KEY_ER].value = bg_constant(part->graph, laminate->er);
    if (!bg_given(part, BG_KEY_TAND))
        part->argument[BG_KEY_TAND].value = bg_constant(part->graph, laminate->tand);
    if (!bg_given(part, BG_KEY_H))
        part->argument[BG_KEY_H].value = bg_constant(part->graph, bg_assume_thickness(part->log, name, laminate));
    return true;
}

static bool build(bg_part *part) {
    if (bg_given(part, BG_KEY_LAMINATE) && !take_from_laminate(part))
        return false;
    if (bg_value(part, BG_KEY_ER) == BG_ZERO)
        return bg_misused(part, "needs a value for 'er'", bg_substrate.usage);
    if (bg_value(part, BG_KEY_H) == BG_ZERO)
        return bg_misused(part, "needs a value for 'h'", bg_substrate.usage);
    part->board = (bg_board){bg_value(part, BG_KEY_ER),
                             bg_value(part, BG_KEY_H),
                             bg_value(part, BG_KEY_T),
                             bg_value(part, BG_KEY_TAND),
                             bg_value(part, BG_KEY_RHO),
                             bg_value(part, BG_KEY_ROUGH),
                             bg_value(part, BG_KEY_FREF),
                             part->argument[BG_KEY_DISPERSION].choice,
                             part->argument[BG_KEY_DIELECTRIC].choice == 1};
    double height = bg_nominal(part->graph, part->board.h);
    if (height > BG_THICKEST_BOARD)
        bg_warn(part->log, part->argument[BG_KEY_H].text,
                "the substrate is %s thick\na length without a unit is in metres", bg_in_unit(height, BG_METRES).text);
    return true;
}

const bg_element bg_substrate = {
    .name = ".substrate",
    .usage = ".substrate NAME er=PERMITTIVITY h=HEIGHT [t=35um] [tand=0] [rho=1.72e-8] [rough=0] [laminate=NAME]",
    .parameters = {[BG_KEY_ER] = {"er", BG_UNITLESS, {1, 1e5, "1 or more (up to 100000)"}, 0},
                   [BG_KEY_H] = {"h", BG_METRES, BG_DIMENSION, 0},
                   [BG_KEY_T] = {"t", BG_METRES, {0, 1e3, "0 or more"}, 35e-6},
                   [BG_KEY_TAND] = {"tand", BG_UNITLESS, {0, 1e3, "0 or more"}, 0},
                   [BG_KEY_RHO] = {"rho", BG_UNITLESS, {0, 1e6, "0 or more"}, 1.72e-8},
                   [BG_KEY_ROUGH] = {"rough", BG_METRES, BG_NOT_NEGATIVE, 0},
                   [BG_KEY_FREF] = {"fref", BG_HERTZ, BG_POSITIVE, 1e9},
                   [BG_KEY_DISPERSION] = {"dispersion", .kind = BG_CHOICE, .choices = BG_DISPERSIONS},
                   [BG_KEY_DIELECTRIC] = {"dielectric", .kind = BG_CHOICE, .choices = "constant|djordjevic"},
                   [BG_KEY_LAMINATE] = {"laminate", .kind = BG_PATH}},
    .build = build,
};
