#include <math.h>
#include "codec.h"

static short basis[64], step[64];
static unsigned char zigzag[64];

void make_tables(void) {
  for (int i = 0; i < 64; i++) {
    double scale = i < 8 ? 362 : 512;
    basis[i] = floor(0.5 + scale * cos((2 * (i & 7) + 1) * (i >> 3) * 0.19634954085));
    step[i] = 8 + 5 * ((i >> 3) + (i & 7));
  }
  int next = 0;
  for (int diagonal = 0; diagonal < 15; diagonal++)
    for (int k = 0; k <= diagonal; k++) {
      int y = diagonal & 1 ? k : diagonal - k;
      if (y < 8 && diagonal - y < 8)
        zigzag[next++] = 8 * y + diagonal - y;
    }
}

/* The DCT of each row, written out transposed. */
static void transform_rows(const short in[64], short out[64]) {
  rows: for (int row = 0; row < 8; row++)
    frequencies: for (int u = 0; u < 8; u++) {
      int sum = 512;
      taps: for (int x = 0; x < 8; x++)
        sum += basis[8 * u + x] * in[8 * row + x];
      out[8 * u + row] = sum >> 10;
    }
}

void transform(short block[64]) {
  short halfway[64];
  transform_rows(block, halfway);
  transform_rows(halfway, block);
}

void quantise(const short block[64], short levels[64]) {
  divide: for (int i = 0; i < 64; i++)
    levels[i] = block[zigzag[i]] / step[zigzag[i]];
}
