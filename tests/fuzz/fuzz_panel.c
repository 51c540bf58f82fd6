#include "fuzz/fuzz.h"

#include "config/panel.h"
#include "config/panel_text.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static vk_panel panel;
    vk_error error;
    if (!vk_panel_parse(&panel, data, size, "fuzz.panel", &vk_parts[size % vk_part_count],
                        &error)) {
        REQUIRE(strstr(error.text, "fuzz.panel"));
        return 0;
    }
    vk_pixels lit;
    char text[VK_PANEL_TEXT_MAX];
    memset(&lit, 0xff, sizeof lit);
    vk_panel_text(&panel, &lit, text);
    if (vk_panel_spell(&panel, "1.8", &lit, &error))
        REQUIRE(vk_panel_shows(&panel, &lit, "1.8"));
    return 0;
}
