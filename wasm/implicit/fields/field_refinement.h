#pragma once

#include <map>
#include <string>
#include <vector>

#include "geometry/progress.h"
#include "implicit/fields/field_fit.h"
#include "implicit/spline/refinement.h"

namespace alphasolid {

/// Fits a scan's fields, all but its colour, on the tetrahedra of its surface, and splits those
/// where a field needs it (Bajaj et al. 1995, section 3.2). The arguments must outlive this.
class FieldRefinement {
 public:
  /// `tolerance` is a share of each field's range.
  FieldRefinement(const CleanScan& scan, const std::vector<Field>& fields, double tolerance)
      : scan_(scan), fields_(fields), tolerance_(tolerance) {}

  /// Moves the points onto `mesh` and fits until each field is within `aim` times its tolerance
  /// there, or as near as its points allow. True if that added cells, which needs `may_split`.
  bool fit_on(const Mesh& mesh, double aim, bool may_split, Refinement& refinement,
              Progress& progress);

  /// By their indices among the scan's fields.
  std::map<int, SharedSpline> splines() const;
  /// The name of a field that the last fit left in need of more work, or null.
  const std::string* unfinished() const { return unfinished_; }
  /// Whether the fields have used up their share of the cells.
  static bool is_full(const Refinement& refinement);

 private:
  void start(const FieldSites& sites);

  const CleanScan& scan_;
  const std::vector<Field>& fields_;
  double tolerance_;
  std::map<int, FieldFit> fits_;
  const std::string* unfinished_ = nullptr;
};

}  // namespace alphasolid
