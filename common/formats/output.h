#pragma once

#include "common/formats/formats.h"

/* write_atomically() without the wait for the disk, some 10 ms, which a search cannot afford at each new
 * incumbent. The file is whole however the process ends, but may not outlive a power cut. */
bool write_atomically_unsynced(const char *path, void (*write)(FILE *file, const void *context),
                               const void *context, Error *error);

/* Replaces a path, in a buffer of PATH_MAX bytes, by the one that its symbolic links lead to. Unlike
 * realpath(), this follows a link to a file that does not exist yet. A failure leaves its cause in errno. */
bool follow_links(char *path);
