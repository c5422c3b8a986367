#pragma once

#include <array>
#include <span>
#include <vector>

#include "api/request.h"

namespace alphasolid::api {

/// Gives geometry to the page, in the request's `view` frame. Single precision is enough there,
/// however far the scan lies from its origin.
class View {
 public:
  /// `from` is the frame of the points that will be given. The default is the scan's own.
  explicit View(Call& call, const Frame& from = {})
      : call_(call), from_(from), to_(to_frame(call.request().at("view"))) {}

  Json positions(std::span<const Vec3> points) const {
    std::vector<float> numbers;
    numbers.reserve(3 * points.size());
    for (const Vec3& point : points)
      for (const double x : to_.to_unit(from_.to_scan(point)))
        numbers.push_back(static_cast<float>(x));
    return call_.give(std::move(numbers));
  }

  /// Edges or triangles, as one flat array.
  template <std::size_t kCorners>
  Json indices(std::span<const std::array<int, kCorners>> items) const {
    std::vector<std::uint32_t> flat;
    flat.reserve(kCorners * items.size());
    for (const auto& item : items) flat.insert(flat.end(), item.begin(), item.end());
    return call_.give(std::move(flat));
  }

  Json edges(std::span<const Edge> edges) const { return indices(edges); }

  Json mesh(const Mesh& mesh) const {
    return {{"positions", positions(mesh.vertices)}, {"triangles", indices<3>(mesh.triangles)}};
  }

  Json lines(std::span<const Vec3> points, std::span<const Edge> joined) const {
    return {{"positions", positions(points)}, {"edges", edges(joined)}};
  }

  /// The tessellation must outlive the call.
  Json tessellation(const Tessellation& fine) const {
    Json shown = mesh(fine.mesh);
    shown["sharpEdges"] = edges(fine.sharp_edges);
    shown["normals"] = Call::lend(fine.normals.empty() ? nullptr : fine.normals[0][0].data(),
                                  9 * fine.normals.size());
    shown["patches"] = Call::lend(fine.patches.data(), fine.patches.size());
    return shown;
  }

 private:
  Call& call_;
  Frame from_;
  Frame to_;
};

/// Takes lengths at the cleaned points to the scan's units, and to the order of its points as they
/// were read. One that was set aside gets NaN.
std::vector<float> in_scan_order(const std::vector<float>& lengths, const CleanScan& scan,
                                 const Call& call);

}  // namespace alphasolid::api
