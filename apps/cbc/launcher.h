#pragma once

#include <coppice.h>

#define LAUNCHER_VARIABLE "COPPICE_LAUNCHER"

/* If the environment names a launcher and the words ask for a solve, replaces this process by the launcher.
 * Returns only if it does not, or cannot. */
CoppiceCode hand_over_to_launcher(int count, char **words);
