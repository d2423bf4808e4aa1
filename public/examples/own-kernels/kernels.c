#define N 32

void blur(float in[N][N], float out[N][N]) {
  for (int i = 1; i < N - 1; i++)
    for (int j = 1; j < N - 1; j++)
      out[i][j] = 0.25f * (in[i - 1][j] + in[i + 1][j] + in[i][j - 1] + in[i][j + 1]);
}

/* Forward substitution, with ones on the diagonal. */
void solve(float L[N][N], float b[N], float x[N]) {
  for (int i = 0; i < N; i++)
    x[i] = b[i];
  for (int i = 0; i < N; i++)
    for (int j = 0; j < i; j++)
      x[i] -= L[i][j] * x[j];
}
