/* Motion search: the sum of absolute differences between one 4x4 block and every place in a frame. */
#include <stdlib.h>

#define SIDE 100
#define BLOCK 4
#define PLACES (SIDE - BLOCK + 1)

void block_sad(const unsigned char frame[SIDE * SIDE], const unsigned char block[BLOCK * BLOCK],
               unsigned short sad[PLACES * PLACES]) {
  rows: for (int y = 0; y < PLACES; y++)
    columns: for (int x = 0; x < PLACES; x++) {
      int sum = 0;
      for (int i = 0; i < BLOCK; i++)
        for (int j = 0; j < BLOCK; j++)
          sum += abs(frame[(y + i) * SIDE + x + j] - block[i * BLOCK + j]);
      sad[y * PLACES + x] = sum;
    }
}
