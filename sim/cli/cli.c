/* Options and messages, the same for every subcommand. */
#include "cli/cli.h"

#include "base/text.h"
#include "session/claim.h"

#include <sched.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_OPTIONS = 64, OPTION_NAME_MAX = 48, HELP = 1, MAX_JOBS = 256 };

static void explain(poptContext context, const struct poptOption *options, int code,
                    vk_error *error)
{
    char option[256];
    vk_print(option, sizeof option, "%s", poptBadOption(context, POPT_BADOPTION_NOALIAS));
    if (code == POPT_ERROR_NOARG) {
        vk_error_set(error, "%s needs a value", option);
    } else if (code == POPT_ERROR_BADOPT) {
        char texts[MAX_OPTIONS + 1][OPTION_NAME_MAX];
        const char *names[MAX_OPTIONS + 1] = {0};
        for (size_t i = 0; options[i].longName; i++) {
            vk_print(texts[i], OPTION_NAME_MAX, "--%s", options[i].longName);
            names[i] = texts[i];
        }
        option[strcspn(option, "=")] = '\0';
        int found = VK_CHOOSE(option, names, "option", error);
        if (found >= 0)
            vk_error_set(error, "unknown option %s: did you mean %s?", option, names[found]);
    } else {
        vk_error_set(error, "%s: %s", option, poptStrerror(code));
    }
}

static _Noreturn void print_help(const char *command, const struct poptOption *table,
                                 const char *usage)
{
    vk_label name = vk_label_of("vksim %s", command);
    poptContext context = poptGetContext(NULL, 1, (const char *[]){name.text, NULL}, table, 0);
    poptSetOtherOptionHelp(context, usage);
    poptPrintHelp(context, stdout, 0);
    exit(vk_cli_conclude(VK_EXIT_PASS, &(vk_error){""}));
}

bool vk_cli_read(int argc, const char **argv, const struct poptOption *options, const char *usage,
                 const char ***operands, vk_error *error)
{
    static const char *none[] = {NULL};
    struct poptOption table[MAX_OPTIONS + 2] = {0};
    size_t count = 0;
    for (; count < MAX_OPTIONS && options[count].longName; count++)
        table[count] = options[count];
    table[count] = (struct poptOption){"help", 'h', POPT_ARG_NONE, .val = HELP, "show this help"};

    poptContext context = poptGetContext(NULL, argc, argv, table, POPT_CONTEXT_NO_EXEC);
    bool ok = true;
    for (int code; (code = poptGetNextOpt(context)) != -1; ok = false) {
        if (!ok)
            continue;
        if (code == HELP)
            print_help(argv[0], table, usage);
        explain(context, table, code, error);
        vk_append(error->text, sizeof error->text, "\n'vksim %s --help' lists the options.",
                  argv[0]);
    }
    *operands = poptPeekArg(context) ? poptGetArgs(context) : none;
    return ok;
}

bool vk_cli_count(const char *flag, const char *text, int min, int max, int *count, vk_error *error)
{
    int64_t value = *count;
    if (text && !vk_parse_integer(text, min, max, &value, error))
        return vk_fail_at(error, flag, 0);
    *count = (int)value;
    return true;
}

bool vk_cli_jobs(const char *text, int *jobs, vk_error *error)
{
    cpu_set_t cores;
    int usable = sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
    *jobs = usable < MAX_JOBS ? usable : MAX_JOBS;
    return vk_cli_count("--jobs", text, 1, MAX_JOBS, jobs, error);
}

const char **vk_cli_named_paths(int argc, const char **argv)
{
    const char **paths = calloc((size_t)argc, sizeof *paths);
    for (int i = 1; paths && i < argc; i++) {
        const char *equals = argv[i][0] == '-' ? strchr(argv[i], '=') : NULL;
        paths[i - 1] = equals ? equals + 1 : strcmp(argv[i], "-") == 0 ? "/dev/stdin" : argv[i];
    }
    return paths;
}

vk_exit vk_cli_refuse_run(const char *folder, const char *baseline, int argc, const char **argv)
{
    const char **named = vk_cli_named_paths(argc, argv);
    vk_claim_refused(folder ? folder : VK_DEFAULT_OUT, baseline, named);
    free((void *)named);
    return VK_EXIT_BAD_INPUT;
}

int vk_cli_conclude(vk_exit status, vk_error *error)
{
    if (status != VK_EXIT_BAD_INPUT && vk_output_flush(stdout, error))
        return (int)status;
    vk_make_printable(error->text);
    fflush(stdout);
    if (error->text[0])
        fprintf(stderr, "vksim: %s\n", error->text);
    return VK_EXIT_BAD_INPUT;
}
