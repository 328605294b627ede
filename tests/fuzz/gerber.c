#include "fuzz.h"

#include "gerber/gerber.h"

/* Whatever copper is read is meshed too. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count) {
    bg_log log;
    bg_input input;
    bg_region copper = {0}, none = {0};
    bg_mesh mesh = {0};
    start_log(&log);
    bg_clipper *clipper = bg_clipper_open(&log);
    bool done = bg_input_open_memory(&input, &log, "x.gbr", (bg_span){(const char *)bytes, count}) &&
                bg_read_gerber(&input, clipper, &copper);
    require(!done || isfinite(bg_region_area(&copper)));
    done = done && bg_make_mesh(&mesh, &log,
                                &(bg_mesh_request){&copper, &none, &(bg_seams){0}, &(bg_holes){0}, 1e-3, 0.1,
                                                   BG_COARSE_MESH, 500});
    require(done == !log.status);
    bg_mesh_free(&mesh);
    bg_region_free(&copper);
    bg_input_close(&input);
    bg_clipper_close(clipper);
    return 0;
}
