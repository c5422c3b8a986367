#include "api/design_figures.h"

#include "cad/holes.h"
#include "geometry/triangle.h"

namespace alphasolid::api {
namespace {

using brep::Kind;

// In the order of the enumerators.
constexpr std::array kFaceKinds = {"plane", "cylinder", "cone", "sphere", "torus"};
constexpr std::array kReasons = {"", "freeForm", "unresolved", "noScan"};

void describe(const brep::Primitive& surface, const cad::Uncertainty& doubt, const Vec3& place,
              const Frame& frame, Json& face) {
  const double diameter = frame.diameter;
  face["kind"] = kFaceKinds.at(static_cast<int>(surface.kind));
  Json& uncertainty = face["uncertainty"] = {{"position", doubt.position * diameter}};
  if (surface.kind != Kind::kSphere) uncertainty["direction"] = doubt.direction / radians(1);
  if (surface.kind == Kind::kPlane) {
    face["origin"] = to_json(frame.to_scan(surface.nearest(place)));
    face["normal"] = to_json(Vec3(surface.sense * surface.axis));
    return;
  }
  face["concave"] = surface.sense < 0;
  face["origin"] = to_json(frame.to_scan(surface.origin));
  if (surface.kind != Kind::kSphere)
    face["axis"] = to_json(Vec3(surface.angle < 0 ? -surface.axis : surface.axis));
  face["radius"] = surface.radius * diameter;
  uncertainty["radius"] = doubt.radius * diameter;
  if (surface.kind == Kind::kCone) {
    face["halfAngle"] = std::abs(surface.angle) / radians(1);
    uncertainty["halfAngle"] = doubt.second / radians(1);
  } else if (surface.kind == Kind::kTorus) {
    face["majorRadius"] = surface.major * diameter;
    uncertainty["majorRadius"] = doubt.second * diameter;
  }
}

Json face_figures(const Design& design, const Frame& frame) {
  const Tessellation& fine = design.tessellation;
  struct Size {
    double area = 0, largest = 0;
    Vec3 place = Vec3::Zero();  // The middle of the largest triangle.
  };
  std::vector<Size> sizes(design.brep.faces.size());
  for (int t = 0; t < count(fine.patches); ++t) {
    const double area = fine.mesh.area_normal(t).norm() / 2;
    Size& size = sizes[fine.patches[t]];
    size.area += area;
    if (area > size.largest)
      size = {size.area, area, point_at(fine.mesh.corners(t), Vec3::Ones() / 3)};
  }
  Json faces = Json::array();
  for (int f = 0; f < count(sizes); ++f) {
    const auto& [uncertainty, deviation, fell_back] = design.notes[f];
    Json face = {{"kind", "spline"},
                 {"place", to_json(frame.to_scan(sizes[f].place))},
                 {"area", sizes[f].area * square(frame.diameter)},
                 {"deviation",
                  {{"max", deviation.max * frame.diameter},
                   {"rms", deviation.rms * frame.diameter},
                   {"points", deviation.points}}}};
    if (const auto* surface = std::get_if<brep::Primitive>(&design.brep.faces[f].surface))
      describe(*surface, uncertainty, sizes[f].place, frame, face);
    if (design.all_splines != AllSplines::kNo) face.erase("uncertainty");
    if (fell_back) face["fellBack"] = true;
    faces.push_back(std::move(face));
  }
  return faces;
}

Json hole_figures(const Design& design, const Frame& frame) {
  Json holes = Json::array();
  for (const auto& [face, entry, axis, depth, through] : find_holes(design))
    holes.push_back(
        {{"face", face},
         {"diameter",
          2 * std::get<brep::Primitive>(design.brep.faces[face].surface).radius * frame.diameter},
         {"depth", depth * frame.diameter},
         {"entry", to_json(frame.to_scan(entry))},
         {"axis", to_json(axis)},
         {"through", through}});
  return holes;
}

Json edge_counts(const brep::Brep& brep) {
  std::map<std::string, int> counts = {{"line", 0}, {"circle", 0}, {"ellipse", 0}, {"spline", 0}};
  for (const brep::Edge& edge : brep.edges) {
    if (const auto* conic = std::get_if<brep::Conic>(&edge.curve))
      ++counts[conic->is_circle() ? "circle" : "ellipse"];
    else
      ++counts[std::holds_alternative<brep::Line>(edge.curve) ? "line" : "spline"];
  }
  return counts;
}

}  // namespace

Json design_figures(const Design& design, const Frame& frame) {
  const auto& [parallel, square, coaxial, tangent, equal, concurrent, bolt_circles] =
      design.relations;
  Json figures = {{"faces", face_figures(design, frame)},
                  {"holes", hole_figures(design, frame)},
                  {"edges", edge_counts(design.brep)},
                  {"relations",
                   {{"parallel", parallel},
                    {"square", square},
                    {"coaxial", coaxial},
                    {"tangent", tangent},
                    {"equal", equal},
                    {"concurrent", concurrent},
                    {"boltCircles", bolt_circles}}}};
  if (design.all_splines != AllSplines::kNo)
    figures["allSplines"] = kReasons.at(static_cast<int>(design.all_splines));
  return figures;
}

}  // namespace alphasolid::api
