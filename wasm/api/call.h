#pragma once

#include <cstdint>
#include <memory>
#include <nlohmann/json.hpp>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "geometry/progress.h"
#include "pipeline/pipeline.h"

namespace alphasolid::api {

using Json = nlohmann::json;

/// The JavaScript typed array that holds a T.
template <class T>
constexpr const char* kArrayType = nullptr;
template <>
inline constexpr const char* kArrayType<std::uint8_t> = "Uint8Array";
template <>
inline constexpr const char* kArrayType<char> = "Uint8Array";
template <>
inline constexpr const char* kArrayType<int> = "Int32Array";
template <>
inline constexpr const char* kArrayType<std::uint32_t> = "Uint32Array";
template <>
inline constexpr const char* kArrayType<float> = "Float32Array";
template <>
inline constexpr const char* kArrayType<double> = "Float64Array";

/// One call from JavaScript. Requests, replies and events are JSON, in which a typed array travels
/// as a reference into the engine's memory. The other end is shared/engine/engine.ts.
class Call final : public Progress {
 public:
  Call(Pipeline& pipeline, Json request) : pipeline_(pipeline), request_(std::move(request)) {}

  Pipeline& pipeline() const { return pipeline_; }
  const Json& request() const { return request_; }

  /// A typed array of the request. It lasts until the call returns.
  template <class T>
  static std::span<const T> array(const Json& reference) {
    return {static_cast<const T*>(address_of(reference, kArrayType<T>)),
            reference.at("length").get<std::size_t>()};
  }

  /// A typed array for a reply, over numbers that outlive the call.
  template <class T>
  static Json lend(const T* first, std::size_t length) {
    static_assert(kArrayType<T> != nullptr);
    return reference_to(first, length, kArrayType<T>);
  }

  /// A typed array for a reply, from a vector or a string that is kept until the reply is read.
  template <class Container>
  Json give(Container numbers) {
    const auto kept = std::make_shared<Container>(std::move(numbers));
    keep(kept);
    return lend(kept->data(), kept->size());
  }

  /// Keeps what a reply's arrays are lent from until the reply is read.
  void keep(std::shared_ptr<void> owner) { given_.push_back(std::move(owner)); }

  /// Runs the caller's listener for `event` before it returns. Only for the calling thread.
  static void tell(const char* event, const Json& payload);

 private:
  static const void* address_of(const Json& reference, std::string_view type);
  static Json reference_to(const void* first, std::size_t length, std::string_view type);

  void show(std::string_view step, double fraction) override;
  bool cancelled() const override;

  Pipeline& pipeline_;
  Json request_;
  std::vector<std::shared_ptr<void>> given_;
};

/// Makes a function callable as `engine.call(name, request)`. Define one beside the function:
///
///     const Export kDescribeScan("describeScan", describe_scan);
struct Export {
  using Function = Json (*)(Call&);
  Export(std::string_view name, Function function) noexcept;
};

inline Json to_json(const Vec3& point) { return {point.x(), point.y(), point.z()}; }
inline Vec3 to_vec3(const Json& point) {
  return {point.at(0).get<double>(), point.at(1).get<double>(), point.at(2).get<double>()};
}

}  // namespace alphasolid::api
