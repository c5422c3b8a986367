#include "io/merge.h"

#include <algorithm>

#include "io/decode/numbers.h"
#include "io/refusal.h"
#include "io/scan_builder.h"
#include "io/units.h"
#include "scan/transform.h"

namespace alphasolid {
namespace {

template <class Item>
void extend(std::vector<Item>& whole, std::size_t size_before, const std::vector<Item>& part,
            std::size_t size_after, const Item& gap) {
  if (whole.empty() && part.empty()) return;
  whole.reserve(size_after);
  whole.resize(size_before, gap);
  whole.insert(whole.end(), part.begin(), part.end());
  whole.resize(size_after, gap);
}

void match_units(ScanFile& whole, ScanFile& part) {
  if (whole.degrees != part.degrees)
    refuse("Some of the files are in degrees and some are not. Export them in one system.");
  if (whole.unit.empty()) whole.unit = part.unit;
  if (part.unit.empty() || part.unit == whole.unit) return;
  scale_scan(part.scan, length_unit(part.unit).metres / length_unit(whole.unit).metres);
  part.notes.push_back(concat("Converted a file from ", part.unit, " to ", whole.unit, "."));
}

void merge_fields(ScanFile& whole, ScanFile& part, std::size_t before, std::size_t after) {
  std::vector<Field>& fields = whole.scan.fields;
  const auto named = [](std::vector<Field>& among, const std::string& name) {
    return std::find_if(among.begin(), among.end(), [&](const Field& f) { return f.name == name; });
  };
  for (Field& field : part.scan.fields) {
    const double origin = part.field_origins[field.name];
    if (named(fields, field.name) == fields.end()) {
      fields.push_back({field.name, {}});
      whole.field_origins[field.name] = origin;
    }
    if (const double shift = origin - whole.field_origins[field.name]; shift != 0)
      for (float& value : field.values) value = static_cast<float>(value + shift);
  }
  check_capacity(after, fields.size() + 3);
  for (Field& field : fields) {
    const auto more = named(part.scan.fields, field.name);
    extend(field.values, before,
           more == part.scan.fields.end() ? std::vector<float>() : std::move(more->values), after,
           static_cast<float>(kGap));
  }
}

void merge_faces(ScanFile& whole, ScanFile& part, int first_point) {
  for (Decal& decal : part.decals)
    if (decal.texture >= 0) decal.texture += count(whole.textures);
  std::move(part.textures.begin(), part.textures.end(), std::back_inserter(whole.textures));
  extend(whole.decals, whole.faces.size(), part.decals, whole.faces.size() + part.faces.size(),
         Decal());
  for (const auto& [a, b, c] : part.faces)
    whole.faces.push_back({a + first_point, b + first_point, c + first_point});
}

/// The point of the WGS 84 ellipsoid at a longitude and a latitude.
Vec3 on_the_earth(const Vec2& degrees) {
  constexpr double kRadius = 6'378'137, kFlattening = 1 / 298.257223563;
  constexpr double kSquaredEccentricity = kFlattening * (2 - kFlattening);
  const double east = radians(degrees.x()), north = radians(degrees.y());
  return kRadius / std::sqrt(1 - kSquaredEccentricity * square(std::sin(north))) *
         Vec3(std::cos(north) * std::cos(east), std::cos(north) * std::sin(east),
              (1 - kSquaredEccentricity) * std::sin(north));
}

/// Onto the plane that touches the earth at the middle. Heights stay as they are.
void project_degrees(ScanFile& file) {
  constexpr double kPerDegree = 1e5;  // About a metre: short enough to quote in full.
  Vec3 sum = Vec3::Zero();
  for (const Vec3& point : file.scan.points) {
    if (std::abs(point.x()) > 360 || std::abs(point.y()) > 90)
      refuse("The file says that x and y are degrees, but it has the point ", point.x(), " ",
             point.y(), ". Correct its coordinate system or its columns.");
    sum += Vec3(std::cos(radians(point.x())), std::sin(radians(point.x())), point.y());
  }
  const Vec2 mean(std::atan2(sum.y(), sum.x()) / radians(1), sum.z() / count(file.scan.points));
  const Vec2 middle = (mean * kPerDegree).array().round() / kPerDegree;
  const Mat3 to_local = (Eigen::AngleAxisd(radians(middle.y() - 90), Vec3::UnitX()) *
                         Eigen::AngleAxisd(radians(-middle.x() - 90), Vec3::UnitZ()))
                            .matrix();
  const Vec3 origin = on_the_earth(middle);
  const double height_metres = file.unit.empty() ? 1 : length_unit(file.unit).metres;
  for (Vec3& point : file.scan.points) {
    point.head<2>() = (to_local * (on_the_earth(point.head<2>()) - origin)).head<2>();
    point.z() *= height_metres;
  }
  file.degrees = false;
  file.unit = kMetres;
  file.notes.push_back(concat("Turned degrees into metres east and north of longitude ", middle.x(),
                              ", latitude ", middle.y(), "."));
}

}  // namespace

void merge(ScanFile& whole, ScanFile part) {
  if (whole.format.empty()) {
    whole = std::move(part);
    return;
  }
  Scan& scan = whole.scan;
  const std::size_t before = scan.points.size(), after = before + part.scan.points.size();
  match_units(whole, part);
  merge_fields(whole, part, before, after);
  extend(scan.points, before, part.scan.points, after, Vec3(Vec3::Zero()));
  extend(scan.normals, before, part.scan.normals, after, Vec3f(Vec3f::Zero()));
  for (View& view : part.scan.views) {
    view.begin += before;
    view.end += before;
    scan.views.push_back(std::move(view));
  }
  merge_faces(whole, part, static_cast<int>(before));

  whole.skipped += part.skipped;
  if (whole.format.find(part.format) == std::string::npos) append(whole.format, ", ", part.format);
  whole.notes.insert(whole.notes.end(), part.notes.begin(), part.notes.end());
  if (whole.table.roles.empty()) whole.table = std::move(part.table);
}

void settle(ScanFile& whole) {
  if (whole.degrees) project_degrees(whole);
  for (const auto& [name, origin] : whole.field_origins)
    if (origin != 0)
      whole.notes.push_back(concat("The field ", excerpt(name), " counts from ", origin,
                                   ", so that single precision can hold its changes."));
}

}  // namespace alphasolid
