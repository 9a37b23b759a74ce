/*
 * Tight packing fills a sheet from the top. The edge of what is filled is a row of ledges, and the
 * ledge nearest the top gets the tallest box that fits there.
 *
 * Every box counts as larger by the padding, and so does the sheet, which needs none at its edges.
 */
#include "packing.h"

#include <stdlib.h>
#include <string.h>

#define PLACED INT32_MAX

typedef struct ledge {
    int32_t x;
    int32_t y;
    int32_t width;
} ledge;

typedef struct sized_box {
    int32_t width;
    int32_t height;
    box *original;
} sized_box;

typedef struct packer {
    sized_box *boxes; /* Tallest first. */
    size_t count;
    /* A binary tree with a leaf for each box. A node has the least width that waits under it. */
    int32_t *narrowest;
    size_t leaves;
    uint64_t waiting_area;
    ledge *ledges;
    size_t ledge_count;
} packer;

/* Makes a sheet that will not be full roughly square. */
static int32_t width_for(uint64_t area, int32_t widest_box, int32_t side)
{
    int32_t width = widest_box;
    while (width < side && (uint64_t)width * (uint64_t)width < area + area / 4) {
        width++;
    }
    return width;
}

static int compare_sizes(const void *first, const void *second)
{
    const sized_box *a = first;
    const sized_box *b = second;
    if (a->height != b->height) {
        return b->height - a->height;
    }
    return a->width != b->width ? b->width - a->width
                                : (a->original > b->original) - (a->original < b->original);
}

static void set_leaf(packer *job, size_t leaf, int32_t width)
{
    size_t node = job->leaves + leaf;
    job->narrowest[node] = width;
    while ((node /= 2) != 0) {
        job->narrowest[node] = MIN(job->narrowest[2 * node], job->narrowest[2 * node + 1]);
    }
}

/* The tallest waiting box that fits in so much room, or `count`. */
static size_t find_box(const packer *job, int32_t width, int32_t height)
{
    size_t first = 0;
    for (size_t end = job->count; first < end;) {
        const size_t middle = first + (end - first) / 2;
        if (job->boxes[middle].height > height) {
            first = middle + 1;
        } else {
            end = middle;
        }
    }
    size_t node = job->leaves + first;
    while (job->narrowest[node] > width) {
        while (node % 2) {
            node /= 2;
        }
        if (node == 0) {
            return job->count;
        }
        node++;
    }
    while (node < job->leaves) {
        node = 2 * node + (job->narrowest[2 * node] > width);
    }
    return node - job->leaves;
}

/* Joins neighbours that are level, and gives the ledge nearest the top. */
static ledge *next_ledge(packer *job)
{
    ledge *last = job->ledges;
    ledge *best = last;
    for (const ledge *next = last + 1; next < job->ledges + job->ledge_count; next++) {
        if (next->y == last->y) {
            last->width += next->width;
        } else {
            *++last = *next;
            best = last->y < best->y ? last : best;
        }
    }
    job->ledge_count = (size_t)(last - job->ledges) + 1;
    return best;
}

static void place(packer *job, size_t chosen, uint32_t sheet, ledge *at)
{
    const sized_box *size = &job->boxes[chosen];
    size->original->sheet = sheet;
    size->original->x = at->x;
    size->original->y = at->y;
    set_leaf(job, chosen, PLACED);
    job->waiting_area -= (uint64_t)size->width * (uint64_t)size->height;
    if (size->width < at->width) {
        memmove(at + 1, at, (job->ledge_count++ - (size_t)(at - job->ledges)) * sizeof *at);
        at[1].x += size->width;
        at[1].width -= size->width;
        at->width = size->width;
    }
    at->y += size->height;
}

static void fill_sheet(packer *job, uint32_t sheet, int32_t width, int32_t height)
{
    job->ledges[0] = (ledge){0, 0, width};
    job->ledge_count = 1;
    for (;;) {
        ledge *at = next_ledge(job);
        const size_t chosen = find_box(job, at->width, height - at->y);
        if (chosen < job->count) {
            place(job, chosen, sheet, at);
        } else if (job->ledge_count > 1) {
            /* Nothing fits, so the room is given up as far as the nearer neighbour. */
            const int32_t left = at > job->ledges ? at[-1].y : height;
            const int32_t right = at + 1 < job->ledges + job->ledge_count ? at[1].y : height;
            at->y = MIN(left, right);
        } else {
            return;
        }
    }
}

uint32_t pack_tightly(box *boxes, size_t count, int32_t side, int32_t padding)
{
    const int32_t room = side + padding;
    packer job = {.boxes = allocate(count, sizeof *job.boxes),
                  .count = count,
                  .leaves = 1,
                  .ledges = allocate((size_t)room, sizeof *job.ledges)};
    int32_t widest = 0;
    for (size_t i = 0; i < count; i++) {
        job.boxes[i] = (sized_box){boxes[i].width + padding, boxes[i].height + padding, &boxes[i]};
        job.waiting_area += (uint64_t)job.boxes[i].width * (uint64_t)job.boxes[i].height;
        widest = MAX(widest, job.boxes[i].width);
    }
    qsort(job.boxes, count, sizeof *job.boxes, compare_sizes);
    /* A spare leaf lets a search begin after the last box. */
    while (job.leaves <= count) {
        job.leaves *= 2;
    }
    job.narrowest = allocate(2 * job.leaves, sizeof *job.narrowest);
    for (size_t i = 0; i < job.leaves; i++) {
        set_leaf(&job, i, i < count ? job.boxes[i].width : PLACED);
    }
    uint32_t sheets = 0;
    while (job.waiting_area) {
        fill_sheet(&job, sheets++, width_for(job.waiting_area, widest, room), room);
    }
    free(job.ledges);
    free(job.narrowest);
    free(job.boxes);
    return sheets;
}

uint32_t pack_in_rows(box *boxes, size_t count, int32_t side, int32_t padding)
{
    uint64_t area = 0;
    int32_t widest = 0;
    for (const box *each = boxes; each < boxes + count; each++) {
        area += (uint64_t)(each->width + padding) * (uint64_t)(each->height + padding);
        widest = MAX(widest, each->width);
    }
    /* Rows of mixed heights are about half empty. */
    const int32_t width = width_for(2 * area, widest, side);
    uint32_t sheets = 0;
    int32_t top = side;
    for (size_t first = 0, end = 0; first < count; first = end) {
        int32_t height = 0;
        for (int32_t x = 0; end < count && x + boxes[end].width <= width; end++) {
            boxes[end].x = x;
            x += boxes[end].width + padding;
            height = MAX(height, boxes[end].height);
        }
        if (top + height > side) {
            sheets++;
            top = 0;
        }
        for (box *each = boxes + first; each < boxes + end; each++) {
            each->sheet = sheets - 1;
            each->y = top + height - each->height;
        }
        top += height + padding;
    }
    return sheets;
}
