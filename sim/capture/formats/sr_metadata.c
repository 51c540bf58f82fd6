#include "capture/formats/sr_metadata.h"

#include "base/text.h"

#include <string.h>

static bool add_probe(vk_signals *signals, const char *number, int64_t first, const char *name,
                      vk_error *error)
{
    int64_t probe;
    return vk_parse_integer(number, first, 8 * (int64_t)VK_SR_MAX_UNIT, &probe, error) &&
           vk_signals_add(signals, vk_span_of(name), 1, (uint64_t)(probe - first), error);
}

static bool add_analog(vk_signals *signals, const char *number, const char *name, vk_error *error)
{
    int64_t channel;
    return vk_parse_integer(number, 1, 16 * (int64_t)VK_SR_MAX_UNIT, &channel, error) &&
           vk_signals_add_volts(signals, vk_span_of(name), (uint64_t)channel, error);
}

static bool set(vk_sr_metadata *metadata, vk_signals *signals, const char *key, const char *value,
                vk_error *error)
{
    if (strcmp(key, "capturefile") == 0) {
        if (*metadata->capture_file)
            return vk_fail(error, "the session holds several devices: save one by itself");
        vk_print(metadata->capture_file, sizeof metadata->capture_file, "%s", value);
    } else if (strcmp(key, "unitsize") == 0) {
        int64_t unit;
        if (!vk_parse_integer(value, 1, VK_SR_MAX_UNIT, &unit, error))
            return false;
        metadata->unit = (size_t)unit;
    } else if (strcmp(key, "samplerate") == 0) {
        bool unknown = vk_is_any(value, VK_LIST("0", "0 Hz")); /* as sigrok says it */
        return unknown || vk_parse_sample_rate(value, &metadata->sample_hz, error);
    } else if (strncmp(key, "probe", 5) == 0) {
        return add_probe(signals, key + 5, !metadata->dsview, value, error);
    } else if (!metadata->dsview) {
        return strncmp(key, "analog", 6) != 0 || add_analog(signals, key + 6, value, error);
    } else if (strcmp(key, "total samples") == 0) {
        return vk_parse_integer(value, 1, INT64_MAX, &metadata->samples, error);
    } else if (strcmp(key, "total blocks") == 0) {
        return vk_parse_integer(value, 1, INT32_MAX, &metadata->blocks, error);
    } else if (strcmp(key, "device mode") == 0) {
        return vk_parse_integer(value, 0, INT32_MAX, &metadata->mode, error);
    }
    return true;
}

static bool read_line(char *line, vk_sr_metadata *metadata, vk_signals *signals, vk_error *error)
{
    line = vk_trim(line, " \t");
    if (!*line || strchr("#;[", *line))
        return true;
    char *equals = strchr(line, '=');
    if (!equals)
        return vk_fail(error, "expected key=value, not \"%.40s\"", line);
    *equals = '\0';
    const char *key = vk_trim(line, " \t");
    return set(metadata, signals, key, vk_trim(equals + 1, " \t"), error) ||
           vk_fail(error, "%.40s: %.1000s", key, error->text);
}

bool vk_sr_metadata_parse(const void *bytes, size_t size, vk_sr_metadata *metadata,
                          vk_signals *signals, vk_error *error)
{
    const char *title = metadata->dsview ? "header" : "metadata";
    vk_text text;
    if (!vk_text_decode(&text, bytes, size, title, error))
        return false;
    bool ok = true;
    for (char *line; ok && (line = vk_text_line(&text));)
        ok = read_line(line, metadata, signals, error) || vk_fail_at(error, title, text.line);
    vk_text_free(&text);
    return ok;
}
