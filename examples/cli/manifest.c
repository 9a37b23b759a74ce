#include "manifest.h"

#include <stdlib.h>

void free_item(manifest_item *item)
{
    free(item->file);
    free(item->name);
    free(item->solid);
    free(item->path);
}

void free_pieces(piece_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        free(list->pieces[i].data);
    }
    free(list->pieces);
    *list = (piece_list){NULL, 0};
}

void free_layout(original_layout *layout)
{
    free(layout->places);
    free_pieces(&layout->rest);
    *layout = (original_layout){0};
}

void free_manifest(manifest *plan)
{
    for (size_t i = 0; i < plan->item_count; i++) {
        free_item(&plan->items[i]);
    }
    for (size_t i = 0; i < plan->ignored_count; i++) {
        free(plan->ignored[i]);
    }
    free(plan->items);
    free(plan->ignored);
    free(plan->title);
    free_pieces(&plan->header);
    free_layout(&plan->original);
    *plan = (manifest){0};
}

static uint64_t rank_of(const manifest_item *item)
{
    return (uint64_t)item->slot << 32 | (uint64_t)item->kind << 16 | item->frame;
}

static int compare_items(const void *a, const void *b)
{
    const manifest_item *first = a;
    const manifest_item *second = b;
    if (rank_of(first) != rank_of(second)) {
        return rank_of(first) < rank_of(second) ? -1 : 1;
    }
    return (first->line > second->line) - (first->line < second->line);
}

void sort_items(manifest *plan)
{
    if (plan->item_count) {
        qsort(plan->items, plan->item_count, sizeof *plan->items, compare_items);
    }
}

bool items_clash(const manifest_item *a, const manifest_item *b)
{
    return a->slot == b->slot &&
           (a->kind == ITEM_ENTRY || b->kind == ITEM_ENTRY || rank_of(a) == rank_of(b));
}

uint32_t mark_of_list(const manifest *plan)
{
    uint32_t mark = 0;
    for (size_t i = 0; i < plan->item_count; i++) {
        uint32_t crc = 0;
        for (const char *at = plan->items[i].file; at && *at; at++) {
            const uint8_t folded = (uint8_t)(*at >= 'A' && *at <= 'Z' ? *at - 'A' + 'a' : *at);
            crc = ud_crc32(crc, &folded, 1);
        }
        mark += crc;
    }
    return mark;
}

void change_format(manifest *plan, uint32_t format)
{
    if (!format || format == plan->format) {
        return;
    }
    if (!is_flex(format) || !is_flex(plan->format)) {
        free(plan->title);
        plan->title = NULL;
    }
    free_pieces(&plan->header);
    free_layout(&plan->original);
    plan->format = format;
}
