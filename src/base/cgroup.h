/* The memory limit that a scheduler or a container sets through Linux's control groups. */
#ifndef FLOE_BASE_CGROUP_H
#define FLOE_BASE_CGROUP_H

/*
 * The least limit in bytes of a process's groups and those above them, of version 1 or 2; infinite
 * if there is none. `process` is its folder, such as "/proc/self".
 */
double floe_cgroup_memory_limit(const char *process);

#endif
