/* Each job's own options, and reading them into what that job takes. Free the results whatever is returned. */
#ifndef BG_REQUESTS_H
#define BG_REQUESTS_H

#include "jobs/compare.h"
#include "jobs/design.h"
#include "jobs/tuning.h"
#include "options/options.h"
#include "plot/figure.h"

extern const bg_option bg_compare_option_table[], bg_merge_option_table[], bg_deembed_option_table[],
    bg_optimize_option_table[], bg_design_option_table[], bg_layout_option_table[], bg_fabrication_option_table[],
    bg_plot_option_table[];

bool bg_read_compare_request(bg_options *o, bg_compare_options *wanted);
bool bg_read_merge_request(bg_options *o, bg_merge_job *job);
bool bg_read_deembed_request(bg_options *o, bg_deembed_job *job);
/* Its input is read too, into the subject that it points at. */
bool bg_read_tuning_request(bg_options *o, bg_tuning *tuning);

bool bg_read_board_request(bg_options *o, const char *file_option, bool launches_by_default, bg_board_request *request);
void bg_board_request_free(bg_board_request *request);

typedef struct {
    bg_request divider;
    bg_board_values board;
    bg_board_request copper;
} bg_design_request;

/* The job points into the request, and still needs its name. */
bool bg_read_design_request(bg_options *o, bg_design_request *wanted, bg_design_job *job);

/* These two put a picture on the page, and leave it empty on failure. */
bool bg_draw_asked_figure(bg_options *o, bool as_page, bg_page *page);
bool bg_draw_asked_currents(bg_options *o, bg_subject *input, const bg_board_request *request, bg_page *page);
#define BG_ONE_PICTURE_OF_CURRENTS                                                                                     \
    "it draws one picture of the netlist's own copper\ngive one -o FILE.svg, and no --fab or --launch"

#endif
