#include "base/room.h"

#include <limits.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>

#include "base/c_locale.h"
#include "base/cgroup.h"
#include "base/memory.h"

#define MIB 0x1p20
#define GIB 0x1p30

/* The rest is for what no load counts, and for the user's other programs. */
static const double USABLE_SHARE = 0.75;
/* Addresses that glibc's malloc reserves for each thread but the first. */
static const double ARENA = 64 * MIB;

typedef struct {
    const char *name;
    double room;       /* bytes */
    double per_thread; /* what a further thread takes of it by merely running */
    bool is_hosts;     /* the processes of a host share it */
} limit;

enum {
    LIMIT_COUNT = 4
};

typedef struct {
    limit at[LIMIT_COUNT];
} limits;

/* Threads leave their stacks and arenas to the next, so a later look would count those twice. */
static struct {
    double addresses, data, stack, cgroup;
} at_first;

static void read_size(const char *line, const char *label, double *bytes)
{
    if (strncmp(line, label, strlen(label)) == 0)
        *bytes = 1024 * floe_strtod(line + strlen(label), NULL);
}

static void take_first_look(void)
{
    FILE *status = fopen("/proc/self/status", "re");
    for (char line[256]; status && fgets(line, sizeof line, status);) {
        read_size(line, "VmSize:", &at_first.addresses);
        read_size(line, "VmData:", &at_first.data);
    }
    if (status)
        fclose(status);
    pthread_attr_t usual;
    size_t stack = 0;
    if (pthread_attr_init(&usual) == 0) {
        pthread_attr_getstacksize(&usual, &stack);
        pthread_attr_destroy(&usual);
    }
    at_first.stack = (double)stack;
    at_first.cgroup = floe_cgroup_memory_limit("/proc/self");
}

static double room_under(struct rlimit set, double held)
{
    return set.rlim_cur == RLIM_INFINITY ? INFINITY
                                         : USABLE_SHARE * fmax((double)set.rlim_cur - held, 0);
}

static limits limits_in_force(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, take_first_look);
    struct rlimit addresses = {RLIM_INFINITY}, data = {RLIM_INFINITY};
    getrlimit(RLIMIT_AS, &addresses);
    getrlimit(RLIMIT_DATA, &data);
    return (limits){{
        {"the machine", USABLE_SHARE * (double)floe_memory_size(), 0, true},
        {"the job's memory limit (its cgroup)", USABLE_SHARE * at_first.cgroup, 0, true},
        {"the address-space limit (ulimit -v)", room_under(addresses, at_first.addresses),
         at_first.stack + ARENA},
        {"the data limit (ulimit -d)", room_under(data, at_first.data), at_first.stack},
    }};
}

static double need_under(const limit *one, floe_load load)
{
    const double process = (double)load.shared + (double)load.each * load.threads +
                           one->per_thread * (load.threads - 1);
    return one->is_hosts ? process * load.processes : process;
}

/* The limit that the load passes by the largest factor, or NULL. */
static const limit *most_exceeded(const limits *all, floe_load load)
{
    const limit *worst = NULL;
    double least_share = 1;
    for (const limit *one = all->at; one < all->at + LIMIT_COUNT; one++) {
        const double share = one->room / fmax(need_under(one, load), 1);
        if (share < least_share) {
            least_share = share;
            worst = one;
        }
    }
    return worst;
}

typedef struct {
    char text[32];
} amount;

static amount amount_of(double bytes)
{
    amount said;
    if (bytes < GIB)
        floe_snprintf(said.text, sizeof said.text, "%.0f MiB", bytes / MIB);
    else
        floe_snprintf(said.text, sizeof said.text, "%.1f GiB", bytes / GIB);
    return said;
}

bool floe_room_check(floe_load load, const char *work, const char *mend, floe_error *error)
{
    const limits all = limits_in_force();
    const limit *passed = most_exceeded(&all, load);
    if (!passed)
        return true;
    const int threads = load.threads * (passed->is_hosts ? load.processes : 1);
    const bool one_fits = !most_exceeded(&all, (floe_load){1, 1, load.each, load.shared});
    return FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                     "%s needs %s of memory on %d thread%s, and %s leaves %s; give %s%s", work,
                     amount_of(need_under(passed, load)).text, threads, threads == 1 ? "" : "s",
                     passed->name, amount_of(passed->room).text, mend,
                     one_fits ? " or fewer threads" : " or more memory");
}

int floe_room_threads(void)
{
    const limits all = limits_in_force();
    double most = INT_MAX;
    for (const limit *one = all.at; one < all.at + LIMIT_COUNT; one++)
        if (one->per_thread > 0)
            most = fmin(most, 1 + one->room / 2 / one->per_thread);
    return (int)most;
}
