/* A program written against release 1.0, which calls each of its functions. It exits with 0 if they all work. */
#include <bagley/bagley.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#define REQUIRE(condition) ((condition) ? 0 : fprintf(stderr, "line %d: %s\n", __LINE__, #condition) + 1)

static void count_located_errors(void *context, const bagley_message *message) {
    if (message->severity == BAGLEY_ERROR && strcmp(message->file, "bad") == 0 && message->line == 3 &&
        message->column == 8 && strstr(message->text, "ohms") && strstr(message->excerpt, "R1 a 0") &&
        message->excerpt_column == 8 && message->hint)
        ++*(int *)context;
}

static int faults(void) {
    int errors = 0, failed = 0;
    bagley_reporter reporter = {count_located_errors, &errors};
    bagley_netlist *netlist = NULL;
    bagley_network *network = NULL;
    failed += REQUIRE(bagley_netlist_read("missing.cir", NULL, &netlist) == BAGLEY_IO_FAILED && !netlist);
    failed += REQUIRE(bagley_netlist_parse("* t\nP1 a 0\nR1 a 0 ohms\n.sp list 1G\n", "bad", NULL, &netlist) == 0);
    failed += REQUIRE(bagley_simulate(netlist, &reporter, &network) == BAGLEY_BAD_INPUT && !network && errors == 1);
    bagley_netlist_free(netlist);
    return failed;
}

static int a_quarter_wave_matches_its_load(void) {
    bagley_netlist *netlist = NULL;
    bagley_network *network = NULL, *again = NULL;
    if (REQUIRE(bagley_netlist_read("match.cir", NULL, &netlist) == BAGLEY_OK) ||
        REQUIRE(bagley_netlist_set(netlist, "z", 100, NULL) == BAGLEY_OK) ||
        REQUIRE(bagley_netlist_set(netlist, "angle", 90, NULL) == BAGLEY_OK) ||
        REQUIRE(bagley_netlist_set_sweep(netlist, 2e9, 4e9, 2, NULL) == BAGLEY_OK) ||
        REQUIRE(bagley_simulate(netlist, NULL, &network) == BAGLEY_OK) ||
        REQUIRE(bagley_network_write(network, "program.s1p", NULL) == BAGLEY_OK) ||
        REQUIRE(bagley_network_read("program.s1p", NULL, &again) == BAGLEY_OK))
        return 1;
    int failed = REQUIRE(bagley_network_ports(again) == 1 && bagley_network_points(again) == 2);
    failed += REQUIRE(bagley_network_frequencies(again)[1] == 4e9 && bagley_network_impedances(again)[0] == 50);
    failed += REQUIRE(fabs(bagley_network_matrix(again, 0)[0]) < 1e-9);
    failed += REQUIRE(fabs(bagley_network_matrix(again, 1)[0] - 0.6) < 1e-9 && !bagley_network_matrix(again, 2));
    bagley_network_free(again);
    bagley_network_free(network);
    bagley_netlist_free(netlist);
    return failed;
}

int main(void) {
    int failed = REQUIRE(bagley_version()[0] == BAGLEY_VERSION[0] && BAGLEY_NO_MEMORY == 3 && BAGLEY_NO_ANSWER == 4);
    return failed + faults() + a_quarter_wave_matches_its_load() != 0;
}
