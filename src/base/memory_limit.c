#include "base/memory_limit.h"

#include <limits.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>

#include "base/memory.h"
#include "base/parse.h"
#include "base/text.h"

/* ---- Control groups ---- */

typedef struct {
    const char *file_system;
    const char *controller; /* version 2 names none */
    const char *limit_file;
} hierarchy;

static const hierarchy hierarchies[] = {
    {"cgroup", "memory", "memory.limit_in_bytes"},
    {"cgroup2", "", "memory.max"},
};

static FILE *open_in(const char *folder, const char *name)
{
    char *path = floe_sprintf("%s/%s", folder, name);
    FILE *file = fopen(path, "re");
    free(path);
    return file;
}

/* Without its line break. `file` may be NULL. */
static bool next_line(FILE *file, char **line, size_t *size)
{
    if (!file || getline(line, size, file) < 0)
        return false;
    (*line)[strcspn(*line, "\n")] = '\0';
    return true;
}

static void finish(FILE *file, char *line)
{
    if (file)
        fclose(file);
    free(line);
}

/* It cuts up the comma list. */
static bool lists(char *list, const char *word)
{
    while (list)
        if (strcmp(strsep(&list, ","), word) == 0)
            return true;
    return false;
}

/* From lines "ID:CONTROLLERS:GROUP". NULL if there is none; the caller frees it. */
static char *group_of(const char *process, const hierarchy *kind)
{
    FILE *file = open_in(process, "cgroup");
    char *line = NULL, *group = NULL;
    for (size_t size = 0; !group && next_line(file, &line, &size);) {
        char *rest = line;
        strsep(&rest, ":");
        if (lists(strsep(&rest, ":"), kind->controller) && rest)
            group = floe_strdup(rest);
    }
    finish(file, line);
    return group;
}

static double limit_in(const char *folder, const hierarchy *kind)
{
    FILE *file = open_in(folder, kind->limit_file);
    char *line = NULL;
    size_t size = 0;
    uint64_t bytes = 0;
    const bool is_set = next_line(file, &line, &size) && floe_parse_count(line, "", &bytes, NULL);
    finish(file, line);
    return is_set ? (double)bytes : INFINITY;
}

/* A container mounts only the part of the hierarchy from `root` down. */
static double limit_under(const char *mount, const char *root, const char *group,
                          const hierarchy *kind)
{
    const size_t hidden = strcmp(root, "/") == 0 ? 0 : strlen(root);
    if (strncmp(group, root, hidden) != 0 || (group[hidden] && group[hidden] != '/'))
        return INFINITY;
    char *folder = floe_sprintf("%s%s/", mount, group + hidden);
    double least = INFINITY;
    for (char *slash; (slash = strrchr(folder + strlen(mount), '/'));) {
        *slash = '\0';
        least = fmin(least, limit_in(folder, kind));
    }
    free(folder);
    return least;
}

/* From a line "ID PARENT DEVICE ROOT MOUNT ... - FILE-SYSTEM SOURCE OPTIONS". */
static double limit_of_mount(char *line, const char *group, const hierarchy *kind)
{
    char *tail = strstr(line, " - ");
    if (!tail)
        return INFINITY;
    tail += strlen(" - ");
    const char *file_system = strsep(&tail, " ");
    strsep(&tail, " ");
    if (strcmp(file_system, kind->file_system) != 0 ||
        (*kind->controller && !lists(tail, kind->controller)))
        return INFINITY;
    for (int skipped = 0; skipped < 3; skipped++)
        strsep(&line, " ");
    const char *root = strsep(&line, " "), *mount = strsep(&line, " ");
    return root && mount ? limit_under(mount, root, group, kind) : INFINITY;
}

double floe_cgroup_memory_limit(const char *process)
{
    double least = INFINITY;
    for (int h = 0; h < FLOE_COUNT(hierarchies); h++) {
        char *group = group_of(process, &hierarchies[h]), *line = NULL;
        FILE *mounts = group ? open_in(process, "mountinfo") : NULL;
        for (size_t size = 0; group && next_line(mounts, &line, &size);)
            least = fmin(least, limit_of_mount(line, group, &hierarchies[h]));
        finish(mounts, line);
        free(group);
    }
    return least;
}

/* ---- The limits together ---- */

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

static double need_under(const limit *one, floe_memory_use load)
{
    const double process = (double)load.shared + (double)load.each * load.threads +
                           one->per_thread * (load.threads - 1);
    return one->is_hosts ? process * load.processes : process;
}

/* The limit that the load passes by the largest factor, or NULL. */
static const limit *most_exceeded(const limits *all, floe_memory_use load)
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

bool floe_memory_check(floe_memory_use load, const char *work, const char *mend, floe_error *error)
{
    const limits all = limits_in_force();
    const limit *passed = most_exceeded(&all, load);
    if (!passed)
        return true;
    const int threads = load.threads * (passed->is_hosts ? load.processes : 1);
    const bool one_fits = !most_exceeded(&all, (floe_memory_use){1, 1, load.each, load.shared});
    return FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                     "%s needs %s of memory on %d thread%s, and %s leaves %s; give %s%s", work,
                     amount_of(need_under(passed, load)).text, threads, threads == 1 ? "" : "s",
                     passed->name, amount_of(passed->room).text, mend,
                     one_fits ? " or fewer threads" : " or more memory");
}

int floe_memory_most_threads(void)
{
    const limits all = limits_in_force();
    double most = INT_MAX;
    for (const limit *one = all.at; one < all.at + LIMIT_COUNT; one++)
        if (one->per_thread > 0)
            most = fmin(most, 1 + one->room / 2 / one->per_thread);
    return (int)most;
}
