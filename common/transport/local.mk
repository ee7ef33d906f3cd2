libcore_la_SOURCES += common/transport/gauge.c common/transport/launch.c common/transport/layout.c \
	common/transport/lifeline.c common/transport/mpi.c common/transport/parcel.c common/transport/post.c \
	common/transport/rank.c common/transport/recovery.c common/transport/relay.c common/transport/seeded.c \
	common/transport/threads.c common/transport/timekeeping.c common/transport/world.c

libtests_la_SOURCES += tests/support/stage.c
check_PROGRAMS += tests/lack_of_memory tests/rank_loop tests/relay
tests_lack_of_memory_LDADD = libbinpack.la libknapsack.la librouting.la libspp.la $(LDADD)
EXTRA_PROGRAMS += tests/bench/transport
