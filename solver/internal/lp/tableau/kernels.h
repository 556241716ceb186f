// The loops over a whole matrix, in C for its vector instructions. matrix.go says what each does.
// Every width is a multiple of np_lanes.

#include <stdint.h>

enum { np_lanes = 8 };

void np_add_to_rows(double *entries, int rows, int stride, int width, const double *factors, const double *added);
void np_sum_rows(const double *entries, int rows, int stride, int width, const double *factors, double *sum);
void np_multiply(const double *entries, int rows, int stride, int width, const double *vector, double *products);
void np_norms(const double *entries, const int32_t *rows, int count, int stride, int width, const double *weights,
              double *norms);
