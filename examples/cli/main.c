/* The ultimadata command. Like every example, it uses the public headers alone. */
#include "platform.h"
#include "verbs.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const verb *const verbs[] = {
    &info_verb,   &list_verb,    &extract_verb, &pack_verb,    &frames_verb, &export_verb,
    &import_verb, &palette_verb, &types_verb,   &objects_verb, &npcs_verb,   &render_verb,
    &atlas_verb,  &animate_verb, &tiled_verb,   &check_verb,
};

static void print_overview(FILE *stream)
{
    fputs("Usage: ultimadata VERB PATH [OPTION]...\n\n"
          "Reads, draws and writes the data of Ultima VII and Ultima VIII.\n\n",
          stream);
    for (size_t i = 0; i < COUNT(verbs); i++) {
        fprintf(stream, "  %-8s %-17s %s\n", verbs[i]->name, verbs[i]->operands, verbs[i]->summary);
    }
    fputs("\n\"ultimadata VERB --help\" tells more.\n"
          "Exit status: 0 done, 1 bad data or input/output error, 2 bad usage.\n",
          stream);
}

static const verb *find_verb(const char *name)
{
    for (size_t i = 0; i < COUNT(verbs); i++) {
        if (strcmp(verbs[i]->name, name) == 0) {
            return verbs[i];
        }
    }
    refuse_usage("there is no verb \"%s\"; see ultimadata --help", name);
}

static uint32_t choose_kernels(const char *name)
{
    uint32_t kernels = UD_KERNELS_BEST;
    while (name && ud_kernels_name(kernels) && strcmp(ud_kernels_name(kernels), name) != 0) {
        kernels++;
    }
    if (kernels != UD_KERNELS_BEST && ud_kernels_resolve(kernels) != kernels) {
        refuse_usage("--kernels: this machine cannot run \"%s\"; its best is %s", name,
                     ud_kernels_name(ud_kernels_resolve(UD_KERNELS_BEST)));
    }
    return kernels;
}

static void run_verb(int argc, char **argv)
{
    request asked = parse_request(find_verb(argv[0]), argc - 1, argv + 1);
    const ud_context_options options = {.struct_size = sizeof options,
                                        .kernels = choose_kernels(asked.values[OPTION_KERNELS]),
                                        .warn = note_warning};
    if (ok(ud_context_create(&options, &asked.context))) {
        asked.verb->run(&asked);
    }
    release_warnings();
    ud_context_free(asked.context);
}

int main(int argc, char **argv)
{
    argv = platform_begin(&argc, argv);
    if (argc < 2) {
        print_overview(stderr);
        return EXIT_BAD_USAGE;
    }
    if (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0) {
        print_overview(stdout);
    } else if (strcmp(argv[1], "--version") == 0) {
        printf("ultimadata %s (%s kernels)\n", ud_version(),
               ud_kernels_name(ud_kernels_resolve(UD_KERNELS_BEST)));
    } else {
        run_verb(argc - 1, argv + 1);
    }
    if (fflush(stdout) != 0 || ferror(stdout)) {
        complain("cannot write to standard output: %s", strerror(errno));
    }
    return exit_status();
}
