/* Groups of GPIO lines, through libgpiod 1 or 2. A call that fails leaves its cause in errno. */
#ifndef VFD_LINK_GPIO_H
#define VFD_LINK_GPIO_H

#include "link/wiring.h"

/* Outputs start high, where an active-low pin is at rest. */
typedef enum { GPIO_INPUT, GPIO_OUTPUT, GPIO_OPEN_DRAIN, GPIO_FALLS } GpioMode;

typedef struct Gpio Gpio;

/* Claims the line of `pin`, or all eight for PIN_DATA. */
Gpio *gpio_claim(const Wiring *wiring, Pin pin, GpioMode mode, Error *err);
void gpio_release(Gpio *gpio);
/* Bit 0 is the first line. */
bool gpio_set(Gpio *gpio, unsigned levels);
/* The levels, or -1. */
int gpio_get(Gpio *gpio);
/* Turns the lines into GPIO_INPUT or GPIO_OUTPUT. */
bool gpio_turn(Gpio *gpio, GpioMode mode);
/* With GPIO_FALLS: readable while a fall is waiting to be taken. */
int gpio_fd(Gpio *gpio);
bool gpio_take_fall(Gpio *gpio);

#endif
