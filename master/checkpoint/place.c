#include "master/checkpoint/place.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/formats/output.h"

/* A job that was just killed may take a moment to let go of its lock. */
enum { LOCK_TRIES = 20, MICROSECONDS_BETWEEN_TRIES = 100000 };

static bool add_suffix(char result[PATH_MAX], const char *path, const char *suffix)
{
    errno = ENAMETOOLONG;
    return snprintf(result, PATH_MAX, "%s%s", path, suffix) < PATH_MAX;
}

bool name_checkpoint_files(CheckpointPaths *paths, const char *path, Error *error)
{
    char target[PATH_MAX];
    return (add_suffix(target, path, "") && follow_links(target) && add_suffix(paths->current, target, "") &&
            add_suffix(paths->previous, target, ".previous") &&
            add_suffix(paths->partial, target, ".partial") && add_suffix(paths->set_aside, target, ".old") &&
            add_suffix(paths->lock, target, ".lock")) ||
           fail(error, ERROR_BAD_INPUT, "%s: %s", path, strerror(errno));
}

/* The lock */

/* The last holder removes the file, perhaps after this job has opened it. */
static bool is_still_named(int descriptor, const char *path)
{
    struct stat opened, named;
    return fstat(descriptor, &opened) == 0 && stat(path, &named) == 0 && opened.st_dev == named.st_dev &&
           opened.st_ino == named.st_ino;
}

bool place_take(Place *place, const char *path, Warnings warnings, Error *error)
{
    place->lock = -1;
    if (!name_checkpoint_files(&place->paths, path, error))
        return false;
    for (int attempt = 0; attempt < LOCK_TRIES; attempt++) {
        int descriptor = open(place->paths.lock, O_RDWR | O_CREAT | O_CLOEXEC, DEFFILEMODE);
        if (descriptor < 0)
            return fail(error, ERROR_BAD_INPUT, "%s: cannot write: %s", place->paths.lock, strerror(errno));
        /* This kind of lock reaches over NFS, ends with its process, and also keeps threads apart. */
        bool locked = fcntl(descriptor, F_OFD_SETLK, &(struct flock){.l_type = F_WRLCK}) == 0;
        bool has_no_locks = !locked && errno != EAGAIN && errno != EACCES;
        if (has_no_locks)
            give_warning(warnings, "%s: cannot lock: %s; make sure that no other job uses this checkpoint",
                         place->paths.lock, strerror(errno));
        if (has_no_locks || (locked && is_still_named(descriptor, place->paths.lock))) {
            place->lock = descriptor;
            return true;
        }
        close(descriptor);
        usleep(MICROSECONDS_BETWEEN_TRIES);
    }
    return fail(error, ERROR_BAD_INPUT, "%s: another job is using this checkpoint", path);
}

void place_leave(Place *place)
{
    if (place->lock < 0)
        return;
    if (place->is_committing)
        place_finish_commit(place);
    place_discard_file(place);
    if (lseek(place->lock, 0, SEEK_END) == 0) /* one with contents is not ours */
        unlink(place->paths.lock);
    close(place->lock);
    place->lock = -1;
}

/* A new file */

void place_begin_file(Place *place)
{
    place_discard_file(place);
    struct stat status;
    bool exists = stat(place->paths.current, &status) == 0;
    unlink(place->paths.partial);
    place->writer = begin_sections(open(place->paths.partial, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                                        exists ? status.st_mode & ACCESSPERMS : DEFFILEMODE));
    if (exists && !place->writer.failure)
        fchmod(place->writer.descriptor, status.st_mode & ACCESSPERMS);
    place->is_writing = true;
}

void place_discard_file(Place *place)
{
    if (!place->is_writing)
        return;
    if (place->writer.descriptor >= 0)
        close(place->writer.descriptor);
    unlink(place->paths.partial);
    place->is_writing = false;
}

/* With a hard link there is no moment without a current file. Where there are none, a resume that falls in
 * that moment finds the partial file whole. */
static void keep_as_previous(const Place *place)
{
    const CheckpointPaths *paths = &place->paths;
    if (place->current_is_sound || place->previous_is_stale)
        unlink(paths->previous);
    if (place->current_is_sound && link(paths->current, paths->previous) != 0)
        rename(paths->current, paths->previous);
}

static void sync_folder(const char *path)
{
    char copy[PATH_MAX];
    add_suffix(copy, path, "");
    int descriptor = open(dirname(copy), O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return;
    fsync(descriptor);
    close(descriptor);
}

static int sync_and_rename(Place *place)
{
    SectionWriter *writer = &place->writer;
    if (writer->failure)
        return writer->failure;
    if (fsync(writer->descriptor) != 0 && errno != EINVAL)
        return errno;
    int descriptor = writer->descriptor;
    writer->descriptor = -1;
    if (close(descriptor) != 0)
        return errno;
    keep_as_previous(place);
    if (rename(place->paths.partial, place->paths.current) != 0)
        return errno;
    place->current_is_sound = true;
    sync_folder(place->paths.current);
    return 0;
}

static void *commit(void *context)
{
    Place *place = context;
    place->writer.failure = sync_and_rename(place);
    atomic_store(&place->has_committed, true);
    return NULL;
}

void place_begin_commit(Place *place)
{
    end_sections(&place->writer);
    place->is_committing = true;
    atomic_store(&place->has_committed, false);
    /* Signals stay with the caller's thread. */
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    place->has_thread = pthread_create(&place->thread, NULL, commit, place) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (!place->has_thread)
        commit(place);
}

int place_finish_commit(Place *place)
{
    if (place->has_thread)
        pthread_join(place->thread, NULL);
    place->is_committing = place->has_thread = false;
    place_discard_file(place);
    return place->writer.failure;
}
