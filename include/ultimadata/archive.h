/**
 * @file
 * Archives: every container of both games behind one handle, and a builder for them.
 */
#ifndef ULTIMADATA_ARCHIVE_H
#define ULTIMADATA_ARCHIVE_H

#include "file.h"

UD_BEGIN_DECLS

/** Numbered slots, each empty or holding an entry that may have a name. */
typedef struct ud_archive ud_archive;

/** Walks the entries of an archive. One thread at a time. */
typedef struct ud_entry_iter ud_entry_iter;

/** An archive being made or changed. One thread at a time. */
typedef struct ud_archive_builder ud_archive_builder;

/** Kinds of archive. */
enum {
    UD_ARCHIVE_DETECT = 0,     /**< When opening: tell from the content. */
    UD_ARCHIVE_FLEX = 1,       /**< Ultima VII Flex. */
    UD_ARCHIVE_FLEX_V2 = 2,    /**< Flex with Exult's version mark. */
    UD_ARCHIVE_NAMED_FLEX = 3, /**< Flex whose records begin with names: initgame.dat, saves. */
    UD_ARCHIVE_IFF = 4,        /**< endgame.dat, intro.dat. */
    UD_ARCHIVE_TABLE = 5,      /**< xmidi.ad, xmidi.mt; detected by those endings alone. */
    UD_ARCHIVE_ZIP = 6,        /**< A zip, with or without the title of an Exult save. */
    UD_ARCHIVE_FLX = 7,        /**< Ultima VIII FLX. */
    UD_ARCHIVE_U8_SAVE = 8,    /**< U8SAVE.nnn. */
    UD_ARCHIVE_MEMBERS = 9     /**< No file of its own: see ud_save_open_members(). */
};

/** What an archive is. */
typedef struct ud_archive_info {
    uint32_t struct_size; /**< `sizeof` this struct. */
    uint32_t format;      /**< A `UD_ARCHIVE_` value. */
    uint32_t slot_count;  /**< Slots, the empty ones included. */
    uint32_t entry_count; /**< Slots that are not empty. */
    const char *title;    /**< The title, or an IFF's form type. May be empty, never NULL. */
} ud_archive_info;

/** One entry of an archive. */
typedef struct ud_entry {
    uint32_t struct_size; /**< `sizeof` this struct. */
    uint32_t index;       /**< Its slot. */
    /**
     * Its name, or "" where the format has none. An IFF chunk is `TYPE`, or `name.TYPE` if it has a
     * name; a table entry is `bank.patch`. Names come from the file: vet them before use as paths.
     */
    const char *name;
    size_t size;        /**< Bytes of content, without the name, and inflated. */
    size_t offset;      /**< Where the content is stored in the archive's file. */
    size_t stored_size; /**< Bytes stored there. */
} ud_entry;

/**
 * Opens an archive, reading only its directory. Forcing either version of Flex takes both, and
 * gives the records of a named one as they are stored.
 * @return ::UD_ERROR_FORMAT if the file is no archive, or not of `format`; ::UD_ERROR_DAMAGED if
 * the directory is; ::UD_ERROR_UNSUPPORTED for another engine's save.
 */
UD_API ud_status ud_archive_open(const ud_file *file, uint32_t format, ud_archive **archive);

/** Frees an archive. */
UD_API void ud_archive_free(ud_archive *archive);

/** Tells what an archive is. */
UD_API ud_status ud_archive_get_info(const ud_archive *archive, ud_archive_info *info);

/**
 * Describes the entry in a slot.
 * @return ::UD_ERROR_NOT_FOUND for an empty slot; ::UD_ERROR_DAMAGED or ::UD_ERROR_UNSUPPORTED for
 * an entry that cannot be read, in which case `entry` is still filled in.
 */
UD_API ud_status ud_archive_get_entry(const ud_archive *archive, uint32_t index, ud_entry *entry);

/**
 * Finds the first entry of a name, in any letter case.
 * @return ::UD_ERROR_NOT_FOUND if there is none.
 */
UD_API ud_status ud_archive_find(const ud_archive *archive, const char *name, uint32_t *index);

/**
 * Opens an entry's content as a file, which may in turn be opened as an archive, shapes and so on.
 * A zip's entry is inflated and its CRC checked.
 * @return The failures of ud_archive_get_entry().
 */
UD_API ud_status ud_archive_open_entry(const ud_archive *archive, uint32_t index, ud_file **file);

/** Begins a walk over the slots that are not empty. */
UD_API ud_status ud_entry_iter_create(const ud_archive *archive, ud_entry_iter **iter);

/** Gives the next entry as ud_archive_get_entry() does, or returns ::UD_END. */
UD_API ud_status ud_entry_iter_next(ud_entry_iter *iter, ud_entry *entry);

/** Frees an iterator. */
UD_API void ud_entry_iter_free(ud_entry_iter *iter);

/** Begins an archive of a `UD_ARCHIVE_` format with no slots. */
UD_API ud_status ud_archive_builder_create(const ud_context *context, uint32_t format,
                                           ud_archive_builder **builder);

/**
 * Begins a changed copy of an archive. What is not changed is written back as it was: header
 * fields, the order of records, and the bytes between them. A zip keeps its members and title.
 */
UD_API ud_status ud_archive_builder_create_from(const ud_archive *archive,
                                                ud_archive_builder **builder);

/** Frees a builder. */
UD_API void ud_archive_builder_free(ud_archive_builder *builder);

/**
 * Sets the title, or an IFF's form type.
 * @return ::UD_ERROR_RANGE if the format has no room for it.
 */
UD_API ud_status ud_archive_builder_set_title(ud_archive_builder *builder, const char *title);

/** Adds empty slots, or drops the last ones. Only Flex and FLX files store empty slots. */
UD_API ud_status ud_archive_builder_set_slot_count(ud_archive_builder *builder, uint32_t count);

/**
 * Puts content in a slot, adding slots as needed.
 *
 * With `index` ::UD_NONE it replaces the entry called `name`, or else takes the slot after the last
 * entry. With `name` NULL the slot keeps the name that it has. Where entries have no names, no
 * content means an empty slot.
 * @return ::UD_ERROR_RANGE if the format cannot hold the name or the size.
 */
UD_API ud_status ud_archive_builder_set_entry(ud_archive_builder *builder, uint32_t index,
                                              const char *name, const void *data, size_t size);

/** Empties a slot. */
UD_API ud_status ud_archive_builder_clear_entry(ud_archive_builder *builder, uint32_t index);

/**
 * Appends the archive to an output.
 * @return ::UD_ERROR_RANGE if it is too large for its format; ::UD_ERROR_DAMAGED if a changed copy
 * still has an entry that cannot be read.
 */
UD_API ud_status ud_archive_builder_write(const ud_archive_builder *builder, ud_output *output);

UD_END_DECLS

#endif
