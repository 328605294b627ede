/* From a netlist to the files of its board. */
#ifndef BG_BOARD_JOB_H
#define BG_BOARD_JOB_H

#include "artwork/artwork.h"
#include "circuit/circuit.h"
#include "network/ports.h"

typedef struct {
    bg_etching etching;
    bool with_launches;
    bg_port_list equal; /* the ports whose launches are to have one length */
    bool all_equal;
    BG_ARRAY(const char *) paths; /* of single files */
    const char *folder;           /* for a board house; or NULL */
} bg_board_request;

typedef struct {
    bg_circuit circuit;
    bg_layout layout;
    bg_drafts drafts;
} bg_board_job;

/* Lay the netlist out and check it. Free the job whatever is returned. */
bool bg_lay_out_netlist(bg_board_job *job, bg_log *log, const bg_netlist *netlist, const bg_board_request *request);
/* Then make its files in memory, for bg_save_drafts. None may replace a file that the circuit draws on. */
bool bg_draft_board(bg_board_job *job, const bg_board_request *request);
/* Or only its drawing, onto a page. */
bool bg_draw_board(const bg_board_job *job, const bg_board_request *request, bg_page *page);
void bg_board_job_free(bg_board_job *job);

/* Whether a netlist's text lays out and can be etched. If not, `reason` says why, and nothing is logged. */
bool bg_can_be_made(bg_log *log, bg_span text, bg_etching etching, char *reason, size_t room);

#endif
