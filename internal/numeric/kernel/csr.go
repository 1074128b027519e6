package kernel

// CSR is a matrix in compressed rows: row i has the entries Start[i] to
// Start[i+1]−1, in increasing column order.
type CSR struct {
	Rows, Columns int
	Start         []int
	Index         []int32
	Value         []float64
}

// Row returns the columns and values of row i.
func (c *CSR) Row(i int) ([]int32, []float64) {
	from, to := c.Start[i], c.Start[i+1]
	return c.Index[from:to], c.Value[from:to]
}

func (c *CSR) rowLength(i int) int { return c.Start[i+1] - c.Start[i] }

// Transposed returns the transpose. Its rows are sorted even if c's are not.
func (c *CSR) Transposed() *CSR {
	t := &CSR{c.Columns, c.Rows, make([]int, c.Columns+2), make([]int32, len(c.Index)), make([]float64, len(c.Value))}
	for _, j := range c.Index {
		t.Start[j+2]++
	}
	for j := range c.Columns {
		t.Start[j+2] += t.Start[j+1]
	}
	for i := range c.Rows {
		columns, values := c.Row(i)
		for k, j := range columns {
			at := t.Start[j+1]
			t.Start[j+1]++
			t.Index[at], t.Value[at] = int32(i), values[k]
		}
	}
	t.Start = t.Start[:c.Columns+1]
	return t
}
