/* Options and messages, the same for every subcommand. */
#include "cli/cli.h"

#include "base/text.h"
#include "session/claim.h"

#include <sched.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_OPTIONS = 64, HELP = 1, MAX_JOBS = 256 };

typedef struct {
    size_t count;
    struct poptOption entries[MAX_OPTIONS + 2];
    const char ***lists[MAX_OPTIONS]; /* of those that are VK_CLI_IN_ORDER */
} option_table;

static vk_label name_of(const struct poptOption *option)
{
    return option->longName ? vk_label_of("--%s", option->longName)
                            : vk_label_of("-%c", option->shortName);
}

/* popt hands back the `val` of an option, so that says which one it was. */
static void take_options(option_table *table, const struct poptOption *options)
{
    for (; options->arg && table->count < MAX_OPTIONS; options++) {
        if (options->argInfo == POPT_ARG_INCLUDE_TABLE) {
            take_options(table, options->arg);
            continue;
        }
        struct poptOption *entry = &table->entries[table->count];
        *entry = *options;
        if (entry->val == VK_CLI_IN_ORDER) {
            table->lists[table->count] = (const char ***)entry->arg;
            entry->arg = NULL;
            entry->val += (int)table->count;
        }
        table->count++;
    }
}

static void explain(poptContext context, const option_table *table, int code, vk_error *error)
{
    char option[256];
    vk_print(option, sizeof option, "%s", poptBadOption(context, POPT_BADOPTION_NOALIAS));
    if (code == POPT_ERROR_NOARG) {
        vk_error_set(error, "%s needs a value", option);
    } else if (code == POPT_ERROR_BADOPT) {
        vk_label texts[MAX_OPTIONS + 1];
        const char *names[MAX_OPTIONS + 1] = {0};
        for (size_t i = 0; i <= table->count; i++) {
            texts[i] = name_of(&table->entries[i]);
            names[i] = texts[i].text;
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
    option_table table = {0};
    take_options(&table, options);
    table.entries[table.count] =
        (struct poptOption){"help", 'h', POPT_ARG_NONE, .val = HELP, "show this help"};

    poptContext context = poptGetContext(NULL, argc, argv, table.entries, POPT_CONTEXT_NO_EXEC);
    bool ok = true;
    for (int code; (code = poptGetNextOpt(context)) != -1;) {
        if (code >= VK_CLI_IN_ORDER) {
            int index = code - VK_CLI_IN_ORDER;
            char *value = poptGetOptArg(context);
            poptSaveString(table.lists[index], 0, name_of(&table.entries[index]).text);
            poptSaveString(table.lists[index], 0, value ? value : "");
            free(value);
            continue;
        }
        if (!ok)
            continue;
        if (code == HELP)
            print_help(argv[0], table.entries, usage);
        ok = false;
        explain(context, &table, code, error);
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

const vk_part *vk_cli_part(const char *name, vk_error *error)
{
    return name ? vk_part_find(name, error)
                : vk_fail_null(error, "say which chip is on the bus, as in --part vkl128 or --part "
                                      "i2c-fast; 'vksim parts' lists them");
}

bool vk_cli_waive(vk_config *config, const char *const *waivers, vk_error *error)
{
    for (; waivers && *waivers; waivers++) {
        size_t size = strcspn(*waivers, "=");
        vk_label id = vk_label_of("%.*s", (int)size, *waivers);
        if (!(*waivers)[size])
            return vk_fail(error, "--waive needs a reason, as in --waive '%s=why it is acceptable'",
                           id.text);
        if (!vk_config_waive(config, id.text, *waivers + size + 1, error))
            return vk_fail_at(error, "--waive", 0);
    }
    return true;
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
