#include "api/result.h"

namespace alphasolid::api {

inspect::Plane to_plane(const Json& plane, const Frame& frame) {
  const Vec3 normal = to_vec3(plane.at("normal"));
  const double offset = plane.at("offset").get<double>() - normal.dot(frame.origin);
  return {normal.normalized(), -offset / (normal.norm() * frame.diameter)};
}

std::optional<inspect::Plane> cut_of(const Call& call, const Frame& frame) {
  const Json& settings = call.request().at("settings");
  if (!settings.contains("cut")) return {};
  return to_plane(settings["cut"], frame);
}

Result::Result(Call& call, Fields wanted)
    : StageMesh(wanted == Fields::kWith
                    ? call.pipeline().painted_mesh(stage_of(call), settings_of(call), call)
                    : call.pipeline().mesh(stage_of(call), settings_of(call), call)) {
  const std::optional<inspect::Plane> plane = cut_of(call, frame);
  if (!plane) return;
  const PaintedMesh whole{{*mesh,
                           {normals.begin(), normals.end()},
                           {patches.begin(), patches.end()},
                           {sharp_edges.begin(), sharp_edges.end()}},
                          {fields.begin(), fields.end()}};
  cut = std::make_shared<inspect::CutMesh>(inspect::cut_and_cap(whole, *plane));
  call.keep(cut);
  mesh = &cut->tessellation.mesh;
  normals = cut->tessellation.normals;
  patches = cut->tessellation.patches;
  sharp_edges = cut->tessellation.sharp_edges;
  fields = cut->fields;
}

}  // namespace alphasolid::api
