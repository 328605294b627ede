/* Whether a solve is worth starting. */
#ifndef BG_ADMISSION_H
#define BG_ADMISSION_H

#include "field/problem.h"

/* Before meshing; `furthest` is the size of the copper, in metres. */
bool bg_check_field_problem(bg_log *log, const bg_field_problem *problem, double furthest);
/* After: that it is within the limit, and that the machine has the memory. */
bool bg_check_field_mesh(bg_log *log, const bg_field_problem *problem, const bg_mesh *mesh, double furthest,
                         size_t threads);

#endif
