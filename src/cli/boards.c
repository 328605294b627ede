/* What layout and design share: writing a board, and describing it. */
#include "cli/cli.h"

#define MM(metres) bg_fixed(1e3 * (metres), 3).text

bool cli_write_board(cli *c, bg_board_job *job, const bg_board_request *request) {
    if (!bg_draft_board(job, request) || !bg_save_drafts(c->log, &job->drafts, request->folder))
        return false;
    for (size_t i = 0; i < job->drafts.count; i++)
        cli_say_written(job->drafts.items[i].path.items);
    return true;
}

void cli_print_ports(FILE *to, const bg_layout *layout, bool with_launches) {
    fprintf(to, "port       x mm      y mm   degrees  width mm%s\n", with_launches ? "  added mm" : "");
    for (size_t i = 0; i < layout->ports.count; i++) {
        const bg_board_port *port = &layout->ports.items[i];
        fprintf(to, "%-5zu %9s %9s %9s %9s", port->number, MM(creal(port->pin.at)), MM(cimag(port->pin.at)),
                bg_fixed(bg_port_degrees(port), 2).text, MM(port->pin.width));
        if (with_launches)
            fprintf(to, " %9s", MM(port->added));
        fputc('\n', to);
    }
    if (with_launches)
        fputs("The added lines are not part of the netlist, or of its simulated figures.\n", to);
}

void cli_print_laminate(FILE *to, const char *label, const bg_board_values *board) {
    const bg_known_laminate *laminate = board ? board->laminate : NULL;
    if (!laminate)
        return;
    fprintf(to, "%s%s has er %s and tand %s (%s)", label, laminate->name, bg_number(laminate->er, 4).text,
            bg_number(laminate->tand, 4).text, laminate->source);
    bool differs = board->value[BG_KEY_ER] != laminate->er || board->value[BG_KEY_TAND] != laminate->tand;
    fputs(differs ? "; your own values are used\n" : "\n", to);
}
