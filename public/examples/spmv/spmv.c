/* PageRank on a random graph, stored as compressed sparse rows. */
#include <stdio.h>

#define NODES 400
#define MOST_LINKS 24
#define STEPS 25

int row_start[NODES + 1], column[NODES * MOST_LINKS];
float weight[NODES * MOST_LINKS], rank[NODES], inflow[NODES];
unsigned state = 2463534242u;

unsigned next_random(void) {
  state ^= state << 13;
  state ^= state >> 17;
  state ^= state << 5;
  return state;
}

void make_graph(void) {
  int used = 0;
  for (int row = 0; row < NODES; row++) {
    int links = 1 + next_random() % MOST_LINKS;
    for (int link = 0; link < links; link++) {
      column[used] = next_random() % NODES;
      weight[used++] = 2.0f / (MOST_LINKS + 1);
    }
    row_start[row + 1] = used;
    rank[row] = 1;
  }
}

void spmv(const float *x, float *y) {
  rows: for (int row = 0; row < NODES; row++) {
    float sum = 0;
    entries: for (int k = row_start[row]; k < row_start[row + 1]; k++)
      sum += weight[k] * x[column[k]];
    y[row] = sum;
  }
}

int main(void) {
  make_graph();
  steps: for (int step = 0; step < STEPS; step++) {
    spmv(rank, inflow);
    damp: for (int node = 0; node < NODES; node++)
      rank[node] = 0.15f + 0.85f * inflow[node];
  }
  printf("rank of node 0: %.4f\n", rank[0]);
  return 0;
}
