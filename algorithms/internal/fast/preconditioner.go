package fast

import (
	"math"
	"slices"

	"ialbench/conic"
	"ialbench/internal/counting"
	"ialbench/internal/numeric/kernel"
)

// A row that is inactive for now counts a little, since it may not stay so.
const inactive = 0.1

// A stiffness models, for one row, the derivative J of the projection onto K*. On the boundary
// of an exponential or power cone, J keeps the direction u of the projection, and shrinks the
// others by about its share θ of the vector. So J is taken as θI + (1 − θ)uuᵀ.
type stiffness struct {
	theta, along float64 // θ, and the row's entry of √(1 − θ)·u
	cone         int     // the first row of its cone
}

// stiffen sets the stiffness of each row at x.
func (d *faceDescent) stiffen() {
	for from, block := range conic.Blocks(d.problem.K) {
		to := from + block.Dim()
		w, rows := d.x.w[from:to], d.rows[from:to]
		theta, scale := 1.0, 0.0
		if isNonsymmetric(block) {
			kept, lost := 0.0, 0.0
			for i := from; i < to; i++ {
				rest := d.lambda[i] + float64(d.rho*d.x.g[i]) - d.x.w[i]
				kept, lost = kept+float64(d.x.w[i]*d.x.w[i]), lost+float64(rest*rest)
			}
			if kept > 0 {
				theta = max(inactive, 1/(1+math.Sqrt(lost/kept)))
				scale = math.Sqrt(1-theta) / math.Sqrt(kept)
			}
		}
		for i := range rows {
			if rows[i] = (stiffness{theta, scale * w[i], from}); w[i] == 0 && scale == 0 {
				rows[i].theta = inactive
			}
		}
	}
}

func isNonsymmetric(k conic.Cone) bool {
	switch k.(type) {
	case conic.Exponential, conic.DualExponential, conic.Power, conic.DualPower:
		return true
	}
	return false
}

// precondition inverts the diagonal of Q + ρAᵀJA + I/σ, and returns its largest entry.
func (d *faceDescent) precondition() (largest float64) {
	d.product(counting.Jacobian)
	d.stiffen()
	for j := range d.face.Inverse {
		diagonal := float64(d.rho*d.columnCurvature(j)) + 1/d.sigma + diagonalEntry(d.q, j)
		largest = max(largest, diagonal)
		if d.face.Inverse[j] = 1 / diagonal; d.options.Preconditioner == "none" {
			d.face.Inverse[j] = 1 / d.rho
		}
	}
	return largest
}

// columnCurvature returns ⟨a, Ja⟩ for column j of A.
func (d *faceDescent) columnCurvature(j int) float64 {
	rows, values := d.columns.Row(j)
	sum, along, cone := 0.0, 0.0, 0
	for k, v := range values {
		row := &d.rows[rows[k]]
		if row.cone != cone {
			sum, along, cone = sum+float64(along*along), 0, row.cone
		}
		sum, along = sum+float64(row.theta*v*v), along+float64(row.along*v)
	}
	return sum + float64(along*along)
}

func diagonalEntry(q *kernel.Matrix, j int) float64 {
	if q == nil {
		return 0
	}
	rows, values := q.CSR().Row(j)
	if k, found := slices.BinarySearch(rows, int32(j)); found {
		return values[k]
	}
	return 0
}
