#include "fuzz.h"

#include <stdio.h>

#define LIST_TARGET(name) {#name, fuzz_##name},
const fuzz_target fuzz_targets[] = {FUZZ_TARGETS(LIST_TARGET){NULL, NULL}};

const fuzz_target *find_target(const char *name)
{
    for (const fuzz_target *target = fuzz_targets; target->name; target++) {
        if (strcmp(target->name, name) == 0) {
            return target;
        }
    }
    fprintf(stderr, "There is no fuzz target \"%s\".\n", name);
    exit(2);
}

void broken(const char *file, int line, const char *what)
{
    fprintf(stderr, "%s:%d: broken promise: %s\nlatest message: %s\n", file, line, what,
            ud_error_message());
    abort();
}

static bool is_utf8(const char *text, uint32_t lowest_ascii)
{
    static const uint32_t lowest[] = {0, 0x80, 0x800, 0x10000};
    for (const uint8_t *at = (const uint8_t *)text; *at;) {
        const uint32_t lead = *at++;
        const uint32_t more = (uint32_t)((lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0));
        uint32_t letter = more ? lead & 0x7FU >> more : lead;
        for (uint32_t i = 0; i < more; i++) {
            if ((*at & 0xC0) != 0x80) {
                return false;
            }
            letter = letter << 6 | (*at++ & 0x3FU);
        }
        if ((lead & 0xC0) == 0x80 || letter < lowest_ascii || letter < lowest[more] ||
            letter > 0x10FFFF || letter >> 11 == 0xD800 >> 11) {
            return false;
        }
    }
    return true;
}

void expect_utf8(const char *text)
{
    EXPECT(text && is_utf8(text, 1));
}

bool works(ud_status status, const char *file, int line)
{
    /* The targets pass good arguments, and their memory and files never fail. */
    if (status > UD_END || status < UD_ERROR_RANGE || (status < 0 && status >= UD_ERROR_IO)) {
        broken(file, line, ud_status_name(status));
    }
    if (status < 0 && !(ud_error_message()[0] && is_utf8(ud_error_message(), ' '))) {
        broken(file, line, "a message is one line of printable text");
    }
    return status == UD_OK;
}

void touch(const void *data, size_t size)
{
    uint8_t *copy = zeros(size);
    if (size) {
        EXPECT(ud_crc32(0, memcpy(copy, data, size), size) == ud_crc32(0, data, size));
    }
    free(copy);
}

uint8_t take_byte(slice *input)
{
    if (input->size == 0) {
        return 0;
    }
    input->size--;
    return *input->data++;
}

bool same_bytes(slice a, slice b)
{
    return a.size == b.size && (a.size == 0 || memcmp(a.data, b.data, a.size) == 0);
}

void *zeros(size_t size)
{
    uint8_t *memory = calloc(size ? size : 1, 1);
    EXPECT(memory);
    return memory;
}

ud_file *open_bytes(const ud_context *context, const char *name, slice content)
{
    uint8_t *copy = zeros(content.size);
    if (content.size) {
        memcpy(copy, content.data, content.size);
    }
    ud_file *file = NULL;
    MUST(ud_file_open_memory(context, name, copy, content.size, free, copy, &file));
    return file;
}

ud_output *new_output(void)
{
    ud_output *output = NULL;
    MUST(ud_output_create_memory(NULL, "output", &output));
    return output;
}

slice bytes_written(const ud_output *output)
{
    slice written = {0};
    MUST(ud_output_get_bytes(output, &written.data, &written.size));
    return written;
}

ud_file *reopen(const char *name, const ud_output *output)
{
    return open_bytes(NULL, name, bytes_written(output));
}

uint32_t crc_of_file(const ud_file *file)
{
    const size_t size = ud_file_size(file);
    uint8_t *content = zeros(size);
    MUST(ud_file_read(file, 0, content, size));
    const uint32_t crc = ud_crc32(0, content, size);
    free(content);
    return crc;
}

static kit make_kit(uint32_t kernels)
{
    static const uint8_t blends[] = {3, 200, 0, 0, 128, 0, 200, 0, 64, 0, 0, 200, 255};
    uint8_t colours[UD_PALETTE_BYTES];
    for (size_t i = 0; i < sizeof colours; i++) {
        colours[i] = (uint8_t)(i * 37 + i / 256);
    }
    kit made = {0};
    /* Large frames would take all the time, and show nothing that long thin ones do not. */
    const ud_context_options options = {
        .struct_size = sizeof options, .kernels = kernels, .max_frame_area = 1 << 18};
    MUST(ud_context_create(&options, &made.context));
    MUST(ud_palette_create(made.context, colours, &made.palette));
    ud_file *file = open_bytes(made.context, "blends.dat", (slice){blends, sizeof blends});
    MUST(ud_translucency_open(file, made.palette, &made.translucency));
    ud_file_free(file);
    return made;
}

size_t get_kits(const kit **kits)
{
    static kit made[UD_KERNELS_NEON];
    static size_t count;
    if (count == 0) {
        for (uint32_t kernels = UD_KERNELS_C; kernels <= UD_KERNELS_NEON; kernels++) {
            if (ud_kernels_resolve(kernels) == kernels) {
                made[count++] = make_kit(kernels);
            }
        }
    }
    *kits = made;
    return count;
}
