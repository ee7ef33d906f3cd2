/* What both programs do about signals and streams, which the library leaves alone. */
#pragma once

#include <coppice.h>

/* A log that nobody reads must neither kill the solve nor flow into a file that takes over its descriptor. */
void survive_closed_streams(void);
/* From now on SIGUSR2 asks the handle to save, and SIGINT, SIGTERM and SIGUSR1 interrupt it. With NULL they
 * do nothing. */
void pass_signals_to(Coppice *coppice);
/* Lets those signals end the process again. */
void restore_signals(void);
