#include "build/identity.h"

#include "base/command_line.h"
#include "base/text.h"
#include "home/home.h"
#include "report/document.h"

#include <stdlib.h>

static void add_source(json_t *design, const char *path, const vk_content *content)
{
    json_array_append_new(json_object_get(design, "sources"),
                          json_pack("{so ss}", "path", vk_doc_new_text(path), "sha256",
                                    vk_digest_of(content->bytes, content->size).hex));
}

static json_t *new_identity(const char *name, const char *revision)
{
    json_t *design = json_object();
    vk_doc_set_text(design, "name", name);
    vk_doc_set_text(design, "revision", revision);
    json_object_set_new(design, "sources", json_array());
    return design;
}

json_t *vk_own_identity(unsigned hosts, const char *revision, vk_error *error)
{
    char home[VK_PATH_MAX], name[128] = "";
    for (int host = 0; host <= VK_HOST_CONTROLLER; host++)
        if (hosts >> host & 1)
            vk_append(name, sizeof name, "%s%s", *name ? ", " : "", vk_host_modules[host]);
    json_t *design = new_identity(name, revision);
    bool ok = vk_home_path(VK_HOME_DATA, home, error);
    for (int host = 0; ok && host <= VK_HOST_CONTROLLER; host++) {
        vk_label path = vk_label_of("rtl/%s.sv", vk_host_modules[host]);
        vk_content content = {0};
        /* The controller has both masters in it. */
        if ((hosts & (1U << host | 1U << VK_HOST_CONTROLLER)) &&
            (ok = vk_content_load(&content, home, path.text, VK_TEXT_MAX_BYTES, error)))
            add_source(design, path.text, &content);
        free(content.bytes);
    }
    if (!ok)
        json_decref(design);
    return ok ? design : NULL;
}

json_t *vk_design_identity(const vk_master *master, vk_host host, const char *revision,
                           vk_error *error)
{
    if (!master)
        return vk_own_identity(1U << host, revision, error);
    json_t *design = new_identity(master->top, revision);
    for (size_t i = 0; i < master->source_count; i++)
        add_source(design, master->sources[i].path, &master->sources[i].content);
    char flags[1 << 16] = "";
    for (size_t i = 0; i < master->parameters.count; i++)
        vk_append_argument(flags, sizeof flags,
                           vk_path_of("-G%s", master->parameters.words[i]).text);
    for (size_t i = 0; i < master->defines.count; i++)
        vk_append_argument(flags, sizeof flags, vk_path_of("-D%s", master->defines.words[i]).text);
    vk_doc_set_text(design, "flags", flags);
    return design;
}
