#pragma once

#include <vector>

#include "implicit/fit/guide.h"
#include "implicit/spline/worsey_farin.h"

namespace alphasolid {

/// Fits the C1 spline's Hermite data by least squares: to the sites and their normals, and weakly
/// to the signed distance. It remembers the last fit, and after a refinement only works where that
/// was.
class SmoothFit {
 public:
  /// `tolerance` sets how much the signed distance counts against the sites.
  explicit SmoothFit(double tolerance) : tolerance_(tolerance) {}

  const HermiteData& update(const Tetrahedra& tetrahedra, const SiteBins& bins, Guide& guide);
  const HermiteData& data() const { return data_; }

 private:
  void carry_over(const Tetrahedra& tetrahedra, const Guide& guide);

  double tolerance_;
  HermiteData data_;
  std::vector<Edge> edges_;
  int sites_ = 0;  // That the last fit knew.
};

}  // namespace alphasolid
