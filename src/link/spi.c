/* SPI, through spidev. It only writes. */
#include "link/link.h"

#include <fcntl.h>
#include <linux/spi/spidev.h>
#include <sys/ioctl.h>
#include <unistd.h>

static bool spi_open(Link *link, const char *path, Error *err) {
  if (!link_open_node(link, path, O_RDWR, "add yourself to the spi group, then log in again", err))
    return false;
  uint8_t mode = link->setup.module->spi.mode;
  uint32_t hertz = link->setup.module->spi.hertz;
  link->most_bytes = 1;
  link->cost.byte_time = (int)(8 * SECOND / hertz);
  if (ioctl(link->fd, SPI_IOC_WR_MODE, &mode) != 0 ||
      ioctl(link->fd, SPI_IOC_WR_BITS_PER_WORD, &(uint8_t){8}) != 0 ||
      ioctl(link->fd, SPI_IOC_WR_MAX_SPEED_HZ, &hertz) != 0)
    return FAIL(err, ERR_ARGUMENT, "%s is not an SPI device that can run in mode %d at %u kHz",
                path, mode, hertz / 1000);
  return true;
}

static bool spi_write(Link *link, const uint8_t *bytes, size_t size, Micros patience, Error *err) {
  (void)patience;
  return write(link->fd, bytes, size) == (ssize_t)size || link_lost(link, err);
}

const LinkType spi_link = {"spi", ON_SPI, sizeof(Link), spi_open, .write = spi_write};
