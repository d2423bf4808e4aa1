/* A 3x3 convolution of an image, then the sum of each of its rows. */
#define HEIGHT 122
#define WIDTH 66

void blur(const short image[HEIGHT * WIDTH], const short weights[3][3], int blurred[HEIGHT - 2][WIDTH - 2],
          int totals[HEIGHT - 2]) {
  rows: for (int y = 0; y < HEIGHT - 2; y++)
    pixels: for (int x = 0; x < WIDTH - 2; x++) {
      int sum = 0;
      down: for (int i = 0; i < 3; i++)
        across: for (int j = 0; j < 3; j++) sum += weights[i][j] * image[(y + i) * WIDTH + x + j];
      blurred[y][x] = sum >> 4;
    }
  lines: for (int y = 0; y < HEIGHT - 2; y++) {
    int total = 0;
    adding: for (int x = 0; x < WIDTH - 2; x++) total += blurred[y][x];
    totals[y] = total;
  }
}
