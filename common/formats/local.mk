libcore_la_SOURCES += common/formats/characters.c common/formats/decimal.c common/formats/draft.c \
	common/formats/encoding.c common/formats/lp_mentions.c common/formats/mps_bounds.c \
	common/formats/lp_parser.c common/formats/lp_reader.c common/formats/lp_tokens.c \
	common/formats/lp_writer.c common/formats/model_file.c common/formats/mps_lines.c \
	common/formats/mps_reader.c common/formats/mps_writer.c common/formats/names.c common/formats/output.c \
	common/formats/solution_reader.c common/formats/solution_writer.c common/formats/text.c \
	common/formats/writers.c
libcore_la_SOURCES += common/formats/draft_entities.c common/formats/lp_entities.c \
	common/formats/mps_entities.c common/formats/priorities.c common/formats/spelling.c
libcore_la_SOURCES += common/formats/input_limits.c common/formats/loading.c

libtests_la_SOURCES += tests/support/files.c
check_PROGRAMS += tests/read_lp tests/read_mps tests/solution_files tests/text_files tests/write_model
tests_write_model_SOURCES = tests/write_model.c tests/support/coin_files.cpp
EXTRA_PROGRAMS += tests/bench/read
tests_bench_read_SOURCES = tests/bench/read.c tests/support/coin_files.cpp
check_PROGRAMS += tests/input_limits tests/ordinary_files
tests_ordinary_files_LDADD = libbinpack.la libknapsack.la librouting.la libspp.la $(LDADD)
