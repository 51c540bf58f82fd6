#include "session/glass_text.h"

#include "config/panel_text.h"
#include "parts/findings.h"
#include "report/text_picture.h"

#include <string.h>

bool vk_glass_text(vk_model *model, vk_time now, char text[VK_PANEL_TEXT_MAX], vk_error *error)
{
    const vk_panel *panel = &vk_model_config(model)->panel;
    if (!panel->digits)
        return vk_fail(error, "text needs a panel file with digits");
    vk_panel_trimmed_text(panel, &vk_model_display(model, now)->lit, text);
    return true;
}

bool vk_glass_expect_text(vk_model *model, vk_time now, const char *expected, vk_error *error)
{
    const vk_config *config = vk_model_config(model);
    vk_pixels possible;
    char actual[VK_PANEL_TEXT_MAX], message[VK_MESSAGE_MAX];
    if (!vk_panel_spell(&config->panel, expected, &possible, error) ||
        !vk_glass_text(model, now, actual, error))
        return false;
    const vk_display *display = vk_model_display(model, now);
    if (vk_panel_shows(&config->panel, &display->lit, expected))
        return true;
    if (display->on)
        vk_print(message, sizeof message, "Expected \"%s\", but the glass shows \"%s\".\n",
                 expected, actual);
    else
        vk_print(message, sizeof message, "Expected \"%s\", but the display is off.\n", expected);
    size_t used = strlen(message);
    vk_draw_wrong_text(config->part, &config->panel, expected, &display->lit, message + used,
                       sizeof message - used);
    vk_model_finding(model, now, vk_finding_names[VK_FOUND_EXPECTATION], VK_FAILURE, message);
    return true;
}
