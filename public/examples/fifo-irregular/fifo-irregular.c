// A triangle, a recurrence, a branch and
// an indirect read limit the reordering.
void make(int n, const int *in, int t[6][6], short u[8]) {
  int carry = 3;
  for (int i = 0; i < n; i++)
    for (int j = 0; j <= i; j++)
      t[i][j] = in[i] * j;
  u[0] = in[2];
  for (int i = 1; i < 8; i++) {
    carry = carry * 3 % 11;
    u[i] = u[i - 1] + carry;
  }
  for (int i = 5; i >= 0; i -= 2)
    if (in[i] > 3) t[i][0] += 5;
}

int use(int a[6][6], short b[8], const int *pick, int out[6]) {
  int last = 0, step;
  for (int j = 0; j < 6; j++)
    for (int i = 0; i < 6; i++)
      out[j] += a[i][j];
  for (int i = 0; i < 6; i++) {
    if (pick[i] & 1) last = i;
    out[i] ^= b[pick[i] & 7];
  }
  for (int i = 0; i < 4; i++) {
    step = 0;
    while (step < 7 && b[step] < 9) step++;
    a[i][1] = step + a[i + 1][1];
  }
  return last;
}

int in[6], t[6][6], out[6];
short u[8];

int main(void) {
  make(6, in, t, u);
  return use(t, u, in, out);
}
