/* Power iteration on A'A: each step is y = A' (A x). */
#include <math.h>
#include <stdio.h>

#define ROWS 96
#define COLS 64
#define STEPS 12

double A[ROWS][COLS], x[COLS], y[COLS], t[ROWS];

void atax(void) {
  clear: for (int j = 0; j < COLS; j++)
    y[j] = 0;

  rows: for (int i = 0; i < ROWS; i++) {
    t[i] = 0;
    dot: for (int j = 0; j < COLS; j++)
      t[i] += A[i][j] * x[j];
    scatter: for (int j = 0; j < COLS; j++)
      y[j] += A[i][j] * t[i];
  }
}

double normalise(void) {
  double squares = 0;
  for (int j = 0; j < COLS; j++)
    squares += y[j] * y[j];
  double norm = sqrt(squares);
  for (int j = 0; j < COLS; j++)
    x[j] = y[j] / norm;
  return norm;
}

int main(void) {
  fill: for (int i = 0; i < ROWS; i++)
    for (int j = 0; j < COLS; j++)
      A[i][j] = ((3 * i + 5 * j) & 15) - 7;
  x[0] = 1;

  for (int step = 0; step < STEPS; step++) {
    atax();
    printf("estimate %.3f\n", normalise());
  }
  return 0;
}
