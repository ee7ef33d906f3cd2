libcore_la_SOURCES += common/plugin/brief.c common/plugin/call.c common/plugin/extra_rows.c common/plugin/instance.c \
	common/plugin/node_view.c common/plugin/pricing.c common/plugin/role.c common/plugin/services.c \
	common/plugin/variables.c common/plugin/wishes.c
