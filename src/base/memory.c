#include "base/memory.h"

#include <stdint.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"

enum {
    CACHE_LINE = 64
};

static void *checked(void *block)
{
    if (!block)
        abort();
    return block;
}

/* At least 1, so that an empty array still has an address. */
static size_t bytes_for(size_t count, size_t size)
{
    if (size && count > (SIZE_MAX - CACHE_LINE) / size)
        abort();
    return FLOE_MAX(count * size, 1);
}

void *floe_allocate(size_t count, size_t size)
{
    return checked(calloc(1, bytes_for(count, size)));
}

void *floe_allocate_aligned(size_t count, size_t size)
{
    const size_t bytes = (bytes_for(count, size) + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
    return memset(checked(aligned_alloc(CACHE_LINE, bytes)), 0, bytes);
}

void *floe_reallocate(void *block, size_t count, size_t size)
{
    return checked(realloc(block, bytes_for(count, size)));
}

void *floe_duplicate(const void *block, size_t count, size_t size)
{
    void *copy = checked(malloc(bytes_for(count, size)));
    return count ? memcpy(copy, block, count * size) : copy;
}

char *floe_strdup(const char *text)
{
    return checked(strdup(text ? text : ""));
}

char *floe_vsprintf(const char *format, va_list arguments)
{
    char *text = NULL;
    return checked(floe_vasprintf(&text, format, arguments) < 0 ? NULL : text);
}

char *floe_sprintf(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = floe_vsprintf(format, arguments);
    va_end(arguments);
    return text;
}

size_t floe_memory_size(void)
{
    const long pages = sysconf(_SC_PHYS_PAGES);
    return pages > 0 ? (size_t)pages * (size_t)sysconf(_SC_PAGESIZE) : SIZE_MAX;
}
