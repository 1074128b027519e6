package spectral

import "math"

// smallOrder is the order up to which Jacobi's method, on the stack, costs less than a
// reduction. For order 2 it is one rotation, and for order 1 none.
const smallOrder = 4

type smallMatrix [smallOrder][smallOrder]float64

// projectSmall is Project for a small order. It fails if the matrix is not finite.
func projectSmall(n int, packed []float64) bool {
	var a, q smallMatrix
	for i := range n {
		row := packedRow(packed, i)
		for j, entry := range row {
			if !(math.Abs(entry) < math.Inf(1)) {
				return false
			}
			a[i][j] = entry * (1 / math.Sqrt2)
			a[j][i] = a[i][j]
		}
		a[i][i], q[i][i] = row[i], 1
	}
	const mostSweeps = 30 // they converge quadratically, unless the matrix overflows
	for sweep := 0; a.sweep(n, &q); sweep++ {
		if sweep == mostSweeps {
			return false
		}
	}
	if min(a[0][0], a[1][1], a[2][2], a[3][3]) >= 0 {
		return true
	}
	clear(packed)
	for c := range n {
		if a[c][c] <= 0 {
			continue
		}
		for i := range n {
			row, t := packedRow(packed, i), a[c][c]*q[c][i]
			for j := range i {
				row[j] += float64(math.Sqrt2 * q[c][j] * t)
			}
			row[i] += float64(t * q[c][i])
		}
	}
	return true
}

// sweep rotates away each entry off the diagonal in turn, and the rows of q along with
// it. It reports whether any was more than rounding error.
func (a *smallMatrix) sweep(n int, q *smallMatrix) (rotated bool) {
	for i := 1; i < n; i++ {
		for j := range i {
			b, first, second := a[i][j], a[j][j], a[i][i]
			if math.Abs(b) <= roundoff*(math.Abs(first)+math.Abs(second)) {
				continue
			}
			rotated = true
			theta := (first - second) / (2 * b)
			t := 1 / (theta + math.Copysign(math.Sqrt(float64(theta*theta)+1), theta))
			c := 1 / math.Sqrt(float64(t*t)+1)
			rotate(a[j][:n], a[i][:n], c, t*c)
			rotate(q[j][:n], q[i][:n], c, t*c)
			for k := range n {
				a[k][j], a[k][i] = a[j][k], a[i][k]
			}
			a[j][j], a[i][i], a[i][j], a[j][i] = first+float64(t*b), second-float64(t*b), 0, 0
		}
	}
	return rotated
}
