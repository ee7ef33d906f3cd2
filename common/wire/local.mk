libcore_la_SOURCES += common/wire/clearing.c common/wire/lasting.c common/wire/messages.c common/wire/pricing.c \
	common/wire/wire.c

libtests_la_SOURCES += tests/support/example_message.c
check_PROGRAMS += tests/messages
