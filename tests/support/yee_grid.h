#pragma once

#include <support/case_text.h>

#include <eddyheat/fem/function_space.h>

#include <functional>
#include <map>
#include <set>

/// The finite integration technique written out from its incidence matrices, on a Cartesian mesh of one rank.
namespace eddyheat::yee
{
using Matrix = std::map<std::pair<int, int>, double>;

/// A block of two materials with a winding round it, on a grid that is graded differently in each direction.
inline case_text::Entries two_materials()
{
  return {"Dimension=3D",
          "Length unit=mm",
          "Region a/Shape=box",
          "Region a/X=0, 7",
          "Region a/Y=0, 5",
          "Region a/Z=0, 9",
          "Region a/Material=one",
          "Region b/Shape=box",
          "Region b/X=7, 10",
          "Region b/Y=0, 5",
          "Region b/Z=2, 9",
          "Region b/Material=two",
          "Region winding/Shape=racetrack",
          "Region winding/X=-4, 14",
          "Region winding/Y=-4, 9",
          "Region winding/Z=0, 9",
          "Region winding/Width=4",
          "Region winding/Corner radius=4",
          "Air/X=-4, 14",
          "Air/Y=-4, 9",
          "Air/Z=0, 12",
          "Mesh/Cell size=3.4",
          "Mesh/Refinement=none",
          "Material one/Electrical conductivity=3e6",
          "Material one/Relative permeability=40",
          "Material one/Relative permittivity=3",
          "Material one/Thermal conductivity=30",
          "Material one/Density=7000",
          "Material one/Specific heat=500",
          "Material two/Electrical conductivity=2",
          "Material two/Relative permeability=2",
          "Material two/Relative permittivity=70",
          "Material two/Thermal conductivity=4",
          "Material two/Density=2000",
          "Material two/Specific heat=900",
          "Coil coil/Regions=winding",
          "Coil coil/Type=stranded",
          "Coil coil/Turns=1",
          "Coil coil/Current=1 A peak",
          "Electromagnetics/Frequency=1 kHz",
          "Electromagnetics/Material matrices=lumped",
          "Electromagnetics/Displacement current=true",
          "Heat/Regions=a, b",
          "Heat/Initial temperature=20 C",
          "Time/End=1 s"};
}

class Staggered
{
public:
  /// A material's figure by region.
  using Figure = std::function<double(int region)>;

  explicit Staggered(const AdaptiveMesh &mesh) : mesh(mesh)
  {
    for (int d = 0; d < 3; ++d)
    {
      std::set<double> all;
      for (const Vec3 &vertex : mesh.coarse().vertices)
        all.insert(vertex[d]);
      lines[d].assign(all.begin(), all.end());
      size[d] = static_cast<int>(all.size());
    }
    for (int cell = 0; cell < mesh.n_cells(); ++cell)
      regions[node_of(cell, 0)] = mesh.cell(cell).region;
  }

  Index3 size{};

  /// Of a corner of a cell.
  Index3 node_of(int cell, int corner) const
  {
    const Vec3 place = mesh.shape(cell).positions(grid(3, {0, 1}))[corner];
    Index3 at{};
    for (int d = 0; d < 3; ++d)
      at[d] = static_cast<int>(std::lower_bound(lines[d].begin(), lines[d].end(), place[d] - 1e-9) - lines[d].begin());
    return at;
  }

  static Index3 moved(Index3 at, int d, int by = 1)
  {
    at[d] += by;
    return at;
  }
  int node(const Index3 &at) const { return flat(at, size); }
  int edge(const Index3 &at, int d) const { return 3 * node(at) + d; }
  bool holds(const Index3 &at, int d) const { return at[d] >= 0 && at[d] + 1 < size[d]; }
  double width(const Index3 &at, int d) const { return lines[d][at[d] + 1] - lines[d][at[d]]; }

  /// The figure times the volume, summed over the cells that touch `at` when it is moved back along any of `around`.
  double integral(const Figure &figure, const Index3 &at, std::vector<int> around) const
  {
    if (around.empty())
      return regions.count(at) > 0 ? figure(regions.at(at)) * width(at, 0) * width(at, 1) * width(at, 2) : 0;
    const int d = around.back();
    around.pop_back();
    return integral(figure, at, around) + integral(figure, moved(at, d, -1), around);
  }

  /// The dual face's area, weighted with the figure, over the edge's length.
  double of_edge(const Figure &figure, const Index3 &at, int d) const
  {
    return integral(figure, at, {(d + 1) % 3, (d + 2) % 3}) / 4 / std::pow(width(at, d), 2);
  }

  /// The dual edge's length, weighted likewise, over the face's area.
  double of_face(const Figure &figure, const Index3 &at, int normal) const
  {
    return integral(figure, at, {normal}) / 2 / std::pow(width(at, (normal + 1) % 3) * width(at, (normal + 2) % 3), 2);
  }

  /// Adds a row of an incidence matrix, transposed, times a material's entry, times that row.
  static void add_row(Matrix &matrix, const std::map<int, double> &row, double entry)
  {
    for (const auto &[i, left] : row)
      for (const auto &[j, right] : row)
        matrix[{i, j}] += left * entry * right;
  }

  /// For each unknown of a space, its node or edge here and its sign.
  std::map<int, std::pair<int, double>> names_of(const FunctionSpace &space) const
  {
    std::map<int, std::pair<int, double>> names;
    for (const int cell : space.cells())
      for (int i = 0; i < space.element().size(); ++i)
      {
        const Element::Unknown &unknown = space.element().unknowns[i];
        const Index3 at = node_of(cell, unknown.from);
        space.for_each_term(cell, i,
                            [&](int global, double sign) {
                              names[global] = {unknown.direction < 0 ? node(at) : edge(at, unknown.direction), sign};
                            });
      }
    return names;
  }

  /// The largest difference of any entry, over the geometric mean of its two diagonal ones.
  double deviation(const FunctionSpace &space,
                   const std::function<std::vector<double>(const std::vector<double> &)> &apply,
                   const Matrix &expected) const
  {
    const auto names = names_of(space);
    const auto entry = [&](int i, int j)
    {
      const auto found = expected.find({i, j});
      return found != expected.end() ? found->second : 0;
    };
    double most = 0, largest = 0;
    for (const auto &[place, value] : expected)
      largest = std::max(largest, std::abs(value));
    for (const auto &[column, right] : names)
    {
      std::vector<double> unit(space.n_owned());
      unit[column] = 1;
      const std::vector<double> found = apply(unit);
      for (const auto &[row, left] : names)
      {
        const double scale = std::sqrt(entry(left.first, left.first) * entry(right.first, right.first));
        most = std::max(most, std::abs(left.second * right.second * found[row] - entry(left.first, right.first)) /
                                  (scale > 0 ? scale : largest));
      }
    }
    return most;
  }

private:
  const AdaptiveMesh &mesh;
  Grid lines;
  std::map<Index3, int> regions; ///< of the cell that starts at a node
};
} // namespace eddyheat::yee
