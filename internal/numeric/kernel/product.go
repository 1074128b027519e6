package kernel

// A product is one sparse product, cut into tasks for a team.
type product struct {
	bands []band
	tasks int
	out   []float64
	alpha float64
	x     []float64 // nil for no gather
	// partial has a sum of scatters for each task; it is used if scatter is set.
	partial [groups][]float64
	scatter bool
}

func (p *product) do(task int) {
	if p.scatter {
		clear(p.partial[task])
	}
	from, to := task*len(p.bands)/p.tasks, (task+1)*len(p.bands)/p.tasks
	for _, b := range p.bands[from:to] {
		if p.x != nil {
			b.gather(p.out, p.alpha, p.x)
		}
		if p.scatter {
			for i := range b {
				b[i].scatter(p.partial[task], p.out)
			}
		}
	}
}

func (b band) gather(dst []float64, alpha float64, x []float64) {
	for i := range b {
		b[i].gather(dst, alpha, x)
	}
}

func (a *Matrix) newProduct(bands []band, tasks int, out []float64, alpha float64, x []float64) *product {
	p, ok := a.products.Get().(*product)
	if !ok {
		p = &product{}
	}
	p.bands, p.tasks, p.out, p.alpha, p.x, p.scatter = bands, tasks, out, alpha, x, false
	return p
}

// gather adds α·B·x to dst, where B is the matrix that the bands hold.
func (a *Matrix) gather(team *Team, bands []band, dst []float64, alpha float64, x []float64) {
	if !team.helped() {
		for _, b := range bands {
			b.gather(dst, alpha, x)
		}
		return
	}
	p := a.newProduct(bands, min(len(bands), 2*groups), dst, alpha, x)
	team.share(p)
	a.products.Put(p)
}

// sweep reads the one-copy form once. It adds α·A·x to s, unless x is nil, and
// then Aᵀ·s to dst.
func (a *Matrix) sweep(team *Team, s []float64, alpha float64, x, dst []float64) {
	p := a.newProduct(a.forward, groups, s, alpha, x)
	p.scatter = true
	if p.partial[0] == nil {
		for g := range p.partial {
			p.partial[g] = make([]float64, len(dst))
		}
	}
	if team.helped() {
		team.share(p)
	} else {
		for task := range groups {
			p.do(task)
		}
	}
	for _, partial := range p.partial {
		AddScaled(dst, 1, partial)
	}
	a.products.Put(p)
}
