#include "sweep/noise.h"

#include "base/constants.h"
#include "network/measure.h"
#include "network/noise.h"

static bool check_block(bg_log *log, const bg_model *model, const bg_own_noise *block) {
    const bg_network *data = block->data;
    bg_peak gain = {0};
    if (!data->noise_points && !bg_largest_gain(data, log, &gain))
        return false;
    if (gain.value > BG_ACTIVE_GAIN)
        bg_warn_of(log, BAGLEY_DOUBTFUL_DATA, block->name,
                   "%.*s has gain but no noise data, so it is taken to amplify without noise", BG_SHOW(block->name));
    if (data->noise_points && !(bg_has_noise_at(data, model->lowest_hz) && bg_has_noise_at(data, model->highest_hz)))
        bg_warn_of(log, BAGLEY_DOUBTFUL_DATA, block->name,
                   "the noise data of %.*s covers only %s to %s, and its ends are held beyond that",
                   BG_SHOW(block->name), bg_hertz(data->noise[0].hz).text,
                   bg_hertz(data->noise[data->noise_points - 1].hz).text);
    return true;
}

/* A branch's row may be scaled, so its noise is taken from the admittance that it stands for. */
static bool add_source(bg_noise_plan *plan, bg_log *log, const bg_model *model, bg_noise_source source) {
    bg_device stamped = *source.device;
    if (stamped.operation == BG_OP_BRANCH) {
        stamped.operation = BG_OP_ADMITTANCE;
        stamped.unknowns = 2;
    }
    source.rows = stamped.operation == BG_OP_SCATTERING ? stamped.unknowns / 2 : stamped.unknowns;
    source.first_slot = plan->slots;
    plan->largest_block = source.rows > plan->largest_block ? source.rows : plan->largest_block;
    if (stamped.operation != BG_OP_SCATTERING) {
        uint32_t *slot = bg_emit_stamp(log, &plan->stamps, model, &stamped);
        for (size_t i = 0; slot && i < source.rows * source.rows; i++)
            slot[i] = (uint32_t)plan->slots++;
    }
    return BG_PUSH(log, plan->sources, source);
}

static bool list_sources(bg_noise_plan *plan, bg_log *log, const bg_model *model) {
    size_t climate = 0, block = 0;
    for (size_t d = 0; d < model->devices.count; d++) {
        while (climate + 1 < model->climates.count && model->climates.items[climate + 1].first_device <= d)
            climate++;
        bg_noise_source source = {&model->devices.items[d], .celsius = model->climates.items[climate].celsius};
        if (block < model->own_noises.count && model->own_noises.items[block].device == d) {
            const bg_own_noise *own = &model->own_noises.items[block++];
            source.data = own->data->noise_points ? own->data : NULL;
            if (!check_block(log, model, own))
                return false;
        }
        bool is_silent = source.device->operation == BG_OP_TRANSFER || source.device->operation == BG_OP_IDEAL_LINE;
        if (!is_silent && !add_source(plan, log, model, source))
            return false;
    }
    return BG_PUSH(log, plan->stamps, BG_OP_END);
}

/* The pattern is symmetric. Going through the columns meets each row's entries in the order of their columns, and
 * `met` lists them so for each row in turn. */
static bool find_transposes(bg_noise_plan *plan, bg_log *log, const bg_matrix *matrix) {
    size_t *met, *filled, *entry_of_row;
    BG_ALLOCATE(log, plan->transposed, matrix->entries + 1);
    BG_ALLOCATE(log, met, 2 * matrix->entries + 1);
    BG_ALLOCATE(log, filled, matrix->size + 1);
    BG_ALLOCATE(log, entry_of_row, matrix->size + 1);
    for (size_t column = 0; bg_has_memory(log) && column < matrix->size; column++)
        for (int e = matrix->column_start[column]; e < matrix->column_start[column + 1]; e++) {
            size_t place = (size_t)matrix->column_start[matrix->row[e]] + filled[matrix->row[e]]++;
            met[2 * place] = (size_t)e;
            met[2 * place + 1] = column;
        }
    for (size_t k = 0; bg_has_memory(log) && k < matrix->size; k++) {
        size_t first = (size_t)matrix->column_start[k], end = (size_t)matrix->column_start[k + 1];
        for (size_t e = first; e < end; e++)
            entry_of_row[matrix->row[e]] = e;
        for (size_t place = first; place < end; place++)
            plan->transposed[met[2 * place]] = entry_of_row[met[2 * place + 1]];
    }
    free(met);
    free(filled);
    free(entry_of_row);
    return bg_has_memory(log);
}

bool bg_noise_plan_build(bg_noise_plan *plan, bg_log *log, const bg_model *model, const bg_matrix *matrix) {
    *plan = (bg_noise_plan){0};
    return list_sources(plan, log, model) && find_transposes(plan, log, matrix);
}

void bg_noise_plan_free(bg_noise_plan *plan) {
    free(plan->sources.items);
    free(plan->stamps.items);
    free(plan->transposed);
}

size_t bg_noise_room(const bg_noise_plan *plan) {
    return 2 * plan->largest_block * plan->largest_block + BG_THERMAL_ROOM(plan->largest_block);
}

static double complex in_lane(const bg_complex_lanes *value, size_t lane) {
    return CMPLX(value->re[lane], value->im[lane]);
}

/* Twice the stamp plus its conjugate transpose (Twiss 1955). A negative resistance is as noisy as a positive one. */
static void correlate_stamp(const bg_noise_source *source, const bg_noise_work *work, double complex *own) {
    const bg_complex_lanes *block = work->slots + source->first_slot;
    size_t n = source->rows;
    double loss = 0;
    for (size_t i = 0; i < n; i++)
        loss += block[i * n + i].re[work->lane];
    for (size_t i = 0; i < n * n; i++)
        own[i] =
            copysign(2, loss) * (in_lane(&block[i], work->lane) + conj(in_lane(&block[i % n * n + i / n], work->lane)));
}

/* A block's rows are twice its noise waves. */
static void correlate_block(const bg_noise_source *source, const bg_model *model, const bg_noise_work *work,
                            double complex *own) {
    size_t n = source->rows;
    const bg_complex_lanes *matrix =
        (const bg_complex_lanes *)&work->signals[model->words.items[source->device->first_word + 1]];
    double complex *s = own + n * n;
    for (size_t i = 0; i < n * n; i++)
        s[i] = in_lane(&matrix[i], work->lane);
    if (source->data)
        bg_noise_correlation(s, bg_noise_at(source->data, work->signals[BG_HZ][work->lane]), source->data->ohms[0],
                             own);
    else
        bg_thermal_noise(s, n, s + n * n, own);
    for (size_t i = 0; i < n * n; i++)
        own[i] *= 4;
}

void bg_sum_noise(const bg_noise_plan *plan, const bg_model *model, const bg_noise_work *work,
                  double complex *correlation) {
    size_t ports = model->ports.count, size = model->unknowns.count - 1;
    double complex *own = work->scratch;
    memset(correlation, 0, ports * ports * sizeof *correlation);
    for (size_t k = 0; k < plan->sources.count; k++) {
        const bg_noise_source *source = &plan->sources.items[k];
        size_t n = source->rows;
        bool is_block = source->device->operation == BG_OP_SCATTERING;
        const bg_unknown *rows = bg_device_unknowns(model, source->device) + (is_block ? n + 1 : 0);
        double warmth =
            source->data ? 1 : (work->signals[source->celsius][work->lane] + BG_ZERO_CELSIUS) / BG_STANDARD_KELVIN;
        if (is_block)
            correlate_block(source, model, work, own);
        else
            correlate_stamp(source, work, own);
        for (size_t i = 0; i < n * n; i++) {
            bg_unknown first = rows[i / n], second = rows[i % n];
            if (own[i] == 0 || first == BG_GROUND || second == BG_GROUND)
                continue;
            for (size_t p = 0; p < ports; p++) {
                double complex reaching = warmth * own[i] * work->adjoints[p * size + first - 1];
                for (size_t q = 0; q < ports; q++)
                    correlation[p * ports + q] += reaching * conj(work->adjoints[q * size + second - 1]);
            }
        }
    }
}
