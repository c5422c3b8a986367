#include "field/field_function.h"

#include <limits>

#include "geometry/parallel.h"
#include "surface/record.h"

namespace alphasolid {

std::vector<FieldSpline::Value> FieldFunction::at(std::span<const Vec3> points) const {
  constexpr int kGrain = 512;
  std::vector<FieldSpline::Value> values(points.size());
  parallel_ranges(count(points), kGrain, [&](int begin, int end) {
    const std::span<const Vec3> block = points.subspan(begin, end - begin);
    int next = begin;
    for (const auto& [share, detail] : shares->at(block))
      values[next++] = {from_share(share), detail};
    if (!coverage) return;
    next = begin;
    for (const auto& [covered, detail] : coverage->at(block)) {
      FieldSpline::Value& value = values[next++];
      value.detail = std::min(value.detail, detail);
      if (covered < 0.5) value = {std::numeric_limits<double>::quiet_NaN(), detail};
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
    field.shares = std::make_shared<MultilevelSpline>(MultilevelSpline::restore(record));
  else if (owner != nullptr)
    field.shares = owner->restore_own_field(record);
  expect_sound(field.shares != nullptr, "a field is malformed");
  if (record.reals.contains("coverage"))
    field.coverage =
        MultilevelSpline::restore({{{"weights", record.reals.at("coverage")}},
                                   {{"nodes", array_named(record.integers, "coverage")}}});
  return field;
}

}  // namespace alphasolid
