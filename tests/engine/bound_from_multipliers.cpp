// Prints the semidefinite bound on what three of six vertices miss, in a graph with no edges, when
// Q is zero and each entry of Z off the diagonal is the given number.
// Usage: bound_from_multipliers NUMBER
//
// To compile quickly, it has its own `Relaxation` constructor and one scalar kernel.

#include <cstdio>
#include <cstdlib>

#include "semidefinite/bound.cpp"
#include "semidefinite/subproblem.cpp"
#include "semidefinite/triangles.cpp"

using namespace qc;
using namespace qc::semidefinite;

constexpr int kCount = 6;

Relaxation::Relaxation(const Subproblem&)
    : dual(kCount, kCount),
      shift(kCount),
      share(kCount),
      threshold(kCount),
      pairs(kCount, kCount),
      pair_row{0, 1, 2, 3, 4, 5} {}

double sum_of_least(const double* values, int length, int count, double, double& threshold) {
  std::vector<double> sorted(values, values + length);
  std::ranges::sort(sorted);
  threshold = sorted[count - 1];
  return std::reduce(sorted.begin(), sorted.begin() + count);
}

int main(int, char** arguments) {
  const std::vector<Count> offsets(kCount + 1);
  const Subproblem problem(Csr{offsets, {}}, {}, {0, 1, 2, 3, 4, 5}, 3);
  Relaxation relaxation(problem);
  for (int i = 0; i < kCount; ++i) {
    for (int j = 0; j < kCount; ++j) relaxation.pairs[i][j] = i == j ? 0 : std::atof(arguments[1]);
  }
  const StopFlag stop;
  Team team;
  Work work{{}, stop, team};
  work.kernels.cheapest = sum_of_least;
  std::printf("%f\n", bounds_from(problem, relaxation, 3, work).overall);
}
