/* The page: one file that holds its style, its scripts and its data, and loads nothing. */
#pragma once

#include "common/base/error.h"

/* Takes the data of json_for_page(), or NULL for the live view's page, which asks for its data. */
char *make_page(const char *data);
bool write_page(const char *path, const char *data, Error *error);
