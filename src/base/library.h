/* Large libraries are loaded by the job that needs them, so that a circuit run does not wait for them to start. */
#ifndef BG_LIBRARY_H
#define BG_LIBRARY_H

#include "base/log.h"

typedef struct {
    const char *name;
    size_t offset; /* of its pointer in the caller's struct */
} bg_symbol;

/* Fill in `functions`. `package` is what a user should install. The library stays loaded. */
bool bg_load_library(bg_log *log, const char *file, const char *package, const bg_symbol *symbols, size_t count,
                     void *functions);

#endif
