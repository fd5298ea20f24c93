// For each pair i < j, the k > j whose triangle is violated most, if by more than `least`.

inline void find_violations(const Matrix& distances, float least, std::vector<Violation>& found) {
  const int n = distances.rows;
  for (int j = 1; j + 1 < n; ++j) {
    // The lanes hold values of i, so each keeps a best k of its own.
    for (int first = 0; first < j; first += kFloats) {
      const Floats ij = lanes(distances[j] + first);
      Floats most = Floats{} + least;
      Integers third{};
      for (int k = j + 1; k < n; ++k) {
        const Floats ik = lanes(distances[k] + first), jk = Floats{} + distances[j][k];
        const Floats sum = ik + jk;
        const Floats amount = larger(larger(ij - sum, ij + sum - 2), larger(ik - jk, jk - ik) - ij);
        third = amount > most ? k : third;
        most = larger(amount, most);
      }
      for (int i = 0; i < std::min(kFloats, j - first); ++i) {
        if (third[i]) found.push_back({most[i], int16_t(first + i), int16_t(j), int16_t(third[i])});
      }
    }
  }
}
