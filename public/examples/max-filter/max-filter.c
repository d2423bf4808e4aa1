/* The brightest pixel of each 8x8 neighbourhood in a 100x100 frame. */
#define SIDE 100
#define REACH 8
#define PLACES (SIDE - REACH + 1)

void max_filter(const unsigned char in[SIDE][SIDE], unsigned char out[PLACES][PLACES]) {
  rows: for (int y = 0; y < PLACES; y++)
    columns: for (int x = 0; x < PLACES; x++) {
      unsigned char brightest = 0;
      for (int i = 0; i < REACH; i++) {
        unsigned char in_row = in[y + i][x];
        for (int j = 1; j < REACH; j++)
          if (in[y + i][x + j] > in_row) in_row = in[y + i][x + j];
        if (in_row > brightest) brightest = in_row;
      }
      out[y][x] = brightest;
    }
}
