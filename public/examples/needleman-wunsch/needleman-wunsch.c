/* Global alignment of many pairs of sequences, each on its own. */
#define PAIRS 256
#define LENGTH 128
#define MATCH 1
#define MISMATCH (-1)
#define GAP (-1)

static int larger(int a, int b) { return a > b ? a : b; }

static void align(const char a[LENGTH], const char b[LENGTH], char out_a[2 * LENGTH], char out_b[2 * LENGTH]) {
  short score[LENGTH + 1][LENGTH + 1];
  edges: for (int k = 0; k <= LENGTH; k++) {
    score[0][k] = k * GAP;
    score[k][0] = k * GAP;
  }
  rows: for (int i = 1; i <= LENGTH; i++)
    cells: for (int j = 1; j <= LENGTH; j++) {
      int paired = score[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? MATCH : MISMATCH);
      score[i][j] = larger(paired, larger(score[i - 1][j], score[i][j - 1]) + GAP);
    }
  clear: for (int k = 0; k < 2 * LENGTH; k++) out_a[k] = out_b[k] = '_';

  int row = LENGTH, column = LENGTH, written = 0;
  trace: while (row > 0 || column > 0) {
    int skips_a = column == 0 || (row > 0 && score[row][column] == score[row - 1][column] + GAP);
    int skips_b = !skips_a && (row == 0 || score[row][column] == score[row][column - 1] + GAP);
    out_a[written] = skips_b ? '-' : a[row - 1];
    out_b[written] = skips_a ? '-' : b[column - 1];
    row -= !skips_b;
    column -= !skips_a;
    written++;
  }
}

void align_all(const char a[PAIRS][LENGTH], const char b[PAIRS][LENGTH], char out_a[PAIRS][2 * LENGTH],
               char out_b[PAIRS][2 * LENGTH]) {
  pairs: for (int pair = 0; pair < PAIRS; pair++) align(a[pair], b[pair], out_a[pair], out_b[pair]);
}
