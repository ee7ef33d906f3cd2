libcore_la_SOURCES += master/announcements.c master/cores.c master/entities.c master/epochs.c master/gaps.c \
	master/goals.c master/inputs.c master/json.c master/listing.c master/log.c master/master.c \
	master/outcome.c master/output_paths.c master/outputs.c master/progress.c master/restart.c \
	master/solutions.c master/solve.c master/standing.c master/start.c master/sub_mip.c master/summary.c \
	master/timesheets.c master/violation.c master/watcher.c
check_PROGRAMS += tests/master

include master/api/local.mk
include master/checkpoint/local.mk
include master/explain/local.mk
include master/live/local.mk
include master/plugin/local.mk
include master/report/local.mk
