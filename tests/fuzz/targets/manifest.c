/* The manifests of the `ultimadata` command. */
#include "fuzz.h"

#include "../../../examples/cli/manifest.h"

static void check_pieces(const piece_list *list)
{
    uint64_t reached = 0;
    for (size_t i = 0; i < list->count; i++) {
        const byte_piece *piece = &list->pieces[i];
        EXPECT(piece->offset >= reached);
        reached = (uint64_t)piece->offset + piece->size;
        touch(piece->data, piece->data ? piece->size : 0);
    }
}

static void check_manifest(const manifest *plan)
{
    EXPECT(plan->slot_count <= MAX_SLOTS && plan->colour_count <= 256);
    check_pieces(&plan->header);
    check_pieces(&plan->original.rest);
    for (size_t i = 0; i < plan->item_count; i++) {
        const manifest_item *item = &plan->items[i];
        EXPECT(item->slot < MAX_SLOTS && (i == 0 || item[-1].slot <= item->slot));
        /* A file lies inside the folder. */
        const char *file = item->file ? item->file : "";
        EXPECT(file[0] != '/' && strncmp(file, "../", 3) != 0 && !strstr(file, "/../"));
    }
}

bool fuzz_manifest(slice input)
{
    manifest plan;
    manifest_fault fault = {0};
    const bool parsed = parse_manifest(input.data, input.size, &plan, &fault);
    if (parsed) {
        check_manifest(&plan);
    } else {
        EXPECT(fault.cause[0] && memchr(fault.cause, 0, sizeof fault.cause));
    }
    free_manifest(&plan);
    return parsed;
}
