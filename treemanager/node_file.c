#include "treemanager/node_file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>
#include <zlib.h>

#include "common/base/numerics.h"

#define PAGE_BYTES ((size_t)16 << 10)
#define USUAL_FOLDER "/var/tmp" /* since /tmp is often held in memory */

static const char *folder_of(const NodeFile *file)
{
    const char *folder = file->folder ? file->folder : getenv("TMPDIR");
    return folder && *folder ? folder : USUAL_FOLDER;
}

static bool fail_to(const char *action, const NodeFile *file, Error *error)
{
    return fail(error, ERROR_OTHER, "%s: cannot %s the node file: %s", folder_of(file), action,
                strerror(errno));
}

static bool open_file(NodeFile *file, Error *error)
{
    char path[PATH_MAX + 32];
    snprintf(path, sizeof path, "%s/coppice-nodes-XXXXXX", folder_of(file));
    file->descriptor = mkostemp(path, O_CLOEXEC);
    if (file->descriptor < 0)
        return fail_to("create", file, error);
    unlink(path);
    file->is_open = true;
    return true;
}

/* Beyond the process's own limit on files, a write would raise a signal. */
static double most_pages(const NodeFile *file)
{
    struct rlimit sizes;
    double bytes = getrlimit(RLIMIT_FSIZE, &sizes) == 0 ? (double)sizes.rlim_cur : INFINITY;
    return smaller(smaller(file->limit, bytes) / (double)PAGE_BYTES, INT_MAX);
}

static bool transfer(const NodeFile *file, const IntArray *pages, Bytes bytes, bool writing)
{
    for (size_t done = 0; done < bytes.size;) {
        size_t within = done % PAGE_BYTES, size = PAGE_BYTES - within;
        size = size < bytes.size - done ? size : bytes.size - done;
        off_t place = (off_t)((size_t)pages->items[done / PAGE_BYTES] * PAGE_BYTES + within);
        errno = EIO; /* for a file that ends early */
        ssize_t moved = writing ? pwrite(file->descriptor, bytes.data + done, size, place)
                                : pread(file->descriptor, bytes.data + done, size, place);
        if (moved <= 0 && errno != EINTR)
            return false;
        done += moved > 0 ? (size_t)moved : 0;
    }
    return true;
}

static uint32_t checksum(Bytes bytes)
{
    return (uint32_t)crc32_z(0, bytes.data, bytes.size);
}

bool node_file_write(NodeFile *file, Bytes bytes, NodeFileEntry *entry, Error *error)
{
    size_t needed = (bytes.size + PAGE_BYTES - 1) / PAGE_BYTES;
    if ((double)needed + file->page_count - file->free_pages.count > most_pages(file) ||
        (!file->is_open && !open_file(file, error)))
        return false;
    IntArray *unused = &file->free_pages;
    *entry = (NodeFileEntry){.checksum = checksum(bytes)};
    for (size_t k = 0; k < needed; k++)
        array_push(&entry->pages, unused->count > 0 ? unused->items[--unused->count] : file->page_count++);
    if (transfer(file, &entry->pages, bytes, true))
        return true;
    fail_to("write", file, error);
    node_file_erase(file, entry);
    return false;
}

bool node_file_read(const NodeFile *file, const NodeFileEntry *entry, Bytes bytes, Error *error)
{
    if (!transfer(file, &entry->pages, bytes, false))
        return fail_to("read", file, error);
    return checksum(bytes) == entry->checksum ||
           fail(error, ERROR_OTHER, "%s: the node file is damaged", folder_of(file));
}

void node_file_erase(NodeFile *file, NodeFileEntry *entry)
{
    while (entry->pages.count > 0)
        array_push(&file->free_pages, entry->pages.items[--entry->pages.count]);
    array_free(&entry->pages);
}

void node_file_close(NodeFile *file)
{
    if (file->is_open)
        close(file->descriptor);
    free(file->folder);
    array_free(&file->free_pages);
}
