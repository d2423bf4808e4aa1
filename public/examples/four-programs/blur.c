// Smooths an image with a five-point kernel.
#define SIDE 96

unsigned char image[SIDE][SIDE], smooth[SIDE][SIDE];

int main(void) {
  for (int y = 0; y < SIDE; y++)
    for (int x = 0; x < SIDE; x++) image[y][x] = x ^ y;
  for (int y = 1; y < SIDE - 1; y++)
    for (int x = 1; x < SIDE - 1; x++)
      smooth[y][x] = (4 * image[y][x] + image[y - 1][x] + image[y + 1][x] +
                      image[y][x - 1] + image[y][x + 1]) >> 3;
  return smooth[1][2] == 0;
}
