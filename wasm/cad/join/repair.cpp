#include "cad/join/repair.h"

#include <algorithm>

#include "cad/join/charts.h"
#include "cad/join/meeting.h"

namespace alphasolid::cad {
namespace {

/// In spacings: how near an earlier fault is the same one.
constexpr double kSamePlace = 5;
/// In vertices: a region that may be dropped, and a chart that is split sooner than widened.
constexpr int kSmallRegion = 40, kLargeChart = 120;

enum Remedy : std::uint8_t { kDrawOn, kFlip, kNeck, kStep, kSeam };

int label_opposite(const Corner& corner, const Border& border) {
  for (const int label : corner.labels)
    if (label != border.labels[0] && label != border.labels[1]) return label;
  return kFree;
}

/// Whether a narrow face on this surface could lie between the border's sides.
bool fits_between(const Primitive& surface, const Border& border, const LabelledMesh& plan) {
  return std::all_of(border.labels.begin(), border.labels.end(), [&](int label) {
    const Primitive* side = plan.primitive(label);
    return side != nullptr && meet_along(surface, *side, border.points, 1.5 * plan.spacing);
  });
}

void add_ring(const LabelledMesh& plan, Vertices& vertices) {
  for (int k = count(vertices) - 1; k >= 0; --k)
    for (const int other : plan.neighbours(vertices[k])) vertices.push_back(other);
  std::sort(vertices.begin(), vertices.end());
  vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
}

}  // namespace

void Repairer::mend(const Assembly& assembly) {
  graph_ = &assembly.graph;
  busy_.clear();
  std::vector<Fault> faults = assembly.faults;
  std::stable_sort(faults.begin(), faults.end(),
                   [](const Fault& a, const Fault& b) { return a.kind < b.kind; });
  std::vector<Fault> causes;
  std::vector<Vertices> nearby;
  nearby.reserve(faults.size());
  for (const Fault& fault : faults)
    nearby.push_back(vertices_at(causes.emplace_back(cause_of(fault))));
  for (int k = 0; k < count(faults); ++k) {
    Vertices near = nearby[k];
    add_ring(plan_, near);
    if (is_busy(near)) continue;
    const bool drawn_on = faults[k].kind == Fault::kCorner && draw_on_narrow_face(faults[k].item);
    if (!drawn_on && !keep_design(causes[k], near)) patch(causes[k], nearby[k]);
    add_ring(plan_, near);
    busy_.insert(near.begin(), near.end());
  }
  sweep_up();
  chart_free_vertices(plan_);
}

/// Faces cannot meet in a corner if two of them do not meet at all.
Fault Repairer::cause_of(const Fault& fault) const {
  if (fault.kind != Fault::kCorner) return fault;
  for (const int b : graph_->corners[fault.item].borders) {
    const Border& border = graph_->borders[b];
    const Primitive *left = plan_.primitive(border.labels[0]),
                    *right = plan_.primitive(border.labels[1]);
    if (left != nullptr && right != nullptr &&
        !meet_along(*left, *right, border.points, kMostStray))
      return {Fault::kBorder, b, border.points[border.points.size() / 2]};
  }
  return fault;
}

bool Repairer::keep_design(const Fault& fault, const Vertices& near) {
  if (fault.kind == Fault::kMiss) return false;
  if (fault.kind == Fault::kBorder &&
      (merge_sides(graph_->borders[fault.item]) || add_step(graph_->borders[fault.item])))
    return true;
  if (fault.kind == Fault::kReversed && flip(graph_->borders[fault.item])) return true;
  if (fault.kind == Fault::kOutline && fault.crossing && cut_neck(fault)) return true;
  return drop_small_region(near);
}

/// A patch takes in the crumbs that it has cut off other faces.
void Repairer::sweep_up() {
  constexpr int kCrumb = 6;
  if (std::count(plan_.labels.begin(), plan_.labels.end(), kFree) == 0) return;
  for (const Vertices& region : plan_.regions()) {
    if (count(region) > kCrumb) continue;
    Vertices around = region;
    add_ring(plan_, around);
    if (std::any_of(around.begin(), around.end(), [&](int v) { return plan_.labels[v] == kFree; }))
      give_up(region);
  }
}

Vertices Repairer::vertices_at(const Fault& fault) const {
  Vertices vertices;
  if (fault.kind == Fault::kBorder || fault.kind == Fault::kReversed) {
    for (const auto& [left, right] : graph_->borders[fault.item].rungs)
      vertices.insert(vertices.end(), {left, right});
  } else if (fault.kind == Fault::kCorner) {
    for (const int b : graph_->corners[fault.item].borders) {
      const Border& border = graph_->borders[b];
      const auto& [left, right] =
          border.corners[0] == fault.item ? border.rungs.front() : border.rungs.back();
      vertices.insert(vertices.end(), {left, right});
    }
  } else {
    const Vertices& region = graph_->regions[fault.item];
    vertices = {*std::min_element(region.begin(), region.end(), [&](int a, int b) {
      return (plan_.position(a) - fault.place).norm() < (plan_.position(b) - fault.place).norm();
    })};
  }
  std::erase_if(vertices, [&](int v) { return plan_.labels[v] == kOutside; });
  return vertices;
}

int Repairer::earlier(const Attempt& attempt, double radius) const {
  return static_cast<int>(
      std::count_if(attempts_.begin(), attempts_.end(), [&](const Attempt& other) {
        return other.name == attempt.name && (other.place - attempt.place).norm() < radius;
      }));
}

bool Repairer::is_first(std::vector<int> name, const Vec3& place) {
  attempts_.push_back({std::move(name), place});
  return earlier(attempts_.back(), plan_.spacing) == 1;
}

bool Repairer::is_busy(const Vertices& vertices) const {
  return std::any_of(vertices.begin(), vertices.end(),
                     [&](int v) { return busy_.contains(v) || v >= count(graph_->region_of); });
}

void Repairer::interpose(const Border& border, int first, int last, int label) {
  for (int k = first; k < last; ++k) {
    const auto [left, right] = border.rungs[k];
    busy_.insert({left, right});
    if (plan_.mesh.find_edge(left, right).valid()) plan_.interpose(left, right, label);
  }
}

/// Where a face is as narrow as the mesh's edges are long, some of them step right over it. It
/// then seems to end in a corner that its neighbours, which are parallel to it, do not have.
bool Repairer::draw_on_narrow_face(int corner) {
  const Corner& at = graph_->corners[corner];
  struct Choice {
    int size, border, label;
  };
  std::optional<Choice> best;
  for (const int b : at.borders) {
    const Border& border = graph_->borders[b];
    const int label = label_opposite(at, border);
    if (plan_.primitive(label) == nullptr || border.regions[1] < 0) continue;
    if (!fits_between(*plan_.primitive(label), border, plan_)) continue;
    const int size = static_cast<int>(std::count(plan_.labels.begin(), plan_.labels.end(), label));
    // A few vertices can vouch for a straight strip, but not for a ring.
    if (plan_.primitive(label)->kind >= Kind::kSphere && size <= 2 * kSmallRegion) continue;
    if (!best || size < best->size) best = {size, b, label};
  }
  if (!best || !is_first({kDrawOn, best->label}, at.home)) return false;
  const Border& border = graph_->borders[best->border];
  interpose(border, 0, count(border.rungs), best->label);
  return true;
}

bool Repairer::flip(const Border& border) {
  constexpr int kMostRungs = 20;  // A longer border is surely an edge.
  const int label = label_opposite(graph_->corners[border.corners[0]], border);
  if (label == kFree || count(border.rungs) > kMostRungs || border.regions[1] < 0 ||
      !is_first({kFlip}, border.points[0]))
    return false;
  interpose(border, 0, count(border.rungs), label);
  return true;
}

/// Where two edges of a face cross or touch, the faces beyond them meet, and the mesh should have
/// no neck between.
bool Repairer::cut_neck(const Fault& fault) {
  const auto rung_near = [&](const Border& border) {
    const int side = border.regions[0] == fault.item ? 0 : 1;
    const auto nearest = std::min_element(
        border.points.begin(), border.points.end(), [&](const Vec3& a, const Vec3& b) {
          return (a - fault.place).norm() < (b - fault.place).norm();
        });
    return std::pair(border.rungs[nearest - border.points.begin()][side], border.labels[1 - side]);
  };
  const Border &first = graph_->borders[(*fault.crossing)[0]],
               &second = graph_->borders[(*fault.crossing)[1]];
  const auto is_shared_here = [&](int corner) {
    return corner >= 0 && std::count(second.corners.begin(), second.corners.end(), corner) > 0 &&
           (graph_->corners[corner].home - fault.place).norm() < kSamePlace * plan_.spacing;
  };
  const bool adjoin = std::any_of(first.corners.begin(), first.corners.end(), is_shared_here);
  const auto [goal, beyond_first] = rung_near(first);
  const auto [start, label] = rung_near(second);
  if (adjoin || label == beyond_first || plan_.primitive(label) == nullptr ||
      plan_.primitive(beyond_first) == nullptr)
    return false;
  constexpr int kWidestNeck = 3;
  Vertices path = {start};
  while (path.back() != goal) {
    int best = path.back();
    for (const int v : plan_.neighbours(path.back()))
      if (plan_.labels[v] == plan_.labels[start] &&
          (plan_.position(v) - plan_.position(goal)).norm() <
              (plan_.position(best) - plan_.position(goal)).norm())
        best = v;
    if (count(path) == kWidestNeck) return false;
    path.push_back(best);
  }
  if (!is_first({kNeck}, fault.place)) return false;
  for (const int v : path) plan_.labels[v] = label;
  return true;
}

/// Parallel faces have a riser between them, even if it is too low to have vertices.
bool Repairer::add_step(const Border& border) {
  constexpr double kParallel = radians(10), kMostCost = 2;
  const std::array sides = {*plan_.primitive(border.labels[0]), *plan_.primitive(border.labels[1])};
  Patch riser;
  for (int k = 0; k < count(border.points); ++k) {
    const Vec3& point = border.points[k];
    const brep::Offset left = sides[0].offset(point), right = sides[1].offset(point);
    if (angle_between(left.normal, right.normal) > kParallel) return false;
    const Vec3 rung = plan_.position(border.rungs[k][1]) - plan_.position(border.rungs[k][0]);
    const Vec3 downhill =
        (right.distance - left.distance) * (rung - rung.dot(left.normal) * left.normal);
    for (const double height : {-2 * plan_.spacing, 2 * plan_.spacing}) {
      riser.points.emplace_back(point + height * left.normal);
      riser.normals.push_back(downhill.normalized());
    }
  }
  const double noise = plan_.spacing / 3;
  const Primitive surface = recognise(riser, noise, sides).surface;
  if (misfit(surface, riser.points, noise) > kMostCost * count(riser.points) ||
      !is_first({kStep}, border.points[0]))
    return false;
  plan_.carriers.push_back(
      {.primitive = surface, .uncertainty = {.position = noise, .radius = noise}});
  interpose(border, 0, count(border.rungs), count(plan_.carriers) - 1);
  return true;
}

/// Views that are out of register give one face two surfaces, a few deviations apart.
bool Repairer::merge_sides(const Border& border) {
  constexpr double kDeviations = 4, kMostOff = 0.1;
  const int side =
      count(graph_->regions[border.regions[0]]) < count(graph_->regions[border.regions[1]]) ? 0 : 1;
  const Vertices& smaller = graph_->regions[border.regions[side]];
  const Primitive& surface = *plan_.primitive(border.labels[1 - side]);
  const auto off = std::count_if(smaller.begin(), smaller.end(), [&](int v) {
    return std::abs(surface.distance(plan_.position(v))) > std::min(reach_, kDeviations * noise_);
  });
  if (static_cast<double>(off) > kMostOff * count(smaller) || is_busy(smaller)) return false;
  for (const int v : smaller) plan_.labels[v] = border.labels[1 - side];
  busy_.insert(smaller.begin(), smaller.end());
  return true;
}

bool Repairer::drop_small_region(const Vertices& near) {
  std::set<std::pair<int, int>> smallest_first;
  for (const int v : near)
    smallest_first.emplace(count(graph_->regions[graph_->region_of[v]]), graph_->region_of[v]);
  for (const auto& [size, region] : smallest_first) {
    const Vertices& vertices = graph_->regions[region];
    if (size > kSmallRegion || plan_.given_up[vertices[0]] || is_busy(vertices) ||
        !plan_.absorb(vertices, reach_))
      continue;
    busy_.insert(vertices.begin(), vertices.end());
    return true;
  }
  return false;
}

void Repairer::patch(const Fault& fault, Vertices seeds) {
  attempts_.push_back({{}, fault.place});
  const int tries = earlier(attempts_.back(), kSamePlace * plan_.spacing);
  if (fault.kind >= Fault::kOutline) {
    const Vertices& region = graph_->regions[fault.item];
    if (fault.kind == Fault::kSeam) {
      // Its place is only a guess, so patches could eat through the face bit by bit.
      constexpr int kGuesses = 4;
      attempts_.push_back({{kSeam, plan_.labels[region[0]]}, fault.place});
      if (earlier(attempts_.back(), kInfinity) > kGuesses) return give_up(region);
    }
    if (plan_.primitive(plan_.labels[region[0]]) == nullptr && count(region) > kLargeChart &&
        tries % 2 == 1) {
      if (!is_busy(region)) split_chart(plan_, region);
      return busy_.insert(region.begin(), region.end());
    }
  }
  // A small curved face that does not join up is seldom what it seems, and goes first.
  const auto size_at = [&](int v) {
    const Primitive* surface = plan_.primitive(plan_.labels[v]);
    return surface != nullptr && surface->kind != Kind::kPlane
               ? count(graph_->regions[graph_->region_of[v]])
               : kLargeChart;
  };
  const int smallest = *std::min_element(seeds.begin(), seeds.end(),
                                         [&](int a, int b) { return size_at(a) < size_at(b); });
  if (tries == 1 && size_at(smallest) <= kSmallRegion)
    return give_up(graph_->regions[graph_->region_of[smallest]]);

  for (int ring = 0; ring <= tries / 2; ++ring) add_ring(plan_, seeds);
  // What is left of a small face, or of an earlier patch, goes with it.
  std::set<int> regions;
  for (const int v : seeds)
    if (v < count(graph_->region_of)) regions.insert(graph_->region_of[v]);
  for (const int region : regions) {
    const Vertices& vertices = graph_->regions[region];
    const bool is_chart = plan_.primitive(plan_.labels[vertices[0]]) == nullptr;
    if (count(vertices) <= (is_chart ? kLargeChart : kSmallRegion / 2))
      seeds.insert(seeds.end(), vertices.begin(), vertices.end());
  }
  give_up(seeds);
}

void Repairer::give_up(const Vertices& vertices) {
  for (const int v : vertices) {
    if (plan_.primitive(plan_.labels[v]) != nullptr) plan_.given_up[v] = 1;
    plan_.labels[v] = kFree;
  }
  busy_.insert(vertices.begin(), vertices.end());
}

}  // namespace alphasolid::cad
