#pragma once

#include <vector>

#include "field/field_function.h"
#include "geometry/progress.h"
#include "scan/clean.h"

namespace alphasolid {

struct FieldOptions {
  double tolerance = 0.02;  // Of each field's range.
  /// The surface that the mesh is the tessellation of, if any. Its own fields are only measured.
  const Surface* owner = nullptr;
};

/// Fits each of the scan's `fields` as a smooth function on `mesh`, which is any stage's result,
/// such as a Surface's tessellation. Noise is smoothed, so the error can end above the tolerance.
std::vector<FieldFunction> fit_fields(const Mesh& mesh, const CleanScan& scan,
                                      const std::vector<Field>& fields, const FieldOptions& options,
                                      Progress& progress);

}  // namespace alphasolid
