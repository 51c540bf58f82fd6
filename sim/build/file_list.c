#include "build/file_list.h"

#include "base/encoding.h"
#include "base/file.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

#define BLANKS " \t\f\v"

typedef struct {
    const char *path;
    bool beside;
    vk_flag_taker *take;
    void *context;
    vk_error *error;
    long comment_line; /* on which the comment began that is still open, or 0 */
    vk_label waiting;  /* a flag whose value is the next word */
    bool nested;       /* the error is located in another list */
} list;

/* $NAME, ${NAME} or $(NAME). Gives what follows it. */
static const char *expand(const char *at, char *word, vk_error *error)
{
    const char *close = at[1] == '{' ? "}" : at[1] == '(' ? ")" : "";
    const char *name = at + 1 + strlen(close);
    int length =
        (int)strspn(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_");
    if (length == 0 || (*close && name[length] != *close))
        return vk_fail_null(error, "a $ begins a variable, as in ${RTL}: write \\$ for the sign");
    const char *value = getenv(vk_path_of("%.*s", length, name).text);
    if (!value)
        return vk_fail_null(error, "the environment has no variable %.*s", length, name);
    vk_append(word, VK_PATH_MAX, "%s", value);
    return name + length + strlen(close);
}

/* "..." holds blanks. So does '"..."', which keeps its inner quotes; any other ' is that of 8'hFF.
 */
static const char *read_word(const char *at, char word[VK_PATH_MAX], vk_error *error)
{
    char quote = 0;
    for (*word = '\0'; at && *at && (quote || !strchr(BLANKS, *at));) {
        size_t length = strlen(word);
        if (length + 1 >= VK_PATH_MAX)
            return vk_fail_null(error, "a word is over %d bytes long", VK_PATH_MAX - 2);
        if (*at == '$' && quote != '\'') {
            at = expand(at, word, error);
        } else if (quote ? *at == quote : *at == '"' || (*at == '\'' && at[1] == '"')) {
            quote = (char)(quote ? 0 : *at);
            at++;
        } else if (*at == '\\' && !at[1]) {
            at++;
        } else {
            at += *at == '\\' && strchr("\"'\\$ ", at[1]);
            word[length] = *at++;
            word[length + 1] = '\0';
        }
    }
    if (at && quote)
        return vk_fail_null(error, "a quotation mark is not closed");
    if (at && strstr(word, VK_UNREADABLE))
        return vk_fail_null(error, "a character cannot be decoded: save the list as UTF-8");
    return at;
}

static bool give(list *self, const char *flag, const char *value)
{
    bool is_path = vk_is_any(flag, VK_LIST("--master", "-f", "-F", "-I", "-y", "-v"));
    int folder =
        is_path && self->beside && *value != '/' ? (int)(basename(self->path) - self->path) : 0;
    vk_path whole = vk_path_of("%.*s%s", folder, self->path, value);
    if (strcmp(flag, "--timescale") == 0 ||
        self->take(self->context, flag, whole.text, self->error))
        return true;
    const char *after = self->error->text + strcspn(self->error->text, ":");
    self->nested = vk_is_any(flag, VK_LIST("-f", "-F")) && *after && vk_is_digit(after[1]);
    return false;
}

/* "+define+A+B=1" */
static bool give_each(list *self, const char *flag, char *values)
{
    for (char *rest; values; values = rest) {
        rest = vk_cut(values, '+');
        if (*values && !give(self, flag, values))
            return false;
    }
    return true;
}

static bool take_word(list *self, char *word)
{
    static const char *const pluses[][2] = {
        {"+define+", "-D"}, {"+incdir+", "-I"}, {"+libext+", "+libext+"}};
    vk_label flag = self->waiting;
    self->waiting = (vk_label){""};
    if (*flag.text)
        return give(self, flag.text, word);
    if (*word != '-' && *word != '+')
        return give(self, "--master", word);
    for (size_t i = 0; i < VK_COUNT(pluses); i++)
        if (vk_prefix_length(word, VK_LIST(pluses[i][0])))
            return give_each(self, pluses[i][1], word + strlen(pluses[i][0]));
    if (vk_is_any(word, VK_LIST("--top", "--top-module", "-top", "-top-module")))
        self->waiting = vk_label_of("--top");
    else if (vk_is_any(word, VK_LIST("-f", "-F", "-G", "-D", "-I", "-y", "-v", "--timescale")))
        self->waiting = vk_label_of("%s", word);
    else if (vk_prefix_length(word, VK_LIST("-G", "-D", "-I")))
        return give(self, vk_label_of("%.2s", word).text, word + 2);
    /* These say nothing of the design. */
    else if (!vk_prefix_length(word, VK_LIST("-W")) &&
             !vk_is_any(word, VK_LIST("-sv", "--sv", "+librescan", "+notimingchecks")))
        return vk_fail(self->error,
                       "vksim does not take %s. A list may have files, -G, -D, -I, -f, -F, -y, -v, "
                       "--top-module, +define+, +incdir+ and +libext+",
                       word);
    return true;
}

static bool read_line(list *self, const char *at, long line)
{
    char word[VK_PATH_MAX];
    for (;;) {
        if (self->comment_line && !(at = strstr(at, "*/")))
            return true;
        at += self->comment_line ? strlen("*/") : 0;
        self->comment_line = 0;
        at += strspn(at, BLANKS);
        if (!*at || vk_prefix_length(at, VK_LIST("//", "#")))
            return true;
        if (vk_prefix_length(at, VK_LIST("/*"))) {
            self->comment_line = line;
            at += strlen("/*");
        } else if (!(at = read_word(at, word, self->error)) || (*word && !take_word(self, word))) {
            return false;
        }
    }
}

bool vk_file_list_read(const char *path, bool beside, vk_flag_taker *take, void *context,
                       vk_error *error)
{
    list self = {.path = path, .beside = beside, .take = take, .context = context, .error = error};
    vk_text text;
    if (!vk_text_load(&text, path, error))
        return false;
    bool ok = true;
    for (const char *line; ok && (line = vk_text_line(&text));)
        ok = read_line(&self, line, text.line);
    long line = ok && self.comment_line ? self.comment_line : text.line;
    vk_text_free(&text);
    ok = ok && (!self.comment_line || vk_fail(error, "this comment is not closed")) &&
         (!*self.waiting.text || vk_fail(error, "%s needs a value", self.waiting.text));
    return ok || (!self.nested && vk_fail_at(error, path, line));
}
