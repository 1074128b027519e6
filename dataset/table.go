package dataset

// Table is a table of finite numbers, with at least one row and one column.
type Table struct {
	// Names are those of the columns, or nil if the file has no header.
	Names []string
	Rows  [][]float64
}

// ReadTable reads a table of numbers. It leaves out columns of dates and of remarks, and a first
// column whose header is empty or a word such as id, date or year.
func ReadTable(path string) (*Table, error) { return read(path, parseTable) }

func parseTable(text string) (*Table, error) {
	s, err := newSheet(text, true)
	if err != nil {
		return nil, err
	}
	columns, names, err := s.columns(-1)
	if err != nil {
		return nil, err
	}
	table := &Table{Names: names}
	for row, err := range s.data() {
		if err != nil {
			return nil, err
		}
		values := make([]float64, len(columns))
		for k, j := range columns {
			if values[k], err = s.number(row, j); err != nil {
				return nil, err
			}
		}
		table.Rows = append(table.Rows, values)
	}
	return table, nil
}
