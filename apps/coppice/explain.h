#pragma once

#include "arguments.h"

/* The command `explain`. */
CoppiceCode explain_model(Coppice *coppice, const Arguments *arguments);
