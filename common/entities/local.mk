libcore_la_SOURCES += common/entities/declare.c common/entities/entities.c common/entities/formulation.c \
	common/entities/indicator.c common/entities/literal_sets.c common/entities/partial_integer.c \
	common/entities/semicontinuous.c common/entities/sos.c common/entities/uses.c
