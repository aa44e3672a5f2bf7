/* A workbook's sheet, and the same data as a member of an .npz, each in a sound archive. */
#include <string.h>
#include <zip.h>

#include "base/memory.h"
#include "tests/fuzz/harness.h"

static void add(zip_t *archive, const char *name, const void *bytes, size_t size)
{
    const zip_int64_t added =
        zip_file_add(archive, name, zip_source_buffer(archive, bytes, size, 0), 0);
    zip_set_file_compression(archive, (zip_uint64_t)added, ZIP_CM_STORE, 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const parts[][2] = {
        {"xl/workbook.xml", "<w><sheet name='a' id='a'/></w>"},
        {"xl/_rels/workbook.xml.rels", "<Relationship Id='a' Target='a.npy'/>"},
        {"xl/sharedStrings.xml", "<s><si><t>info</t></si><si><t>x</t></si></s>"}};
    zip_source_t *memory = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *archive = zip_open_from_source(memory, ZIP_TRUNCATE, NULL);
    zip_source_keep(memory);
    for (int p = 0; p < FLOE_COUNT(parts) && size && data[0] == '<'; p++)
        add(archive, parts[p][0], parts[p][1], strlen(parts[p][1]));
    add(archive, "xl/a.npy", data, size);
    PROMISE(zip_close(archive) == 0 && zip_source_open(memory) == 0);
    uint8_t *bytes = FLOE_NEW(uint8_t, size + 4096);
    fuzz_read("", bytes, (size_t)zip_source_read(memory, bytes, size + 4096));
    free(bytes);
    zip_source_close(memory);
    zip_source_free(memory);
    return 0;
}
