#include "implicit/smooth_fit.h"

#include <algorithm>
#include <optional>

#include "geometry/conjugate_gradients.h"
#include "geometry/parallel.h"

namespace alphasolid {
namespace {

// A cell's energy is its sites' squared distances, each by its share of the square on its span.
/// In spans: a normal that is off by a radian counts as a site that is off by this much.
constexpr double kNormalLength = 0.06;
/// In squared tolerances: the cost of being wholly wrong about the distance at one regular point.
constexpr double kDistanceWeight = 5e-4;
/// In spans. Nearer than this, distances count by their error, and farther by their relative error.
constexpr double kNearDistance = 0.1;
/// For the squared gaps between the twelve pieces and one cubic. It evens out the highlights.
constexpr double kFairness = 3e-4;
constexpr IterationLimits kSolverLimits = {150, 1e-3};

constexpr int kUnknowns = CellBasis::kUnknowns;
using Row = CellBasis::Row;
using Local = Eigen::Matrix<float, kUnknowns, 1>;

/// One cell's normal equations, for a change from the present unknowns.
struct Element {
  Eigen::Matrix<float, kUnknowns, kUnknowns> matrix;
  Local right;
  std::array<int, kUnknowns> unknowns;
};

class Equations {
 public:
  explicit Equations(Row present) : present_(std::move(present)) {}

  void add(const Row& row, double goal, double weight) {
    const Row weighted = weight * row;
    for (int k = 0; k < kUnknowns; ++k) matrix_.col(k) += row[k] * weighted.transpose();
    right_ += (goal - row.dot(present_)) * weighted;
  }

  void store(Element& element) const {
    element.matrix = matrix_.cast<float>();
    element.right = right_.transpose().cast<float>();
  }

 private:
  Row present_;
  Eigen::Matrix<double, kUnknowns, kUnknowns> matrix_ = decltype(matrix_)::Zero();
  Row right_ = Row::Zero();
};

Row combine(const Polynomial& weights, const CellBasis::PieceMap& cubic) {
  Row row = Row::Zero();
  for (int k = 0; k < cubic.rows(); ++k) row += weights[k] * cubic.row(k);
  return row;
}

void add_sites(const Tetrahedra& tetrahedra, int cell, const CellBasis& basis, const SiteBins& bins,
               const Sites& sites, Equations& equations) {
  constexpr int kEnoughNormals = 24;  // Normals only steady the fit, so a few stand for all.
  const std::span<const int> members = bins.in(cell);
  const int stride = 1 + count(members) / kEnoughNormals;
  const CellSplit split = worsey_farin_split(tetrahedra, cell);
  const double area = square(tetrahedra.span(cell));
  std::array<std::optional<CellBasis::PieceMap>, CellSplit::kPieces> pieces;
  for (int member = 0; member < count(members); ++member) {
    const int site = members[member];
    const auto [piece, weights] = split.locate(bins.place(site).weights);
    std::optional<CellBasis::PieceMap>& cubic = pieces[piece];
    if (!cubic) cubic = basis.piece(split, piece);
    equations.add(combine(bernstein_basis(3, weights), *cubic), 0, sites.areas[site] / area);
    if (member % stride != 0) continue;
    const BasisSlopes slopes = bernstein_slopes(3, weights);
    const Gradients gradients = split.to_piece(piece, tetrahedra.gradients(cell));
    for (int axis = 0; axis < 3; ++axis)
      equations.add(combine(slopes.lazyProduct(gradients.col(axis)), *cubic),
                    sites.normals[site][axis], stride * sites.areas[site] * square(kNormalLength));
  }
}

void add_prior(const CellBasis& basis, const Polynomial& distances, double span, double tolerance,
               Equations& equations) {
  const CellBasis::PieceMap cubic = basis.mean_cubic();
  for (int k = 0; k < distances.size(); ++k)
    equations.add(combine(bernstein_basis(3, regular_point(exponents_of(3)[k])), cubic),
                  distances[k],
                  kDistanceWeight * square(tolerance) /
                      (square(distances[k]) + square(kNearDistance * span)));

  // Far from the surface, fairness counts relative to the distance too.
  const double fairness =
      kFairness / (1 + distances.cwiseAbs2().minCoeff() / square(kNearDistance * span));
  for (const auto& [i, j] : kCellEdges) {
    for (int k = 0; k < 4; ++k) {
      if (k == i || k == j) continue;
      Exponents centre{};
      centre[i] = centre[j] = centre[k] = 1;
      equations.add(basis.blossom(i, j, k) - cubic.row(ordinate_index(centre)), 0, fairness);
    }
  }
}

/// Numbers the unknowns: four for each vertex, and then two for each edge.
class Unknowns {
 public:
  Unknowns(const Tetrahedra& tetrahedra, const std::vector<Edge>& edges)
      : tetrahedra_(tetrahedra), edges_(edges), first_of_edges_(4 * count(tetrahedra.points())) {}

  int size() const { return first_of_edges_ + 2 * count(edges_); }
  /// The number of unknowns that belong with number `first`, which is the first of them.
  int block_size(int first) const { return first < first_of_edges_ ? 4 : 2; }

  std::array<int, kUnknowns> of(int cell) const {
    const std::array<int, 6> edges = tetrahedra_.edges_of(cell, edges_);
    std::array<int, kUnknowns> numbers{};
    for (int k = 0; k < 16; ++k) numbers[k] = 4 * tetrahedra_.cells()[cell].vertices[k / 4] + k % 4;
    for (int k = 0; k < 12; ++k) numbers[16 + k] = first_of_edges_ + 2 * edges[k / 2] + k % 2;
    return numbers;
  }

  Eigen::VectorXd pack(const HermiteData& data) const {
    Eigen::VectorXd all(size());
    for (int v = 0; v < count(data.values); ++v)
      all.segment<4>(4L * v) << data.values[v], data.gradients[v];
    for (int e = 0; e < count(edges_); ++e)
      all.segment<2>(first_of_edges_ + 2 * e) = frame(e).transpose() * data.edge_gradients[e];
    return all;
  }

  void unpack(const Eigen::VectorXd& all, HermiteData& data) const {
    for (int v = 0; v < count(data.values); ++v) {
      data.values[v] = all[4L * v];
      data.gradients[v] = all.segment<3>(4 * v + 1);
    }
    for (int e = 0; e < count(edges_); ++e)
      data.edge_gradients[e] = frame(e) * all.segment<2>(first_of_edges_ + 2 * e);
  }

 private:
  Eigen::Matrix<double, 3, 2> frame(int edge) const {
    return across_edge(tetrahedra_.points()[edges_[edge][0]],
                       tetrahedra_.points()[edges_[edge][1]]);
  }

  const Tetrahedra& tetrahedra_;
  const std::vector<Edge>& edges_;
  int first_of_edges_;
};

/// The inverse of each vertex's and each edge's own block of the matrix. It is zero for those that
/// are not free, which keeps them still.
class BlockInverse {
 public:
  BlockInverse(const std::vector<Element>& elements, const Unknowns& unknowns, const Flags& free) {
    std::vector<Eigen::Matrix4d> sums(unknowns.size() / 2, Eigen::Matrix4d::Zero());
    for (const Element& element : elements) {
      for (int k = 0, size = 0; k < kUnknowns; k += size) {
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

Eigen::ArrayXd solve(const std::vector<Element>& elements, const Unknowns& unknowns,
                     const Flags& free) {
  std::vector<Local> parts(elements.size());
  const auto sum_parts = [&] {
    Eigen::ArrayXd sum = Eigen::ArrayXd::Zero(unknowns.size());
    for (int e = 0; e < count(elements); ++e)
      for (int k = 0; k < kUnknowns; ++k) sum[elements[e].unknowns[k]] += parts[e][k];
    return sum;
  };
  const auto multiply = [&](const Eigen::ArrayXd& x) {
    parallel_for(count(elements), [&](int e) {
      Local part = Local::Zero();
      for (int k = 0; k < kUnknowns; ++k)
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

/// What is new starts from the signed distance.
void SmoothFit::carry_over(const Tetrahedra& tetrahedra, const Guide& guide) {
  for (int v = count(data_.values); v < count(tetrahedra.points()); ++v) {
    const Vec3& point = tetrahedra.points()[v];
    const auto [foot, distance] = guide.distance_to()(point);
    data_.values.push_back(distance);
    data_.gradients.push_back((distance * (point - foot.point)).normalized());
  }
  std::vector<Edge> edges = tetrahedra.edges();
  std::vector<Vec3> gradients;
  auto old = edges_.begin();
  for (const Edge& edge : edges) {
    while (old != edges_.end() && *old < edge) ++old;
    gradients.push_back(old != edges_.end() && *old == edge
                            ? data_.edge_gradients[old - edges_.begin()]
                            : Vec3((data_.gradients[edge[0]] + data_.gradients[edge[1]]) / 2));
  }
  edges_ = std::move(edges);
  data_.edge_gradients = std::move(gradients);
}

const HermiteData& SmoothFit::update(const Tetrahedra& tetrahedra, const SiteBins& bins,
                                     Guide& guide) {
  const int first_new_vertex = count(data_.values);
  carry_over(tetrahedra, guide);
  const Unknowns unknowns(tetrahedra, edges_);

  Flags free(unknowns.size());
  for (int cell = 0; cell < tetrahedra.size(); ++cell) {
    const std::array<int, 4>& vertices = tetrahedra.cells()[cell].vertices;
    const bool changed = *std::max_element(vertices.begin(), vertices.end()) >= first_new_vertex ||
                         (!bins.in(cell).empty() && bins.in(cell).back() >= sites_);
    if (changed)
      for (const int unknown : unknowns.of(cell)) free[unknown] = 1;
  }
  sites_ = count(guide.sites().points);
  std::vector<int> cells;
  for (int cell = 0; cell < tetrahedra.size(); ++cell) {
    const std::array<int, 4>& vertices = tetrahedra.cells()[cell].vertices;
    if (std::any_of(vertices.begin(), vertices.end(), [&](int v) { return free[4L * v]; }))
      cells.push_back(cell);
  }

  const std::vector<Polynomial> distances = guide.distances(tetrahedra, cells, 3);
  const Eigen::VectorXd present = unknowns.pack(data_);
  std::vector<Element> elements(cells.size());
  const auto build = [&](int k) {
    elements[k].unknowns = unknowns.of(cells[k]);
    const CellBasis basis(tetrahedra, cells[k]);
    Equations equations(present(elements[k].unknowns).transpose());
    add_sites(tetrahedra, cells[k], basis, bins, guide.sites(), equations);
    add_prior(basis, distances[k], tetrahedra.span(cells[k]), tolerance_, equations);
    equations.store(elements[k]);
  };
  parallel_for(count(cells), build, 8);
  unknowns.unpack(present + solve(elements, unknowns, free).matrix(), data_);
  return data_;
}

}  // namespace alphasolid
