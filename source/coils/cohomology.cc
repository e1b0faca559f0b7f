#include <eddyheat/coils/cohomology.h>

#include <eddyheat/linalg/vector.h>

#include <algorithm>
#include <deque>
#include <set>

namespace eddyheat::meshing
{
namespace
{
constexpr int most_unknowns = 24;

/// A whole multiple of each unknown.
using Form = std::array<float, most_unknowns>;

/// The edges and faces of the cells. An edge runs from its lower vertex to its higher one.
struct Skeleton
{
  struct Side
  {
    int edge;
    float sign;
  };

  Skeleton(const CoarseMesh &mesh, const std::vector<int> &cells)
  {
    for (const int c : cells)
      for (int face = 0; face < 6; ++face)
      {
        const std::vector<int> corners = corners_of_face(3, face);
        const auto vertex = [&](int k) { return mesh.cells[c].vertices[corners[std::array{0, 1, 3, 2}[k % 4]]]; };
        std::array<Side, 4> &sides = faces.emplace_back();
        for (int k = 0; k < 4; ++k)
        {
          sides[k] = side(vertex(k), vertex(k + 1));
          faces_at.resize(ends.size());
          faces_at[sides[k].edge].push_back(static_cast<int>(faces.size()) - 1);
        }
      }
  }

  Side side(int from, int to)
  {
    const int edge = number(std::minmax(from, to));
    if (edge == static_cast<int>(ends.size()))
      ends.emplace_back(std::minmax(from, to));
    return {edge, from < to ? 1.0F : -1.0F};
  }

  /// Breadth first, which seldom leaves a knot.
  std::vector<int> spanning_tree() const
  {
    std::map<int, std::vector<int>> edges_at;
    for (int edge = 0; edge < static_cast<int>(ends.size()); ++edge)
      for (const int vertex : {ends[edge].first, ends[edge].second})
        edges_at[vertex].push_back(edge);
    std::vector<int> tree;
    std::set<int> reached{ends[0].first};
    for (std::deque<int> queue{ends[0].first}; !queue.empty(); queue.pop_front())
      for (const int edge : edges_at[queue.front()])
        if (const int next = ends[edge].first + ends[edge].second - queue.front(); reached.insert(next).second)
        {
          tree.push_back(edge);
          queue.push_back(next);
        }
    return tree;
  }

  Numbering<std::pair<int, int>> number;
  std::vector<std::pair<int, int>> ends;
  std::vector<std::array<Side, 4>> faces;
  std::vector<std::vector<int>> faces_at;
};

/// Each edge's value in the unknowns.
struct EdgeForms
{
  explicit EdgeForms(const Skeleton &skeleton) : skeleton(skeleton), forms(skeleton.ends.size()), is_known(forms.size())
  {
    for (const int edge : skeleton.spanning_tree())
      set(edge, {});
    for (int edge = 0; edge < static_cast<int>(forms.size()) && n_unknowns < most_unknowns; ++edge)
    {
      spread();
      if (is_known[edge])
        continue;
      Form form{};
      form[n_unknowns++] = 1;
      set(edge, form);
    }
  }

  Form round(const std::array<Skeleton::Side, 4> &sides) const
  {
    Form sum{};
    for (const auto &[edge, sign] : sides)
      for (int k = 0; k < n_unknowns; ++k)
        sum[k] += sign * forms[edge][k];
    return sum;
  }

  void set(int edge, const Form &form)
  {
    forms[edge] = form;
    is_known[edge] = true;
    boost::push_back(queue, skeleton.faces_at[edge]);
  }

  void spread()
  {
    const auto is_open = [&](const Skeleton::Side &side) { return !is_known[side.edge]; };
    for (; !queue.empty(); queue.pop_front())
      if (const auto &sides = skeleton.faces[queue.front()]; boost::count_if(sides, is_open) == 1)
      {
        const Skeleton::Side open = *boost::find_if(sides, is_open);
        Form form = round(sides);
        for (float &factor : form)
          factor *= -open.sign;
        set(open.edge, form);
      }
  }

  const Skeleton &skeleton;
  std::vector<Form> forms;
  std::vector<bool> is_known;
  std::deque<int> queue;
  int n_unknowns = 0;
};

double product(const Form &form, const std::vector<double> &values)
{
  return std::inner_product(values.begin(), values.end(), form.begin(), 0.0);
}

/// A basis of the unknowns' values for which every face's sum is zero.
std::vector<std::vector<double>> free_combinations(const EdgeForms &edges)
{
  std::vector<std::vector<double>> basis(edges.n_unknowns, std::vector<double>(edges.n_unknowns));
  for (int k = 0; k < edges.n_unknowns; ++k)
    basis[k][k] = 1;
  for (const auto &sides : edges.skeleton.faces)
  {
    const Form sum = edges.round(sides);
    const auto pivot = boost::find_if(basis, [&](const auto &one) { return std::abs(product(sum, one)) > 1e-6; });
    if (pivot == basis.end())
      continue;
    const std::vector<double> taken = *pivot;
    basis.erase(pivot);
    for (std::vector<double> &other : basis)
      add(other, -product(sum, other) / product(sum, taken), taken);
  }
  return basis;
}
} // namespace

CornerValues angle_round_axis(const CoarseMesh &mesh, const std::vector<int> &cells)
{
  const Box box = box_round(cells, [&](int c) { return box_round(mesh.cells[c].shape.nodes); });
  CornerValues all;
  for (const int c : cells)
  {
    std::array<double, 8> &turns = all.emplace_back();
    for (int corner = 0; corner < 8; ++corner)
    {
      const Vec3 spoke = mesh.vertices[mesh.cells[c].vertices[corner]] - box.center();
      if (std::hypot(spoke[0], spoke[1]) <= 1e-6 * length(box.size()))
        return {};
      const double angle = std::atan2(spoke[1], spoke[0]) / (2 * pi);
      turns[corner] = corner == 0 ? angle : turns[0] + std::remainder(angle - turns[0], 1.0);
    }
    if (const auto [least, most] = std::minmax_element(turns.begin(), turns.end()); *most - *least > 0.45)
      return {};
  }
  return all;
}

std::pair<int, CornerValues> find_loop(const CoarseMesh &mesh, const std::vector<int> &cells)
{
  Skeleton skeleton(mesh, cells);
  const EdgeForms edges(skeleton);
  if (edges.n_unknowns == most_unknowns)
    return {most_unknowns, {}};
  const std::vector<std::vector<double>> basis = free_combinations(edges);
  if (basis.size() != 1)
    return {static_cast<int>(basis.size()), {}};

  // Each value is the rise round a closed path, so the least of them is that round the loop.
  double rise = unlimited;
  for (const Form &form : edges.forms)
    if (const double value = std::abs(product(form, basis[0])); value > 1e-6)
      rise = std::min(rise, value);
  CornerValues all;
  for (const int c : cells)
  {
    std::array<double, 8> &values = all.emplace_back();
    for (int corner = 1; corner < 8; ++corner)
    {
      const int before = corner & (corner - 1);
      const auto [edge, sign] = skeleton.side(mesh.cells[c].vertices[before], mesh.cells[c].vertices[corner]);
      values[corner] = values[before] + sign * product(edges.forms[edge], basis[0]) / rise;
    }
  }
  return {1, all};
}
} // namespace eddyheat::meshing
