/* The datasheets' tables. */
#include "base/file.h"
#include "base/text.h"
#include "support/model_host.h"

static vk_error error;

#define BYTES(literal)                                                                             \
    {                                                                                              \
        literal, sizeof(literal) - 1                                                               \
    }

Test(parts, a_near_miss_is_suggested_and_a_far_one_gets_the_list)
{
    cr_assert(vk_part_find("VKL128", &error) && vk_part_find("I2C_fast", &error));
    cr_assert_null(vk_part_find("vkl12", &error));
    assert_contains(error.text, "vkl12: did you mean vkl128?");
    cr_assert_null(vk_part_find("ssd1306", &error));
    assert_contains(error.text, "expected one of vk1024b, vk1072d");
    cr_assert(vk_part_find_check(vk_part_find("vk1024b", &error), "T_R", &error) ==
              VK_T_RISE_3WIRE);
    cr_assert(vk_part_find_check(vk_part_find("vkl128", &error), "t_r", &error) == VK_T_RISE_I2C);
}
