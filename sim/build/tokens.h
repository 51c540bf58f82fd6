/* Just enough of Verilog and VHDL to find modules, their instances and their lines. The Verilog has
 * been through the preprocessor, and it is left to the tools to refuse what is malformed. */
#ifndef VK_BUILD_TOKENS_H
#define VK_BUILD_TOKENS_H

#include "base/file.h"

#include <jansson.h>

/* A name, a number, a string or one other character. At the end of the text its length is 0. */
typedef struct {
    const char *at;
    int length;
    bool vhdl;
} vk_token;

vk_token vk_token_first(const char *text, bool vhdl);
vk_token vk_token_next(vk_token token);

/* The token after a bracket and all that it holds. Any other token is given back. */
vk_token vk_token_past(vk_token token, const char *bracket);

/* In VHDL, in any letter case. */
bool vk_token_is(vk_token token, const char *text);
bool vk_token_is_any(vk_token token, const char *const *words);
bool vk_token_is_name(vk_token token);
vk_path vk_token_text(vk_token token);
vk_path vk_token_lower(vk_token token);

bool vk_is_plain_name(const char *text, size_t length);

/* The first such token from `from` on. */
vk_token vk_token_find(vk_token from, const char *text);

/* Where a module is instantiated: `type #(parameters) name (pins)`. */
typedef struct {
    vk_token type;
    vk_token hash; /* of length 0 without parameters */
    vk_token name, pins;
} vk_site;

/* `site` starts zeroed. A few other things look like a site, but their type is no module's name. */
bool vk_site_next(const char *text, vk_site *site);

/* The name in the next `.name` of a site's own lists, from its type on. Of length 0 after the last.
 */
vk_token vk_site_next_name(vk_token token);

/* For json_decref(): the offset of each module's name in the text, by that name. */
json_t *vk_modules_in(const char *text);

/* The file and line of a place in the text, by its `line directives. 0 before the first. */
long vk_line_at(const char *text, const char *place, vk_path *file);

/* Writes a `line directive. The tools cut a name at a blank, so each becomes VK_NAME_BLANK. */
void vk_line_print(FILE *out, long line, const char *file);
#define VK_NAME_BLANK "\u00A0"

/* In place; `with` is no longer than `old`. */
void vk_replace_all(char *text, const char *old, const char *with);

#endif
