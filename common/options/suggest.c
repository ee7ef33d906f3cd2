#include "common/options/suggest.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#define LONGEST_WORD 48
#define LETTERS_FOR_EACH_SLIP 3 /* a word of six letters may have two slips */
#define SHORTEST_FRAGMENT 3

static int least(int a, int b)
{
    return a < b ? a : b;
}

/* The fewest insertions, deletions, changes and swaps of neighbours that turn the word into the name. */
static int edit_distance(const char *word, int word_length, const char *name, int name_length)
{
    int distance[LONGEST_WORD + 1][LONGEST_WORD + 1] = {0};
    for (int i = 0; i <= word_length; i++) {
        for (int j = 0; j <= name_length; j++) {
            if (i == 0 || j == 0) {
                distance[i][j] = i + j;
                continue;
            }
            int best = least(distance[i - 1][j], distance[i][j - 1]) + 1;
            best = least(best, distance[i - 1][j - 1] + (tolower((unsigned char)word[i - 1]) != name[j - 1]));
            if (i > 1 && j > 1 && word[i - 1] == name[j - 2] && word[i - 2] == name[j - 1])
                best = least(best, distance[i - 2][j - 2] + 1);
            distance[i][j] = best;
        }
    }
    return distance[word_length][name_length];
}

const char *closest_name(const char *word, const char *const *names, int count)
{
    const char *closest = NULL;
    int word_length = (int)strnlen(word, LONGEST_WORD), least_distance = INT_MAX;
    for (int k = 0; k < count; k++) {
        int name_length = (int)strnlen(names[k], LONGEST_WORD);
        int slips = word_length < LETTERS_FOR_EACH_SLIP ? 1 : word_length / LETTERS_FOR_EACH_SLIP;
        int is_fragment = word_length >= SHORTEST_FRAGMENT && strstr(names[k], word);
        if (!is_fragment && abs(word_length - name_length) > slips)
            continue;
        int distance = edit_distance(word, word_length, names[k], name_length);
        if ((distance <= slips || is_fragment) && distance < least_distance) {
            closest = names[k];
            least_distance = distance;
        }
    }
    return closest;
}
