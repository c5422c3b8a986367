#include "align/facing.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <numeric>
#include <queue>

#include "geometry/statistics.h"
#include "geometry/subsample.h"
#include "geometry/tangent_plane.h"

namespace alphasolid {
namespace {

/// The cosine of the angle past which scanners lose a surface.
constexpr double kGrazing = 0.15;

/// A scanner's rays are evenly spread, so its points thin out by the cosine of the angle to them.
struct Probe {
  Vec3 position;
  Vec3 normal;
  double density;  // As a share of the median.
};

std::vector<Probe> probes_of(const std::vector<Surfel>& surfels, std::span<const Vec3> raw) {
  std::vector<Surfel> inner = surfels;
  std::erase_if(inner, [](const Surfel& surfel) { return surfel.at_border || !surfel.smooth; });
  inner = picked(inner, one_per_cell(positions_of(inner), 1));
  if (inner.empty()) return {};
  const std::vector<TangentPlane> planes = tangent_planes(positions_of(inner), raw, PointTree(raw));
  const double usual = median_of(planes, &TangentPlane::radius);
  std::vector<Probe> probes;
  for (int i = 0; i < count(inner); ++i)
    if (planes[i].radius > 0)
      probes.push_back({inner[i].position, inner[i].normal, square(usual / planes[i].radius)});
  return probes;
}

double grazing_share(const std::vector<Probe>& probes, const Vec3& direction) {
  const auto grazes = [&](const Probe& probe) {
    return std::abs(probe.normal.dot(direction)) < kGrazing;
  };
  return static_cast<double>(std::count_if(probes.begin(), probes.end(), grazes)) / count(probes);
}

/// How much of the density the cosine leaves unexplained, from 0 to 1.
double density_misfit(const std::vector<Probe>& probes, const Vec3& direction) {
  double cosines = 0, densities = 0, misfit = 0;
  for (const Probe& probe : probes) {
    cosines += std::abs(probe.normal.dot(direction));
    densities += probe.density;
  }
  for (const Probe& probe : probes)
    misfit += std::abs(std::abs(probe.normal.dot(direction)) / cosines - probe.density / densities);
  return cosines > 0 ? misfit / 2 : 1;
}

/// The share of the probes that lie on one ray with another layer.
double hidden_share(const std::vector<Probe>& probes, const std::vector<Vec3>& points,
                    const Vec3& direction) {
  constexpr double kRayWidth = 0.15, kLayerGap = 1.5;
  const DepthMap front = DepthMap::from_afar(points, direction, kRayWidth);
  const auto is_hidden = [&](const Probe& probe) {
    return front.clearance(probe.position).value_or(0) <
           -kLayerGap / std::max(std::abs(probe.normal.dot(direction)), kGrazing);
  };
  return static_cast<double>(std::count_if(probes.begin(), probes.end(), is_hidden)) /
         count(probes);
}

/// The direction, of either sign, from which all of the surface is seen, if there is one.
std::optional<Vec3> single_sighted(const std::vector<Probe>& probes,
                                   const std::vector<Vec3>& points) {
  constexpr int kDirections = 400, kTried = 8;
  constexpr double kGoldenAngle = 2.399963229728653, kDistinct = radians(25);
  constexpr double kMostUnseen = 0.12;  // Points behind a silhouette count too.
  if (probes.empty()) return {};
  std::vector<std::pair<double, Vec3>> ranked;
  for (int k = 0; k < kDirections; ++k) {
    const double z = (k + 0.5) / kDirections, r = std::sqrt(1 - z * z);
    const Vec3 direction(r * std::cos(k * kGoldenAngle), r * std::sin(k * kGoldenAngle), z);
    ranked.emplace_back(grazing_share(probes, direction) + density_misfit(probes, direction),
                        direction);
  }
  std::stable_sort(ranked.begin(), ranked.end(),
                   [](auto& a, auto& b) { return a.first < b.first; });

  std::vector<Vec3> tried;
  std::optional<Vec3> best;
  double least = std::numeric_limits<double>::infinity();
  for (const auto& entry : ranked) {
    const Vec3& direction = entry.second;
    const auto is_like = [&](const Vec3& other) {
      return std::abs(other.dot(direction)) > std::cos(kDistinct);
    };
    if (std::any_of(tried.begin(), tried.end(), is_like)) continue;
    const double hidden = hidden_share(probes, points, direction);
    if (hidden + grazing_share(probes, direction) < kMostUnseen && entry.first + hidden < least) {
      least = entry.first + hidden;
      best = direction;
    }
    tried.push_back(direction);
    if (count(tried) == kTried) break;
  }
  return best;
}

/// By least squares on the density. What that leaves open, as on a plane, stays as it was.
Vec3 sharpened(const std::vector<Probe>& probes, const Vec3& direction) {
  const double stay = 0.01 * count(probes);
  Mat3 products = stay * Mat3::Identity();
  Vec3 right = stay * direction;
  for (const Probe& probe : probes) {
    const Vec3 normal = probe.normal.dot(direction) < 0 ? Vec3(-probe.normal) : probe.normal;
    products += normal * normal.transpose();
    right += probe.density * normal;
  }
  return products.ldlt().solve(right).normalized();
}

/// Turns them all over if they face their centre more than away from it, and says so.
bool face_outward(std::vector<Surfel>& surfels, std::span<const int> some, const Vec3& centre) {
  double flux = 0;
  for (const int i : some) flux += surfels[i].normal.dot(surfels[i].position - centre);
  if (flux < 0)
    for (const int i : some) surfels[i].normal = -surfels[i].normal;
  return flux < 0;
}

/// Along a spanning tree that crosses where the normals are most alike (Hoppe et al. 1992).
void propagate_sides(std::vector<Surfel>& surfels, const std::vector<Vec3>& points,
                     const Vec3& centre) {
  constexpr int kNeighbours = 8;
  const PointTree tree(points);
  std::vector<bool> reached(points.size());
  std::vector<Neighbour> near;
  for (int seed = 0; seed < count(points); ++seed) {
    std::vector<int> piece;
    std::priority_queue<std::tuple<double, int, int>> edges;
    for (edges.emplace(1, seed, seed); !edges.empty();) {
      const auto [likeness, from, to] = edges.top();
      edges.pop();
      if (reached[to]) continue;
      reached[to] = true;
      piece.push_back(to);
      Vec3& normal = surfels[to].normal;
      if (normal.dot(surfels[from].normal) < 0) normal = -normal;
      tree.nearest(points[to], kNeighbours, near);
      for (const Neighbour& next : near) {
        // A step along the normal may cross a thin wall, whose sides look alike.
        const double across = normal.dot((points[next.index] - points[to]).normalized());
        if (!reached[next.index])
          edges.emplace(std::abs(normal.dot(surfels[next.index].normal)) - square(across), to,
                        next.index);
      }
    }
    face_outward(surfels, piece, centre);
  }
}

}  // namespace

std::optional<Vec3> face_sensor(std::vector<Surfel>& surfels, std::span<const Vec3> raw,
                                const std::optional<Vec3>& sensor) {
  constexpr double kMostMisfit = 0.09;
  const auto face = [&](const auto& towards) {
    for (Surfel& surfel : surfels)
      if (surfel.normal.dot(towards(surfel.position)) < 0) surfel.normal = -surfel.normal;
  };
  if (sensor) {
    face([&](const Vec3& position) { return Vec3(*sensor - position); });
    return {};
  }
  const std::vector<Vec3> points = positions_of(surfels);
  Vec3 centre = Vec3::Zero();
  for (const Vec3& point : points) centre += point / count(points);
  const std::vector<Probe> probes = probes_of(surfels, raw);
  const std::optional<Vec3> found = single_sighted(probes, points);
  if (!found) {
    propagate_sides(surfels, points, centre);
    return {};
  }
  const Vec3 sharp = sharpened(probes, *found);
  const bool is_range_image = density_misfit(probes, sharp) < kMostMisfit &&
                              grazing_share(probes, sharp) < grazing_share(probes, *found) + 0.02;
  const Vec3 direction = is_range_image ? sharp : *found;
  face([&](const Vec3&) { return direction; });
  std::vector<int> all(surfels.size());
  std::iota(all.begin(), all.end(), 0);
  const bool turned = face_outward(surfels, all, centre);
  if (!is_range_image) return {};
  return turned ? Vec3(-direction) : direction;
}

}  // namespace alphasolid
