/* A network as a rational function of frequency, with stable poles that all its entries share; and that as SPICE. */
#ifndef BG_MACROMODEL_H
#define BG_MACROMODEL_H

#include "base/markup.h"
#include "base/parallel.h"
#include "network/network.h"

/* S = the sum of each term's function times its matrix. With s = j f / hz, a real pole p has the term 1 / (s - p). A
 * pair, whose upper pole comes first, has the sum of its two such fractions, and j times their difference. The last
 * term is 1. */
typedef struct {
    size_t ports, order;
    double hz;
    double complex *poles;
    double *matrices; /* for each entry, row by row, its factor in each term */
    bool is_symmetric;
} bg_macromodel;

void bg_macromodel_free(bg_macromodel *model);
/* The order + 1 terms at a frequency over the model's own, which may be infinite; and the matrix that they give. */
void bg_terms_at(const double complex *poles, size_t order, double frequency, double complex *terms);
void bg_sum_terms(const bg_macromodel *model, const double complex *terms, double complex *s);

typedef enum { BG_PASSIVE_IF_DATA_IS, BG_PASSIVE_ALWAYS, BG_PASSIVE_NEVER } bg_passivity;
#define BG_PASSIVITIES "auto|yes|no"

typedef struct {
    double tolerance; /* of |dS| */
    double first_hz;  /* the data below this only guides the model, which is not judged there */
    bg_passivity passivity;
    const bg_progress *progress;
} bg_fit_request;

typedef struct {
    double largest_error, at_hz, rms_error;
    double data_gain;
    bool is_passive; /* proved so, at every frequency */
} bg_fit_report;

enum { BG_MAX_MODEL_PORTS = 64, BG_MAX_MODEL_POLES = 400, BG_MAX_MODEL_STATES = 2000 };

/* Of about the lowest order that keeps the tolerance, or else the nearest. Free the model whatever is returned. */
bool bg_fit_macromodel(bg_log *log, const bg_network *data, const bg_fit_request *request, bg_macromodel *model,
                       bg_fit_report *report);

/* Set the report's errors to those on other data. */
bool bg_judge_macromodel(bg_log *log, const bg_network *data, const bg_fit_request *request, const bg_macromodel *model,
                         bg_fit_report *report);

/* A subcircuit of resistors, capacitors and voltage-controlled current sources, with a pin for each port. */
void bg_put_subcircuit(bg_page *page, const bg_macromodel *model, const double *ohms, const char *name);

#endif
