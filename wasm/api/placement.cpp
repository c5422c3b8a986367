// Measures the bodies, and places them for writing. The other end is shared/bodies.ts.
#include "api/placement.h"

#include "api/result.h"
#include "bodies/bodies.h"
#include "bodies/own_axes.h"
#include "geometry/points/subsample.h"
#include "geometry/search/triangle_tree.h"

namespace alphasolid::api {
namespace {

Json measure_bodies(Call& call) {
  const Result result(call);
  const double diameter = result.frame.diameter, cube = diameter * square(diameter);
  Json list = Json::array();
  std::vector<int> sources;
  for (Body& body : bodies_of(*result.mesh)) {
    for (double& cavity : body.cavities) cavity *= cube;
    const Vec3 size = own_size(part_of(*result.mesh, body.triangles, sources));
    list.push_back({{"area", body.area * square(diameter)},
                    {"centre", api::to_json(result.frame.to_scan(body.centre))},
                    {"cavities", body.cavities},
                    {"size", api::to_json(Vec3(size * diameter))}});
    if (body.closed) list.back()["volume"] = body.volume * cube;
  }
  return list;
}

Json find_standing_motion(Call& call) {
  const Result result(call);
  std::optional<Vec3> down;
  if (call.request().contains("down")) down = to_vec3(call.request()["down"]);
  Eigen::Isometry3d motion = standing_motion(*result.mesh, down);
  motion.translation() =
      result.frame.diameter * motion.translation() - motion.linear() * result.frame.origin;
  return to_json(motion);
}

Json normal_at(Call& call) {
  const Result result(call);
  const Vec3 place = result.frame.to_unit(to_vec3(call.request().at("place")));
  return api::to_json(
      result.mesh->area_normal(TriangleTree(*result.mesh).nearest(place).triangle).normalized());
}

const Export kMeasureBodies("measureBodies", measure_bodies);
const Export kStandingMotion("standingMotion", find_standing_motion);
const Export kNormalAt("normalAt", normal_at);

}  // namespace

Json to_json(const Eigen::Isometry3d& motion) {
  Json numbers = Json::array();
  for (int k = 0; k < 16; ++k) numbers.push_back(motion(k / 4, k % 4) + 0.0);
  return numbers;
}

Placement::Placement(const Call& call)
    : unit(unit_of(call)), body(call.request().value("body", -1)) {
  const Json& request = call.request();
  if (request.contains("motion"))
    for (int k = 0; k < 12; ++k) motion(k / 4, k % 4) = request["motion"].at(k).get<double>();
  const std::string wanted = request.at("settings").value("toUnit", "");
  if (wanted.empty()) return;
  scale = 1 / in_scan_units(call, wanted);
  unit = wanted;
}

Frame Placement::frame_for(const Frame& frame) const {
  return {scale * (motion * frame.origin), scale * frame.diameter};
}

void Placement::apply(OutputMesh& output) const {
  if (body >= 0) {
    const std::vector<int> triangles = bodies_of(output.mesh).at(body).triangles;
    std::vector<int> sources;
    output.mesh = part_of(output.mesh, triangles, sources);
    if (!output.normals.empty()) output.normals = picked(output.normals, triangles);
    for (Field& field : output.fields) field.values = picked(field.values, sources);
  }
  output.unit = unit;
  if (scale == 1 && motion.matrix().isIdentity(0)) return;
  output.y_up = output.y_up && motion.matrix().isIdentity(0);
  for (Vec3& vertex : output.mesh.vertices) vertex = scale * (motion * vertex);
  const Eigen::Matrix3f rotation = turn().cast<float>();
  for (auto& corners : output.normals)
    for (Vec3f& normal : corners) normal = rotation * normal;
}

}  // namespace alphasolid::api
