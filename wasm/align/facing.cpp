#include "align/facing.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <map>
#include <numeric>
#include <queue>

#include "geometry/numerics/statistics.h"
#include "geometry/points/subsample.h"
#include "geometry/points/tangent_plane.h"

namespace alphasolid {
namespace {

/// The cosine of the angle past which scanners lose a surface.
constexpr double kGrazingCosine = 0.15;

/// A scanner's rays are evenly spread, so its points thin out by the cosine of the angle to them.
struct Probe {
  Vec3 position;
  Vec3 normal;
  double density;  // As a share of the median.
  int piece;       // Within which the normals agree on a side.
};

std::vector<Probe> probes_of(const std::vector<Surfel>& surfels, const std::vector<int>& pieces,
                             std::span<const Vec3> raw) {
  std::vector<int> inner;
  for (int i = 0; i < count(surfels); ++i)
    if (!surfels[i].at_border && surfels[i].smooth) inner.push_back(i);
  inner = picked(inner, one_per_cell(positions_of(picked(surfels, inner)), 1));
  if (inner.empty()) return {};
  const std::vector<TangentPlane> planes =
      tangent_planes(positions_of(picked(surfels, inner)), raw, PointTree(raw));
  const double usual = median_of(planes, &TangentPlane::radius);
  std::vector<Probe> probes;
  for (int k = 0; k < count(inner); ++k)
    if (const Surfel& surfel = surfels[inner[k]]; planes[k].radius > 0)
      probes.push_back(
          {surfel.position, surfel.normal, square(usual / planes[k].radius), pieces[inner[k]]});
  return probes;
}

/// The share of the probes that face the other way from most of their piece.
double folded_share(const std::vector<Probe>& probes, const Vec3& direction) {
  std::map<int, int> majorities;
  for (const Probe& probe : probes)
    majorities[probe.piece] += probe.normal.dot(direction) > 0 ? 1 : -1;
  double agreeing = 0;
  for (const auto& [piece, majority] : majorities) agreeing += std::abs(majority);
  return (1 - agreeing / count(probes)) / 2;
}

double grazing_share(const std::vector<Probe>& probes, const Vec3& direction) {
  const auto grazes = [&](const Probe& probe) {
    return std::abs(probe.normal.dot(direction)) < kGrazingCosine;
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
           -kLayerGap / std::max(std::abs(probe.normal.dot(direction)), kGrazingCosine);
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
    ranked.emplace_back(grazing_share(probes, direction) + density_misfit(probes, direction) +
                            folded_share(probes, direction) / 2,
                        direction);
  }
  std::stable_sort(ranked.begin(), ranked.end(),
                   [](auto& a, auto& b) { return a.first < b.first; });

  std::vector<Vec3> tried;
  std::optional<Vec3> best;
  double least = kInfinity;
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

/// 1 if an arc of a circle leads from one to the other, and -1 if it does once one is turned over.
/// That holds across a sharp edge and round a thin wall too (Xie et al. 2003).
double continuation(const Surfel& from, const Surfel& to) {
  const Vec3 along = (to.position - from.position).normalized();
  return to.normal.dot(from.normal - 2 * along.dot(from.normal) * along);
}

/// Along a spanning tree that crosses where the normals are most alike (Hoppe et al. 1992). Gives
/// the number of each one's connected piece.
std::vector<int> propagate_sides(std::vector<Surfel>& surfels, const std::vector<Vec3>& points,
                                 const Vec3& centre) {
  constexpr int kNeighbours = 8;
  const PointTree tree(points);
  std::vector<int> pieces(points.size(), -1);
  std::vector<Neighbour> near;
  for (int seed = 0; seed < count(points); ++seed) {
    std::vector<int> piece;
    std::priority_queue<std::tuple<double, int, int>> edges;
    for (edges.emplace(1, seed, seed); !edges.empty();) {
      const auto [likeness, from, to] = edges.top();
      edges.pop();
      if (pieces[to] >= 0) continue;
      pieces[to] = seed;
      piece.push_back(to);
      Vec3& normal = surfels[to].normal;
      if (continuation(surfels[from], surfels[to]) < 0) normal = -normal;
      tree.nearest(points[to], kNeighbours, near);
      for (const Neighbour& next : near) {
        if (pieces[next.index] >= 0) continue;
        const Surfel& other = surfels[next.index];
        // A step is surest if the normals are alike, and an arc agrees with that.
        const double plain = normal.dot(other.normal), by_arc = continuation(surfels[to], other);
        edges.emplace(std::abs(by_arc) + std::abs(plain + by_arc), to, next.index);
      }
    }
    face_outward(surfels, piece, centre);
  }
  return pieces;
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
  const std::vector<int> pieces = propagate_sides(surfels, points, centre);
  const std::vector<Probe> probes = probes_of(surfels, pieces, raw);
  const std::optional<Vec3> found = single_sighted(probes, points);
  if (!found) return {};
  const Vec3 sharp = sharpened(probes, *found);
  const bool is_range_image = density_misfit(probes, sharp) < kMostMisfit &&
                              grazing_share(probes, sharp) < grazing_share(probes, *found) + 0.02;
  const Vec3 direction = is_range_image ? sharp : *found;
  face([&](const Vec3&) -> const Vec3& { return direction; });
  std::vector<int> all(surfels.size());
  std::iota(all.begin(), all.end(), 0);
  const bool turned = face_outward(surfels, all, centre);
  if (!is_range_image) return {};
  return turned ? Vec3(-direction) : direction;
}

}  // namespace alphasolid
