/* A frozen mask for Verilog and VHDL, in which bit i is channel i. hdl_literal.c reads it back. */
#include "base/memory.h"
#include "store/escape.h"
#include "store/formats/writers.h"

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
