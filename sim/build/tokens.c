#include "build/tokens.h"

#include "base/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define BLANKS " \t\r\n\f\v"

static bool is_of_name(char c)
{
    return isalnum((unsigned char)c) || c == '_';
}

bool vk_is_plain_name(const char *text, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (!is_of_name(text[i]))
            return false;
    return length > 0 && !vk_is_digit(*text);
}

static const char *past(const char *at, const char *end)
{
    const char *found = strstr(at, end);
    return found ? found + strlen(end) : at + strlen(at);
}

/* Attributes and directives count as comments. The (*) of an event control is no attribute. */
static const char *skip_comments(const char *at, bool vhdl)
{
    for (;;) {
        at += strspn(at, BLANKS);
        if (at[0] == '/' && at[1] == '*')
            at = past(at + 2, "*/");
        else if (!vhdl && at[0] == '(' && at[1] == '*' && at[2 + strspn(at + 2, BLANKS)] != ')')
            at = past(at + 2, "*)");
        else if (at[0] == (vhdl ? '-' : '/') && at[1] == at[0])
            at += strcspn(at, "\r\n");
        else if (*at == '`' && vk_prefix_length(at, VK_LIST("`line", "`timescale", "`default_net")))
            at = past(at, "\n");
        else
            return at;
    }
}

vk_token vk_token_first(const char *text, bool vhdl)
{
    const char *at = skip_comments(text, vhdl), *end = at + (*at != '\0');
    if (*at == '"') {
        for (; *end && *end != '"' && *end != '\n'; end++)
            end += !vhdl && *end == '\\' && end[1];
        end += *end == '"';
    } else if (vhdl && *at == '\'' && at[1] && at[2] == '\'') {
        end += 2;
    } else if (!vhdl && *at == '\\') {
        end += strcspn(end, BLANKS);
    } else if (is_of_name(*at) || *at == '$' || *at == '`') {
        while (is_of_name(*end) || *end == '$' || (*end == '\'' && !vhdl && vk_is_digit(*at)))
            end++;
    }
    return (vk_token){at, (int)(end - at), vhdl};
}

vk_token vk_token_next(vk_token token)
{
    return vk_token_first(token.at + token.length, token.vhdl);
}

bool vk_token_is(vk_token token, const char *text)
{
    return (size_t)token.length == strlen(text) &&
           (token.vhdl ? strncasecmp : strncmp)(token.at, text, strlen(text)) == 0;
}

bool vk_token_is_name(vk_token token)
{
    return token.length && (*token.at == '\\' || vk_is_plain_name(token.at, 1));
}

vk_path vk_token_text(vk_token token)
{
    return vk_path_of("%.*s", token.length, token.at);
}

vk_path vk_token_lower(vk_token token)
{
    vk_path name = vk_token_text(token);
    for (char *at = name.text; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    return name;
}

vk_token vk_token_past(vk_token token, const char *bracket)
{
    if (*token.at != bracket[0])
        return token;
    int depth = 0;
    do {
        depth += (*token.at == bracket[0]) - (*token.at == bracket[1]);
        token = vk_token_next(token);
    } while (depth > 0 && token.length);
    return token;
}

vk_token vk_token_find(vk_token from, const char *text)
{
    while (from.length && !vk_token_is(from, text))
        from = vk_token_next(from);
    return from;
}

bool vk_token_is_any(vk_token token, const char *const *words)
{
    while (*words && !vk_token_is(token, *words))
        words++;
    return *words;
}

static bool is_site(vk_site *site)
{
    vk_token next = vk_token_next(site->type);
    site->hash = (vk_token){next.at, *next.at == '#', false};
    if (site->hash.length) {
        next = vk_token_next(next);
        next = *next.at == '(' ? vk_token_past(next, "()") : vk_token_next(next);
    }
    site->name = next;
    if (!vk_token_is_name(next) ||
        vk_token_is_any(
            next, VK_LIST("if", "for", "case", "casez", "casex", "while", "repeat", "assert")))
        return false;
    site->pins = vk_token_past(vk_token_next(next), "[]");
    return *site->pins.at == '(';
}

bool vk_site_next(const char *text, vk_site *site)
{
    vk_token before = site->type.at ? site->pins : (vk_token){text, 0, false};
    for (; (site->type = vk_token_next(before)).length; before = site->type)
        if (vk_token_is_name(site->type) &&
            !vk_token_is_any(before, VK_LIST("function", "automatic", "static", "module", ".")) &&
            is_site(site))
            return true;
    return false;
}

/* A name's own brackets hold an expression, whose dots do not count. */
vk_token vk_site_next_name(vk_token token)
{
    token = vk_token_past(vk_token_next(token), "()");
    while (token.length && *token.at != ';' && *token.at != '.')
        token = vk_token_next(token);
    return *token.at == '.' ? vk_token_next(token) : (vk_token){token.at, 0, false};
}

json_t *vk_modules_in(const char *text)
{
    json_t *modules = json_object();
    for (vk_token token = vk_token_first(text, false); token.length; token = vk_token_next(token)) {
        if (!vk_token_is_any(token, VK_LIST("module", "macromodule", "interface", "primitive")))
            continue;
        vk_token name = vk_token_next(token);
        name = vk_token_is_any(name, VK_LIST("automatic", "static")) ? vk_token_next(name) : name;
        json_object_set_new_nocheck(modules, vk_token_text(name).text,
                                    json_integer(name.at - text));
    }
    return modules;
}

long vk_line_at(const char *text, const char *place, vk_path *file)
{
    long line = 0;
    for (const char *at = text; at <= place && *at; at = past(at, "\n")) {
        const char *quote = vk_prefix_length(at, VK_LIST("`line ")) ? strchr(at, '"') : NULL;
        line = quote ? strtol(at + strlen("`line "), NULL, 10) - 1 : line + 1;
        if (quote)
            *file = vk_path_of("%.*s", (int)strcspn(quote + 1, "\"\n"), quote + 1);
    }
    vk_replace_all(file->text, VK_NAME_BLANK, " ");
    return line;
}

/* Verilator puts the name into strings of C++ and formats of $display as it is. */
void vk_line_print(FILE *out, long line, const char *file)
{
    fprintf(out, "`line %ld \"", line);
    for (; *file; file++)
        if (*file == ' ')
            fputs(VK_NAME_BLANK, out);
        else
            fputc(strchr("\"\\%`", *file) || iscntrl((unsigned char)*file) ? '?' : *file, out);
    fputs("\" 0\n", out);
}

void vk_replace_all(char *text, const char *old, const char *with)
{
    char *to = text;
    while (*text) {
        if (*text == *old && strncmp(text, old, strlen(old)) == 0) {
            to = mempcpy(to, with, strlen(with));
            text += strlen(old);
        } else {
            *to++ = *text++;
        }
    }
    *to = '\0';
}
