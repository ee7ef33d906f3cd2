#pragma once

#include "common/wire/messages.h"

/* A message that owns its parts, with no field at zero. */
Message example_message(MessageKind kind, const Problem *problem);
CutList one_cut(int column);
