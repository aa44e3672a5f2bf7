/* All that touches MPI. An error in it ends every rank, so no call's result is read. */
#include "sim/cluster.h"

#include <string.h>

#include "base/memory.h"
#include "base/parallel.h"
#include "base/parse.h"
#include "sim/blocks.h"
#include "sim/messages.h"

static bool is_switched_off(void)
{
    const char *wanted = getenv("FLOE_MPI");
    return wanted && strcmp(wanted, "0") == 0;
}

/* How many processes a launcher says that it started, or 1. */
static int launched_size(void)
{
    static const char *const variables[] = {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE",
                                            "SLURM_STEP_NUM_TASKS"};
    for (int v = 0; v < FLOE_COUNT(variables); v++) {
        const char *text = getenv(variables[v]);
        int size;
        if (text && floe_parse_int(text, variables[v], 1, INT32_MAX, &size, NULL))
            return size;
    }
    return 1;
}

#if FLOE_HAVE_MPI

#include <mpi.h>
#include <pthread.h>
#include <sched.h>

typedef struct {
    MPI_Request request;
    void *body;
} pending_send;

struct floe_cluster {
    MPI_Comm world; /* a copy, which keeps our messages and the caller's apart */
    bool owns_mpi;  /* it was started here, and not by the caller */
    int rank, size, neighbours;
    int *cores; /* of each rank */
    pthread_mutex_t reserved;
    uint64_t runs;
    pending_send *pending_sends; /* sends whose bodies MPI may still read */
    int pending_send_count;
};

/* This rank's cores, shared out among the ranks of the host that may run on any of them. */
static int share_of_cores(MPI_Comm host)
{
    int place, sharers;
    MPI_Comm_rank(host, &place);
    MPI_Comm_size(host, &sharers);
#ifdef CPU_AND
    const int ranks = sharers, rank = place;
    cpu_set_t own, *allowed = FLOE_NEW(cpu_set_t, ranks);
    if (sched_getaffinity(0, sizeof own, &own) != 0)
        memset(&own, 0xFF, sizeof own);
    MPI_Allgather(&own, sizeof own, MPI_BYTE, allowed, sizeof own, MPI_BYTE, host);
    for (int r = 0; r < ranks; r++) {
        CPU_AND(&allowed[r], &allowed[r], &own);
        if (CPU_COUNT(&allowed[r]) == 0) {
            sharers--;
            place -= r < rank;
        }
    }
    free(allowed);
#endif
    const int cores = floe_core_count();
    return FLOE_CLAMP(cores / sharers + (place < cores % sharers), 1, FLOE_MAX_THREADS);
}

static floe_cluster *survey(bool owns_mpi)
{
    floe_cluster *self = FLOE_NEW(floe_cluster, 1);
    pthread_mutex_init(&self->reserved, NULL);
    self->owns_mpi = owns_mpi;
    MPI_Comm_dup(MPI_COMM_WORLD, &self->world);
    MPI_Comm_set_errhandler(self->world, MPI_ERRORS_ARE_FATAL);
    MPI_Comm_rank(self->world, &self->rank);
    MPI_Comm_size(self->world, &self->size);

    MPI_Comm host;
    MPI_Comm_split_type(self->world, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &host);
    MPI_Comm_size(host, &self->neighbours);
    const int cores = share_of_cores(host);
    MPI_Comm_free(&host);

    self->cores = FLOE_NEW(int, self->size);
    MPI_Allgather(&cores, 1, MPI_INT, self->cores, 1, MPI_INT, self->world);
    return self;
}

bool floe_cluster_start(floe_cluster **cluster, floe_error *error)
{
    *cluster = NULL;
    int is_callers, is_over, level, size;
    MPI_Initialized(&is_callers);
    MPI_Finalized(&is_over);
    if (is_switched_off() || ((!is_callers || is_over) && launched_size() == 1))
        return true;
    if (is_over)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "MPI has been finalised and cannot start again; call MPI_Init before the "
                         "first cluster, and MPI_Finalize after the last");
    if (is_callers) {
        MPI_Comm_size(MPI_COMM_WORLD, &size);
        *cluster = size > 1 ? survey(false) : NULL;
        return true;
    }
    MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &level);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    if (size > 1 && level >= MPI_THREAD_SERIALIZED) {
        *cluster = survey(true);
        return true;
    }
    MPI_Finalize();
    if (size > 1)
        return FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                         "this MPI does not allow threads; build Floe with one that does");
    return FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                     "MPI cannot see the other processes; use its own mpirun or srun --mpi=pmix, "
                     "or set FLOE_MPI=0 to run them apart");
}

int floe_cluster_rank(const floe_cluster *cluster)
{
    return cluster ? cluster->rank : 0;
}

int floe_cluster_size(const floe_cluster *cluster)
{
    return cluster ? cluster->size : 1;
}

int floe_cluster_neighbours(const floe_cluster *cluster)
{
    return cluster ? cluster->neighbours : 1;
}

int floe_cluster_cores_of(const floe_cluster *cluster, int rank)
{
    return cluster->cores[rank];
}

uint64_t floe_cluster_reserve(floe_cluster *cluster)
{
    return pthread_mutex_trylock(&cluster->reserved) == 0 ? ++cluster->runs : 0;
}

void floe_cluster_release(floe_cluster *cluster)
{
    pthread_mutex_unlock(&cluster->reserved);
}

static void forget_departed(floe_cluster *self)
{
    int kept = 0;
    for (int d = 0; d < self->pending_send_count; d++) {
        int gone;
        MPI_Test(&self->pending_sends[d].request, &gone, MPI_STATUS_IGNORE);
        if (gone)
            free(self->pending_sends[d].body);
        else
            self->pending_sends[kept++] = self->pending_sends[d];
    }
    self->pending_send_count = kept;
}

void floe_cluster_send(floe_cluster *cluster, int rank, floe_message_kind kind, const void *body,
                       size_t size)
{
    cluster->pending_sends =
        FLOE_RESIZE(pending_send, cluster->pending_sends, cluster->pending_send_count + 1);
    pending_send *sent = &cluster->pending_sends[cluster->pending_send_count++];
    sent->body = size > 0 ? floe_duplicate(body, size, 1) : NULL;
    MPI_Isend(sent->body, (int)size, MPI_BYTE, rank, (int)kind, cluster->world, &sent->request);
}

bool floe_cluster_poll(floe_cluster *cluster, floe_message *message)
{
    forget_departed(cluster);
    int arrived = 0, size;
    MPI_Status status;
    /* A probe that finds nothing takes in what is on the way, and the next one sees that. */
    for (int probe = 0; probe < 2 && !arrived; probe++)
        MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, cluster->world, &arrived, &status);
    if (!arrived)
        return false;
    MPI_Get_count(&status, MPI_BYTE, &size);
    *message = (floe_message){(floe_message_kind)status.MPI_TAG, status.MPI_SOURCE, (size_t)size,
                              floe_allocate((size_t)size, 1)};
    MPI_Recv(message->body, size, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG, cluster->world,
             MPI_STATUS_IGNORE);
    return true;
}

void floe_cluster_stop(floe_cluster *cluster)
{
    if (!cluster)
        return;
    if (cluster->rank > 0)
        floe_cluster_send(cluster, 0, FLOE_MESSAGE_QUIT, NULL, 0);
    int staying = cluster->rank == 0 ? cluster->size - 1 : 0;
    for (int rank = 1; rank <= staying; rank++)
        floe_cluster_send(cluster, rank, FLOE_MESSAGE_QUIT, NULL, 0);
    while (staying > 0) {
        const floe_message message = floe_cluster_wait(cluster);
        staying -= message.kind == FLOE_MESSAGE_QUIT;
        free(message.body);
    }
    while (cluster->pending_send_count > 0)
        forget_departed(cluster);
    MPI_Comm_free(&cluster->world);
    if (cluster->owns_mpi)
        MPI_Finalize();
    pthread_mutex_destroy(&cluster->reserved);
    free(cluster->pending_sends);
    free(cluster->cores);
    free(cluster);
}

#else /* Without MPI the only cluster is NULL, so no message is ever sent. */

#define UNUSED __attribute__((unused))

bool floe_cluster_start(floe_cluster **cluster, floe_error *error)
{
    *cluster = NULL;
    return is_switched_off() || launched_size() == 1 ||
           FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                     "this Floe was built without MPI, so each process would repeat the others' "
                     "work; install libopenmpi-dev and build again, or set FLOE_MPI=0");
}

int floe_cluster_rank(UNUSED const floe_cluster *cluster)
{
    return 0;
}

int floe_cluster_size(UNUSED const floe_cluster *cluster)
{
    return 1;
}

int floe_cluster_neighbours(UNUSED const floe_cluster *cluster)
{
    return 1;
}

int floe_cluster_cores_of(UNUSED const floe_cluster *cluster, UNUSED int rank)
{
    return floe_cluster_cores(NULL);
}

uint64_t floe_cluster_reserve(UNUSED floe_cluster *cluster)
{
    return 0;
}

void floe_cluster_release(UNUSED floe_cluster *cluster)
{
}

void floe_cluster_send(UNUSED floe_cluster *cluster, UNUSED int rank, UNUSED floe_message_kind kind,
                       UNUSED const void *body, UNUSED size_t size)
{
}

bool floe_cluster_poll(UNUSED floe_cluster *cluster, UNUSED floe_message *message)
{
    return false;
}

void floe_cluster_stop(UNUSED floe_cluster *cluster)
{
}

#endif

int floe_cluster_cores(const floe_cluster *cluster)
{
    return cluster ? floe_cluster_cores_of(cluster, floe_cluster_rank(cluster))
                   : FLOE_MIN(floe_core_count(), FLOE_MAX_THREADS);
}

void floe_cluster_tell_all(floe_cluster *cluster, floe_message_kind kind, const void *body,
                           size_t size)
{
    for (int rank = 1; rank < floe_cluster_size(cluster); rank++)
        floe_cluster_send(cluster, rank, kind, body, size);
}

/* MPI's own blocking calls spin, and would take a core from whatever rank 0 does meanwhile. */
floe_message floe_cluster_wait(floe_cluster *cluster)
{
    floe_message message;
    const double start = floe_now();
    while (!floe_cluster_poll(cluster, &message))
        floe_nap(floe_now() - start);
    return message;
}
