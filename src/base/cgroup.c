#include "base/cgroup.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/parse.h"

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
