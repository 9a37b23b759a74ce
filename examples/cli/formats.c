#include "formats.h"

#include "paths.h"

#include <stdio.h>
#include <string.h>

static const char *next_format(const char *formats)
{
    formats += strcspn(formats, ",");
    return formats + strspn(formats, ", ");
}

uint32_t format_number(const char *formats, const char *name)
{
    for (uint32_t number = 1; *formats; number++, formats = next_format(formats)) {
        char listed[16];
        snprintf(listed, sizeof listed, "%.*s", (int)strcspn(formats, ","), formats);
        if (compare_names(listed, name) == 0) {
            return number;
        }
    }
    return 0;
}

char *format_name(const char *formats, uint32_t number)
{
    for (; number > 1 && *formats; number--) {
        formats = next_format(formats);
    }
    return format_text("%.*s", (int)strcspn(formats, ","), formats);
}
