libcore_la_SOURCES += master/plugin/auxiliary_lp.c master/plugin/description.c master/plugin/plugin.c \
	master/plugin/preprocessing.c master/plugin/results.c master/plugin/services.c master/plugin/sub_mip.c \
	master/plugin/tokeniser.c master/watcher.c
libcore_la_SOURCES += master/api/changes.c master/api/given_model.c master/api/plugins.c master/api/settings.c
libcore_la_SOURCES += master/api/checking.c
check_PROGRAMS += tests/embedding tests/plugin_cuts tests/plugin_master tests/plugin_presolve
