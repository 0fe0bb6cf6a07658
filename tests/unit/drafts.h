/* For the tests of what the window edits. */
#ifndef HG_TESTS_DRAFTS_H
#define HG_TESTS_DRAFTS_H

#include "support.h"

#include "viewer/edit/document.h"

#include <stdlib.h>
#include <unistd.h>

/* As if it had been read from a file in /tmp. The caller frees it. */
static inline struct hg_document document_of(const char *text)
{
    struct hg_document document = {0};
    char path[] = "/tmp/tuning-XXXXXX.scene";
    const int file = mkstemps(path, (int)strlen(".scene"));
    ck_assert_int_eq(write(file, text, strlen(text)), (ssize_t)strlen(text));
    close(file);
    const bool ok = hg_document_open(&document, path, &test_error);
    unlink(path);
    ASSERT_OK(ok);
    return document;
}

#endif
