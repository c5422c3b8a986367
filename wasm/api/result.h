#pragma once

#include <memory>
#include <optional>

#include "api/request.h"
#include "inspect/cut.h"

namespace alphasolid::api {

/// From `{normal, offset}` in the scan's coordinates, to the frame's unit coordinates.
inspect::Plane to_plane(const Json& plane, const Frame& frame);

/// The plane of the settings' `cut`, if they have one.
std::optional<inspect::Plane> cut_of(const Call& call, const Frame& frame);

/// What is shown, measured and written: the mesh of the request's stage, after its cut.
/// A cut takes too little time to be worth keeping, so its arrays last only as long as the call.
struct Result : StageMesh {
  enum class Fields : std::uint8_t { kWithout, kWith };

  explicit Result(Call& call, Fields wanted = Fields::kWithout);

  bool is_cap(int triangle) const { return cut && triangle >= cut->first_cap; }

  std::shared_ptr<inspect::CutMesh> cut;
};

}  // namespace alphasolid::api
