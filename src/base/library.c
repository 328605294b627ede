#include "base/library.h"

#include <dlfcn.h>

bool bg_load_library(bg_log *log, const char *file, const char *package, const bg_symbol *symbols, size_t count,
                     void *functions) {
    void *library = dlopen(file, RTLD_LAZY | RTLD_LOCAL);
    for (size_t i = 0; library && i < count; i++) {
        void *address = dlsym(library, symbols[i].name);
        if (!address)
            return bg_fail(log, BAGLEY_IO_FAILED, BG_NOWHERE, "%s is too old, and lacks %s\ninstall a newer %s", file,
                           symbols[i].name, package);
        memcpy((char *)functions + symbols[i].offset, &address, sizeof address);
    }
    if (!library)
        return bg_fail(log, BAGLEY_IO_FAILED, BG_NOWHERE,
                       "this job needs a library that cannot be loaded: %s\ninstall %s; scripts/setup does", dlerror(),
                       package);
    return true;
}
