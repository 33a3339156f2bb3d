/* libjpeg keeps all 64 coefficients of every block of a progressive file: 2 bytes for each pixel of
 * each channel. At an eighth of the size only the first counts, the block's mean, so this replaces
 * libjpeg's store with one that keeps no other. Scans that refine the others cannot be read then.
 */
#ifndef VFD_GFX_READ_JPEG_MEANS_H
#define VFD_GFX_READ_JPEG_MEANS_H

struct jpeg_decompress_struct;

/* Call it before jpeg_start_decompress. The memory is libjpeg's, and goes with `jpeg`. */
void jpeg_keep_only_means(struct jpeg_decompress_struct *jpeg);

#endif
