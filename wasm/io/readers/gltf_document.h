#pragma once

#include <map>
#include <memory>
#include <nlohmann/json.hpp>
#include <string>

#include "io/decode/array.h"
#include "io/neighbours.h"

namespace alphasolid {

/// A glTF or GLB file's JSON, and the bytes that it refers to. Throws InputError, and the JSON
/// library's exceptions where a part is missing or of the wrong type.
class GltfDocument {
 public:
  using Json = nlohmann::json;

  GltfDocument(std::string_view bytes, const Neighbours& neighbours);

  const Json& root() const { return root_; }
  /// An entry of one of the root's lists, such as "nodes".
  const Json& item(const char* list, const Json& index) const {
    return root_.at(list).at(natural(index));
  }

  struct Accessor {
    Array array;
    double scale = 1;  // Takes normalised integers to shares.
  };
  Accessor accessor(const Json& index);

  /// Empty if the image's file is not at hand.
  std::string image(const Json& index);

 private:
  static std::size_t natural(const Json& number);
  std::optional<std::string> fetch(const std::string& uri) const;
  /// As one column of bytes.
  Array view(const Json& index);

  const Neighbours& neighbours_;
  Json root_;
  std::map<std::size_t, std::shared_ptr<const std::string>> buffers_;
};

}  // namespace alphasolid
