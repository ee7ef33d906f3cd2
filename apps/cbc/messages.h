#pragma once

#include <coppice.h>

__attribute__((format(printf, 1, 2))) void print_warning(const char *format, ...);
/* Each returns the code. */
__attribute__((format(printf, 2, 3))) CoppiceCode print_error(CoppiceCode code, const char *format, ...);
CoppiceCode print_failure(const Coppice *coppice, CoppiceCode code); /* unless it is COPPICE_OK */
