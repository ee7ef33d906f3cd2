libcore_la_SOURCES += master/checkpoint/contents.c master/checkpoint/file.c master/checkpoint/identity.c \
	master/checkpoint/inspect.c master/checkpoint/place.c master/checkpoint/resume.c \
	master/checkpoint/save.c master/checkpoint/sections.c master/checkpoint/soundness.c
check_PROGRAMS += tests/checkpoint_files tests/resuming
EXTRA_PROGRAMS += tests/bench/checkpoint
batchdir = $(pkgdatadir)
batch_DATA = scripts/coppice.slurm scripts/coppice.pbs
