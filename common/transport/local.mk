libcore_la_SOURCES += common/transport/launch.c common/transport/layout.c common/transport/parcel.c \
	common/transport/post.c common/transport/rank.c common/transport/lifeline.c \
	common/transport/recovery.c common/transport/relay.c common/transport/mpi.c \
	common/transport/seeded.c common/transport/threads.c common/transport/timekeeping.c common/transport/gauge.c

libtests_la_SOURCES += tests/support/stage.c
check_PROGRAMS += tests/rank_loop tests/relay
EXTRA_PROGRAMS += tests/bench/transport
