package cbf

import (
	"bufio"
	"fmt"
	"math"
	"slices"
	"strings"

	"ialbench/conic"
	"ialbench/internal/formats/model"
	"ialbench/internal/numeric/kernel"
)

// lines are those of a block, which is headed by their count.
type lines []string

func (b *lines) add(line string) { *b = append(*b, line) }

func (b *lines) write(w *bufio.Writer, header string) {
	if len(*b) > 0 {
		fmt.Fprintf(w, "\n%s%d\n%s\n", header, len(*b), strings.Join(*b, "\n"))
	}
}

// writer states g(x) ⪯ 0 as b − Ax ∈ K, and the box as further rows. Entries
// off the diagonal of a matrix are divided by √2, which rounds them.
type writer struct {
	rows                      int
	cones, orders, a, b, h, d lines
	// version is the first that has all the cones.
	version int
	powers  map[string][][]float64 // the exponents of POW and of POW*
}

var coneNames = map[string]string{
	"zero": "L=", "nonnegative": "L+", "second-order": "Q", "rotated-second-order": "QR",
	"exponential": "EXP", "dual-exponential": "EXP*", "power": "POW", "dual-power": "POW*",
}

// Write writes a problem with a linear objective and affine constraints on a box.
func Write(w *bufio.Writer, p *conic.Problem) error {
	f, linear := p.F.(conic.Linear)
	g, affine := p.G.(conic.Affine)
	box, boxed := p.P.(conic.Box)
	if !linear || !affine || !boxed {
		return model.Unsupported("CBF holds linear objectives with affine constraints on a box only")
	}
	c := writer{version: 1, powers: map[string][][]float64{}}
	for from, block := range conic.Blocks(p.K) {
		if err := c.addBlock((*kernel.Matrix)(g.A).CSR(), g.B, from, block); err != nil {
			return err
		}
	}
	c.addBox(box)
	var costs lines
	for j, cost := range f.C {
		costs.add(fmt.Sprint(j, cost))
	}
	fmt.Fprintf(w, "VER\n%d\n", c.version)
	c.writePowers(w, "POW")
	c.writePowers(w, "POW*")
	fmt.Fprintf(w, "\nOBJSENSE\nMIN\n\nVAR\n%d 1\nF %d\n", len(f.C), len(f.C))
	c.orders.write(w, "PSDCON\n")
	c.cones.write(w, fmt.Sprintf("CON\n%d ", c.rows))
	costs.write(w, "OBJACOORD\n")
	fmt.Fprintf(w, "\nOBJBCOORD\n%v\n", f.Constant)
	c.a.write(w, "ACOORD\n")
	c.b.write(w, "BCOORD\n")
	c.h.write(w, "HCOORD\n")
	c.d.write(w, "DCOORD\n")
	return nil
}

func (c *writer) addBlock(a *kernel.CSR, b []float64, from int, block conic.Cone) error {
	if cone, ok := block.(conic.Semidefinite); ok {
		c.addMatrix(a, b, from, cone)
		return nil
	}
	kind, alpha := model.DescribeCone(block)
	name, known := coneNames[kind]
	switch {
	case !known:
		return model.Unsupported(fmt.Sprintf("the cone %T", block))
	case strings.HasPrefix(name, "EXP"):
		c.version = max(c.version, 2)
	case alpha != nil:
		c.version, c.powers[name] = 3, append(c.powers[name], alpha)
		name = fmt.Sprintf("@%d:%s", len(c.powers[name])-1, name)
	}
	if block.Dim() > 0 {
		c.cones.add(fmt.Sprint(name, " ", block.Dim()))
	}
	for i := from; i < from+block.Dim(); i++ {
		columns, values := a.Row(i)
		for k, j := range columns {
			c.a.add(fmt.Sprint(c.rows, j, -values[k]))
		}
		c.b.add(fmt.Sprint(c.rows, b[i]))
		c.rows++
	}
	return nil
}

func (c *writer) writePowers(w *bufio.Writer, name string) {
	table := c.powers[name]
	if len(table) > 0 {
		fmt.Fprintf(w, "\n%sCONES\n%d %d\n", name, len(table), len(slices.Concat(table...)))
	}
	for _, alpha := range table {
		fmt.Fprintln(w, len(alpha))
		for _, exponent := range alpha {
			fmt.Fprintln(w, exponent)
		}
	}
}

func (c *writer) addMatrix(a *kernel.CSR, b []float64, from int, cone conic.Semidefinite) {
	for k := range int(cone) {
		for l := range k + 1 {
			position, factor := cone.Index(k, l)
			columns, values := a.Row(from + position)
			for e, j := range columns {
				c.h.add(fmt.Sprint(len(c.orders), j, k, l, -values[e]/factor))
			}
			c.d.add(fmt.Sprint(len(c.orders), k, l, b[from+position]/factor))
		}
	}
	c.orders.add(fmt.Sprint(int(cone)))
}

func (c *writer) addBox(box conic.Box) {
	first := c.rows
	for j := range box.Lower {
		for _, side := range [][2]float64{{1, -box.Lower[j]}, {-1, box.Upper[j]}} {
			if !math.IsInf(side[1], 0) {
				c.a.add(fmt.Sprint(c.rows, j, side[0]))
				c.b.add(fmt.Sprint(c.rows, side[1]))
				c.rows++
			}
		}
	}
	if c.rows > first {
		c.cones.add(fmt.Sprint("L+ ", c.rows-first))
	}
}
