#include "tests/support/ranks.h"

#include <stdio.h>
#include <stdlib.h>

bool ranks_available(void)
{
    const bool available = FLOE_HAVE_MPI && system("command -v mpirun >/dev/null") == 0;
    if (!available)
        printf("Skipping several ranks: %s.\n",
               FLOE_HAVE_MPI ? "mpirun is not installed" : "this build has no MPI");
    return available;
}
