/* A header for C or C++. source_arrays.c reads it back. */
#include "store/escape.h"
#include "store/formats/writers.h"

enum {
    FLAGS_PER_LINE = 32
};

static void write_c_header(FILE *out, const record *source)
{
    const floe_design *design = source->design;
    const identifier_prefix names = identifier_prefix_of(source->name);
    char reading[96];
    snprintf(reading, sizeof reading, "as=info base=0 field=%s_info", names.lower);
    fputs("/* A polar code, with indices from 0 and no bit reversal. */\n/* ", out);
    write_directive(out, design, reading);
    fputs(" */\n", out);
    if (*source->note) {
        fputs("/* Note: ", out);
        escape_write(out, source->note, ESCAPE_C_COMMENT);
        fputs(" */\n", out);
    }
    fprintf(out, "#ifndef %s_H\n#define %s_H\n\n#include <stdint.h>\n\n", names.upper, names.upper);
    fprintf(out, "#define %s_N %d\n#define %s_K %d\n\n", names.upper, design->length, names.upper,
            design->size);
    if (*source->name) {
        fprintf(out, "static const char %s_name[] = \"", names.lower);
        escape_write(out, source->name, ESCAPE_C_STRING);
        fputs("\";\n\n", out);
    }
    fprintf(out, "static const uint16_t %s_info[%s_K] = {\n    ", names.lower, names.upper);
    write_indices(out, design, true, 0, ", ", ",\n    ");
    fprintf(out, "\n};\n\nstatic const uint8_t %s_is_frozen[%s_N] = {", names.lower, names.upper);
    for (int i = 0; i < design->length; i++)
        fprintf(out, "%s%s%d", i ? "," : "", i % FLAGS_PER_LINE ? " " : "\n    ", !design->set[i]);
    if (design->systematic) {
        fprintf(out, "\n};\n\nstatic const uint16_t %s_message_positions[%d] = {\n    ",
                names.lower, floe_design_dimension(design));
        write_message_positions(out, design, 0, ", ", ",\n    ");
    }
    fputs("\n};\n\n#endif\n", out);
}

const file_format c_header_format = {
    .name = "c",
    .extension = "h",
    .help = "a C header, with the indices and a frozen mask",
    .is_readable = true,
    .write = write_c_header,
};
