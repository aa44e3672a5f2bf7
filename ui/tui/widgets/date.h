/* Times from the catalogue, as people read them. */
#ifndef FLOE_UI_TUI_DATE_H
#define FLOE_UI_TUI_DATE_H

#include "store/catalogue.h"
#include "ui/output/number.h"

/* In local time: "2026-03-14 09:26". */
number_text date_text(catalogue_time when);

#endif
