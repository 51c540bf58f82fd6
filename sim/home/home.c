#include "home/home.h"

#include "base/text.h"
#include "digest/digest.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* From the root of an install, and of a checkout. NULL is the user's cache. */
static const char *const layouts[][VK_HOME_CACHE + 1] = {
    {"/share/vksim", "/lib", NULL},
    {"", "/build", "/build/cache"},
};

/* The root lies above the command: one folder up from bin/ and build/, two from build/tests/. */
static const char *const *find_root(char root[VK_PATH_MAX], vk_error *error)
{
    char command[VK_PATH_MAX] = "";
    if (readlink("/proc/self/exe", command, sizeof command - 1) < 0)
        return vk_fail_null(error, "cannot tell where the command is: /proc/self/exe: %s",
                            strerror(errno));
    vk_print(root, VK_PATH_MAX, "%s", command);
    for (int up = 0; up < 3 && strrchr(root, '/'); up++) {
        *strrchr(root, '/') = '\0';
        for (size_t i = 0; up > 0 && i < VK_COUNT(layouts); i++)
            if (access(vk_path_of("%s%s/dpi/sv/vkl128.sv", root, layouts[i][VK_HOME_DATA]).text,
                       F_OK) == 0)
                return layouts[i];
    }
    return vk_fail_null(
        error,
        "%s cannot find its files in ../share/vksim: install it with 'make install', "
        "or link to it rather than copying it",
        command);
}

static bool is_plain(const char *path)
{
    for (; *path; path++)
        if ((unsigned char)*path <= ' ' || strchr("\177!\"#$%&'()*:;<=>?[\\]^`{|}", *path))
            return false;
    return true;
}

/* A folder in /tmp, where the name is anyone's to take first. */
static bool private_folder(const char *base, char path[VK_PATH_MAX], vk_error *error)
{
    if (!base || base[0] != '/' || !is_plain(base))
        base = "/tmp";
    vk_print(path, VK_PATH_MAX, "%s/vksim-%lu", base, (unsigned long)getuid());
    struct stat info;
    if ((mkdir(path, 0700) != 0 && errno != EEXIST) || lstat(path, &info) != 0)
        return vk_fail(error, "cannot make %s: %s", path, strerror(errno));
    if (!S_ISDIR(info.st_mode) || info.st_uid != getuid() || (info.st_mode & 022))
        return vk_fail(error, "%s is not yours alone: set VKSIM_CACHE to a path without spaces",
                       path);
    return true;
}

static bool user_cache(char path[VK_PATH_MAX], vk_error *error)
{
    const char *cache = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    if (cache && cache[0] == '/')
        return vk_path_join(path, cache, "vksim", error);
    if (home && home[0] == '/')
        return vk_path_join(path, home, ".cache/vksim", error);
    return private_folder(getenv("TMPDIR"), path, error);
}

static bool absolute(const char *name, char path[VK_PATH_MAX], vk_error *error)
{
    char here[VK_PATH_MAX];
    if (name[0] == '/') {
        vk_print(path, VK_PATH_MAX, "%s", name);
        return true;
    }
    if (!getcwd(here, sizeof here))
        return vk_fail(error, "cannot name the current folder: %s", strerror(errno));
    return vk_path_join(path, here, name, error);
}

bool vk_home_path(vk_home which, char path[VK_PATH_MAX], vk_error *error)
{
    const char *chosen = getenv("VKSIM_CACHE");
    if (which == VK_HOME_CACHE && chosen && chosen[0])
        return absolute(chosen, path, error);
    const char *const *homes = find_root(path, error);
    if (!homes)
        return false;
    if (!homes[which])
        return user_cache(path, error);
    vk_append(path, VK_PATH_MAX, "%s", homes[which]);
    return true;
}

/* In the cache, or else in /tmp/vksim-<uid>. */
bool vk_plain_folder_for(const char *owner, char path[VK_PATH_MAX], vk_error *error)
{
    char cache[VK_PATH_MAX], base[VK_PATH_MAX];
    if (!vk_home_path(VK_HOME_CACHE, cache, error))
        return false;
    /* make goes by the real path, whatever links led to it. */
    bool usable = vk_make_folder(cache, error) && realpath(cache, base) && is_plain(base) &&
                  access(base, W_OK) == 0;
    vk_path name = vk_path_of("paths/%.16s", vk_digest_of(owner, strlen(owner)).hex);
    return (usable || private_folder(getenv("TMPDIR"), base, error)) &&
           vk_path_join(path, base, name.text, error) && vk_make_folder(path, error);
}

static bool link_to(const char *target, const char *path, vk_error *error)
{
    /* Asked in this order, a link that another run is just making is not taken for damaged. */
    struct stat about;
    if (lstat(path, &about) == 0 && !vk_same_file(path, target))
        remove(path);
    return symlink(target, path) == 0 || vk_same_file(path, target) ||
           vk_fail(error, "cannot make the link %s: %s", path, strerror(errno));
}

bool vk_plain_home(vk_home which, char path[VK_PATH_MAX], vk_error *error)
{
    char home[VK_PATH_MAX], folder[VK_PATH_MAX];
    if (!vk_home_path(which, home, error))
        return false;
    if (is_plain(home))
        return absolute(home, path, error);
    return vk_plain_folder_for(home, folder, error) && vk_path_join(path, folder, "home", error) &&
           link_to(home, path, error);
}

bool vk_short_path(const char *target, char path[VK_PATH_MAX], vk_error *error)
{
    if (strlen(target) <= VK_SHORT_PATH)
        return absolute(target, path, error);
    if (!private_folder("/tmp", path, error))
        return false;
    vk_append(path, VK_PATH_MAX, "/%.10s", vk_digest_of(target, strlen(target)).hex);
    return link_to(target, path, error);
}
