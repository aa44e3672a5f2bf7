#include "ui/tui/widgets/date.h"

#include <time.h>

number_text date_text(catalogue_time when)
{
    number_text date = {"?"};
    time_t seconds = (time_t)(when / 1000000);
    struct tm parts;
    if (localtime_r(&seconds, &parts))
        strftime(date.text, sizeof date.text, "%Y-%m-%d %H:%M", &parts);
    return date;
}
