#include "launcher.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <wordexp.h>

#include "commands.h"
#include "messages.h"

/* No shell sees the front's own words, so a file may have any name. */
static CoppiceCode execute(const wordexp_t *launcher, int count, char **words)
{
    char *program = realpath("/proc/self/exe", NULL);
    char **line = calloc(launcher->we_wordc + (size_t)count + 2, sizeof *line);
    if (line) {
        char **end = mempcpy(line, launcher->we_wordv, launcher->we_wordc * sizeof *line);
        *end++ = program ? program : words[0];
        *end++ = LAUNCHED_WORD;
        memcpy(end, words + 1, (size_t)(count - 1) * sizeof *line);
        execvp(line[0], line);
    }
    print_error(COPPICE_FAILED, LAUNCHER_VARIABLE ": cannot run '%s': %s", launcher->we_wordv[0],
                strerror(errno));
    free(line);
    free(program);
    return COPPICE_FAILED;
}

CoppiceCode hand_over_to_launcher(int count, char **words)
{
    const char *text = getenv(LAUNCHER_VARIABLE);
    if (!text || count < 2 || strcmp(words[1], LAUNCHED_WORD) == 0 || !asks_for_solve(words + 1))
        return COPPICE_OK;
    wordexp_t launcher;
    if (wordexp(text, &launcher, WRDE_NOCMD) != 0)
        return print_error(COPPICE_BAD_INPUT, LAUNCHER_VARIABLE " must be one simple command, not '%s'",
                           text);
    CoppiceCode code = launcher.we_wordc > 0 ? execute(&launcher, count, words) : COPPICE_OK;
    wordfree(&launcher);
    return code;
}
