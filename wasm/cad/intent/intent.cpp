#include "cad/intent/intent.h"

#include <algorithm>

#include "cad/intent/bolt_circles.h"
#include "cad/intent/directions.h"
#include "cad/join/vertices.h"

namespace alphasolid::cad {
namespace {

constexpr int kMostFeaturePoints = 3000;
/// In squared deviations, for one equation and for more. Faces that run smoothly into each other
/// are very seldom not tangent, so that takes far more to refute.
constexpr double kOneLimit = 14, kManyLimit = 18, kTangentLimit = 60;

Vec3 one(double miss) { return {miss, 0, 0}; }

bool has_axis(const Primitive& surface) {
  return surface.kind != Kind::kPlane && surface.kind != Kind::kSphere;
}

/// Where the spines of two faces of one fillet join, on that of `own`. It is near `place`.
Vec3 joint_of(const Primitive& own, const Primitive& other, const Vec3& place) {
  if (own.kind != Kind::kTorus) return own.origin;
  Vec3 way = own.axis.cross(other.axis);
  if (are_parallel(own.axis, other.axis))
    way = own.axis.cross(other.origin - own.origin).cross(own.axis);
  way.normalize();
  return own.origin + std::copysign(own.major, way.dot(own.spine(place) - own.origin)) * way;
}

class Relater {
 public:
  Relater(const LabelledMesh& plan, std::vector<Feature>& features, double noise,
          Relations& relations)
      : plan_(plan),
        graph_(plan),
        features_(features),
        relations_(relations),
        tangent_(tangent_borders(plan, graph_, 3 * noise)),
        adjustment_(features, noise) {
    for (int f = 0; f < count(features); ++f)
      if (!features[f].points.empty()) order_.push_back(f);
    std::stable_sort(order_.begin(), order_.end(), [&](int a, int b) {
      return features[a].points.size() > features[b].points.size();
    });
  }

  void run() {
    for_pairs(&Relater::make_coaxial);
    std::vector<std::pair<int, int>> longest_first;
    for (int b = 0; b < count(graph_.borders); ++b)
      if (joins_primitives(graph_.borders[b]))
        longest_first.emplace_back(-count(graph_.borders[b].rungs), b);
    std::sort(longest_first.begin(), longest_first.end());
    for (const auto& [length, b] : longest_first)
      if (tangent_[b]) make_tangent(graph_.borders[b]);
    for_pairs(&Relater::make_equal);
    for_pairs(&Relater::make_coaxial);
    for (const auto& [length, b] : longest_first) make_axes_meet(graph_.borders[b]);
    for (const auto& [length, b] : longest_first) make_concurrent(b);
    relations_.bolt_circles = impose_bolt_circles(features_, adjustment_);
    adjustment_.finish();
  }

 private:
  const Primitive& surface(int f) const { return features_[f].surface; }
  bool joins_primitives(const Border& border) const {
    return border.labels[0] >= 0 && border.labels[1] >= 0;
  }

  void impose(int& tally, double limit, const Constraint& constraint) {
    tally += adjustment_.impose(constraint, limit) ? 1 : 0;
  }

  /// Those with most points first.
  void for_pairs(void (Relater::*relate)(int, int)) {
    for (int j = 0; j < count(order_); ++j)
      for (int i = 0; i < j; ++i) (this->*relate)(order_[i], order_[j]);
  }

  void make_coaxial(int a, int b) {
    constexpr double kNear = 0.02;
    if (!has_axis(surface(a))) std::swap(a, b);
    const Primitive &first = surface(a), &second = surface(b);
    if (!has_axis(first) || second.kind == Kind::kPlane ||
        (has_axis(second) && !are_parallel(first.axis, second.axis)) ||
        (second.origin - first.onto_axis(second.origin)).norm() > kNear)
      return;
    impose(relations_.coaxial, kManyLimit, {{a, b}, [](const std::vector<Primitive>& s) -> Vec3 {
                                              return s[1].origin - s[0].onto_axis(s[1].origin);
                                            }});
  }

  void make_equal(int a, int b) {
    constexpr double kNear = 0.15;  // A share.
    const Primitive &first = surface(a), &second = surface(b);
    const auto are_near = [](double x, double y) { return std::abs(x - y) < kNear * x; };
    if (first.is_canal() && second.is_canal() && are_near(first.radius, second.radius))
      impose(relations_.equal, kOneLimit, {{a, b}, [](const std::vector<Primitive>& s) {
                                             return one(s[0].radius - s[1].radius);
                                           }});
    if (first.kind != second.kind) return;
    if (first.kind == Kind::kCone && are_near(std::abs(first.angle), std::abs(second.angle)))
      impose(relations_.equal, kOneLimit,
             {{a, b}, [](const std::vector<Primitive>& s) {
                return one(std::abs(s[0].angle) - std::abs(s[1].angle));
              }});
    constexpr double kLevel = 1e-3;
    if (first.kind == Kind::kPlane && are_parallel(first.axis, second.axis) &&
        std::abs(first.distance(second.origin)) < kLevel)
      impose(relations_.concurrent, kOneLimit, {{a, b}, [](const std::vector<Primitive>& s) {
                                                  return one(s[0].distance(s[1].origin));
                                                }});
  }

  /// The ball that sweeps the tighter face touches the other too.
  void make_tangent(const Border& border) {
    constexpr double kAlike = 0.25;  // In radii.
    int a = border.labels[0], b = border.labels[1];
    const auto tightness = [&](int f) { return surface(f).is_canal() ? 1 / surface(f).radius : 0; };
    if (tightness(a) < tightness(b)) std::swap(a, b);
    if (!surface(a).is_canal()) return;
    const Vec3 place = border.points[border.points.size() / 2];
    const bool one_ball =
        surface(b).is_canal() &&
        (surface(a).spine(place) - surface(b).spine(place)).norm() < kAlike * surface(a).radius;
    const int side =
        surface(a).offset(place).normal.dot(surface(b).offset(place).normal) < 0 ? -1 : 1;
    if (!one_ball)
      return impose(
          relations_.tangent, kTangentLimit,
          {{a, b}, [=](const std::vector<Primitive>& s) {
             return one(side * s[1].distance(s[0].spine(place)) + s[0].sense * s[0].radius);
           }});
    impose(relations_.equal, kTangentLimit, {{a, b}, [](const std::vector<Primitive>& s) {
                                               return one(s[0].radius - s[1].radius);
                                             }});
    if (surface(a).kind == Kind::kCylinder || surface(b).kind == Kind::kSphere) std::swap(a, b);
    if (surface(a).kind == Kind::kCylinder) return;
    impose(relations_.tangent, kTangentLimit,
           {{a, b}, [=](const std::vector<Primitive>& s) -> Vec3 {
              const Vec3 joint = joint_of(s[0], s[1], place);
              return joint - s[1].spine(joint);
            }});
  }

  void make_axes_meet(const Border& border) {
    const auto [a, b] = border.labels;
    if (surface(a).kind != Kind::kCylinder || surface(b).kind != Kind::kCylinder ||
        are_parallel(surface(a).axis, surface(b).axis))
      return;
    impose(relations_.concurrent, kOneLimit,
           {{a, b}, [](const std::vector<Primitive>& s) {
              return one(s[0].axis.cross(s[1].axis).normalized().dot(s[0].origin - s[1].origin));
            }});
  }

  /// The face at a short border's far end passes through the corner at its near end.
  void make_concurrent(int index) {
    constexpr double kNear = 2e-3, kOn = 1e-7;
    const Border& border = graph_.borders[index];
    if (!may_be_a_point(border, plan_.spacing)) return;
    const Corner& near = graph_.corners[border.corners[0]];
    std::vector<int> labels(near.labels.begin(), near.labels.end());
    for (const int label : graph_.corners[border.corners[1]].labels)
      if (std::count(labels.begin(), labels.end(), label) == 0) labels.push_back(label);
    if (labels.size() != 4 || near.labels.size() != 3 ||
        *std::min_element(labels.begin(), labels.end()) < 0)
      return;
    const auto pairs =
        junction_at(std::span(border.corners).first(1), plan_, graph_, tangent_).tangent_pairs;
    const Junction now{{surface(labels[0]), surface(labels[1]), surface(labels[2])}, pairs};
    const Vec3 start = now.solve(near.home);
    if (now.miss(start) > kOn || std::abs(surface(labels[3]).distance(start)) > kNear) return;
    impose(relations_.concurrent, kOneLimit,
           {labels, [=](const std::vector<Primitive>& s) {
              return one(s[3].distance(Junction{{s[0], s[1], s[2]}, pairs}.solve(start)));
            }});
  }

  const LabelledMesh& plan_;
  BorderGraph graph_;
  const std::vector<Feature>& features_;
  Relations& relations_;
  Flags tangent_;
  Adjustment adjustment_;
  std::vector<int> order_;
};

std::vector<Feature> features_of(const LabelledMesh& plan, Segmentation segmentation) {
  std::copy_n(plan.labels.begin(), segmentation.labels.size(), segmentation.labels.begin());
  const std::vector<Vertices> members = segmentation.members();
  std::vector<Feature> features;
  for (int label = 0; label < count(members); ++label) {
    const Primitive& surface = *plan.primitive(label);
    Feature& feature = features.emplace_back(
        Feature{surface, segmentation.patch_of(members[label], kMostFeaturePoints)
                             .points_of(surface, segmentation.noise)});
    std::erase_if(feature.points, [&](const Vec3& point) {
      return square(feature.surface.distance(point) / segmentation.noise) > kOutlierCost;
    });
    const Primitive fitted =
        fit_primitive(feature.surface, feature.points, segmentation.noise, Held::kNothing);
    if (is_plausible(fitted)) feature.surface = fitted;
  }
  return features;
}

}  // namespace

Relations impose_intent(LabelledMesh& plan, const Segmentation& segmentation) {
  std::vector<Feature> features = features_of(plan, segmentation);
  const auto publish = [&] {
    for (int label = 0; label < count(features); ++label)
      if (is_plausible(features[label].surface))
        plan.carriers[label] = {.primitive = features[label].surface,
                                .uncertainty = features[label].uncertainty};
  };
  Relations relations;
  align_directions(features, segmentation.noise, relations);
  publish();
  Relater(plan, features, segmentation.noise, relations).run();
  publish();
  return relations;
}

}  // namespace alphasolid::cad
