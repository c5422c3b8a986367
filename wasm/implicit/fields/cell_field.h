#pragma once

#include <memory>

#include "implicit/spline/worsey_farin.h"

namespace alphasolid {

/// A field as a Worsey–Farin spline, on tetrahedra that it shares with the other fields.
class CellField final : public FieldSpline {
 public:
  CellField(std::shared_ptr<const Tetrahedra> tetrahedra, HermiteData data)
      : tetrahedra_(std::move(tetrahedra)), data_(std::move(data)) {}

  const Tetrahedra& tetrahedra() const { return *tetrahedra_; }
  const HermiteData& data() const { return data_; }

  double value(const CellPoint& place) const;
  Vec3 gradient(const CellPoint& place) const;

  std::vector<Value> at(std::span<const Vec3> points) const override;
  int coefficient_count() const override;
  SurfaceRecord record() const override;

 private:
  std::shared_ptr<const Tetrahedra> tetrahedra_;
  HermiteData data_;
};

/// The arrays "values", "gradients" and "edgeGradients".
SurfaceRecord record_hermite(const HermiteData& data);
/// Throws InputError unless the record has those arrays, for these tetrahedra.
HermiteData restore_hermite(const SurfaceRecord& record, const Tetrahedra& tetrahedra);

}  // namespace alphasolid
