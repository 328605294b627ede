#include "fuzz.h"

#include "gerber/gerber.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count) {
    bg_log log;
    bg_input input;
    bg_holes holes = {0};
    start_log(&log);
    bool done = bg_input_open_memory(&input, &log, "x.drl", (bg_span){(const char *)bytes, count}) &&
                bg_read_drills(&input, &holes);
    require(done == !log.status);
    for (size_t i = 0; done && i < holes.count; i++)
        require(isfinite(cabs(holes.items[i].centre)) && holes.items[i].diameter > 0);
    free(holes.items);
    bg_input_close(&input);
    return 0;
}
