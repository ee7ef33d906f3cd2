/* The sections of a checkpoint that hold parts of the master's own state. */
#pragma once

#include "master/checkpoint/contents.h"
#include "master/master.h"

void write_master_sections(SectionWriter *writer, Master *master);
/* After the model is known and the incumbent restored. A section that the file lacks is passed over. */
bool read_master_sections(const Checkpoint *checkpoint, Master *master, Error *error);
bool is_master_section(const char *name);

/* Fails, for a section that is sound but that this release cannot read. */
bool refuse_section(const char *path, const char *name, Error *error);
