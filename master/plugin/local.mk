libcore_la_SOURCES += master/plugin/auxiliary_lp.c master/plugin/description.c master/plugin/plugin.c \
	master/plugin/preprocessing.c master/plugin/priced_solutions.c master/plugin/results.c \
	master/plugin/services.c master/plugin/sub_mip.c master/plugin/tokeniser.c
check_PROGRAMS += tests/plugin_cuts tests/plugin_master tests/plugin_presolve
