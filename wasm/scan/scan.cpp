#include "scan/scan.h"

#include <algorithm>
#include <span>

namespace alphasolid {
namespace {

template <class Item>
void erase_flagged(std::vector<Item>& items, std::span<const std::uint8_t> flagged) {
  int kept = 0;
  for (int i = 0; i < count(items); ++i)
    if (flagged[i] == 0) items[kept++] = items[i];
  items.resize(kept);
}

}  // namespace

const View* view_of(const Scan& scan, std::size_t point) {
  const auto found = std::partition_point(scan.views.begin(), scan.views.end(),
                                          [&](const View& view) { return view.end <= point; });
  return found == scan.views.end() ? nullptr : &*found;
}

std::vector<View> views_or_whole(const Scan& scan) {
  return scan.views.empty() ? std::vector{View{.end = scan.points.size()}} : scan.views;
}

void erase_points(Scan& scan, const Flags& flagged) {
  erase_flagged(scan.points, flagged);
  erase_flagged(scan.normals, flagged);
  for (Field& field : scan.fields) erase_flagged(field.values, flagged);
  std::size_t kept = 0;
  for (View& view : scan.views) {
    const auto own = std::span(flagged).subspan(view.begin, view.size());
    if (view.grid) erase_flagged(view.grid->cells, own);
    view.begin = kept;
    view.end = kept += std::count(own.begin(), own.end(), 0);
  }
  std::erase_if(scan.views, [](const View& view) { return view.size() == 0; });
}

}  // namespace alphasolid
