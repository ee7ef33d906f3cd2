/* Launchers that go on when a rank is lost: Open MPI 4's with --enable-recovery, and 5's with --with-ft ulfm.
 */
#pragma once

#include <stdbool.h>

bool ranks_outlive_each_other(void);
/* Such a launcher waits for a hung rank for ever, even after MPI_Abort(). This kills that rank of this job,
 * if the same launcher has started it on this host. */
void end_straggler(int rank);
