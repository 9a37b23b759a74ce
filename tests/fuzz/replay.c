/*
 * Runs every target on its seeds, without libFuzzer.
 *
 *     fuzz-replay                  checks that each target has seeds, and that all of them parse
 *     fuzz-replay --seeds FOLDER   also writes them to FOLDER/TARGET/seeds/, and names the targets
 *     fuzz-replay TARGET FILE...   runs one target on files that the fuzzer left
 */
#include "seeds.h"

#include <stdio.h>
#include <sys/stat.h>

#define PLACE_OF_TARGET(name) PLACE_OF_##name,
enum {
    FUZZ_TARGETS(PLACE_OF_TARGET) TARGET_COUNT
};

static const char *seed_folder;
static size_t seen[TARGET_COUNT];
static size_t parsed[TARGET_COUNT];

/* On an exact-size copy, as libFuzzer does. */
static bool run(const fuzz_target *target, blob input)
{
    uint8_t *copy = memcpy(zeros(input.size), input.data, input.size);
    const bool has_parsed = target->run((slice){copy, input.size});
    free(copy);
    return has_parsed;
}

static void write_seed(const char *target, size_t number, blob input)
{
    blob path = {0};
    mkdir(put_text(&path, "%s", seed_folder), 0777);
    mkdir(put_text(&path, "/%s", target), 0777);
    mkdir(put_text(&path, "/seeds"), 0777);
    ud_output *output = NULL;
    MUST(ud_output_create(NULL, put_text(&path, "/%zu", number), UD_OUTPUT_NO_SYNC, &output));
    MUST(ud_output_write(output, input.data, input.size));
    MUST(ud_output_commit(output));
    ud_output_free(output);
}

void add_seed(const char *target, const char *lead, blob content)
{
    const fuzz_target *found = find_target(target);
    const size_t number = seen[found - fuzz_targets]++;
    blob input = blob_of(lead);
    put_blob(&input, content);
    if (seed_folder) {
        write_seed(target, number, input);
    }
    if (run(found, input)) {
        parsed[found - fuzz_targets]++;
    } else {
        fprintf(stderr, "%s: seed %zu does not parse: %s\n", target, number, ud_error_message());
    }
}

static int replay_seeds(void)
{
    add_file_seeds();
    add_game_seeds();
    int status = EXIT_SUCCESS;
    for (size_t i = 0; i < TARGET_COUNT; i++) {
        printf("%-10s %zu of %zu seeds parse\n", fuzz_targets[i].name, parsed[i], seen[i]);
        if (seen[i] == 0 || parsed[i] < seen[i]) {
            status = EXIT_FAILURE;
        }
    }
    return status;
}

int main(int argc, char **argv)
{
    if (argc == 1 || (argc == 3 && strcmp(argv[1], "--seeds") == 0)) {
        seed_folder = argc == 3 ? argv[2] : NULL;
        return replay_seeds();
    }
    const fuzz_target *target = find_target(argv[1]);
    for (int i = 2; i < argc; i++) {
        ud_file *file = NULL;
        MUST(ud_file_open(NULL, argv[i], &file));
        printf("%s: %s\n", argv[i], run(target, blob_from_file(file)) ? "parses" : "is refused");
        ud_file_free(file);
    }
    return EXIT_SUCCESS;
}
