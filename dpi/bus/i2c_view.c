#include "bus/i2c_view.h"

void vk_i2c_view_follow(vk_i2c_view *view, const vk_rc *rc, vk_edge wire, bool settled)
{
    for (unsigned line = 0; line < VK_COUNT(view->of); line++) {
        bool high = wire.pins >> line & 1;
        if (settled) {
            view->of[line].line = vk_rc_settled(rc, wire.at, high);
            view->of[line].arrives = wire.at;
        }
        if (view->of[line].arrives <= wire.at)
            view->of[line].seen = view->of[line].line.high;
        if (view->of[line].line.high == high)
            continue;
        view->of[line].arrives = vk_rc_shape(rc, &view->of[line].line, wire.at, high).arrived;
        if (view->of[line].arrives <= wire.at)
            view->of[line].seen = high;
    }
}

vk_pins vk_i2c_view_read(const vk_i2c_view *view, vk_time *wake)
{
    vk_pins seen = 0;
    for (unsigned line = 0; line < VK_COUNT(view->of); line++) {
        seen |= (vk_pins)view->of[line].seen << line;
        if (view->of[line].seen != view->of[line].line.high)
            *wake = vk_earlier(*wake, view->of[line].arrives);
    }
    return seen;
}
