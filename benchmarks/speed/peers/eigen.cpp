// Prints the seconds that Eigen takes for y = A x and z = A' y, in its best form.
// Arguments: the matrix file that peers.go writes, and the repetitions.
#include <Eigen/Sparse>
#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <vector>

using ByRow = Eigen::SparseMatrix<double, Eigen::RowMajor, int32_t>;
using ByColumn = Eigen::SparseMatrix<double, Eigen::ColMajor, int32_t>;

template <class T> std::vector<T> take(std::ifstream &file, size_t count) {
  std::vector<T> values(count);
  file.read(reinterpret_cast<char *>(values.data()), count * sizeof(T));
  return values;
}

template <class Forward, class Backward>
double seconds(const Forward &a, const Backward &at, int repetitions) {
  Eigen::VectorXd x = Eigen::VectorXd::Ones(a.cols()), y(a.rows()), z(a.cols());
  auto began = std::chrono::steady_clock::now();
  for (int i = -1; i < repetitions; i++) {
    if (i == 0) began = std::chrono::steady_clock::now();  // after a warm-up
    y.noalias() = a * x;
    z.noalias() = at * y;
    asm volatile("" : : "r"(x.data()), "r"(z.data()) : "memory");
  }
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count() / repetitions;
}

int main(int, char **argv) {
  std::ifstream file(argv[1], std::ios::binary);
  int repetitions = std::atoi(argv[2]);
  auto shape = take<int32_t>(file, 3);
  auto start = take<int32_t>(file, shape[0] + 1), index = take<int32_t>(file, shape[2]);
  auto value = take<double>(file, shape[2]);
  if (!file) return 1;
  ByRow rows = Eigen::Map<ByRow>(shape[0], shape[1], shape[2], start.data(), index.data(), value.data());
  ByColumn columns = rows;
  std::printf("%g\n", std::min({
      seconds(rows, rows.transpose(), repetitions),
      seconds(columns, columns.transpose(), repetitions),
      seconds(rows, columns.transpose(), repetitions),
      seconds(columns, rows.transpose(), repetitions),
  }));
}
