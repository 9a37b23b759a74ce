/* The last steps, which pack and import share: from records to the file on disk. */
#ifndef CLI_RESULT_H
#define CLI_RESULT_H

#include "folder.h"
#include "layout.h"

#include <stdatomic.h>

/*
 * Counts the bytes or pixels of an item whose file is used more than once, so that a small
 * manifest cannot fill the memory. Complains once they are too many.
 */
bool charge_repeat(const source_folder *source, const manifest_item *item, size_t size,
                   atomic_size_t *repeated);

/* Gives the record that an entry line stands for. Complains. */
bool load_entry(const request *asked, const source_folder *source, const manifest_item *item,
                atomic_size_t *repeated, record *loaded);

/* Writes the records as the manifest says, or into a copy of `target` if that is not NULL. */
void write_result(const request *asked, const source_folder *source, const ud_archive *target,
                  const record_list *list);

/* With their contents. */
void free_records(record_list *list);

#endif
