/* vksim parts: the parts, and each one's limits with their sources. */
#include "cli/cli.h"
#include "config/config.h"
#include "config/panel_figures.h"
#include "report/text_picture.h"

#include <string.h>

static vk_label say_source(const vk_part *part)
{
    vk_label label = {"own"};
    if (!vk_part_has_glass(part))
        vk_print(label.text, sizeof label.text, "UM10204");
    else if (part->lender)
        vk_print(label.text, sizeof label.text, "%s %.*s",
                 vk_part_has_datasheet(part) ? "own, and" : "borrowed:",
                 (int)strcspn(part->lender, " "), part->lender);
    if (part->compared)
        vk_append(label.text, sizeof label.text, "; recorded");
    return label;
}

static void list_parts(void)
{
    printf("%-14s %-51s %s\n", "part", "", "datasheet");
    for (size_t i = 0; i < vk_part_count; i++)
        printf("%-14s %-51s %s\n", vk_parts[i].name, vk_parts[i].summary,
               say_source(&vk_parts[i]).text);
    puts("\nrecorded: its commands have been compared with a recording of a real chip. No other "
         "has.\n"
         "\nThe pin-out of these is not known. Start from the part that is named, and state the "
         "SEGs\n"
         "that are bonded, as in --segs '0..5 13..24':\n");
    for (const vk_sibling *part = vk_siblings; part < vk_siblings + vk_sibling_count; part++)
        printf("%-14s %-51s start from %s\n", part->name, part->size, part->start_from);
    puts("\n'vksim parts PART' lists a part's limits.");
}

/* printf pads by bytes, and µ takes two. */
static void print_cell(const char *text, int width)
{
    width -= vk_text_width(text);
    printf("%s%*s", text, width > 1 ? width : 1, "");
}

static void print_row(const char *id, const char *min, const char *max, const char *title,
                      const char *source)
{
    print_cell(id, 13);
    print_cell(min, 11);
    print_cell(max, 11);
    print_cell(title, 36);
    puts(source);
}

static void print_limit(const vk_check_info *check, vk_limit limit)
{
    static const char *const remarks[] = {
        [VK_BASIS_DATASHEET] = "",
        [VK_BASIS_TYPICAL] = " (typical only)",
        [VK_BASIS_ASSUMED] = " (assumed)",
        [VK_BASIS_PANEL] = "",
    };
    char source[128];
    vk_print(source, sizeof source, "%s%s", limit.source, remarks[limit.basis]);
    print_row(check->name, vk_show(limit.min, check->unit).text,
              vk_show(limit.max, check->unit).text, check->title, source);
}

static void print_pins(const vk_part *part)
{
    char segs[256], duties[64], biases[64];
    vk_segs_list(vk_part_segs(part), segs, sizeof segs);
    vk_list_ratios(part->duties, duties, sizeof duties);
    vk_list_ratios(part->biases, biases, sizeof biases);
    printf("SEG %s; duty %s; bias %s\n", segs, duties, biases);
}

static bool show_part(const char *name, const char *vdd, vk_error *error)
{
    const vk_part *part = vk_part_find(name, error);
    if (!part)
        return false;
    vk_config config;
    vk_config_init(&config, part, part->name);
    if (vdd && !vk_config_set(&config, "vdd", vdd, error))
        return false;
    printf("%s: %s\n", part->title, part->summary);
    if (part->segs)
        print_pins(part);
    if (part->borrowed)
        printf("Borrowed: %s.\n", part->borrowed);
    if (part->segs)
        printf("Compared with real silicon: %s.\n", part->compared ? part->compared : "nothing");
    printf("\nLimits at VDD = %s. One without a figure follows from the panel or the mode.\n\n",
           vk_show(config.vdd, VK_UNIT_V).text);
    print_row("check", "min", "max", "meaning", "source");
    for (vk_check_id id = 0; id < VK_CHECK_COUNT; id++) {
        vk_limit limit = vk_part_limit(part, id, config.vdd);
        if (limit.applies)
            print_limit(&vk_checks[id], limit);
    }
    return true;
}

vk_exit vk_cmd_parts(int argc, const char **argv, vk_error *error)
{
    char *vdd = NULL;
    const struct poptOption options[] = {
        {"vdd", 0, POPT_ARG_STRING, &vdd, 0, "show the limits at this supply (3.3V)", "V"},
        POPT_TABLEEND,
    };
    const char *usage =
        "[PART] [OPTION...]\nLists the parts, or one part's limits with their sources.\n";
    const char **names;
    if (!vk_cli_read(argc, argv, options, usage, &names, error))
        return VK_EXIT_BAD_INPUT;
    if (!names[0])
        list_parts();
    bool done =
        !names[0] || (names[1] ? vk_fail(error, "parts takes one part, but got %s too", names[1])
                               : show_part(names[0], vdd, error));
    return done ? VK_EXIT_PASS : VK_EXIT_BAD_INPUT;
}
