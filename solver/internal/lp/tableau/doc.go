// Package tableau re-solves the small, dense programs of a search tree by the dual simplex method on a
// full tableau, which it carries over from one program to the next. On these, a sparse engine spends
// most of its time on setting up and factorising.
package tableau
