/* The verbs. Each is defined in the file of its name. */
#ifndef CLI_VERBS_H
#define CLI_VERBS_H

#include "options.h"

extern const verb info_verb;
extern const verb list_verb;
extern const verb extract_verb;
extern const verb pack_verb;
extern const verb frames_verb;
extern const verb export_verb;
extern const verb import_verb;
extern const verb palette_verb;
extern const verb types_verb;
extern const verb objects_verb;
extern const verb npcs_verb;
extern const verb render_verb;
extern const verb atlas_verb;
extern const verb animate_verb;
extern const verb tiled_verb;
extern const verb check_verb;

#endif
