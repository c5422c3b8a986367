#include "implicit/fit/refit.h"

#include <algorithm>

#include "geometry/numerics/conjugate_gradients.h"
#include "geometry/parallel.h"

namespace alphasolid {
namespace {

constexpr IterationLimits kSolverLimits = {150, 1e-3};

using Local = Eigen::Matrix<float, kNetSize, 1>;

/// One cell's normal equations, for a change from the present unknowns.
struct Element {
  Eigen::Matrix<float, kNetSize, kNetSize> matrix;
  Local right;
  std::array<int, kNetSize> unknowns;
};

/// The transpose of `map`, which is mostly zeros, times `dense`.
NetMap pull_back(const NetMap& map, const NetMap& dense) {
  NetMap product = NetMap::Zero();
  for (int n = 0; n < kNetSize; ++n)
    for (int k = 0; k < kNetSize; ++k)
      if (map(n, k) != 0) product.row(k) += map(n, k) * dense.row(n);
  return product;
}

/// Numbers the unknowns: four for each vertex, and then two for each edge.
class Unknowns {
 public:
  explicit Unknowns(const Tetrahedra& tetrahedra)
      : tetrahedra_(tetrahedra), first_of_edges_(4 * count(tetrahedra.points())) {}

  int size() const { return first_of_edges_ + 2 * count(tetrahedra_.edges()); }
  /// The number of unknowns that belong with number `first`, which is the first of them.
  int block_size(int first) const { return first < first_of_edges_ ? 4 : 2; }

  std::array<int, kNetSize> of(int cell) const {
    const std::array<int, 6>& edges = tetrahedra_.edges_of(cell);
    std::array<int, kNetSize> numbers{};
    for (int k = 0; k < 16; ++k) numbers[k] = 4 * tetrahedra_.cells()[cell].vertices[k / 4] + k % 4;
    for (int k = 0; k < 12; ++k) numbers[16 + k] = first_of_edges_ + 2 * edges[k / 2] + k % 2;
    return numbers;
  }

  void add(const Eigen::VectorXd& change, HermiteData& data) const {
    for (int v = 0; v < count(data.values); ++v) {
      data.values[v] += change[4 * v];
      data.gradients[v] += change.segment<3>(4 * v + 1);
    }
    for (int e = 0; e < count(data.edge_gradients); ++e)
      if (const Vec2 across = change.segment<2>(first_of_edges_ + 2 * e); !across.isZero(0))
        data.edge_gradients[e] += across_edge(tetrahedra_, e) * across;
  }

 private:
  const Tetrahedra& tetrahedra_;
  int first_of_edges_;
};

/// The inverse of each vertex's and each edge's own block of the matrix. It is zero for those that
/// are not free, which keeps them still.
class BlockInverse {
 public:
  BlockInverse(const std::vector<Element>& elements, const Unknowns& unknowns, const Flags& free) {
    std::vector<Eigen::Matrix4d> sums(unknowns.size() / 2, Eigen::Matrix4d::Zero());
    for (const Element& element : elements) {
      for (int k = 0, size = 0; k < kNetSize; k += size) {
        size = unknowns.block_size(element.unknowns[k]);
        sums[element.unknowns[k] / 2].topLeftCorner(size, size) +=
            element.matrix.block(k, k, size, size).cast<double>();
      }
    }
    for (int first = 0; first < unknowns.size(); first += unknowns.block_size(first)) {
      if (!free[first]) continue;
      const int size = unknowns.block_size(first);
      Eigen::Matrix4d& sum = sums[first / 2];
      sum.diagonal() *= 1 + kRounding;
      sum.diagonal().tail(4 - size).setOnes();
      blocks_.push_back({first, size, sum.inverse()});
    }
  }

  Eigen::ArrayXd operator()(const Eigen::ArrayXd& residual) const {
    Eigen::ArrayXd guess = Eigen::ArrayXd::Zero(residual.size());
    for (const auto& [first, size, inverse] : blocks_)
      for (int i = 0; i < size; ++i)
        for (int j = 0; j < size; ++j) guess[first + i] += inverse(i, j) * residual[first + j];
    return guess;
  }

 private:
  static constexpr double kRounding = 1e-5;  // Outweighs that of the elements' single precision.

  struct Block {
    int first;
    int size;
    Eigen::Matrix4d inverse;
  };
  std::vector<Block> blocks_;
};

Eigen::ArrayXd best_change(const std::vector<Element>& elements, const Unknowns& unknowns,
                           const Flags& free) {
  std::vector<Local> parts(elements.size());
  const auto sum_parts = [&] {
    Eigen::ArrayXd sum = Eigen::ArrayXd::Zero(unknowns.size());
    for (int e = 0; e < count(elements); ++e)
      for (int k = 0; k < kNetSize; ++k) sum[elements[e].unknowns[k]] += parts[e][k];
    return sum;
  };
  const auto multiply = [&](const Eigen::ArrayXd& x) {
    parallel_for(count(elements), [&](int e) {
      Local part = Local::Zero();
      for (int k = 0; k < kNetSize; ++k)
        part += elements[e].matrix.col(k) * static_cast<float>(x[elements[e].unknowns[k]]);
      parts[e] = part;
    });
    return sum_parts();
  };
  for (int e = 0; e < count(elements); ++e) parts[e] = elements[e].right;
  return conjugate_gradients(multiply, BlockInverse(elements, unknowns, free), sum_parts(),
                             kSolverLimits);
}

}  // namespace

void CellEnergy::add(const Net& row, double goal, double weight) {
  for (int n = 0; n < kNetSize; ++n)
    if (row[n] != 0) matrix.row(n) += weight * row[n] * row.transpose();
  right += weight * goal * row;
}

Refit::Refit(const Tetrahedra& tetrahedra, const Flags& changed) : tetrahedra_(tetrahedra) {
  const Unknowns unknowns(tetrahedra);
  free_.resize(unknowns.size());
  for (int cell = 0; cell < tetrahedra.size(); ++cell)
    if (changed[cell])
      for (const int unknown : unknowns.of(cell)) free_[unknown] = 1;
  for (int cell = 0; cell < tetrahedra.size(); ++cell) {
    const std::array<int, 4>& vertices = tetrahedra.cells()[cell].vertices;
    if (std::any_of(vertices.begin(), vertices.end(), [&](int v) { return free_[4 * v]; }))
      cells_.push_back(cell);
  }
}

void Refit::solve(const std::function<CellEnergy(int)>& energy_of, HermiteData& data) const {
  const Unknowns unknowns(tetrahedra_);
  std::vector<Element> elements(cells_.size());
  const auto build = [&](int k) {
    const auto [matrix, right] = energy_of(k);
    const NetMap map = net_map(tetrahedra_, cells_[k]);
    const Net pull = right - matrix.lazyProduct(net_of(tetrahedra_, data, cells_[k]));
    elements[k] = {pull_back(map, pull_back(map, matrix).transpose()).cast<float>(),
                   map.transpose().lazyProduct(pull).cast<float>(), unknowns.of(cells_[k])};
  };
  parallel_for(count(cells_), build, 8);
  unknowns.add(best_change(elements, unknowns, free_).matrix(), data);
}

Flags cells_with_vertices_from(const Tetrahedra& tetrahedra, int first) {
  Flags found;
  for (const Tetrahedra::Cell& cell : tetrahedra.cells())
    found.push_back(*std::max_element(cell.vertices.begin(), cell.vertices.end()) >= first);
  return found;
}

std::vector<int> old_edge_indices(const Tetrahedra& tetrahedra, const std::vector<Edge>& old) {
  std::vector<int> indices;
  int next = 0;
  for (const Edge& edge : tetrahedra.edges()) {
    while (next < count(old) && old[next] < edge) ++next;
    indices.push_back(next < count(old) && old[next] == edge ? next : -1);
  }
  return indices;
}

}  // namespace alphasolid
