/* Three matrix products: G = (A B) (C D). */
#include <stdio.h>

#define N 48

float A[N][N], B[N][N], C[N][N], D[N][N];
float E[N][N], F[N][N], G[N][N];

void three_products(void) {
  ab: for (int i = 0; i < N; i++)
    for (int j = 0; j < N; j++) {
      float sum = 0;
      for (int k = 0; k < N; k++)
        sum += A[i][k] * B[k][j];
      E[i][j] = sum;
    }

  cd: for (int i = 0; i < N; i++)
    for (int j = 0; j < N; j++) {
      float sum = 0;
      for (int k = 0; k < N; k++)
        sum += C[i][k] * D[k][j];
      F[i][j] = sum;
    }

  ef: for (int i = 0; i < N; i++)
    for (int j = 0; j < N; j++) {
      float sum = 0;
      for (int k = 0; k < N; k++)
        sum += E[i][k] * F[k][j];
      G[i][j] = sum;
    }
}

int main(void) {
  fill: for (int i = 0; i < N; i++)
    for (int j = 0; j < N; j++) {
      A[i][j] = (i + j) & 3;
      B[i][j] = (i ^ j) & 1;
      C[i][j] = (i - j) & 3;
      D[i][j] = (i | j) & 1;
    }

  three_products();

  float trace = 0;
  for (int i = 0; i < N; i++)
    trace += G[i][i];
  printf("trace %.0f\n", trace);
  return 0;
}
