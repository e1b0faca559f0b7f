#include <eddyheat/field/edge_preconditioners.h>

#include <eddyheat/fem/edge_basis.h>
#include <eddyheat/fem/lattice_boxes.h>
#include <eddyheat/fem/symmetric_tensor.h>
#include <eddyheat/linalg/auxiliary_space.h>

static double knob(const char *n, double d)
{
  return getenv(n) ? atof(getenv(n)) : d;
} // KNOB
namespace eddyheat
{
namespace
{
using BoxMatrix = std::array<std::array<double, 12>, 12>;

/// The lowest-order element on a parallelepiped, integrated at its corners.
class LowestOrder
{
public:
  BoxMatrix matrix(const Frame &box, double reluctivity, double mass) const
  {
    const SymmetricTensor faces = sparse(SymmetricTensor::of_products(reluctivity / box.determinant(), box.tangents));
    const SymmetricTensor edges = sparse(SymmetricTensor::of_products(mass * box.determinant(), box.gradients()));
    BoxMatrix result{};
    for (int a = 0; a < 6; ++a)
      for (int b = 0; b < 6; ++b)
      {
        const double entry = faces(a / 2, b / 2) * (a == b ? 0.5 : a / 2 == b / 2 ? 0 : 0.25);
        for (int i = 0; entry != 0 && i < 4; ++i)
          for (int j = 0; j < 4; ++j)
            result[loops[a][i]][loops[b][j]] += loop_signs[i] * loop_signs[j] * entry;
      }
    for (int i = 0; i < 12; ++i)
      for (int j = 0; j < 12; ++j)
      {
        const Element::Unknown &a = element.unknowns[i], &b = element.unknowns[j];
        if (a.from == b.from || a.from == b.to || a.to == b.from || a.to == b.to)
          result[i][j] += edges(a.direction, b.direction) / (i == j ? 4 : 8);
      }
    return result;
  }

private:
  /// A box that is nearly rectangular is taken as rectangular: 13 entries a row in place of 33.
  static SymmetricTensor sparse(SymmetricTensor tensor)
  {
    static const double limit = knob("DROP", 0.3);
    for (int d = 0; d < 3; ++d)
      if (std::abs(tensor.across[d]) > limit * std::sqrt(tensor.diagonal[(d + 1) % 3] * tensor.diagonal[(d + 2) % 3]))
        return tensor;
    return {tensor.diagonal, {}};
  }

  Element element = Element::nedelec(1);
  std::vector<Loop> loops = loops_of(element);
};

double conductivity_at(const CellCoefficients &coefficients, int point)
{
  return coefficients.conductivity != nullptr ? coefficients.conductivity[point] : 0;
}

class LowOrderAms : public Preconditioner
{
public:
  LowOrderAms(const Space &edges, const MaterialPoints &points) : edges(edges), points(points) {}

  void update(const Medium &medium) override
  {
    cycle.reset();
    const Space nodes(points.mesh(), Element::lagrange(3, edges.element().degree), {});
    const auto gradient = [](const Vec3 &, double end) { return end; };
    const auto component = [](int d) { return [d](const Vec3 &edge, double) { return edge[d] / 2; }; };
    cycle = std::make_unique<AuxiliarySpaceCycle>(
        matrix(medium), from_nodes(nodes, gradient),
        std::array{from_nodes(nodes, component(0)), from_nodes(nodes, component(1)), from_nodes(nodes, component(2))});
  }

  ComplexVector operator()(const ComplexVector &residual) override { return (*cycle)(residual); }

private:
  SparseMatrix<double> matrix(const Medium &medium) const
  {
    // AMS needs a mass term everywhere. The one in air stays far below that of the curl over the whole case and that
    // of the weakest conductor, and above round-off in the thinnest box. It never enters the equation itself.
    double weakest = HUGE_VAL;
    for (const double conductivity : medium.conductivity)
      if (conductivity > 0)
        weakest = std::min(weakest, conductivity * medium.angular_frequency());
    weakest = ranks::min(weakest);
    const double over_whole_case = knob("AIR", 1e-3) / std::pow(points.mesh().extent(), 2);

    const LatticeBoxes lattice(edges.element(), points);
    const LowestOrder lowest;
    MatrixBuilder<double> builder(edges.layout(), edges.layout());
    for (const int cell : edges.cells())
    {
      const CellCoefficients coefficients = medium.on(cell);
      const std::vector<Frame> frames = lattice.frames(cell);
      for (std::size_t b = 0; b < frames.size(); ++b)
      {
        const LatticeBoxes::Box &box = lattice.boxes()[b];
        const double reluctivity = coefficients.reluctivity[box.material_point];
        const Vec3 inverse_squares = SymmetricTensor::of_products(1, frames[b].gradients()).diagonal;
        const double mass = std::max({medium.angular_frequency() * conductivity_at(coefficients, box.material_point),
                                      std::min(over_whole_case * reluctivity, 1e-2 * weakest),
                                      1e-11 * reluctivity * length(inverse_squares)});
        const BoxMatrix local = lowest.matrix(frames[b], reluctivity, mass);
        for (int i = 0; i < 12; ++i)
          for (int j = 0; j < 12; ++j)
            if (local[i][j] != 0)
              edges.for_each_entry(cell, box.unknowns[i], box.unknowns[j],
                                   [&](int row, int column, double w) { builder.add(row, column, w * local[i][j]); });
      }
    }
    return builder.finish();
  }

  /// The matrix with `entry(edge as a vector, -1 or 1)` for the first and the last node of each free edge.
  template <class Entry>
  SparseMatrix<double> from_nodes(const Space &nodes, const Entry &entry) const
  {
    const Element &element = edges.element();
    const RealVector shares = edges.share(RealVector(edges.n_owned(), 1));
    MatrixBuilder<double> builder(edges.layout(), nodes.layout());
    for (const int cell : edges.cells())
    {
      const std::vector<Vec3> positions = points.mesh().shape(cell).positions(grid(3, element.nodes()));
      const RealVector signed_shares = edges.read(cell, shares);
      for (int i = 0; i < element.size(); ++i)
      {
        if (signed_shares[i] == 0)
          continue;
        const int row = edges.layout().to_global(edges.position(cell, i));
        const int from = element.unknowns[i].from, to = element.unknowns[i].to;
        for (const double end : {-1, 1})
        {
          const double value = signed_shares[i] * entry(positions[to] - positions[from], end);
          nodes.for_each_term(cell, end < 0 ? from : to,
                              [&](int column, double weight) { builder.add(row, column, weight * value); });
        }
      }
    }
    return builder.finish();
  }

  const Space &edges;
  const MaterialPoints &points;
  std::unique_ptr<AuxiliarySpaceCycle> cycle;
};

class HybridJacobi : public Preconditioner
{
public:
  HybridJacobi(const Space &edges, const MaterialPoints &points)
      : edges(edges), points(points), nodes(points.mesh(), Element::lagrange(3, edges.element().degree), {})
  {
  }

  /// The diagonals are those of the lowest-order elements on the lattice, with each box taken as rectangular.
  void update(const Medium &medium) override
  {
    const LatticeBoxes lattice(edges.element(), points);
    RealVector stiffness(edges.n_extended()), mass(edges.n_extended()), nodal_mass(nodes.n_extended());
    for (const int cell : edges.cells())
    {
      const CellCoefficients coefficients = medium.on(cell);
      const std::vector<Frame> frames = lattice.frames(cell);
      for (std::size_t b = 0; b < frames.size(); ++b)
      {
        const LatticeBoxes::Box &box = lattice.boxes()[b];
        const double volume = frames[b].determinant();
        const Vec3 faces =
            SymmetricTensor::of_products(coefficients.reluctivity[box.material_point] / volume / 2, frames[b].tangents)
                .diagonal;
        const double conductance = medium.angular_frequency() * conductivity_at(coefficients, box.material_point);
        const Vec3 lines = SymmetricTensor::of_products(conductance * volume / 4, frames[b].gradients()).diagonal;
        for (const int i : box.unknowns)
        {
          const Element::Unknown &edge = edges.element().unknowns[i];
          stiffness[edges.position(cell, i)] += faces[(edge.direction + 1) % 3] + faces[(edge.direction + 2) % 3];
          mass[edges.position(cell, i)] += lines[edge.direction];
          nodal_mass[nodes.position(cell, edge.from)] += lines[edge.direction];
          nodal_mass[nodes.position(cell, edge.to)] += lines[edge.direction];
        }
      }
    }
    stiffness = edges.collect_diagonal(std::move(stiffness));
    mass = edges.collect_diagonal(std::move(mass));
    edge_inverse.resize(stiffness.size());
    for (std::size_t i = 0; i < stiffness.size(); ++i)
      edge_inverse[i] = 1.0 / Complex(stiffness[i], mass[i]);
    node_inverse = nodes.collect_diagonal(std::move(nodal_mass));
    for (double &entry : node_inverse)
      entry = entry > 0 ? 1 / entry : 0;

    // Gradients of functions that are not zero on a flux-parallel boundary are not in the space.
    RealVector on_boundary(nodes.n_extended());
    for (const int cell : nodes.cells())
      for (int face = 0; face < 6; ++face)
        if (points.mesh().cell(cell).faces[face] == FaceKind::flux_parallel)
          for (const int i : nodes.element().on_face(face))
            on_boundary[nodes.position(cell, i)] = 1;
    on_boundary = nodes.average(std::move(on_boundary));
    for (std::size_t i = 0; i < node_inverse.size(); ++i)
      node_inverse[i] = on_boundary[i] > 0 ? 0 : node_inverse[i];

    const RealVector extended = nodes.extend(node_inverse);
    near_conductors.clear();
    for (const int cell : nodes.cells())
      if (const RealVector local = nodes.read(cell, extended);
          std::any_of(local.begin(), local.end(), [](double entry) { return entry != 0; }))
        near_conductors.push_back(cell);
  }

  ComplexVector operator()(const ComplexVector &residual) override
  {
    ComplexVector potential = divergence(residual);
    for (std::size_t i = 0; i < potential.size(); ++i)
      potential[i] *= Complex(0, -node_inverse[i]);
    ComplexVector result = gradient(potential);
    for (std::size_t i = 0; i < result.size(); ++i)
      result[i] += edge_inverse[i] * residual[i];
    return result;
  }

private:
  ComplexVector gradient(const ComplexVector &potential) const
  {
    const ComplexVector extended = nodes.extend(potential);
    ComplexVector sums(edges.n_extended()), at_nodes(nodes.n_per_cell()), on_edges(edges.n_per_cell());
    for (const int cell : near_conductors)
    {
      nodes.read(cell, extended, at_nodes.data());
      for (std::size_t i = 0; i < on_edges.size(); ++i)
        on_edges[i] = at_nodes[edges.element().unknowns[i].to] - at_nodes[edges.element().unknowns[i].from];
      edges.add(cell, on_edges.data(), sums);
    }
    return edges.average(std::move(sums));
  }

  /// The transpose of gradient().
  ComplexVector divergence(const ComplexVector &residual) const
  {
    const ComplexVector shares = edges.share(residual);
    ComplexVector sums(nodes.n_extended()), at_nodes(nodes.n_per_cell()), on_edges(edges.n_per_cell());
    for (const int cell : near_conductors)
    {
      edges.read(cell, shares, on_edges.data());
      std::fill(at_nodes.begin(), at_nodes.end(), 0);
      for (std::size_t i = 0; i < on_edges.size(); ++i)
      {
        at_nodes[edges.element().unknowns[i].to] += on_edges[i];
        at_nodes[edges.element().unknowns[i].from] -= on_edges[i];
      }
      nodes.add(cell, at_nodes.data(), sums);
    }
    return nodes.collect(std::move(sums));
  }

  const Space &edges;
  const MaterialPoints &points;
  Space nodes;
  ComplexVector edge_inverse;
  RealVector node_inverse;
  std::vector<int> near_conductors;
};
} // namespace

std::unique_ptr<Preconditioner> low_order_ams(const Space &edges, const MaterialPoints &points)
{
  return std::make_unique<LowOrderAms>(edges, points);
}

std::unique_ptr<Preconditioner> hybrid_jacobi(const Space &edges, const MaterialPoints &points)
{
  return std::make_unique<HybridJacobi>(edges, points);
}
} // namespace eddyheat
