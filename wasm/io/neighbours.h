#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace alphasolid {

/// The files that a scan's file can refer to: those beside it, or for an archive those inside it.
/// The base class has none.
class Neighbours {
 public:
  virtual ~Neighbours() = default;

  /// The whole of the file at a relative path, if it is at hand. Throws InputError.
  virtual std::optional<std::string> bytes(std::string_view /*path*/) const { return {}; }
  /// The paths inside the file, if it is an archive.
  virtual std::vector<std::string> members() const { return {}; }
};

}  // namespace alphasolid
