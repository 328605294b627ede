/* A FREQ table: triples of a frequency and a complex value. As in PSpice, the level and the phase go in straight lines
 * against the logarithm of the frequency, and are held beyond the ends. */
#include "circuit/builder.h"

#include "base/constants.h"

#define FORMATS "db|mag|r_i|deg|rad"
enum { IN_DB, AS_MAGNITUDE, IN_PARTS, IN_DEGREES, IN_RADIANS };

typedef struct {
    double hz, ln_size, radians;
} row;

typedef struct {
    bg_function function;
    const row *rows;
    size_t count;
} table;

static void look_up(const bg_function *self, const void *in, void *out) {
    const table *t = self->data;
    double hz = *(const double *)in;
    size_t low = 0, high = t->count - 1;
    while (high - low > 1)
        *(t->rows[(low + high) / 2].hz <= hz ? &low : &high) = (low + high) / 2;
    const row *a = &t->rows[low], *b = &t->rows[high];
    double share = hz <= a->hz ? 0 : hz >= b->hz ? 1 : a->hz > 0 ? log(hz / a->hz) / log(b->hz / a->hz) : hz / b->hz;
    double complex value =
        cexp(CMPLX(a->ln_size + share * (b->ln_size - a->ln_size), a->radians + share * (b->radians - a->radians)));
    memcpy(out, &value, sizeof value);
}

static bg_span skip_marks(bg_span text) {
    const char *end = bg_end(text), *at = bg_skip_blank(text.at, end);
    while (at < end && bg_has(bg_span_of("(),={}"), *at))
        at = bg_skip_blank(at + 1, end);
    return bg_between(at, end);
}

static bool read_numbers(bg_log *log, bg_span text, int *form, double *radians_per_unit, bg_doubles *numbers) {
    while ((text = skip_marks(text)).length) {
        bg_span word = bg_leading(text, bg_is_name_char);
        int format = bg_choice(word, FORMATS);
        bg_literal literal;
        if (format >= IN_DEGREES)
            *radians_per_unit = format == IN_RADIANS ? 1 : BG_RADIANS_PER_DEGREE;
        else if (format >= 0)
            *form = format;
        if (format >= 0)
            text = bg_after(text, word.length);
        else if (!bg_scan_literal(log, BG_OWN_LANGUAGE, &text, &literal) || !BG_PUSH(log, *numbers, literal.value))
            return false;
    }
    return true;
}

/* Phases that all lie within half a turn were wrapped, and each then goes the shorter way to the next. */
static void unwrap(row *rows, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (fabs(rows[i].radians) > BG_PI * (1 + 1e-6))
            return;
    for (size_t i = 1; i < count; i++)
        rows[i].radians = rows[i - 1].radians + remainder(rows[i].radians - rows[i - 1].radians, 2 * BG_PI);
}

static double ln_size(double size) {
    return log(fmax(fabs(size), 1 / BG_HUGE));
}

static bool make_rows(bg_log *log, bg_span text, const double *numbers, int form, double radians_per_unit, row *rows,
                      size_t count) {
    for (size_t i = 0; i < count; i++, numbers += 3) {
        double size = form == IN_PARTS ? hypot(numbers[1], numbers[2])
                      : form == IN_DB  ? pow(10, numbers[1] / 20)
                                       : numbers[1];
        rows[i] = (row){numbers[0], ln_size(size),
                        form == IN_PARTS ? atan2(numbers[2], numbers[1])
                                         : numbers[2] * radians_per_unit + (size < 0 ? BG_PI : 0)};
        if (rows[i].hz < 0 || (i && rows[i].hz <= rows[i - 1].hz))
            return bg_error(log, text, "the table's frequencies must rise, but row %zu has %s", i + 1,
                            bg_hertz(rows[i].hz).text);
    }
    unwrap(rows, count);
    return true;
}

bool bg_evaluate_table(bg_builder *builder, bg_span text, bg_operand *value) {
    bg_log *log = builder->log;
    bg_doubles numbers = {0};
    int form = IN_DB;
    double radians_per_unit = BG_RADIANS_PER_DEGREE;
    table *t;
    row *rows;
    bool done =
        read_numbers(log, text, &form, &radians_per_unit, &numbers) &&
        ((numbers.count && numbers.count % 3 == 0) ||
         bg_error(log, text, "a FREQ table has rows of three numbers, but this has %zu in all", numbers.count)) &&
        BG_ARENA_NEW(log, &builder->model->arena, t, 1) &&
        BG_ARENA_NEW(log, &builder->model->arena, rows, numbers.count / 3) &&
        make_rows(log, text, numbers.items, form, radians_per_unit, rows, numbers.count / 3);
    free(numbers.items);
    if (!done)
        return false;
    *t = (table){{1, 2, NULL, look_up, t}, rows, numbers.count / 3};
    bg_signal first = BG_APPLY(builder->graph, &t->function, BG_HZ);
    *value = (bg_operand){.re = first, .im = first + 1};
    return true;
}
