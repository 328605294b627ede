/* The .substrate card, which is read as an element is. */
#include "elements/strip.h"

enum { ER, H, T, TAND, RHO, ROUGH, FREF, DISPERSION, DIELECTRIC };

static bool build(bg_part *part) {
    part->board = (bg_board){bg_value(part, ER),
                             bg_value(part, H),
                             bg_value(part, T),
                             bg_value(part, TAND),
                             bg_value(part, RHO),
                             bg_value(part, ROUGH),
                             bg_value(part, FREF),
                             part->argument[DISPERSION].choice,
                             part->argument[DIELECTRIC].choice == 1};
    double height = bg_nominal(part->graph, part->board.h);
    if (height > BG_THICKEST_BOARD)
        bg_warn(part->log, part->argument[H].text, "the substrate is %s thick\na length without a unit is in metres",
                bg_in_unit(height, BG_METRES).text);
    return true;
}

const bg_element bg_substrate = {
    .name = ".substrate",
    .usage = ".substrate NAME er=PERMITTIVITY h=HEIGHT [t=35um] [tand=0] [rho=1.72e-8] [rough=0]",
    .parameters = {[ER] = {"er", BG_UNITLESS, {1, 1e5, "1 or more (up to 100000)"}, BG_REQUIRED},
                   [H] = BG_WIDTH("h"),
                   [T] = {"t", BG_METRES, {0, 1e3, "0 or more"}, 35e-6},
                   [TAND] = {"tand", BG_UNITLESS, {0, 1e3, "0 or more"}, 0},
                   [RHO] = {"rho", BG_UNITLESS, {0, 1e6, "0 or more"}, 1.72e-8},
                   [ROUGH] = {"rough", BG_METRES, BG_NOT_NEGATIVE, 0},
                   [FREF] = {"fref", BG_HERTZ, BG_POSITIVE, 1e9},
                   [DISPERSION] = {"dispersion", .kind = BG_CHOICE, .choices = BG_DISPERSIONS},
                   [DIELECTRIC] = {"dielectric", .kind = BG_CHOICE, .choices = "constant|djordjevic"}},
    .build = build,
};
