//go:build cgo

#include "kernels.h"

#include <stddef.h>

// Each sum has a fixed order and no product is fused into it, so every processor gets the same bits.
// The parts of a divided search rely on that.
#ifdef __clang__
#pragma STDC FP_CONTRACT OFF
#endif

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define FOR_EACH_PROCESSOR __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define FOR_EACH_PROCESSOR
#endif

#define INLINE static inline __attribute__((always_inline))

typedef double quad __attribute__((vector_size(4 * sizeof(double)), aligned(sizeof(double)), may_alias));

INLINE void add(double *restrict sum, double factor, const double *restrict added, ptrdiff_t width) {
  for (ptrdiff_t first = 0; first < width; first += np_lanes) {
#pragma omp simd
    for (int lane = 0; lane < np_lanes; lane++) sum[first + lane] += factor * added[first + lane];
  }
}

INLINE double dot(const double *row, const double *vector, ptrdiff_t width, int squared) {
  const quad *a = (const quad *)row, *b = (const quad *)vector;
  quad even = {0}, odd = {0};
  for (ptrdiff_t j = 0; j < width / 4; j += 2) {
    even += squared ? a[j] * a[j] * b[j] : a[j] * b[j];
    odd += squared ? a[j + 1] * a[j + 1] * b[j + 1] : a[j + 1] * b[j + 1];
  }
  even += odd;
  return (even[0] + even[2]) + (even[1] + even[3]);
}

FOR_EACH_PROCESSOR
void np_add_to_rows(double *entries, int rows, int stride, int width, const double *factors, const double *added) {
  for (ptrdiff_t i = 0; i < rows; i++) {
    if (factors[i] != 0) add(entries + i * stride, factors[i], added, width);
  }
}

FOR_EACH_PROCESSOR
void np_sum_rows(const double *entries, int rows, int stride, int width, const double *factors, double *sum) {
  for (ptrdiff_t i = 0; i < rows; i++) {
    if (factors[i] != 0) add(sum, factors[i], entries + i * stride, width);
  }
}

FOR_EACH_PROCESSOR
void np_multiply(const double *entries, int rows, int stride, int width, const double *vector, double *products) {
  for (ptrdiff_t i = 0; i < rows; i++) products[i] = dot(entries + i * stride, vector, width, 0);
}

FOR_EACH_PROCESSOR
void np_norms(const double *entries, const int32_t *rows, int count, int stride, int width, const double *weights,
              double *norms) {
  for (ptrdiff_t k = 0; k < count; k++) norms[rows[k]] = dot(entries + (ptrdiff_t)rows[k] * stride, weights, width, 1);
}
