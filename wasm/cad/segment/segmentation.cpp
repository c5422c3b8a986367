#include "cad/segment/segmentation.h"

#include <algorithm>
#include <map>

namespace alphasolid::cad {

double Segmentation::cost(int vertex, const Primitive& surface) const {
  // A filled gap is only a guess, so it is held to a surface far more loosely.
  constexpr double kGapNoise = 4;
  // Even at a corner, a vertex's normal leans towards each of its faces.
  constexpr double kLeastCosine = 0.15;
  const auto [distance, normal] = surface.offset(mesh->position(vertex));
  const std::span<const Vec3> points = mesh->points(vertex);
  const double off = points.empty() ? std::min(square(distance / (kGapNoise * noise)), kOutlierCost)
                                    : misfit(surface, points, noise);
  return normal.dot(mesh->normal(vertex)) < kLeastCosine ? off + free_cost(vertex) / 2 : off;
}

double Segmentation::free_cost(int vertex) const {
  const int points = std::max(count(mesh->points(vertex)), 1);
  return points + 3 * std::sqrt(2 * points) + 3;
}

bool Segmentation::is_at_crease(int vertex, const Vec3& point) const {
  constexpr double kReach = 2.5;  // In deviations.
  constexpr double kCreaseCosine = 0.94;
  const int own = labels[vertex];
  const std::span<const int> around = mesh->neighbours(vertex);
  return own != kFree && std::any_of(around.begin(), around.end(), [&](int other) {
           if (labels[other] == own || labels[other] == kFree) return false;
           const auto [distance, normal] = surfaces[labels[other]].surface.offset(point);
           return std::abs(distance) < kReach * noise &&
                  normal.dot(surfaces[own].surface.offset(point).normal) < kCreaseCosine;
         });
}

double Segmentation::cost_next_door(int vertex, const Vec3& point) const {
  // Or two surfaces that nearly coincide would gain by sharing out the noise.
  constexpr double kTrespass = 1.5;
  double least = kInfinity;
  for (const int other : mesh->neighbours(vertex))
    if (labels[other] != labels[vertex] && labels[other] != kFree)
      least =
          std::min(least, misfit(surfaces[labels[other]].surface, {&point, 1}, noise) + kTrespass);
  return least;
}

Patch Segmentation::patch_of(std::span<const int> vertices, int most_points) const {
  std::int64_t total = 0, owed = 0;
  for (const int v : vertices) total += count(mesh->points(v));
  Patch patch;
  for (const int v : vertices) {
    for (const Vec3& point : mesh->points(v)) {
      if ((owed += most_points) < total) continue;
      owed -= total;
      if (is_at_crease(v, point)) continue;
      patch.points.push_back(point);
      patch.normals.push_back(mesh->normal(v));
      if (labels[v] != kFree) patch.next_door.push_back(cost_next_door(v, point));
    }
  }
  return patch;
}

std::vector<Primitive> Segmentation::neighbours_of(std::span<const int> vertices,
                                                   int own_label) const {
  constexpr int kMost = 4;
  std::map<int, int> contacts;
  for (const int v : vertices)
    for (const int other : mesh->neighbours(v))
      if (labels[other] != kFree && labels[other] != own_label) ++contacts[labels[other]];
  std::vector<std::pair<int, int>> ranked;
  ranked.reserve(contacts.size());
  for (const auto& [label, length] : contacts) ranked.emplace_back(-length, label);
  std::sort(ranked.begin(), ranked.end());
  std::vector<Primitive> found(std::min(count(ranked), kMost));
  for (int k = 0; k < count(found); ++k) found[k] = surfaces[ranked[k].second].surface;
  return found;
}

std::vector<Vertices> Segmentation::members() const {
  std::vector<Vertices> all(surfaces.size());
  for (int v = 0; v < count(labels); ++v)
    if (labels[v] != kFree) all[labels[v]].push_back(v);
  return all;
}

std::vector<Vertices> Segmentation::regions() const {
  return regions_of(labels, [&](int v) { return mesh->neighbours(v); });
}

void Segmentation::drop_unused_surfaces() {
  std::vector<int> numbers(surfaces.size(), kFree);
  for (const int label : labels)
    if (label != kFree) numbers[label] = 0;
  int kept = 0;
  for (int label = 0; label < count(numbers); ++label)
    if (numbers[label] != kFree) surfaces[numbers[label] = kept++] = surfaces[label];
  surfaces.resize(kept);
  for (int& label : labels)
    if (label != kFree) label = numbers[label];
}

}  // namespace alphasolid::cad
