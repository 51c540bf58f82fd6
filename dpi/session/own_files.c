#include "session/own_files.h"

#include "base/file.h"

#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const char *const vk_result_names[VK_FILE_COUNT + 1] = {
    "report.json",     "junit.xml",  "summary.md", "index.html",
    "transfers.jsonl", "waves.gtkw", "waves.fst",  "bench.log"};

enum { HEAD_BYTES = 512, FST_WRITER_AT = 74, FST_DATE_AT = 202 };

/* The very bytes with which every release begins each file, so a file that only mentions vksim, or
 * that another program has saved, is not taken for one. */
static const char *const marks[VK_FILE_COUNT][2] = {
    [VK_FILE_REPORT] = {"{\n \"schema\": %,\n \"verdict\": \"%\",\n \"vksim\": \"%\",\n \"title"},
    [VK_FILE_JUNIT] = {"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                       "<testsuites name=\"vksim\" tests=\"%\" failures=\"%\" errors=\"%\">"},
    [VK_FILE_SUMMARY] = {"<!-- vksim -->\n## %: "},
    [VK_FILE_PAGE] = {"<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                      "<meta name=\"generator\" content=\"vksim %\">\n"},
    [VK_FILE_TRANSFERS] = {"{\"t_ns\":%,\"address\":%,\"read\":%,\"acked\":%,\"bytes\":[",
                           "{\"t_ns\":%,\"bits\":\""},
    [VK_FILE_GTKW] = {"[*] vksim\n[dumpfile] \"/vksim/waves.fst\"\n"},
    [VK_FILE_LOG] = {VK_LOG_MARK},
};

/* A % in the mark stands for what comes before the mark's next character, within the line. */
static bool begins_with(const char *text, const char *mark)
{
    for (; mark && *mark; mark++) {
        if (*mark == '%')
            text += strcspn(text, (const char[]){mark[1], '\n', '\0'});
        else if (*text++ != *mark)
            return false;
    }
    return mark != NULL;
}

static bool has_mark(const char head[HEAD_BYTES], vk_result_file file)
{
    if (file == VK_FILE_FST)
        return !head[0] && begins_with(head + FST_WRITER_AT, "vksim ") &&
               strcmp(head + FST_DATE_AT, "-") == 0;
    return begins_with(head, marks[file][0]) || begins_with(head, marks[file][1]);
}

static bool has_own_report(const char *folder)
{
    for (vk_result_file file = VK_FILE_REPORT; file <= VK_FILE_PAGE; file++)
        if (vk_owner_of(folder, file) == VK_OURS)
            return true;
    return false;
}

vk_owner vk_owner_of(const char *folder, vk_result_file file)
{
    vk_path path = vk_path_in(folder, vk_result_names[file]);
    char head[HEAD_BYTES] = "";
    struct stat about;
    if (lstat(path.text, &about) != 0)
        return VK_ABSENT;
    int in = S_ISREG(about.st_mode) ? open(path.text, O_RDONLY | O_NONBLOCK | O_CLOEXEC) : -1;
    if (in < 0)
        return VK_FOREIGN;
    ssize_t size = read(in, head, sizeof head - 1);
    close(in);
    /* A run without transfers has no line to put a mark in. */
    if (size == 0 && file == VK_FILE_TRANSFERS)
        return has_own_report(folder) ? VK_OURS : VK_FOREIGN;
    return has_mark(head, file) ? VK_OURS : VK_FOREIGN;
}

/* "waves.fst.123.vksim-tmp", to which fstapi adds endings for files of its own. */
static bool is_temporary_of(const char *name, const char *result)
{
    size_t length = strlen(result);
    if (strncmp(name, result, length) != 0 || name[length] != '.')
        return false;
    const char *process = name + length + 1, *end = process + strspn(process, "0123456789");
    return end > process && (strcmp(end, ".vksim-tmp") == 0 || strcmp(end, ".vksim-tmp.hier") == 0);
}

bool vk_is_leftover(const char *name)
{
    /* Release 1.0.0 listed an unfinished run's vectors there. */
    static const char unfinished[] = ".vksim-unfinished.json";
    for (size_t file = 0; file < VK_FILE_COUNT; file++)
        if (is_temporary_of(name, vk_result_names[file]))
            return true;
    return strcmp(name, unfinished) == 0 || is_temporary_of(name, VK_MASTER_TRACE) ||
           (begins_with(name, VK_SPOOL_PREFIX) && strlen(name) == strlen(VK_SPOOL_PREFIX "XXXXXX"));
}
