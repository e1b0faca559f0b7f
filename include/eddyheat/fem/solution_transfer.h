#pragma once

#include <eddyheat/base/assertion.h>
#include <eddyheat/fem/function_space.h>
#include <eddyheat/fem/material_points.h>
#include <eddyheat/linalg/vector.h>

#include <any>
#include <map>

namespace eddyheat
{
/// State on its way across a change of the mesh, in named slots. Each is filled once before adapt() and read after it.
///
/// What lives on cells travels as polynomials of one degree: refinement keeps them exactly, and coarsening keeps their
/// moments. All functions are collective.
class SolutionTransfer
{
public:
  /// The degree is at least that of any function, and one less than the number of Gauss points along a line.
  SolutionTransfer(AdaptiveMesh &mesh, int degree) : mesh(mesh), degree(degree) {}

  /// An empty slot, for its owner to fill cell by cell.
  CellPolynomials &add_polynomials(const std::string &name);
  /// A function of a Lagrange space.
  void add_function(const std::string &name, const FunctionSpace &space, const RealVector &function);
  void add_point_values(const std::string &name, const MaterialPoints &points, const std::vector<int> &cells,
                        const PointValues &values);

  /// What does not live on cells, and is the same on all ranks.
  template <class Value>
  void add_value(const std::string &name, Value value)
  {
    EDDYHEAT_ASSERT(!has(name));
    values.emplace(name, std::move(value));
  }

  /// Changes the mesh, with a mark for each own cell. Without a call the slots are read on the same mesh.
  void adapt(const std::vector<Mark> &marks);
  bool has_adapted() const { return is_adapted; }

  bool has(const std::string &name) const { return slots.count(name) + values.count(name) > 0; }

  CellPolynomials &polynomials(const std::string &name);
  /// The interpolant in that space.
  RealVector function(const std::string &name, const FunctionSpace &space);
  /// Zero outside those cells.
  PointValues point_values(const std::string &name, const MaterialPoints &points, const std::vector<int> &cells);

  template <class Value>
  Value value(const std::string &name) const
  {
    EDDYHEAT_ASSERT(values.count(name) == 1 && values.at(name).type() == typeid(Value));
    return std::any_cast<Value>(values.at(name));
  }

private:
  AdaptiveMesh &mesh;
  int degree;
  bool is_adapted = false;
  std::map<std::string, CellPolynomials> slots;
  std::map<std::string, std::any> values;
};

// Solution transfer of a complex function of any space to the next mesh; exact under refinement. Collective.

/// The polynomials' degree must be at least the space's.
void append_function(const FunctionSpace &space, const AdaptiveMesh &mesh, const ComplexVector &function,
                     CellPolynomials &polynomials);

/// Removes and returns the function that was appended last.
ComplexVector take_function(const FunctionSpace &space, const AdaptiveMesh &mesh, CellPolynomials &polynomials);
} // namespace eddyheat
