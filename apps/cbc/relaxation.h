#pragma once

#include <coppice.h>

/* Reads the LP relaxation of a model into an empty handle. Warnings go to the log; an error is printed. */
CoppiceCode read_relaxation(Coppice *coppice, const char *path, CoppiceLog *log, void *context);
