libcore_la_SOURCES += common/base/error.c common/base/heap.c common/base/index_map.c common/base/memory.c \
	common/base/plain.c common/base/statistics.c common/base/cgroup.c
