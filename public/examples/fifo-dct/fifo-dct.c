// An 8 by 8 DCT. The second pass needs
// columns, and the first makes rows.
static const int basis[8][8] = {
  {45, 45, 45, 45, 45, 45, 45, 45},
  {63, 53, 36, 12, -12, -36, -53, -63},
  {59, 24, -24, -59, -59, -24, 24, 59},
  {53, -12, -63, -36, 36, 63, 12, -53},
  {45, -45, -45, 45, 45, -45, -45, 45},
  {36, -63, 12, 53, -53, -12, 63, -36},
  {24, -59, 59, -24, -24, 59, -59, 24},
  {12, -36, 53, -63, 63, -53, 36, -12},
};

void rows(const int block[8][8], int half[8][8]) {
  for (int y = 0; y < 8; y++)
    for (int u = 0; u < 8; u++) {
      int sum = 0;
      for (int x = 0; x < 8; x++)
        sum += basis[u][x] * block[y][x];
      half[y][u] = sum >> 7;
    }
}

void columns(const int half[8][8], int out[8][8]) {
  for (int u = 0; u < 8; u++)
    for (int v = 0; v < 8; v++) {
      int sum = 0;
      for (int y = 0; y < 8; y++)
        sum += basis[v][y] * half[y][u];
      out[v][u] = sum >> 7;
    }
}

int block[8][8], between[8][8], out[8][8];

int main(void) {
  rows(block, between);
  columns(between, out);
  return 0;
}
