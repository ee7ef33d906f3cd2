libcore_la_SOURCES += common/options/file.c common/options/options.c common/options/suggest.c common/options/text.c
check_PROGRAMS += tests/options
