/* Two loops after Figure 2 of Xiao et al., "Cayman" (a reconstruction). */
#include <stdio.h>

#define N 64
#define M 96

float x[N], y[N], z[N], A[N][M], B[N][M];

void func0(float k, float b) {
  linear: for (int i = 0; i < N; i++)
    y[i] = k * x[i] + b;
}

void func1(void) {
  outer: for (int i = 0; i < N; i++)
    dot_product: for (int j = 0; j < M; j++)
      z[i] += A[i][j] * B[i][j];
}

int main(void) {
  fill: for (int i = 0; i < N; i++) {
    x[i] = i;
    for (int j = 0; j < M; j++) {
      A[i][j] = j & 3;
      B[i][j] = i & 7;
    }
  }
  for (int round = 0; round < 8; round++) {
    func0(2, round);
    func1();
    printf("%.0f %.0f\n", y[N - 1], z[N - 1]);
  }
  return 0;
}
