/* The folders that extract and export write, and that pack and import read. */
#ifndef CLI_FOLDER_H
#define CLI_FOLDER_H

#include "manifest.h"
#include "options.h"

typedef struct source_folder {
    manifest plan; /* Of a folder without a manifest, only the kind is set at first. */
    bool has_manifest;
    char *plan_name; /* The manifest's path, or else the folder's. */
} source_folder;

/* Reads the manifest of the verb's folder, if it has one. Complains. Close it either way. */
bool open_source(const request *asked, manifest_kind kind, source_folder *source);
/*
 * Once the plan has its format: finds each item's file, drops the items whose files were deleted,
 * and adds items for new files. Complains.
 */
bool find_files(const request *asked, source_folder *source);
void close_source(source_folder *source);

/* Writes the manifest in the output folder, marking the files there that are not its own. */
bool save_manifest(const request *asked, manifest *plan);

#endif
