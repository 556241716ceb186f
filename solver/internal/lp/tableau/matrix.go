//go:build cgo

package tableau

// #cgo CFLAGS: -O2 -std=c11 -fopenmp-simd
// #include "kernels.h"
import "C"

import "unsafe"

const lanes = C.np_lanes

// matrix is dense and stored by rows. Each row is 0 from its last column up to the stride.
type matrix struct {
	entries               []float64
	rows, columns, stride int
}

// padded is the length that a vector over so many columns must have. Its tail must be finite.
func padded(columns int) int { return (columns + lanes - 1) / lanes * lanes }

// reset leaves no rows, and room for the given size.
func (m *matrix) reset(columns, roomForRows, roomForColumns int) {
	// An odd number of cache lines spreads a column over the whole cache.
	m.rows, m.columns, m.stride = 0, columns, padded(roomForColumns)|lanes
	if size := roomForRows * m.stride; size > len(m.entries) {
		m.entries = make([]float64, size+size/2)
	}
}

func (m *matrix) hasRoom(rows, columns int) bool {
	return columns <= m.stride && rows*m.stride <= len(m.entries)
}

func (m *matrix) row(i int) []float64 { return m.entries[i*m.stride:][:m.stride] }

// appendRow returns a new row of zeros.
func (m *matrix) appendRow() []float64 {
	m.rows++
	clear(m.row(m.rows - 1))
	return m.row(m.rows - 1)
}

// removeRow puts the last row in the place of another.
func (m *matrix) removeRow(i int) {
	m.rows--
	copy(m.row(i), m.row(m.rows))
}

// addToRows adds a multiple of a vector to each row. A row that is the vector must have the factor 0.
func (m *matrix) addToRows(factors, added []float64) {
	width := padded(m.columns)
	C.np_add_to_rows(doubles(m.entries), C.int(m.rows), C.int(m.stride), C.int(width), doubles(factors[:m.rows]), doubles(added[:width]))
}

// sumRows adds multiples of the first rows to a sum.
func (m *matrix) sumRows(factors, sum []float64) {
	width := padded(m.columns)
	C.np_sum_rows(doubles(m.entries[:len(factors)*m.stride]), C.int(len(factors)), C.int(m.stride), C.int(width), doubles(factors), doubles(sum[:width]))
}

// multiply finds each row's product with a vector.
func (m *matrix) multiply(vector, products []float64) {
	width := padded(m.columns)
	C.np_multiply(doubles(m.entries), C.int(m.rows), C.int(m.stride), C.int(width), doubles(vector[:width]), doubles(products[:m.rows]))
}

// findNorms sums the weighted squares of some rows. norms follows all rows.
func (m *matrix) findNorms(rows []int32, weights, norms []float64) {
	width := padded(m.columns)
	C.np_norms(doubles(m.entries), (*C.int32_t)(unsafe.SliceData(rows)), C.int(len(rows)), C.int(m.stride), C.int(width),
		doubles(weights[:width]), doubles(norms[:m.rows]))
}

func doubles(v []float64) *C.double { return (*C.double)(unsafe.SliceData(v)) }
