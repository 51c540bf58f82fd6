#include "report/result_json.h"

#include "log/slopes.h"
#include "report/glass_json.h"
#include "report/trace_excerpt.h"

#include <math.h>

enum { TIGHT_PERCENT = 5, MOST_DECIMALS = 12 };

/* 1 ps, 1 mHz, 0.1 mV, 0.1 µA; finer where that would round a violation onto its limit. */
static int decimals_of(const vk_check *check, vk_unit unit)
{
    int decimals = unit == VK_UNIT_V || unit == VK_UNIT_MA ? 4 : 3;
    while (check->status > VK_PASS && check->margin < 0 &&
           -check->margin * pow(10, decimals) < 0.999 && decimals < MOST_DECIMALS)
        decimals++;
    return decimals;
}

/* Of the nearer limit; or of the window, where that is a narrow tolerance. A level that is the
 * supply itself moves with it, so being on that limit is no risk. */
static double margin_percent(const vk_check *check, vk_check_id id, double vdd)
{
    const vk_limit *limit = &check->limit;
    bool near_max =
        isnan(limit->min) || fabs(limit->max - check->worst) < fabs(limit->min - check->worst);
    double bound = fabs(near_max ? limit->max : limit->min), window = limit->max - limit->min;
    double whole = window < bound / 5 ? window : bound;
    bool is_supply = (id == VK_V_IH || id == VK_LCD_VOP) && near_max && check->margin == 0 &&
                     fabs(check->worst - vdd) < 1e-6;
    return whole > 0 && !is_supply && vk_checks[id].unit != VK_UNIT_NONE
               ? 100 * check->margin / whole
               : (double)NAN;
}

static const char *group_of(vk_check_id id)
{
    return id < VK_T_OFF ? "bus" : id < VK_LCD_LEVELS ? "board" : "glass";
}

static json_t *histogram_of(const vk_check *check)
{
    json_t *bins = json_array();
    for (size_t bin = 0; bin < VK_HISTOGRAM_BINS; bin++) {
        if (check->histogram[bin])
            json_array_append_new(
                bins, json_pack("[ooI]", vk_doc_new_number(vk_check_bin_floor(check, bin), 6),
                                vk_doc_new_number(vk_check_bin_floor(check, bin + 1), 6),
                                (json_int_t)check->histogram[bin]));
    }
    return bins;
}

/* Times count from the start of the worst interval, which keeps them exact late in a long run. */
static json_t *edges_of(const vk_check *check, int lines)
{
    json_t *edges = json_array();
    for (size_t i = 0; i < check->edge_count; i++) {
        vk_pins pins = check->edges[i].pins;
        char levels[VK_MAX_LINES + 1] = "";
        for (int line = 0; line < lines; line++)
            levels[line] =
                "01xx"[(pins >> line & 1) | (pins >> (line + VK_UNKNOWN_SHIFT) & 1) << 1];
        vk_time at = check->edges[i].at < -VK_TIME_MAX ? check->from : check->edges[i].at;
        json_array_append_new(edges, json_pack("[os]", vk_doc_new_time(at - check->from), levels));
    }
    return edges;
}

static void add_samples(json_t *out, const vk_check *check, vk_check_id id, const vk_config *config)
{
    double percent = margin_percent(check, id, config->vdd);
    if (isfinite(percent))
        json_object_set_new(out, "margin_percent", vk_doc_new_number(percent, 4));
    if (check->status == VK_PASS && percent < TIGHT_PERCENT)
        json_object_set_new(out, "tight", json_true());
    if (check->undecided)
        vk_doc_add(out, "undecided", (long long)check->undecided);
    if (check->status == VK_UNDECIDED && check->deciding_hz > 0)
        json_object_set_new(out, "deciding_hz", vk_doc_new_number(check->deciding_hz, 0));
    if (check->doubt > 0)
        json_object_set_new(out, "doubt", vk_doc_new_number(check->doubt, 4));
    vk_doc_set_text(out, "where", check->where);
    json_object_set_new(out, "from_ns", vk_doc_new_time(check->from));
    json_object_set_new(out, "histogram", histogram_of(check));
    if (check->edge_count)
        json_object_set_new(out, "edges", edges_of(check, vk_part_lines(config->part)));
}

static json_t *describe_check(const vk_check *check, vk_check_id id, const vk_config *config)
{
    const vk_check_info *info = &vk_checks[id];
    int decimals = decimals_of(check, info->unit);
    json_t *out =
        json_pack("{ss ss ss so so so so sI sI so so ss ss ss}", "id", info->name, "status",
                  vk_status_name(check->status), "unit", vk_unit_name(info->unit), "min",
                  vk_doc_new_number(check->limit.min, decimals), "max",
                  vk_doc_new_number(check->limit.max, decimals), "worst",
                  vk_doc_new_number(check->worst, decimals), "margin",
                  vk_doc_new_number(check->margin, decimals), "count", (json_int_t)check->count,
                  "violations", (json_int_t)check->violations, "at_ns",
                  vk_doc_new_time(check->count ? check->at : VK_NEVER), "source",
                  vk_doc_new_text(check->limit.source), "basis", vk_basis_name(check->limit.basis),
                  "title", info->title, "group", group_of(id));
    if (check->proved)
        json_object_set_new(out, "proved", json_true());
    vk_doc_set_text(out, "message", check->message);
    if (check->status > VK_UNDECIDED)
        vk_doc_set_text(out, "advice", check->advice);
    if (check->status == VK_NOT_MEASURED)
        vk_doc_set_text(out, "needs", info->needs);
    if (check->status == VK_WAIVED)
        vk_doc_set_text(out, "waiver", check->waiver);
    if (check->count)
        add_samples(out, check, id, config);
    return out;
}

static json_t *describe_finding(const vk_finding *finding)
{
    json_t *out = json_pack("{so ss so so sI}", "id", vk_doc_new_text(finding->id), "severity",
                            vk_severity_name(finding->severity), "at_ns",
                            vk_doc_new_time(finding->at), "message",
                            vk_doc_new_text(finding->message), "count", (json_int_t)finding->count);
    vk_doc_set_text(out, "waiver", finding->waiver);
    return out;
}

static void add_setting(json_t *settings, const char *key, double value, vk_unit unit)
{
    if (value > 0)
        vk_doc_set_text(settings, key, vk_show(value, unit).text);
}

/* What was stated, under the keys of vk_config_set. */
static json_t *describe_settings(const vk_config *config)
{
    const vk_board *board = &config->board;
    json_t *settings = json_object();
    add_setting(settings, "host", board->host_v, VK_UNIT_V);
    add_setting(settings, "pullup", board->pullup_ohms, VK_UNIT_OHM);
    add_setting(settings, "capacitance", board->farads, VK_UNIT_FARAD);
    add_setting(settings, "series", board->series_ohms, VK_UNIT_OHM);
    add_setting(settings, "vlcd", board->vlcd_v, VK_UNIT_V);
    add_setting(settings, "vlcd_resistor", board->vlcd_ohms, VK_UNIT_OHM);
    add_setting(settings, "oscin", board->oscin_hz, VK_UNIT_HZ);
    if (config->corner != VK_CORNER_TYPICAL)
        vk_doc_set_text(settings, "oscillator", config->corner == VK_CORNER_SLOW ? "slow" : "fast");
    if (config->oscillator_scale != 1)
        add_setting(settings, "oscillator_scale", config->oscillator_scale, VK_UNIT_NONE);
    if (config->part->bus == VK_BUS_I2C && !config->capture)
        vk_doc_set_text(settings, "t_aa", vk_show((double)config->t_aa / 1000, VK_UNIT_NS).text);
    vk_doc_set_text(settings, "panel", config->panel.name);
    if (config->ram_seed)
        json_object_set_new(settings, "ram_seed",
                            json_sprintf("%llu", (unsigned long long)config->ram_seed));
    return settings;
}

/* The time constants of a board's rising and falling edges, for the diagrams. A capture's times are
 * already those of the real thresholds. */
static void add_slopes(json_t *chip, const vk_result *result)
{
    vk_bus bus = result->config.part->bus;
    const vk_check *rise = &result->checks[vk_slope_check(bus, true)];
    const vk_check *fall = &result->checks[vk_slope_check(bus, false)];
    double taus = vk_slope_constants(bus);
    VK_EACH (check, chip, "checks")
        if (rise->count && !result->config.capture && vk_doc_has(check, "edges"))
            json_object_set_new(check, "tau_ns",
                                json_pack("[oo]", vk_doc_new_number(rise->worst / taus, 3),
                                          vk_doc_new_number(fall->worst / taus, 3)));
}

json_t *vk_describe_chip(const vk_result *result)
{
    const vk_config *config = &result->config;
    const vk_part *part = config->part;
    json_t *checks = json_array(), *findings = json_array();
    for (vk_check_id id = 0; id < VK_CHECK_COUNT; id++) {
        if (!result->checks[id].limit.applies)
            continue;
        json_t *check = describe_check(&result->checks[id], id, config);
        json_t *trace = result->checks[id].count ? vk_describe_trace(result, id) : NULL;
        if (trace)
            json_object_set_new(check, "trace", trace);
        json_array_append_new(checks, check);
    }
    for (size_t i = 0; i < result->finding_count; i++)
        json_array_append_new(findings, describe_finding(&result->findings[i]));

    json_t *chip =
        json_pack("{so ss so ss ss ss ss so so so}", "name", vk_doc_new_text(config->name), "part",
                  part->name, "vdd", vk_doc_new_number(config->vdd, 4), "verdict",
                  vk_verdict_name(result->verdict), "title", part->title, "datasheet",
                  part->datasheet, "bus", part->bus == VK_BUS_I2C ? "i2c" : "3-wire", "settings",
                  describe_settings(config), "checks", checks, "findings", findings);
    add_slopes(chip, result);
    if (config->probed)
        json_object_set_new(chip, "probed", json_true());
    if (config->proof)
        json_object_set_new(chip, "proof", json_true());
    json_object_set_new(chip, "traffic",
                        json_pack("{sI sI sI so}", "edges", (json_int_t)result->edges, "transfers",
                                  (json_int_t)result->transfers, "reached",
                                  (json_int_t)result->transfers_reached, "end_ns",
                                  vk_doc_new_time(result->end)));
    if (!isnan(result->pullup_min_ohms) || !isnan(result->pullup_max_ohms))
        json_object_set_new(chip, "pullup_ohms",
                            json_pack("{so so}", "min",
                                      vk_doc_new_number(ceil(result->pullup_min_ohms), 0), "max",
                                      vk_doc_new_number(floor(result->pullup_max_ohms), 0)));
    if (!vk_part_has_glass(part) || config->proof)
        json_object_set_new(chip, "display", json_null());
    else
        vk_describe_glass(chip, result);
    return chip;
}
