/* How libbagley says what went wrong. <bagley/bagley.h> includes this. */
#ifndef BAGLEY_STATUS_H
#define BAGLEY_STATUS_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    BAGLEY_OK = 0,
    BAGLEY_BAD_INPUT = 1, /* a fault in a netlist, a data file or an argument */
    BAGLEY_IO_FAILED = 2, /* a file could not be read or written */
    BAGLEY_NO_MEMORY = 3,
    BAGLEY_NO_ANSWER = 4, /* the circuit has no S-parameters at some frequency */
    BAGLEY_STOPPED = 5    /* by bagley_job_stop */
} bagley_status;

typedef enum { BAGLEY_NOTE = 0, BAGLEY_WARNING = 1, BAGLEY_ERROR = 2 } bagley_severity;

/* What a message is about, for a program that treats some differently. Later releases may add kinds. */
typedef enum {
    BAGLEY_GENERAL = 0,
    BAGLEY_MODEL_RANGE = 1,   /* an element is outside the range that its model holds for */
    BAGLEY_OVER_LIMIT = 2,    /* the input is larger than a job may be */
    BAGLEY_DOUBTFUL_DATA = 3, /* a data file reads well, but may mislead */
    BAGLEY_OTHER_MEANING = 4, /* another simulator, or a person, would read the text differently */
    BAGLEY_TOO_FINE = 5       /* copper is narrower, or closer, than can be etched */
} bagley_kind;

/* Valid only during the call that receives it. No string is NULL; one that does not apply is empty. */
typedef struct {
    bagley_severity severity;
    const char *file;
    size_t line, column; /* from 1; 0 when not known */
    const char *text;
    const char *excerpt;   /* the line at fault, shortened if it is long */
    size_t excerpt_column; /* where the fault is in the excerpt, in characters from 1 */
    const char *hint;      /* a way to mend it */
    bagley_kind kind;
} bagley_message;

/* Receives each message, on the caller's thread. Wherever a reporter is taken, NULL discards the messages. */
typedef struct {
    void (*report)(void *context, const bagley_message *message);
    void *context;
} bagley_reporter;

#ifdef __cplusplus
}
#endif

#endif
