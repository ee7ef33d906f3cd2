libcore_la_SOURCES += master/checkpoint/contents.c master/checkpoint/file.c master/checkpoint/identity.c \
	master/checkpoint/inspect.c \
	master/checkpoint/place.c master/checkpoint/resume.c master/checkpoint/save.c master/checkpoint/sections.c \
	master/api/inspecting.c common/domain/learned_packing.c common/wire/lasting.c lp/knowledge.c treemanager/snapshot.c
