// One process makes two matrices,
// and another multiplies them.
#define N 6

void producer(int seed, int A[N][N], int B[N][N]) {
  for (int i = 0; i < N; i++)
    for (int j = 0; j < N; j++)
      A[i][j] = ((seed + i) * (j + 3) + i * j) * (seed ^ j) % 97;
  for (int i = 0; i < N; i++)
    for (int j = 0; j < N; j++)
      B[i][j] = ((seed - j) * (i + 5) + i * i) * (seed ^ i) % 89;
}

void consumer(int A[N][N], int B[N][N], int C[N][N]) {
  for (int i = 0; i < N; i++)
    for (int j = 0; j < N; j++) {
      int sum = 0;
      for (int k = 0; k < N; k++)
        sum += A[i][k] * B[k][j];
      C[i][j] = sum;
    }
}

int A[N][N], B[N][N], C[N][N];

int main(void) {
  producer(7, A, B);
  consumer(A, B, C);
  return 0;
}
