/* Running the program under mpirun, on this machine alone. */
#ifndef FLOE_TESTS_RANKS_H
#define FLOE_TESTS_RANKS_H

#include <stdbool.h>

/*
 * What goes before "-n R PROGRAM" in a shell line. The ranks talk through shared memory, and the
 * launcher through loopback. Containers run as root, and Open MPI never frees some of its memory.
 */
#define MPIRUN                                                                                     \
    "env ASAN_OPTIONS=detect_leaks=0 mpirun --allow-run-as-root --oversubscribe --bind-to none "   \
    "--host localhost --mca plm isolated --mca pml ob1 --mca btl self,vader "                      \
    "--mca oob_tcp_if_include lo"

/* Whether Floe was built with MPI and mpirun is there. If not, it prints why ranks are skipped. */
bool ranks_available(void);

#endif
