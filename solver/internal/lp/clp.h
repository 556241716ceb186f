// A flat C view of ClpSimplex. No exception crosses it.
#ifdef __cplusplus
extern "C" {
#endif

void *np_clp_new(void);
void np_clp_free(void *lp);
// np_clp_interrupt may be called during a solve, from another thread.
void np_clp_interrupt(void *lp, int interrupted);
void np_clp_load(void *lp, int columns, const double *cost, const double *lower, const double *upper);
void np_clp_add_rows(void *lp, int rows, const double *lower, const double *upper, const int *starts,
                     const int *columns, const double *values);
void np_clp_set_bounds(void *lp, const double *lower, const double *upper);
void np_clp_set_costs(void *lp, const double *cost);
void np_clp_basis(void *lp, unsigned char *columns, unsigned char *rows);
void np_clp_set_basis(void *lp, const unsigned char *columns, const unsigned char *rows);
// Returns Clp's status, or -1 after an exception.
int np_clp_solve(void *lp, int iterations, double seconds, double cutoff, double *primal, double *duals,
                 double *objective, int *spent);
int np_clp_ray(void *lp, double *ray);

#ifdef __cplusplus
}
#endif
