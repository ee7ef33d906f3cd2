/* The program's texts, made from the tables of commands, flags and options. */
#pragma once

#include <coppice.h>

void print_help(void);
/* As a table; or in the style "markdown", "man" or "completion". */
void print_options(const Coppice *coppice, const char *style);
