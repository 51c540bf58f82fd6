#include "qualify/recipe.h"

#include "base/text.h"
#include "bus/board.h"
#include "qualify/traffic.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Within every part's I_OL at every supply, and with the slowest rise within its C_b. */
#define PULLUP "3.3k"
#define SERIES "1k"

/* The row of "key=value", or NULL for one of the master's times. */
static const vk_setting *row_of(const char *setting)
{
    vk_error ignored;
    vk_label key = vk_label_of("%.*s", (int)strcspn(setting, "="), setting);
    for (const vk_setting *row = vk_settings; row->key; row++)
        if (vk_choose(key.text, &row->key, 1, sizeof *row, "setting", &ignored) == 0)
            return row;
    return NULL;
}

static const char *value_of(const char *setting)
{
    return strchr(setting, '=') + 1;
}

void vk_recipe_config(const vk_recipe *recipe, vk_config *config)
{
    vk_error ignored;
    vk_config_init(config, recipe->campaign->part, "");
    config->power_on_known = false;
    vk_config_set(config, "vdd", vk_show_number(recipe->vdd, 4).text, &ignored);
    for (const char *const *each = recipe->campaign->settings; *each; each++)
        if (row_of(*each))
            vk_config_set(config, row_of(*each)->key, value_of(*each), &ignored);
}

/* A quotation mark would end the text, and a line's end the statement. */
static void write_text(FILE *out, const char *text)
{
    for (size_t length; *text; text += length ? length : 1) {
        length = vk_quote_length(text);
        fputc(length ? '\'' : *text == '\n' || *text == '\r' ? ' ' : *text, out);
    }
}

static void write_own_board(FILE *out, const vk_recipe *recipe, vk_config *config)
{
    vk_error ignored;
    bool i2c = config->part->bus == VK_BUS_I2C;
    const char *key = i2c ? "pullup" : "series", *ohms = i2c ? PULLUP : SERIES;
    config->board.pullup_ohms = config->board.series_ohms = 0;
    vk_config_set(config, key, ohms, &ignored);
    double picofarads = recipe->rise_ns * 1e3 /
                        (vk_slope_constants(config->part->bus) * vk_board_rise_ohms(config));
    fprintf(out, "%s %s\ncapacitance %spF\n", key, ohms,
            vk_show_number(floor(picofarads * 10) / 10, 1).text);
}

static void write_waiver(FILE *out, const char *id, const char *reason)
{
    fprintf(out, "waive %s \"", id);
    write_text(out, reason);
    fputs("\"\n", out);
}

static void write_settings(FILE *out, const vk_recipe *recipe)
{
    const vk_campaign *campaign = recipe->campaign;
    fprintf(out, "part %s\nclock %sMHz\nvdd %sV\n", campaign->part->name,
            vk_show_number(recipe->clock_hz / 1e6, 6).text, vk_show_number(recipe->vdd, 4).text);
    for (const char *const *each = campaign->settings; *each; each++) {
        const vk_setting *row = row_of(*each);
        if (row &&
            (strcmp(row->key, "powered") == 0 ||
             (recipe->rise_ns && vk_is_any(row->key, VK_LIST("pullup", "series", "capacitance")))))
            continue;
        fprintf(out, "%s ", row ? row->key : "timing");
        write_text(out, row ? value_of(*each) : *each);
        fputc('\n', out);
    }
    for (const vk_waiver *each = campaign->waivers;
         each < campaign->waivers + campaign->waiver_count; each++)
        write_waiver(out, each->id, each->reason);
}

/* Of a seed's first two vectors, one has each end of the window. */
static void write_answer_time(FILE *out, const vk_recipe *recipe, const vk_config *config)
{
    const char *const *left_out = recipe->campaign->left_out;
    bool early = recipe->theme <= VK_WITH_RESETS && (recipe->seed + recipe->theme) % 2 == 0;
    if (config->part->bus != VK_BUS_I2C || config->t_aa_given)
        return;
    if (left_out[VK_EARLY_ANSWER] && left_out[VK_LATE_ANSWER])
        fprintf(out, "t_aa %lldns\n", (long long)(config->t_aa / VK_NS(2)));
    else if (left_out[VK_LATE_ANSWER] || (early && !left_out[VK_EARLY_ANSWER]))
        fputs("t_aa 0\n", out);
}

char *vk_recipe_write(const vk_recipe *recipe)
{
    char *text = NULL;
    size_t size = 0;
    vk_config config;
    FILE *out = open_memstream(&text, &size);
    if (!out)
        return NULL;
    vk_recipe_config(recipe, &config);
    write_settings(out, recipe);
    if (recipe->rise_ns)
        write_own_board(out, recipe, &config);
    if (recipe->theme != VK_FOR_A_PROOF) {
        write_answer_time(out, recipe, &config);
        fputs("powered yes\n\n", out);
        vk_write_traffic(out, recipe, &config);
    } else if (recipe->campaign->left_out[VK_STRETCH]) {
        write_waiver(out, vk_situations[VK_STRETCH].id, recipe->campaign->left_out[VK_STRETCH]);
    }

    if (fclose(out) == 0)
        return text;
    free(text);
    return NULL;
}
