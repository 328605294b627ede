#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count) {
    try_netlist((bg_span){(const char *)bytes, count}, BG_OWN_LANGUAGE);
    return 0;
}
