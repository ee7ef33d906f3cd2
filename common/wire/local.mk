libcore_la_SOURCES += common/wire/lasting.c common/wire/messages.c common/wire/pricing.c common/wire/wire.c
check_PROGRAMS += tests/messages
