libcore_la_SOURCES += common/model/builder.c common/model/check.c common/model/choices.c common/model/cut.c \
	common/model/entity.c common/model/model.c common/model/variable.c
check_PROGRAMS += tests/model
