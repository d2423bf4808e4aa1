/* A JPEG-style encoder: colour conversion, 8x8 DCT, quantisation, entropy coding. */
#include <stdio.h>
#include "codec.h"

unsigned char image[HEIGHT][WIDTH][3];
short planes[3][HEIGHT][WIDTH];

void draw_image(void) {
  for (int y = 0; y < HEIGHT; y++)
    for (int x = 0; x < WIDTH; x++) {
      image[y][x][0] = 4 * x;
      image[y][x][1] = (x ^ y) & 8 ? 200 : 40;
      image[y][x][2] = x * y >> 3;
    }
}

void convert_colour(void) {
  pixels: for (int y = 0; y < HEIGHT; y++)
    for (int x = 0; x < WIDTH; x++) {
      int r = image[y][x][0], g = image[y][x][1], b = image[y][x][2];
      planes[0][y][x] = ((77 * r + 150 * g + 29 * b) >> 8) - 128;
      planes[1][y][x] = (128 * b - 43 * r - 85 * g) >> 8;
      planes[2][y][x] = (128 * r - 107 * g - 21 * b) >> 8;
    }
}

void encode_plane(short plane[HEIGHT][WIDTH]) {
  short block[64], levels[64];
  int last_dc = 0;
  strips: for (int top = 0; top < HEIGHT; top += 8)
    blocks: for (int left = 0; left < WIDTH; left += 8) {
      gather: for (int y = 0; y < 8; y++)
        for (int x = 0; x < 8; x++)
          block[8 * y + x] = plane[top + y][left + x];
      transform(block);
      quantise(block, levels);
      encode_block(levels, &last_dc);
    }
}

int main(void) {
  make_tables();
  draw_image();
  convert_colour();
  for (int plane = 0; plane < 3; plane++) {
    encode_plane(planes[plane]);
    printf("plane %d ends at byte %d\n", plane, stream_bytes);
  }
  return 0;
}
