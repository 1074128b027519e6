package spectral

import (
	"context"

	"ialbench/internal/numeric/kernel"
)

// A tile of the right factor stays in the first-level cache while the left passes by.
const (
	tileDepth   = 96
	tileColumns = 32
)

// A shape is that of a product of rows × depth by depth × columns.
type shape struct {
	rows, depth, columns int
	lower                bool // only the lower triangle is wanted
}

// multiply sets C += A·B. It reads and writes whole blocks, so it spoils the rows and
// columns that pad C unless those of A and B are zero. It fails if the context ends.
func (s *solver) multiply(ctx context.Context, c kernel.Dense, a, b kernel.Factor, size shape) bool {
	for k := 0; k < size.depth; k += tileDepth {
		depth := min(tileDepth, size.depth-k)
		for j := 0; j < size.columns; j += tileColumns {
			if ctx.Err() != nil {
				return false
			}
			columns := min(tileColumns, pad(size.columns-j, kernel.BlockColumns))
			tile := s.loadTile(b.From(k, j), depth, columns)
			i, width := 0, columns
			if size.lower {
				i = j
			}
			for ; i < size.rows; i += kernel.BlockRows {
				if size.lower {
					width = min(columns, pad(i-j+1, kernel.BlockColumns))
				}
				kernel.AddBlockProduct(c.From(i, j), a.From(i, k), tile, depth, width)
			}
		}
	}
	return true
}

func (s *solver) loadTile(b kernel.Factor, depth, columns int) kernel.Dense {
	tile := kernel.Dense{Data: s.tile, Stride: columns}
	for k := range depth {
		row, from := tile.Row(k, columns), b.Data[k*b.Down:]
		if b.Across == 1 {
			copy(row, from)
			continue
		}
		for j := range row {
			row[j] = from[j*b.Across]
		}
	}
	return tile
}
