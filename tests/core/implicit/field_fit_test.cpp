#include <gtest/gtest.h>

#include "geometry/error.h"
#include "geometry/numerics/random.h"
#include "implicit/implicit.h"
#include "pipeline/pipeline.h"
#include "scanner/scanner.h"

namespace alphasolid {
namespace {

using Truth = std::function<double(const Vec3&)>;

/// From 0 to 100, nearly.
double waves(const Vec3& p) {
  return 50 + 40 * std::sin(7 * p.x()) * std::cos(5 * p.y()) + 10 * p.z();
}

/// An implicit sphere with one field.
class Globe {
 public:
  Globe(const Truth& measured, double tolerance)
      : settings_{.tolerance = {0.01},
                  .method = Method::kImplicit,
                  .degree = 3,
                  .field_tolerance = tolerance} {
    Scan scan = virtual_scan(shape_named("sphere"), {.points = 8000});
    Field& field = scan.fields.emplace_back(Field{"pressure", {}});
    for (const Vec3& point : scan.points)
      field.values.push_back(static_cast<float>(measured(point)));
    pipeline_.set_scan(std::move(scan));
  }

  const Model& model() { return pipeline_.model(settings_, progress_); }
  int cells() { return dynamic_cast<const ImplicitSurface&>(*model().surface).cell_count(); }
  const FieldFunction& field() {
    return pipeline_.fields(Stage::kSurface, settings_, progress_).functions.at(0);
  }

  /// Against `waves`, at points that the fit never saw.
  Eigen::ArrayXd fresh_errors(const FieldFunction& function) {
    const Scan fresh = virtual_scan(shape_named("sphere"), {.points = 2000, .seed = 2});
    Eigen::ArrayXd errors(fresh.points.size());
    for (int k = 0; k < errors.size(); ++k) {
      const Vec3 place = model().frame.to_unit(fresh.points[k]);
      errors[k] =
          std::abs(values_at({&function, 1}, {&place, 1})[0][0].value - waves(fresh.points[k]));
    }
    return errors;
  }

 private:
  Settings settings_;
  Progress progress_;
  Pipeline pipeline_;
};

TEST(ImplicitField, RefinesTheCellsAndConvergesOnFreshPoints) {
  int cells = 0;
  for (const double tolerance : {0.2, 0.04, 0.008}) {
    Globe globe(waves, tolerance);
    EXPECT_EQ(globe.field().shares, globe.model().surface->own_field(0));
    EXPECT_LE(globe.field().max_error, 100 * tolerance);
    EXPECT_LE(globe.fresh_errors(globe.field()).maxCoeff<Eigen::PropagateNaN>(), 150 * tolerance);
    EXPECT_GT(globe.cells(), cells);
    cells = globe.cells();
  }
}

TEST(ImplicitField, NoiseIsSmoothedAndAddsFewCells) {
  Random random(1);
  Globe noisy([&](const Vec3& p) { return waves(p) + 5 * random.gaussian(); }, 0.005);
  EXPECT_NEAR(noisy.field().rms_error, 5, 0.5);
  EXPECT_LT(std::sqrt(noisy.fresh_errors(noisy.field()).square().mean()), 2.5);
  EXPECT_LT(noisy.cells(), Globe(waves, 0.005).cells());
}

TEST(ImplicitField, MissingValuesAreBridged) {
  Random random(1);
  Globe globe([&](const Vec3& p) { return random.uniform() < 0.3 ? std::nan("") : waves(p); },
              0.02);
  EXPECT_LT(globe.fresh_errors(globe.field()).maxCoeff<Eigen::PropagateNaN>(), 4);
}

TEST(ImplicitField, ARecordGivesTheSameFunctionOrIsRefused) {
  Globe globe(waves, 0.04);
  const auto surface = restore_implicit(globe.model().surface->record());
  SurfaceRecord record = field_record(globe.field());
  const FieldFunction again = restore_field("again", record, surface.get());
  EXPECT_TRUE((globe.fresh_errors(again) == globe.fresh_errors(globe.field())).all());
  EXPECT_THROW(restore_field("orphan", record), InputError);
  record.reals["values"].pop_back();
  EXPECT_THROW(restore_field("damaged", record, surface.get()), InputError);
}

}  // namespace
}  // namespace alphasolid
