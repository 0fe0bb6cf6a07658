#include "base/error.h"

#include "base/words.h"

#include <stdarg.h>
#include <string.h>

void hg_error_set(struct hg_error *error, enum hg_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);

    error->status = status;
    error->reported = false;
}

void hg_error_prefix(struct hg_error *error, const char *format, ...)
{
    char place[HG_MESSAGE_SIZE / 2];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(place, sizeof place, format, arguments);
    va_end(arguments);

    char cause[HG_MESSAGE_SIZE];
    memcpy(cause, error->message, sizeof cause);
    const int room = (int)(sizeof error->message - strlen(place) - sizeof ": ");
    snprintf(error->message, sizeof error->message, "%s: %.*s", place, room, cause);
}

/* One write, because several stages share the terminal. */
static void log_line(const struct hg_error *error, const char *label, const char *message)
{
    char line[HG_MESSAGE_SIZE];
    snprintf(line, sizeof line, "%s", message);
    hg_make_printable(line, strlen(line));
    if (error->log)
        fprintf(error->log, "%s: %s%s\n", error->program, label, line);
}

__attribute__((format(printf, 3, 0))) static void log_formatted(const struct hg_error *error, const char *label,
                                                                const char *format, va_list arguments)
{
    char message[HG_MESSAGE_SIZE];
    vsnprintf(message, sizeof message, format, arguments);
    log_line(error, label, message);
}

void hg_warn(const struct hg_error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    log_formatted(error, "warning: ", format, arguments);
    va_end(arguments);
}

void hg_note(const struct hg_error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    log_formatted(error, "", format, arguments);
    va_end(arguments);
}

void hg_error_print(const struct hg_error *error)
{
    if (!error->reported)
        log_line(error, "", error->message);
}
