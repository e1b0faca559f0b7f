#pragma once

#include <eddyheat/base/vec3.h>

#include <functional>
#include <memory>
#include <vector>

namespace eddyheat
{
/// Generates a matrix of equal blocks, one for each pair of items in space. It is smooth between distant items.
struct BlockEntries
{
  using Items = std::vector<int>;
  using Corners = std::array<Vec3, 2>;

  int height = 0, width = 0;                    ///< of a block
  std::vector<Corners> row_boxes, column_boxes; ///< round each item

  /// Each writes one piece for each of the listed items: a whole block row by row, one of its rows, or one column.
  std::function<void(const Items &rows, int column, float *out)> blocks;
  std::function<void(int row, int within, const Items &columns, float *out)> one_row;
  std::function<void(const Items &rows, int column, int within, float *out)> one_column;
};

/// A matrix of BlockEntries on one rank, in single precision.
class BlockMatrix
{
public:
  virtual ~BlockMatrix() = default;

  /// y += M x
  virtual void add_product(const Complex *x, Complex *y) const = 0;
};

std::unique_ptr<BlockMatrix> dense_matrix(const BlockEntries &entries);

/// An H-matrix of hmat-oss: the parts between distant clusters have a low rank, and that relative error.
/// Throws RunError.
std::unique_ptr<BlockMatrix> hierarchical_matrix(const BlockEntries &entries, double accuracy);
} // namespace eddyheat
