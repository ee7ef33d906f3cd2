libcore_la_SOURCES += master/api/changes.c master/api/checking.c master/api/entities.c master/api/explaining.c \
	master/api/given_model.c master/api/handle.c master/api/inspecting.c master/api/model.c \
	master/api/plugins.c master/api/settings.c master/api/solving.c
check_PROGRAMS += tests/api tests/embedding
