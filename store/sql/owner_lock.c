/* These locks belong to a descriptor and not to a process, so threads can tell each other's. */
#include "store/sql/owner_lock.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "store/sql/connection.h"

/* SQLite's name for the file has its symbolic links resolved, so every way to it shares the locks.
 */
static int open_locks(const catalogue *self, int flags)
{
    char *path = floe_sprintf("%s-locks", sqlite3_db_filename(self->db, "main"));
    const int file = open(path, flags | O_CLOEXEC, DEFFILEMODE);
    free(path);
    return file;
}

/* Each kind has 2^48 bytes of its own. */
static struct flock byte_of(owner_kind kind, int64_t id, short type)
{
    const off_t span = (off_t)1 << 48;
    return (struct flock){
        .l_type = type, .l_whence = SEEK_SET, .l_start = kind * span + id % span, .l_len = 1};
}

owner_lock owner_lock_take(const catalogue *self, owner_kind kind, int64_t id)
{
    const int file = open_locks(self, O_RDONLY | O_CREAT);
    /* A read lock needs no leave to write, in a catalogue that several users share. */
    struct flock lock = byte_of(kind, id, F_RDLCK);
    if (file >= 0)
        fcntl(file, F_OFD_SETLK, &lock);
    return (owner_lock){file >= 0, file};
}

void owner_lock_release(owner_lock *claim)
{
    if (claim->held)
        close(claim->file);
    claim->held = false;
}

bool owner_is_alive(const catalogue *self, owner_kind kind, int64_t id)
{
    const int file = open_locks(self, O_RDONLY);
    if (file < 0)
        return false;
    struct flock lock = byte_of(kind, id, F_WRLCK);
    const bool alive = fcntl(file, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
    close(file);
    return alive;
}
