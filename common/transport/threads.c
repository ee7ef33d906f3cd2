/* The transport within one process: a thread and a mailbox for each rank. */
#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <time.h>

#include "common/transport/rank.h"

#define NANOSECONDS 1000000000L

typedef struct Mailbox {
    struct Mailbox *all;
    Rank *rank;
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t arrival;
    ParcelQueue parcels;
    /* Copies of what the lock guards, so that a busy rank can look without taking it. */
    atomic_bool has_parcels;
    atomic_size_t backlog;
    atomic_bool alarm; /* some rank is out of memory */
} Mailbox;

static void publish_and_unlock(Mailbox *mailbox)
{
    atomic_store_explicit(&mailbox->has_parcels, mailbox->parcels.first != NULL, memory_order_relaxed);
    atomic_store_explicit(&mailbox->backlog, mailbox->parcels.backlog, memory_order_relaxed);
    pthread_mutex_unlock(&mailbox->lock);
}

static void send_to_thread(void *link, int to, Parcel *parcel)
{
    Mailbox *mailbox = &((Mailbox *)link)->all[to];
    pthread_mutex_lock(&mailbox->lock);
    parcels_push(&mailbox->parcels, parcel);
    publish_and_unlock(mailbox);
    pthread_cond_signal(&mailbox->arrival);
}

static void receive_from_threads(void *link, ParcelQueue *inbox)
{
    Mailbox *mailbox = link;
    if (atomic_load_explicit(&mailbox->alarm, memory_order_relaxed))
        rank_end_for_lack_of_memory(mailbox->rank);
    if (!atomic_load_explicit(&mailbox->has_parcels, memory_order_relaxed))
        return;
    pthread_mutex_lock(&mailbox->lock);
    parcels_append(inbox, &mailbox->parcels);
    publish_and_unlock(mailbox);
}

static size_t backlog_of_thread(void *link, int to)
{
    return atomic_load_explicit(&((Mailbox *)link)->all[to].backlog, memory_order_relaxed);
}

static void wait_for_threads(void *link, double seconds)
{
    Mailbox *mailbox = link;
    struct timespec deadline;
    clock_gettime(CLOCK_MONOTONIC, &deadline);
    deadline.tv_nsec += (long)(seconds * NANOSECONDS);
    deadline.tv_sec += deadline.tv_nsec / NANOSECONDS;
    deadline.tv_nsec %= NANOSECONDS;
    pthread_mutex_lock(&mailbox->lock);
    if (!mailbox->parcels.first)
        pthread_cond_timedwait(&mailbox->arrival, &mailbox->lock, &deadline);
    pthread_mutex_unlock(&mailbox->lock);
}

static const Transport thread_transport = {send_to_thread,       receive_from_threads, backlog_of_thread,
                                           transport_wall_clock, wait_for_threads,     NULL};

static void open_mailbox(Mailbox *mailbox)
{
    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
    pthread_cond_init(&mailbox->arrival, &attributes);
    pthread_condattr_destroy(&attributes);
    pthread_mutex_init(&mailbox->lock, NULL);
}

static void *run_rank(void *link)
{
    Mailbox *mailbox = link;
    Rank *rank = mailbox->rank;
    rank_run(rank);
    for (int k = 0; rank->outcome == ERROR_NO_MEMORY && k < rank->layout.ranks; k++)
        atomic_store_explicit(&mailbox->all[k].alarm, true, memory_order_relaxed);
    return NULL;
}

/* Starts ranks 1 and up, deaf to every signal but their own faults. Returns how many ranks can run. */
static int start_threads(Mailbox *mailboxes, int ranks, Error *error)
{
    static const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL};
    sigset_t blocked, before;
    sigfillset(&blocked);
    for (int k = 0; k < COUNT_OF(faults); k++)
        sigdelset(&blocked, faults[k]);
    pthread_sigmask(SIG_BLOCK, &blocked, &before);
    int started = 1;
    for (; started < ranks; started++) {
        int code = pthread_create(&mailboxes[started].thread, NULL, run_rank, &mailboxes[started]);
        if (code != 0) {
            fail(error, ERROR_OTHER, "cannot start thread %d of %d: %s", started + 1, ranks,
                 code == EAGAIN ? "out of memory, or at the limit on processes" : strerror(code));
            break;
        }
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return started;
}

void run_on_threads(const Launch *launch, Error *error)
{
    int ranks = launch->ranks;
    Mailbox *mailboxes = NEW(Mailbox, ranks);
    for (int k = 0; k < ranks; k++) {
        open_mailbox(&mailboxes[k]);
        mailboxes[k].all = mailboxes;
        mailboxes[k].rank = rank_create(launch, &thread_transport, &mailboxes[k], k, ranks);
    }
    int started = start_threads(mailboxes, ranks, error);
    if (started < ranks)
        post_end_launch(&mailboxes[0].rank->posts[ROLE_MASTER], ERROR_OTHER);
    run_rank(&mailboxes[0]);
    for (int k = 1; k < started; k++)
        pthread_join(mailboxes[k].thread, NULL);
    for (int k = 0; k < ranks; k++) {
        rank_free(mailboxes[k].rank, k == 0 ? error : NULL);
        parcels_clear(&mailboxes[k].parcels);
        pthread_cond_destroy(&mailboxes[k].arrival);
        pthread_mutex_destroy(&mailboxes[k].lock);
    }
    free(mailboxes);
}
