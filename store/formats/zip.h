/* The members of a zip archive, within the limit on its unpacked size. */
#ifndef FLOE_STORE_FORMATS_ZIP_H
#define FLOE_STORE_FORMATS_ZIP_H

#include <zip.h>

#include "store/formats/format.h"

/* A member with a NUL after it, for the caller to free. NULL if it is missing or damaged. */
char *archive_unpack(zip_t *archive, const char *name, size_t *size, floe_error *error);

#define WORKBOOK_PART "xl/workbook.xml"

bool xlsx_read(const read_input *input, zip_t *archive, floe_error *error);

#endif
