/* The main of every stage's program. The build compiles it once for each, with HG_STAGE naming its value. */
#include "pipeline/stage/filter.h"

extern const struct hg_stage HG_STAGE;

int main(int argc, char **argv)
{
    return hg_stage_main(argc, argv, &HG_STAGE);
}
