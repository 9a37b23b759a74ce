/* Archives put together without the library's builder, and archives shown as text. */
#ifndef UD_TEST_CONTAINERS_H
#define UD_TEST_CONTAINERS_H

#include "blob.h"

/* These take one blob for each slot. An empty blob is an empty slot. */
#define FLEX(...) flex_of((const blob[]){__VA_ARGS__}, COUNT(((const blob[]){__VA_ARGS__})))
#define FLX(...) flx_of((const blob[]){__VA_ARGS__}, COUNT(((const blob[]){__VA_ARGS__})))
blob flex_of(const blob *records, size_t count);
blob flx_of(const blob *records, size_t count);

/* A record of a Flex with names. */
blob named(const char *name, blob content);

/* U8SAVE.nnn, from members that named() made. */
#define U8_SAVE(...) u8_save_of((const blob[]){__VA_ARGS__}, COUNT(((const blob[]){__VA_ARGS__})))
blob u8_save_of(const blob *members, size_t count);

/* Opens an archive that must open. */
ud_archive *archive_from_blob(const char *name, blob bytes, uint32_t format);

/* The entries, whose content must be text: "0 name=content; 2 name!damaged data; ". */
const char *archive_text(const ud_archive *archive);

#endif
