#include "scan/sampling/voxels.h"

#include <Eigen/LU>
#include <algorithm>
#include <utility>

#include "scan/sampling/lattice.h"

namespace alphasolid {
namespace {

using Node = Eigen::Array3i;

constexpr double kMostVoxels = 1 << 26;
constexpr int kPadding = 3;
/// Shares of the voxels: those with all six neighbours, in even a tree of thin vessels, and those
/// with one or none, which noise makes.
constexpr double kLeastInterior = 0.04, kMostRagged = 0.02;
/// In levels from -1/2 to 1/2: keeps the surface clear of each voxel's centre.
constexpr float kCentreClearance = 0.1F;
/// A smaller segmentation is sampled twice as finely, so that a thin vessel stays a tube.
constexpr int kSmallBoundary = 20000;

/// A box of voxels, with empty ones all round.
class Volume {
 public:
  Volume(const Node& low, const Node& sizes)
      : low_(low),
        sizes_(sizes),
        strides_(1, sizes[0], sizes[0] * sizes[1]),
        inside_(sizes.prod()) {}

  int cell(const Node& node) const { return ((node - low_) * strides_).sum(); }
  void fill(const Node& node) { inside_[cell(node)] = true; }

  int neighbours(int cell) const {
    int found = 0;
    for (const int stride : strides_) found += inside_[cell - stride] + inside_[cell + stride];
    return found;
  }

  /// Whether the voxels shut in more empty ones than they are themselves.
  bool is_hollow() const {
    Flags reached = inside_;
    std::vector<int> front = {0}, next;
    for (reached[0] = true; !front.empty(); front.swap(next), next.clear())
      for (const int cell : front)
        for (const int stride : strides_)
          for (const int other : {cell - stride, cell + stride})
            if (other >= 0 && other < count(reached) && !std::exchange(reached[other], 1))
              next.push_back(other);
    return std::count(reached.begin(), reached.end(), 0) >
           std::count(inside_.begin(), inside_.end(), 1);
  }

  /// A level for each voxel, positive inside. It is blurred, and what a second blur would take away
  /// is added back, so that the steps go and the body does not shrink.
  std::vector<float> levels() const {
    std::vector<float> once(inside_.begin(), inside_.end());
    blur(once);
    std::vector<float> twice = once;
    blur(twice);
    for (int i = 0; i < count(once); ++i) {
      const float level = 2 * once[i] - twice[i] - 0.5F;
      once[i] = inside_[i] ? std::max(level, kCentreClearance) : std::min(level, -kCentreClearance);
    }
    return once;
  }

  /// Calls `visit(node, levels)` for each cube of eight centres that the surface passes through.
  template <class Visit>
  void for_each_crossed_cube(const Visit& visit) const {
    const std::vector<float> all = levels();
    for (int first = 0; first + strides_.sum() < count(all); ++first) {
      std::array<float, 8> corners{};
      int inside = 0;
      for (int k = 0; k < 8; ++k) {
        corners[k] = all[first + (Node(k & 1, k >> 1 & 1, k >> 2) * strides_).sum()];
        inside += corners[k] > 0;
      }
      if (inside % 8 != 0)
        visit(low_ + Node(first % sizes_[0], first / strides_[1] % sizes_[1], first / strides_[2]),
              corners);
    }
  }

 private:
  void blur(std::vector<float>& values) const {
    for (const int stride : strides_) {
      for (int pass = 0; pass < 2; ++pass) {
        for (int i = 0; i + stride < count(values); ++i)
          values[i] = (values[i] + values[i + stride]) / 2;
        for (int i = count(values) - 1; i >= stride; --i)
          values[i] = (values[i] + values[i - stride]) / 2;
      }
    }
  }

  Node low_, sizes_, strides_;
  Flags inside_;
};

double trilinear(const std::array<float, 8>& corners, const Vec3& at) {
  double sum = 0;
  for (int k = 0; k < 8; ++k) {
    double weight = 1;
    for (int axis = 0; axis < 3; ++axis) weight *= (k >> axis & 1) != 0 ? at[axis] : 1 - at[axis];
    sum += weight * corners[k];
  }
  return sum;
}

/// The levels where the line along an axis through `at` enters and leaves the cube.
std::pair<double, double> ends_along(const std::array<float, 8>& corners, Vec3 at, int axis) {
  at[axis] = 0;
  const double start = trilinear(corners, at);
  at[axis] = 1;
  return {start, trilinear(corners, at)};
}

/// Adds the places where a grid of lines through the cube, `lines` along each side, meets the
/// surface.
void sample_cube(const Lattice& lattice, const Node& node, const std::array<float, 8>& corners,
                 const Node& lines, Scan& surface) {
  for (int axis = 0; axis < 3; ++axis) {
    const int u = (axis + 1) % 3, v = (axis + 2) % 3;
    for (int line = 0; line < lines[u] * lines[v]; ++line) {
      const int row = line / lines[u];
      Vec3 at = Vec3::Zero(), slope;
      at[u] = (line % lines[u] + 0.5) / lines[u];
      at[v] = (row + 0.5) / lines[v];
      const auto [start, end] = ends_along(corners, at, axis);
      if ((start > 0) == (end > 0)) continue;
      at[axis] = start / (start - end);
      for (int k = 0; k < 3; ++k) {
        const auto [low, high] = ends_along(corners, at, k);
        slope[k] = high - low;
      }
      surface.points.push_back(lattice.place(node.cast<double>().matrix() + at));
      surface.normals.emplace_back(
          -(lattice.steps.inverse().transpose() * slope).normalized().cast<float>());
    }
  }
}

}  // namespace

std::optional<VoxelBoundary> voxel_boundary(const Scan& scan) {
  const std::optional<Lattice> lattice = find_lattice(scan.points);
  if (!lattice) return std::nullopt;
  Node low = lattice->nodes[0], high = low;
  for (const Node& node : lattice->nodes) {
    low = low.min(node);
    high = high.max(node);
  }
  const Node sizes = high - low + 1 + 2 * kPadding;
  if (sizes.cast<double>().prod() > kMostVoxels) return std::nullopt;
  Volume volume(low - kPadding, sizes);
  for (const Node& node : lattice->nodes) volume.fill(node);

  const Eigen::Array3d steps = lattice->steps.colwise().norm().transpose();
  VoxelBoundary boundary{.step = steps.maxCoeff()};
  int ragged = 0;
  for (int i = 0; i < count(scan.points); ++i) {
    const int neighbours = volume.neighbours(volume.cell(lattice->nodes[i]));
    if (neighbours < 6) boundary.outermost.push_back(i);
    ragged += neighbours <= 1;
  }
  if (count(boundary.outermost) > (1 - kLeastInterior) * count(scan.points) ||
      ragged > kMostRagged * count(boundary.outermost) || volume.is_hollow())
    return std::nullopt;

  const double spacing = steps.minCoeff() / (count(boundary.outermost) < kSmallBoundary ? 2 : 1);
  const Node lines = (steps / spacing).round().cast<int>();
  volume.for_each_crossed_cube([&](const Node& node, const std::array<float, 8>& corners) {
    sample_cube(*lattice, node, corners, lines, boundary.surface);
  });
  return boundary;
}

}  // namespace alphasolid
