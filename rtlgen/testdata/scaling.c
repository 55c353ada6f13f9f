// For each line "x y prediction spread", prints what the driver makes of it: x's level in each
// input, y's word, and the two words decoded. Each argument is first looked up as a label.
#include <inttypes.h>
#include <stdio.h>

#include "fastids_driver.h"

int main(int argc, char **argv)
{
    double x, y;
    fastids_words words;
    for (int i = 1; i < argc; i++)
        printf("%d\n", fastids_category(FASTIDS_INPUTS - 1, argv[i]));
    while (scanf("%lf %lf %" SCNd32 " %" SCNd32, &x, &y, &words.prediction, &words.spread) == 4) {
        const fastids_result result = fastids_decode(words);
        for (int i = 0; i < FASTIDS_INPUTS; i++)
            printf("%d\n", fastids_level(i, x));
        printf("%" PRId32 "\n%.17g\n%.17g\n", fastids_target(y), result.prediction, result.spread);
    }
    return 0;
}
