check_LTLIBRARIES += libfuzz.la
libfuzz_la_SOURCES = tests/fuzz/checkpoints.c tests/fuzz/fuzzer.c tests/fuzz/messages.c tests/fuzz/models.c \
	tests/fuzz/searches.c tests/fuzz/settings.c tests/fuzz/solutions.c tests/fuzz/targets.c
FUZZ_ARCHIVES = libfuzz.la libbinpack.la libknapsack.la librouting.la libspp.la libtests.la libcore.la

check_PROGRAMS += tests/fuzz/replay
tests_fuzz_replay_LDADD = $(FUZZ_ARCHIVES) $(CMOCKA_LIBS)

# Only clang has libFuzzer, which brings the main function, so this is none of the usual programs.
tests/fuzz/fuzzer: $(FUZZ_ARCHIVES)
	$(AM_V_CCLD)$(LINK) -fsanitize=fuzzer $(FUZZ_ARCHIVES) $(CMOCKA_LIBS) $(LIBS)
MOSTLYCLEANFILES += tests/fuzz/fuzzer

.PHONY: fuzzer
fuzzer: $(BUILT_SOURCES)
	$(MAKE) $(AM_MAKEFLAGS) tests/fuzz/fuzzer
