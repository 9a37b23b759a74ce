/* Puts records together as an archive, in memory. */
#ifndef CLI_ASSEMBLE_H
#define CLI_ASSEMBLE_H

#include "layout.h"

/* Sets the format, title, slots and header of a manifest. `original` is the archive's file. */
void describe_archive(const request *asked, const ud_archive *archive, const bytes *original,
                      manifest *plan);
/* Whether assemble() gives `original` from these records without being told its layout. */
bool is_plain(const request *asked, const manifest *plan, const record_list *list,
              const bytes *original);

/* Makes the archive that a manifest describes. `plan_name` is for messages. Complains. */
bool assemble(const request *asked, const manifest *plan, const char *plan_name,
              const record_list *list, bytes *result);
/* Makes a copy of `archive` with these records in it, by name where it has names. Complains. */
bool insert_records(const request *asked, const ud_archive *archive, const record_list *list,
                    bytes *result);

#endif
