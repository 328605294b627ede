/* A Touchstone file as a block. */
#include "elements/element.h"

#include "base/moved.h"
#include "network/doubts.h"
#include "network/interpolate.h"
#include "touchstone/touchstone.h"

enum { FILE_PATH, INTERPOLATION, EXTRAPOLATE, FILL, SIZE };
enum { REFUSE, ALLOW, WARN };
enum { AS_IT_IS, SYMMETRIC, FILLS };
enum { MOST_PORTS_ON_THE_STACK = 16 };

#define USAGE                                                                                                          \
    "Xname n1 ... nN [ref] snp file=PATH [interp=" BG_INTERPOLATIONS "] [extrapolate=no|yes|warn] [fill=symmetric]"

typedef struct {
    bg_network network;
    bg_interpolator interpolator;
} block;

static void interpolate(const bg_function *self, const bg_math *math, const void *in, void *out) {
    (void)math;
    const block *data = self->data;
    const bg_lanes *hz = in;
    bg_complex_lanes *matrix = out;
    size_t ports = data->network.ports;
    double complex few[BG_INTERPOLATION_ROOM(MOST_PORTS_ON_THE_STACK)];
    double complex *s = ports > MOST_PORTS_ON_THE_STACK ? malloc(BG_INTERPOLATION_ROOM(ports) * sizeof *s) : few;
    for (int lane = 0; lane < BG_LANES; lane++) {
        if (s && (lane == 0 || (*hz)[lane] != (*hz)[lane - 1]))
            bg_interpolate(&data->interpolator, (*hz)[lane], s);
        for (size_t entry = 0; entry < ports * ports; entry++) { /* without memory, the solver reports no value */
            matrix[entry].re[lane] = s ? creal(s[entry]) : NAN;
            matrix[entry].im[lane] = s ? cimag(s[entry]) : NAN;
        }
    }
    if (s != few)
        free(s);
}

static bool read_block(const bg_part *part, const char *path, block *data) {
    bg_model *model = part->model;
    bg_span written = part->argument[FILE_PATH].text;
    bool as_qucs = model->dialect == BG_QUCS;
    if (!bg_touchstone_read_file(part->log, path, written, &data->network) ||
        !bg_network_give_to(&data->network, part->log, &model->arena))
        return false;
    if (part->argument[FILL].choice == SYMMETRIC)
        bg_fill_one_path(&data->network);
    if (!bg_given(part, FILL))
        bg_warn_if_one_path(part->log, written, path, &data->network,
                            as_qucs ? "rewrite it with: bagley convert --fill symmetric"
                                    : "add fill=symmetric; if the zeros are meant, add fill=no");
    bg_warn_if_coarse(part->log, written, path, &data->network, &model->sweep);
    return bg_interpolator_start(&data->interpolator, part->log, &model->arena, &data->network,
                                 (bg_interpolation)part->argument[INTERPOLATION].choice, as_qucs);
}

/* Each file is read once, however many blocks use it in the same way. */
static const bg_function *load(const bg_part *part, const char *path) {
    bg_model *model = part->model;
    uint32_t way = (uint32_t)(part->argument[INTERPOLATION].choice * FILLS + part->argument[FILL].choice);
    const bg_name *known = bg_names_find(&model->files, way, bg_span_of(path));
    if (known)
        return model->blocks.items[known->value];
    block *data;
    bg_function *function;
    if (!BG_ARENA_NEW(part->log, &model->arena, data, 1) || !BG_ARENA_NEW(part->log, &model->arena, function, 1) ||
        !read_block(part, path, data))
        return NULL;
    *function = (bg_function){1, 2 * bg_entries(&data->network), interpolate, NULL, data};
    bool kept = BG_PUSH(part->log, model->blocks, function) &&
                bg_names_add(part->log, &model->files, way, bg_span_of(path), model->blocks.count - 1);
    return kept ? function : NULL;
}

static bool check_band(const bg_part *part, const bg_network *network) {
    const bg_model *model = part->model;
    int policy = part->argument[EXTRAPOLATE].choice;
    if (policy == ALLOW ||
        (bg_network_covers(network, model->lowest_hz) && bg_network_covers(network, model->highest_hz)))
        return true;
    bg_span path = part->argument[FILE_PATH].text;
    bg_report(part->log, policy == WARN ? BAGLEY_WARNING : BAGLEY_ERROR, policy == WARN ? BAGLEY_OK : BAGLEY_BAD_INPUT,
              BAGLEY_DOUBTFUL_DATA, path, "the sweep, %s to %s, goes outside the range of '%.*s', %s to %s\n%s",
              bg_hertz(model->lowest_hz).text, bg_hertz(model->highest_hz).text, BG_SHOW(path),
              bg_hertz(bg_first_hz(network)).text, bg_hertz(bg_last_hz(network)).text,
              policy == WARN ? "the data is extrapolated" : "narrow the sweep, or add extrapolate=yes");
    return policy == WARN;
}

static bool build(bg_part *part) {
    const char *path = (part->model->dialect == BG_QUCS ? bg_resolve_moved_path : bg_resolve_path)(
        part->log, &part->model->arena, part->argument[FILE_PATH].text);
    const bg_function *function = path ? load(part, path) : NULL;
    if (!function)
        return false;
    const bg_network *network = &((const block *)function->data)->network;
    size_t ports = network->ports;
    if (part->model->dialect == BG_QUCS && part->nodes != ports + 1) /* the last node is always the reference */
        return bg_error(part->log, part->name, "%.*s is drawn with %zu port%s, but '%s' has %zu", BG_SHOW(part->name),
                        part->nodes - 1, part->nodes == 2 ? "" : "s", path, ports);
    if (part->nodes != ports && part->nodes != ports + 1)
        return bg_error(part->log, part->name, "%.*s has %zu nodes, but '%s' has %zu ports\nwrite %s",
                        BG_SHOW(part->name), part->nodes, path, ports, USAGE);
    if (!check_band(part, network))
        return false;
    if (!BG_PUSH(part->log, part->model->own_noises, (bg_own_noise){part->model->devices.count, part->name, network}))
        return false;
    bg_add_scattering(part->model, part->node, part->nodes > ports ? part->node[ports] : BG_GROUND, ports,
                      network->ohms, BG_APPLY(part->graph, function, BG_HZ));
    part->model->reciprocal = false;
    return true;
}

/* A reference that is ground gets no pad of its own, unless the block has one port. */
static bool draw(const bg_part *part, bg_piece *piece) {
    bg_part padded = *part;
    if (part->nodes > 2 && part->node[part->nodes - 1] == BG_GROUND)
        padded.nodes--;
    if (padded.nodes > BG_MOST_PADS)
        piece->kind = BG_SHAPELESS;
    return bg_draw_as_package(&padded, SIZE, FILE_PATH, piece);
}

const bg_element bg_snp = {
    .name = "snp",
    .usage = USAGE,
    .fewest_nodes = 1,
    .most_nodes = BG_MAX_PORTS + 1,
    .parameters = {[FILE_PATH] = {"file", .fallback = BG_REQUIRED, .kind = BG_PATH},
                   [INTERPOLATION] = {"interp", .kind = BG_CHOICE, .choices = BG_INTERPOLATIONS},
                   [EXTRAPOLATE] = {"extrapolate", .kind = BG_CHOICE, .choices = "no|yes|warn"},
                   [FILL] = {"fill", .kind = BG_CHOICE, .choices = "no|symmetric"},
                   [SIZE] = BG_SIZE_PARAMETER},
    .build = build,
    .kind = BG_PACKAGE,
    .draw = draw,
};
