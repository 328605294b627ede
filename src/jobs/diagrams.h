/* What a schematic's own diagrams show, as expressions to plot. */
#ifndef BG_DIAGRAMS_H
#define BG_DIAGRAMS_H

#include "jobs/subject.h"

typedef BG_ARRAY(bg_diagram_trace) bg_diagram_traces;

/* Those of the netlist's traces that can be worked out, with their texts in the arena. A note names the others. */
bool bg_choose_traces(bg_log *log, const bg_subject *subject, bg_arena *arena, bg_diagram_traces *chosen);

#endif
