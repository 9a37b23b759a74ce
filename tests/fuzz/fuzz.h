/*
 * What the fuzz targets share.
 *
 * A target takes any bytes, and tells whether they parsed. It aborts where the library breaks a
 * promise. Targets keep the default limits, but for a kit's frame area, and bound their own work.
 */
#ifndef UD_FUZZ_H
#define UD_FUZZ_H

#include <ultimadata/ultimadata.h>

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

typedef struct slice {
    const uint8_t *data;
    size_t size;
} slice;

#define FUZZ_TARGETS(X)                                                                            \
    X(archive)                                                                                     \
    X(inflate)                                                                                     \
    X(png)                                                                                         \
    X(shape)                                                                                       \
    X(palette)                                                                                     \
    X(manifest)                                                                                    \
    X(tables)                                                                                      \
    X(text)                                                                                        \
    X(u7_map)                                                                                      \
    X(u8_map)                                                                                      \
    X(u7_save)                                                                                     \
    X(u8_save)                                                                                     \
    X(rewrite)                                                                                     \
    X(rebuild)                                                                                     \
    X(retable)

#define DECLARE_TARGET(name) bool fuzz_##name(slice input);
FUZZ_TARGETS(DECLARE_TARGET)

typedef struct fuzz_target {
    const char *name;
    bool (*run)(slice input);
} fuzz_target;

/* The last has no name. */
extern const fuzz_target fuzz_targets[];
/* Ends the program if there is none. */
const fuzz_target *find_target(const char *name);

#define LENGTH(array) (sizeof(array) / sizeof((array)[0]))
#define BLANK(type) ((type){.struct_size = sizeof(type)})

#define EXPECT(condition) ((condition) ? (void)0 : broken(__FILE__, __LINE__, #condition))
#define MUST(call) EXPECT((call) == UD_OK)
_Noreturn void broken(const char *file, int line, const char *what);

/* Whether a call gave UD_OK. A failure must blame the data, in one line of printable text. */
#define WORKS(call) works(call, __FILE__, __LINE__)
bool works(ud_status status, const char *file, int line);

/* Text from the library must be UTF-8. */
void expect_utf8(const char *text);
/* Reads every byte, so that the address sanitizer sees a size that is too large. */
void touch(const void *data, size_t size);

/* Takes the input's first byte, or 0 if it has none. */
uint8_t take_byte(slice *input);
bool same_bytes(slice a, slice b);
/* Exactly so many zeros. */
void *zeros(size_t size);

/* A file over an exact-size copy of the bytes. */
ud_file *open_bytes(const ud_context *context, const char *name, slice content);
ud_output *new_output(void);
slice bytes_written(const ud_output *output);
/* A file over a copy of what was written. */
ud_file *reopen(const char *name, const ud_output *output);
uint32_t crc_of_file(const ud_file *file);

/* A context for one set of kernels, with a palette and translucency to draw with. */
typedef struct kit {
    ud_context *context;
    ud_palette *palette;
    ud_translucency *translucency;
} kit;

/* One for each set that this processor runs, the plain C one first. They last for good. */
size_t get_kits(const kit **kits);

#endif
