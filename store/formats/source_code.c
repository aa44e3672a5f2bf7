/* A design as source code. The files arrays/source_*.c read it back. */
#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "store/escape.h"
#include "store/formats/code_constants.h"
#include "store/formats/format.h"

/* ---- What the languages share ---- */

enum {
    COMMENT_WIDTH = 88,
    ITEMS_PER_LINE = 16,
};

typedef struct {
    const char *open, *close; /* of a line of comment */
    const char *indent;       /* of a constant */
    void (*declare)(FILE *out, const identifier_prefix *names, const code_constant *constant);
} language;

typedef struct {
    char text[80];
} identifier;

static identifier upper_name(const identifier_prefix *names, const code_constant *constant)
{
    identifier made;
    snprintf(made.text, sizeof made.text, "%s_%s", names->upper, constant->name);
    for (char *at = made.text; *at; at++)
        *at = (char)toupper((unsigned char)*at);
    return made;
}

static void write_comment(FILE *out, const language *style, const char *indent, const char *text)
{
    while (*text) {
        const char *space =
            strlen(text) > COMMENT_WIDTH ? memrchr(text, ' ', COMMENT_WIDTH + 1) : NULL;
        const int length = (int)(space ? (size_t)(space - text) : strlen(text));
        fprintf(out, "%s%s %.*s%s\n", indent, style->open, length, text, style->close);
        text += length + (space != NULL);
    }
}

/* The directive, which tells Floe's reader what it leaves behind, and the same for people. */
static void write_preface(FILE *out, const language *style, const floe_design *design,
                          const char *reading, const code_constants *rest)
{
    fprintf(out, "%s ", style->open);
    write_directive(out, design, reading);
    fprintf(out, "%s%s%s\n", design->precoder.kind ? " " DIRECTIVE_PRECODED : "",
            design->matching.kind ? " " DIRECTIVE_MATCHED : "", style->close);
    if (rest->summary)
        write_comment(out, style, "", rest->summary);
}

/* Takes over `rest`. */
static void write_constants(FILE *out, const language *style, const identifier_prefix *names,
                            code_constants *rest)
{
    for (int c = 0; c < rest->count; c++) {
        fputc('\n', out);
        write_comment(out, style, style->indent, rest->items[c].comment);
        style->declare(out, names, &rest->items[c]);
    }
    code_constants_release(rest);
}

static void write_items(FILE *out, const code_constant *list, int base, const char *separator,
                        const char *line_break)
{
    for (int k = 0; k < list->count; k++) {
        const char *before = k % ITEMS_PER_LINE ? separator : line_break;
        fprintf(out, "%s%d", k ? before : "", list->items[k] + base);
    }
}

/* Bits `end` - 1 down to `start`. */
static void write_binary(FILE *out, const uint64_t *bits, int start, int end)
{
    for (int k = end - 1; k >= start; k--)
        fputc('0' + floe_bit(bits, k), out);
}

/* ---- A header for C or C++ ---- */

enum {
    FLAGS_PER_LINE = 32,
    WORDS_PER_LINE = 4,
};

static void write_c_rows(FILE *out, const identifier_prefix *names, const code_constant *rows)
{
    const int words = floe_words(rows->width);
    fputs("/* Bit k of a row is row[k / 64] >> k % 64 & 1. */\n", out);
    fprintf(out, "static const uint64_t %s_%s[%d][%d] = {\n", names->lower, rows->name, rows->count,
            words);
    for (int r = 0; r < rows->count; r++) {
        fputs("    {", out);
        for (int w = 0; w < words; w++) {
            const char *before = w % WORDS_PER_LINE ? ", " : ",\n     ";
            fprintf(out, "%s0x%" PRIX64, w ? before : "", code_constant_row(rows, r)[w]);
        }
        fputs("},\n", out);
    }
    fputs("};\n", out);
}

static void declare_in_c(FILE *out, const identifier_prefix *names, const code_constant *constant)
{
    switch (constant->kind) {
    case CONSTANT_NUMBER:
        fprintf(out, "#define %s %" PRIu64 "\n", upper_name(names, constant).text, constant->value);
        break;
    case CONSTANT_WORD:
        fprintf(out, "#define %s 0x%" PRIX64 "u\n", upper_name(names, constant).text,
                constant->value);
        break;
    case CONSTANT_INDICES:
    case CONSTANT_NUMBERS:
        fprintf(out, "static const uint16_t %s_%s[%d] = {\n    ", names->lower, constant->name,
                constant->count);
        write_items(out, constant, 0, ", ", ",\n    ");
        fputs("\n};\n", out);
        break;
    case CONSTANT_ROWS:
        write_c_rows(out, names, constant);
        break;
    }
}

static const language c_language = {"/*", " */", "", declare_in_c};

static void write_c_header(FILE *out, const record *source)
{
    const floe_design *design = source->design;
    const identifier_prefix names = identifier_prefix_of(source->name);
    char reading[96];
    snprintf(reading, sizeof reading, "as=info base=0 field=%s_info", names.lower);
    fputs("/* A polar code, with indices from 0 and no bit reversal. */\n", out);
    code_constants rest = code_constants_of(design);
    write_preface(out, &c_language, design, reading, &rest);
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
    fputs("\n};\n", out);
    write_constants(out, &c_language, &names, &rest);
    fputs("\n#endif\n", out);
}

const file_format c_header_format = {
    .name = "c",
    .extension = "h",
    .help = "a C header, with the indices and a frozen mask",
    .has_constants = true,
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

static void declare_in_matlab(FILE *out, const identifier_prefix *names,
                              const code_constant *constant)
{
    (void)names;
    fprintf(out, "%s = ", constant->name);
    switch (constant->kind) {
    case CONSTANT_NUMBER:
        fprintf(out, "%" PRIu64 ";\n", constant->value);
        break;
    case CONSTANT_WORD:
        for (int k = constant->width - 1; k >= 0; k--)
            fprintf(out, "%c%d", k == constant->width - 1 ? '[' : ' ',
                    floe_bit(&constant->value, k));
        fputs("];\n", out);
        break;
    case CONSTANT_INDICES:
    case CONSTANT_NUMBERS:
        fputc('[', out);
        write_items(out, constant, constant->kind == CONSTANT_INDICES, " ", " ...\n        ");
        fputs(constant->kind == CONSTANT_INDICES ? "]; % counted from 1\n" : "];\n", out);
        break;
    case CONSTANT_ROWS:
        fputs("double([\n", out);
        for (int r = 0; r < constant->count; r++) {
            fputs("    '", out);
            for (int k = 0; k < constant->width; k++)
                fputc('0' + floe_bit(code_constant_row(constant, r), k), out);
            fputs("'\n", out);
        }
        fputs("    ] == '1'); % bit k is in column k\n", out);
        break;
    }
}

static const language matlab_language = {"%", "", "", declare_in_matlab};

static void write_matlab(FILE *out, const record *source)
{
    const floe_design *design = source->design;
    fputs("% A polar code: c = mod(u * F, 2), where F is the Kronecker power of [1 0; 1 1].\n",
          out);
    code_constants rest = code_constants_of(design);
    write_preface(out, &matlab_language, design, "as=info base=1 field=info", &rest);
    write_text(out, "name", source->name);
    write_text(out, "note", source->note);
    fprintf(out, "N = %d;\nK = %d;\ninfo = [", design->length, design->size);
    write_indices(out, design, true, 1, " ", " ...\n        ");
    fputs("]; % counted from 1\nfrozen = setdiff(1:N, info);\n", out);
    write_constants(out, &matlab_language, NULL, &rest);
}

const file_format matlab_format = {
    .name = "matlab",
    .extension = "m",
    .help = "a MATLAB script, with indices counted from 1",
    .has_constants = true,
    .is_readable = true,
    .write = write_matlab,
};

/* ---- A frozen mask for Verilog and VHDL, in which bit i is channel i ---- */

enum {
    BITS_PER_LINE = 64,
    VERILOG_ITEM_BITS = 16,
    VERILOG_ITEMS_PER_LINE = 8,
};

static void write_comments(FILE *out, const record *source, const language *style,
                           const char *prefix, const code_constants *rest)
{
    char reading[96];
    snprintf(reading, sizeof reading, "as=frozen-mask packing=lsb field=%s_FROZEN", prefix);
    fprintf(out, "%s A polar code. Bit i is 1 where channel i is frozen; no bit reversal.\n",
            style->open);
    write_preface(out, style, source->design, reading, rest);
    if (*source->note) {
        fprintf(out, "%s Note: ", style->open);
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

/* Verilog-2001 has no arrays of parameters, so a list is one vector with entry 0 at its low end. */
static void write_verilog_list(FILE *out, const char *name, const code_constant *list)
{
    fprintf(out, "// Entry k is [%d*k +: %d], so the last entry is written first.\n",
            VERILOG_ITEM_BITS, VERILOG_ITEM_BITS);
    fprintf(out, "localparam [%d:0] %s = {", list->count * VERILOG_ITEM_BITS - 1, name);
    for (int k = 0; k < list->count; k++)
        fprintf(out, "%s%s%d'd%d", k ? "," : "", k % VERILOG_ITEMS_PER_LINE ? " " : "\n    ",
                VERILOG_ITEM_BITS, list->items[list->count - 1 - k]);
    fputs("\n};\n", out);
}

static void write_verilog_rows(FILE *out, const char *name, const code_constant *rows)
{
    fprintf(out, "// Bit k of row d is [%d*d + k], so the last row is written first.\n",
            rows->width);
    fprintf(out, "localparam [%d:0] %s = {\n    ", rows->count * rows->width - 1, name);
    for (int r = rows->count - 1; r >= 0; r--)
        for (int w = floe_words(rows->width) - 1; w >= 0; w--) {
            const char *after = w % WORDS_PER_LINE ? ", " : ",\n    ";
            fprintf(out, "%d'h%" PRIX64 "%s", FLOE_MIN(rows->width - 64 * w, 64),
                    code_constant_row(rows, r)[w], r || w ? after : "\n};\n");
        }
}

static void declare_in_verilog(FILE *out, const identifier_prefix *names,
                               const code_constant *constant)
{
    const identifier name = upper_name(names, constant);
    switch (constant->kind) {
    case CONSTANT_NUMBER:
        fprintf(out, "localparam integer %s = %" PRIu64 ";\n", name.text, constant->value);
        break;
    case CONSTANT_WORD:
        fprintf(out, "localparam [%d:0] %s = %d'h%" PRIX64 ";\n", constant->width - 1, name.text,
                constant->width, constant->value);
        break;
    case CONSTANT_INDICES:
    case CONSTANT_NUMBERS:
        write_verilog_list(out, name.text, constant);
        break;
    case CONSTANT_ROWS:
        write_verilog_rows(out, name.text, constant);
        break;
    }
}

static const language verilog_language = {"//", "", "", declare_in_verilog};

static void write_verilog(FILE *out, const record *source)
{
    const floe_design *design = source->design;
    const identifier_prefix names = identifier_prefix_of(source->name);
    code_constants rest = code_constants_of(design);
    write_comments(out, source, &verilog_language, names.upper, &rest);
    fprintf(out, "localparam integer %s_N = %d;\nlocalparam integer %s_K = %d;\n", names.upper,
            design->length, names.upper, design->size);
    fprintf(out, "localparam [%d:0] %s_FROZEN = {\n", design->length - 1, names.upper);
    for (int end = design->length; end > 0; end -= BITS_PER_LINE) {
        fprintf(out, "    %d'b", FLOE_MIN(end, BITS_PER_LINE));
        write_bits(out, design, end);
        fputs(end > BITS_PER_LINE ? ",\n" : "\n};\n", out);
    }
    write_constants(out, &verilog_language, &names, &rest);
}

/* Before VHDL-2008 a hexadecimal literal has whole digits, so the top bits are in binary. */
static void write_vhdl_row(FILE *out, const uint64_t *bits, int width)
{
    const int digits = width / 4;
    if (width % 4) {
        fputc('"', out);
        write_binary(out, bits, 4 * digits, width);
        fputs(digits ? "\" & " : "\"", out);
    }
    for (int d = digits - 1; d >= 0; d--) {
        fprintf(out, "%s%X", d == digits - 1 ? "X\"" : "",
                (unsigned)(bits[d / 16] >> 4 * (d % 16) & 15));
        if (d % BITS_PER_LINE == 0)
            fputs(d ? "\" &\n            X\"" : "\"", out);
    }
}

static void write_vhdl_array(FILE *out, const char *name, const code_constant *array)
{
    fprintf(out, "    type %s_TYPE is array (0 to %d) of ", name, array->count - 1);
    if (array->kind == CONSTANT_ROWS)
        fprintf(out, "std_logic_vector(%d downto 0);\n", array->width - 1);
    else
        fputs("natural;\n", out);
    /* Brackets around one value make no array. */
    fprintf(out, "    constant %s : %s_TYPE := (\n        %s", name, name,
            array->count == 1 ? "others => " : "");
    if (array->kind != CONSTANT_ROWS)
        write_items(out, array, 0, ", ", ",\n        ");
    for (int r = 0; array->kind == CONSTANT_ROWS && r < array->count; r++) {
        fputs(r ? ",\n        " : "", out);
        write_vhdl_row(out, code_constant_row(array, r), array->width);
    }
    fputs(");\n", out);
}

static void declare_in_vhdl(FILE *out, const identifier_prefix *names,
                            const code_constant *constant)
{
    const identifier name = upper_name(names, constant);
    if (constant->kind == CONSTANT_NUMBER) {
        fprintf(out, "    constant %s : natural := %" PRIu64 ";\n", name.text, constant->value);
    } else if (constant->kind == CONSTANT_WORD) {
        fprintf(out, "    constant %s : std_logic_vector(%d downto 0) := \"", name.text,
                constant->width - 1);
        write_binary(out, &constant->value, 0, constant->width);
        fputs("\";\n", out);
    } else {
        write_vhdl_array(out, name.text, constant);
    }
}

static const language vhdl_language = {"--", "", "    ", declare_in_vhdl};

static void write_vhdl(FILE *out, const record *source)
{
    const floe_design *design = source->design;
    const identifier_prefix names = identifier_prefix_of(source->name);
    code_constants rest = code_constants_of(design);
    write_comments(out, source, &vhdl_language, names.upper, &rest);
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
    write_constants(out, &vhdl_language, &names, &rest);
    fputs("end package;\n", out);
}

const file_format verilog_format = {
    .name = "verilog",
    .extension = "vh",
    .other_extensions = "v sv svh",
    .help = "Verilog parameters to include, with a frozen mask",
    .has_constants = true,
    .is_readable = true,
    .write = write_verilog,
};

const file_format vhdl_format = {
    .name = "vhdl",
    .extension = "vhd",
    .other_extensions = "vhdl",
    .help = "a VHDL package, with a frozen mask",
    .has_constants = true,
    .is_readable = true,
    .write = write_vhdl,
};
