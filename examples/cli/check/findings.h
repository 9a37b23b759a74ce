/* The faults and remarks of a check, and the counts of what it read. One thread only. */
#ifndef CLI_CHECK_FINDINGS_H
#define CLI_CHECK_FINDINGS_H

#include "../report.h"

typedef enum severity {
    FAULT,
    REMARK
} severity;

/* A numbered place such as "record 3" keeps its first finding alone. `place` may be "". */
void add_finding(severity weight, const char *file, const char *place, const char *cause);

/* These take messages in the library's form: "file: place: cause". */
PRINTF(2, 3) void find(severity weight, const char *format, ...);
/* Whether a call gave UD_OK. A failure is a fault. */
bool passes(ud_status status);
/* The same, but it is no fault if there is no such thing. */
bool is_present(ud_status status);

/* Tells of a path that messages begin with, since a colon in it would mislead. */
void know_path(const char *path);

/* For the context: a warning is a remark, unless it proves to be a fault. */
void remark_on_warning(void *user, const char *message);
void mute_warnings(bool is_muted);

/* While set, faults are mere remarks: for a file that no game reads. */
void excuse_faults(bool is_excused);

typedef enum tally {
    FILES,
    ENTRIES,
    FRAMES,
    SAVES,
    NPCS,
    MAPS,
    OBJECTS,
    TALLY_COUNT
} tally;

void count_one(tally which);

/* Adds the table and the counts to a list of facts, and forgets all. Gives the number of faults. */
size_t show_findings(void);

#endif
