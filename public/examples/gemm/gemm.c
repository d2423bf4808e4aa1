/* C = alpha A B + beta C, in single precision. */
#define ROWS 100
#define COLUMNS 48
#define TERMS 40

void gemm(float alpha, float beta, const float a[ROWS][TERMS], const float b[TERMS][COLUMNS],
          float c[ROWS][COLUMNS]) {
  rows: for (int i = 0; i < ROWS; i++)
    columns: for (int j = 0; j < COLUMNS; j++) {
      float sum = 0;
      terms: for (int k = 0; k < TERMS; k++) sum += a[i][k] * b[k][j];
      c[i][j] = alpha * sum + beta * c[i][j];
    }
}
