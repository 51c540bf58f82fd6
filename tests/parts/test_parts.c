/* The datasheets' tables. */
#include "base/text.h"
#include "support/model_host.h"

static vk_error error;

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

static const vk_part *part_of(const char *name)
{
    const vk_part *part = vk_part_find(name, &error);
    cr_assert(part, "%s", error.text);
    return part;
}

Test(parts, a_sibling_with_no_known_pin_out_names_the_part_to_start_from)
{
    cr_assert_null(vk_part_find("VKL076", &error));
    assert_contains(error.text, "take the part vkl128, and state which SEGs are bonded with segs");
    for (size_t i = 0; i < vk_sibling_count; i++)
        cr_assert(vk_segs_count(vk_part_segs(part_of(vk_siblings[i].start_from))) >=
                  strtol(vk_siblings[i].size, NULL, 10));
}

Test(parts, a_borrowed_limit_names_the_relatives_document)
{
    assert_text(vk_part_limit(part_of("vk1128c"), VK_T_SU, 3).source,
                "VK1024B Rev.1.3 §6.3, borrowed");
    assert_text(vk_part_limit(part_of("ht16c21"), VK_T_LOW, 3).source, "HT16C21 Rev.1.00 p. 7");
    assert_text(vk_part_limit(part_of("ht16c21"), VK_V_IL, 3).source,
                "HT16C24A Rev.1.00 p. 8, borrowed");
}

Test(parts, exactly_those_without_their_own_whole_datasheet_say_what_they_borrow)
{
    const char *borrowers = "";
    for (const vk_part *part = vk_parts; vk_part_has_glass(part); part++) {
        host *h = host_new(part->name);
        if (!finding_of(h, "borrowed"))
            continue;
        borrowers = text_of("%s %s", borrowers, part->name);
        assert_found(h, "borrowed", text_of("%.*s", (int)strcspn(part->lender, " "), part->lender));
    }
    assert_text(borrowers, " vk1128c ht16c21 ht16c23 vk2c21a vk2c23a vk2c24a ht16c22 vk2c22a "
                           "vk2c22b bu9792 vkl060 vkl144");
}

Test(parts, a_low_supply_warns_only_where_the_bus_is_not_timed_for_it)
{
    const char *warning = "";
    for (const vk_part *part = vk_parts; vk_part_has_glass(part); part++) {
        host *h = host_new(part->name);
        host_set(h, "vdd", "2.8V");
        if (finding_of(h, "low-supply"))
            warning = text_of("%s %s", warning, part->name);
    }
    assert_text(warning,
                " vk1024b vk1072d vk2c24b vkl128 ht1621 ht1622 vk1128c vk2c24a vkl060 vkl144");
}

Test(parts, every_glass_can_be_loaded)
{
    for (const vk_part *part = vk_parts; vk_part_has_glass(part); part++)
        cr_assert(part->strength && part->strength_source && part->input_source &&
                      (part->vlcd_ohms > 0 || !part->strength->bare_ladder),
                  "%s", part->name);
}

/* The drop over the least current at 3 V, and over the typical one at 5 V: COM, then SEG. */
Test(parts, the_outputs_are_as_strong_as_the_dc_tables_say)
{
    static const struct {
        const char *part;
        double weak_3v[4], typical_5v[4];
    } rows[] = {
        {"ht1621", {3750, 3750, 5000, 7500}, {2000, 2500, 2500, 5000}},
        {"ht1622", {20000, 20000, 20000, 50000}, {2500, 5556, 3333, 12500}},
        {"ht16c24", {1200, 2143, 1200, 2143}, {625, 1000, 625, 1000}},
        {"ht16c22", {1200, 2143, 1200, 2143}, {625, 1000, 625, 1000}},
        {"bu9796", {3000, 3000, 3000, 3000}, {3000, 3000, 3000, 3000}},
        {"pcf8576", {5000, 5000, 7500, 7500}, {5000, 5000, 7500, 7500}},
    };
    for (size_t i = 0; i < VK_COUNT(rows); i++) {
        for (int column = 0; column < 2; column++) {
            vk_outputs at = part_of(rows[i].part)
                                ->strength->at[column][column ? VK_DRIVE_TYPICAL : VK_DRIVE_WEAK];
            double ohms[] = {at.com.sink, at.com.source, at.seg.sink, at.seg.source};
            for (size_t pin = 0; pin < VK_COUNT(ohms); pin++)
                assert_near(ohms[pin], (column ? rows[i].typical_5v : rows[i].weak_3v)[pin], 0.5);
        }
    }
}
