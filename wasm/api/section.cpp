// Draws a section of a result. The other end is shared/io/drawing.ts.
#include "inspect/section.h"

#include "api/placement.h"
#include "api/result.h"

namespace alphasolid::api {
namespace {

/// The two coordinates of the file that a drawing across one of its axes keeps.
class Sheet {
 public:
  /// `to_file` is from unit coordinates.
  Sheet(const Eigen::Affine3d& to_file, int axis)
      : to_file_(to_file), across_(axis == 0 ? 1 : 0), up_(axis == 2 ? 1 : 2) {}

  Json point(const Vec3& point) const {
    const Vec3 placed = to_file_ * point;
    return {placed[across_], placed[up_]};
  }

  Json stroke(const inspect::Stroke& stroke) const {
    Json drawn = {{"points", Json::array()}};
    for (const Vec3& each : stroke.points) drawn["points"].push_back(point(each));
    if (!stroke.arc) return drawn;
    const Vec3 major = to_file_.linear() * stroke.arc->major;
    const Vec3 minor = to_file_.linear() * stroke.arc->minor;
    const double turn = major[across_] * minor[up_] - major[up_] * minor[across_];
    drawn["arc"] = {{"centre", point(stroke.arc->centre)},
                    {"radius", major.norm()},
                    {"sweep", std::copysign(stroke.arc->sweep / radians(1), turn)}};
    return drawn;
  }

 private:
  Eigen::Affine3d to_file_;
  int across_, up_;
};

Json draw_section(Call& call) {
  const Result result(call);
  const Placement placement(call);
  const Frame frame = placement.frame_for(result.frame);
  const Eigen::Affine3d to_file =
      Eigen::Translation3d(frame.origin) * Eigen::Affine3d(frame.diameter * placement.turn());
  Box box;
  for (const Vec3& vertex : result.mesh->vertices) box.extend(to_file * vertex);

  const Json& asked = call.request().at("section");
  const int axis = asked.at("axis").get<int>();
  const double place = asked.value("place", box.center()[axis]);
  const inspect::Plane plane(placement.turn().row(axis).transpose(),
                             (frame.origin[axis] - place) / frame.diameter);
  const std::vector<inspect::Profile> profiles =
      stage_of(call) == Stage::kCad
          ? inspect::section_of(call.pipeline().design(settings_of(call), call).brep, *result.mesh,
                                result.patches, plane)
          : inspect::section_of(*result.mesh, plane);

  const Sheet sheet(to_file, axis);
  Json outlines = Json::array();
  for (const auto& [strokes, closed] : profiles) {
    outlines.push_back({{"strokes", Json::array()}, {"closed", closed}});
    for (const inspect::Stroke& stroke : strokes)
      outlines.back()["strokes"].push_back(sheet.stroke(stroke));
  }
  return {{"outlines", outlines}, {"place", place}, {"range", {box.min()[axis], box.max()[axis]}}};
}

const Export kDrawSection("drawSection", draw_section);

}  // namespace
}  // namespace alphasolid::api
