#include "bodies/own_axes.h"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <numeric>

#include "geometry/numerics/statistics.h"
#include "geometry/points/subsample.h"

namespace alphasolid {
namespace {

/// Normals that are this close belong to one flat face, however rough the scan was.
const double kParallel = std::cos(radians(4));
/// Of the area. A smaller share is a piece of a curved surface.
constexpr double kLeastFlatShare = 0.02;

struct Facet {
  Vec3 centre;
  Vec3 normal;
};

/// Of equal area each, so that counting them measures it.
std::vector<Facet> facets_of(const Mesh& mesh) {
  const int wanted = std::clamp(8 * count(mesh.triangles), 1000, 4000);
  std::vector<double> areas(mesh.triangles.size());
  for (int t = 0; t < count(areas); ++t) areas[t] = mesh.area_normal(t).norm();
  const double each = std::accumulate(areas.begin(), areas.end(), 0.0) / wanted;
  std::vector<Facet> facets;
  double owed = each / 2;
  for (int t = 0; t < count(areas) && each > 0; ++t)
    for (owed += areas[t]; owed >= each; owed -= each) {
      const auto [a, b, c] = mesh.corners(t);
      facets.push_back({(a + b + c) / 3, mesh.area_normal(t).normalized()});
    }
  return facets;
}

/// All the area that faces one way.
struct Side {
  Vec3 normal;
  double share;
};

/// The commonest normal near this one. The median is exact on a designed part, fillets and all.
Side side_near(const std::vector<Facet>& facets, Vec3 normal) {
  constexpr int kRounds = 3;
  double share = 0;
  for (int round = 0; round < kRounds; ++round) {
    std::array<std::vector<double>, 3> parts;
    for (const Facet& facet : facets)
      for (int k = 0; k < 3 && facet.normal.dot(normal) > kParallel; ++k)
        parts[k].push_back(facet.normal[k]);
    if (parts[0].empty()) break;
    share = static_cast<double>(parts[0].size()) / count(facets);
    normal = Vec3(median(parts[0]), median(parts[1]), median(parts[2])).normalized();
  }
  return {normal, share};
}

/// The largest first.
std::vector<Side> flat_sides(const std::vector<Facet>& facets) {
  constexpr int kSeeds = 150;
  std::vector<Side> sides;
  for (int seed = 0; seed < count(facets); seed += count(facets) / kSeeds + 1) {
    const auto has = [&](const Vec3& normal) {
      return std::any_of(sides.begin(), sides.end(),
                         [&](const Side& side) { return side.normal.dot(normal) > kParallel; });
    };
    if (has(facets[seed].normal)) continue;
    const auto is_like = [&](const Facet& facet) {
      return facet.normal.dot(facets[seed].normal) > kParallel;
    };
    if (2 * std::count_if(facets.begin(), facets.end(), is_like) < kLeastFlatShare * count(facets))
      continue;
    const Side side = side_near(facets, facets[seed].normal);
    if (side.share >= kLeastFlatShare && !has(side.normal)) sides.push_back(side);
  }
  std::stable_sort(sides.begin(), sides.end(),
                   [](const Side& a, const Side& b) { return a.share > b.share; });
  return sides;
}

Box box_in(const Mat3& to_axes, const std::vector<Vec3>& points) {
  Box box;
  for (const Vec3& point : points) box.extend(to_axes * point);
  return box;
}

Mat3 axes_of(const Vec3& x, const Vec3& z) {
  const Vec3 y = z.cross(x).normalized();
  return (Mat3() << y.cross(z).transpose(), y.transpose(), z.transpose()).finished();
}

/// Turned about z to the least rectangle, by ever finer steps.
Mat3 tightest_about(const Vec3& z, const std::vector<Vec3>& points) {
  constexpr int kSteps = 9, kRounds = 5;
  const auto turned = [&](double angle) {
    return axes_of(Eigen::AngleAxisd(angle, z) * z.unitOrthogonal(), z);
  };
  double best = 0, least = kInfinity, step = kPi / 4 / kSteps;
  for (int round = 0; round < kRounds; ++round, step /= 4) {
    const double middle = best;
    const int reach = round == 0 ? kSteps : 3;
    for (int k = -reach; k <= reach; ++k) {
      const double area = box_in(turned(middle + k * step), points).sizes().head<2>().prod();
      if (area < least) std::tie(least, best) = std::pair(area, middle + k * step);
    }
  }
  return turned(best);
}

/// About z: square to the largest flat wall if there is one, and with x the longer way.
Mat3 axes_about(const Vec3& z, const std::vector<Side>& sides, const std::vector<Vec3>& points) {
  const auto wall = std::find_if(sides.begin(), sides.end(), [&](const Side& side) {
    return side.normal.cross(z).norm() > kParallel && side.share > 2 * kLeastFlatShare;
  });
  const Mat3 axes = wall != sides.end() ? axes_of(wall->normal, z) : tightest_about(z, points);
  const Vec3 size = box_in(axes, points).sizes();
  return size.x() >= size.y() ? axes : axes_of(axes.row(1), z);
}

Mat3 least_box_axes(const Mesh& mesh, const std::vector<Facet>& facets,
                    const std::vector<Side>& sides) {
  constexpr int kMostSides = 4, kMostPoints = 2000;
  const std::vector<Vec3> points = at_most(mesh.vertices, kMostPoints);
  Vec3 centre = Vec3::Zero();
  Mat3 moments = Mat3::Zero();
  for (const Facet& facet : facets) centre += facet.centre / count(facets);
  for (const Facet& facet : facets)
    moments += (facet.centre - centre) * (facet.centre - centre).transpose();
  const Mat3 principal =
      Eigen::SelfAdjointEigenSolver<Mat3>().computeDirect(moments).eigenvectors();

  std::vector<Mat3> candidates;
  for (int k = 0; k < std::min(count(sides), kMostSides); ++k)
    candidates.push_back(axes_about(sides[k].normal, sides, points));
  const std::size_t on_faces = candidates.size();
  for (int k = 0; k < 3; ++k) candidates.push_back(tightest_about(principal.col(k), points));
  Mat3 best = Mat3::Identity();
  double least = kInfinity;
  for (std::size_t k = 0; k < candidates.size(); ++k) {
    // A part's own faces are worth a slightly larger box. The margin gives a flat one a volume.
    const Vec3 size = box_in(candidates[k], points).sizes();
    const double volume = (size.array() + 1e-3 * size.norm()).prod() * (k < on_faces ? 1 : 1.1);
    if (volume < least) std::tie(least, best) = std::pair(volume, candidates[k]);
  }
  return best;
}

/// The area that the mesh would rest on, as a share.
double resting_share(const std::vector<Facet>& facets, const Vec3& down,
                     const std::vector<Vec3>& points) {
  constexpr double kUneven = 0.01;  // Of its size.
  const Box box = box_in(axes_of(down.unitOrthogonal(), down), points);
  const double level = box.max().z() - kUneven * box.sizes().norm();
  const auto rests = [&](const Facet& facet) {
    return facet.normal.dot(down) > kParallel && facet.centre.dot(down) > level;
  };
  return static_cast<double>(std::count_if(facets.begin(), facets.end(), rests)) / count(facets);
}

Vec3 base_direction(const Mesh& mesh, const std::vector<Facet>& facets,
                    const std::vector<Side>& sides) {
  constexpr double kAsGood = 0.95;  // Of two such bases, it keeps the one that is lower already.
  std::optional<Side> best;
  for (const Side& side : sides) {
    const double share = resting_share(facets, side.normal, mesh.vertices);
    const bool is_lower = best && side.normal.z() < best->normal.z();
    if (share >= kLeastFlatShare &&
        (!best || share * (is_lower ? 1 / kAsGood : kAsGood) > best->share))
      best = Side{side.normal, share};
  }
  if (best) return best->normal;
  const Mat3 axes = least_box_axes(mesh, facets, sides);
  int thinnest = 0;
  box_in(axes, mesh.vertices).sizes().minCoeff(&thinnest);
  return axes.row(thinnest) * (axes(thinnest, 2) > 0 ? -1 : 1);
}

/// Where the normals of the walls meet, seen from above, if most of them do. In the turned axes.
std::optional<Vec2> axis_of_turning(const Mesh& mesh, const std::vector<Facet>& facets,
                                    const Mat3& axes) {
  constexpr int kRounds = 8;
  const Box box = box_in(axes, mesh.vertices);
  const double size = box.sizes().head<2>().norm();
  std::vector<std::pair<Vec2, Vec2>> lines;  // A point of each, and its unit normal.
  for (const Facet& facet : facets)
    if (const Vec2 out = (axes * facet.normal).head<2>(); out.norm() > 0.5)
      lines.emplace_back((axes * facet.centre).head<2>(), out.unitOrthogonal());
  Vec2 centre = box.center().head<2>();
  int meeting = 0;
  Eigen::Matrix2d products;
  for (int round = 0; round < kRounds; ++round) {
    const double reach = size * std::max(0.2 / (1 << round), 0.02);
    Vec2 right = Vec2::Zero();
    products.setZero();
    meeting = 0;
    for (const auto& [point, across] : lines) {
      if (std::abs(across.dot(point - centre)) > reach) continue;
      products += across * across.transpose();
      right += across * across.dot(point);
      ++meeting;
    }
    if (products.determinant() <= 0.1 * square(meeting)) return {};  // They are all but parallel.
    centre = products.inverse() * right;
  }
  return 2 * meeting > count(lines) ? std::optional(centre) : std::nullopt;
}

}  // namespace

Vec3 own_size(const Mesh& mesh) {
  const std::vector<Facet> facets = facets_of(mesh);
  Vec3 size = box_in(least_box_axes(mesh, facets, flat_sides(facets)), mesh.vertices).sizes();
  std::sort(size.begin(), size.end(), std::greater());
  return size;
}

Eigen::Isometry3d standing_motion(const Mesh& mesh, const std::optional<Vec3>& down) {
  const std::vector<Facet> facets = facets_of(mesh);
  const std::vector<Side> sides = flat_sides(facets);
  Vec3 base = down ? down->normalized() : base_direction(mesh, facets, sides);
  if (const Side face = side_near(facets, base); face.share > kLeastFlatShare / 4)
    base = face.normal;

  const Mat3 axes = axes_about(-base, sides, at_most(mesh.vertices, 2000));
  Vec3 origin = box_in(axes, mesh.vertices).min();
  origin.head<2>() = axis_of_turning(mesh, facets, axes).value_or(origin.head<2>());
  Eigen::Isometry3d motion(Eigen::Translation3d{-origin});
  motion.linear() = axes;
  return motion;
}

}  // namespace alphasolid
