libcore_la_SOURCES += common/model/builder.c common/model/check.c common/model/cut.c common/model/entity.c \
	common/model/model.c
include common/entities/local.mk
check_PROGRAMS += tests/model
