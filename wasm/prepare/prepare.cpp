#include "prepare/prepare.h"

#include <algorithm>
#include <limits>
#include <numeric>

#include "geometry/points/subsample.h"
#include "scan/transform.h"
#include "table/remove_table.h"

namespace alphasolid {
namespace {

constexpr int kMostKept = 100'000;  // Of the points of a table, or of a view that is left out.

/// A table that has been taken away, and the view whose coordinates it is in.
struct Removed {
  Table table;
  std::vector<Vec3> seen;
  int view;
};

std::span<const Vec3> points_of(const Scan& scan, const View& view) {
  return std::span(scan.points).subspan(view.begin, view.size());
}

/// Views that are not in register have a table each.
std::vector<View> parts_with_tables(const Scan& scan, bool apart) {
  return apart ? scan.views : std::vector{View{.end = scan.points.size()}};
}

/// Keeps track of where the points of its copy of the scan came from.
class Preparer {
 public:
  Preparer(Scan scan, Progress& progress) : scan_(std::move(scan)), progress_(progress) {
    scan_.views = views_or_whole(scan_);
    done_.sources.resize(scan_.points.size());
    std::iota(done_.sources.begin(), done_.sources.end(), 0);
  }

  void remove_tables(bool apart) {
    const std::vector<View> parts = parts_with_tables(scan_, apart);
    Flags flagged(scan_.points.size());
    for (int part = 0; part < count(parts); ++part) {
      progress_.report("Removing the table", static_cast<double>(part) / count(parts));
      const std::span<const Vec3> points = points_of(scan_, parts[part]);
      const std::optional<Table> table = find_table(points);
      if (!table) continue;
      const Flags own = table_points(points, *table);
      std::copy(own.begin(), own.end(), flagged.begin() + parts[part].begin);
      std::vector<Vec3> seen;
      for (int i = 0; i < count(own); ++i)
        if (own[i] != 0) seen.push_back(points[i]);
      done_.table_points += count(seen);
      removed_.push_back({*table, at_most(seen, kMostKept), part});
    }
    done_.tables = count(removed_);
    erase(flagged);
  }

  void align(const std::vector<PickedPoints>& picks) {
    const std::vector<ViewAlignment> found = align_views(scan_, picks, progress_);
    Flags left_out(scan_.points.size());
    for (int v = 0; v < count(found); ++v) {
      View& view = scan_.views[v];
      move_view(scan_, view, found[v].motion);
      done_.views.push_back({view.name, found[v], view.pose});
      if (is_placed(found[v].placing)) continue;
      done_.views.back().left_out = at_most(points_of(scan_, view), kMostKept);
      std::fill_n(left_out.begin() + view.begin, view.size(), 1);
    }
    std::erase_if(removed_,
                  [&](const Removed& each) { return !is_placed(found[each.view].placing); });
    for (auto& [table, seen, view] : removed_) {
      table.ground = table.ground.moved(found[view].motion);
      for (Vec3& point : seen) point = found[view].motion * point;
    }
    erase(left_out);
  }

  void close_bases() {
    std::vector<Vec3> seen;
    for (const Removed& each : removed_)
      seen.insert(seen.end(), each.seen.begin(), each.seen.end());
    const std::size_t before = scan_.points.size();
    std::vector<Table> closed;
    for (const Removed& each : removed_) {
      const auto is_same = [&](const Table& other) {
        return angle_between(other.ground.up(), each.table.ground.up()) < radians(3);
      };
      if (std::any_of(closed.begin(), closed.end(), is_same)) continue;
      progress_.report("Closing the base", 0);
      const std::vector<Vec3> base = footprint(scan_.points, seen, closed.emplace_back(each.table));
      scan_.points.insert(scan_.points.end(), base.begin(), base.end());
      if (!scan_.normals.empty())
        scan_.normals.resize(scan_.points.size(), -each.table.ground.up().cast<float>());
    }
    if (!closed.empty()) done_.up = closed[0].ground.up();
    done_.base_points = static_cast<int>(scan_.points.size() - before);
    if (done_.base_points == 0) return;
    for (Field& field : scan_.fields)
      field.values.resize(scan_.points.size(), std::numeric_limits<float>::quiet_NaN());
    done_.sources.resize(scan_.points.size(), -1);
    scan_.views.push_back({.name = "the base", .begin = before, .end = scan_.points.size()});
  }

  const Scan& scan() const { return scan_; }

  Preparation finish() && {
    done_.scan = std::move(scan_);
    return std::move(done_);
  }

 private:
  void erase(const Flags& flagged) {
    int kept = 0;
    for (int i = 0; i < count(flagged); ++i)
      if (flagged[i] == 0) done_.sources[kept++] = done_.sources[i];
    done_.sources.resize(kept);
    erase_points(scan_, flagged);
  }

  Scan scan_;
  Progress& progress_;
  Preparation done_;
  std::vector<Removed> removed_;
};

bool has_table(const Scan& scan, bool apart) {
  constexpr int kMostLookedAt = 4;
  const std::vector<View> parts = parts_with_tables(scan, apart);
  return std::any_of(
      parts.begin(), parts.begin() + std::min(count(parts), kMostLookedAt),
      [&](const View& part) { return find_table(points_of(scan, part)).has_value(); });
}

}  // namespace

Preparation prepare(const Scan& scan, const PrepareOptions& options, Progress& progress) {
  Preparation done;
  const bool several = scan.views.size() > 1;
  bool apart = !options.align && is_out_of_register(scan, progress);
  if (options.remove_table || options.align) {
    Preparer preparer(scan, progress);
    if (options.remove_table) preparer.remove_tables(apart || (options.align && several));
    if (options.align) preparer.align(options.picks);
    // A table that all the views share can hide that the things on it do not agree.
    if (!options.align && !apart) apart = is_out_of_register(preparer.scan(), progress);
    if (!apart) preparer.close_bases();
    done = std::move(preparer).finish();
  }
  done.out_of_register = apart;
  if (!options.remove_table) done.tables = has_table(scan, apart) ? 1 : 0;
  return done;
}

}  // namespace alphasolid
