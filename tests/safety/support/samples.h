/* A valid file of every kind, and both games with every file that the library reads. */
#ifndef UD_SAFETY_SAMPLES_H
#define UD_SAFETY_SAMPLES_H

#include "saves.h"
#include "tour.h"
#include "u7_install.h"
#include "u8_install.h"

#define U7_DOS_SAVE "u7/game00.u7"
#define U7_FLEX_SAVE "saves/flex.sav"
#define U7_ZIP_SAVE "saves/zip.sav"
#define U7_BUNDLE_SAVE "saves/bundle.sav"
#define U7_FOLDER_SAVE "saves/gamedat"
#define U7_MOD "mods/keep.cfg"
#define U8_PLAYER_SAVE "u8/savegame/u8save.001"

/* Has the installs "u7" and "u8", the saves and the mod above, and the lone files below. */
disk *sample_disk(void);

/* A lone file, and the legs that read and write it. */
typedef struct lone_sample {
    const char *path;
    uint32_t reading;
    uint32_t writing; /* May be 0. */
} lone_sample;

enum {
    LONE_SAMPLES = 18
};
extern const lone_sample lone_samples[LONE_SAMPLES];

/* Copies a disk into a new scratch folder, and makes that the working folder. */
void enter_copy_of(disk *own);

#endif
