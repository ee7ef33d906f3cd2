/* The container of a checkpoint: a header, then named sections, each with checksums that chain it to those
 * before. docs/checkpoints.md gives the layout. */
#pragma once

#include <zlib.h>

#include "common/base/error.h"
#include "common/wire/wire.h"

#define CHECKPOINT_FORMAT 1
#define SECTION_NAME_BYTES 28
#define NODES_SECTION "nodes" /* the one kind that repeats, and that may not fit in memory */

typedef struct {
    int descriptor;
    uint32_t chain;
    int failure; /* the errno of the first write that failed, after which nothing is written */
} SectionWriter;

SectionWriter begin_sections(int descriptor);
/* A release that does not know an essential section must refuse the file; any other it skips. */
void write_section(SectionWriter *writer, const char *name, bool essential, Bytes payload);
void end_sections(SectionWriter *writer);

typedef struct {
    char name[SECTION_NAME_BYTES];
    bool essential;
    int64_t offset;
    uint32_t checksum;
    Bytes payload; /* of NODES_SECTION only the size is kept */
} Section;

typedef struct {
    gzFile input;
    int format;
    int64_t size;
    ARRAY(Section) sections;
} CheckpointFile;

typedef enum {
    CHECKPOINT_GOOD,
    CHECKPOINT_ABSENT,
    CHECKPOINT_EMPTY,
    CHECKPOINT_DAMAGED,
    CHECKPOINT_REFUSED, /* it may be sound, so nothing may take its place */
} Verdict;

/* Checks every byte. Unless the file is good, `fault` says why not. Close it whatever the verdict. */
Verdict checkpoint_file_open(CheckpointFile *file, const char *path, Error *fault);
void checkpoint_file_close(CheckpointFile *file);
/* The first of that name, or NULL. */
const Section *find_section(const CheckpointFile *file, const char *name);
/* Reads a payload that was not kept. The caller frees it, even on failure. */
bool reread_section(CheckpointFile *file, const Section *section, Bytes *payload);
