#pragma once

#include "field/node_set.h"
#include "surface/surface.h"

namespace alphasolid {

/// A C1 function of space: quadratic B-splines on those nodes of a grid that need one.
struct SplineLevel {
  int depth = 0;
  NodeSet nodes;
  std::vector<Lanes> coefficients;  // For each slot.
};

/// A constant and ever finer corrections (Lee, Wolberg and Shin 1997). It has a lane for each of up
/// to four fields, which then cost no more than one.
struct MultilevelSpline {
  struct Value {
    Lanes value;
    Lanes detail;  // The step of the finest level that reaches the point.
  };

  std::vector<Value> at(std::span<const Vec3> points) const;

  Lanes constant{};
  std::vector<SplineLevel> levels;
};

/// One field of such a spline.
class SplineLane final : public FieldSpline {
 public:
  SplineLane(std::shared_ptr<const MultilevelSpline> whole, int lane)
      : whole_(std::move(whole)), lane_(lane) {}

  const MultilevelSpline& whole() const { return *whole_; }
  std::vector<Value> pick(std::span<const MultilevelSpline::Value> of_whole) const;

  std::vector<Value> at(std::span<const Vec3> points) const override {
    return pick(whole_->at(points));
  }
  int coefficient_count() const override;
  SurfaceRecord record() const override;

 private:
  std::shared_ptr<const MultilevelSpline> whole_;
  int lane_;
};

/// From a lane's record. Throws InputError if that is damaged.
SharedSpline restore_spline(const SurfaceRecord& record);

}  // namespace alphasolid
