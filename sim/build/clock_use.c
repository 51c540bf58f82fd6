/* It goes by names alone, across all modules and whatever the parameters are. */
#include "build/clock_use.h"

#include "base/text.h"
#include "build/tokens.h"

/* A vendor's cell or a VHDL entity may do anything with what it is given. */
static bool has_all_modules(const char *text)
{
    json_t *modules = vk_modules_in(text);
    bool all = true;
    for (vk_site site = {0}; all && vk_site_next(text, &site);)
        all = !vk_token_is(vk_token_next(site.pins), ".") ||
              json_object_get(modules, vk_token_text(site.type).text);
    json_decref(modules);
    return all;
}

/* `before` has the three tokens before a clock's name, the nearest first. */
static bool is_harmless(const vk_token before[3], vk_token next, bool declaring, json_t *clocks)
{
    if (declaring)
        return (vk_token_is_name(before[0]) ||
                vk_token_is_any(before[0], VK_LIST("(", ",", "]"))) &&
               vk_token_is_any(next, VK_LIST(",", ")", ";"));
    if (vk_token_is(before[0], "posedge"))
        return vk_token_is_any(next, VK_LIST(")", ",", "or"));
    if (vk_token_is(before[0], "."))
        return vk_token_is_any(before[1], VK_LIST("(", ","));
    return vk_token_is(before[0], "(") && vk_token_is(before[2], ".") && vk_token_is(next, ")") &&
           json_object_set_new_nocheck(clocks, vk_token_text(before[1]).text, json_true()) == 0;
}

/* Adds the ports to which a clock is passed. */
static bool all_uses_are_harmless(const char *text, json_t *clocks)
{
    vk_token before[3] = {{text, 0, false}, {text, 0, false}, {text, 0, false}};
    bool declaring = false;
    for (vk_token token = vk_token_first(text, false); token.length; token = vk_token_next(token)) {
        if (*token.at == '\\' || vk_token_is(token, "primitive") ||
            (json_object_getn(clocks, token.at, (size_t)token.length) &&
             !is_harmless(before, vk_token_next(token), declaring, clocks)))
            return false;
        declaring = vk_token_is(token, "module") || vk_token_is(token, "input") ||
                    (declaring && !vk_token_is(token, ";"));
        before[2] = before[1];
        before[1] = before[0];
        before[0] = token;
    }
    return true;
}

bool vk_takes_only_rises(const char *text)
{
    json_t *clocks = json_pack("{sb}", "clk_i", true);
    bool only = clocks && has_all_modules(text);
    for (size_t known = 0; only && known < json_object_size(clocks);) {
        known = json_object_size(clocks);
        only = all_uses_are_harmless(text, clocks);
    }
    json_decref(clocks);
    return only;
}
