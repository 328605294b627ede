/* The .substrate card, which is read as an element is. */
#include "elements/substrate.h"

#include "elements/strip.h"

#define THICKEST_MASK 1e-3
#define PERMITTIVITY                                                                                                   \
    { 1, 1e5, "1 or more (up to 100000)" }
#define UP_TO_1000                                                                                                     \
    { 0, 1e3, "0 or more" }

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

/* A layer's permittivity and loss tangent follow its thickness among the keys. */
static void warn_if_idle(const bg_part *part, int thickness) {
    const bg_parameter *keys = bg_substrate.parameters;
    for (int key = thickness + 1; key <= thickness + 2; key++)
        if (bg_given(part, key) && !bg_given(part, thickness))
            bg_warn(part->log, part->argument[key].text, "%s has no effect without %s=THICKNESS", keys[key].name,
                    keys[thickness].name);
}

/* A cover with no permittivity of its own is of the laminate. */
static bool add_layers(const bg_part *part, bg_board *board) {
    bool is_of_laminate = bg_value(part, BG_KEY_EROVER) == BG_ZERO;
    board->mask = bg_value(part, BG_KEY_MASK);
    board->ermask = bg_value(part, BG_KEY_ERMASK);
    board->tandmask = bg_value(part, BG_KEY_TANDMASK);
    board->over = bg_value(part, BG_KEY_OVER);
    board->erover = is_of_laminate ? board->er : bg_value(part, BG_KEY_EROVER);
    board->tandover =
        is_of_laminate && !bg_given(part, BG_KEY_TANDOVER) ? board->tand : bg_value(part, BG_KEY_TANDOVER);
    board->lid = bg_value(part, BG_KEY_LID);
    board->lacks_ground = part->argument[BG_KEY_GROUND].choice == 1;
    warn_if_idle(part, BG_KEY_MASK);
    warn_if_idle(part, BG_KEY_OVER);
    double lid = bg_size(part, BG_KEY_LID), t = bg_size(part, BG_KEY_T);
    if (board->lid != BG_ZERO && lid <= t)
        return bg_error(part->log, part->argument[BG_KEY_LID].text,
                        "the lid is inside the metal: it is at %s, and the metal is %s thick\n"
                        "its height is taken from the laminate's top",
                        bg_in_unit(lid, BG_METRES).text, bg_in_unit(t, BG_METRES).text);
    if (board->lid != BG_ZERO && bg_size(part, BG_KEY_OVER) > lid * (1 + 1e-9))
        bg_warn(part->log, part->argument[BG_KEY_OVER].text, "the cover is higher than the lid, and ends there");
    if (bg_size(part, BG_KEY_MASK) > THICKEST_MASK)
        bg_warn(part->log, part->argument[BG_KEY_MASK].text, "the mask is %s thick\nfor micrometres, write 20um",
                bg_in_unit(bg_size(part, BG_KEY_MASK), BG_METRES).text);
    return true;
}

static bool build(bg_part *part) {
    if (bg_given(part, BG_KEY_LAMINATE) && !take_from_laminate(part))
        return false;
    if (bg_value(part, BG_KEY_ER) == BG_ZERO)
        return bg_misused(part, "needs a value for 'er'", bg_substrate.usage);
    if (bg_value(part, BG_KEY_H) == BG_ZERO)
        return bg_misused(part, "needs a value for 'h'", bg_substrate.usage);
    part->board = (bg_board){.er = bg_value(part, BG_KEY_ER),
                             .h = bg_value(part, BG_KEY_H),
                             .t = bg_value(part, BG_KEY_T),
                             .tand = bg_value(part, BG_KEY_TAND),
                             .rho = bg_value(part, BG_KEY_RHO),
                             .rough = bg_value(part, BG_KEY_ROUGH),
                             .fref = bg_value(part, BG_KEY_FREF),
                             .dispersion = part->argument[BG_KEY_DISPERSION].choice,
                             .causal = part->argument[BG_KEY_DIELECTRIC].choice == 1};
    if (!add_layers(part, &part->board))
        return false;
    double height = bg_nominal(part->graph, part->board.h);
    if (height > BG_THICKEST_BOARD)
        bg_warn(part->log, part->argument[BG_KEY_H].text,
                "the substrate is %s thick\na length without a unit is in metres", bg_in_unit(height, BG_METRES).text);
    return true;
}

const bg_element bg_substrate = {
    .name = ".substrate",
    .usage = ".substrate NAME er=PERMITTIVITY h=HEIGHT [t=35um] [tand=0] [rho=1.72e-8] [rough=0] [laminate=NAME] "
             "[mask=] [over=] [lid=] [ground=no]",
    .parameters = {[BG_KEY_ER] = {"er", BG_UNITLESS, PERMITTIVITY, 0},
                   [BG_KEY_H] = {"h", BG_METRES, BG_DIMENSION, 0},
                   [BG_KEY_T] = {"t", BG_METRES, UP_TO_1000, 35e-6},
                   [BG_KEY_TAND] = {"tand", BG_UNITLESS, UP_TO_1000, 0},
                   [BG_KEY_RHO] = {"rho", BG_UNITLESS, {0, 1e6, "0 or more"}, 1.72e-8},
                   [BG_KEY_ROUGH] = {"rough", BG_METRES, BG_NOT_NEGATIVE, 0},
                   [BG_KEY_FREF] = {"fref", BG_HERTZ, BG_POSITIVE, 1e9},
                   [BG_KEY_DISPERSION] = {"dispersion", .kind = BG_CHOICE, .choices = BG_DISPERSIONS},
                   [BG_KEY_DIELECTRIC] = {"dielectric", .kind = BG_CHOICE, .choices = "constant|djordjevic"},
                   [BG_KEY_LAMINATE] = {"laminate", .kind = BG_PATH},
                   [BG_KEY_MASK] = {"mask", BG_METRES, UP_TO_1000, 0},
                   [BG_KEY_ERMASK] = {"ermask", BG_UNITLESS, PERMITTIVITY, 3.8},
                   [BG_KEY_TANDMASK] = {"tandmask", BG_UNITLESS, UP_TO_1000, 0},
                   [BG_KEY_OVER] = {"over", BG_METRES, UP_TO_1000, 0},
                   [BG_KEY_EROVER] = {"erover", BG_UNITLESS, PERMITTIVITY, 0},
                   [BG_KEY_TANDOVER] = {"tandover", BG_UNITLESS, UP_TO_1000, 0},
                   [BG_KEY_LID] = {"lid", BG_METRES, BG_DIMENSION, 0},
                   [BG_KEY_GROUND] = {"ground", .kind = BG_CHOICE, .choices = "yes|no"}},
    .build = build,
};
