#include "ui/tui/view.h"

#include "base/memory.h"

view *view_create(const view_class *class, workbench *bench)
{
    view *self = floe_allocate(1, class->size);
    self->class = class;
    self->bench = bench;
    if (class->start)
        class->start(self);
    return self;
}

void view_destroy(view *self)
{
    if (self->class->release)
        self->class->release(self);
    free(self);
}

void view_close(view *self, int unused)
{
    (void)unused;
    self->closed = true;
}

void view_navigate(view *self, int where)
{
    if (self->class->navigate)
        self->class->navigate(self, (motion)where);
}

/* What the key adds to the row's argument, or -1 if it is not the row's. */
static int key_offset(const binding *row, key_code key)
{
    if (row->keys[1] == KEYS_THROUGH)
        return key >= row->keys[0] && key <= row->keys[2] ? key - row->keys[0] : -1;
    for (int i = 0; i < FLOE_COUNT(row->keys); i++)
        if (row->keys[i] == key)
            return 0;
    return -1;
}

bool view_press(view *self, const binding *table, key_code key)
{
    for (const binding *row = table; row->act; row++) {
        int offset = key_offset(row, key);
        if (offset >= 0 && (!row->applies || row->applies(self))) {
            row->act(self, row->argument + offset);
            return true;
        }
    }
    return false;
}

int motion_apply(motion where, int row, int page, int count)
{
    const int steps[] = {
        [MOVE_UP] = -1,          [MOVE_DOWN] = 1,       [MOVE_PAGE_UP] = -page,
        [MOVE_PAGE_DOWN] = page, [MOVE_FIRST] = -count, [MOVE_LAST] = count,
    };
    return FLOE_CLAMP(row + steps[where], 0, count - 1);
}
