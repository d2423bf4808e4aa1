/* Flat matrices, with a running sum for each element of the product. */
#define ROWS 50
#define COLUMNS 60
#define TERMS 70

void matrix_product(const int a[ROWS * TERMS], const int b[TERMS * COLUMNS], int c[ROWS * COLUMNS]) {
  product: for (int i = 0; i < ROWS; i++)
    for (int j = 0; j < COLUMNS; j++) {
      int sum = 0;
      for (int k = 0; k < TERMS; k++) sum += a[i * TERMS + k] * b[k * COLUMNS + j];
      c[i * COLUMNS + j] = sum;
    }
}
