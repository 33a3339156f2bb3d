/* The ways of turning a frame's pixels into dots. Each fills a blank canvas. */
#ifndef VFD_GFX_IMAGE_DRAW_H
#define VFD_GFX_IMAGE_DRAW_H

#include "gfx/image_survey.h"

/* By the options' threshold and dithering. */
bool draw_as_it_is(const Reader *r, Canvas *c);
bool draw_photograph(const Reader *r, const Survey *s, Canvas *c);
bool draw_shape(const Reader *r, const Survey *s, Canvas *c);

#endif
