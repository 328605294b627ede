#include "elements/element.h"

bool bg_misused(const bg_part *part, const char *problem, const char *usage) {
    return bg_error(part->log, part->name, "%.*s %s\nwrite %s", BG_SHOW(part->name), problem, usage);
}
