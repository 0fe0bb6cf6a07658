/* What a front end knows before it runs a pipe. Stages consult it to say whether they, or an option, are of use. */
#ifndef HG_PIPELINE_STAGE_OUTLOOK_H
#define HG_PIPELINE_STAGE_OUTLOOK_H

#include "pipeline/stage/stage.h"

/* What the inputs hold, as far as can be told without reading any model. */
struct hg_inputs {
    const struct hg_stage *source; /* that reads them; NULL for one stream */
    bool has_scene_file, has_stream;
    bool has_paper; /* outside scene files */
    bool is_all_paper;
    bool is_one_pattern;
    bool may_have_graftals; /* or settings that ask for some */
    bool may_have_tracks;
    struct hg_setting_list choices; /* what they say about the pipe, such as its style. The last counts */
    struct hg_setting_list keys;    /* all that they set, in any section and at any depth */
    bool has_unseen_keys;           /* that could not be looked at */
};

struct hg_stage_list {
    const struct hg_stage **items;
    size_t count;
    size_t capacity;
};

struct hg_outlook {
    struct hg_setting_list command_line;
    struct hg_inputs inputs;
    enum hg_format format;
    bool is_plot, is_vector, wants_strokes;
    bool is_of_sheets; /* the style draws paper unfolded */

    struct hg_setting_list presets; /* of all the steps of the style */
    struct hg_stage_list stages;    /* empty until the pipe is planned */
};

/* Whether an input may bring settings of its own. */
static inline bool hg_outlook_has_settings(const struct hg_outlook *outlook)
{
    return outlook->inputs.has_scene_file || outlook->inputs.has_stream;
}

/* Whether the command line or an input may give an option a value that has this word in it. "" is in any. */
bool hg_outlook_may_set(const struct hg_outlook *outlook, const char *option, const char *word);

/* Whether the style has this preset. */
bool hg_outlook_presets(const struct hg_outlook *outlook, const char *option, const char *value);

/* Whether a stage of the pipe makes this chunk, or takes this option. */
bool hg_outlook_makes(const struct hg_outlook *outlook, const struct hg_layout *layout);
bool hg_outlook_takes(const struct hg_outlook *outlook, const char *option);

#endif
