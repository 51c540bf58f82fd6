/* vksim parts: the parts, and each one's limits with their sources. */
#include "base/text.h"
#include "cli/cli.h"
#include "config/config.h"
#include "report/text_picture.h"

#include <math.h>
#include <stdlib.h>

static void list_parts(void)
{
    for (size_t i = 0; i < vk_part_count; i++)
        printf("%-13s %s\n", vk_parts[i].name, vk_parts[i].summary);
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

vk_exit vk_cmd_parts(int argc, const char **argv)
{
    char *vdd = NULL;
    const struct poptOption options[] = {
        {"vdd", 0, POPT_ARG_STRING, &vdd, 0, "show the limits at this supply (3.3V)", "V"},
        POPT_TABLEEND,
    };
    vk_exit status;
    poptContext context = vk_cli_parse(
        argc, argv, options,
        "[PART] [OPTION...]\nLists the parts, or one part's limits with their sources.\n", &status);
    if (context) {
        vk_error error;
        const char *name = poptGetArg(context), *extra = poptGetArg(context);
        if (!name)
            list_parts();
        else if (extra ? !vk_fail(&error, "parts takes one part, but got %s too", extra)
                       : !show_part(name, vdd, &error))
            status = vk_cli_refuse(&error);
        poptFreeContext(context);
    }
    free(vdd);
    return status;
}
