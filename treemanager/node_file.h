/* A scratch file of equal pages, for the bytes of subtrees that do not fit in memory. It has no name once it
 * is open, so it vanishes however the process ends. */
#pragma once

#include "common/base/error.h"
#include "common/wire/wire.h"

/* All zeros but the limit is a file that is not open yet. */
typedef struct {
    char *folder; /* owned; NULL for $TMPDIR, or else /var/tmp */
    double limit; /* in bytes */
    bool is_open;
    int descriptor;
    int page_count;
    IntArray free_pages;
} NodeFile;

/* Where some bytes are. */
typedef struct {
    IntArray pages;
    uint32_t checksum;
} NodeFileEntry;

/* A failure changes nothing. At the file's limit it leaves the error empty. */
bool node_file_write(NodeFile *file, Bytes bytes, NodeFileEntry *entry, Error *error);
/* Fills bytes of the size that was written. */
bool node_file_read(const NodeFile *file, const NodeFileEntry *entry, Bytes bytes, Error *error);
void node_file_erase(NodeFile *file, NodeFileEntry *entry);
void node_file_close(NodeFile *file);
