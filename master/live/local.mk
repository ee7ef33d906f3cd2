libcore_la_SOURCES += master/live/inequality.c master/live/live.c master/live/pauses.c master/live/server.c \
	master/live/translation.c
check_PROGRAMS += tests/entered_cuts
