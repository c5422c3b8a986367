#include "field/field_function.h"

#include <limits>

#include "field/multilevel_spline.h"
#include "geometry/parallel.h"
#include "surface/record.h"

namespace alphasolid {
namespace {

/// Evaluates splines at some points, and those that share their grids only once.
class Evaluator {
 public:
  explicit Evaluator(std::span<const Vec3> points) : points_(points) {}

  std::vector<FieldSpline::Value> operator()(const FieldSpline& spline) {
    const auto* lane = dynamic_cast<const SplineLane*>(&spline);
    if (lane == nullptr) return spline.at(points_);
    if (last_ != &lane->whole()) values_ = (last_ = &lane->whole())->at(points_);
    return lane->pick(values_);
  }

 private:
  std::span<const Vec3> points_;
  const MultilevelSpline* last_ = nullptr;
  std::vector<MultilevelSpline::Value> values_;
};

}  // namespace

std::vector<std::vector<FieldSpline::Value>> values_at(std::span<const FieldFunction> functions,
                                                       std::span<const Vec3> points) {
  std::vector values(functions.size(), std::vector<FieldSpline::Value>(points.size()));
  parallel_ranges(count(points), 512, [&](int begin, int end) {
    Evaluator evaluate(points.subspan(begin, end - begin));
    for (int f = 0; f < count(functions); ++f) {
      int next = begin;
      for (const auto& [share, detail] : evaluate(*functions[f].shares))
        values[f][next++] = {functions[f].from_share(share), detail};
      if (!functions[f].coverage) continue;
      next = begin;
      for (const auto& [covered, detail] : evaluate(*functions[f].coverage)) {
        FieldSpline::Value& value = values[f][next++];
        value.detail = std::min(value.detail, detail);
        if (covered < 0.5) value = {std::numeric_limits<double>::quiet_NaN(), detail};
      }
    }
  });
  return values;
}

SurfaceRecord field_record(const FieldFunction& field) {
  SurfaceRecord record = field.shares->record();
  record.reals["range"] = {field.low, field.high};
  record.reals["fit"] = {field.spacing, field.tolerance, field.noise, field.max_error,
                         field.rms_error};
  record.integers["checked"] = {field.checked};
  if (field.coverage) {
    SurfaceRecord coverage = field.coverage->record();
    record.reals["coverage"] = std::move(coverage.reals["weights"]);
    record.integers["coverage"] = std::move(coverage.integers["nodes"]);
  }
  return record;
}

FieldFunction restore_field(const std::string& name, const SurfaceRecord& record,
                            const Surface* owner) {
  const std::vector<double>& range = array_named(record.reals, "range");
  const std::vector<double>& fit = array_named(record.reals, "fit");
  const std::vector<int>& checked = array_named(record.integers, "checked");
  expect_sound(range.size() == 2 && range[0] <= range[1] && fit.size() == 5 && checked.size() == 1,
               "a field is malformed");
  FieldFunction field{.name = name,
                      .low = range[0],
                      .high = range[1],
                      .spacing = fit[0],
                      .tolerance = fit[1],
                      .noise = fit[2],
                      .max_error = fit[3],
                      .rms_error = fit[4],
                      .checked = checked[0]};
  if (record.reals.contains("weights"))
    field.shares = restore_spline(record);
  else if (owner != nullptr)
    field.shares = owner->restore_own_field(record);
  expect_sound(field.shares != nullptr, "a field is malformed");
  if (record.reals.contains("coverage"))
    field.coverage = restore_spline({{{"weights", record.reals.at("coverage")}},
                                     {{"nodes", array_named(record.integers, "coverage")}}});
  return field;
}

}  // namespace alphasolid
