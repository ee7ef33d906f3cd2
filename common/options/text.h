/* Options as text, in any locale. Errors are bad input, and suggest what a mistyped word was meant to be. */
#pragma once

#include "common/base/error.h"
#include "common/options/table.h"

typedef struct {
    char text[256];
} OptionText;

/* Names and choices may have any letter case. */
bool same_in_any_case(const char *a, const char *b);
bool option_parse(const Option *option, const char *text, double *value, Error *error);
bool options_set(Options *options, const char *name, const char *value, Error *error);
/* Each line is NAME = VALUE or NAME VALUE, and # starts a comment. A value may be quoted. Stops at the first
 * that is refused. */
typedef bool SettingReceiver(void *context, const char *name, const char *value, Error *error);
bool read_settings(const char *path, SettingReceiver *receive, void *context, Error *error);

/* A value as options_set() reads it. */
OptionText option_value_text(const Option *option, double value);
OptionText option_range_text(const Option *option);
