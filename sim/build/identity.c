#include "build/identity.h"

#include "base/text.h"
#include "home/home.h"
#include "report/document.h"

#include <stdlib.h>

static bool add_own_source(json_t *sources, vk_host host, vk_error *error)
{
    char home[VK_PATH_MAX];
    vk_label path = vk_label_of("rtl/%s.sv", vk_host_modules[host]);
    vk_content content;
    if (!vk_home_path(VK_HOME_DATA, home, error) ||
        !vk_content_load(&content, home, path.text, VK_TEXT_MAX_BYTES, error))
        return false;
    json_array_append_new(sources, json_pack("{ss ss}", "path", path.text, "sha256",
                                             vk_digest_of(content.bytes, content.size).hex));
    free(content.bytes);
    return true;
}

json_t *vk_design_identity(const vk_master *master, vk_host host, const char *revision,
                           vk_error *error)
{
    json_t *design = json_object(), *sources = json_array();
    vk_doc_set_text(design, "name", master ? master->top : vk_host_modules[host]);
    vk_doc_set_text(design, "revision", revision);
    json_object_set_new(design, "sources", sources);
    if (master || add_own_source(sources, host, error))
        return design;
    json_decref(design);
    return NULL;
}
