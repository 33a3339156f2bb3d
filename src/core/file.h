/* Whole files. The path "-" is standard input or output. */
#ifndef VFD_CORE_FILE_H
#define VFD_CORE_FILE_H

#include "core/buf.h"

/* Appends the file to `out`. One of more than `limit` bytes is refused. */
bool file_read(const char *path, size_t limit, Buf *out, Error *err);
/* Replaces the file in one step, so that a failure leaves the old one whole. Devices and pipes are
 * written in place. */
bool file_write(const char *path, const void *bytes, size_t size, Error *err);
/* Writes everything to a blocking descriptor; false leaves the cause in errno. */
bool fd_write(int fd, const void *bytes, size_t size);
/* Whether `path` exists and is no regular file: a pipe, a device or a folder. */
bool file_is_special(const char *path);
/* Whether `path` ends in `extension`, in any letter case. */
bool path_ends(const char *path, const char *extension);

#endif
