// docs/cad.md lists the arrays.
#include "brep/brep_record.h"

#include <algorithm>
#include <utility>

#include "brep/evaluate.h"
#include "surface/record.h"

namespace alphasolid::brep {
namespace {

enum CurveCode : std::uint8_t { kLine, kCircle, kEllipse, kSplineCurve, kCurveCodes };
constexpr int kSplineSurface = 5;  // After the kinds of primitive.

class Writer {
 public:
  explicit Writer(const Brep& brep) {
    record_items(record_.reals["vertices"], brep.vertices);
    integers_.insert(integers_.end(), {count(brep.edges), count(brep.faces)});
    reals_.push_back(brep.gap);
    for (const Edge& edge : brep.edges) {
      integers_.insert(integers_.end(), {edge.vertices[0], edge.vertices[1], edge.sharp ? 1 : 0});
      std::visit([&](const auto& curve) { add(curve); }, edge.curve);
    }
    for (const Face& face : brep.faces) {
      std::visit([&](const auto& surface) { add(surface); }, face.surface);
      integers_.push_back(count(face.loops));
      for (const Loop& loop : face.loops) {
        integers_.push_back(count(loop));
        for (const auto& [edge, forward] : loop) integers_.push_back(2 * edge + (forward ? 0 : 1));
      }
    }
  }

  SurfaceRecord take() && { return std::move(record_); }

 private:
  void add(const Line& /*line*/) { integers_.push_back(kLine); }

  void add(const Conic& conic) {
    integers_.push_back(conic.is_circle() ? kCircle : kEllipse);
    record_items(reals_, std::vector{conic.centre, conic.major, conic.minor});
    reals_.insert(reals_.end(), {conic.from, conic.sweep});
  }

  void add_knots(const std::vector<double>& knots) {
    integers_.push_back(count(knots));
    reals_.insert(reals_.end(), knots.begin(), knots.end());
  }

  void add(const SplineCurve& spline) {
    integers_.push_back(kSplineCurve);
    add_knots(spline.knots);
    record_items(reals_, spline.controls);
  }

  void add(const Primitive& surface) {
    integers_.insert(integers_.end(), {static_cast<int>(surface.kind), surface.sense > 0 ? 0 : 1});
    record_items(reals_, std::vector{surface.origin, surface.axis, surface.reference});
    reals_.insert(reals_.end(), {surface.radius, surface.major, surface.angle});
  }

  void add(const SplineSurface& spline) {
    integers_.push_back(kSplineSurface);
    for (const std::vector<double>& knots : spline.knots) add_knots(knots);
    for (const std::vector<Vec3>& row : spline.controls) record_items(reals_, row);
    for (const double entry : spline.to_parameters.reshaped()) reals_.push_back(entry);
  }

  SurfaceRecord record_;
  std::vector<double>& reals_ = record_.reals["geometry"];
  std::vector<int>& integers_ = record_.integers["structure"];
};

class Reader {
 public:
  explicit Reader(const SurfaceRecord& record)
      : reals_(array_named(record.reals, "geometry")),
        integers_(array_named(record.integers, "structure")) {
    brep_.vertices = recorded_points(record, "vertices");
    for (const Vec3& vertex : brep_.vertices) expect(vertex.norm() < kLargestLength);
    const int edges = amount(1), faces = amount(1);
    brep_.gap = real();
    for (int e = 0; e < edges; ++e) add_edge();
    for (int f = 0; f < faces; ++f) add_face();
    expect(reals_.empty() && integers_.empty());
  }

  Brep take() && { return std::move(brep_); }

 private:
  /// In diameters. It bounds the work of meshing a damaged model.
  static constexpr double kLargestLength = 50;

  static void expect(bool sound) { expect_sound(sound, "its faces are wrong"); }

  int index(int limit) {
    expect(!integers_.empty() && integers_[0] >= 0 && integers_[0] < limit);
    return std::exchange(integers_, integers_.subspan(1))[0];
  }

  /// Of items that have yet to be read.
  int amount(int least) {
    const int value = index(count(integers_) + count(reals_));
    expect(value >= least);
    return value;
  }

  double real(double limit = kLargestLength) {
    expect(!reals_.empty() && std::abs(reals_[0]) < limit);
    return std::exchange(reals_, reals_.subspan(1))[0];
  }

  Vec3 point() {
    Vec3 read;
    for (double& coordinate : read) coordinate = real();
    return read;
  }

  std::vector<Vec3> points(int number) {
    std::vector<Vec3> read(number);
    for (Vec3& each : read) each = point();
    return read;
  }

  /// A unit vector, made square to `other`.
  static Vec3 across(const Vec3& other, const Vec3& way) {
    const Vec3 normal = other.cross(way).cross(other);
    expect(normal.norm() > 0);
    return normal.normalized();
  }

  std::vector<double> knots() {
    std::vector<double> values(amount(2));
    for (double& value : values) value = real();
    expect(values.front() == 0 && values.back() == 1 &&
           std::adjacent_find(values.begin(), values.end(), std::greater_equal()) == values.end());
    return values;
  }

  void add_edge() {
    const int vertices = count(brep_.vertices);
    Edge& edge =
        brep_.edges.emplace_back(Edge{{index(vertices), index(vertices)}, Line{}, index(2) == 1});
    const int code = index(kCurveCodes);
    if (code == kSplineCurve) {
      SplineCurve spline{knots()};
      spline.controls = points(count(spline.knots) + 2);
      edge.curve = std::move(spline);
    } else if (code != kLine) {
      Conic conic{point(), point(), point(), real(), real(2 * kPi + 1e-6)};
      conic.minor =
          across(conic.major, conic.minor) * (code == kCircle ? conic.major : conic.minor).norm();
      edge.curve = conic;
    }
  }

  Primitive primitive(Kind kind) {
    Primitive surface{.kind = kind, .sense = 1 - 2 * index(2)};
    surface.origin = point();
    surface.axis = point().normalized();
    surface.reference = across(surface.axis, point());
    surface.radius = real();
    surface.major = real();
    surface.angle = real(kPi / 2);
    expect(kind == Kind::kPlane || surface.radius > 0);
    return surface;
  }

  SplineSurface spline_surface() {
    constexpr double kSteepestMap = 1e7;
    SplineSurface spline{{knots(), knots()}};
    for (int i = 0; i < count(spline.knots[0]) + 2; ++i)
      spline.controls.push_back(points(count(spline.knots[1]) + 2));
    for (double& entry : spline.to_parameters.reshaped()) entry = real(kSteepestMap);
    return spline;
  }

  void add_face() {
    const int code = index(kSplineSurface + 1);
    Face& face = brep_.faces.emplace_back();
    if (code == kSplineSurface)
      face.surface = spline_surface();
    else
      face.surface = primitive(static_cast<Kind>(code));
    for (int loops = amount(1); loops > 0; --loops) {
      for (EdgeUse& use : face.loops.emplace_back(amount(1))) {
        const int packed = index(2 * count(brep_.edges));
        use = {packed / 2, packed % 2 == 0};
      }
    }
    find_vertex_feet(brep_, face);
  }

  std::span<const double> reals_;
  std::span<const int> integers_;
  Brep brep_;
};

}  // namespace

SurfaceRecord record_brep(const Brep& brep) { return Writer(brep).take(); }

Brep restore_brep(const SurfaceRecord& record) { return Reader(record).take(); }

}  // namespace alphasolid::brep
