/* docs/examples/ice40 before the VKL128 model. */
#include "config/panel_text.h"
#include "rtl/simulate.h"

#include <stdlib.h>

Test(ice40_example, shows_each_tenth_of_a_second)
{
    vk_error error;
    vk_config config = config_for("vkl128");
    cr_assert(vk_panel_load(&config.panel, "panels/vkl128-7seg.panel", config.part, &error));
    vk_model *model = model_of(&config);
    vk_model_pins(model, 0, VK_SCL | VK_SDA);

    const char *line = simulate("counter_tb +cycles=115000");
    for (int tenths = 0; tenths <= 11; tenths++) {
        vk_time midway = VK_MS(100 * tenths + 50);
        for (; *line != 'f' && VK_US(10) * strtol(line, NULL, 10) < midway; line = next_line(line))
            vk_model_pins(model, VK_US(10) * strtol(line, NULL, 10),
                          (vk_pins)strtol(strchr(line, ' '), NULL, 10));
        const char *text = text_of("%03d.%d", tenths / 10, tenths % 10);
        cr_assert(vk_panel_shows(&config.panel, &vk_model_display(model, midway)->lit, text),
                  "it does not show %s", text);
    }
    cr_assert_eq(vk_model_finish(model, VK_MS(1200))->verdict, VK_VERDICT_PASS);
    vk_model_destroy(model);
}
