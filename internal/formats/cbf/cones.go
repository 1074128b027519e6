package cbf

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"ialbench/conic"
	"ialbench/internal/formats/model"
	"ialbench/internal/formats/scan"
)

func (r *reader) declare(size int) error {
	r.dimension += size
	return model.CheckDeclared(r.dimension)
}

// pair reads a line of two counts.
func (r *reader) pair(first, second string) (a, b int, err error) {
	fields, err := r.fields(2)
	if err != nil {
		return 0, 0, err
	}
	a, errA := model.Size(fields[0], first, 0)
	b, errB := model.Size(fields[1], second, 0)
	return a, b, errors.Join(errA, errB)
}

func (r *reader) domains() (domains []model.Domain, total int, err error) {
	total, count, err := r.pair("the size", "the number of cones")
	if err := errors.Join(err, r.declare(total)); err != nil {
		return nil, 0, err
	}
	left := total
	for range count {
		d, err := r.domain(left)
		if err != nil {
			return nil, 0, err
		}
		domains, left = append(domains, d), left-d.Size
	}
	if left != 0 {
		return nil, 0, fmt.Errorf("the cones cover %d of the %d entries declared", total-left, total)
	}
	return domains, total, nil
}

func (r *reader) domain(left int) (d model.Domain, err error) {
	fields, err := r.fields(2)
	if err != nil {
		return d, err
	}
	d.Name = strings.ToUpper(fields[0])
	least, most := 1, left
	switch number, name, _ := strings.Cut(d.Name, ":"); {
	case d.Name == "QR":
		least = 2
	case d.Name == "EXP" || d.Name == "EXP*":
		least, most = 3, min(3, left)
	case strings.HasPrefix(number, "@") && (name == "POW" || name == "POW*"):
		k, err := scan.Integer(number[1:], "the entry of "+name+"CONES", 0, len(r.powers[name])-1)
		if err != nil {
			return d, err
		}
		d.Name, d.Alpha = name, r.powers[name][k]
		least = len(d.Alpha)
	case !slices.Contains([]string{"F", "L+", "L-", "L=", "Q"}, d.Name):
		return d, model.Unsupported("the cone " + scan.Quote(fields[0]))
	}
	d.Size, err = scan.Integer(fields[1], "the size of the cone", least, most)
	return d, err
}

// powerCones reads POWCONES or POW*CONES: the exponents that cones then refer to.
func (r *reader) powerCones() (table [][]float64, err error) {
	count, total, err := r.pair("the number of cones", "the number of parameters")
	if err != nil {
		return nil, err
	}
	left := total
	for range count {
		alpha, err := r.exponents()
		if err != nil {
			return nil, err
		}
		table, left = append(table, alpha), left-len(alpha)
	}
	if left != 0 {
		return nil, fmt.Errorf("the cones have %d parameters, not the %d declared", total-left, total)
	}
	return table, nil
}

// exponents reads a cone's parameters, and scales them to add up to 1.
func (r *reader) exponents() (alpha []float64, err error) {
	sum := 0.0
	err = r.repeat(func() error {
		c, err := r.coordinate("")
		if err == nil && c.value <= 0 {
			return fmt.Errorf("the parameter %v of a power cone is not positive", c.value)
		}
		alpha, sum = append(alpha, c.value), sum+c.value
		return err
	})
	if err == nil && len(alpha) == 0 {
		return nil, errors.New("a power cone has no parameters")
	}
	const rounding = 1e-13 // within which they are kept, so that our own files read back exactly
	if math.Abs(sum-1) > rounding {
		for i := range alpha {
			alpha[i] /= sum
		}
	}
	return alpha, err
}

func (r *reader) orders() (orders []conic.Semidefinite, err error) {
	err = r.repeat(func() error {
		order, err := r.integer("the order of the matrix", 1, math.MaxInt32)
		if err := cmp.Or(err, model.CheckOrder(order)); err != nil {
			return err
		}
		orders = append(orders, conic.Semidefinite(order))
		return r.declare(conic.Semidefinite(order).Dim())
	})
	return orders, err
}
