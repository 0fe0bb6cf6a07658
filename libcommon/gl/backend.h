/* What --backend comes to, on this machine and with the HANGA_GL_* variables of the environment. */
#ifndef HG_GL_BACKEND_H
#define HG_GL_BACKEND_H

#include "gl/device.h"

/* In the order of the option's choices. */
enum hg_backend { HG_BACKEND_AUTO, HG_BACKEND_CPU, HG_BACKEND_GL };

/* Sets `gl` to the device to draw with, or to NULL for the CPU. Only a tool may call it, before it starts threads. */
bool hg_backend_open(enum hg_backend backend, struct hg_gl **gl, struct hg_error *error);

/* Closes that device, if there is one. With HANGA_GL_REPORT, it first logs what it was and how much it drew. */
void hg_backend_close(struct hg_gl *gl, const struct hg_error *error);

#endif
