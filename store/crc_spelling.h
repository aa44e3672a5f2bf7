/* Tables of CRCs leave out the leading term, which Floe's crc:0xPOLY has. */
#ifndef FLOE_STORE_CRC_SPELLING_H
#define FLOE_STORE_CRC_SPELLING_H

#include "code/precoder.h"

/* If the polynomial is a well-known CRC's usual spelling, a warning for the caller to free. */
char *crc_spelling_warning(floe_precoder precoder);

#endif
