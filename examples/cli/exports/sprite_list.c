#include "sprite_list.h"

#include "../frame_walk.h"
#include "../parallel.h"

#include <stdlib.h>
#include <string.h>

typedef struct survey {
    const request *asked;
    const ud_shape_set *set;
    sprite_list *list;
    sprite_list *found; /* By worker: the frames of its latest record. */
} survey;

ud_frame *open_frame(const ud_shape_set *set, uint32_t record, uint32_t number)
{
    ud_shape *shape = NULL;
    ud_frame *frame = NULL;
    if (ok(ud_shape_open(set, record, &shape))) {
        ok(ud_frame_open(shape, number, &frame));
    }
    ud_shape_free(shape);
    return frame;
}

/* The indices and then the coverage, on the heap; or NULL. */
static uint8_t *decode_both(const ud_frame *frame, size_t area)
{
    uint8_t *pixels = resize(NULL, area, 2);
    if (!frame || !ok(ud_frame_decode(frame, pixels, pixels + area, area))) {
        free(pixels);
        return NULL;
    }
    return pixels;
}

static bool note_frame(void *state, const visited_frame *visited)
{
    sprite_list *found = state;
    const size_t area = frame_area(&visited->info);
    uint8_t *pixels = decode_both(visited->frame, area);
    if (!pixels) {
        return false;
    }
    const sprite item = {visited->record, visited->number, visited->info,
                         ud_crc32(0, pixels, 2 * area), 0};
    APPEND(found->items, found->count, item);
    free(pixels);
    return true;
}

static bool survey_record(void *state, unsigned worker, size_t record)
{
    const survey *job = state;
    job->found[worker].count = 0;
    return walk_record(job->asked, job->set, (uint32_t)record, note_frame, &job->found[worker]);
}

static bool add_record(void *state, unsigned worker, size_t record)
{
    const survey *job = state;
    const sprite_list *found = &job->found[worker];
    (void)record;
    for (size_t i = 0; i < found->count; i++) {
        found->items[i].original = job->list->count;
        APPEND(job->list->items, job->list->count, found->items[i]);
    }
    return true;
}

bool list_sprites(const request *asked, const ud_shape_set *set, sprite_list *list)
{
    const unsigned threads = thread_count(asked);
    survey job = {asked, set, list, allocate(threads, sizeof *job.found)};
    const parallel_work work = {"reading", set_info(set).record_count, threads, &job, survey_record,
                                add_record};
    const bool is_done = run_in_parallel(&work);
    for (unsigned i = 0; i < threads; i++) {
        free(job.found[i].items);
    }
    free(job.found);
    return is_done;
}

static int compare_looks(const sprite *a, const sprite *b)
{
    if (a->crc != b->crc) {
        return a->crc < b->crc ? -1 : 1;
    }
    return a->info.width != b->info.width ? a->info.width - b->info.width
                                          : a->info.height - b->info.height;
}

static int compare_sprites(const void *first, const void *second)
{
    const sprite *a = first;
    const sprite *b = second;
    const int order = compare_looks(a, b);
    return order ? order : (a->original > b->original) - (a->original < b->original);
}

static uint8_t *pixels_of(const ud_shape_set *set, const sprite *item)
{
    ud_frame *frame = open_frame(set, item->record, item->number);
    uint8_t *pixels = decode_both(frame, frame_area(&item->info));
    ud_frame_free(frame);
    return pixels;
}

/* Equal checksums prove nothing, so each of a group is compared with the first in full. */
static bool match_group(const ud_shape_set *set, const sprite *group, size_t count,
                        sprite_list *list)
{
    uint8_t *first = pixels_of(set, group);
    bool is_read = first != NULL;
    for (size_t i = 1; i < count && is_read; i++) {
        uint8_t *other = pixels_of(set, &group[i]);
        is_read = other != NULL;
        if (is_read && memcmp(first, other, 2 * frame_area(&group->info)) == 0) {
            list->items[group[i].original].original = group->original;
        }
        free(other);
    }
    free(first);
    return is_read;
}

bool find_originals(const ud_shape_set *set, sprite_list *list)
{
    sprite *sorted = allocate(list->count, sizeof *sorted);
    for (size_t i = 0; i < list->count; i++) {
        sorted[i] = list->items[i];
    }
    qsort(sorted, list->count, sizeof *sorted, compare_sprites);
    bool is_done = true;
    for (size_t first = 0, end = 0; first < list->count && is_done; first = end) {
        while (end < list->count && compare_looks(&sorted[first], &sorted[end]) == 0) {
            end++;
        }
        is_done = end - first == 1 || match_group(set, sorted + first, end - first, list);
        show_progress("comparing", end, list->count);
    }
    free(sorted);
    return is_done;
}
