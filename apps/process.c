#include "apps/process.h"

#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

static _Atomic(Coppice *) signalled_handle;

static void pass_signal(int number)
{
    Coppice *coppice = atomic_load(&signalled_handle);
    if (coppice && number == SIGUSR2)
        coppice_request_save(coppice);
    else if (coppice)
        coppice_interrupt(coppice);
}

static void route_signals(void (*handler)(int number))
{
    const int numbers[] = {SIGINT, SIGTERM, SIGUSR1, SIGUSR2};
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    for (size_t k = 0; k < sizeof numbers / sizeof *numbers; k++)
        sigaction(numbers[k], &action, NULL);
}

void pass_signals_to(Coppice *coppice)
{
    atomic_store(&signalled_handle, coppice);
    route_signals(pass_signal);
}

void restore_signals(void)
{
    route_signals(SIG_DFL);
}

void survive_closed_streams(void)
{
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN); /* a file beyond its size limit fails as on a full disk */
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0)
            open("/dev/null", O_RDWR);
}
