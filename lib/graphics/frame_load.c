/* Checks and indexes a frame. */
#include "graphics/frame.h"

enum {
    COST_PER_STORED_BYTE = 32,
    FRAME_COST = 256,
    RUNS_ON_STACK = 1024,
    TILE_HOT_SPOT = UD_TILE_SIDE - 1
};

ud_budget *ud_budget_create(const ud_context *context, size_t file_size)
{
    ud_budget *budget = ud_handle_create(context, sizeof *budget, NULL);
    if (budget) {
        const uint64_t total =
            context->options.max_inflated_size + (uint64_t)file_size * COST_PER_STORED_BYTE;
        budget->total = (size_t)UD_MIN(total, SIZE_MAX / 4);
    }
    return budget;
}

static size_t budget_left(ud_budget *budget)
{
    const size_t spent = atomic_load_explicit(&budget->spent, memory_order_relaxed);
    return spent < budget->total ? budget->total - spent : 0;
}

ud_status ud_budget_spend(ud_budget *budget, size_t cost)
{
    const size_t left = budget_left(budget);
    /* A refusal uses up the rest, since the work may have been done to find it out. */
    atomic_fetch_add_explicit(&budget->spent, UD_MIN(cost, left), memory_order_relaxed);
    return cost < left || cost == 0
               ? UD_OK
               : UD_FAIL(UD_ERROR_LIMIT, "the file's frames decode to more than the limit on "
                                         "inflated size allows");
}

void ud_budget_refund(ud_budget *budget, size_t cost)
{
    atomic_fetch_sub_explicit(&budget->spent, cost, memory_order_relaxed);
}

static ud_status check_area(const ud_context *context, ud_rect rect)
{
    const uint32_t limit = UD_MIN(context->options.max_frame_area, UD_RUN_DATA_MAX);
    if ((uint64_t)ud_rect_width(rect) * (uint64_t)ud_rect_height(rect) > limit) {
        return UD_FAIL(UD_ERROR_LIMIT, "%d x %d pixels pass the frame area limit of %u",
                       ud_rect_width(rect), ud_rect_height(rect), limit);
    }
    return UD_OK;
}

static ud_status status_of(ud_fault fault)
{
    return fault.part ? UD_FAIL(UD_ERROR_DAMAGED, "%s at byte 0x%zx %s", fault.part, fault.at,
                                fault.problem)
                      : UD_OK;
}

static void destroy_frame(void *handle)
{
    ud_frame *frame = handle;
    ud_release(frame->record);
    ud_deallocate(frame->handle.context, frame->bitmap);
}

/* Stored bytes, or with a `box` a bitmap. */
typedef struct frame_source {
    const uint8_t *data;
    size_t size;
    size_t offset;
    ud_frame_coding coding;
    const ud_rect *box;
    const uint8_t *mask;
} frame_source;

static ud_fault decode(const frame_source *source, size_t work_limit, ud_run_sink *sink,
                       size_t *end)
{
    *end = source->offset;
    if (source->box) {
        ud_decode_bitmap(sink, *source->box, source->mask);
        *end = source->size;
    } else if (source->coding == UD_CODING_TILE) {
        sink->runs.box = UD_TILE_BOX;
        for (int32_t y = -TILE_HOT_SPOT; y <= 0; y++, *end += UD_TILE_SIDE) {
            ud_sink_run(sink, -TILE_HOT_SPOT, y, UD_TILE_SIDE, *end, false);
            ud_sink_span(sink, -TILE_HOT_SPOT, 1, y);
        }
        sink->has_byte_255 = memchr(source->data + source->offset, 255, UD_TILE_BYTES);
    } else if (source->coding == UD_CODING_U8) {
        return ud_decode_u8(sink, source->offset, work_limit, end);
    } else if (source->coding != UD_CODING_NONE) {
        return ud_decode_u7(sink, source->offset, source->coding == UD_CODING_U7_BARE, end);
    }
    return UD_NO_FAULT;
}

static ud_status charge(ud_budget *budget, const ud_run_sink *sink, ud_fault fault, size_t *cost)
{
    const ud_context *context = budget->handle.context;
    const ud_runs *runs = &sink->runs;
    *cost = FRAME_COST + sink->work + runs->count * sizeof(ud_run);
    UD_TRY(ud_budget_spend(budget, *cost));
    UD_TRY(status_of(fault));
    UD_TRY(check_area(context, runs->box));
    UD_TRY(runs->count ? check_area(context, runs->bounds) : UD_OK);
    const size_t area = UD_MAX(ud_rect_area(runs->box), ud_rect_area(runs->bounds));
    *cost += area;
    return ud_budget_spend(budget, area);
}

static ud_status index_runs(ud_budget *budget, const frame_source *source, bool *tangled,
                            ud_frame **frame)
{
    const ud_context *context = budget->handle.context;
    const size_t work_limit = budget_left(budget);
    UD_TRY(work_limit ? UD_OK : ud_budget_spend(budget, FRAME_COST));
    ud_run on_stack[RUNS_ON_STACK];
    ud_run_sink sink = ud_run_sink_begin(on_stack, RUNS_ON_STACK, source->data, source->size);
    size_t end = 0;
    const ud_fault fault = decode(source, work_limit, &sink, &end);
    size_t cost = 0;
    UD_TRY(charge(budget, &sink, fault, &cost));

    const size_t count = sink.runs.count;
    ud_frame *made =
        ud_handle_create(context, sizeof *made + count * sizeof(ud_run), destroy_frame);
    if (!made) {
        return UD_ERROR_MEMORY;
    }
    if (count <= RUNS_ON_STACK) {
        sink.runs.items = memcpy(made->items, on_stack, count * sizeof(ud_run));
    } else {
        sink = ud_run_sink_begin(made->items, count, source->data, source->size);
        decode(source, work_limit, &sink, &end);
    }
    ud_run_sink_end(&sink, end);
    made->kernels = ud_kernels_get(context->options.kernels);
    made->runs = sink.runs;
    made->cost = cost;
    made->stored_at = source->offset;
    made->stored_size = end - source->offset;
    *tangled = sink.tangled;
    *frame = made;
    return UD_OK;
}

/* Takes over `bitmap`, also on failure. */
static ud_status from_bitmap(ud_budget *budget, uint8_t *bitmap, const uint8_t *mask, ud_rect area,
                             ud_frame **frame)
{
    const frame_source source = {bitmap, ud_rect_area(area), 0, UD_CODING_NONE, &area, mask};
    bool tangled = false;
    const ud_status status = index_runs(budget, &source, &tangled, frame);
    if (status == UD_OK) {
        (*frame)->bitmap = bitmap;
    } else {
        ud_deallocate(budget->handle.context, bitmap);
    }
    return status;
}

static void count_overhang(ud_frame *frame)
{
    const ud_runs *runs = &frame->runs;
    if (ud_rect_holds(runs->box, runs->bounds)) {
        return;
    }
    const ud_rect box = ud_rect_moved(runs->box, -runs->origin_x, -runs->origin_y);
    for (size_t i = 0; i < runs->count; i++) {
        const ud_run run = runs->items[i];
        const ud_rect pixels = {run.x, run.y, run.x + (int32_t)ud_run_length(run), run.y + 1};
        frame->overhang += ud_run_length(run) - ud_rect_area(ud_rect_meet(pixels, box));
    }
}

/* Paints a frame into a bitmap and indexes that, which also puts tangled runs in order. */
static ud_status repaint(ud_budget *budget, const ud_frame *source, bool transpose,
                         ud_frame **frame)
{
    const ud_runs *runs = &source->runs;
    const size_t area = ud_rect_area(runs->bounds);
    uint8_t *bitmap = ud_allocate_zeroed(budget->handle.context, 2, area);
    if (!bitmap) {
        return UD_ERROR_MEMORY;
    }
    const ptrdiff_t across = transpose ? ud_rect_height(runs->bounds) : 1;
    const ptrdiff_t down = transpose ? 1 : ud_rect_width(runs->bounds);
    for (size_t i = 0; i < runs->count; i++) {
        const ud_run run = runs->items[i];
        const uint8_t *pixels = ud_run_pixels(run, runs->data);
        uint8_t *to = bitmap + (run.x + runs->origin_x - runs->bounds.left) * across +
                      (run.y + runs->origin_y - runs->bounds.top) * down;
        for (ptrdiff_t n = 0; n < (ptrdiff_t)ud_run_length(run); n++) {
            to[n * across] = pixels[n];
            (to + area)[n * across] = 1;
        }
    }
    UD_TRY(from_bitmap(budget, bitmap, bitmap + area,
                       transpose ? ud_rect_transposed(runs->bounds) : runs->bounds, frame));
    (*frame)->runs.box = transpose ? ud_rect_transposed(runs->box) : runs->box;
    (*frame)->stored_at = source->stored_at;
    (*frame)->stored_size = source->stored_size;
    count_overhang(*frame);
    return UD_OK;
}

ud_status ud_frame_from_record(ud_budget *budget, const ud_file *record, size_t offset,
                               ud_frame_coding coding, ud_frame **frame)
{
    const frame_source source = {record->data, record->size, offset, coding, NULL, NULL};
    bool tangled = false;
    ud_frame *made = NULL;
    UD_TRY(index_runs(budget, &source, &tangled, &made));
    if (tangled) {
        const ud_status status = repaint(budget, made, false, frame);
        if (status == UD_OK) {
            (*frame)->cost += made->cost;
        }
        ud_release(made);
        return status;
    }
    made->record = ud_retain(record);
    count_overhang(made);
    *frame = made;
    return UD_OK;
}

ud_status ud_frame_transposed(ud_budget *budget, const ud_frame *source, ud_frame **frame)
{
    return repaint(budget, source, true, frame);
}

ud_status ud_frame_from_delta(ud_budget *budget, const ud_file *record, size_t offset,
                              const ud_frame *previous, ud_frame **frame)
{
    const ud_context *context = budget->handle.context;
    ud_reader reader = ud_file_reader(record, offset);
    ud_delta_frame delta = {.escapes = record->data};
    if (previous) {
        delta.previous = previous->bitmap;
        delta.previous_box = previous->runs.box;
    }
    UD_TRY(status_of(ud_read_u8_fields(&reader, &delta.has_fills, &delta.box)));
    UD_TRY(check_area(context, delta.box));
    const size_t area = ud_rect_area(delta.box);
    UD_TRY(ud_budget_spend(budget, area));
    uint8_t *bitmap = ud_allocate(context, 1, area);
    if (!bitmap) {
        return UD_ERROR_MEMORY;
    }
    const ud_fault fault = ud_decode_delta(&reader, &delta, memset(bitmap, UD_UNPAINTED, area));
    ud_status status = ud_budget_spend(budget, reader.at - offset);
    status = status == UD_OK ? status_of(fault) : status;
    if (status != UD_OK) {
        ud_deallocate(context, bitmap);
        return status;
    }
    UD_TRY(from_bitmap(budget, bitmap, NULL, delta.box, frame));
    (*frame)->cost += area + (reader.at - offset);
    return UD_OK;
}
