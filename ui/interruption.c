#include "ui/interruption.h"

#include <signal.h>
#include <stdatomic.h>
#include <time.h>

/* A scheduler signals every process of a job, and mpirun then passes its own signal on as well. */
enum {
    SAME_REQUEST_SECONDS = 5
};

static atomic_bool came;
static atomic_long first_second;

static void note(int number)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    long none = 0;
    atomic_compare_exchange_strong(&first_second, &none, now.tv_sec);
    came = true;
    if (number == SIGTERM && now.tv_sec - first_second > SAME_REQUEST_SECONDS) {
        signal(SIGTERM, SIG_DFL);
        raise(SIGTERM);
    }
}

void interruption_catch(void)
{
    sigaction(SIGINT, &(struct sigaction){.sa_handler = note, .sa_flags = (int)SA_RESETHAND}, NULL);
    sigaction(SIGTERM, &(struct sigaction){.sa_handler = note}, NULL);
}

bool interruption_came(void)
{
    return came;
}
