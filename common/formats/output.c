/* Atomic output: a temporary file beside the target is filled, flushed to disk and renamed over it. */
#include "common/formats/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "common/formats/slice.h"

#define MOST_LINKS 40
#define MOST_TEMPORARY_NAMES 1000

typedef struct {
    char path[PATH_MAX]; /* after symbolic links */
    bool exists;
    struct stat status;
    int stream; /* the descriptor of this process that the path stands for, or -1 */
} Target;

static int folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash + 1 - path) : 0;
}

static bool fail_with(int number)
{
    errno = number;
    return false;
}

bool follow_links(char *path)
{
    for (int links = 0; links < MOST_LINKS; links++) {
        char link[PATH_MAX];
        ssize_t length = readlink(path, link, sizeof link);
        if (length <= 0)
            return true;
        int kept = link[0] == '/' ? 0 : folder_length(path);
        if (kept + length >= PATH_MAX)
            return fail_with(ENAMETOOLONG);
        memcpy(path + kept, link, (size_t)length);
        path[kept + length] = '\0';
    }
    return fail_with(ELOOP);
}

/* /dev/stdout may lead to a log file, which must be continued and not replaced. */
static int stream_behind(const struct stat *status)
{
    for (int stream = STDOUT_FILENO; stream <= STDERR_FILENO; stream++) {
        struct stat open;
        if (fstat(stream, &open) == 0 && open.st_dev == status->st_dev && open.st_ino == status->st_ino)
            return stream;
    }
    return -1;
}

static bool is_replaceable(const Target *target)
{
    return !target->exists || (S_ISREG(target->status.st_mode) && target->stream < 0);
}

/* This and the functions below leave the cause of a failure in errno. */
static bool find_target(const char *path, Target *target)
{
    if (snprintf(target->path, sizeof target->path, "%s", path) >= PATH_MAX)
        return fail_with(ENAMETOOLONG);
    target->exists = stat(path, &target->status) == 0;
    if (!target->exists && (errno != ENOENT || !*path))
        return false;
    target->stream = target->exists ? stream_behind(&target->status) : -1;
    if (target->exists && S_ISDIR(target->status.st_mode))
        return fail_with(EISDIR);
    if (target->exists && target->stream < 0 && faccessat(AT_FDCWD, path, W_OK, AT_EACCESS) != 0)
        return false;
    return !is_replaceable(target) || follow_links(target->path);
}

/* Unlike mkstemp(), this lets the umask decide the permissions of a new file. */
static int create_temporary(const Target *target, char temporary[PATH_MAX])
{
    for (int attempt = 0; attempt < MOST_TEMPORARY_NAMES; attempt++) {
        if (snprintf(temporary, PATH_MAX, "%.*s.coppice-%ld-%d.tmp", folder_length(target->path),
                     target->path, (long)getpid(), attempt) >= PATH_MAX) {
            errno = ENAMETOOLONG;
            break;
        }
        int descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                              target->exists ? target->status.st_mode & ACCESSPERMS : DEFFILEMODE);
        if (descriptor >= 0 || errno != EEXIST)
            return descriptor;
    }
    return -1;
}

static ssize_t write_gzip(void *gzip, const char *bytes, size_t size)
{
    return (ssize_t)gzfwrite(bytes, 1, size, gzip);
}

static int close_gzip(void *gzip)
{
    return gzclose(gzip) == Z_OK ? 0 : EOF;
}

typedef struct {
    void (*write)(FILE *file, const void *context);
    const void *context;
    bool synced, gzipped;
    FILE *file;
} Content;

static void print_content(void *context)
{
    const Content *content = context;
    content->write(content->file, content->context);
}

/* Leaves the descriptor open. A lack of memory is a failure like any other, until the files are tidied up. */
static bool fill(int descriptor, Content content)
{
    int copy = fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
    if (copy < 0)
        return false;
    gzFile gzip = content.gzipped ? gzdopen(copy, "wb") : NULL;
    content.file =
        !content.gzipped ? fdopen(copy, "w")
        : gzip ? fopencookie(gzip, "w", (cookie_io_functions_t){.write = write_gzip, .close = close_gzip})
               : NULL;
    if (!content.file) {
        gzip ? gzclose(gzip) : close(copy);
        return fail_with(ENOMEM);
    }
    bool had_memory = memory_guard(print_content, &content), written = !ferror(content.file);
    written &= fclose(content.file) == 0;
    return had_memory ? written : fail_with(ENOMEM);
}

static bool close_after(int descriptor, bool good)
{
    int cause = errno;
    return close(descriptor) == 0 && (good || fail_with(cause));
}

static bool write_in_place(const Target *target, Content content)
{
    if (target->stream >= 0) {
        fflush(target->stream == STDOUT_FILENO ? stdout : stderr);
        return fill(target->stream, content);
    }
    int descriptor = open(target->path, O_WRONLY | O_CLOEXEC);
    return descriptor >= 0 && close_after(descriptor, fill(descriptor, content));
}

/* Only root may give a file away, and some file systems have no permissions, so these may fail. */
static void inherit_access(int descriptor, const struct stat *status)
{
    bool owned = fchown(descriptor, status->st_uid, status->st_gid) == 0 ||
                 fchown(descriptor, (uid_t)-1, status->st_gid) == 0;
    fchmod(descriptor, status->st_mode & (owned ? ALLPERMS : ACCESSPERMS));
}

static bool replace(const Target *target, Content content)
{
    char temporary[PATH_MAX];
    int descriptor = create_temporary(target, temporary);
    if (descriptor < 0)
        return false;
    if (target->exists)
        inherit_access(descriptor, &target->status);
    bool filled = fill(descriptor, content) && (!content.synced || fsync(descriptor) == 0 || errno == EINVAL);
    if (close_after(descriptor, filled) && rename(temporary, target->path) == 0)
        return true;
    int cause = errno;
    unlink(temporary);
    return fail_with(cause);
}

static bool can_replace(const Target *target)
{
    char temporary[PATH_MAX];
    int descriptor = create_temporary(target, temporary);
    return descriptor >= 0 && close_after(descriptor, unlink(temporary) == 0);
}

bool check_writable(const char *path, Error *error)
{
    Target target;
    return (find_target(path, &target) && (!is_replaceable(&target) || can_replace(&target))) ||
           fail(error, ERROR_BAD_INPUT, "%s: cannot write: %s", path, strerror(errno));
}

static bool write_content(const char *path, Content content, Error *error)
{
    const char *extension = strrchr(path, '.');
    content.gzipped = extension && slice_is(slice_of(extension), ".gz");
    Target target;
    if (find_target(path, &target) &&
        (is_replaceable(&target) ? replace(&target, content) : write_in_place(&target, content)))
        return true;
    if (errno == ENOMEM)
        out_of_memory();
    return fail(error, ERROR_OTHER, "%s: cannot write: %s", path, strerror(errno));
}

bool write_atomically(const char *path, void (*write)(FILE *file, const void *context), const void *context,
                      Error *error)
{
    return write_content(path, (Content){.write = write, .context = context, .synced = true}, error);
}

bool write_atomically_unsynced(const char *path, void (*write)(FILE *file, const void *context),
                               const void *context, Error *error)
{
    return write_content(path, (Content){.write = write, .context = context}, error);
}
