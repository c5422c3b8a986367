#include "solid/cells/orient.h"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <numeric>
#include <utility>

#include "geometry/numerics/statistics.h"
#include "geometry/parallel.h"
#include "solid/gaps/enclosure.h"

namespace alphasolid {
namespace {

/// In spacings. A Voronoi vertex says no more about the axis for being farther away than this.
constexpr double kFarPole = 8;
/// In spacings. Larger balls may reach through an opening, and touch the surface's other side.
constexpr double kTrustedBall = 12;
/// Normals whose mean is longer than this belong to a sheet. Half a sphere's is 0.5.
constexpr double kSheet = 0.55;
/// A stated side settles a sample's sign if the cosine between it and the axis is above this.
constexpr double kClearFacing = 0.3;
constexpr int kSampleBlock = 2048;

/// Evidence that two groups of samples agree, if positive, or that one should be turned over.
struct Link {
  int a, b;
  float agreement;
};

Vec3 voronoi_axis(const Triangulation& cells, int vertex, double spacing) {
  Mat3 moments = Mat3::Zero();
  for (const int c : cells.star(vertex)) {
    const Vec3 pole = (cells.centres[c] - cells.points[vertex]) / spacing;
    moments += pole * pole.transpose() / (1 + pole.squaredNorm() / square(kFarPole));
  }
  Eigen::SelfAdjointEigenSolver<Mat3> solver;
  solver.computeDirect(moments);
  const Vec3 extents = solver.eigenvalues();
  if (extents[2] <= 0) return Vec3::Zero();
  return solver.eigenvectors().col(2) * (1 - std::sqrt(std::max(extents[1], 0.0) / extents[2]));
}

/// Adds to `links`, which from `first` on all start at the same group.
void add_link(std::vector<Link>& links, int first, const Link& link) {
  for (int i = first; i < count(links); ++i) {
    if (links[i].b != link.b) continue;
    links[i].agreement += link.agreement;
    return;
  }
  links.push_back(link);
}

std::vector<Link> ball_links(const Triangulation& cells, const Samples& samples,
                             const std::vector<Vec3>& axes) {
  std::vector<std::vector<Link>> blocks(cells.samples / kSampleBlock + 1);
  parallel_ranges(cells.samples, kSampleBlock, [&](int begin, int end) {
    std::vector<Link>& links = blocks[begin / kSampleBlock];
    for (int a = begin; a < end; ++a) {
      const int first = count(links);
      for (const int c : cells.star(a)) {
        const Vec3 pole = cells.centres[c] - cells.points[a];
        const double squared = pole.squaredNorm() + 1e-30;
        const double size = squared / square(samples.spacing[a]);
        const double trust = size / (size + 2) / (1 + size / square(kTrustedBall));
        const double side = trust * axes[a].dot(pole) / squared;
        for (const int b : cells.cells[c].vertices) {
          if (b <= a || cells.is_scaffold(b)) continue;
          const double length = (cells.points[a] - cells.points[b]).squaredNorm() /
                                (samples.spacing[a] * samples.spacing[b]);
          const double agreement =
              side * axes[b].dot(cells.centres[c] - cells.points[b]) / square(1 + length / 4);
          add_link(links, first, {a, b, static_cast<float>(agreement)});
        }
      }
    }
  });
  std::vector<Link> links;
  for (const auto& block : blocks) links.insert(links.end(), block.begin(), block.end());
  return links;
}

/// Groups of samples whose signs agree among themselves.
class SignedGroups {
 public:
  explicit SignedGroups(int items) : parents_(items), turned_(items) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  /// Afterwards `turned` is relative to the root that is returned.
  int find(int item) {
    int root = item;
    bool total = false;
    for (; parents_[root] != root; root = parents_[root]) total ^= turned_[root] != 0;
    while (item != root) {
      const bool own = std::exchange(turned_[item], total) != 0;
      item = std::exchange(parents_[item], root);
      total ^= own;
    }
    return root;
  }

  bool turned(int item) const { return turned_[item]; }

  /// The same evidence, stated between the groups' roots.
  Link between_roots(const Link& link) {
    const int a = find(link.a), b = find(link.b);
    return {std::min(a, b), std::max(a, b),
            turned(link.a) == turned(link.b) ? link.agreement : -link.agreement};
  }

  void unite(const Link& link) {
    const auto [a, b, agreement] = between_roots(link);
    if (a == b) return;
    parents_[b] = a;
    turned_[b] = agreement < 0;
  }

 private:
  std::vector<int> parents_;
  Flags turned_;
};

/// Sums the links that now join the same two groups, and drops those inside one.
[[gnu::noinline]] std::vector<Link> merged_links(std::vector<Link> links, SignedGroups& groups,
                                                 int items) {
  std::vector<int> starts(items + 1);
  for (Link& link : links) link = groups.between_roots(link);
  std::erase_if(links, [](const Link& link) { return link.a == link.b; });
  for (const Link& link : links) ++starts[link.a];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Link> sorted(links.size()), merged;
  for (const Link& link : links) sorted[--starts[link.a]] = link;

  std::vector<int> place(items, -1);
  for (const Link& link : sorted) {
    if (place[link.b] >= 0 && merged[place[link.b]].a == link.a) {
      merged[place[link.b]].agreement += link.agreement;
    } else {
      place[link.b] = count(merged);
      merged.push_back(link);
    }
  }
  return merged;
}

/// Borůvka's rounds on summed evidence, so that no single bad link turns a region over. A group
/// whose best link is far weaker than others' waits until its neighbours have grown and can say
/// more.
SignedGroups agree_on_signs(std::vector<Link> links, int items) {
  constexpr double kPatience = 4;
  SignedGroups groups(items);
  double threshold = 2;
  while (!links.empty()) {
    std::vector<Link> best(items, Link{0, 0, 0});
    float strongest = 0;
    for (const Link& link : links) {
      strongest = std::max(strongest, std::abs(link.agreement));
      for (const int end : {link.a, link.b})
        if (std::abs(link.agreement) >= std::abs(best[end].agreement)) best[end] = link;
    }
    if (strongest < threshold) threshold = strongest / kPatience;
    for (const Link& link : best)
      if (std::abs(link.agreement) >= threshold) groups.unite(link);
    links = merged_links(std::move(links), groups, items);
  }
  return groups;
}

/// Positive if the normals point, on the whole, to the scaffold's side.
double outwardness(const Triangulation& cells, const std::vector<Vec3>& normals) {
  double total = 0;
  for (int v = cells.samples; v < count(cells.points); ++v)
    for (const int c : cells.star(v))
      for (const int sample : cells.cells[c].vertices)
        if (!cells.is_scaffold(sample))
          total += normals[sample].dot((cells.centres[c] - cells.points[sample]).normalized());
  return total;
}

/// The same, for any scan. Both sides of a sheet are the scaffold's, so it faces as its file says,
/// or else up, or else the way that things stand out from it.
double frontness(const Triangulation& cells, const Samples& samples,
                 const std::vector<Vec3>& normals) {
  std::vector<Vec3> areas;
  Vec3 mean = Vec3::Zero();
  double total = 0;
  for (int v = 0; v < cells.samples; ++v) {
    mean += areas.emplace_back(square(samples.spacing[v]) * normals[v]);
    total += areas[v].norm();
  }
  if (mean.norm() < kSheet * total) return outwardness(cells, normals);
  if (!samples.facing.empty()) return 1;
  if (lies_level(mean / total)) return mean.z();
  mean.normalize();
  std::vector<double> heights;
  for (const Vec3& point : samples.points) heights.push_back(mean.dot(point));
  const double ground = median(heights);
  double volume = 0;
  for (int v = 0; v < cells.samples; ++v) volume += (heights[v] - ground) * mean.dot(areas[v]);
  return volume;
}

}  // namespace

std::vector<Vec3> orient(const Triangulation& cells, const Samples& samples) {
  std::vector<Vec3> normals(cells.samples);
  parallel_for(cells.samples,
               [&](int v) { normals[v] = voronoi_axis(cells, v, samples.spacing[v]); });
  SignedGroups groups = agree_on_signs(ball_links(cells, samples, normals), cells.samples);
  double agreement = 0;
  for (int v = 0; v < cells.samples; ++v) {
    groups.find(v);
    if (groups.turned(v)) normals[v] = -normals[v];
    if (!samples.facing.empty()) agreement += normals[v].dot(samples.facing[v]);
  }
  for (int v = 0; v < count(samples.facing); ++v) {
    const double cosine = normals[v].normalized().dot(samples.facing[v]);
    if (std::abs(cosine) > kClearFacing ? cosine < 0 : agreement < 0) normals[v] = -normals[v];
  }
  if (frontness(cells, samples, normals) < 0)
    for (Vec3& normal : normals) normal = -normal;
  return normals;
}

}  // namespace alphasolid
