/* The tables of types and of text that each game fills in. */
#include "world/game.h"

ud_types *ud_types_create(const ud_context *context, uint32_t count)
{
    ud_types *types =
        ud_handle_create(context, sizeof *types + (count + 1) * sizeof(ud_type_entry), NULL);
    if (types) {
        types->count = count;
    }
    return types;
}

static void destroy_texts(void *handle)
{
    ud_texts *texts = handle;
    ud_writer_clear(&texts->letters);
    for (size_t i = 0; i < UD_TEXT_SECTIONS; i++) {
        ud_deallocate(texts->handle.context, texts->starts[i].items);
    }
}

ud_texts *ud_texts_create(const ud_context *context)
{
    ud_texts *texts = ud_handle_create(context, sizeof *texts, destroy_texts);
    if (texts) {
        texts->letters.context = context;
        /* So that no line starts at 0. If this fails, the first line says so. */
        ud_write_u8(&texts->letters, 0);
    }
    return texts;
}

ud_status ud_texts_end_line(ud_texts *texts, uint32_t section, uint32_t number, size_t start)
{
    const bool is_empty = start == texts->letters.size;
    ud_write_u8(&texts->letters, 0);
    UD_TRY(texts->letters.status);
    while (texts->starts[section].count <= number) {
        UD_TRY(UD_PUSH(texts->handle.context, &texts->starts[section], 0));
    }
    texts->starts[section].items[number] = is_empty ? 0 : start;
    return UD_OK;
}

const char *ud_texts_get(const ud_texts *texts, uint32_t section, uint32_t number)
{
    const size_t start =
        number < texts->starts[section].count ? texts->starts[section].items[number] : 0;
    return start ? (const char *)texts->letters.data + start : NULL;
}
