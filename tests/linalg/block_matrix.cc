#include <eddyheat/linalg/block_matrix.h>

#include <gtest/gtest.h>

#include <random>

namespace eddyheat
{
namespace
{
/// Items on a spiral, whose rows and columns stand for points within them.
struct Spiral
{
  static constexpr int n_rows = 500, n_columns = 700, height = 3, width = 5;
  mutable long n_read = 0;

  /// Their numbers say nothing of their places.
  static Vec3 place(double item)
  {
    const double along = static_cast<int>(item) * 211 % n_columns + std::fmod(item, 1);
    return {std::cos(along / 20), std::sin(along / 20), along / 100};
  }

  float entry(int row, int column) const
  {
    ++n_read;
    return static_cast<float>(1 / (0.01 + length(place(1.0 * row / height) - place(1.0 * column / width))));
  }

  BlockEntries entries() const
  {
    BlockEntries all{height, width, {}, {}, {}, {}, {}};
    for (int item = 0; item < n_columns; ++item)
      all.column_boxes.push_back({place(item) - Vec3{0.05, 0.05, 0.05}, place(item) + Vec3{0.05, 0.05, 0.05}});
    all.row_boxes.assign(all.column_boxes.begin(), all.column_boxes.begin() + n_rows);
    all.blocks = [this](const BlockEntries::Items &rows, int column, float *out)
    {
      for (const int row : rows)
        for (int k = 0; k < height * width; ++k)
          *out++ = entry(row * height + k / width, column * width + k % width);
    };
    all.one_row = [this](int row, int i, const BlockEntries::Items &columns, float *out)
    {
      for (const int column : columns)
        for (int j = 0; j < width; ++j)
          *out++ = entry(row * height + i, column * width + j);
    };
    all.one_column = [this](const BlockEntries::Items &rows, int column, int j, float *out)
    {
      for (const int row : rows)
        for (int i = 0; i < height; ++i)
          *out++ = entry(row * height + i, column * width + j);
    };
    return all;
  }
};

TEST(BlockMatrix, BothKindsGiveTheSumOverAllEntriesAndOneReadsFewOfThem)
{
  const Spiral spiral;
  const auto compressed = hierarchical_matrix(spiral.entries(), 1e-5);
  const long n_read = spiral.n_read;
  const auto dense = dense_matrix(spiral.entries());
  EXPECT_LT(n_read, (spiral.n_read - n_read) / 2);

  std::mt19937 random(1);
  std::normal_distribution<double> normal;
  std::vector<Complex> x(Spiral::n_columns * Spiral::width), of_dense(Spiral::n_rows * Spiral::height, 1),
      of_compressed(of_dense);
  for (Complex &entry : x)
    entry = {normal(random), normal(random)};
  dense->add_product(x.data(), of_dense.data());
  compressed->add_product(x.data(), of_compressed.data());
  for (int row = 0; row < static_cast<int>(of_dense.size()); row += 7)
  {
    Complex sum = 1;
    for (int column = 0; column < static_cast<int>(x.size()); ++column)
      sum += static_cast<double>(spiral.entry(row, column)) * x[column];
    ASSERT_LT(std::abs(of_dense[row] - sum), 1e-3) << row;
    ASSERT_LT(std::abs(of_compressed[row] - sum), 2e-2) << row;
  }
}
} // namespace
} // namespace eddyheat
