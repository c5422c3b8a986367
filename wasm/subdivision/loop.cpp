#include "subdivision/loop.h"

#include <algorithm>

namespace alphasolid {
namespace {

/// The share of a smooth vertex that its neighbours give, a(n) in the paper.
double neighbour_share(int valence) {
  const auto formula = [](int n) { return 5.0 / 8 - square(3 + 2 * std::cos(2 * kPi / n)) / 64; };
  static const auto kUsual = [&] {
    std::array<double, 16> shares{};
    for (int n = 1; n < count(shares); ++n) shares[n] = formula(n);
    return shares;
  }();
  return valence < count(kUsual) ? kUsual[valence] : formula(valence);
}

bool is_smooth(LoopKind kind) { return kind == LoopKind::kSmooth || kind == LoopKind::kDart; }

void add_scaled(Vec3* sum, double weight, const Vec3* term, int /*width*/) {
  *sum += weight * *term;
}

void add_scaled(Lanes* sum, double weight, const Lanes* term, int width) {
  for (int i = 0; i < width; ++i) sum[i] += static_cast<float>(weight) * term[i];
}

template <class Item>
VertexValues<Item> zeros(int vertices, int width) {
  if constexpr (std::is_same_v<Item, Vec3>) {
    return {width, std::vector<Vec3>(vertices, Vec3::Zero())};
  } else {
    return {width, std::vector<Item>(vertices * width)};
  }
}

/// Adds to `result` a mask for each vertex. `share(kind, valence)` is what the neighbours give in
/// all: every one at a smooth vertex, and the two along the crease at a crease vertex.
template <class Item, class Share>
void apply_vertex_masks(const LoopLevel& level, const VertexValues<Item>& values,
                        const Share& share, VertexValues<Item>& result) {
  std::vector<int> valences(level.kinds.size());
  for (const int v : level.origins) ++valences[v];
  std::vector<double> each(valences.size());
  for (int v = 0; v < count(each); ++v) {
    if (valences[v] == 0) continue;
    const double total =
        level.kinds[v] == LoopKind::kCorner ? 0 : share(level.kinds[v], valences[v]);
    each[v] = total / (is_smooth(level.kinds[v]) ? valences[v] : 2);
    add_scaled(result.at(v), 1 - total, values.at(v), values.width);
  }
  for (int h = 0; h < count(level.origins); ++h) {
    const int a = level.origins[h], b = level.to(h);
    if (level.sharp[h] || is_smooth(level.kinds[a]))
      add_scaled(result.at(a), each[a], values.at(b), values.width);
    if (level.twins[h] < 0) add_scaled(result.at(b), each[b], values.at(a), values.width);
  }
}

/// Table 1 of the paper.
template <class Item>
void apply_edge_mask(const LoopLevel& level, const VertexValues<Item>& values, int h,
                     Item* result) {
  const int a = level.origins[h], b = level.to(h);
  const auto add = [&](double weight, int v) {
    add_scaled(result, weight, values.at(v), values.width);
  };
  const bool at_dart = level.kinds[a] == LoopKind::kDart || level.kinds[b] == LoopKind::kDart;
  if (level.twins[h] >= 0 && (!level.sharp[h] || at_dart)) {
    add(3.0 / 8, a);
    add(3.0 / 8, b);
    for (const int half : {h, level.twins[h]})
      add(1.0 / 8, level.origins[previous(HalfEdgeId(half))]);
    return;
  }
  const auto regular = [&](int v) { return level.kinds[v] == LoopKind::kRegularCrease ? 1 : 0; };
  const double lean = (regular(a) - regular(b)) / 8.0;
  add(0.5 + lean, a);
  add(0.5 - lean, b);
}

/// The halves that half-edge h is cut into.
int first_half(int h) { return 3 * (4 * (h / 3) + h % 3); }
int second_half(int h) { return first_half(next(HalfEdgeId(h))) + 2; }

LoopLevel split_faces(const LoopLevel& level, const std::vector<int>& edge_points,
                      std::vector<LoopKind> kinds) {
  LoopLevel fine;
  fine.kinds = std::move(kinds);
  fine.origins.resize(4 * level.origins.size());
  fine.twins.resize(fine.origins.size());
  fine.sharp.resize(fine.origins.size());
  for (int h = 0; h < count(level.origins); ++h) {
    const int before = previous(HalfEdgeId(h));
    const int corner = first_half(h), middle = 3 * (4 * (h / 3) + 3);
    fine.origins[corner] = level.origins[h];
    fine.origins[corner + 1] = fine.origins[middle + h % 3] = edge_points[h];
    fine.origins[corner + 2] = edge_points[before];
    fine.twins[corner + 1] = middle + before % 3;
    fine.twins[middle + before % 3] = corner + 1;
    const int twin = level.twins[h];
    fine.twins[corner] = twin < 0 ? -1 : second_half(twin);
    fine.twins[second_half(h)] = twin < 0 ? -1 : first_half(twin);
    fine.sharp[corner] = fine.sharp[second_half(h)] = level.sharp[h];
  }
  return fine;
}

}  // namespace

LoopKind loop_kind(const HalfEdgeMesh& mesh, VertexId v) {
  const SmallVector<HalfEdgeId> fan = mesh.fan(v);
  const auto sharp = [&](HalfEdgeId h) { return mesh.sharp(h); };
  const auto creases = std::count_if(fan.begin(), fan.end(), sharp) + (mesh.on_boundary(v) ? 1 : 0);
  if (creases != 2)
    return creases == 0 ? LoopKind::kSmooth : creases == 1 ? LoopKind::kDart : LoopKind::kCorner;
  const auto first = std::find_if(fan.begin(), fan.end(), sharp) - fan.begin();
  const bool regular =
      mesh.on_boundary(v) ? count(fan) == 3 : count(fan) == 6 && first < 3 && sharp(fan[first + 3]);
  return regular ? LoopKind::kRegularCrease : LoopKind::kIrregularCrease;
}

LoopLevel::LoopLevel(const HalfEdgeMesh& mesh)
    : origins(3 * mesh.face_slots()),
      twins(origins.size()),
      sharp(origins.size()),
      kinds(mesh.vertex_slots()) {
  for (int i = 0; i < count(origins); ++i) {
    const HalfEdgeId h(i);
    origins[h] = mesh.from(h);
    twins[h] = mesh.twin(h);
    sharp[h] = mesh.sharp(h);
  }
  for (int v = 0; v < count(kinds); ++v) kinds[v] = loop_kind(mesh, VertexId(v));
}

template <class Item>
void subdivide(LoopLevel& level, VertexValues<Item>& values) {
  std::vector<LoopKind> kinds = level.kinds;
  std::vector<int> edge_points(level.origins.size());
  for (int h = 0; h < count(edge_points); ++h) {
    const int twin = level.twins[h];
    edge_points[h] = twin >= 0 && twin < h ? edge_points[twin] : count(kinds);
    if (edge_points[h] == count(kinds))
      kinds.push_back(level.sharp[h] ? LoopKind::kRegularCrease : LoopKind::kSmooth);
  }
  auto finer = zeros<Item>(count(kinds), values.width);
  apply_vertex_masks(
      level, values,
      [](LoopKind kind, int valence) {
        return is_smooth(kind) ? neighbour_share(valence) : 2.0 / 8;
      },
      finer);
  for (int h = 0; h < count(edge_points); ++h)
    if (level.twins[h] < 0 || level.twins[h] > h)
      apply_edge_mask(level, values, h, finer.at(edge_points[h]));
  level = split_faces(level, edge_points, std::move(kinds));
  values = std::move(finer);
}

template <class Item>
VertexValues<Item> limit_of(const LoopLevel& level, const VertexValues<Item>& values) {
  auto limit = zeros<Item>(count(level.kinds), values.width);
  apply_vertex_masks(
      level, values,
      [](LoopKind kind, int valence) {
        if (is_smooth(kind)) return 1 / (1 + 3 / (8 * neighbour_share(valence)));
        return kind == LoopKind::kRegularCrease ? 2.0 / 6 : 2.0 / 5;
      },
      limit);
  return limit;
}

template void subdivide(LoopLevel&, VertexValues<Vec3>&);
template void subdivide(LoopLevel&, VertexValues<Lanes>&);
template VertexValues<Vec3> limit_of(const LoopLevel&, const VertexValues<Vec3>&);
template VertexValues<Lanes> limit_of(const LoopLevel&, const VertexValues<Lanes>&);

void keep_support_of(LoopLevel& level, int wanted) {
  Flags needed(level.kinds.size());
  for (int h = 0; h < 3 * wanted; ++h) needed[level.origins[h]] = true;
  std::vector<int> places(level.faces(), -1);
  int kept = 0;
  for (int f = 0; f < level.faces(); ++f)
    if (const auto [a, b, c] = level.triangle(f); needed[a] || needed[b] || needed[c])
      places[f] = kept++;
  for (int h = 0; h < count(level.origins); ++h) {
    if (places[h / 3] < 0) continue;
    const int to = 3 * places[h / 3] + h % 3, twin = level.twins[h];
    level.origins[to] = level.origins[h];
    level.sharp[to] = level.sharp[h];
    level.twins[to] = twin < 0 || places[twin / 3] < 0 ? -1 : 3 * places[twin / 3] + twin % 3;
  }
  level.origins.resize(3 * kept);
  level.twins.resize(3 * kept);
  level.sharp.resize(3 * kept);
}

ParentQuadratic::ParentQuadratic(const LoopLevel& level, int face, const Vec3& at) {
  std::array<double, 6> flat_weights{};
  const int first = 3 * (face - face % 4), child = face % 4;
  const std::array<int, 3> own =
      child == 3 ? std::array{3, 4, 5} : std::array{child, 3 + child, 3 + (child + 2) % 3};
  for (int k = 0; k < 3; ++k) {
    vertices[k] = level.origins[first + 3 * k];
    vertices[3 + k] = level.origins[first + 9 + k];
    flat_weights[own[k]] = at[k];
  }
  std::array<double, 3> in_parent{};
  for (int k = 0; k < 3; ++k)
    in_parent[k] = flat_weights[k] + (flat_weights[3 + k] + flat_weights[3 + (k + 2) % 3]) / 2;
  for (int k = 0; k < 3; ++k) {
    weights[k] = in_parent[k] * (2 * in_parent[k] - 1);
    weights[3 + k] = 4 * in_parent[k] * in_parent[(k + 1) % 3];
  }
}

}  // namespace alphasolid
