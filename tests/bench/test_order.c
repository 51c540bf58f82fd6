/* The order that `vksim run` hands a bench. */
#include "bench/order.h"
#include "support/support.h"

#include <stdio.h>

static vk_order got;
static vk_vector vector;
static vk_error error;

#define CONTENT(literal) ((vk_content){(char[]){literal}, sizeof(literal) - 1})

static bool hand_over(vk_order order)
{
    FILE *stream = tmpfile();
    order.described = json_pack("{ss}", "input", "v.vec");
    cr_assert(vk_order_write(&order, stream, &error), "%s", error.text);
    json_decref(order.described);
    rewind(stream);
    bool taken = vk_order_read(&got, &vector, stream, &error);
    fclose(stream);
    return taken;
}

Test(order, keeps_every_byte_of_a_path_and_of_a_text)
{
    char odd[256] = "";
    for (int byte = 1; byte < 256; byte++)
        odd[byte - 1] = (char)byte;
    vk_content utf16 = CONTENT("\xFF\xFEp\0a\0r\0t\0 \0v\0k\0l\0"
                               "1\0"
                               "2\0"
                               "8\0");
    cr_assert(
        hand_over((vk_order){{odd, utf16, .overrides = {"vdd=5V"}}, odd, odd, .no_skip = true}),
        "%s", error.text);
    cr_assert_str_eq(got.source.path, odd);
    cr_assert_str_eq(got.title, odd);
    cr_assert_str_eq(got.folder, odd);
    cr_assert_str_eq(vector.config.part->name, "vkl128");
    cr_assert(vector.config.vdd == 5 && vector.config.no_skip && !got.waves);
}

Test(order, has_the_panel_that_was_checksummed_whatever_its_file_holds_now)
{
    const char *panel = write_scratch("my.panel", "duty 4\nbias 2\n");
    vk_vector_source source = {scratch("v.vec"), CONTENT("part vkl128\npanel my.panel\n"),
                               .panel_path = panel, .panel = CONTENT("duty 4\nbias 3\n")};
    cr_assert(hand_over((vk_order){source, .title = "v", .folder = "out"}), "%s", error.text);
    cr_assert_eq(vector.config.panel.bias, 3);
    cr_assert_str_eq(vector.config.panel.name, "my");
}

Test(order, of_another_build_says_to_make_again)
{
    static const char *const others[] = {"1.0.0", "{\"vksim\": \"0.9.0\"}"};
    for (size_t i = 0; i < VK_COUNT(others); i++) {
        FILE *stream = fopen(write_scratch("order", others[i]), "r");
        cr_assert_not(vk_order_read(&got, &vector, stream, &error));
        assert_contains(error.text, "libvksim-bench.a: run `make` again");
        fclose(stream);
    }
}
