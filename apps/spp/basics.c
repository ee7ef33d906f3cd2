#include "basics.h"

static bool precedes(SppRanked first, SppRanked second)
{
    return first.key < second.key || (first.key == second.key && first.item < second.item);
}

static int compare_ranked(const void *first, const void *second)
{
    SppRanked one = *(const SppRanked *)first, other = *(const SppRanked *)second;
    return precedes(other, one) - precedes(one, other);
}

void spp_sort(SppRanked *ranked, int count)
{
    qsort(ranked, (size_t)count, sizeof *ranked, compare_ranked);
}

/* Hoare's method. */
void spp_select(SppRanked *ranked, int count, int wanted)
{
    for (int first = 0, last = count - 1; first < wanted && wanted <= last;) {
        SppRanked pivot = ranked[first + (last - first) / 2];
        int low = first, high = last;
        while (low <= high) {
            while (precedes(ranked[low], pivot))
                low++;
            while (precedes(pivot, ranked[high]))
                high--;
            if (low > high)
                break;
            SppRanked swapped = ranked[low];
            ranked[low++] = ranked[high];
            ranked[high--] = swapped;
        }
        if (wanted <= high)
            last = high;
        else
            first = low;
    }
}
