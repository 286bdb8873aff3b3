package symmetry

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
)

// A run finds the element knows[a][b] at the offset index(a)*N + index(b). Its image is an element
// of the same form, if the images of all the candidates lie where the permuted indices would find them.

// subscript is one term of an offset.
type subscript struct {
	model.Index
	stride int
}

// maxSubscripts bounds the indices for which both roles are tried.
const maxSubscripts = 4

// subscripts reads an offset as a sum of indices, each times a constant.
func subscripts(offset model.Expr, stride int) (terms []subscript, ok bool) {
	if index, isIndex := offset.(model.Index); isIndex {
		return []subscript{{index, stride}}, true
	}
	o, isOperation := offset.(model.Operation)
	if factor, isConstant := o.Y.(model.Const); isOperation && o.Op == model.Mul && isConstant {
		return subscripts(o.X, stride*int(factor))
	}
	if !isOperation || o.Op != model.Add {
		return nil, false
	}
	left, leftOK := subscripts(o.X, stride)
	right, rightOK := subscripts(o.Y, stride)
	if !leftOK || !rightOK {
		return nil, false
	}
	return append(left, right...), true
}

// selection rewrites the choice of one among some things, whose images are given.
func selection[T ~int](r *rewriter, images []T, offset model.Expr) (T, model.Expr) {
	terms, ok := subscripts(offset, 1)
	if !ok || len(terms) > maxSubscripts {
		for i, image := range images {
			r.expect(image == images[0]+T(i))
		}
		return images[0], r.expr(offset, number)
	}
	// The first try gives each index the role that its value seems to have.
	roles := make([]role, len(terms))
	for flipped := range 1 << len(terms) {
		for i, t := range terms {
			roles[i] = number
			if r.isIndex(t.Value) != (flipped>>i&1 == 1) {
				roles[i] = index
			}
		}
		if first, ok := firstImage(r, images, terms, roles); ok {
			return first, r.offset(offset, &roles)
		}
	}
	r.failed = true
	return images[0], offset
}

// firstImage returns where the offsets start from among the images, if some roles find all of them.
func firstImage[T ~int](r *rewriter, images []T, terms []subscript, roles []role) (first T, ok bool) {
	from, to := []int{0}, []int{0}
	for i, t := range terms {
		if roles[i] == index && !r.keepsRange(t.Low, t.High) {
			return 0, false
		}
		var nextFrom, nextTo []int
		for value := t.Low; value <= t.High; value++ {
			image := value
			if roles[i] == index {
				image = r.index(value)
			}
			for k := range from {
				nextFrom = append(nextFrom, from[k]+int(value-t.Low)*t.stride)
				nextTo = append(nextTo, to[k]+int(image-t.Low)*t.stride)
			}
		}
		from, to = nextFrom, nextTo
	}
	if len(from) == 0 || slices.Max(from) >= len(images) {
		return 0, false
	}
	first = images[0] - T(to[0])
	for k := range from {
		if images[from[k]] != first+T(to[k]) {
			return 0, false
		}
	}
	return first, true
}

// keepsRange reports whether the permutation takes no index into or out of a range.
func (p *Permutation) keepsRange(low, high int64) bool {
	fits := func(value int64) bool { return low <= value && value <= high }
	for i, m := range p.group.Members {
		if fits(m.Index) != fits(p.group.Members[p.to[i]].Index) {
			return false
		}
	}
	return true
}

// offset rewrites the indices of an offset, each in the next of some roles.
func (r *rewriter) offset(e model.Expr, roles *[]role) model.Expr {
	switch e := e.(type) {
	case model.Index:
		e.Value = r.expr(e.Value, (*roles)[0])
		*roles = (*roles)[1:]
		return e
	case model.Operation:
		e.X = r.offset(e.X, roles)
		e.Y = r.offset(e.Y, roles)
		return e
	}
	return e
}
