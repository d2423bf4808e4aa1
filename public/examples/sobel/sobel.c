/* Sobel edge detection: a 3x3 window over a 100x100 frame. */
#define ROWS 100
#define COLUMNS 100

static int magnitude(int value) { return value < 0 ? -value : value; }

void sobel(const unsigned char in[ROWS][COLUMNS], unsigned char out[ROWS][COLUMNS]) {
  rows: for (int y = 1; y < ROWS - 1; y++)
    columns: for (int x = 1; x < COLUMNS - 1; x++) {
      int across = in[y - 1][x + 1] + 2 * in[y][x + 1] + in[y + 1][x + 1]
                 - in[y - 1][x - 1] - 2 * in[y][x - 1] - in[y + 1][x - 1];
      int down = in[y + 1][x - 1] + 2 * in[y + 1][x] + in[y + 1][x + 1]
               - in[y - 1][x - 1] - 2 * in[y - 1][x] - in[y - 1][x + 1];
      int edge = magnitude(across) + magnitude(down);
      out[y][x] = edge > 255 ? 255 : edge;
    }
}
