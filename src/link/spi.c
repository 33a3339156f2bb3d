/* The GU126x32F over SPI, through spidev. The sheet gives no way to read replies. */
#include "link/link.h"

#include <fcntl.h>
#include <linux/spi/spidev.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { HERTZ = 100000 }; /* the module is unreliable above this */

static bool spi_open(Link *link, const char *path, Error *err) {
  if (!link_open_node(link, path, O_RDWR, "add yourself to the spi group, then log in again", err))
    return false;
  link->most_bytes = 1;
  link->cost.byte_time = 8 * 1000000 / HERTZ;
  return (ioctl(link->fd, SPI_IOC_WR_MODE, &(uint8_t){SPI_MODE_0}) == 0 &&
          ioctl(link->fd, SPI_IOC_WR_BITS_PER_WORD, &(uint8_t){8}) == 0 &&
          ioctl(link->fd, SPI_IOC_WR_MAX_SPEED_HZ, &(uint32_t){HERTZ}) == 0) ||
         FAIL(err, ERR_ARGUMENT, "%s is not an SPI device that can run in mode 0 at 100 kHz", path);
}

static bool spi_write(Link *link, const uint8_t *bytes, size_t size, Micros patience, Error *err) {
  (void)patience;
  return write(link->fd, bytes, size) == (ssize_t)size || link_lost(link, err);
}

const LinkType spi_link = {"spi", ON_SPI, sizeof(Link), spi_open, .write = spi_write};
