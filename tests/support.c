#include "support.h"

#include <stdarg.h>
#include <sys/wait.h>

enum { KEPT = 64, MESSAGE_BYTES = 1 << 16 };

char messages[MESSAGE_BYTES];
const char *out = "", *err = "";

static void record(void *context, const bagley_message *m) {
    static const char *const severities[] = {"note", "warning", "error"};
    size_t used = strlen(messages);
    snprintf(messages + used, sizeof messages - used, "%s:%zu:%zu: %s: %s (%s)\n", m->file, m->line, m->column,
             severities[m->severity], m->text, m->hint);
}

const bagley_reporter reporter = {record, NULL};

bg_log *fresh_log(void) {
    static bg_log log;
    messages[0] = '\0';
    bg_log_start(&log, &reporter);
    return &log;
}

static char *kept_text(size_t length) {
    static char *ring[KEPT];
    static size_t next;
    char **slot = &ring[next++ % KEPT];
    free(*slot);
    *slot = malloc(length + 1);
    EXPECT(*slot, "out of memory");
    (*slot)[length] = '\0';
    return *slot;
}

static const char *format_text(const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    size_t length = (size_t)vsnprintf(NULL, 0, format, again);
    va_end(again);
    char *result = kept_text(length);
    vsnprintf(result, length + 1, format, arguments);
    return result;
}

const char *text(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *result = format_text(format, arguments);
    va_end(arguments);
    return result;
}

const char *repeated(const char *piece, size_t times) {
    size_t length = strlen(piece);
    char *result = kept_text(length * times);
    for (size_t i = 0; i < length * times; i++)
        result[i] = piece[i % length];
    return result;
}

const char *read_file(const char *path) {
    FILE *file = fopen(path, "rb");
    if (!file)
        return "";
    fseek(file, 0, SEEK_END);
    size_t length = (size_t)ftell(file);
    rewind(file);
    char *content = kept_text(length);
    EXPECT(fread(content, 1, length, file) == length, "cannot read %s", path);
    fclose(file);
    return content;
}

void write_bytes(const char *path, const void *bytes, size_t count) {
    FILE *file = fopen(path, "wb");
    EXPECT(file && fwrite(bytes, 1, count, file) == count && fclose(file) == 0, "cannot write %s", path);
}

void write_file(const char *path, const char *content) {
    write_bytes(path, content, strlen(content));
}

size_t occurrences(const char *in, const char *part) {
    size_t count = 0;
    for (; (in = strstr(in, part)); in++)
        count++;
    return count;
}

double number_after(const char *in, const char *label) {
    EXPECT_TEXT(in, label);
    return strtod(strstr(in, label) + strlen(label), NULL);
}

static bg_network *kept_network(void) {
    static bg_network ring[KEPT];
    static size_t next;
    bg_network *network = &ring[next++ % KEPT];
    bg_network_free(network);
    return network;
}

const bg_network *try_with(const char *source, bg_method method, bool portable) {
    bg_log *log = fresh_log();
    bg_network *network = kept_network();
    bg_netlist *netlist = bg_netlist_read_text(log, "test.cir", bg_span_of(source));
    bool done = netlist && bg_simulate(log, netlist, &(bg_build_options){.portable = portable},
                                       &(bg_sweep_options){.method = method}, network);
    bg_netlist_free(netlist, log);
    EXPECT(done == (log->status == BAGLEY_OK), "the result and the log disagree");
    return done ? network : NULL;
}

const bg_network *simulate(const char *netlist) {
    const bg_network *reference = try_with(netlist, BG_GSL, false);
    EXPECT(reference, "refused: %.900s\n%.900s", messages, netlist);
    for (int portable = 0; portable < 2; portable++) {
        const bg_network *sparse = try_with(netlist, BG_SPARSE, portable);
        EXPECT(sparse, "refused by the sparse solver: %.900s\n%.900s", messages, netlist);
        double difference = largest_difference(sparse, reference);
        EXPECT(difference <= 1e-9, "the solvers differ by %g:\n%.1800s", difference, netlist);
    }
    return reference;
}

const char *refusal(const char *netlist) {
    EXPECT(!try_with(netlist, BG_SPARSE, false) && !try_with(netlist, BG_AUTO, false), "not refused: %.900s", netlist);
    return messages;
}

const bg_network *try_touchstone(const char *name, const char *content) {
    bg_input input;
    bg_network *network = kept_network();
    bool done =
        bg_input_open_memory(&input, fresh_log(), name, bg_span_of(content)) && bg_touchstone_read(&input, network);
    bg_input_close(&input);
    return done ? network : NULL;
}

double complex s_of(const bg_network *network, size_t point, size_t row, size_t column) {
    EXPECT(network, "there is no network: %.900s", messages);
    EXPECT(point < network->points && row <= network->ports && column <= network->ports, "no such entry");
    return bg_matrix_at(network, point)[(row - 1) * network->ports + column - 1];
}

double db_of(const bg_network *network, size_t point, size_t row, size_t column) {
    return 20 * log10(cabs(s_of(network, point, row, column)));
}

double largest_difference(const bg_network *a, const bg_network *b) {
    EXPECT(a && b, "there is no network: %.900s", messages);
    EXPECT(a->ports == b->ports && a->points == b->points, "the networks differ in size");
    double largest = 0;
    for (size_t i = 0; i < a->points * bg_entries(a); i++) {
        double difference = cabs(a->s[i] - b->s[i]) / fmax(1, cabs(b->s[i]));
        EXPECT(isfinite(difference), "a value is not finite");
        largest = fmax(largest, difference);
    }
    for (size_t point = 0; point < a->points; point++)
        EXPECT_NEAR(a->hz[point], b->hz[point], 1e-13 * b->hz[point]);
    return largest;
}

int shell(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *command = format_text(format, arguments);
    va_end(arguments);
    int status = system(text("PATH='%s':$PATH ROOT='%s'; (%s\n) >.out 2>.err </dev/null", programs, root, command));
    out = read_file(".out");
    err = read_file(".err");
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

static uint64_t state;

void seed(uint64_t value) {
    state = value;
}

/* SplitMix64 (Steele, Lea and Flood 2014). */
uint64_t random_bits(void) {
    uint64_t z = state += 0x9E3779B97F4A7C15U;
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9U;
    z = (z ^ z >> 27) * 0x94D049BB133111EBU;
    return z ^ z >> 31;
}

double uniform(double low, double high) {
    return low + (high - low) * (double)(random_bits() >> 11) * 0x1p-53;
}

size_t below(size_t count) {
    return (size_t)(random_bits() % count);
}

const bg_network *load_touchstone(const char *path) {
    const bg_network *network = try_touchstone(path, read_file(path));
    EXPECT(network, "%s cannot be read: %s", path, messages);
    return network;
}

static double complex first_in_table(void) {
    char *end;
    double real = strtod(strchr(strchr(out, '\n'), ',') + 1, &end);
    return CMPLX(real, *end == ',' ? strtod(end + 1, NULL) : 0);
}

double complex shown(const char *input, const char *expression) {
    EXPECT_STATUS(0, "bagley show %s --csv --solver gsl --expr '%s'", input, expression);
    double complex dense = first_in_table();
    EXPECT_STATUS(0, "bagley show %s --csv --solver sparse --expr '%s'", input, expression);
    EXPECT_NEAR(first_in_table(), dense, 1e-7 * cabs(dense) + 1e-12);
    return dense;
}
