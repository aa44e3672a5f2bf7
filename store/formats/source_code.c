/* A design as source code. The files arrays/source_*.c read it back. */
#include "base/memory.h"
#include "store/escape.h"
#include "store/formats/format.h"

/* ---- A header for C or C++ ---- */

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

/* ---- A script for MATLAB or Octave ---- */

static void write_text(FILE *out, const char *variable, const char *text)
{
    if (!*text)
        return;
    fprintf(out, "%s = '", variable);
    escape_write(out, text, ESCAPE_MATLAB);
    fputs("';\n", out);
}

static void write_matlab(FILE *out, const record *source)
{
    const floe_design *design = source->design;
    fputs("% A polar code: c = mod(u * F, 2), where F is the Kronecker power of [1 0; 1 1].\n% ",
          out);
    write_directive(out, design, "as=info base=1 field=info");
    fputc('\n', out);
    write_text(out, "name", source->name);
    write_text(out, "note", source->note);
    fprintf(out, "N = %d;\nK = %d;\ninfo = [", design->length, design->size);
    write_indices(out, design, true, 1, " ", " ...\n        ");
    fputs("]; % counted from 1\nfrozen = setdiff(1:N, info);\n", out);
    if (!design->systematic)
        return;
    fputs("message_positions = [", out);
    write_message_positions(out, design, 1, " ", " ...\n        ");
    fputs("]; % c(message_positions) is the message\n", out);
}

const file_format matlab_format = {
    .name = "matlab",
    .extension = "m",
    .help = "a MATLAB script, with indices counted from 1",
    .is_readable = true,
    .write = write_matlab,
};

/* ---- A frozen mask for Verilog and VHDL, in which bit i is channel i ---- */

enum {
    BITS_PER_LINE = 64
};

static void write_comments(FILE *out, const record *source, const char *mark, const char *prefix)
{
    char reading[96];
    snprintf(reading, sizeof reading, "as=frozen-mask packing=lsb field=%s_FROZEN", prefix);
    fprintf(out, "%s A polar code. Bit i is 1 where channel i is frozen; no bit reversal.\n%s ",
            mark, mark);
    write_directive(out, source->design, reading);
    fputc('\n', out);
    if (*source->note) {
        fprintf(out, "%s Note: ", mark);
        escape_write(out, source->note, ESCAPE_TERMINAL);
        fputc('\n', out);
    }
}

/* One line's bits, from channel `end` - 1 down. */
static void write_bits(FILE *out, const floe_design *design, int end)
{
    for (int i = end - 1; i >= FLOE_MAX(end - BITS_PER_LINE, 0); i--)
        fputc(design->set[i] ? '0' : '1', out);
}

static void write_verilog(FILE *out, const record *source)
{
    const floe_design *design = source->design;
    const identifier_prefix names = identifier_prefix_of(source->name);
    write_comments(out, source, "//", names.upper);
    fprintf(out, "localparam integer %s_N = %d;\nlocalparam integer %s_K = %d;\n", names.upper,
            design->length, names.upper, design->size);
    fprintf(out, "localparam [%d:0] %s_FROZEN = {\n", design->length - 1, names.upper);
    for (int end = design->length; end > 0; end -= BITS_PER_LINE) {
        fprintf(out, "    %d'b", FLOE_MIN(end, BITS_PER_LINE));
        write_bits(out, design, end);
        fputs(end > BITS_PER_LINE ? ",\n" : "\n};\n", out);
    }
}

static void write_vhdl(FILE *out, const record *source)
{
    const floe_design *design = source->design;
    const identifier_prefix names = identifier_prefix_of(source->name);
    write_comments(out, source, "--", names.upper);
    fprintf(out, "library ieee;\nuse ieee.std_logic_1164.all;\n\npackage %s_pkg is\n", names.lower);
    fprintf(out, "    constant %s_N : natural := %d;\n    constant %s_K : natural := %d;\n",
            names.upper, design->length, names.upper, design->size);
    fprintf(out, "    constant %s_FROZEN : std_logic_vector(%d downto 0) :=\n", names.upper,
            design->length - 1);
    for (int end = design->length; end > 0; end -= BITS_PER_LINE) {
        fputs("        \"", out);
        write_bits(out, design, end);
        fputs(end > BITS_PER_LINE ? "\" &\n" : "\";\n", out);
    }
    fputs("end package;\n", out);
}

const file_format verilog_format = {
    .name = "verilog",
    .extension = "vh",
    .other_extensions = "v sv svh",
    .help = "Verilog parameters to include, with a frozen mask",
    .is_readable = true,
    .write = write_verilog,
};

const file_format vhdl_format = {
    .name = "vhdl",
    .extension = "vhd",
    .other_extensions = "vhdl",
    .help = "a VHDL package, with a frozen mask",
    .is_readable = true,
    .write = write_vhdl,
};
