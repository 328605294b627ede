#include "fields.h"

const bg_network *by_fields_with(const char *netlist, bg_fineness fineness, size_t threads) {
    static bg_network results[4];
    static size_t next;
    bg_network *result = &results[next++ % BG_COUNT(results)];
    bg_field_session session = {fineness, {threads}};
    bg_log *log = fresh_log();
    bg_network_free(result);
    bg_netlist *read = bg_netlist_read_text(log, "test.cir", bg_span_of(netlist));
    bool done = read && bg_simulate(log, read, &(bg_build_options){.by_fields = true, .fields = &session},
                                    &(bg_sweep_options){0}, result);
    bg_field_session_free(&session);
    bg_netlist_free(read, log);
    EXPECT(done, "refused: %.900s", messages);
    return result;
}
