#pragma once

#include <eddyheat/field/fem/section_metrics.h>
#include <eddyheat/field/material_coefficients.h>

/// The quadrature-point operations of the planar and axisymmetric formulations.
namespace eddyheat
{
/// A function at the n points of a cell, as CellBasis lays it out.
struct PointFields
{
  const PointMetric *metrics;
  int n;
  Complex *values, *slopes;
};

/// Turns the potential into what is to be integrated. `psi` is a solid turn's voltage over jω. Returns the term of that
/// turn's equation.
Complex weigh(PointFields at, CellCoefficients coefficients, Complex psi);

/// The curl() at each point: all first components, then all second ones.
void take_curls(PointFields at, Complex *out);

/// Its transpose with the points' volumes: sets `at` to what is to be integrated for these vectors times the curl.
void test_with_curls(PointFields at, const Complex *vectors);
} // namespace eddyheat
