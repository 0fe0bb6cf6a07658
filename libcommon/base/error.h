/* Errors and warnings. The library returns false and describes the cause; only a tool's main prints it and exits. */
#ifndef HG_BASE_ERROR_H
#define HG_BASE_ERROR_H

#include <stdbool.h>
#include <stdio.h>

#define HG_PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

/* These are also the exit statuses. */
enum hg_status { HG_DONE = 0, HG_FAILED = 1, HG_BAD_USAGE = 2 };

enum { HG_MESSAGE_SIZE = 2048 };

struct hg_error {
    enum hg_status status;
    bool reported;       /* another process has told the user, or will */
    const char *program; /* starts each printed line */
    FILE *log;           /* where warnings go; NULL discards them */
    char message[HG_MESSAGE_SIZE];
};

/* Replaces the status and the message. Callers use the two macros below. */
void hg_error_set(struct hg_error *error, enum hg_status status, const char *format, ...) HG_PRINTF(3);

/* Puts "PLACE: " in front of the message.  */
void hg_error_prefix(struct hg_error *error, const char *format, ...) HG_PRINTF(2);

static inline bool hg_false(void)
{
    return false;
}

/* Each is false, so that a failing function can end with `return hg_fail(error, "what is wrong; what to do")`. */
#define hg_fail(error, ...) (hg_error_set(error, HG_FAILED, __VA_ARGS__), hg_false())
#define hg_fail_usage(error, ...) (hg_error_set(error, HG_BAD_USAGE, __VA_ARGS__), hg_false())
#define hg_fail_at(error, ...) (hg_error_prefix(error, __VA_ARGS__), hg_false())

/* Logs something that the run survives. */
void hg_warn(const struct hg_error *error, const char *format, ...) HG_PRINTF(2);

/* Logs a choice that was made for the user. */
void hg_note(const struct hg_error *error, const char *format, ...) HG_PRINTF(2);

/* Logs the error as one line, unless it is marked as reported. */
void hg_error_print(const struct hg_error *error);

#endif
