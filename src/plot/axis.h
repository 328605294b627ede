/* An axis with round ticks, in a unit that keeps their labels short. */
#ifndef BG_AXIS_H
#define BG_AXIS_H

#include "base/format.h"
#include "plot/figure.h"

enum { BG_MOST_TICKS = 200 };

typedef struct {
    double low, high;
    size_t ticks;
    struct {
        double value;
        bg_text label; /* empty for a minor tick */
    } tick[BG_MOST_TICKS];
    double unit_size; /* of the unit in the title */
    const char *unit;
    bg_text title;
} bg_axis;

void bg_frequency_axis(const bg_figure *figure, bg_axis *axis);
void bg_time_axis(const bg_panel *panel, bg_axis *axis);
void bg_value_axis(const bg_figure *figure, const bg_panel *panel, bg_axis *axis);

#endif
