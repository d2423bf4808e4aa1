/* Heat spreading over a plate with one hot edge. */
#include <stdio.h>

#define N 50
#define STEPS 20

float plate[N][N], next[N][N];

void relax(float from[N][N], float to[N][N]) {
  rows: for (int i = 1; i < N - 1; i++)
    columns: for (int j = 1; j < N - 1; j++) {
      float across = from[i][j - 1] + from[i][j + 1];
      float along = from[i - 1][j] + from[i + 1][j];
      to[i][j] = 0.2f * (from[i][j] + (across + along));
    }
}

int main(void) {
  edge: for (int j = 0; j < N; j++) {
    plate[0][j] = 100;
    next[0][j] = 100;
  }

  time: for (int step = 0; step < STEPS; step++) {
    relax(plate, next);
    relax(next, plate);
  }

  float heat = 0;
  total: for (int i = 0; i < N; i++)
    for (int j = 0; j < N; j++)
      heat += plate[i][j];
  printf("heat %.1f\n", heat);
  return 0;
}
