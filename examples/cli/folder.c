#include "folder.h"

#include "entry_names.h"
#include "inputs.h"
#include "listing.h"
#include "outputs.h"
#include "platform.h"
#include "words.h"

#include <stdlib.h>
#include <string.h>

static bool needs_subfolders(const manifest *plan)
{
    bool needs = plan->format == UD_ARCHIVE_ZIP;
    for (size_t i = 0; i < plan->item_count && !needs; i++) {
        needs = plan->items[i].file && strchr(plan->items[i].file, '/');
    }
    return needs;
}

/* Where the digits before `end` begin. */
static const char *digits_before(const char *name, const char *end)
{
    while (end > name && end[-1] >= '0' && end[-1] <= '9') {
        end--;
    }
    return end;
}

static bool read_digits(const char *start, const char *end, uint32_t limit, uint32_t *number)
{
    *number = 0;
    for (const char *at = start; at < end && *number < limit; at++) {
        *number = *number * 10 + (uint32_t)(*at - '0');
    }
    return start < end && *number < limit;
}

/* RRRR_FF.png after any prefix. */
static bool read_frame_name(const char *name, manifest_item *item)
{
    if (!has_ending(name, ".png")) {
        return false;
    }
    const char *end = name + strlen(name) - strlen(".png");
    const char *frame = digits_before(name, end);
    if (frame == name || frame[-1] != '_') {
        return false;
    }
    const char *slot = digits_before(name, frame - 1);
    /* A prefix may end in a digit. */
    slot = frame - 1 - slot > (slot == name ? 5 : 4) ? frame - 1 - 4 : slot;
    item->kind = ITEM_FRAME;
    return read_digits(frame, end, MAX_FRAMES, &item->frame) &&
           read_digits(slot, frame - 1, MAX_SLOTS, &item->slot);
}

static bool read_slot_name(const char *name, bool allows_prefix, manifest_item *item)
{
    const char *end = name + strcspn(name, ".~");
    const char *slot = digits_before(name, end);
    return (allows_prefix || slot == name) && read_digits(slot, end, MAX_SLOTS, &item->slot);
}

/* What a file is to be, going by the numbers in its name. */
static bool guess_item(const source_folder *source, const char *name, manifest_item *item)
{
    if (strchr(name, '/')) {
        return false;
    }
    if (source->plan.kind == HOLDS_ENTRIES) {
        return read_slot_name(name, !source->has_manifest, item);
    }
    return has_ending(name, ".bin") ? read_slot_name(name, false, item)
                                    : read_frame_name(name, item);
}

/* What is passed over without a word. */
static bool is_litter(const manifest *plan, const char *name)
{
    static const char *const names[] = {MANIFEST_NAME, "Thumbs.db", "desktop.ini"};
    for (size_t i = 0; i < COUNT(names); i++) {
        if (compare_names(base_name(name), names[i]) == 0) {
            return true;
        }
    }
    if (plan->kind == HOLDS_ENTRIES) {
        return has_ending(name, "~") || has_ending(name, ".bak");
    }
    manifest_item item = {0};
    if (plan->has_reflections && read_frame_name(name, &item)) {
        return item.frame / UD_FRAME_REFLECTED == 1;
    }
    return !has_ending(name, ".png") && !has_ending(name, ".bin");
}

bool save_manifest(const request *asked, manifest *plan)
{
    const char *folder = asked->values[OPTION_OUTPUT];
    listing list = list_files(folder, needs_subfolders(plan));
    for (size_t i = 0; i < plan->item_count; i++) {
        if (plan->items[i].file) {
            mark_used(&list, plan->items[i].file);
        }
    }
    for (size_t i = 0; i < list.files.count; i++) {
        const char *name = list.files.names[i];
        if (!list.is_used[i] && is_utf8(name) && !is_litter(plan, name) &&
            !is_real_folder(folder, name)) {
            APPEND(plan->ignored, plan->ignored_count, format_text("%s", name));
        }
    }
    free_listing(&list);
    char *path = prepare_entry_path(folder, MANIFEST_NAME);
    ud_output *output = NULL;
    const bool saved = path &&
                       ok(ud_output_create(asked->context, path, UD_OUTPUT_NO_SYNC, &output)) &&
                       finish_output(output, write_manifest(plan, output));
    free(path);
    return saved;
}

static bool read_manifest(const request *asked, source_folder *source)
{
    bytes text = {NULL, 0};
    manifest_fault fault = {0};
    bool is_read = read_path(asked, source->plan_name, &text);
    if (is_read && !parse_manifest(text.data, text.size, &source->plan, &fault)) {
        if (fault.line) {
            complain("%s: line %u: %s", source->plan_name, fault.line, fault.cause);
        } else {
            complain("%s: %s", source->plan_name, fault.cause);
        }
        is_read = false;
    }
    free(text.data);
    return is_read;
}

bool open_source(const request *asked, manifest_kind kind, source_folder *source)
{
    *source = (source_folder){.plan.kind = kind};
    if (!is_folder(asked->path)) {
        complain("%s: is not a folder", asked->path);
        return false;
    }
    listing list = list_files(asked->path, false);
    const size_t place = find_listed(&list, MANIFEST_NAME);
    source->has_manifest = place < list.files.count;
    source->plan_name = source->has_manifest
                            ? format_text("%s/%s", asked->path, list.files.names[place])
                            : format_text("%s", asked->path);
    free_listing(&list);
    if (source->has_manifest && !read_manifest(asked, source)) {
        return false;
    }
    if (source->plan.kind != kind) {
        complain("%s: the folder holds %s, so use \"ultimadata %s\"", source->plan_name,
                 kind == HOLDS_ENTRIES ? "pictures" : "entries",
                 kind == HOLDS_ENTRIES ? "import" : "pack");
    }
    return source->plan.kind == kind;
}

void close_source(source_folder *source)
{
    free_manifest(&source->plan);
    free(source->plan_name);
}

typedef struct search {
    const request *asked;
    source_folder *source;
    listing list;
    bool files_decide; /* And not the manifest's lines. */
    uint32_t *vacated; /* The slots whose files are gone. */
    size_t vacated_count;
} search;

/* Leaves the path NULL if the file is not there. */
static bool locate(search *job, manifest_item *item)
{
    const size_t place = find_listed(&job->list, item->file);
    if (place == job->list.files.count) {
        if (!job->files_decide) {
            complain("%s: line %u: there is no %s in the folder", job->source->plan_name,
                     item->line, item->file);
        }
        return job->files_decide;
    }
    item->path = format_text("%s/%s", job->asked->path, job->list.files.names[place]);
    item->is_repeat = job->list.is_used[place];
    job->list.is_used[place] = true;
    if (is_link(item->path)) {
        complain("%s: line %u: %s is a symbolic link, which could lead out of the folder",
                 job->source->plan_name, item->line, item->file);
        return false;
    }
    return true;
}

/* The file being made may lie in the folder that it is made from. */
static void pass_over_output(search *job, const char *path)
{
    char *beside = path ? format_text("%s/%s", job->asked->path, base_name(path)) : NULL;
    if (beside && is_same_file(beside, path)) {
        mark_used(&job->list, base_name(path));
    }
    free(beside);
}

static void drop_missing(search *job)
{
    manifest *plan = &job->source->plan;
    size_t kept = 0;
    for (size_t i = 0; i < plan->item_count; i++) {
        manifest_item *item = &plan->items[i];
        if (item->path || !item->file) {
            plan->items[kept++] = *item;
            continue;
        }
        if (!has_option(job->asked, OPTION_INTO)) {
            warn("%s/%s is gone, and so is left out", job->asked->path, item->file);
        }
        APPEND(job->vacated, job->vacated_count, item->slot);
        free_item(item);
    }
    plan->item_count = kept;
}

/* Gives new entries that go by name the slots of deleted ones, as after a rename, then new ones. */
static bool choose_slots(const search *job, manifest_item *added, size_t count)
{
    const manifest *plan = &job->source->plan;
    uint32_t next = plan->item_count ? plan->items[plan->item_count - 1].slot + 1 : 0;
    next = job->vacated_count ? MAX(next, job->vacated[job->vacated_count - 1] + 1) : next;
    for (size_t i = 0; i < count; i++) {
        added[i].slot = i < job->vacated_count ? job->vacated[i] : next++;
    }
    if (next > MAX_SLOTS) {
        complain("%s: an archive holds at most %d entries", job->asked->path, MAX_SLOTS);
    }
    return next <= MAX_SLOTS;
}

/* The listed item that a new file would displace, or NULL. */
static manifest_item *find_rival(const manifest *plan, const manifest_item *item)
{
    const bool by_name = plan->kind == HOLDS_ENTRIES && has_names(plan->format);
    for (size_t i = 0; i < plan->item_count; i++) {
        manifest_item *listed = &plan->items[i];
        if (by_name ? compare_names(entry_name(listed), item->file) == 0
                    : items_clash(listed, item)) {
            return listed;
        }
    }
    return NULL;
}

/* Whether a file that no line names is to be added. Says why not. */
static bool admit(const search *job, manifest_item *item)
{
    const source_folder *source = job->source;
    if (!source->has_manifest) {
        return true;
    }
    if (!job->files_decide) {
        warn("%s is left out, since no line of the edited %s names it", item->path, MANIFEST_NAME);
        return false;
    }
    manifest_item *rival = find_rival(&source->plan, item);
    if (rival && (rival->kind != ITEM_FRAME || rival->file || item->kind != ITEM_FRAME)) {
        warn("%s is left out, since line %u of %s fills its place", item->path, rival->line,
             MANIFEST_NAME);
        return false;
    }
    note("%s is new, and is taken in", item->path);
    if (rival) {
        free_item(rival);
        *rival = *item;
        *item = (manifest_item){0};
    }
    return !rival;
}

/* A plain folder in which no name has a number is packed in the order of the names. */
static bool goes_in_order(const search *job)
{
    const manifest *plan = &job->source->plan;
    bool in_order = plan->kind == HOLDS_ENTRIES && !job->source->has_manifest &&
                    !has_option(job->asked, OPTION_INTO);
    for (size_t i = 0; i < job->list.files.count && in_order; i++) {
        manifest_item item = {0};
        const char *name = job->list.files.names[i];
        in_order =
            job->list.is_used[i] || is_litter(plan, name) || !read_slot_name(name, true, &item);
    }
    return in_order;
}

static bool add_new_files(search *job)
{
    manifest *plan = &job->source->plan;
    const bool in_order =
        (plan->kind == HOLDS_ENTRIES && has_names(plan->format)) || goes_in_order(job);
    manifest_item *added = NULL;
    size_t count = 0;
    for (size_t i = 0; i < job->list.files.count; i++) {
        const char *name = job->list.files.names[i];
        if (job->list.is_used[i] || is_litter(plan, name) ||
            is_real_folder(job->asked->path, name)) {
            continue;
        }
        manifest_item item = {.kind = ITEM_ENTRY};
        if (!in_order && !guess_item(job->source, name, &item)) {
            warn("%s/%s is left out, since its name is not like %s", job->asked->path, name,
                 plan->kind == HOLDS_ENTRIES ? "0012.bin" : "0012_03.png");
            continue;
        }
        item.file = format_text("%s", name);
        item.path = format_text("%s/%s", job->asked->path, name);
        if (admit(job, &item)) {
            APPEND(added, count, item);
        } else {
            free_item(&item);
        }
    }
    const bool has_room = !in_order || choose_slots(job, added, count);
    plan->items = resize(plan->items, plan->item_count + count, sizeof *added);
    for (size_t i = 0; i < count; i++) {
        plan->items[plan->item_count++] = added[i];
    }
    free(added);
    sort_items(plan);
    return has_room;
}

static bool check_result(const search *job)
{
    const manifest *plan = &job->source->plan;
    size_t file_count = 0;
    for (size_t i = 0; i < plan->item_count; i++) {
        const manifest_item *item = &plan->items[i];
        if (i && items_clash(item - 1, item)) {
            complain("%s: %s and %s claim the same place in slot %u", job->asked->path,
                     item[-1].file, item->file, item->slot);
            return false;
        }
        file_count += item->file != NULL;
    }
    if (!file_count && (job->vacated_count || !job->source->has_manifest)) {
        complain("%s: holds no files to %s", job->asked->path, job->asked->verb->name);
        return false;
    }
    return true;
}

bool find_files(const request *asked, source_folder *source)
{
    manifest *plan = &source->plan;
    search job = {.asked = asked,
                  .source = source,
                  .list = list_files(asked->path, needs_subfolders(plan)),
                  .files_decide = plan->has_list_mark && plan->list_mark == mark_of_list(plan)};
    bool found = true;
    for (size_t i = 0; i < plan->item_count && found; i++) {
        found = !plan->items[i].file || locate(&job, &plan->items[i]);
    }
    for (size_t i = 0; i < plan->ignored_count; i++) {
        mark_used(&job.list, plan->ignored[i]);
    }
    pass_over_output(&job, asked->values[OPTION_OUTPUT]);
    pass_over_output(&job, asked->values[OPTION_INTO]);
    if (found) {
        drop_missing(&job);
        found = add_new_files(&job) && check_result(&job);
    }
    free(job.vacated);
    free_listing(&job.list);
    return found;
}
