/* The default file callbacks. `user` is the context. A failure leaves its cause as the message. */
#ifndef UD_CORE_SYSTEM_H
#define UD_CORE_SYSTEM_H

#include <ultimadata/file.h>

ud_status ud_system_open(void *user, const char *path, void **file, uint64_t *size);
ud_status ud_system_read(void *user, void *file, uint64_t offset, void *buffer, size_t size);
void ud_system_close(void *user, void *file);
ud_status ud_system_list(void *user, const char *path, ud_name_callback found, void *listing);
ud_status ud_system_create(void *user, const char *path, uint32_t flags, void **file);
ud_status ud_system_write(void *user, void *file, const void *data, size_t size);
ud_status ud_system_finish(void *user, void *file, uint32_t keep);

#endif
