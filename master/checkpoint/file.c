#include "master/checkpoint/file.h"

#include <endian.h>
#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/formats/input_limits.h"

#define MAGIC "COPPICE\032"
#define END_SECTION "end"
#define LAST_PLAUSIBLE_FORMAT 9999 /* a larger number is damage, and not the future */
#define CHUNK_BYTES ((size_t)1 << 20)

/* Numbers in these two are little-endian. */
typedef struct {
    char magic[8];
    uint32_t format;
} FileHeader;

typedef struct {
    char name[SECTION_NAME_BYTES];
    uint32_t essential;
    uint64_t size;
    uint32_t payload_checksum;
    uint32_t chain; /* of the file's header and of every section's, without this field */
} SectionHeader;

_Static_assert(sizeof(FileHeader) == 12 && sizeof(SectionHeader) == 48, "headers have no padding");

static uint32_t add_to_checksum(uint32_t checksum, const void *data, size_t size)
{
    return size > 0 ? (uint32_t)crc32_z(checksum, data, size) : checksum;
}

static uint32_t add_to_chain(uint32_t chain, const SectionHeader *header)
{
    return add_to_checksum(chain, header, offsetof(SectionHeader, chain));
}

/* Writing */

static void write_bytes(SectionWriter *writer, const void *data, size_t size)
{
    for (size_t done = 0; done < size && !writer->failure;) {
        ssize_t written = write(writer->descriptor, (const char *)data + done, size - done);
        if (written > 0)
            done += (size_t)written;
        else if (written == 0 || errno != EINTR)
            writer->failure = written == 0 ? ENOSPC : errno;
    }
}

SectionWriter begin_sections(int descriptor)
{
    FileHeader header = {MAGIC, htole32(CHECKPOINT_FORMAT)};
    SectionWriter writer = {descriptor, add_to_checksum(0, &header, sizeof header),
                            descriptor < 0 ? errno : 0};
    write_bytes(&writer, &header, sizeof header);
    return writer;
}

void write_section(SectionWriter *writer, const char *name, bool essential, Bytes payload)
{
    SectionHeader header = {.essential = htole32(essential),
                            .size = htole64(payload.size),
                            .payload_checksum = htole32(add_to_checksum(0, payload.data, payload.size))};
    memcpy(header.name, name, strnlen(name, SECTION_NAME_BYTES - 1));
    writer->chain = add_to_chain(writer->chain, &header);
    header.chain = htole32(writer->chain);
    write_bytes(writer, &header, sizeof header);
    write_bytes(writer, payload.data, payload.size);
}

void end_sections(SectionWriter *writer)
{
    write_section(writer, END_SECTION, true, (Bytes){0});
}

/* Reading */

static bool read_bytes(CheckpointFile *file, void *data, size_t size)
{
    if (gzfread(data, 1, size, file->input) == size)
        return true;
    int status;
    gzerror(file->input, &status);
    if (status == Z_MEM_ERROR) /* which must not pass for damage */
        out_of_memory();
    return false;
}

/* Room is made only as bytes arrive, so a false size cannot exhaust the memory. */
static bool read_payload(CheckpointFile *file, const Section *section, bool keep, Bytes *payload)
{
    size_t size = section->payload.size;
    uint32_t checksum = 0;
    for (size_t done = 0, capacity = 0; done < size;) {
        size_t chunk = size - done < CHUNK_BYTES ? size - done : CHUNK_BYTES, start = keep ? done : 0;
        if (start + chunk > capacity) {
            capacity = 2 * start + chunk < size ? 2 * start + chunk : size;
            payload->data = reallocate(payload->data, capacity, 1);
        }
        if (!read_bytes(file, payload->data + start, chunk))
            return false;
        checksum = add_to_checksum(checksum, payload->data + start, chunk);
        done += chunk;
    }
    payload->size = size;
    return checksum == section->checksum;
}

/* Sets the fault only for a section that is past the limit. */
static bool read_section(CheckpointFile *file, uint32_t *chain, const char *path, Error *fault)
{
    SectionHeader header;
    if (!read_bytes(file, &header, sizeof header))
        return false;
    *chain = add_to_chain(*chain, &header);
    if (*chain != le32toh(header.chain))
        return false;
    uint64_t size = le64toh(header.size);
    if (!check_limit(&input_limits, LIMIT_FILE_BYTES, size < INT64_MAX ? (int64_t)size : INT64_MAX,
                     (FilePlace){path, 0}, fault))
        return false;
    Section section = {.essential = header.essential != 0,
                       .offset = gztell(file->input),
                       .checksum = le32toh(header.payload_checksum),
                       .payload.size = size};
    memcpy(section.name, header.name, SECTION_NAME_BYTES - 1);
    bool keep = strcmp(section.name, NODES_SECTION) != 0;
    Bytes payload = {0};
    bool sound = read_payload(file, &section, keep, &payload);
    if (keep)
        section.payload.data = payload.data;
    else
        free(payload.data);
    array_push(&file->sections, section);
    return sound;
}

static Verdict read_sections(CheckpointFile *file, const char *path, Error *fault)
{
    FileHeader header;
    if (!read_bytes(file, &header, sizeof header) || memcmp(header.magic, MAGIC, sizeof header.magic) != 0) {
        fail(fault, ERROR_BAD_INPUT, "%s: is not a checkpoint, or is damaged at its start", path);
        return CHECKPOINT_DAMAGED;
    }
    uint32_t format = le32toh(header.format), chain = add_to_checksum(0, &header, sizeof header);
    if (format > CHECKPOINT_FORMAT && format <= LAST_PLAUSIBLE_FORMAT) {
        fail(fault, ERROR_BAD_INPUT,
             "%s: the checkpoint has the newer format %u; this release reads up to %d", path, format,
             CHECKPOINT_FORMAT);
        return CHECKPOINT_REFUSED;
    }
    file->format = (int)format;
    do {
        file->size = gztell(file->input);
        if (!read_section(file, &chain, path, fault)) {
            if (fault->kind != ERROR_NONE)
                return CHECKPOINT_REFUSED;
            fail(fault, ERROR_BAD_INPUT, "%s: the checkpoint is damaged: the section at byte %lld %s", path,
                 (long long)file->size, gzeof(file->input) ? "is cut short" : "fails its checksum");
            return CHECKPOINT_DAMAGED;
        }
    } while (strcmp(array_last(&file->sections).name, END_SECTION) != 0);
    free(file->sections.items[--file->sections.count].payload.data);
    file->size = gztell(file->input);
    return CHECKPOINT_GOOD;
}

Verdict checkpoint_file_open(CheckpointFile *file, const char *path, Error *fault)
{
    *file = (CheckpointFile){0};
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (exists && !S_ISREG(status.st_mode)) {
        fail(fault, ERROR_BAD_INPUT, "%s: a checkpoint must be a regular file", path);
        return CHECKPOINT_REFUSED;
    }
    if (exists)
        file->input = gzopen(path, "rbe");
    if (!file->input && errno == ENOMEM)
        out_of_memory();
    if (!file->input) {
        Verdict verdict = errno == ENOENT ? CHECKPOINT_ABSENT : CHECKPOINT_REFUSED;
        fail(fault, ERROR_BAD_INPUT, "%s: cannot read: %s", path, strerror(errno));
        return verdict;
    }
    if (status.st_size > 0)
        return read_sections(file, path, fault);
    fail(fault, ERROR_BAD_INPUT, "%s: the checkpoint is damaged: it is empty", path);
    return CHECKPOINT_EMPTY;
}

void checkpoint_file_close(CheckpointFile *file)
{
    if (file->input)
        gzclose(file->input);
    for (int k = 0; k < file->sections.count; k++)
        free(file->sections.items[k].payload.data);
    free(file->sections.items);
    *file = (CheckpointFile){0};
}

const Section *find_section(const CheckpointFile *file, const char *name)
{
    for (int k = 0; k < file->sections.count; k++)
        if (strcmp(file->sections.items[k].name, name) == 0)
            return &file->sections.items[k];
    return NULL;
}

bool reread_section(CheckpointFile *file, const Section *section, Bytes *payload)
{
    *payload = (Bytes){0};
    return gzseek(file->input, section->offset, SEEK_SET) == section->offset &&
           read_payload(file, section, true, payload);
}
