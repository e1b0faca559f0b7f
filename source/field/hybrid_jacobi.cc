#include <eddyheat/field/edge_preconditioners.h>

#include <eddyheat/fem/lattice_boxes.h>
#include <eddyheat/fem/symmetric_tensor.h>

namespace eddyheat
{
namespace
{
class HybridJacobi : public Preconditioner
{
public:
  HybridJacobi(const Space &edges, const MaterialPoints &points)
      : edges(edges), points(points), nodes(points.mesh(), Element::lagrange(3, edges.element().degree), {})
  {
  }

  /// The diagonals are those of the lowest-order elements on the lattice, with each box taken as rectangular.
  void update(const Medium &medium, bool) override
  {
    const LatticeBoxes lattice(edges.element(), points);
    ComplexVector diagonal(edges.n_extended()), nodal_mass(nodes.n_extended());
    // A displacement current that is too weak to matter over the whole case would only amplify round-off.
    const double least_mass = 1e-3 / (mu0 * std::pow(points.mesh().extent(), 2));
    for (const int cell : edges.cells())
    {
      const CellCoefficients coefficients = medium.on(cell), displacement = medium.displacement_on(cell);
      const std::vector<Frame> frames = lattice.frames(cell);
      for (std::size_t b = 0; b < frames.size(); ++b)
      {
        const LatticeBoxes::Box &box = lattice.boxes()[b];
        const double volume = frames[b].determinant();
        const Vec3 faces =
            SymmetricTensor::of_products(coefficients.reluctivity[box.material_point] / volume / 2, frames[b].tangents)
                .diagonal;
        const Complex capacitive = displacement.mass_at(box.material_point);
        const Complex mass =
            coefficients.mass_at(box.material_point) + (std::abs(capacitive) > least_mass ? capacitive : 0);
        const Vec3 lines = SymmetricTensor::of_products(volume / 4, frames[b].gradients()).diagonal;
        for (const int i : box.unknowns)
        {
          const Element::Unknown &edge = edges.element().unknowns[i];
          const Complex own_mass = mass * lines[edge.direction];
          diagonal[edges.position(cell, i)] +=
              faces[(edge.direction + 1) % 3] + faces[(edge.direction + 2) % 3] + own_mass;
          nodal_mass[nodes.position(cell, edge.from)] += own_mass;
          nodal_mass[nodes.position(cell, edge.to)] += own_mass;
        }
      }
    }
    edge_inverse = edges.collect_diagonal(std::move(diagonal));
    node_inverse = nodes.collect_diagonal(std::move(nodal_mass));
    for (ComplexVector *entries : {&edge_inverse, &node_inverse})
      for (Complex &entry : *entries)
        entry = entry != 0.0 ? 1.0 / entry : 0;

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

    const ComplexVector extended = nodes.extend(node_inverse);
    near_conductors.clear();
    for (const int cell : nodes.cells())
      if (const ComplexVector local = nodes.read(cell, extended);
          std::any_of(local.begin(), local.end(), [](Complex entry) { return entry != 0.0; }))
        near_conductors.push_back(cell);
  }

  ComplexVector operator()(const ComplexVector &residual) override
  {
    ComplexVector potential = divergence(residual);
    for (std::size_t i = 0; i < potential.size(); ++i)
      potential[i] *= node_inverse[i];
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
  ComplexVector edge_inverse, node_inverse;
  std::vector<int> near_conductors;
};
} // namespace

std::unique_ptr<Preconditioner> hybrid_jacobi(const Space &edges, const MaterialPoints &points)
{
  return std::make_unique<HybridJacobi>(edges, points);
}
} // namespace eddyheat
