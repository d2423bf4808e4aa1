/* Needleman-Wunsch alignment of mutated reads against a reference. */
#include <stdio.h>

#define N 80
#define READS 6
#define MATCH 2
#define MISMATCH (-1)
#define GAP (-2)

char reference[N], sample[N];
short score[N + 1][N + 1];

int larger(int a, int b) {
  return a > b ? a : b;
}

void fill_table(void) {
  borders: for (int i = 0; i <= N; i++) {
    score[i][0] = GAP * i;
    score[0][i] = GAP * i;
  }
  rows: for (int i = 1; i <= N; i++)
    cells: for (int j = 1; j <= N; j++) {
      int pair = reference[i - 1] == sample[j - 1] ? MATCH : MISMATCH;
      int gapped = GAP + larger(score[i - 1][j], score[i][j - 1]);
      score[i][j] = larger(score[i - 1][j - 1] + pair, gapped);
    }
}

int count_gaps(void) {
  int i = N, j = N, gaps = 0;
  traceback: while (i > 0 && j > 0) {
    if (score[i][j] == score[i - 1][j] + GAP) {
      i--;
      gaps++;
    } else if (score[i][j] == score[i][j - 1] + GAP) {
      j--;
      gaps++;
    } else {
      i--;
      j--;
    }
  }
  return gaps + i + j;
}

int main(void) {
  unsigned state = 7;
  for (int i = 0; i < N; i++) {
    state = state * 1664525 + 1013904223;
    reference[i] = "ACGT"[state >> 30];
  }
  for (int read = 0; read < READS; read++) {
    mutate: for (int i = 0; i < N; i++)
      sample[i] = reference[(i + i / 16 * read) % N];
    fill_table();
    printf("score %d, gaps %d\n", score[N][N], count_gaps());
  }
  return 0;
}
