#include "cad/segment/compete.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <queue>
#include <set>
#include <utility>

#include "geometry/parallel.h"

namespace alphasolid::cad {
namespace {

/// For each mesh edge between two labels.
constexpr double kBorderPrice = 0.6;
/// For a face, beyond its parameters.
constexpr double kFacePrice = 15;
/// What each point of a sliver on a crease must gain. A scanner's rounding of an edge gains less.
constexpr double kSliverPrice = 2.5;
/// Rounding passes for a small fillet at any crease, and for a chamfer best at a steep one.
constexpr double kRoundedCrease = radians(40), kShallowCrease = radians(15);
constexpr int kRefitPoints = 600, kMergePoints = 200, kLeastPoints = 6;

bool is_crease(const Primitive& a, const Primitive& b, const Vec3& place, double least) {
  return a.offset(place).normal.dot(b.offset(place).normal) < std::cos(least);
}

double border_cost(const Segmentation& found, int vertex, int label) {
  const std::span<const int> around = found.mesh->neighbours(vertex);
  const auto unlike =
      std::count_if(around.begin(), around.end(), [&](int v) { return found.labels[v] != label; });
  return kBorderPrice * static_cast<double>(unlike);
}

int cheapest_label(const Segmentation& found, int vertex) {
  SmallVector<int> labels = {found.labels[vertex]};
  const auto add = [&](int label) {
    if (std::find(labels.begin(), labels.end(), label) == labels.end()) labels.push_back(label);
  };
  for (const int other : found.mesh->neighbours(vertex)) add(found.labels[other]);
  if (labels.size() == 1) return labels[0];
  add(kFree);
  std::pair<double, int> best = {kInfinity, kFree};
  for (const int label : labels)
    best = std::min(best, {found.cost(vertex, label) + border_cost(found, vertex, label), label});
  return best.second;
}

/// Those with no neighbour of another label, unless they are too few. At a tangent border the
/// others may well belong next door.
Vertices inside_of(const Segmentation& found, const Vertices& vertices) {
  Vertices inside = vertices;
  std::erase_if(inside, [&](int v) { return border_cost(found, v, found.labels[v]) > 0; });
  return 2 * count(inside) > count(vertices) && count(inside) > kMergePoints / 4 ? inside
                                                                                 : vertices;
}

/// The label of the largest face that has an axis. Faces that do not touch it often share that,
/// such as a gear's tips.
int main_axis(const Segmentation& found, const std::vector<Vertices>& members) {
  std::pair<int, int> best = {0, kFree};
  for (int label = 0; label < count(members); ++label) {
    const Primitive& surface = found.surfaces[label].surface;
    if (surface.kind != Kind::kPlane && surface.kind != Kind::kSphere)
      best = std::max(best, {count(members[label]), label});
  }
  return best.second;
}

class Merger {
 public:
  explicit Merger(Segmentation& found) : found_(found), members_(found.members()) {
    for (const Vertices& vertices : members_)
      patches_.push_back(found.patch_of(inside_of(found, vertices), kMergePoints));
  }

  void run() {
    std::set<std::array<int, 2>> touching;
    for (int v = 0; v < found_.mesh->size(); ++v)
      for (const int other : found_.mesh->neighbours(v))
        if (found_.labels[v] != found_.labels[other] && is_smooth(v, other))
          touching.insert({found_.labels[v], found_.labels[other]});
    std::vector<int> order(members_.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](int a, int b) { return count(members_[a]) > count(members_[b]); });
    for (int i = 0; i < count(order); ++i) {
      for (int j = i + 1; j < count(order); ++j) {
        const int large = order[i], small = order[j];
        if (patches_[large].points.empty() || patches_[small].points.empty()) continue;
        if (holds(large, small) || (touching.contains({large, small}) && refit_both(large, small)))
          join(large, small);
      }
    }
  }

 private:
  bool is_smooth(int a, int b) const {
    if (found_.labels[a] == kFree || found_.labels[b] == kFree) return false;
    const Vec3& place = found_.mesh->position(a);
    return surface(found_.labels[a])
               .offset(place)
               .normal.dot(surface(found_.labels[b]).offset(place).normal) > std::cos(radians(25));
  }

  const Primitive& surface(int label) const { return found_.surfaces[label].surface; }

  double excess(const Primitive& rival, int label) const {
    const std::vector<Vec3>& points = patches_[label].points;
    return misfit(rival, points, found_.noise) - misfit(surface(label), points, found_.noise);
  }

  double price(int label) const {
    return parameter_price(found_.surfaces[label], count(patches_[label].points));
  }

  /// Regions that lie apart are not fitted together, since two small ones lie on some cylinder.
  bool holds(int large, int small) const {
    const Vec3& point = patches_[small].points[patches_[small].points.size() / 2];
    const auto [distance, normal] = surface(large).offset(point);
    return square(distance / found_.noise) < 2 * kOutlierCost &&
           normal.dot(surface(small).offset(point).normal) > 0 &&
           excess(surface(large), small) < price(small);
  }

  bool refit_both(int large, int small) {
    Patch both = patches_[large];
    const auto& [points, normals, next_door] = patches_[small];
    both.next_door.clear();
    both.points.insert(both.points.end(), points.begin(), points.end());
    both.normals.insert(both.normals.end(), normals.begin(), normals.end());
    const std::array known = {Candidate{surface(large)}, Candidate{surface(small)}};
    const Candidate joint = recognise(both, found_.noise, {}, known);
    const double loss = excess(joint.surface, large) + excess(joint.surface, small) +
                        parameter_price(joint, count(both.points));
    if (loss > price(large) + price(small) + kFacePrice) return false;
    found_.surfaces[large] = joint;
    return true;
  }

  void join(int large, int small) {
    for (const int v : std::exchange(members_[small], {})) {
      found_.labels[v] = large;
      members_[large].push_back(v);
    }
    patches_[small] = {};
    patches_[large] = found_.patch_of(inside_of(found_, members_[large]), kMergePoints);
  }

  Segmentation& found_;
  std::vector<Vertices> members_;
  std::vector<Patch> patches_;
};

double energy_of(const Segmentation& found, const Vertices& region, const Flags& is_member) {
  double energy = 0;
  for (const int v : region) {
    energy += found.cost(v, found.labels[v]);
    for (const int other : found.mesh->neighbours(v))
      if (found.labels[other] != found.labels[v] && found.labels[other] != kFree &&
          found.labels[v] != kFree)
        energy += kBorderPrice / (is_member[other] ? 2 : 1);
  }
  return energy;
}

/// Whether most of the borders at these vertices are creases.
bool has_crease(const Segmentation& found, const Vertices& region, double least) {
  int lead = 0;
  for (const int v : region) {
    for (const int other : found.mesh->neighbours(v)) {
      const int a = found.labels[v], b = found.labels[other];
      if (a == b || a == kFree || b == kFree) continue;
      lead += is_crease(found.surfaces[a].surface, found.surfaces[b].surface,
                        found.mesh->position(v), least)
                  ? 1
                  : -1;
    }
  }
  return lead >= 0;
}

/// For each point of a sliver on this `surface`, whose vertices its neighbours have taken.
double sliver_price(const Segmentation& found, const Vertices& region, const Primitive& surface) {
  if (!has_crease(found, region, kShallowCrease)) return 0;
  return surface.is_canal() || has_crease(found, region, kRoundedCrease) ? kSliverPrice
                                                                         : kSliverPrice / 3;
}

/// The neighbours' labels spread over the region, the cheapest vertex first.
void flood(Segmentation& found, const Vertices& region, const Flags& is_member) {
  using Offer = std::tuple<double, int, int>;
  std::priority_queue<Offer, std::vector<Offer>, std::greater<>> offers;
  const auto offer = [&](int v, int label) {
    const double share = found.cost(v, label) / found.free_cost(v);
    if (share < 1) offers.emplace(share, v, label);
  };
  for (const int v : region) found.labels[v] = kFree;
  for (const int v : region)
    for (const int other : found.mesh->neighbours(v)) offer(v, found.labels[other]);
  while (!offers.empty()) {
    const auto [share, v, label] = offers.top();
    offers.pop();
    if (found.labels[v] != kFree) continue;
    found.labels[v] = label;
    for (const int other : found.mesh->neighbours(v))
      if (is_member[other] && found.labels[other] == kFree) offer(other, label);
  }
}

}  // namespace

void move_borders(Segmentation& segmentation) {
  constexpr int kMostMovesPerVertex = 8;
  const ScanMesh& mesh = *segmentation.mesh;
  Vertices queue(mesh.size());
  std::iota(queue.begin(), queue.end(), 0);
  Flags queued(mesh.size(), 1);
  for (int k = 0; k < count(queue) && k < kMostMovesPerVertex * mesh.size(); ++k) {
    const int v = queue[k], label = cheapest_label(segmentation, v);
    queued[v] = 0;
    if (std::exchange(segmentation.labels[v], label) == label) continue;
    for (const int other : mesh.neighbours(v))
      if (std::exchange(queued[other], 1) == 0) queue.push_back(other);
  }
}

void refit_surfaces(Segmentation& segmentation) {
  const std::vector<Vertices> members = segmentation.members();
  std::vector<Candidate> fresh = segmentation.surfaces;
  const int main = main_axis(segmentation, members);
  const auto fit = [&](int label) {
    const Patch patch =
        segmentation.patch_of(inside_of(segmentation, members[label]), kRefitPoints);
    if (count(patch.points) < kLeastPoints) return;
    // What it held came from a neighbour that has since moved.
    const std::array known = {Candidate{fresh[label].surface}};
    std::vector<Primitive> hints = segmentation.neighbours_of(members[label], label);
    if (main != kFree && main != label) hints.push_back(segmentation.surfaces[main].surface);
    fresh[label] = recognise(patch, segmentation.noise, hints, known);
  };
  parallel_for(count(members), fit, 1);
  segmentation.surfaces = std::move(fresh);
}

void merge_surfaces(Segmentation& segmentation) {
  Merger(segmentation).run();
  segmentation.drop_unused_surfaces();
}

void propose_strips(Segmentation& segmentation) {
  constexpr int kLeastStripPoints = 30;
  constexpr double kPoorFit = 1.4;  // The mean cost of a point.
  const ScanMesh& mesh = *segmentation.mesh;
  const std::vector<int>& labels = segmentation.labels;
  std::map<std::array<int, 2>, Vertices> bands;
  for (int v = 0; v < mesh.size(); ++v) {
    for (const int other : mesh.neighbours(v)) {
      if (labels[v] == labels[other] || labels[v] == kFree || labels[other] == kFree) continue;
      Vertices& band =
          bands[{std::min(labels[v], labels[other]), std::max(labels[v], labels[other])}];
      if (band.empty() || band.back() != v) band.push_back(v);
    }
  }
  for (auto& [pair, band] : bands) {
    const std::array sides = {segmentation.surfaces[pair[0]].surface,
                              segmentation.surfaces[pair[1]].surface};
    // At a crease, only the points that neither side explains can tell of another face.
    const bool creased = is_crease(sides[0], sides[1], mesh.position(band[0]), kRoundedCrease);
    Patch odd;
    int points = 0;
    double cost = 0;
    for (const int v : band) {
      for (const Vec3& point : mesh.points(v)) {
        const std::span one(&point, 1);
        const double least = std::min(misfit(sides[0], one, segmentation.noise),
                                      misfit(sides[1], one, segmentation.noise));
        cost += least;
        ++points;
        if (creased && least < kPoorFit) continue;
        odd.points.push_back(point);
        odd.normals.push_back(mesh.normal(v));
      }
    }
    if (count(odd.points) < kLeastStripPoints || cost < kPoorFit * points) continue;
    const Candidate strip = recognise(odd, segmentation.noise, sides);
    std::erase_if(band, [&](int v) {
      return segmentation.cost(v, strip.surface) >= segmentation.cost(v, labels[v]);
    });
    double gain = 0;
    for (const int v : band)
      gain += segmentation.cost(v, labels[v]) - segmentation.cost(v, strip.surface) -
              kSliverPrice * count(mesh.points(v));
    if (strip.surface.is_canal() && gain < 0) continue;
    for (const int v : band) segmentation.labels[v] = count(segmentation.surfaces);
    segmentation.surfaces.push_back(strip);
  }
}

void dissolve_regions(Segmentation& segmentation) {
  const ScanMesh& mesh = *segmentation.mesh;
  std::vector<Vertices> regions = segmentation.regions();
  std::stable_sort(regions.begin(), regions.end(),
                   [](const Vertices& a, const Vertices& b) { return count(a) < count(b); });
  Flags is_member(mesh.size());
  for (Vertices& region : regions) {
    const int label = segmentation.labels[region[0]];
    if (label == kFree) continue;
    // It may have gained vertices from a region before it.
    for (const int v : region) is_member[v] = 1;
    int points = 0, inside = 0;
    for (int k = 0; k < count(region); ++k) {
      points += count(mesh.points(region[k]));
      inside += border_cost(segmentation, region[k], label) == 0 ? 1 : 0;
      for (const int other : mesh.neighbours(region[k]))
        if (segmentation.labels[other] == label && std::exchange(is_member[other], 1) == 0)
          region.push_back(other);
    }
    const double kept = energy_of(segmentation, region, is_member) + kFacePrice +
                        parameter_price(segmentation.surfaces[label], points);
    flood(segmentation, region, is_member);
    const bool is_sliver = 10 * inside < count(region);
    const double rounding =
        is_sliver ? sliver_price(segmentation, region, segmentation.surfaces[label].surface) : 0;
    if (energy_of(segmentation, region, is_member) > kept + rounding * points)
      for (const int v : region) segmentation.labels[v] = label;
    for (const int v : region) is_member[v] = 0;
  }
  segmentation.drop_unused_surfaces();
}

}  // namespace alphasolid::cad
