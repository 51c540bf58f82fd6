#include "support/support.h"

#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

/* Held in a list, so that LeakSanitizer reports only the product's leaks. */
typedef struct kept {
    struct kept *next;
    void *memory;
} kept;

static kept *all_kept;

static void *keep(void *memory)
{
    kept *node = malloc(sizeof *node);
    cr_assert(node && memory);
    *node = (kept){all_kept, memory};
    all_kept = node;
    return memory;
}

const char *text_of(const char *format, ...)
{
    char *text;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    cr_assert(length >= 0);
    return keep(text);
}

const char *project(const char *name)
{
    static char root[VK_PATH_MAX];
    if (!*root)
        cr_assert(getcwd(root, sizeof root));
    return text_of("%s/%s", root, name);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
    (void)status, (void)type, (void)place;
    return remove(path);
}

const char *scratch(const char *name)
{
    static const char *folder;
    if (!folder) {
        vk_error error;
        folder = project(text_of("build/scratch/%s/%s/%s", program_invocation_short_name,
                                 criterion_current_test->category, criterion_current_test->name));
        nftw(folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
        cr_assert(vk_make_folder(folder, &error), "%s", error.text);
    }
    return *name ? text_of("%s/%s", folder, name) : folder;
}

const char *write_scratch_bytes(const char *name, const void *bytes, size_t size)
{
    vk_error error;
    const char *path = scratch(name);
    const char *folder = text_of("%.*s", (int)(strrchr(path, '/') - path), path);
    cr_assert(vk_make_folder(folder, &error), "%s", error.text);
    FILE *file = fopen(path, "wb");
    cr_assert(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0, "%s", path);
    return path;
}

const char *write_scratch(const char *name, const char *text)
{
    return write_scratch_bytes(name, text, strlen(text));
}

static const char *read_all(FILE *file)
{
    fseek(file, 0, SEEK_END);
    size_t size = (size_t)ftell(file);
    rewind(file);
    char *text = keep(calloc(size + 1, 1));
    cr_assert(fread(text, 1, size, file) == size);
    fclose(file);
    return text;
}

const char *read_file(const char *path)
{
    FILE *file = fopen(path, "rb");
    cr_assert(file, "cannot read %s", path);
    return read_all(file);
}

json_t *read_json(const char *path)
{
    json_error_t error;
    json_t *document = json_load_file(path, 0, &error);
    cr_assert(document, "%s:%d: %s", path, error.line, error.text);
    return keep(document);
}

bool exists(const char *path)
{
    return access(path, F_OK) == 0;
}

outcome run_in(const char *folder, const char *const *argv)
{
    FILE *out = tmpfile();
    FILE *err = tmpfile();
    cr_assert(out && err);
    pid_t child = fork();
    cr_assert(child >= 0);
    if (child == 0) {
        dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
        dup2(fileno(out), STDOUT_FILENO);
        dup2(fileno(err), STDERR_FILENO);
        unsetenv("BXFI_MAP"); /* Criterion's, which would confuse a child that uses it too */
        if (!folder || chdir(folder) == 0)
            execvp(argv[0], (char *const *)argv);
        perror(argv[0]);
        _exit(127);
    }
    int status;
    cr_assert(waitpid(child, &status, 0) == child);
    return (outcome){WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
                     read_all(out), read_all(err)};
}

void assert_contains_at(const char *text, const char *part, const char *file, int line)
{
    cr_assert(text && strstr(text, part), "%s:%d: \"%s\" is not in:\n%.6000s", file, line, part,
              text ? text : "(null)");
}

void assert_status_at(outcome result, int status, const char *file, int line)
{
    cr_assert(result.status == status, "%s:%d: exit code %d, not %d\n%.6000s\n%.6000s", file, line,
              result.status, status, result.out, result.err);
}

void assert_text_at(const char *actual, const char *expected, const char *file, int line)
{
    cr_assert(strcmp(actual, expected) == 0, "%s:%d: got \"%s\", not \"%s\"", file, line, actual,
              expected);
}

void assert_near_at(double actual, double expected, double within, const char *file, int line)
{
    cr_assert(fabs(actual - expected) <= within, "%s:%d: got %.9g, not %.9g", file, line, actual,
              expected);
}

static uint64_t chance;

void seed_chance(uint64_t seed)
{
    chance = seed * 0x9E3779B97F4A7C15U;
}

int64_t below(int64_t limit)
{
    chance = chance * 6364136223846793005U + 1442695040888963407U;
    return (int64_t)(chance >> 20) % limit;
}
