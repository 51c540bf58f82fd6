#include "build/ghdl_verilog.h"

#include "base/text.h"
#include "build/ghdl_pads.h"
#include "build/preprocess.h"
#include "build/tokens.h"

#include <stdlib.h>
#include <string.h>

/* Those of Verilog-2005 that may be names in VHDL. */
static const char keywords[] =
    " always assign automatic buf bufif0 bufif1 casex casez cell cmos config deassign default "
    "defparam"
    " design disable edge endcase endconfig endfunction endgenerate endmodule endprimitive"
    " endspecify endtable endtask event force forever fork genvar highz0 highz1 ifnone incdir "
    "include"
    " initial input instance integer join large liblist localparam macromodule medium module"
    " nmos noshowcancelled notif0 notif1 output pmos primitive pull0 pull1 pulldown pullup rcmos "
    "real"
    " realtime reg release repeat rnmos rpmos rtran rtranif0 rtranif1 scalared showcancelled signed"
    " small specify specparam strong0 strong1 supply0 supply1 table task time tran tranif0 tranif1"
    " tri tri0 tri1 triand trior trireg unsigned uwire vectored wand weak0 weak1 wire wor ";

typedef struct {
    const vk_ghdl_netlist *netlist;
    FILE *out;
    json_t *modules; /* that it defines */
    vk_path file;    /* and line of the VHDL, so far */
    long line;
    json_t *edges; /* the nets that are true only on a clock's edge */
    bool in_top;
} mender;

bool vk_ghdl_lacks_defaults(const char *verilog)
{
    return strstr(verilog, "endcase\n") && !strstr(verilog, " default: ");
}

/* A keyword is meant as one only at the start of a line, and if nothing is assigned to it. */
static bool needs_escape(const char *name, vk_token token, bool first)
{
    const char *next = vk_token_past(vk_token_next(token), "[]").at;
    return strstr(keywords, vk_path_of(" %s ", name).text) &&
           (!first || *next == '=' || *next == '<');
}

static void write_name(const mender *self, vk_token token, vk_token before)
{
    vk_path name = vk_token_text(token);
    bool first = !before.length, pin = *before.at == '.';
    bool is_type =
        vk_token_is(before, "module") ||
        (first && (vk_token_is_name(vk_token_next(token)) || *vk_token_next(token).at == '#'));
    if (is_type && json_object_get(self->modules, name.text)) {
        bool top = self->in_top && !first;
        fprintf(self->out, "%s%s%s", self->netlist->top, top ? "" : "_", top ? "" : name.text);
        return;
    }
    if (self->in_top && !pin && !is_type)
        name = vk_token_lower(token);
    fprintf(self->out, needs_escape(name.text, token, first) ? "\\%s " : "%s", name.text);
}

/* A constant of over 32 bits comes as a string, and one of no bits as 0'b. */
static void write_line(const mender *self, char *line)
{
    vk_replace_all(line, "{0'b, ", "{");
    vk_replace_all(line, ", 0'b,", ",");
    vk_replace_all(line, ", 0'b}", "}");
    vk_token before = {"", 0, false};
    const char *at = line;
    for (vk_token token = vk_token_first(line, false); token.length; token = vk_token_next(token)) {
        fprintf(self->out, "%.*s", (int)(token.at - at), at);
        at = token.at + token.length;
        int digits = *token.at == '"' ? (int)strspn(token.at + 1, "01XZ") : 0;
        if (digits > 0 && digits + 2 == token.length)
            fprintf(self->out, "%d'b%.*s", digits, digits, token.at + 1);
        else if (vk_token_is(token, "0'b"))
            fputs("1'b0", self->out);
        else if (vk_token_is_name(token))
            write_name(self, token, before);
        else
            fprintf(self->out, "%.*s", token.length, token.at);
        /* The first port has the list's bracket before it. */
        if (before.length || *token.at != '(')
            before = token;
    }
    fputc('\n', self->out);
}

/* with n1_o select n2_o <= ... "00" when others; */
static bool write_default(const vk_ghdl_netlist *netlist, const char *net, FILE *out,
                          vk_error *error)
{
    const char *at = strstr(netlist->vhdl, vk_path_of(" select %s <=", net).text);
    const char *end = at ? strstr(at, " when others;") : NULL;
    if (!end)
        return vk_fail(error, "%s: this GHDL leaves `when others` out of its Verilog",
                       netlist->file);
    for (at = end; at[-1] != '\n';)
        at--;
    at += strspn(at, " ");
    fprintf(out, "      default: %s <= ", net);
    /* (7 downto 0 => 'X') */
    if (*at == '(') {
        long width = strtol(at + 1, NULL, 10) + 1;
        for (fprintf(out, "%ld'b", width); width-- > 0;)
            fputc(end[-3], out);
    } else if (*at == '\'') {
        fprintf(out, "1'b%c", at[1]);
    } else {
        fprintf(out, "%.*s", (int)(end - at), at);
    }
    fputs(";\n", out);
    return true;
}

/* A signal's initial value is its register's too. Here it would be a second driver. */
static bool mend_statements(const vk_ghdl_netlist *netlist, char *module, FILE *out,
                            vk_error *error)
{
    vk_path chosen = {""};
    for (char *line = module, *rest; line; line = rest) {
        rest = vk_cut(line, '\n');
        const char *text = line + strspn(line, " "), *colon = strchr(text, ':');
        if (vk_is_digit(*text) && colon)
            chosen = vk_token_text(vk_token_first(colon + 1, false));
        if (netlist->vhdl && strcmp(text, "endcase") == 0 &&
            !write_default(netlist, chosen.text, out, error))
            return false;
        fprintf(out, "%s\n", line);
        if (rest && strstr(line, "// (isignal)") && vk_prefix_length(rest, VK_LIST("  initial\n")))
            rest = vk_cut(rest + strlen("  initial\n"), '\n');
    }
    return true;
}

/* Signed division and shifts come as unsigned ones, and `abs` as VHDL. "" for any other line. */
static vk_path mend_arithmetic(const char *line)
{
    char y[256], a[256], b[256], kind[8] = "";
    if (sscanf(line, " assign %255s = %255s %*1[/%] %255[^;]; // %7s", y, a, b, kind) == 4 &&
        vk_is_any(kind, VK_LIST("sdiv", "srem", "smod")) && *a != '$') {
        vk_path plain = vk_path_of("$signed(%s) %c $signed(%s)", a, kind[1] == 'd' ? '/' : '%', b);
        if (kind[1] != 'm')
            return vk_path_of("  assign %s = %s;", y, plain.text);
        /* A remainder has the sign of the dividend, and VHDL's mod that of the divisor. */
        return vk_path_of("  assign %s = %s != 0 && ($signed(%s) < 0) != ($signed(%s) < 0) ? %s + "
                          "$signed(%s) : %s;",
                          y, plain.text, a, b, plain.text, b, plain.text);
    }
    if (sscanf(line, " assign %255s = $signed(%255[^)]) >>%*[ ]%255[^;]", y, a, b) == 3)
        return vk_path_of("  assign %s = $signed(%s) >>> %s;", y, a, b);
    if (sscanf(line, " %255s <= std_logic_vector(abs $signed(%255[^)])", y, a) == 2)
        return vk_path_of("  assign %s = $signed(%s) < 0 ? -%s : %s;", y, a, a, a);
    return (vk_path){""};
}

/* A clock's edge that GHDL has made no register of is left as a 0. That does no harm unless it
 * chooses a value. */
static bool has_lost_register(const mender *self, const char *line)
{
    char target[256], first[256], sign[2] = "", second[256] = "";
    if (sscanf(line, " assign %255s = %255[^ ;] %1[&?] %255[^ ;]", target, first, sign, second) < 2)
        return false;
    bool timed = json_object_get(self->edges, first);
    if (strstr(line, "; // posedge") || strstr(line, "; // negedge") ||
        (*sign == '&' && (timed || json_object_get(self->edges, second))))
        json_object_set_new_nocheck(self->edges, target, json_true());
    return timed && *sign == '?';
}

static bool mend_line(mender *self, char *line, vk_error *error)
{
    const char *text = line + strspn(line, " "), *colon = strchr(text, ':');
    if (vk_prefix_length(text, VK_LIST("/* " VK_LINK)) && colon) {
        self->file = vk_path_of("%.*s", (int)(colon - text - 3), text + 3);
        self->line = strtol(colon + 1, NULL, 10);
        vk_name_links(self->netlist->paths, self->file.text, sizeof self->file.text);
        vk_line_print(self->out, self->line, self->file.text);
        return true;
    }
    if (has_lost_register(self, line)) {
        vk_error_set(error,
                     "GHDL's synthesis has lost a register here or just above, as it does if "
                     "only x(i) is ever assigned: assign all of x too, as in a reset");
        return vk_fail_at(error, self->file.text, self->line);
    }
    if (strcmp(line, VK_GHDL_WIDE_Z) == 0) {
        vk_error_set(error, "this pin's 'Z' comes out of a vector or a record, and cannot be "
                            "simulated: keep it in a std_logic of its own");
        return vk_fail_at(error, self->file.text, self->line);
    }
    vk_path mended = mend_arithmetic(line);
    write_line(self, *mended.text ? mended.text : line);
    return true;
}

static bool mend_module(mender *self, char *module, vk_error *error)
{
    vk_content whole, padded;
    FILE *out = vk_content_open(&whole);
    if (!vk_content_close(&whole, out, out && mend_statements(self->netlist, module, out, error),
                          error))
        return false;
    if ((out = vk_content_open(&padded)))
        vk_ghdl_mend_pads(whole.bytes, out);
    bool ok = vk_content_close(&padded, out, true, error);
    self->file = vk_path_of("%s", self->netlist->file);
    vk_line_print(self->out, self->line = 1, self->file.text);
    for (char *line = padded.bytes, *rest; ok && line; line = rest) {
        rest = vk_cut(line, '\n');
        ok = mend_line(self, line, error);
    }
    free(whole.bytes);
    free(padded.bytes);
    return ok;
}

/* That of a component which no entity is bound to. A module of the user's or a cell takes its
 * place. */
static bool is_empty(const char *module)
{
    const char *ports_end = strstr(module, ");\n");
    return ports_end && vk_prefix_length(ports_end, VK_LIST(");\nendmodule")) &&
           (strstr(module, "output ") || strstr(module, "inout "));
}

bool vk_ghdl_mend(const vk_ghdl_netlist *netlist, FILE *out, vk_error *error)
{
    mender self = {
        .netlist = netlist, .out = out, .modules = json_object(), .edges = json_object()};
    bool ok = true;
    for (char *module = netlist->verilog, *rest; ok && module; module = rest) {
        if ((rest = strstr(module, "\nmodule ")))
            *rest++ = '\0';
        self.in_top = !rest;
        if (!self.in_top && is_empty(module))
            continue;
        vk_token name = vk_token_next(vk_token_first(module, false));
        json_object_set_new_nocheck(self.modules, vk_token_text(name).text, json_true());
        ok = mend_module(&self, module, error);
    }
    json_decref(self.modules);
    json_decref(self.edges);
    return ok;
}
