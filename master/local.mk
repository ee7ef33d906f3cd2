libcore_la_SOURCES += common/options/file.c common/options/options.c common/options/plain.c \
	common/options/suggest.c common/options/text.c
libcore_la_SOURCES += master/cores.c master/gaps.c master/json.c master/log.c master/master.c master/outcome.c \
	master/outputs.c master/progress.c master/restart.c master/solutions.c master/solve.c master/start.c \
	master/sub_mip.c master/summary.c master/violation.c
libcore_la_SOURCES += master/api/handle.c master/api/model.c master/api/solving.c
check_PROGRAMS += tests/api tests/master tests/options

include master/explain/local.mk
include master/checkpoint/local.mk
include master/plugin/local.mk
include apps/local.mk
include master/report/local.mk
libcore_la_SOURCES += master/entities.c master/api/entities.c
