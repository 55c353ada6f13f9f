package rtlgen

import (
	"cmp"
	"slices"

	"github.com/fastids/fastids/golden"
)

// role says which active plane of its group a term is; see fastids_term.v.
type role string

const (
	lowerPlane role = "LOWER"
	upperPlane role = "UPPER"
	evenPlane  role = "EVEN"
	oddPlane   role = "ODD"
)

// term is one active plane of every sample.
type term struct {
	Group int
	Role  role
	Base  int // the place of the first plane that it can be
	cells int // in all the planes that it can be, where it has those to itself
}

// engine holds the cells of some terms, and takes one of them in each turn.
type engine struct {
	terms []term
	cells int // of one vector
}

// oneEngine lists the terms in the golden model's order, over its layout of cells. With rows, places count planes.
func oneEngine(d *golden.Design, rows bool) engine {
	var e engine
	planes := 0
	for i, g := range d.Groups {
		t := term{Group: i, Role: lowerPlane, Base: e.cells}
		if rows {
			t.Base = planes
		}
		e.terms = append(e.terms, t)
		if d.Blends(g) {
			t.Role = upperPlane
			e.terms = append(e.terms, t)
		}
		planes += d.Planes(g)
		e.cells += d.Planes(g) * g.Levels
	}
	return e
}

// shareTerms spreads the terms over engines, evenly in number and as evenly as it can in cells. The two active
// planes of a group are neighbours, so its even planes and its odd planes can lie in different engines.
func shareTerms(d *golden.Design, count int) []engine {
	if count == 1 {
		return []engine{oneEngine(d, false)}
	}
	var terms []term
	for i, g := range d.Groups {
		planes := d.Planes(g)
		if d.Blends(g) {
			terms = append(terms,
				term{Group: i, Role: evenPlane, cells: (planes + 1) / 2 * g.Levels},
				term{Group: i, Role: oddPlane, cells: planes / 2 * g.Levels})
		} else {
			terms = append(terms, term{Group: i, Role: lowerPlane, cells: planes * g.Levels})
		}
	}
	slices.SortStableFunc(terms, func(a, b term) int { return cmp.Compare(b.cells, a.cells) })

	engines := make([]engine, count)
	turns := ceilDiv(len(terms), count)
	for _, t := range terms {
		var emptiest *engine
		for i := range engines {
			if e := &engines[i]; len(e.terms) < turns && (emptiest == nil || e.cells < emptiest.cells) {
				emptiest = e
			}
		}
		t.Base = emptiest.cells
		emptiest.terms = append(emptiest.terms, t)
		emptiest.cells += t.cells
	}
	for _, e := range engines { // the order in which fastids_blend finds their memberships
		slices.SortStableFunc(e.terms, func(a, b term) int { return cmp.Compare(a.Group, b.Group) })
	}
	return engines
}

// eachBlock visits an engine's cells, size at a time, with their index in the model and their address in the engine.
// size divides every plane.
func (e engine) eachBlock(d *golden.Design, size int, visit func(index, address int)) {
	for _, t := range e.terms {
		g := d.Groups[t.Group]
		first, step := 0, 1
		switch t.Role {
		case upperPlane:
			continue // its planes are the lower term's
		case oddPlane:
			first, step = 1, 2
		case evenPlane:
			step = 2
		case lowerPlane:
		}
		offset := d.Offset(t.Group)
		for plane := first; plane < d.Planes(g); plane += step {
			for cell := 0; cell < g.Levels; cell += size {
				visit(offset+plane*g.Levels+cell, t.Base+plane/step*g.Levels+cell)
			}
		}
	}
}
