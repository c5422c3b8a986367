#include "brep/fit/constraints.h"

#include "geometry/numerics/conjugate_gradients.h"
#include "geometry/parallel.h"

namespace alphasolid::brep {
namespace {

/// The gaps close in the first steps. Later ones only move both sides of an edge together.
constexpr IterationLimits kLimits = {.steps = 20, .reduction = 1e-3};

/// A free face's equations, with its own side of each constraint.
class Block {
 public:
  /// The constraint's two probes are numbered `2 * constraint` and `2 * constraint + 1`.
  void add_probe(int number) { probes_.push_back(number); }

  /// Gives the right-hand side.
  Eigen::VectorXd factor(const FittedFace& face, const std::vector<Constraint>& constraints) {
    FaceEquations equations(face);
    strides_ = face.surface.strides();
    for (const int number : probes_) {
      const Constraint& constraint = constraints[number / 2];
      const Probe &own = number % 2 == 0 ? constraint.first : constraint.second,
                  &other = number % 2 == 0 ? constraint.second : constraint.first;
      const double scale = std::sqrt(constraint.weight);
      Row& row = rows_.emplace_back(
          Row{own.spans[0] * strides_[0] + own.spans[1] * strides_[1], scale * own.gradient});
      if (strides_[0] != 1) row.weights.transposeInPlace();
      spread(row, scale * (other.value - own.value), equations.right);
      add_square(row, equations.matrix);
    }
    cholesky_ = BandCholesky(std::move(equations.matrix));
    cholesky_.forward(equations.right);
    return equations.right;
  }

  /// The change of heights that these unknowns stand for.
  Eigen::VectorXd change(Eigen::VectorXd unknowns) const {
    cholesky_.backward(unknowns);
    return unknowns;
  }

  void read_probes(const Eigen::VectorXd& unknowns, std::vector<double>& readings) const {
    const Eigen::VectorXd heights = change(unknowns);
    for (int k = 0; k < count(rows_); ++k) {
      Vec4 sum = Vec4::Zero();
      for (int j = 0; j < 4; ++j)
        sum += rows_[k].weights.col(j).cwiseProduct(heights.segment<4>(start(rows_[k], j)));
      readings[probes_[k]] = sum.sum();
    }
  }

  /// What the other sides of its constraints do to it.
  Eigen::VectorXd pull(int controls, const std::vector<double>& readings) const {
    Eigen::VectorXd sum = Eigen::VectorXd::Zero(controls);
    for (int k = 0; k < count(rows_); ++k) spread(rows_[k], readings[probes_[k] ^ 1], sum);
    cholesky_.forward(sum);
    return sum;
  }

 private:
  /// Each column of weights is for four controls in a run.
  struct Row {
    int first;
    Eigen::Matrix4d weights;
  };

  int start(const Row& row, int run) const {
    return row.first + run * std::max(strides_[0], strides_[1]);
  }

  void spread(const Row& row, double amount, Eigen::VectorXd& into) const {
    for (int j = 0; j < 4; ++j) into.segment<4>(start(row, j)) += amount * row.weights.col(j);
  }

  void add_square(const Row& row, BandMatrix& matrix) const {
    for (int j = 0; j < 4; ++j) {
      for (int i = 0; i < 4; ++i) {
        const int column = start(row, j) + i;
        const double weight = row.weights(i, j);
        for (int k = i; k < 4; ++k) matrix(start(row, j) + k, column) += weight * row.weights(k, j);
        for (int run = j + 1; run < 4; ++run)
          Vec4::Map(&matrix(start(row, run), column)) += weight * row.weights.col(run);
      }
    }
  }

  std::vector<int> probes_;
  std::vector<Row> rows_;
  std::array<int, 2> strides_ = {};
  BandCholesky cholesky_;
};

}  // namespace

Probe Probe::distance(const std::vector<FittedFace>& faces, int face, const Vec3& point) {
  const HeightField& surface = faces[face].surface;
  const Vec3 at = surface.local(point);
  if (surface.is_plane()) return {face, -at.z()};
  const auto bases = surface.bases(at);
  const auto& [u, v] = bases;
  const Vec3 rise = surface.rise(bases);
  const double up = 1 / std::sqrt(1 + rise.tail<2>().squaredNorm());
  return {face, up * (rise[0] - at.z()), {u.span, v.span}, up * u.values * v.values.transpose()};
}

Probe Probe::lean(const std::vector<FittedFace>& faces, int face, const Vec3& point,
                  const Vec3& towards) {
  const HeightField& surface = faces[face].surface;
  const Vec3 way = surface.axes() * towards;
  if (surface.is_plane()) return {face, way.z()};
  const auto bases = surface.bases(surface.local(point));
  const auto& [u, v] = bases;
  const Vec2 slopes = surface.rise(bases).tail<2>();
  const double up = 1 / std::sqrt(1 + slopes.squaredNorm());
  return {face,
          up * (way.z() - slopes.dot(way.head<2>())),
          {u.span, v.span},
          -up * (way.x() * u.slopes * v.values.transpose() +
                 way.y() * u.values * v.slopes.transpose())};
}

// By conjugate gradients. In unknowns that are scaled by each face's Cholesky factor, the matrix is
// the identity less the pull of the faces on each other.
void fit_with_constraints(const std::vector<Constraint>& constraints, const Flags& free,
                          std::vector<FittedFace>& faces) {
  std::vector<int> moving, starts = {0};
  for (int face = 0; face < count(faces); ++face) {
    if (!free[face] || faces[face].surface.is_plane()) continue;
    moving.push_back(face);
    starts.push_back(starts.back() + faces[face].surface.controls());
  }
  std::vector<Block> blocks(faces.size());
  for (int k = 0; k < count(constraints); ++k) {
    blocks[constraints[k].first.face].add_probe(2 * k);
    if (constraints[k].second.face >= 0) blocks[constraints[k].second.face].add_probe(2 * k + 1);
  }
  // Calls `body` with each moving face and its range of the unknowns.
  const auto each_face = [&](const auto& body) {
    parallel_for(
        count(moving),
        [&](int k) { body(moving[k], Eigen::seqN(starts[k], starts[k + 1] - starts[k])); }, 1);
  };

  Eigen::VectorXd right(starts.back());
  each_face(
      [&](int face, auto own) { right(own) = blocks[face].factor(faces[face], constraints); });
  std::vector<double> readings(2 * constraints.size());
  const auto multiply = [&](Eigen::VectorXd x) {
    each_face([&](int face, auto own) { blocks[face].read_probes(x(own), readings); });
    each_face([&](int face, auto own) {
      x(own) -= blocks[face].pull(faces[face].surface.controls(), readings);
    });
    return x;
  };
  const Eigen::VectorXd solution = conjugate_gradients(multiply, std::identity(), right, kLimits);
  each_face([&](int face, auto own) {
    faces[face].surface.add_to_heights(blocks[face].change(solution(own)));
  });
}

}  // namespace alphasolid::brep
